"""Starts a network from a pretrained BERT encoder."""

import json
from pathlib import Path

import torch
from huggingface_hub import snapshot_download
from safetensors.torch import load_file

from .batch import LabelNames
from .network import Network, Sizes
from .recipe import Recipe, RecipeError
from .words import LONGEST_INPUT, Vocabulary

_PARTS = {
    "attend": ["attention.self.query", "attention.self.key", "attention.self.value"],
    "merge": ["attention.output.dense"],
    "first_norm": ["attention.output.LayerNorm"],
    "widen": ["intermediate.dense"],
    "narrow": ["output.dense"],
    "second_norm": ["output.LayerNorm"],
}


def load_pretrained(recipe: Recipe) -> Network:
    """Downloads the recipe's encoder, unless it names a folder. The network has no labels yet."""
    folder = Path(recipe.encoder)
    if not folder.is_dir():
        files = ["config.json", "vocab.txt", "model.safetensors"]
        folder = Path(snapshot_download(recipe.encoder, revision=recipe.revision, allow_patterns=files))
    config = json.loads((folder / "config.json").read_text(encoding="utf-8"))
    if config["model_type"] != "bert" or recipe.layers > config["num_hidden_layers"]:
        raise RecipeError(f"{recipe.encoder}: not a BERT encoder with {recipe.layers} layers")
    weights = {key.removeprefix("bert."): it.float() for key, it in load_file(folder / "model.safetensors").items()}
    network = Network(
        Sizes(
            config["hidden_size"],
            config["num_attention_heads"],
            config["intermediate_size"],
            recipe.layers,
            LONGEST_INPUT,
        ),
        Vocabulary((folder / "vocab.txt").read_text(encoding="utf-8").removesuffix("\n").split("\n")),
        weights["embeddings.word_embeddings.weight"],
        LabelNames([], []),
    )
    positions = weights["embeddings.position_embeddings.weight"][:LONGEST_INPUT]
    state = {"positions": positions + weights["embeddings.token_type_embeddings.weight"][0]}
    for kind in ("weight", "bias"):
        state[f"norm.{kind}"] = weights[f"embeddings.LayerNorm.{kind}"]
        for layer in range(recipe.layers):
            for ours, theirs in _PARTS.items():
                parts = [weights[f"encoder.layer.{layer}.{part}.{kind}"] for part in theirs]
                state[f"layers.{layer}.{ours}.{kind}"] = torch.cat(parts)
    network.load_state_dict(state, strict=False)
    return network

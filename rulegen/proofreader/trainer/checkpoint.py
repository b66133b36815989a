"""A network in full precision, with how far its training has come."""

from dataclasses import asdict
from pathlib import Path

import torch

from .batch import LabelNames
from .network import Network, Sizes
from .recipe import RecipeError
from .words import Vocabulary

_VERSION = 1


def save_checkpoint(path: Path, network: Network, stage: int, step: int) -> None:
    """Replaces the file at once, so that a stop never leaves half of one."""
    content = {
        "version": _VERSION,
        "sizes": asdict(network.sizes),
        "pieces": network.vocabulary.pieces,
        "names": asdict(network.names),
        "weights": network.state_dict(),
        "progress": (stage, step),
    }
    torch.save(content, path.with_suffix(".partial"))
    path.with_suffix(".partial").replace(path)


def load_checkpoint(path: Path) -> tuple[Network, int, int]:
    """The network, the stage that it is in, and the steps of that stage that are done."""
    content = torch.load(path)
    if content["version"] > _VERSION:
        raise RecipeError(f"{path}: a newer trainer wrote this checkpoint")
    weights, (stage, step) = content["weights"], content["progress"]
    sizes, names = Sizes(**content["sizes"]), LabelNames(**content["names"])
    network = Network(sizes, Vocabulary(content["pieces"]), weights["vectors"], names)
    network.load_state_dict(weights)
    return network, stage, step

"""Trains a language's proofreader. A run that was stopped goes on from its checkpoint.

PYTHONPATH=rulegen/proofreader python -m trainer rulegen/languages/en.toml --corpus-dir CORPORA --work WORK --out .
"""

import argparse
import gc
import os
import sys
from functools import partial
from pathlib import Path

import torch

from .checkpoint import load_checkpoint, save_checkpoint
from .file import read_model, write_model
from .labels import label
from .lexicon import read_lexicon
from .measure import calibrate
from .mix import draw_examples
from .pretrained import load_pretrained
from .recipe import RecipeError, read_recipe
from .texts import read_marked
from .train import train_stage


def run(args: argparse.Namespace) -> None:
    """Runs the stages that are left, and writes the model."""
    recipe = read_recipe(args.recipe, args.corpus_dir)
    lexicon = read_lexicon(args.out / "ruleset" / f"{recipe.language}.sqlite")
    held_out = [label(sentence, lexicon) for sentence in read_marked(recipe.held_out, lexicon.abbreviations)]
    if not held_out:
        raise RecipeError(f"{args.recipe}: no marked source has held_out files, which the model is calibrated on")
    args.work.mkdir(parents=True, exist_ok=True)
    checkpoint = args.work / f"{recipe.language}.checkpoint"
    if checkpoint.exists():
        network, first, step = load_checkpoint(checkpoint)
    elif args.continue_from:
        (network, first), step = read_model(args.continue_from), 0
    else:
        network, first, step = load_pretrained(recipe), 0, 0
    stages = [] if args.write_only else list(enumerate(recipe.stages))[first:]
    for number, stage in stages:
        print(f"stage {number + 1} of {len(recipe.stages)}: drawing {stage.pieces} pieces", flush=True)
        examples = draw_examples(recipe, stage, number, lexicon, network.vocabulary)
        network = network.relabelled(network.names.extended(examples))
        train_stage(network, examples, stage, step, args.workers, partial(save_checkpoint, checkpoint, network, number))
        first, step = number + 1, 0
        save_checkpoint(checkpoint, network, first, step)
    path = args.out / "ruleset" / f"{recipe.language}.proofreader"
    write_model(path, network, calibrate(network, held_out), first)
    print(f"wrote {path}; now run `ngrammar-rulegen fit-proofreader`")


def main() -> None:
    """The command line."""
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("recipe", type=Path)
    parser.add_argument("--corpus-dir", type=Path, required=True, help="the folder that the recipe's paths start from")
    parser.add_argument("--out", type=Path, required=True, help="the data folder, which has the language's database")
    parser.add_argument("--work", type=Path, required=True, help="the folder for the checkpoint")
    parser.add_argument("--continue-from", type=Path, help="a .proofreader file; run the stages that it has not had")
    parser.add_argument("--write-only", action="store_true", help="write the checkpoint's model as it is")
    parser.add_argument("--workers", type=int, default=min(os.cpu_count() or 1, 8), help="how many processes train")
    # The examples are millions of small objects, which the collector would walk again and again.
    gc.set_threshold(1_000_000)
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    try:
        run(parser.parse_args())
    except (RecipeError, OSError) as cause:
        print(f"error: {cause}", file=sys.stderr)
        sys.exit(2)


if __name__ == "__main__":
    main()

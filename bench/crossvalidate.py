"""Two-fold cross-validation for an M2 file that the recipe fits on.

The confidence model is fitted with each half of the file in turn, and scored on the other. --data is the built folder
that each fit starts from. It is copied, and never changed.
"""

import json
import re
import shlex
import shutil
import tempfile
import tomllib
from collections import Counter
from pathlib import Path
from typing import Any

from common import BenchError, Checker, execute, options, percent, report, show
from corpora import blocks

COUNTS = ("right", "proposed", "gold")


def halves(fitted: Path, scored: Path) -> list[tuple[list[str], list[str]]]:
    """For each fold, the sentences to fit on and those to score."""
    fit, score = blocks(fitted), blocks(scored)
    if [block.partition("\n")[0] for block in fit] != [block.partition("\n")[0] for block in score]:
        raise BenchError(f"{fitted} and {scored} do not hold the same sentences")
    # Cut in the middle and not shuffled, so that an essay's other sentences do not give its errors away.
    middle = len(fit) // 2
    return [(fit[:middle], score[middle:]), (fit[middle:], score[:middle])]


def rewritten(recipe: Path, fitted: str, half: Path) -> str:
    """The recipe with another file to fit on, in a form that works from any folder."""

    def swap(text: str, old: str, new: Path) -> str:
        text, count = re.subn(f"([\"']){re.escape(old)}\\1", lambda _: json.dumps(str(new), ensure_ascii=False), text)
        if not count:
            raise BenchError(f"{recipe} does not name {old}")
        return text

    text = recipe.read_text(encoding="utf-8")
    if parent := tomllib.loads(text).get("extends"):
        text = swap(text, parent, (recipe.parent / parent).resolve())
    return swap(text, fitted, half)


def scores(counts: dict[str, int]) -> dict[str, object]:
    right, proposed, gold = (counts[name] for name in COUNTS)
    return {
        **{name: counts[name] for name in COUNTS},
        "precision": percent(right, proposed),
        "recall": percent(right, gold),
        "f1": percent(2 * right, proposed + gold),
    }


def measure() -> dict[str, object]:
    parser = options(__doc__, shown="gold categories with the most missed edits")
    parser.add_argument("recipe", type=Path)
    parser.add_argument("fitted", help="the M2 file's path, as the recipe writes it")
    parser.add_argument("scored", type=Path, help="an M2 file of the same sentences, to score against")
    parser.add_argument("--rulegen", required=True, metavar="COMMAND", help="how to run the generator")
    parser.add_argument("--corpus-dir", required=True, type=Path, metavar="DIR")
    parser.add_argument("--strictness", default="very-strict")
    args = parser.parse_args()
    if args.data is None:
        parser.error("--data must name a built data folder")

    folds: list[Any] = []
    for fit, score in halves(args.corpus_dir / args.fitted, args.scored):
        with tempfile.TemporaryDirectory() as folder:
            seen, unseen, recipe, data = (Path(folder, n) for n in ("seen.m2", "unseen.m2", "recipe.toml", "data"))
            seen.write_text("\n\n".join(fit) + "\n\n", encoding="utf-8")
            unseen.write_text("\n\n".join(score) + "\n\n", encoding="utf-8")
            recipe.write_text(rewritten(args.recipe, args.fitted, seen), encoding="utf-8")
            # Only the models, since --data may be the root of a checkout.
            for part in ("ruleset", "tagger-model"):
                shutil.copytree(args.data / part, data / part, copy_function=shutil.copyfile)
            folders = ["--corpus-dir", str(args.corpus_dir), "--out", str(data)]
            execute([*shlex.split(args.rulegen), "fit", str(recipe), *folders])
            scoring = ["eval", str(unseen), "--strictness", args.strictness, "--beta", "1", "--format", "json"]
            folds.append(json.loads(Checker(args.ngrammar, data).run(scoring))["edits"])

    missed: Counter[str] = Counter()
    for fold in folds:
        missed.update({name: each["gold"] - each["right"] for name, each in fold["by_gold_category"].items()})
    show("missed", [f"{name}: {count}" for name, count in missed.most_common() if count], args.show)
    total = {name: sum(fold[name] for fold in folds) for name in COUNTS}
    return scores(total) | {"folds": [scores(fold) for fold in folds]}


if __name__ == "__main__":
    report(measure)

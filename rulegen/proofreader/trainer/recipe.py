"""The `[proofreader]` table of a recipe. docs/recipes.md describes each key."""

import tomllib
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any


class RecipeError(Exception):
    """The recipe, or a file that it names, cannot be used."""


@dataclass(frozen=True)
class Source:
    """Files of one kind of text."""

    format: str
    files: list[Path]
    unmarked_weight: float = 1.0
    doubtful_types: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Swap:
    """Words or tags that are planted for each other."""

    pairs: list[str]
    rate: float
    after_stop_word: float = 1.0
    after: str = ""
    reach: int = 1
    is_drill: bool = False


@dataclass(frozen=True)
class Stage:
    """A stretch of training on one mix of the sources."""

    pieces: int
    learning_rate: list[float]
    mix: dict[str, float]
    planting: float
    swaps: list[Swap] = field(default_factory=list)
    undrilled_share: float = 1.0
    spliced_share: float = 0.0
    habit_scales: dict[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Recipe:
    """All that training needs to know."""

    language: str
    encoder: str
    revision: str | None
    layers: int
    sources: dict[str, Source]
    stages: list[Stage]
    phrases: list[Path]
    slip_rates: dict[str, float]
    held_out: list[Path]


def read_recipe(path: Path, corpus_dir: Path) -> Recipe:
    """Reads a recipe, and finds its files."""

    def files_of(table: dict[str, Any]) -> list[Path]:
        base = path.parent if table.get("beside_recipe") else corpus_dir
        found = []
        for pattern in table["paths"]:
            if not (matches := sorted(base.glob(pattern))):
                raise RecipeError(f"{base / pattern}: no such file")
            found += matches
        return found

    try:
        whole = tomllib.loads(path.read_text(encoding="utf-8"))
        table = whole["proofreader"]
        sources, held_out = {}, []
        for source in table["sources"]:
            files = files_of(source)
            kept_out = [file for file in files if "held_out" in source and file.match(source["held_out"])]
            held_out += kept_out
            sources[source["name"]] = Source(
                source["format"],
                [file for file in files if file not in kept_out],
                source.get("unmarked_weight", 1.0),
                source.get("doubtful_types", "").split(),
            )
        stages = [Stage(**it | {"swaps": [Swap(**swap) for swap in it.get("swaps", [])]}) for it in table["stages"]]
        if unknown := {name for stage in stages for name in stage.mix} - sources.keys():
            raise RecipeError(f"{path}: a stage mixes in {min(unknown)!r}, which is no source")
        phrases = [file for lists in whole.get("phrases", {}).get("lists", []) for file in files_of(lists)]
        encoder = table["encoder"]
        return Recipe(
            whole["language"],
            encoder["model"],
            encoder.get("revision"),
            encoder["layers"],
            sources,
            stages,
            phrases,
            table["slip_rates"],
            held_out,
        )
    except KeyError as key:
        raise RecipeError(f"{path}: the key {key} is missing") from key
    except (OSError, TypeError, tomllib.TOMLDecodeError) as cause:
        raise RecipeError(f"{path}: {cause}") from cause

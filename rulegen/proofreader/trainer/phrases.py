"""Reads the lists of slips in fixed phrases, in order to plant them."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import product
from pathlib import Path

from .lexicon import Lexicon
from .texts import MARK, Sentence, marked, read_lines, unmarked

Phrases = dict[tuple[str, ...], list[Sentence]]
"""For the words of a right phrase, in small letters, its wrong wordings."""


def read_phrases(files: Iterable[Path], lexicon: Lexicon) -> Phrases:
    """docs/recipes.md gives the notation."""

    def choices(word: str) -> list[str]:
        forms = (form for it in word.split("|") for form in _inflect(it, lexicon).values())
        return sorted(set(forms))

    phrases = defaultdict(list)
    for line in (line for file in files for line in read_lines(file)):
        parts = MARK.split(line.removeprefix("? "))
        if len(parts) != 4:
            continue
        before, written, meant, after = (part.split() for part in parts)
        sides = [[_inflect(word, lexicon) for word in side] for side in (written, meant)]
        starred = [set(_inflect(word, lexicon)) for word in written + meant if word.endswith("*")]
        tags = set.intersection(*starred) if starred else {""}
        marks = {tuple(tuple(it.get(tag, it[""]) for it in side) for side in sides) for tag in tags}
        for left, (old, new), right in product(
            product(*map(choices, before)), sorted(marks), product(*map(choices, after))
        ):
            if old != new:
                key = tuple(word.lower() for word in left + new + right)
                phrases[key].append(unmarked(left) + marked(list(old), list(new)) + unmarked(right))
    return dict(phrases)


def _inflect(word: str, lexicon: Lexicon) -> dict[str, str]:
    """A word under the empty tag, and if it has a star, its forms under theirs."""
    base = word.removesuffix("*")
    return {**dict(lexicon.forms.get(base, ()) if base != word else ()), "": base}

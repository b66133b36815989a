"""From text to written words, and on to the encoder's pieces. `src/models/proofreader/pieces.rs` is its twin."""

import re
import unicodedata
from collections.abc import Container, Sequence
from enum import IntEnum

CODE = "\ufff9"
"""Stands for an address, an identifier or inline code."""
MOST_PIECES = 5
LONGEST_INPUT = 128
"""In pieces."""

_WORD = re.compile(
    r"""(?P<code>`[^`]+`|(?:\w+://|www\.)[^\s<>"]*[^\s<>".,;:!?)\]}'])
    |(?P<dotted>(?:[^\W\d]\.){2,})
    |(?P<word>\w+(?:[-'/&@\\.]\w+|(?<=\d)[,:]\d+)*)(?P<stop>\.(?!\.))?
    |[!?]+|([-.*=~])\5*|\S""",
    re.VERBOSE,
)
_STRAIGHT = str.maketrans({"“": '"', "”": '"', "„": '"', "‘": "'", "’": "'", "…": "...", "—": " -- ", "–": " -- "})


class Shape(IntEnum):
    """What the uncased pieces of a word do not show. The numbers are stored in the model's file."""

    SMALL = 0
    CAPITALIZED = 1
    CAPITALS = 2
    MIXED = 3
    CODE = 4


def split_words(text: str, abbreviations: Container[str]) -> list[str]:
    """Splits as the checker does, but leaves contractions whole."""
    words = []
    for match in _WORD.finditer(text.translate(_STRAIGHT)):
        word = match["word"]
        if word is None:
            words.append(CODE if match["code"] else match[0].replace("`", "'"))
        elif match["stop"] and word.lower() in abbreviations:
            words.append(match[0])
        else:
            words.append(CODE if not word[0].isdigit() and re.search(r"[/&@\\_.]", word) else word)
            words += ["."] if match["stop"] else []
    return words


def shape_of(word: str) -> Shape:
    """How a word uses capitals."""
    if word == CODE:
        return Shape.CODE
    if any(letter.isupper() for letter in word[1:]):
        return Shape.MIXED if any(letter.islower() for letter in word) else Shape.CAPITALS
    return Shape.CAPITALIZED if word[0].isupper() else Shape.SMALL


class Vocabulary:
    """The encoder's word pieces."""

    def __init__(self, pieces: Sequence[str]) -> None:
        self.pieces = list(pieces)
        self._ids = {piece: number for number, piece in enumerate(pieces)}
        self.start, self.end, self.unknown = (self._ids[name] for name in ("[CLS]", "[SEP]", "[UNK]"))
        self._cache = {CODE: [self.unknown]}

    def split(self, word: str) -> list[int]:
        """At least one piece. Of a long word, only the first few and the last."""
        if word not in self._cache:
            bare = "".join(c for c in unicodedata.normalize("NFD", word.lower()) if not "\u0300" <= c <= "\u036f")
            ids = [piece for run in re.findall(r"[^\W_]+|.", bare) for piece in self._split_run(run)] or [self.unknown]
            self._cache[word] = ids if len(ids) <= MOST_PIECES else ids[: MOST_PIECES - 1] + ids[-1:]
        return self._cache[word]

    def length(self, words: Sequence[str]) -> int:
        """The pieces of a sentence, with its start and its end."""
        return 2 + sum(len(self.split(word)) for word in words)

    def _split_run(self, run: str) -> list[int]:
        ids: list[int] = []
        while run:
            prefix = "##" if ids else ""
            length = next((end for end in range(min(len(run), 20), 0, -1) if prefix + run[:end] in self._ids), 0)
            if not length:
                return [self.unknown]
            ids.append(self._ids[prefix + run[:length]])
            run = run[length:]
        return ids

"""Reads the sources into sentences with their marks."""

import json
import lzma
import random
import re
from collections.abc import Container, Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from .recipe import RecipeError, Source
from .words import CODE, split_words

MARK = re.compile(r"\{([^{}>]*)>([^{}>]*)\}")
LONGEST_SENTENCE = 48
_CLOSERS = {".", "!", "?", "..."}


class Span(NamedTuple):
    """Words as written and as meant. Outside a mark, they are the same one word."""

    written: tuple[str, ...]
    meant: tuple[str, ...]
    is_doubtful: bool = False
    """The change may be a matter of taste, so nothing is learned from these words."""

    @property
    def is_error(self) -> bool:
        """Whether it has a mark."""
        return self.written != self.meant


Sentence = list[Span]


def unmarked(words: Iterable[str]) -> Sentence:
    """Words that are right."""
    return [Span((word,), (word,)) for word in words]


def marked(written: list[str], meant: list[str], is_doubtful: bool = False) -> Sentence:
    """One mark, without the words at its ends that it leaves alone."""
    if written and meant and written[0] == meant[0]:
        return unmarked(written[:1]) + marked(written[1:], meant[1:], is_doubtful)
    if written and meant and written[-1] == meant[-1]:
        return marked(written[:-1], meant[:-1], is_doubtful) + unmarked(written[-1:])
    return [Span(tuple(written), tuple(meant), is_doubtful)] if written or meant else []


def parse_marked(line: str, abbreviations: Container[str]) -> list[Span]:
    """A line with marks such as {wrong>right}, or nothing if one is malformed."""
    if re.search("[{}]", MARK.sub("", line)):
        return []
    parts = [split_words(part, abbreviations) for part in MARK.split(line)]
    spans = unmarked(parts[0])
    for at in range(1, len(parts), 3):
        spans += marked(parts[at], parts[at + 1]) + unmarked(parts[at + 2])
    return spans


def sentences(paragraph: list[Span]) -> Iterator[Sentence]:
    """Splits where the writer did."""
    start = 0
    for at, span in enumerate(paragraph):
        after = next((word for later in paragraph[at + 1 : at + 3] for word in later.written), "")
        before = paragraph[at - 1].written if at else ()
        is_initial = len(before) == 1 and len(before[0]) == 1 and before[0].isupper() and not span.is_error
        closes = span.written[-1:] and span.written[-1] in _CLOSERS and not is_initial
        closes_quote = span.written in (('"',), (")",)) and before[-1:] and before[-1] in _CLOSERS
        is_new = after[:1].isupper() or after == CODE or after.isalpha() and span.written == (".",)
        if at + 1 == len(paragraph) or (closes or closes_quote) and is_new:
            if 0 < sum(len(it.written) for it in paragraph[start : at + 1]) <= LONGEST_SENTENCE:
                yield paragraph[start : at + 1]
            start = at + 1


def read_lines(path: Path) -> list[str]:
    """The lines of a file, which may be compressed."""
    content = lzma.decompress(path.read_bytes()) if path.suffix == ".xz" else path.read_bytes()
    return content.decode("utf-8-sig").split("\n")


def read_marked(files: Iterable[Path], abbreviations: Container[str]) -> list[Sentence]:
    """The sentences of marked texts."""
    lines = (line for file in files for line in read_lines(file))
    return [sentence for line in lines for sentence in sentences(parse_marked(line, abbreviations))]


def read_corrected(source: Source, abbreviations: Container[str]) -> list[Sentence]:
    """The sentences of a source that have, or may have, marks."""
    if source.format == "marked":
        return read_marked(source.files, abbreviations)
    if source.format != "edits":
        raise RecipeError(f"unknown format {source.format!r}; use plain, marked or edits")
    essays = (json.loads(line) for file in source.files for line in read_lines(file) if line)
    found = (it for essay in essays for it in sentences(_edited(essay["text"], essay["edits"], source, abbreviations)))
    # Many errors have no mark, so a sentence without one is no example of right text.
    return [sentence for sentence in found if any(span.is_error and not span.is_doubtful for span in sentence)]


def _edited(text: str, edits: list[dict[str, str]], source: Source, abbreviations: Container[str]) -> list[Span]:
    def split(part: str) -> list[str]:
        return split_words(part.replace("`", "'"), abbreviations)

    spans, done = [], 0
    for edit in edits:
        start, end = int(edit["start"]), int(edit["end"])
        if start < done or any(at and text[at - 1 : at + 1].isalpha() for at in (start, end)):
            continue
        spans += unmarked(split(text[done:start]))
        spans += marked(split(text[start:end]), split(edit["correction"]), edit["type"] in source.doubtful_types)
        done = end
    return spans + unmarked(split(text[done:]))


def read_plain(source: Source, abbreviations: Container[str], chance: random.Random) -> Iterator[Sentence]:
    """The sentences of clean text in random order, again and again."""
    lines = [line for file in source.files for number, line in enumerate(read_lines(file), 1) if _trains(number, line)]
    if not lines:
        raise RecipeError(f"{source.files[0]}: too short to train on")
    while True:
        line = chance.choice(lines)
        # In a plain file, the checker sees backticks as quotes.
        line = line.replace("`", "'") if chance.random() < 0.15 else line
        yield from sentences(unmarked(split_words(line, abbreviations)))


def _trains(number: int, line: str) -> bool:
    """The generator fits the confidence model on every eighth run of 100 lines."""
    return bool(line) and number // 100 % 8 != 0

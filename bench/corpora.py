"""Reads M2 and CoNLL-U files, plain or .xz, as ordinary text with the places of its tokens."""

import lzma
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from common import BenchError, straight

JOINS_LEFT = re.compile(r"[.,;:!?%)\]}”]+|n't|'(s|m|d|re|ve|ll)?|-", re.IGNORECASE)
JOINS_RIGHT = re.compile(r"[(\[{“¿¡$£€-]")


@dataclass(frozen=True)
class Edit:
    start: int
    end: int
    tokens: tuple[str, ...]


@dataclass(frozen=True)
class Annotated:
    tokens: tuple[str, ...]
    annotators: list[list[Edit]]


@dataclass(frozen=True)
class Sentence:
    text: str
    tokens: Sequence[str]
    starts: Sequence[int]
    # Only CoNLL-U has these.
    tags: Sequence[str] = ()
    lemmas: Sequence[str] = ()

    def end(self, index: int) -> int:
        return self.starts[index] + len(self.tokens[index])

    def stands_alone(self, index: int) -> bool:
        return stands_alone(self.text, self.starts[index], self.end(index))


def stands_alone(text: str, start: int, end: int) -> bool:
    """Whether a span is no part of a contraction, a compound or an address."""
    before, after = text[max(start - 2, 0) : start], text[end : end + 2]
    return not re.search(r"(\w|\w['’.]|[-/@])$", before) and not re.match(r"\w|['’.]\w|[-/@]", after)


def untokenised(tokens: Sequence[str]) -> Sentence:
    text, starts, joined, in_quotes = "", [], True, False
    written = ['"' if token in ("``", "''") else token for token in tokens]
    for token in written:
        is_quote = token == '"'
        if not (joined or JOINS_LEFT.fullmatch(straight(token)) or (is_quote and in_quotes)):
            text += " "
        starts.append(len(text))
        text += token
        in_quotes ^= is_quote
        joined = bool(JOINS_RIGHT.fullmatch(token)) or (is_quote and in_quotes)
    return Sentence(text, written, starts)


def blocks(path: Path) -> list[str]:
    content = lzma.decompress(path.read_bytes()) if path.suffix == ".xz" else path.read_bytes()
    text = content.decode("utf-8-sig").replace("\r\n", "\n")
    return [block.strip("\n") for block in re.split(r"\n\s*\n", text) if block.strip()]


def is_m2(path: Path) -> bool:
    return path.name.removesuffix(".xz").endswith(".m2")


def read_m2(path: Path) -> Iterator[Annotated]:
    for block in blocks(path):
        sentence, *lines = block.split("\n")
        if sentence.split()[0] != "S":
            raise BenchError(f"{path}: not an M2 sentence: {sentence[:40]}")
        annotators: dict[str, list[Edit]] = {}
        for line in lines:
            span, kind, correction, *_, annotator = line.removeprefix("A ").split("|||")
            edits = annotators.setdefault(annotator, [])
            if kind == "noop":
                continue
            start, end = map(int, span.split())
            if kind in ("Um", "UNK") and not correction:
                # The annotator marked it as wrong and knew no repair, which is not a deletion.
                correction = " ".join(sentence.split()[start + 1 : end + 1])
            edits.append(Edit(start, end, tuple(correction.split("||")[0].replace("-NONE-", "").split())))
        if tokens := tuple(sentence.split()[1:]):
            yield Annotated(tokens, list(annotators.values()))


def read_conllu(path: Path) -> Iterator[Sentence]:
    """Leaves out sentences with a marked typo, which are not right, and any whose tokens are not in their text."""
    for block in blocks(path):
        line = re.search(r"^# text = (.+)", block, re.MULTILINE)
        rows = [row.split("\t") for row in block.split("\n") if re.match(r"\d+\t", row)]
        if not rows or "Typo=Yes" in block:
            continue
        text = line[1] if line else untokenised([row[1] for row in rows]).text
        starts, end = [], 0
        for row in rows:
            start = text.find(row[1], end)
            if start < 0:
                break
            starts.append(start)
            end = start + len(row[1])
        else:
            yield Sentence(text, [row[1] for row in rows], starts, [row[4] for row in rows], [row[2] for row in rows])


def held_out(paths: Sequence[Path]) -> list[Sentence]:
    """The right sentences of some files, each once. Those of an M2 file are the ones that no annotator changed."""
    sentences: list[Sentence] = []
    for path in paths:
        if is_m2(path):
            sentences += (untokenised(s.tokens) for s in read_m2(path) if not any(s.annotators))
        else:
            sentences += read_conllu(path)
    if paths and not sentences:
        raise BenchError("the files hold no right sentences")
    return list({sentence.text: sentence for sentence in sentences}.values())

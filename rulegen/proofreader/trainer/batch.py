"""Packs examples into tensors, end to end and without padding."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import torch
from torch import Tensor

from .labels import GAP_FALLBACKS, WORD_FALLBACKS, Example, Labels
from .words import Shape, Vocabulary, shape_of

_LEAST_USES = {"word": 4, "ending": 15, "form": 1}


@dataclass
class LabelNames:
    """The edits that a model can name."""

    words: list[str]
    gaps: list[str]

    def extended(self, examples: Sequence[Example]) -> "LabelNames":
        """These, and all that the examples have often enough."""

        def extend(known: list[str], fallbacks: Sequence[str], places: Iterable[Labels]) -> list[str]:
            uses = Counter(name for labels in places if labels for name in labels[:-1])
            common = [name for name, count in uses.most_common() if count >= _LEAST_USES[name.split()[0]]]
            return list(dict.fromkeys([*fallbacks, *known, *common]))

        return LabelNames(
            extend(self.words, WORD_FALLBACKS, (labels for it in examples for labels in it.word_labels)),
            extend(self.gaps, GAP_FALLBACKS, (labels for it in examples for labels in it.gap_labels)),
        )


@dataclass
class Places:
    """The words of a batch, or its gaps."""

    ends: Tensor
    """For each, the two pieces that it is read from."""
    is_wrong: Tensor
    weights: Tensor
    answers: Tensor
    """For each place that is wrong, which labels are right."""


@dataclass
class Batch:
    """Some sentences."""

    pieces: Tensor
    shapes: Tensor
    positions: Tensor
    sentences: Tensor
    words: Places
    gaps: Places


class Packer:
    """Makes batches for one model."""

    def __init__(self, vocabulary: Vocabulary, names: LabelNames) -> None:
        self._vocabulary = vocabulary
        self._numbers = [{name: at for at, name in enumerate(it)} for it in (names.words, names.gaps)]

    def group(self, examples: Sequence[Example], size: int) -> list[Sequence[Example]]:
        """Runs of examples with about `size` pieces each."""
        groups, start, pieces = [], 0, 0
        for end, example in enumerate(examples, 1):
            pieces += self._vocabulary.length(example.words)
            if pieces >= size or end == len(examples):
                groups.append(examples[start:end])
                start, pieces = end, 0
        return groups

    def pack(self, examples: Sequence[Example]) -> Batch:
        """One batch."""
        rows: list[tuple[int, int, int, int]] = []
        words: list[tuple[int, int, Labels, float]] = []
        gaps: list[tuple[int, int, Labels, float]] = []
        for number, example in enumerate(examples):
            start, own = len(rows), [(self._vocabulary.start, 0)]
            for word, labels, gap in zip(example.words, example.word_labels, example.gap_labels, strict=False):
                first, shape = start + len(own), shape_of(word)
                own += [(it, shape + (len(Shape) if at else 0)) for at, it in enumerate(self._vocabulary.split(word))]
                gaps.append((first - 1, first, gap, example.unmarked_weight))
                words.append((first, start + len(own) - 1, labels, example.unmarked_weight))
            gaps.append((start + len(own) - 1, start + len(own), example.gap_labels[-1], example.unmarked_weight))
            own.append((self._vocabulary.end, 0))
            rows += [(piece, shape, position, number) for position, (piece, shape) in enumerate(own)]
        pieces, shapes, positions, sentences = torch.tensor(rows).T
        return Batch(
            pieces, shapes, positions, sentences, _places(words, self._numbers[0]), _places(gaps, self._numbers[1])
        )


def _places(places: list[tuple[int, int, Labels, float]], numbers: dict[str, int]) -> Places:
    wrong = [labels for _, _, labels, _ in places if labels]
    answers = torch.zeros(len(wrong), len(numbers), dtype=torch.bool)
    for row, labels in enumerate(wrong):
        answers[row, [numbers[name] for name in labels[:-1] if name in numbers] or numbers[labels[-1]]] = True
    return Places(
        torch.tensor([place[:2] for place in places]),
        torch.tensor([bool(labels) for _, _, labels, _ in places]),
        torch.tensor([0.0 if labels is None else 1.0 if labels else weight for _, _, labels, weight in places]),
        answers,
    )

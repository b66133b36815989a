"""A BERT encoder with a head for words and one for gaps. `src/models/proofreader/` runs the same."""

from dataclasses import dataclass

import torch
from torch import Tensor, nn
from torch.nn import functional

from .batch import Batch, LabelNames, Places
from .sampled import SampledLinear
from .words import Shape, Vocabulary

_EPSILON = 1e-12
_TUNED_PIECES = 4000
"""The vectors of the first pieces, which are the commonest, are trained. The others would only drift apart."""
_EXIT_WEIGHT = 0.1
_FIRST_DOUBT = -3.0
FIRST_EXIT = 2
"""How many layers come before the first exit."""


@dataclass(frozen=True)
class Sizes:
    """The encoder's dimensions."""

    width: int
    heads: int
    inner: int
    layers: int
    positions: int


class Layer(nn.Module):
    """Attention, then a feed-forward block."""

    def __init__(self, sizes: Sizes) -> None:
        super().__init__()
        self._heads = sizes.heads
        self.attend = SampledLinear(sizes.width, 3 * sizes.width)
        self.merge = SampledLinear(sizes.width, sizes.width)
        self.first_norm = nn.LayerNorm(sizes.width, _EPSILON)
        self.widen = SampledLinear(sizes.width, sizes.inner, samples=False)
        self.narrow = SampledLinear(sizes.inner, sizes.width, activates=True)
        self.second_norm = nn.LayerNorm(sizes.width, _EPSILON)

    def forward(self, states: Tensor, is_piece: Tensor, slots: Tensor) -> Tensor:
        """Only attention needs a grid of sentences: `is_piece` is that grid, and `slots` the pieces' places in it."""
        (sentences, longest), width = is_piece.shape, states.shape[1]
        grid = states.new_zeros(sentences * longest, 3 * width).index_copy(0, slots, self.attend(states))
        query, key, value = grid.view(sentences, longest, 3, self._heads, -1).permute(2, 0, 3, 1, 4).unbind()
        scores = (query * query.shape[-1] ** -0.5) @ key.mT + torch.where(is_piece, 0.0, -1e4)[:, None, None, :]
        mixed = scores.softmax(-1) @ value
        states = self.first_norm(states + self.merge(mixed.transpose(1, 2).reshape(-1, width).index_select(0, slots)))
        output: Tensor = self.second_norm(states + self.narrow(self.widen(states)))
        return output


class Head(nn.Module):
    """Says whether a place is wrong, and if so which edit mends it."""

    def __init__(self, width: int, meanings: Tensor) -> None:
        """`meanings` has the vector of each label's word, so that a rare label starts near its like."""
        super().__init__()
        self.doubt = nn.Linear(2 * width, 1)
        self.hidden = nn.Linear(2 * width, width)
        self.labels = nn.Linear(width, len(meanings))
        self.labels.weight.data = meanings
        nn.init.zeros_(self.labels.bias)
        nn.init.constant_(self.doubt.bias, _FIRST_DOUBT)

    def read(self, states: Tensor, ends: Tensor, asked: Tensor) -> tuple[Tensor, Tensor]:
        """The log-odds that each place is wrong, and the log-chances of the labels at those that are asked for."""
        pairs = states.index_select(0, ends.flatten()).view(len(ends), -1)
        scores = self.labels(functional.gelu(self.hidden(pairs[asked])))
        return self.doubt(pairs).squeeze(1), scores.log_softmax(1)

    def losses(self, states: Tensor, places: Places) -> Tensor:
        """The loss of finding the errors, and that of naming their edits."""
        doubts, chances = self.read(states, places.ends, places.is_wrong)
        naming = -chances.masked_fill(~places.answers, -1e4).logsumexp(1).sum()
        return torch.stack([_finding_loss(doubts, places.is_wrong, places.weights), naming])


class Network(nn.Module):
    """The whole proofreader."""

    vectors: Tensor

    def __init__(self, sizes: Sizes, vocabulary: Vocabulary, vectors: Tensor, names: LabelNames) -> None:
        super().__init__()
        self.sizes, self.vocabulary, self.names = sizes, vocabulary, names
        self.register_buffer("vectors", vectors)
        self.tuning = nn.Parameter(torch.zeros(min(_TUNED_PIECES, len(vectors)), sizes.width))
        self.positions = nn.Parameter(torch.zeros(sizes.positions, sizes.width))
        self.shapes = nn.Parameter(torch.zeros(2 * len(Shape), sizes.width))
        self.norm = nn.LayerNorm(sizes.width, _EPSILON)
        self.layers = nn.ModuleList(Layer(sizes) for _ in range(sizes.layers))
        self.exits = nn.ModuleList(nn.Linear(sizes.width, 1) for _ in range(FIRST_EXIT, sizes.layers))
        for _, bias in (it.parameters() for it in self.exits):
            nn.init.constant_(bias, _FIRST_DOUBT)
        self.words = Head(sizes.width, self._meanings(names.words))
        self.gaps = Head(sizes.width, self._meanings(names.gaps))

    def _meanings(self, names: list[str]) -> Tensor:
        rows = torch.randn(len(names), self.sizes.width) * 0.04
        for row, (kind, *words) in zip(rows, map(str.split, names), strict=True):
            if kind == "word":
                pieces = [piece for word in words for piece in self.vocabulary.split(word)]
                row.copy_(functional.normalize((self.vectors[pieces] - self.vectors[::16].mean(0)).mean(0), dim=0))
        return rows

    def relabelled(self, names: LabelNames) -> "Network":
        """The same network with more labels, which follow the ones that it has."""
        network = Network(self.sizes, self.vocabulary, self.vectors, names)
        for key, value in network.state_dict().items():
            known = self.state_dict()[key]
            if key.endswith("labels.bias") and len(known):
                value.fill_(float(known.min()))
            value[: len(known)] = known
        return network

    def encode(self, batch: Batch) -> tuple[Tensor, list[Tensor]]:
        """The last states of the pieces, and each exit's log-odds that there is an error at each piece."""
        is_tuned = batch.pieces < len(self.tuning)
        tuning = functional.embedding(batch.pieces * is_tuned, self.tuning) * is_tuned[:, None]
        places = functional.embedding(batch.positions, self.positions) + functional.embedding(batch.shapes, self.shapes)
        states = self.norm(self.vectors[batch.pieces] + tuning + places)
        is_piece = torch.zeros(int(batch.sentences[-1]) + 1, int(batch.positions.max()) + 1, dtype=torch.bool)
        is_piece[batch.sentences, batch.positions] = True
        slots, exits = is_piece.flatten().nonzero().squeeze(1), []
        for done, layer in enumerate(self.layers):
            if done >= FIRST_EXIT:
                exits.append(self.exits[done - FIRST_EXIT](states).squeeze(1))
            states = layer(states, is_piece, slots)
        return states, exits

    def losses(self, batch: Batch) -> Tensor:
        """Summed over a batch: finding wrong words, naming their edits, the same for gaps, and the exits."""
        states, exits = self.encode(batch)
        is_wrong, weights = torch.zeros(len(states), dtype=torch.bool), torch.ones(len(states))
        weights[batch.words.ends[:, 0]] = batch.words.weights
        is_wrong[batch.words.ends[batch.words.is_wrong, 0]] = True
        is_wrong[batch.gaps.ends[batch.gaps.is_wrong, 1]] = True
        leaving = sum((_finding_loss(doubts, is_wrong, weights) for doubts in exits), torch.zeros(()))
        heads = [self.words.losses(states, batch.words), self.gaps.losses(states, batch.gaps)]
        return torch.cat([*heads, _EXIT_WEIGHT * leaving[None]])


def _finding_loss(doubts: Tensor, is_wrong: Tensor, weights: Tensor) -> Tensor:
    return functional.binary_cross_entropy_with_logits(doubts, is_wrong.float(), weights, reduction="sum")

"""The `.proofreader` file. docs/data.md gives its layout."""

import struct
import zlib
from collections.abc import Iterator
from itertools import accumulate
from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn

from .batch import LabelNames
from .measure import Calibration
from .network import FIRST_EXIT, Network, Sizes
from .recipe import RecipeError
from .words import Vocabulary

_MAGIC, _VERSION = b"ngrm-prf", 1
_HEADER = struct.Struct("<8sIIQ")
_ALIGNMENT = 64
_GROUP = 32
_WEIGHT_RANGE = 63
"""With inputs of 7 bits too, four products fit in 16 bits."""


def _parts(network: Network) -> Iterator[nn.Linear | Tensor]:
    """The weights in the file's order. A `Linear` is stored in whole numbers, and a tensor as it is."""
    yield from (network.positions, network.shapes, network.norm.weight, network.norm.bias)
    for module in [*network.layers, network.words, network.gaps, network.exits]:
        for part in module.children():
            if isinstance(part, nn.Linear) and part.out_features > 1:
                yield part
            else:
                yield from part.parameters()


def _bytes(values: Tensor | list[int] | list[float], kind: str) -> bytes:
    return np.asarray(values, dtype=kind).tobytes()


def _matrix(layer: nn.Linear, spreads: Tensor) -> bytes:
    """A few inputs are far larger than the others, so each is scaled before it is rounded (Xiao and others, 2023)."""
    factors = (spreads / spreads.mean()).clamp(min=0.3) ** -0.6
    padding = -len(layer.weight) % _GROUP
    weights = nn.functional.pad(layer.weight / factors, (0, 0, 0, padding))
    scales = weights.abs().amax(1).clamp(min=1e-9) / _WEIGHT_RANGE
    wholes = (weights / scales[:, None]).round()
    blocks = wholes.view(-1, _GROUP, len(factors) // 4, 4).transpose(1, 2)
    floats = torch.cat([factors, scales, nn.functional.pad(layer.bias, (0, padding)), wholes.sum(1)])
    return _bytes(blocks, "i1") + _bytes(floats, "<f4")


@torch.no_grad()
def write_model(path: Path, network: Network, calibration: Calibration, stages: int) -> None:
    """`stages` is how many of the recipe's stages it has had."""
    sizes, pieces = network.sizes, [piece.encode() for piece in network.vocabulary.pieces]
    vectors = network.vectors.clone()
    vectors[: len(network.tuning)] += network.tuning
    scales = vectors.abs().amax(1).clamp(min=1e-9) / 127
    weights = (
        _matrix(part, calibration.spreads[part]) if isinstance(part, nn.Linear) else _bytes(part.detach(), "<f4")
        for part in _parts(network)
    )
    sections = [
        _bytes([sizes.width, sizes.heads, sizes.inner, sizes.layers, sizes.positions, FIRST_EXIT, stages], "<u4"),
        b"".join(pieces),
        _bytes(list(accumulate(map(len, pieces), initial=0)), "<u4"),
        _bytes(sorted(range(len(pieces)), key=pieces.__getitem__), "<u4"),
        _bytes((vectors / scales[:, None]).round(), "i1") + _bytes(scales, "<f4"),
        "\n".join(network.names.words).encode(),
        "\n".join(network.names.gaps).encode(),
        b"".join(weights) + _bytes(calibration.limits, "<f4"),
    ]
    body = bytearray()
    for section in sections:
        body += struct.pack("<Q", len(section))
        body += bytes(-(_HEADER.size + len(body)) % _ALIGNMENT) + section
    path.with_suffix(".partial").write_bytes(_HEADER.pack(_MAGIC, _VERSION, zlib.crc32(body), len(body)) + body)
    path.with_suffix(".partial").replace(path)


class _Cursor:
    def __init__(self, content: bytes) -> None:
        self._content, self._at = content, 0

    def take(self, count: int, kind: str = "<f4") -> Tensor:
        values = np.frombuffer(self._content, kind, count, self._at)
        self._at += values.nbytes
        return torch.tensor(values, dtype=torch.float32)


def _sections(path: Path) -> Iterator[bytes]:
    content, at = path.read_bytes(), _HEADER.size
    body = content[at:]
    if content[:at] != _HEADER.pack(_MAGIC, _VERSION, zlib.crc32(body), len(body)):
        raise RecipeError(f"{path}: not a whole proofreader of version {_VERSION}")
    while at < len(content):
        start = at + 8 + -(at + 8) % _ALIGNMENT
        at = start + struct.unpack_from("<Q", content, at)[0]
        yield content[start:at]


@torch.no_grad()
def read_model(path: Path) -> tuple[Network, int]:
    """A network with its weights as they were rounded, and the stages that it has had."""
    numbers, text, starts, _, rows, words, gaps, weights = _sections(path)
    width, heads, inner, layers, positions, _, stages = struct.unpack("<7I", numbers)
    ends = np.frombuffer(starts, "<u4")
    pieces = [text[start:end].decode() for start, end in zip(ends, ends[1:], strict=False)]
    cursor = _Cursor(rows)
    vectors = cursor.take(len(pieces) * width, "i1").view(-1, width) * cursor.take(len(pieces))[:, None]
    names = LabelNames(words.decode().split("\n"), gaps.decode().split("\n"))
    network = Network(Sizes(width, heads, inner, layers, positions), Vocabulary(pieces), vectors, names)
    cursor = _Cursor(weights)
    for part in _parts(network):
        if isinstance(part, nn.Linear):
            outputs, inputs = part.weight.shape
            padded = outputs + -outputs % _GROUP
            wholes = cursor.take(padded * inputs, "i1").view(-1, inputs // 4, _GROUP, 4).transpose(1, 2)
            factors, (scales, biases, _) = cursor.take(inputs), cursor.take(3 * padded).view(3, -1)
            part.weight.copy_((wholes.reshape(padded, inputs) * scales[:, None] * factors)[:outputs])
            part.bias.copy_(biases[:outputs])
        else:
            part.copy_(cursor.take(part.numel()).view_as(part))
    return network, stages

"""A linear layer whose backward pass skips most of the rows that have little to teach.

Most words are plainly right, so most rows of a gradient are tiny. Each is kept with a chance in proportion to its
length and scaled to match, which leaves the gradient unbiased and saves over half of the backward pass.
"""

from typing import Any

import torch
from torch import Tensor, nn

_ADDED_VARIANCE = 0.7
"""At most this share of the rows' own."""


class _Sampled(torch.autograd.Function):
    @staticmethod
    def forward(ctx: Any, rows: Tensor, weight: Tensor, bias: Tensor, layer: "SampledLinear") -> Tensor:
        inputs = nn.functional.gelu(rows) if layer.activates else rows
        ctx.save_for_backward(rows, inputs, weight)
        ctx.layer = layer
        return nn.functional.linear(inputs, weight, bias)

    @staticmethod
    def backward(ctx: Any, *gradients: Tensor) -> tuple[Tensor, Tensor, Tensor, None]:
        (rows, inputs, weight), gradient = ctx.saved_tensors, gradients[0]
        lengths = torch.linalg.vector_norm(gradient, dim=1)
        sure = _ADDED_VARIANCE * lengths.square().sum() / (lengths.sum() + 1e-30)
        chances = (lengths / (sure + 1e-30)).clamp(max=1) if ctx.layer.samples else (lengths > 0).float()
        kept = (torch.rand_like(chances) < chances).nonzero().squeeze(1)
        gradient = gradient.index_select(0, kept) / chances[kept, None]
        to_kept = gradient @ weight
        if ctx.layer.activates:
            to_kept = torch.ops.aten.gelu_backward(to_kept, rows.index_select(0, kept))
        to_rows = torch.zeros_like(rows).index_copy_(0, kept, to_kept)
        return to_rows, gradient.T @ inputs.index_select(0, kept), gradient.sum(0), None


class SampledLinear(nn.Linear):
    """Without `samples`, it only skips the rows that a later layer has dropped. `activates` puts a GELU before it."""

    def __init__(self, inputs: int, outputs: int, samples: bool = True, activates: bool = False) -> None:
        super().__init__(inputs, outputs)
        self.samples, self.activates = samples, activates

    def forward(self, input: Tensor) -> Tensor:
        """As `nn.Linear`."""
        output: Tensor = _Sampled.apply(input, self.weight, self.bias, self)  # type: ignore[no-untyped-call]
        return output

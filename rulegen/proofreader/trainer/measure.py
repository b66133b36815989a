"""Runs a trained network over held-out texts, for what its file needs beside the weights."""

from collections.abc import Sequence
from dataclasses import dataclass

import torch
from torch import Tensor, nn

from .batch import Packer
from .labels import Example
from .network import Network
from .sampled import SampledLinear

_MOST_SENTENCES = 2500
_LOST_SHARE = 0.006
"""Of the errors that the whole network is fairly sure of, each exit may lose this share."""
_FAIRLY_SURE = -0.5


@dataclass
class Calibration:
    """What was seen in the held-out texts."""

    spreads: dict[nn.Module, Tensor]
    """For each linear layer, the root mean square of each of its inputs."""
    limits: list[float]
    """For each exit, the log-odds that all pieces of a sentence must stay under for it to leave there."""


@torch.no_grad()
def calibrate(network: Network, examples: Sequence[Example]) -> Calibration:
    """Also prints how well the network does alone."""
    examples = examples[:: -(-len(examples) // _MOST_SENTENCES)]
    squares: dict[nn.Module, list[Tensor]] = {it: [] for it in network.modules() if isinstance(it, nn.Linear)}

    def observe(layer: nn.Module, inputs: tuple[Tensor]) -> None:
        activates = isinstance(layer, SampledLinear) and layer.activates
        squares[layer].append((nn.functional.gelu(inputs[0]) if activates else inputs[0]).square().mean(0))

    hooks = [layer.register_forward_pre_hook(observe) for layer in squares]
    packer = Packer(network.vocabulary, network.names)
    peaks, sure, chances, rights, errors = [], [], [], [], 0
    for group in packer.group(examples, 800):
        batch = packer.pack(group)
        states, exits = network.encode(batch)
        doubts = torch.stack(exits, 1) if exits else torch.zeros(len(states), 0)
        peak = torch.stack([doubts[batch.sentences == number].amax(0) for number in range(len(group))])
        peaks.append(peak)
        for head, places in ((network.words, batch.words), (network.gaps, batch.gaps)):
            doubt, labels = head.read(states, places.ends, torch.ones_like(places.is_wrong))
            sure.append(peak[batch.sentences[places.ends[places.is_wrong & (doubt > _FAIRLY_SURE), 0]]])
            best, is_right = labels.max(1), places.is_wrong.clone()
            is_right[places.is_wrong] = places.answers.gather(1, best.indices[places.is_wrong, None]).squeeze(1)
            chances.append((doubt.sigmoid() * best.values.exp())[places.weights > 0])
            rights.append(is_right[places.weights > 0])
            errors += int(places.is_wrong.sum())
    for hook in hooks:
        hook.remove()
    found = torch.cat(sure)
    limits = found.quantile(_LOST_SHARE, 0).tolist() if found.numel() else [-99.0] * len(network.exits)
    leaving = (torch.cat(peaks) < torch.tensor(limits)).cummax(1).values.float().mean(0)
    print(f"held-out F0.5 {_best_f_score(torch.cat(chances), torch.cat(rights), errors):.1f}", end="; ")
    print("sentences that have left at each exit:", *(f"{share:.0%}" for share in leaving.tolist()))
    return Calibration({layer: torch.stack(rows).mean(0).sqrt() for layer, rows in squares.items()}, limits)


def _best_f_score(chances: Tensor, is_right: Tensor, errors: int) -> float:
    right = is_right[chances.argsort(descending=True)].cumsum(0)
    return float((125 * right / (0.25 * errors + torch.arange(1, len(right) + 1))).max())

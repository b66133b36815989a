"""Runs one stage, in several processes that update the same weights without a lock.

The matrices are too small for threads to share well, and processes never wait for each other on a busy machine.
"""

import multiprocessing
import os
import time
from collections.abc import Callable, Sequence
from multiprocessing.connection import wait

import torch
from torch import Tensor

from .batch import Packer
from .labels import Example
from .network import Network
from .recipe import Stage

BATCH_PIECES = 400
_WARM_UP_STEPS = 60
_HEAD_BOOST = 3.0
"""New weights learn this much faster than pretrained ones."""
_LOSS_WEIGHTS = torch.tensor([1.0, 0.5, 1.0, 0.5, 1.0])
_STALEST_STEPS = 16
_CHECKPOINT_SECONDS = 180


def train_stage(
    network: Network, examples: Sequence[Example], stage: Stage, done: int, workers: int, save: Callable[[int], None]
) -> None:
    """Goes on after `done` steps, and calls `save` with the steps done every few minutes."""
    packer = Packer(network.vocabulary, network.names)
    groups = packer.group(examples, BATCH_PIECES)
    optimiser = _shared_optimiser(network)
    step, sums = _shared(torch.tensor(done)), _shared(torch.zeros(len(_LOSS_WEIGHTS) + 1))
    context, parent = multiprocessing.get_context("fork"), os.getpid()
    lock = context.Lock()

    def work() -> None:
        while os.getppid() == parent:
            with lock:
                if (own := int(step)) >= len(groups):
                    return
                step.add_(1)
            torch.manual_seed(own)
            first, last = stage.learning_rate
            rate = (first + (last - first) * own / len(groups)) * min(1.0, (own - done + 1) / _WARM_UP_STEPS)
            for group, boost in zip(optimiser.param_groups, (1.0, _HEAD_BOOST), strict=True):
                group["lr"] = rate * boost
            optimiser.zero_grad()
            losses = network.losses(packer.pack(groups[own]))
            torch.autograd.backward(losses @ _LOSS_WEIGHTS / BATCH_PIECES)
            torch.nn.utils.clip_grad_norm_(network.parameters(), 2.0)
            if int(step) - own <= _STALEST_STEPS * workers:
                optimiser.step()
            sums.add_(torch.cat([losses.detach() / BATCH_PIECES, torch.ones(1)]))

    processes = [context.Process(target=work, daemon=True) for _ in range(workers)]
    for process in processes:
        process.start()
    while running := [process.sentinel for process in processes if process.is_alive()]:
        started = time.monotonic()
        wait(running, _CHECKPOINT_SECONDS)
        if any(process.exitcode for process in processes):
            raise RuntimeError("a worker failed; run the command again to go on from the checkpoint")
        _report(sums, int(step), len(groups), time.monotonic() - started)
        save(int(step))


def _shared(values: Tensor) -> Tensor:
    values.share_memory_()  # type: ignore[no-untyped-call]
    return values


def _shared_optimiser(network: Network) -> torch.optim.AdamW:
    network.share_memory()
    named = list(network.named_parameters())
    is_pretrained = {name: name.startswith(("layers", "norm", "positions", "tuning")) for name, _ in named}
    groups = [{"params": [it for name, it in named if is_pretrained[name] == wanted]} for wanted in (True, False)]
    optimiser = torch.optim.AdamW(groups, betas=(0.9, 0.99), weight_decay=0.01, fused=True)
    for _, weights in named:
        state = {"step": torch.zeros(()), "exp_avg": torch.zeros_like(weights), "exp_avg_sq": torch.zeros_like(weights)}
        optimiser.state[weights] = {name: _shared(value) for name, value in state.items()}
    return optimiser


def _report(sums: Tensor, step: int, steps: int, seconds: float) -> None:
    losses = " ".join(f"{loss:.4f}" for loss in (sums[:-1] / sums[-1].clamp(min=1)).tolist())
    print(
        f"step {step} of {steps}: losses {losses}, {sums[-1] * BATCH_PIECES / seconds:.0f} pieces a second", flush=True
    )
    sums.zero_()

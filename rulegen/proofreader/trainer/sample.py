"""Writes a tiny model with random weights, and what it gives, for the checker's tests.

PYTHONPATH=rulegen/proofreader python -m trainer.sample testdata/proofreader
"""

import string
import sys
from pathlib import Path

import torch

from .batch import LabelNames, Packer
from .file import read_model, write_model
from .labels import Example
from .measure import calibrate
from .network import Network, Sizes
from .words import LONGEST_INPUT, Vocabulary, split_words

_PIECES = [
    "[UNK]",
    "[CLS]",
    "[SEP]",
    "the",
    "cat",
    "cats",
    "sat",
    "##ing",
    "##s",
    ".",
    "'",
    "-",
    *string.ascii_lowercase,
]
_SENTENCES = [
    "Cats",
    "The cat's CATS sat, and `code` is sitting.",
    "McCat ate 2 crème-brûlée catsings in 日本 with the cat-cats-cat and www.example.com too.",
]


@torch.no_grad()
def write_sample(folder: Path) -> None:
    """The outputs are those of the weights as they were rounded."""
    torch.manual_seed(1)
    vocabulary = Vocabulary([*_PIECES, *(f"##{letter}" for letter in "aeimrt")])
    names = LabelNames(["other", "delete", "word the", "form NNS", "ending >ly"], ["other", "join", "word the", "swap"])
    network = Network(Sizes(64, 2, 96, 3, LONGEST_INPUT), vocabulary, torch.randn(len(vocabulary.pieces), 64), names)
    for weights in network.parameters():
        spread = 0.5 if weights is network.shapes or weights is network.positions else 0.05
        weights.add_(torch.randn_like(weights) * spread)
    for head in (network.words, network.gaps):
        head.doubt.bias.zero_()
    sentences = [split_words(sentence, ()) for sentence in _SENTENCES]
    examples = [Example(words, [("other",)] * len(words), [("other",)] * (len(words) + 1)) for words in sentences]
    calibration = calibrate(network, examples)
    calibration.limits = [-99.0]
    write_model(folder / "tiny.proofreader", network, calibration, 0)
    network, _ = read_model(folder / "tiny.proofreader")
    lines = []
    for example in examples:
        batch, columns = Packer(vocabulary, names).pack([example]), [example.words]
        for head, places in ((network.words, batch.words), (network.gaps, batch.gaps)):
            doubts, chances = head.read(network.encode(batch)[0], places.ends, places.is_wrong)
            columns += [[f"{value:.3f}" for value in values.tolist()] for values in (doubts, chances[:, 0].exp())]
        lines.append("\t".join(" ".join(column) for column in columns) + "\n")
    (folder / "outputs.tsv").write_text("".join(lines), encoding="utf-8")


if __name__ == "__main__":
    write_sample(Path(sys.argv[1]))

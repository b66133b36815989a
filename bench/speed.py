"""Words a second on one thread, beside Harper. Run it with a Python that has harper-py.

The checker is timed as a whole process, start-up included, and Harper after it has been warmed. They take turns, since
a machine's speed drifts, and the ratio is the median of the rounds' own ratios.
"""

import json
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from statistics import median

from common import BenchError, Checker, options, positive, report, show
from corpora import read_m2, untokenised


def peer(texts: Sequence[str]) -> Callable[[Sequence[str]], None]:
    try:
        from harper import Linter
    except ImportError as error:
        raise BenchError("Harper is missing: pip install harper-py") from error
    linter = Linter()

    def lint(batch: Sequence[str]) -> None:
        for text in batch:
            linter.organized_lints(text, language="plaintext")

    # Rules load when first needed, so warm them on varied text: backwards, so that no timed sentence is remembered.
    lint([" ".join(reversed(text.split())) for text in texts[:: max(len(texts) // 50, 1)]])
    return lint


def rate(texts: Sequence[str], work: Callable[[Sequence[str]], object]) -> float:
    start = time.perf_counter()
    work(texts)
    seconds = time.perf_counter() - start
    return sum(len(text.split()) for text in texts) / seconds


def measure() -> dict[str, object]:
    parser = options(__doc__, shown="rounds, the worst first,")
    parser.add_argument("files", nargs="+", type=Path, help="M2 files")
    parser.add_argument("--rounds", type=positive, default=5, metavar="N")
    parser.add_argument("--peer-every", type=positive, default=1, metavar="N", help="give Harper every Nth sentence")
    args = parser.parse_args()

    texts = list(dict.fromkeys(untokenised(s.tokens).text for path in args.files for s in read_m2(path)))
    if not texts:
        raise BenchError("the files hold no sentences")
    checker = Checker(args.ngrammar, args.data)
    records = [json.dumps({"text": text}) for text in texts]
    arguments = ["check", "--input-format", "jsonl", "--format", "json", "--jobs", "1"]
    rounds = []
    for _ in range(args.rounds):
        # A new linter each round, because one remembers the sentences that it has seen.
        theirs = rate(texts[:: args.peer_every], peer(texts))
        ours = rate(texts, lambda _: checker.run(arguments, records))
        rounds.append((ours / theirs, ours, theirs))

    show("round", [f"{ours:.0f} against Harper's {theirs:.0f}" for _, ours, theirs in sorted(rounds)], args.show)
    ratio, ours, theirs = (median(column) for column in zip(*rounds, strict=True))
    return {
        "sentences": len(texts),
        "words": sum(len(text.split()) for text in texts),
        "rounds": args.rounds,
        "words_per_second": {"ngrammar": round(ours), "harper": round(theirs)},
        "ratio": round(ratio, 2),
    }


if __name__ == "__main__":
    report(measure)

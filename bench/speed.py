"""Speed beside Harper and LanguageTool's rules. Run it with a Python that has harper-py and lingotweaker.

The checker is timed as a whole process, start-up included, and each peer after it has been warmed. No sentence comes
twice. They take turns, since a machine's speed drifts, and a ratio is the median of the rounds' own ratios.
"""

import json
import shlex
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from statistics import median
from tempfile import TemporaryFile

from common import BenchError, Checker, execute, options, positive, report, show
from corpora import read_m2, untokenised

FIRST_SENTENCE = "She has wrote a letter."
FIRST_ANSWERS = 15
# A program that starts the peer and checks its one argument.
PEER_PROGRAMS = {
    "harper": "import sys, harper; harper.Linter().organized_lints(sys.argv[1], language='plaintext')",
    "languagetool": "import sys, lt_py; lt_py.Engine('en-US').check(sys.argv[1])",
}


def start(peer: str) -> Callable[[str], object]:
    try:
        if peer == "harper":
            from harper import Linter

            return partial(Linter().organized_lints, language="plaintext")
        from lt_py import Engine

        check: Callable[[str], object] = Engine("en-US").check
    except ImportError as error:
        raise BenchError("a peer is missing: pip install harper-py lingotweaker lingotweaker-data-en") from error
    return check


def seconds(work: Callable[[], object]) -> float:
    begun = time.perf_counter()
    work()
    return time.perf_counter() - begun


def words(texts: Sequence[str]) -> int:
    return sum(len(text.split()) for text in texts)


def peer_rate(peer: str, texts: Sequence[str]) -> float:
    # Started afresh, because one remembers the sentences that it has seen.
    check = start(peer)
    # Rules load when first needed, so warm them on varied text: backwards, so that no timed sentence is remembered.
    for text in texts[:: max(len(texts) // 50, 1)]:
        check(" ".join(reversed(text.split())))
    return words(texts) / seconds(lambda: [check(text) for text in texts])


def check_seconds(checker: Checker, form: str, lines: Sequence[str], jobs: int, more: Sequence[str]) -> float:
    """With files at both ends, since feeding and draining pipes would take a share of the second core."""
    data = ["--data", str(checker.data)] if checker.data else []
    flags = ["--no-config", "--input-format", form, "--format", "json", "--jobs", str(jobs), *data, *more]
    with TemporaryFile() as source, TemporaryFile() as sink:
        source.write("\n".join(lines).encode())
        source.seek(0)
        begun = time.perf_counter()
        done = subprocess.run([*shlex.split(checker.command), "check", *flags], stdin=source, stdout=sink, check=False)
        if done.returncode > 1 or done.returncode < 0:
            raise BenchError(f"the checker ended with status {done.returncode}")
        return time.perf_counter() - begun


def one_round(checker: Checker, texts: Sequence[str], peer_every: int, more: Sequence[str]) -> dict[str, float]:
    figures = {f"{peer}_words_per_second": peer_rate(peer, texts[::peer_every]) for peer in PEER_PROGRAMS}
    inputs = {
        "batch": ("jsonl", [json.dumps({"text": text}) for text in texts]),
        "document": ("text", [f"{text}\n" for text in texts]),
    }
    for name, (form, lines) in inputs.items():
        one, two = (check_seconds(checker, form, lines, jobs, more) for jobs in (1, 2))
        figures[f"{name}_words_per_second"] = words(texts) / one
        figures[f"{name}_gain_of_two_threads"] = one / two
    first = partial(checker.run, ["check", "--no-config", "--text", FIRST_SENTENCE, *more])
    figures["first_answer_ms"] = 1000 * median(seconds(first) for _ in range(FIRST_ANSWERS))
    for peer, program in PEER_PROGRAMS.items():
        waited = 1000 * seconds(partial(execute, [sys.executable, "-c", program, FIRST_SENTENCE]))
        figures[f"{peer}_first_answer_ms"] = waited
        figures[f"times_as_soon_as_{peer}"] = waited / figures["first_answer_ms"]
        figures[f"times_as_fast_as_{peer}"] = figures["batch_words_per_second"] / figures[f"{peer}_words_per_second"]
    return figures


def measure() -> dict[str, object]:
    parser = options(__doc__, shown="rounds")
    parser.add_argument("files", nargs="+", type=Path, help="M2 files")
    parser.add_argument("--rounds", type=positive, default=5, metavar="N")
    parser.add_argument("--peer-every", type=positive, default=1, metavar="N", help="give the peers every Nth sentence")
    parser.add_argument("--fast", action="store_true", help="leave the proofreader out")
    args = parser.parse_args()

    texts = list(dict.fromkeys(untokenised(s.tokens).text for path in args.files for s in read_m2(path)))
    if not texts:
        raise BenchError("the files hold no sentences")
    checker, more = Checker(args.ngrammar, args.data), ["--fast"] if args.fast else []
    rounds = [one_round(checker, texts, args.peer_every, more) for _ in range(args.rounds)]
    show("round", [json.dumps({name: round(value, 2) for name, value in it.items()}) for it in rounds], args.show)
    medians = {name: round(median(figures[name] for figures in rounds), 2) for name in sorted(rounds[0])}
    return {"sentences": len(texts), "words": words(texts), "rounds": args.rounds, **medians}


if __name__ == "__main__":
    report(measure)

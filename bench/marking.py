"""How long `ngrammar mark` takes over a class's Word documents, as a whole process. It needs pandoc.

The essays are cut from learners' sentences, so no sentence comes twice.
"""

import time
from collections.abc import Iterable, Iterator
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from common import BenchError, Checker, execute, options, positive, report, show
from corpora import read_m2, untokenised

SENTENCES_IN_A_PARAGRAPH = 5


def essays(sentences: Iterable[str], length: int) -> Iterator[list[str]]:
    essay: list[str] = []
    for sentence in sentences:
        essay.append(sentence)
        if sum(len(it.split()) for it in essay) >= length:
            yield essay
            essay = []


def write_docx(essay: list[str], path: Path) -> None:
    starts = range(0, len(essay), SENTENCES_IN_A_PARAGRAPH)
    paragraphs = [" ".join(essay[start : start + SENTENCES_IN_A_PARAGRAPH]) + "\n" for start in starts]
    execute(["pandoc", "--from", "commonmark", "--output", str(path)], paragraphs)


def measure() -> dict[str, object]:
    parser = options(__doc__, shown="marked files")
    parser.add_argument("files", nargs="+", type=Path, help="M2 files")
    parser.add_argument("--essays", type=positive, default=30, metavar="N")
    parser.add_argument("--words", type=positive, default=400, metavar="N", help="the least words of each essay")
    parser.add_argument("--rounds", type=positive, default=3, metavar="N")
    parser.add_argument("--fast", action="store_true", help="leave the proofreader out")
    args = parser.parse_args()

    sentences = dict.fromkeys(untokenised(it.tokens).text for path in args.files for it in read_m2(path))
    chosen = list(essays(sentences, args.words))[: args.essays]
    if len(chosen) < args.essays:
        raise BenchError(f"the files hold only {len(chosen)} essays of {args.words} words")
    checker, times = Checker(args.ngrammar, args.data), []
    with TemporaryDirectory() as name:
        folder = Path(name, "class")
        folder.mkdir()
        for number, essay in enumerate(chosen):
            write_docx(essay, folder / f"{number:03}.docx")
        for number in range(args.rounds):
            out = Path(name, str(number))
            begun = time.perf_counter()
            printed = checker.run(["mark", "--no-config", str(folder), "--out", str(out), *["--fast"] * args.fast])
            times.append(time.perf_counter() - begun)
            if len(list(out.glob("*.marked.docx"))) != len(chosen):
                raise BenchError("some essays were not marked")
    show("marked", printed.splitlines(), args.show)
    words = sum(len(sentence.split()) for essay in chosen for sentence in essay)
    seconds = {"median_seconds": round(median(times), 2), "slowest_seconds": round(max(times), 2)}
    return {"essays": len(chosen), "words": words, "rounds": args.rounds, **seconds}


if __name__ == "__main__":
    report(measure)

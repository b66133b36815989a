"""Time and peak memory on awkward input, and on texts and batches of growing size, under a cap of 2 GiB.

The texts are the first bytes of a plain text file of at least 10 MB, which may be .xz.
"""

import csv
import html
import io
import json
import lzma
import os
import resource
import shlex
import subprocess
import tempfile
import time
import zipfile
from collections.abc import Callable, Iterator
from pathlib import Path

from common import BenchError, options, report

MEMORY_CAP = 2 << 30
SIZES = {"100 kB": 100_000, "1 MB": 1_000_000, "10 MB": 10_000_000}
DOCX_START = b'<document xmlns="http://schemas.openxmlformats.org/wordprocessingml/2006/main"><body>'

AWKWARD = {
    "one-word.txt": "a" * 5_000_000,
    "full-stops.txt": "." * 300_000,
    "spaced-full-stops.txt": ". " * 300_000,
    "nested-quotes.md": "> " * 100_000 + "Deep.",
    "nested-quotation-marks.txt": "“" * 100_000 + "Deep." + "”" * 100_000,
    "nested-tags.html": "<div>" * 200_000 + "Deep." + "</div>" * 200_000,
    "nested-tags.md": "<b>" * 200_000 + "Deep." + "</b>" * 200_000,
    "run-on.txt": "and then we went to the shop " * 20_000,
}


def as_csv(paragraphs: list[str]) -> str:
    table = io.StringIO()
    csv.writer(table).writerows([("id", "text"), *enumerate(paragraphs)])
    return table.getvalue()


FORMATS: dict[str, Callable[[list[str]], str]] = {
    "txt": "\n\n".join,
    "md": "\n\n".join,
    "html": lambda paragraphs: "".join(f"<p>{html.escape(paragraph)}</p>\n" for paragraph in paragraphs),
    "csv": as_csv,
    "jsonl": lambda paragraphs: "".join(json.dumps({"text": paragraph}) + "\n" for paragraph in paragraphs),
}


def write_bomb(path: Path) -> None:
    with (
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("word/document.xml", "w", force_zip64=True) as part,
    ):
        part.write(DOCX_START)
        for _ in range(2100):
            part.write(b"<p/>" * (1 << 18))


def files(folder: Path, book: Path) -> Iterator[Path]:
    for name, text in AWKWARD.items():
        (folder / name).write_text(text, encoding="utf-8")
        yield folder / name
    write_bomb(folder / "bomb.docx")
    yield folder / "bomb.docx"
    for ending, write in FORMATS.items():
        for label, size in SIZES.items():
            with (lzma.open if book.suffix == ".xz" else open)(book, "rb") as source:
                head = source.read(size)
            if len(head) < size:
                raise BenchError(f"{book} is shorter than {label}")
            path = folder / f"{label}.{ending}"
            path.write_text(write([line for line in head.decode(errors="ignore").split("\n") if line]), "utf-8")
            yield path


def run(command: list[str], path: Path, more: list[str]) -> dict[str, object]:
    def cap() -> None:
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP))

    # GNU time, since a child of this process would be charged with this process's memory.
    timed = ["time", "--quiet", "--format", "%M", *command, "check", "--format", "json", *more, str(path)]
    start = time.perf_counter()
    done = subprocess.run(timed, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, preexec_fn=cap)
    seconds = time.perf_counter() - start
    *messages, kilobytes = done.stderr.splitlines()
    result = {"status": done.returncode, "seconds": round(seconds, 2), "megabytes": round(int(kilobytes) / 1000)}
    refusal = messages[-1].replace(f"{path.parent}{os.sep}", "") if done.returncode > 1 and messages else None
    return {**result, "refusal": refusal} if refusal else {**result}


def measure() -> dict[str, object]:
    parser = options(__doc__)
    parser.add_argument("book", type=Path, help="plain text, a paragraph a line")
    parser.add_argument("--fast", action="store_true", help="leave the proofreader out")
    args = parser.parse_args()
    command, more = shlex.split(args.ngrammar), ["--fast"] if args.fast else []
    with tempfile.TemporaryDirectory() as folder:
        return {path.name: run(command, path, more) for path in files(Path(folder), args.book)}


if __name__ == "__main__":
    report(measure)

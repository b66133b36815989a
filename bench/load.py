"""The server under load: clients that each keep one connection and send essays as fast as they are answered.

The essays are cut from a plain text file, which may be .xz, and no two start at the same word. Memory is the
server's resident set, in megabytes, at each tenth of the run.
"""

import itertools
import json
import lzma
import math
import shlex
import subprocess
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from http.client import HTTPConnection, HTTPException
from pathlib import Path

from common import BenchError, execute, options, positive, report, show

ANNOUNCEMENT = "ngrammar: listening on http://"
MOST_CHARACTERS = 60_000_000
MEMORY_SAMPLES = 10
LONGEST_WAIT = 120


@dataclass
class Tally:
    seconds: list[float] = field(default_factory=list)
    failures: list[str] = field(default_factory=list)


class Essays:
    """Consecutive essays. Each pass over the book starts a word later, so that none comes twice."""

    def __init__(self, book: Path, length: int) -> None:
        with (lzma.open if book.suffix == ".xz" else open)(book, "rt", encoding="utf-8", errors="replace") as source:
            self.words = source.read(MOST_CHARACTERS).split()
        self.length = length
        self.in_a_pass = len(self.words) // length - 1
        if self.in_a_pass < 1:
            raise BenchError(f"{book} has fewer than {2 * length} words")

    def cut(self, number: int) -> str:
        shift, place = divmod(number, self.in_a_pass)
        if shift >= self.length:
            raise BenchError("the book is too short to give so many distinct essays")
        start = place * self.length + shift
        return " ".join(self.words[start : start + self.length])


@contextmanager
def serving(command: list[str]) -> Iterator[tuple[str, int]]:
    """The address and the process id of a new server."""
    with subprocess.Popen(command, stderr=subprocess.PIPE, encoding="utf-8") as process:
        try:
            line = process.stderr.readline().strip() if process.stderr else ""
            if not line.startswith(ANNOUNCEMENT):
                raise BenchError(f"the server did not start: {line}")
            yield line.removeprefix(ANNOUNCEMENT), process.pid
        finally:
            process.terminate()


def send(address: str, route: str, essays: Iterator[str], deadline: float) -> Tally:
    tally = Tally()
    with closing(HTTPConnection(address, timeout=LONGEST_WAIT)) as connection:
        while time.perf_counter() < deadline:
            body = json.dumps({"text": next(essays)}).encode()
            start = time.perf_counter()
            try:
                connection.request("POST", route, body, {"Content-Type": "application/json"})
                response = connection.getresponse()
                response.read()
            except (OSError, HTTPException) as error:
                tally.failures.append(type(error).__name__)
                connection.close()
                continue
            if response.status == 200:
                tally.seconds.append(time.perf_counter() - start)
            else:
                tally.failures.append(f"status {response.status}")
    return tally


def watch_memory(process_id: int, start: float, seconds: int) -> Iterator[int]:
    for sample in range(1, MEMORY_SAMPLES + 1):
        time.sleep(max(0, start + seconds * sample / MEMORY_SAMPLES - time.perf_counter()))
        yield round(int(execute(["ps", "-o", "rss=", "-p", str(process_id)])) * 1024 / 1e6)


def milliseconds(ordered: list[float], share: float) -> float | None:
    return round(1000 * ordered[math.ceil(share * len(ordered)) - 1], 1) if ordered else None


def measure() -> dict[str, object]:
    parser = options(__doc__)
    parser.add_argument("book", type=Path, help="plain text")
    parser.add_argument("--clients", type=positive, default=64, metavar="N", help="how many send at once")
    parser.add_argument("--seconds", type=positive, default=60, metavar="N", help="how long they send")
    parser.add_argument("--words", type=positive, default=400, metavar="N", help="the length of an essay")
    parser.add_argument("--route", choices=["/api/check", "/api/score"], default="/api/check")
    parser.add_argument("--fast", action="store_true", help="leave the proofreader out")
    args = parser.parse_args()
    essays = Essays(args.book, args.words)
    data = ["--data", str(args.data)] if args.data else []
    command = [*shlex.split(args.ngrammar), "serve", "--port", "0", "--no-config", *data]
    command += ["--fast"] if args.fast else []
    with serving(command) as (address, process_id), ThreadPoolExecutor(args.clients) as threads:
        start = time.perf_counter()
        shares = [map(essays.cut, itertools.count(client, args.clients)) for client in range(args.clients)]
        clients = [threads.submit(send, address, args.route, share, start + args.seconds) for share in shares]
        memory = list(watch_memory(process_id, start, args.seconds))
        tallies = [client.result() for client in clients]
        elapsed = time.perf_counter() - start
    seconds = sorted(itertools.chain.from_iterable(tally.seconds for tally in tallies))
    failures = Counter(failure for tally in tallies for failure in tally.failures)
    show("failed", [f"{cause}: {count}" for cause, count in failures.most_common()], args.show)
    return {
        "answered": len(seconds),
        "failed": failures.total(),
        "per_second": round(len(seconds) / elapsed, 1),
        "median_ms": milliseconds(seconds, 0.5),
        "p99_ms": milliseconds(seconds, 0.99),
        "megabytes": memory,
    }


if __name__ == "__main__":
    report(measure)

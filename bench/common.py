"""What the measuring scripts share: their options, driving the checker, and reporting."""

import argparse
import json
import shlex
import sqlite3
import subprocess
import sys
from collections.abc import Callable, Iterable, Sequence
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import Any


class BenchError(Exception):
    """A failure that one line explains."""


@dataclass(frozen=True)
class Finding:
    start: int
    end: int
    replacement: str | None  # the first


@dataclass(frozen=True)
class Checker:
    command: str
    data: Path | None

    def run(self, arguments: Sequence[str], lines: Iterable[str] = ()) -> str:
        data = ["--data", str(self.data)] if self.data else []
        # Status 1 only says that there are findings.
        allowed = (0, 1) if arguments[0] == "check" else (0,)
        return execute([*shlex.split(self.command), *arguments, *data], lines, allowed)

    def answers(self, arguments: Sequence[str], lines: Sequence[str]) -> list[str]:
        """Runs a command that prints one line for each that it reads."""
        if not lines:
            return []
        # Not splitlines(), which also breaks at separators that a text may hold.
        output = self.run(arguments, lines).split("\n")[:-1]
        if len(output) != len(lines):
            raise BenchError(f"{arguments[0]} gave {len(output)} answers to {len(lines)} lines")
        return output

    def check(self, texts: Sequence[str], options: Sequence[str]) -> list[list[Finding]]:
        arguments = ["check", "--input-format", "jsonl", "--format", "json", *options]
        return [
            [Finding(f["start"], f["end"], next(iter(f["replacements"]), None)) for f in json.loads(line)["findings"]]
            for line in self.answers(arguments, [json.dumps({"text": text}) for text in texts])
        ]

    def tag(self, sentences: Sequence[Sequence[str]]) -> list[list[str]]:
        lines = self.answers(["tag", "--tokenized"], [" ".join(tokens) for tokens in sentences])
        return [[token.rpartition("/")[2] for token in line.split()] for line in lines]


def execute(command: Sequence[str], lines: Iterable[str] = (), allowed: Sequence[int] = (0,)) -> str:
    text = "".join(f"{line}\n" for line in lines)
    done = subprocess.run(command, input=text, stdout=subprocess.PIPE, encoding="utf-8", check=False)
    if done.returncode not in allowed:
        raise BenchError(f"{shlex.join(command)} ended with status {done.returncode}")
    return done.stdout


def query(database: Path, sql: str) -> list[Any]:
    # Read-only, so that a mistyped path is an error and not a new database.
    try:
        with closing(sqlite3.connect(f"{database.resolve().as_uri()}?mode=ro", uri=True)) as connection:
            return connection.execute(sql).fetchall()
    except sqlite3.Error as error:
        raise BenchError(f"{database}: {error}") from error


def corrected(text: str, findings: Sequence[Finding]) -> str:
    for finding in reversed(findings):
        if finding.replacement is not None:
            text = text[: finding.start] + finding.replacement + text[finding.end :]
    return text


def straight(text: str) -> str:
    """The text with one kind of apostrophe, since either is right. Offsets are kept."""
    return text.replace("’", "'")


def capitalised(word: str) -> str:
    return word[:1].upper() + word[1:]


def percent(part: int, whole: int) -> float | None:
    return round(100 * part / whole, 2) if whole else None


def positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("must be at least 1")
    return int(text)


def options(description: str | None, shown: str = "failures") -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--ngrammar", required=True, metavar="COMMAND", help="how to run the checker")
    parser.add_argument("--data", type=Path, metavar="DIR", help="a data folder to use instead of the embedded one")
    parser.add_argument("--show", type=positive, default=0, metavar="N", help=f"list N {shown} on standard error")
    return parser


def show(heading: str, lines: Sequence[str], limit: int) -> None:
    for line in lines[:limit]:
        print(f"{heading}: {line}", file=sys.stderr)


def report(measure: Callable[[], dict[str, object]]) -> None:
    try:
        print(json.dumps(measure()))
    except (BenchError, OSError) as error:
        print(f"{Path(sys.argv[0]).name}: {error}", file=sys.stderr)
        sys.exit(2)

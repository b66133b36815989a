"""Starts the binary that the environment variable NGRAMMAR names."""

import os
import subprocess
from collections.abc import Iterator
from pathlib import Path

import pytest

ANNOUNCEMENT = "ngrammar: listening on "


@pytest.fixture(scope="session")
def binary() -> Path:
    path = Path(os.environ.get("NGRAMMAR", ""))
    if not path.is_file():
        pytest.fail("set NGRAMMAR to the path of the ngrammar binary", pytrace=False)
    return path.resolve()


@pytest.fixture(scope="session")
def server(binary: Path) -> Iterator[str]:
    yield from serve(binary)


@pytest.fixture(scope="session")
def fast_server(binary: Path) -> Iterator[str]:
    """For a client that would not wait for the proofreader of an unoptimised build."""
    yield from serve(binary, "--fast")


@pytest.fixture(scope="session")
def deep_server(binary: Path) -> Iterator[str]:
    """Needs a binary with the feature `deep`."""
    # The model may have to be downloaded first, which is noted before the address.
    subprocess.run([binary, "check", "--no-config", "--deep", "--text", ""], check=True)
    yield from serve(binary, "--deep")


def serve(binary: Path, *flags: str) -> Iterator[str]:
    """The base URL of a server on a free port of loopback, with no slash at its end."""
    command = [str(binary), "serve", "--port", "0", "--no-config", *flags]
    with subprocess.Popen(command, stderr=subprocess.PIPE, encoding="utf-8") as process:
        try:
            assert process.stderr
            line = process.stderr.readline()
            assert line.startswith(ANNOUNCEMENT), line
            yield line.removeprefix(ANNOUNCEMENT).strip()
            process.terminate()
            _, log = process.communicate(timeout=60)
            assert (process.returncode, log) == (0, "")
        finally:
            process.kill()

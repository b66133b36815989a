"""Starts the binary that the environment variable NGRAMMAR names."""

import os
import shutil
import subprocess
from collections.abc import Iterator
from pathlib import Path

import pytest
from playwright.sync_api import Browser, sync_playwright

ANNOUNCEMENT = "ngrammar: listening on "
QUIET_NETWORK = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


@pytest.fixture(scope="session")
def binary() -> Path:
    path = Path(os.environ.get("NGRAMMAR", ""))
    if not path.is_file():
        pytest.fail("set NGRAMMAR to the path of the ngrammar binary", pytrace=False)
    return path.resolve()


@pytest.fixture(scope="module")
def browser() -> Iterator[Browser]:
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    assert chromium, "these tests need chromium on PATH"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=QUIET_NETWORK)


@pytest.fixture(scope="session")
def server(binary: Path) -> Iterator[str]:
    yield from serve(binary)


@pytest.fixture(scope="session")
def fast_server(binary: Path) -> Iterator[str]:
    """For a client that would not wait for the proofreader of an unoptimised build."""
    yield from serve(binary, "--fast")


@pytest.fixture(scope="session")
def deep_server(binary: Path) -> Iterator[str]:
    """Needs a binary with the feature `deep`, which NGRAMMAR_DEEP may name."""
    binary = Path(os.environ.get("NGRAMMAR_DEEP", binary))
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

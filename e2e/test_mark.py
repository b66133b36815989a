"""Gives marked documents to readers that we did not write: pandoc and LibreOffice."""

import json
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree
from zipfile import ZipFile

import pytest

TESTDATA = Path(__file__).parent.parent / "testdata"
ESSAY = TESTDATA / "word" / "essay.md"
PICTURE = TESTDATA.parent / "docs" / "marked.png"
NAMES = ["report", "story", "essay", "plain"]
OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"
CREATOR = "{http://purl.org/dc/elements/1.1/}creator"


def run(*command, allowed=(0,)):
    assert shutil.which(command[0]), f"these tests need {command[0]} on PATH"
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=False, timeout=600)
    assert done.returncode in allowed, done.stderr
    return done.stdout


def read(path, changes, form="plain"):
    return run("pandoc", path, f"--track-changes={changes}", f"--to={form}", "--wrap=none", "--columns=1000")


def findings(binary, path):
    return json.loads(run(binary, "check", "--no-config", "--fast", "--format=json", path, allowed=(0, 1)))["findings"]


@pytest.fixture(scope="module")
def folder(binary, tmp_path_factory):
    """Essays from both producers, and their marked files."""
    folder = tmp_path_factory.mktemp("essays")
    for name in ["report", "story"]:
        shutil.copy(TESTDATA / "word" / f"{name}.docx", folder)
    run("pandoc", ESSAY, "--output", folder / "essay.docx")
    run("pandoc", ESSAY, "--to=plain", "--output", folder / "plain.txt")
    run(binary, "mark", "--no-config", "--fast", folder)
    return folder


@pytest.mark.parametrize("name", ["report", "story", "essay"])
def test_rejecting_gives_the_original_with_its_formatting(folder, name):
    assert read(folder / f"{name}.marked.docx", "reject", "html") == read(folder / f"{name}.docx", "reject", "html")


@pytest.mark.parametrize("name", ["essay", "plain"])
def test_accepting_gives_one_pass_of_corrections(binary, folder, name):
    original = folder / ("plain.txt" if name == "plain" else "essay.docx")
    # The text that positions count, in which a heading ends in a tab.
    text = original.read_text() if name == "plain" else read(original, "accept").replace("\n\n", "\n")
    text = text if name == "plain" else text.replace("\n", "\t\n", 1)
    assert read(folder / f"{name}.marked.docx", "reject").split() == text.split()
    found = findings(binary, original)
    assert len(found) > 5
    for finding in reversed(found):
        assert text[finding["start"] : finding["end"]] == finding["text"]
        text = text[: finding["start"]] + next(iter(finding["replacements"]), finding["text"]) + text[finding["end"] :]
    assert read(folder / f"{name}.marked.docx", "accept").split() == text.split()


def test_accepted_corrections_keep_bold_links_items_and_notes(folder):
    expected = read(folder / "report.docx", "accept", "html")
    for wrong, right in [("wrote", "written"), ("<em>recieve", "<em>receive"), ("d the the", "d the"), ("cua", "cau")]:
        assert expected.count(wrong) == 1
        expected = expected.replace(wrong, right)
    assert read(folder / "report.marked.docx", "accept", "html") == expected


def test_a_link_is_corrected_and_an_image_is_copied(binary, tmp_path):
    source = tmp_path / "source.md"
    source.write_text(f"I did not [recieve](https://example.org/recieve) it.\n\n![]({PICTURE.as_posix()})\n")
    original, marked = tmp_path / "a.docx", tmp_path / "a.marked.docx"
    run("pandoc", source, "--output", original)
    run(binary, "mark", "--no-config", "--fast", original)
    html = read(original, "reject", "html")
    assert read(marked, "reject", "html") == html
    assert read(marked, "accept", "html") == html.replace(">recieve<", ">receive<") != html
    with ZipFile(marked) as package:
        assert [package.read(name) for name in package.namelist() if name.endswith(".png")] == [PICTURE.read_bytes()]


def test_fix_writes_what_accepting_gives(binary, folder, tmp_path):
    for name in ["report", "story"]:
        fixed = shutil.copy(folder / f"{name}.docx", tmp_path)
        run(binary, "fix", "--no-config", "--fast", "--write", fixed)
        assert read(fixed, "accept", "html") == read(folder / f"{name}.marked.docx", "accept", "html")
        assert "ngrammar" not in read(fixed, "all", "markdown")


@pytest.mark.parametrize("name", NAMES)
def test_every_part_is_well_formed(folder, name):
    with ZipFile(folder / f"{name}.marked.docx") as package:
        assert package.testzip() is None
        roots = [ElementTree.fromstring(package.read(part)) for part in package.namelist()]
    assert any(root.tag.endswith("}comments") for root in roots)


def test_libreoffice_sees_every_comment_and_change(binary, folder, tmp_path):
    # A file that would need repair is not converted.
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    marked = [folder / f"{name}.marked.docx" for name in NAMES]
    run("soffice", profile, "--headless", "--convert-to", "fodt", "--outdir", tmp_path, *marked)
    for name in NAMES:
        root = ElementTree.parse(tmp_path / f"{name}.marked.fodt").getroot()
        comments = [it for it in root.iter(f"{OFFICE}annotation") if it.findtext(CREATOR) == "ngrammar"]
        said = ["".join("".join(line.itertext()) for line in it.iter(f"{TEXT}p")) for it in comments]
        found = findings(binary, folder / ("plain.txt" if name == "plain" else f"{name}.docx"))
        assert len(said) == len(found) + 1
        assert all(any(finding["explanation"] in comment for comment in said) for finding in found)
        assert any(comment.startswith("Score: ") for comment in said)
        authors = {it.findtext(f".//{CREATOR}") for it in root.iter(f"{TEXT}changed-region")}
        assert authors == ({"ngrammar", "Student"} if name == "story" else {"ngrammar"})

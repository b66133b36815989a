"""Uses the packaged extension in a real editor: code-server, in Chromium."""

import json
import os
import re
import shutil
import subprocess
from contextlib import contextmanager
from pathlib import Path

import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.skipif("NGRAMMAR_VSIX" not in os.environ, reason=".ci/editor runs these")

# The title's false alarm and the miss of "crumbelets" are recorded in testdata/sentences/en.tsv.
ESSAY = """# My town

The bakery is famous for its crumbelets.

We all beleive that it is the best one.

She has wrote a letter about our town.
"""
QUIET = ["--disable-telemetry", "--disable-update-check", "--disable-getting-started-override", "--disable-proxy"]

expect.set_options(timeout=120_000)


@contextmanager
def editor(browser, folder, settings, *flags):
    """A page with the essay open, in the project `folder`/project."""
    project, data = folder / "project", folder / "data"
    project.mkdir(exist_ok=True)
    (project / "essay.md").write_text(ESSAY)
    (data / "Machine").mkdir(parents=True)
    (data / "Machine/settings.json").write_text(json.dumps(settings))
    (data / "User").mkdir()
    plain = {"workbench.startupEditor": "none", "security.workspace.trust.startupPrompt": "never"}
    plain |= {"chat.disableAIFeatures": True, "extensions.autoCheckUpdates": False, "editor.minimap.enabled": False}
    (data / "User/settings.json").write_text(json.dumps(plain))
    program = shutil.which("code-server")
    assert program, "these tests need code-server on PATH"
    command = [program, "--config", folder / "config.yaml", "--user-data-dir", data, "--extensions-dir", data / "added"]
    # It needs the Node.js that was installed with it.
    path = f"{Path(program).parent}{os.pathsep}{os.environ['PATH']}"
    environment = os.environ | {"HOME": str(folder), "EXTENSIONS_GALLERY": "{}", "PATH": path}
    subprocess.run([*command, "--install-extension", Path(os.environ["NGRAMMAR_VSIX"])], check=True, env=environment)
    command += ["--auth", "none", "--bind-addr", "127.0.0.1:0", *QUIET, *flags]
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8", env=environment) as server:
        page = browser.new_page(viewport={"width": 1000, "height": 380})
        try:
            url = next(found[0] for line in server.stdout if (found := re.search(r"http://127\.0\.0\.1:\d+", line)))
            page.set_default_timeout(120_000)
            page.goto(f"{url}/?folder={project}")
            page.get_by_role("treeitem", name="essay.md").dblclick()
            expect(page.locator(".view-lines")).to_contain_text("bakery")
            yield page
        finally:
            page.close()
            server.terminate()


def underlines(page):
    return page.locator(".squiggly-error, .squiggly-warning, .squiggly-info")


def point_at(page, number):
    """Moves the pointer to an underline, counted down the page."""
    boxes = sorted((it.bounding_box() for it in underlines(page).all()), key=lambda box: box["y"])
    x, y = boxes[number]["x"] + 10, boxes[number]["y"] + 8
    page.mouse.move(x, y, steps=3)
    return x, y


def choose_fix(page, number, title):
    x, y = point_at(page, number)
    page.mouse.click(x, y)
    # The editor's own request at the new cursor would cancel ours.
    expect(page.locator(".lightBulbWidget[class*=codicon], .codicon[class*=gutter-lightbulb]").first).to_be_visible()
    page.wait_for_timeout(2000)
    page.keyboard.press("Control+.")
    choice = page.locator(".action-widget .monaco-list-row", has_text=title).first
    expect(choice).to_be_visible()
    # A sheet over the menu takes the pointer until it has moved.
    page.mouse.move(x + 15, y + 35, steps=3)
    choice.click()


def test_an_error_is_explained_and_fixed_and_a_word_is_added(browser, binary, tmp_path):
    settings = {"ngrammar.path": str(binary), "ngrammar.strictness": "strict"}
    with editor(browser, tmp_path, settings, "--disable-workspace-trust") as page:
        expect(underlines(page)).to_have_count(3)
        point_at(page, -1)
        expect(page.locator(".monaco-hover:visible")).to_contain_text("use the past participle: “written”")
        if picture := os.environ.get("NGRAMMAR_PICTURE"):
            page.screenshot(path=picture)
        choose_fix(page, -1, "written")
        expect(page.locator(".view-lines")).to_contain_text("has written")
        expect(underlines(page)).to_have_count(2)
        choose_fix(page, -1, "dictionary")
        expect(underlines(page)).to_have_count(1)
        assert "beleive" in (tmp_path / "project/ngrammar.toml").read_text()


def test_an_untrusted_workspace_cannot_name_the_program(browser, tmp_path):
    program, trace = tmp_path / "project/.vscode/program", tmp_path / "ran"
    program.parent.mkdir(parents=True)
    program.write_text(f"#!/bin/sh\ntouch {trace}\n")
    program.chmod(0o755)
    (program.parent / "settings.json").write_text(json.dumps({"ngrammar.path": str(program)}))
    with editor(browser, tmp_path, {"ngrammar.path": str(tmp_path / "missing")}) as page:
        notice = page.locator(".notification-toast", has_text="The ngrammar program was not found")
        expect(notice).to_contain_text("cargo install")
        assert not trace.exists()

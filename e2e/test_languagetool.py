"""LanguageTool's own clients, unmodified. Each is given our address, since by default they go to the internet."""

import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

import pytest
from language_tool_python import LanguageTool
from language_tool_python.exceptions import LanguageToolError
from pylanguagetool import api

WRONG = "I did not recieve it. She has wrote a letter."
RIGHT = "I did not receive it. She has written a letter."


@pytest.fixture
def tool(server: str) -> Iterator[LanguageTool]:
    with LanguageTool("en-US", remote_server=server) as client:
        yield client


def test_language_tool_python_corrects_a_text_after_emoji(tool: LanguageTool) -> None:
    assert tool.correct(f"We met 😀😀. {WRONG}") == f"We met 😀😀. {RIGHT}"


def test_language_tool_python_turns_spelling_off(tool: LanguageTool) -> None:
    tool.disable_spellchecking()
    assert [match.matched_text for match in tool.check(WRONG)] == ["wrote"]


def test_language_tool_python_takes_a_region_and_turns_its_speller_off(server: str) -> None:
    with LanguageTool("en-NZ", remote_server=server) as tool:
        [match] = tool.check("I like the color of it.")
        assert (match.rule_id, match.replacements) == ("MORFOLOGIK_RULE_EN_GB", ["colour"])
        tool.disabled_rules.add(match.rule_id)
        assert tool.check("I like the color of it.") == []


def test_language_tool_python_shows_our_error(tool: LanguageTool) -> None:
    with pytest.raises(LanguageToolError, match="--max-text"):
        tool.check("a" * 1_000_001)


def test_pylanguagetool_corrects_a_text(server: str) -> None:
    text = WRONG
    for match in reversed(api.check(WRONG, api_url=f"{server}/v2/", lang="auto")["matches"]):
        text = text[: match["offset"]] + match["replacements"][0]["value"] + text[match["offset"] + match["length"] :]
    assert text == RIGHT


def test_pylanguagetool_prints_the_corrections(server: str) -> None:
    script = Path(sys.executable).with_name("pylanguagetool")
    command = [str(script), "--api-url", f"{server}/v2/", "--no-color", "--rules"]
    done = subprocess.run(command, input=WRONG, capture_output=True, encoding="utf-8", check=False)
    assert done.stderr == ""
    assert "I did not receive it." in done.stdout
    assert "She has written a letter." in done.stdout

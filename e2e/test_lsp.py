"""Neovim's own client gets a diagnostic from `ngrammar lsp` and applies its actions."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest

# It stands in for the user, who picks from the menu of actions. The calls are those that Neovim 0.7 has.
SCRIPT = """
local function session()
  local client = vim.lsp.start_client({ cmd = { vim.env.NGRAMMAR, "lsp" }, root_dir = vim.fn.getcwd() })
  vim.lsp.buf_attach_client(0, client)
  local function wait_for(count)
    assert(vim.wait(30000, function() return #vim.diagnostic.get(0) == count end), "expected diagnostics: " .. count)
  end
  assert(vim.wait(30000, function() return vim.lsp.get_client_by_id(client).initialized end), "no server")
  vim.api.nvim_buf_set_text(0, 2, 5, 2, 5, { "I did not recieve it." })
  wait_for(1)

  local found = vim.diagnostic.get(0)[1]
  vim.ui.select = function(items, options, on_choice)
    for _, item in ipairs(items) do
      if vim.startswith(options.format_item(item), vim.env.ACTION) then return on_choice(item) end
    end
  end
  vim.api.nvim_win_set_cursor(0, { found.lnum + 1, found.col })
  vim.lsp.buf.code_action()
  wait_for(0)
  vim.cmd("silent write")
  io.stdout:write(vim.fn.json_encode({ found.code, found.lnum, found.col, found.end_col }))
end

local ok, problem = pcall(session)
if not ok then io.stderr:write(problem) end
vim.cmd(ok and "quitall!" or "cquit")
"""


def type_and_choose(binary: Path, folder: Path, action: str) -> str:
    """Types a misspelling after an emoji, chooses an action for it, and returns the saved text."""
    neovim = shutil.which("nvim")
    assert neovim, "this test needs Neovim on PATH"
    (folder / "session.lua").write_text(SCRIPT, encoding="utf-8")
    (folder / "note.md").write_text("# Note\n\n😀 \n", encoding="utf-8")
    homes = {f"XDG_{kind}_HOME": str(folder / "home") for kind in ("CACHE", "DATA", "STATE")}
    done = subprocess.run(
        [neovim, "--headless", "--clean", "-n", "note.md", "-c", "luafile session.lua"],
        cwd=folder,
        env=os.environ | homes | {"NGRAMMAR": str(binary), "ACTION": action},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        timeout=120,
    )
    assert done.returncode == 0, done.stderr
    # Neovim's columns are bytes, which it works out from the server's UTF-16.
    assert json.loads(done.stdout) == ["spelling/unknown-word", 2, 15, 22]
    return (folder / "note.md").read_text(encoding="utf-8")


def test_a_fix_is_applied(binary: Path, tmp_path: Path) -> None:
    assert type_and_choose(binary, tmp_path, "Replace") == "# Note\n\n😀 I did not receive it.\n"


@pytest.mark.parametrize(
    ("action", "saved"), [("Add", 'words = ["recieve"]\n'), ("Turn off", 'disable = ["spelling/unknown-word"]\n')]
)
def test_a_choice_is_saved(binary: Path, tmp_path: Path, action: str, saved: str) -> None:
    assert "recieve" in type_and_choose(binary, tmp_path, action)
    assert (tmp_path / "ngrammar.toml").read_text(encoding="utf-8") == saved

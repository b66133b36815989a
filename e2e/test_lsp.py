"""The clients of Neovim and Emacs get diagnostics from `ngrammar lsp`, and Neovim applies its actions."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest

MISSPELT = "I did not recieve it.\n"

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


def run_neovim(binary: Path, folder: Path, script: str, *files: str, action: str = "") -> object:
    """Returns the JSON that the script prints."""
    neovim = shutil.which("nvim")
    assert neovim, "this test needs Neovim on PATH"
    (folder / "session.lua").write_text(script, encoding="utf-8")
    homes = {f"XDG_{kind}_HOME": str(folder / "home") for kind in ("CACHE", "DATA", "STATE")}
    done = subprocess.run(
        [neovim, "--headless", "--clean", "-n", *files, "-c", "luafile session.lua"],
        cwd=folder,
        env=os.environ | homes | {"NGRAMMAR": str(binary), "ACTION": action},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        timeout=120,
    )
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def type_and_choose(binary: Path, folder: Path, action: str) -> str:
    """Types a misspelling after an emoji, chooses an action for it, and returns the saved text."""
    (folder / "note.md").write_text("# Note\n\n😀 \n", encoding="utf-8")
    # Neovim's columns are bytes, which it works out from the server's UTF-16.
    assert run_neovim(binary, folder, SCRIPT, "note.md", action=action) == ["spelling/unknown-word", 2, 15, 22]
    return (folder / "note.md").read_text(encoding="utf-8")


def test_a_fix_is_applied(binary: Path, tmp_path: Path) -> None:
    assert type_and_choose(binary, tmp_path, "Replace") == "# Note\n\n😀 I did not receive it.\n"


@pytest.mark.parametrize(
    ("action", "saved"), [("Add", 'words = ["recieve"]\n'), ("Turn off", 'disable = ["spelling/unknown-word"]\n')]
)
def test_a_choice_is_saved(binary: Path, tmp_path: Path, action: str, saved: str) -> None:
    assert "recieve" in type_and_choose(binary, tmp_path, action)
    assert (tmp_path / "ngrammar.toml").read_text(encoding="utf-8") == saved


UNNAMED = """
vim.api.nvim_buf_set_lines(0, 0, -1, false, { "I did not recieve it." })
vim.lsp.buf_attach_client(0, vim.lsp.start_client({
  cmd = { vim.env.NGRAMMAR, "lsp" },
  handlers = {
    ["textDocument/publishDiagnostics"] = function(_, result)
      io.stdout:write(vim.fn.json_encode({ vim.uri_from_bufnr(0), result.uri, #result.diagnostics }))
      vim.cmd("quitall!")
    end,
  },
}))
"""


def test_an_unnamed_buffer_gets_its_diagnostics_under_its_own_uri(binary: Path, tmp_path: Path) -> None:
    assert run_neovim(binary, tmp_path, UNNAMED) == ["file://", "file://", 1]


EMACS = """
(package-initialize)
(require 'eglot)
(setq eglot-sync-connect 60)
(load-file "init.el")
(defun visit (name)
  (find-file name)
  (run-hooks 'post-command-hook))
(visit "note.txt")
(flymake-start)
(with-timeout (60) (while (not (flymake-diagnostics)) (accept-process-output nil 0.1)))
(dolist (found (flymake-diagnostics))
  (princ (format "%s\\n" (buffer-substring (flymake-diagnostic-beg found) (flymake-diagnostic-end found)))))
(dolist (name '("page.html" "paper.tex"))
  (visit name)
  (when (or (eglot-current-server) (equal (cdr (eglot--lookup-mode major-mode)) '("ngrammar" "lsp")))
    (princ (format "took over %s\\n" name))))
"""


def test_the_documented_eglot_set_up_checks_text_and_leaves_other_modes_alone(binary: Path, tmp_path: Path) -> None:
    emacs = shutil.which("emacs")
    assert emacs, "this test needs Emacs with Eglot"
    manual = (Path(__file__).parents[1] / "docs/editors.md").read_text(encoding="utf-8")
    files = {"init.el": manual.split("```elisp\n")[1].split("```")[0], "session.el": EMACS}
    for name, content in (files | dict.fromkeys(["note.txt", "page.html", "paper.tex"], MISSPELT)).items():
        (tmp_path / name).write_text(content, encoding="utf-8")
    done = subprocess.run(
        [emacs, "--batch", "--load", "session.el"],
        cwd=tmp_path,
        env=os.environ | {"HOME": str(tmp_path), "PATH": f"{binary.parent}{os.pathsep}{os.environ['PATH']}"},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        timeout=180,
    )
    assert (done.returncode, done.stdout) == (0, "recieve\n"), done.stderr

"""The configuration in docs/editors.md, in real headless Neovim."""

import json
import re
import subprocess

from tests.helpers.commands import PROJECT

SCRIPT = """
vim.cmd.edit('a.tac')
assert(vim.wait(60000, function() return #vim.diagnostic.get(0) > 0 end), 'no diagnostics')
local found = vim.diagnostic.get(0)[1]
local marked = vim.api.nvim_buf_get_text(0, found.lnum, found.col, found.end_lnum, found.end_col, {})[1]
vim.api.nvim_win_set_cursor(0, { found.lnum + 1, found.col })
local client = vim.lsp.get_clients()[1]
local here = vim.lsp.util.make_position_params(0, client.offset_encoding)
local hover = client:request_sync('textDocument/hover', here, 60000)
vim.lsp.buf.code_action({ apply = true, filter = function(action) return action.title == 'Fold to 42' end })
assert(vim.wait(60000, function() return #vim.diagnostic.get(0) == 0 end), 'the fix was not applied')
vim.cmd('silent write')
io.write(vim.json.encode({ marked = marked, hover = hover.result.contents.value }))
"""


def test_the_documented_configuration(tmp_path, editor_environment):
    configuration = re.search(r"```lua\n(.*?)```", (PROJECT / "docs/editors.md").read_text(), re.S)[1]
    (tmp_path / "init.lua").write_text(configuration)
    (tmp_path / "script.lua").write_text(SCRIPT)
    (tmp_path / "a.tac").write_text('print "😀é"; 变量 = 6 * 7; print 变量\n')
    command = ["nvim", "--headless", "-u", "init.lua", "-l", "script.lua"]
    finished = subprocess.run(command, cwd=tmp_path, env=editor_environment, capture_output=True, text=True)
    assert finished.returncode == 0, finished.stderr
    seen = json.loads(finished.stdout)
    assert seen["marked"] == "6 * 7"
    assert "变量" in seen["hover"]
    assert (tmp_path / "a.tac").read_text() == 'print "😀é"; 变量 = 42; print 变量\n'

"""The configuration in docs/editors.md, in real Emacs with Eglot."""

import json
import re
import shutil
import subprocess

import pytest

from tests.helpers.commands import PROJECT

FILES = {"a.tac": "x = 1\nprint 2\n", "b.toy": "int main() { int x; return x; }\n", "c.bril": "@main { jmp .l; }\n"}
SCRIPT = """
(require 'eglot)
(require 'json)
(setq eglot-sync-connect t)
(defun findings-in (file)
  (with-current-buffer (find-file file)
    (unless (eglot-current-server) (call-interactively #'eglot))
    (with-timeout (60 (error "No diagnostics in %s" file))
      (while (not (flymake-diagnostics))
        (flymake-start)
        (accept-process-output nil 0.1)))
    (vconcat (mapcar #'flymake-diagnostic-text (flymake-diagnostics)))))
(princ (json-encode (vconcat (mapcar #'findings-in '("a.tac" "b.toy" "c.bril")))))
"""


def has_eglot():
    probe = ["emacs", "--batch", "--eval", "(require 'eglot)"]
    return shutil.which("emacs") and subprocess.run(probe, capture_output=True).returncode == 0


def test_each_file_is_sent_in_its_own_language(tmp_path, editor_environment):
    if not has_eglot():
        pytest.skip("needs Emacs with Eglot")
    configuration = re.search(r"```elisp\n(.*?)```", (PROJECT / "docs/editors.md").read_text(), re.S)[1]
    for name, text in (FILES | {"script.el": configuration + SCRIPT}).items():
        (tmp_path / name).write_text(text)
    command = ["emacs", "--batch", "--load", "script.el"]
    finished = subprocess.run(
        command, cwd=tmp_path, env=editor_environment, capture_output=True, text=True, timeout=200
    )
    assert finished.returncode == 0, finished.stderr
    (tac,), (toy,), (bril,) = json.loads(finished.stdout)
    assert ("never used" in tac, "no path assigns it" in toy, "no label l" in bril) == (True, True, True)

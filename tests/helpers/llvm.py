"""LLVM's own tools as oracles: what is valid, what dominates what, and what a program prints."""

import re
import shutil
import subprocess
from pathlib import Path

import pytest

from tacls.diagnose.checking import diagnose
from tacls.diagnose.fixes.fix_all import fix_all
from tacls.diagnose.fixes.quick_fixes import quick_fixes
from tacls.diagnose.settings import Settings
from tacls.present.structure import structure_of
from tacls.read.document import Document
from tests.helpers.gcc import BRIEF_HEADERS, OUR_FUNCTIONS, RUNTIME
from tests.helpers.llvm_mistakes import MISTAKES, with_mistake
from tests.helpers.programs import is_sysy, random_c

needs_llvm = pytest.mark.skipif(
    not all(map(shutil.which, ("opt-16", "lli-16", "clang-16"))), reason="LLVM 16 and clang 16 are not installed"
)
INPUT = "3 1 2 0 3 2 1 3 0 2 " * 5  # any of these may be taken for the length of a short array
_MORE_RUNTIME = 'void putstr(const char *text) { printf("%s", text); }\n'


def _tool(*command, text):
    return subprocess.run(command, input=text, encoding="utf-8", capture_output=True, timeout=120)


def complaint(text, version=16):
    """What LLVM's parser or verifier says. Empty if the text is valid."""
    finished = _tool(f"opt-{version}", "-passes=verify", "-disable-output", text=text)
    return (finished.stderr or "opt failed") if finished.returncode else ""


def compiled(source, *flags, version=16):
    finished = _tool(f"clang-{version}", "-w", "-S", "-emit-llvm", "-o", "-", *flags, "-", text=source)
    assert not finished.returncode, finished.stderr
    return finished.stdout


def compiled_random_c(seed, *flags, version=16):
    """Those of odd seeds are C++."""
    prelude = BRIEF_HEADERS + OUR_FUNCTIONS
    if is_sysy(seed):
        flags = ("-xc++", "-Wno-narrowing", *flags)
        return compiled(f'extern "C" {{{prelude}}}\n{random_c(seed)}', *flags, version=version)
    return compiled(f"{prelude}#include <stdbool.h>\n{random_c(seed)}", "-xc", *flags, version=version)


def shapes_by_llvm(text, version=16):
    """For each function, the immediate dominator of each block, and the blocks and depth of each loop."""
    passes = "-passes=print<domtree>,print<loops>"
    printed = _tool(f"opt-{version}", passes, "-disable-output", text=re.sub(r"\boptnone\b", "", text)).stderr
    found = []
    for part in printed.split("DominatorTree for function: ")[1:]:
        dominators, above = {}, {0: None}
        for level, name in re.findall(r"^ *\[(\d+)\] %(.*) \{", part, re.M):
            dominators[name], above[int(level)] = above[int(level) - 1], name
        loops = {}
        for depth, listed in re.findall(r"Loop at depth (\d+) containing: (.*)", part):
            blocks = re.findall(r'%("[^"]*"|[^,<]+)', listed)
            loops[blocks[0]] = (set(blocks), int(depth))
        found.append((dominators, loops))
    return found


def own_shapes(document):
    found = []
    for unit in document.units:
        data = structure_of(unit, document.taught_flow(unit))
        dominators = {block["name"]: block["idom"] for block in data["blocks"] if block["order"]}
        found.append((dominators, {loop["header"]: (set(loop["blocks"]), loop["nesting"]) for loop in data["loops"]}))
    return found


def every_fix(document):
    return [(each, fix) for each in diagnose(document) for fix in quick_fixes(document, each)]


class Lli:
    def __init__(self, folder, version=16):
        self._version, self._runtime = version, Path(folder, "runtime.so")
        built = _tool(
            "clang-16", "-w", "-shared", "-fPIC", "-xc", "-o", self._runtime, "-", text=RUNTIME + _MORE_RUNTIME
        )
        assert not built.returncode, built.stderr
        self._program = Path(folder, "program.ll")

    def outcome(self, text, stdin=""):
        """The exit status and the output. None if it cannot be linked, crashes or does not end."""
        self._program.write_text(text, encoding="utf-8")
        command = [f"lli-{self._version}", "-O0", f"-dlopen={self._runtime}", self._program]
        try:
            ran = subprocess.run(command, input=stdin.encode(), capture_output=True, timeout=10)
        except subprocess.TimeoutExpired:
            return None
        has_status = not re.search(r'define [^@]*void @"?main"?\(', text)
        return None if ran.returncode < 0 or ran.stderr else (ran.returncode * has_status, ran.stdout)

    def check_fixes(self, document, fixes, stdin=""):
        """Each of these fixes, and then fix-all. Gives how many versions were verified, and how many were run."""
        text = document.source.text
        expected = self.outcome(text, stdin) if "main" in document.program.functions else None
        versions = {document.edited(fix.edits).source.text: fix.title for fix in fixes}
        versions[fix_all(document, Settings()).source.text] = "fix-all"
        versions.pop(text, None)
        for new, title in versions.items():
            story = f"{title}\n--- before\n{text}\n--- after\n{new}"
            assert not (said := complaint(new, self._version)), said + story
            assert expected is None or (now := self.outcome(new, stdin)) == expected, f"{now} for {expected}: {story}"
        return len(versions), len(versions) * (expected is not None)


def check_reading(text, version=16):
    """Of a valid file: it has no error, and its dominators and loops are LLVM's."""
    document = Document.of(text, "llvm")
    assert document.program.errors == []
    assert own_shapes(document) == shapes_by_llvm(text, version)
    return document


def check_mistakes(text, chooser):
    """Tries one change of each kind. Gives the rule that reported each, or "valid" where LLVM takes the result."""
    found = []
    for mistake, code in MISTAKES.items():
        changed = with_mistake(text, mistake, chooser)
        if changed != text:
            codes, said = [each.code for each in Document.of(changed, "llvm").program.errors], complaint(changed)
            assert code in codes if said else not codes, f"{mistake.__name__}: {codes}, and LLVM says {said}\n{changed}"
            found.append(code if said else "valid")
    return found

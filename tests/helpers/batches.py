"""Compares many programs from `random_pointers` with gcc at once, since gcc takes longer to start than to compile."""

import re
import traceback
from typing import NamedTuple

from tacls.read.document import Document
from tacls.support.errors import TaclsError
from tests.helpers.gcc import REWRITERS, false_warnings, own_outcome
from tests.helpers.programs.pointers import OWN_NAMES
from tests.helpers.sanitizers import GCC, built_and_run

STAGES = ("run", "check", *REWRITERS)
# Each program has a process of its own, so that one which crashes or loops does not spoil the others.
_DRIVER = r"""
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>
static void start(int (*program)(void)) {
    int status;
    if (!fork()) { alarm(2); exit(program()); }
    wait(&status);
    printf("<ended with %d>", WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status));
    fflush(stdout);
}
"""


class Failure(NamedTuple):
    stage: str
    details: str
    changed: str = ""  # the text that the stage wrote


def outcomes(texts, compiler=GCC):
    """The status and the output of each. For one that does not build, the status is the reason."""
    renamed = [OWN_NAMES.sub(rf"\1_{number}", text) for number, text in enumerate(texts)]
    starts = "".join(f"start(main_{number});" for number in range(len(texts)))
    ran = built_and_run(compiler, "\n".join([_DRIVER, *renamed, f"int main(void) {{ {starts} }}"]), 10 + 2 * len(texts))
    if not isinstance(ran, str):
        found = re.findall(r"(.*?)<ended with (-?\d+)>", ran.output, re.DOTALL)
        return [(int(status), output.encode("latin-1")) for output, status in found]
    half = len(texts) // 2
    return outcomes(texts[:half], compiler) + outcomes(texts[half:], compiler) if half else [(ran, b"")]


class Trial:
    """What tacls makes of one program."""

    def __init__(self, text, stages, interprets_rewrites):
        self.text, self.failures = text, []
        self.rewritten = {}  # by stage, the C that differs from the program
        self._runs = []  # each with its stage and its text
        for stage in ("read", *stages):
            try:
                self._take(stage, interprets_rewrites)
            except Exception as error:
                details = str(error) if isinstance(error, TaclsError) else traceback.format_exc(limit=-4)
                self.failures.append(Failure(stage, details))
                if stage == "read":
                    break
        self._document = None  # a batch would otherwise hold the analyses of all its programs

    def _take(self, stage, interprets_rewrites):
        if stage == "read":
            self._document = Document.of(self.text, "toy")
            for error in self._document.program.errors:
                raise TaclsError(f"line {error.span.line + 1}: {error.message}")
        elif stage == "check":
            self.failures += [Failure(stage, warning) for warning in false_warnings(self._document)]
        elif stage == "run":
            self._runs.append((stage, "", own_outcome(self._document, "")))
        elif (changed := REWRITERS[stage](self._document)).source.text != self.text:
            if stage != "lower":
                self.rewritten[stage] = changed.source.text
            if stage == "lower" or interprets_rewrites:
                self._runs.append((stage, changed.source.text, own_outcome(changed, "")))

    def compare(self, by_gcc):
        expected = by_gcc[self.text]
        if expected[0] != 0:
            self.failures.append(Failure("generator", f"gcc gives {expected}"))
            return
        for stage, text in self.rewritten.items():
            if by_gcc[text] != expected:
                self.failures.append(Failure(stage, f"gcc gives {by_gcc[text]} for {expected}", text))
        for stage, text, ours in self._runs:
            if ours != expected:
                self.failures.append(Failure(stage, f"tacls gives {ours} for gcc's {expected}", text))


def tried(texts, stages=STAGES, interprets_rewrites=True):
    trials = [Trial(text, stages, interprets_rewrites) for text in texts]
    versions = list(dict.fromkeys(text for trial in trials for text in (trial.text, *trial.rewritten.values())))
    by_gcc = dict(zip(versions, outcomes(versions), strict=True))
    for trial in trials:
        trial.compare(by_gcc)
    return trials

"""Public programs with known answers, in the folder that TACLS_CORPUS names."""

import json
import os
import re
from pathlib import Path
from typing import NamedTuple

import pytest

from tacls.read.document import Document
from tacls.read.files.decoding import read_file
from tacls.read.languages import language_of
from tacls.represent.interpreter import run

ROOT = Path(os.environ["TACLS_CORPUS"]).resolve() if os.environ.get("TACLS_CORPUS") else None
needs_corpus = pytest.mark.skipif(ROOT is None, reason="TACLS_CORPUS is not set")


def files(pattern):
    found = sorted(path for path in ROOT.glob(pattern) if path.is_file()) if ROOT else []
    assert found or not ROOT, f"{ROOT} has no {pattern}"
    return found


def load(path):
    path = ROOT / path
    text = read_file(str(path)).text
    return Document.of(text, language_of(path.name, text))


class Case(NamedTuple):
    path: Path
    runs: list  # of (input, arguments, output)

    def document(self):
        return load(self.path)

    def check(self, document):
        """The instructions executed, once every output is as recorded."""
        steps = 0
        for words, arguments, output in self.runs:
            result = run(document.program, words, arguments=arguments)
            assert (result.fault, result.output) == (None, output), self.path
            steps += result.steps
        return steps

    def is_failed_by(self, mutant, original):
        for words, arguments, output in self.runs:
            steps = run(original.program, words, arguments=arguments).steps
            result = run(mutant.program, words, arguments=arguments, max_steps=10 * steps + 100_000)
            if result.fault or result.output != output:
                return True
        return False


def bril_cases(folder):
    cases = []
    for path in files(f"bril/{folder}/**/*.bril"):
        line = re.search(r"#\s*ARGS:(.*)", path.read_text())
        arguments = [word for word in line[1].split() if word != "-p"] if line else []
        cases.append(Case(path, [([], arguments, path.with_suffix(".out").read_bytes().decode())]))
    return cases


def decaf_cases():
    def runs(path):
        given = path.with_suffix(".in")
        # The simulator ends its output with a line break and its own statistics.
        output = path.with_suffix(".out").read_text().rpartition("\nStats -- ")[0]
        return [(given.read_text().split() if given.exists() else [], [], output)]

    return [Case(path, runs(path)) for path in files("decaf/*.tac")]


def cmm_cases():
    def runs(path):
        recorded = json.loads(path.with_suffix(".json").read_text())
        return [(list(map(str, words)), [], "".join(f"{each}\n" for each in output)) for words, output, _ in recorded]

    return [Case(path, runs(path)) for path in files("cmm/*.ir")]

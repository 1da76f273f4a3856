"""The programs in the C files beside this one. `////` starts each, and they share the text above the first."""

import re
from pathlib import Path
from typing import NamedTuple

from tacls.diagnose.catalog import RULES
from tacls.diagnose.checking import of_rules
from tacls.diagnose.pointer_findings import PointerRule
from tacls.diagnose.settings import Settings

POINTER_RULES = [rule for rule in RULES.values() if issubclass(rule, PointerRule)]


class Program(NamedTuple):
    name: str
    text: str
    input: str

    @property
    def marks(self):
        found = enumerate((re.search(r"// ([a-z]+-[a-z-]+)$", line) for line in self.text.split("\n")), 1)
        return [(line, mark[1]) for line, mark in found if mark]


def programs(file):
    shared, *parts = (Path(__file__).parent / f"{file}.c").read_text().split("//// ")
    headed = (part.split("\n", 1) for part in parts)
    return [Program(head.partition(": ")[0], shared + text, head.partition(": ")[2]) for head, text in headed]


def pointer_diagnostics(document):
    return sorted(of_rules(document, POINTER_RULES, Settings()), key=lambda each: each.span)


def warnings(document):
    return [(each.span.line + 1, each.code) for each in pointer_diagnostics(document)]

"""The example at the head of each rewrite's file."""

import pkgutil
import re
from importlib import import_module
from textwrap import dedent

import pytest

from tacls.analyse.calls.summaries import informed_flow
from tacls.read.document import Document
from tacls.transform import rewrites
from tacls.transform.passes import EVERY_KIND
from tacls.transform.refactorings import rewriting
from tests.helpers.behaviour import Baseline

MODULES = sorted({kind.__module__ for kind in EVERY_KIND})


@pytest.mark.parametrize("module", MODULES)
def test_example(module):
    before, after = (
        dedent(part).strip("\n") + "\n"
        for part in re.split(r"\w+:\n\n?", import_module(module).__doc__, maxsplit=2)[1:]
    )
    document = Document.of(before)
    for _ in range(10):
        kinds = [kind for kind in EVERY_KIND if kind.__module__ == module]
        flows = [(unit, informed_flow(document, unit)) for unit in document.units]
        found = ((unit, each) for unit, flow in flows for kind in kinds for each in kind.find_in(document, flow))
        action = next(filter(None, (rewriting(document, unit, each) for unit, each in found)), None)
        if action is None:
            break
        document = document.edited(action.edits)
    assert document.source.text == after
    Baseline(Document.of(before)).check(document, module)


def test_each_file_holds_one_rewrite_that_is_in_a_pass():
    files = [f"{rewrites.__name__}.{each.name}" for each in pkgutil.iter_modules(rewrites.__path__)]
    assert files == sorted(kind.__module__ for kind in EVERY_KIND)

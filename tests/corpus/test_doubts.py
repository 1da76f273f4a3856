"""A listing is read as its model-labelled facts say, or else the tables of that line warn of it."""

import json

import pytest

from tacls.present.caveat import Caveat
from tacls.represent.ir.expressions import is_hidden
from tests.corpus import files, load, needs_corpus

pytestmark = needs_corpus
LABELS = [json.loads(line) for path in files("listings-2/labels.jsonl") for line in path.read_text().splitlines()]


def misread_lines(document, labels):
    def on(line):
        unit = document.unit_at(line - 1)
        return (document.flow(unit), document.instructions_on(unit, line - 1, line - 1)) if unit else (None, [])

    for fact in labels["flows"]:
        flow, indexes = on(fact["line"])
        assigned = {name for at in indexes if (name := flow.instrs[at].dest) and not is_hidden(name)}
        read = {name for at in indexes for name in flow.instrs[at].reads if not is_hidden(name)}
        if (assigned, read) != ({fact["defines"]} - {None}, set(fact["uses"])):
            yield fact["line"]
    for line in labels["reachable"]:
        flow, indexes = on(line)
        if not any(flow.graph.is_reachable(flow.graph.block_of[at]) for at in indexes):
            yield line


@pytest.mark.parametrize("labels", LABELS, ids=lambda labels: labels["file"])
def test_no_line_is_misread_in_silence(labels):
    document = load(f"listings-2/{labels['file']}")
    assert labels["flows"]
    for line in misread_lines(document, labels):
        unit = document.unit_at(line - 1)
        assert Caveat(document, unit).reason if unit else document.program.errors, line

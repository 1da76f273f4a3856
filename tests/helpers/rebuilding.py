"""Programs rebuilt from what `tacls registers` and `tacls dag` answer, so that running them checks the answers."""

from tacls.present.places import Places
from tacls.present.reports.dags import Dags
from tacls.present.reports.registers import Registers
from tacls.read.document import Document
from tacls.represent.text.source import TextEdit
from tacls.transform.to_tac import as_house_tac


def with_registers(document, k=None, ssa=False):
    """As house TAC in which each variable that got a register has that register's name."""
    lowered, edits = Document.of(as_house_tac(document, ssa)), []
    for number, unit in enumerate(lowered.units):
        colors = Registers(Places(unit), lowered.taught_flow(unit), k).data()["colors"]
        places = {each.span: each.name for each in unit.function.occurrences() if each.kind == "variable"}
        edits += [
            TextEdit(span.shifted(unit.line), f"reg{number}_{colors[name]}")
            for span, name in places.items()
            if name in colors
        ]
    return lowered.edited(edits)


def from_dags(document, simplify=False):
    """As house TAC in which each block has the code that its DAG gives."""
    lowered, edits = Document.of(as_house_tac(document)), []
    for unit in lowered.units:
        flow = lowered.taught_flow(unit)
        for indexes, block in zip(flow.graph.ranges, Dags(Places(unit), flow, simplify).data()["blocks"], strict=True):
            spans = [unit.span(index) for index in indexes if flow.instrs[index].is_statement]
            code = "\n".join(block["code"]) or "nop"
            edits += [TextEdit(span, "" if at else code) for at, span in enumerate(spans)]
    return lowered.edited(edits)

"""Judges how a listing was read, by the facts that a `labels.jsonl` file gives about it."""

import json
from pathlib import Path
from typing import NamedTuple

from tacls.present.caveat import Caveat
from tacls.represent.ir.expressions import Address, is_hidden
from tacls.represent.ir.instructions import JUMPS, Kind

UNDERSTOOD, WITH_UNKNOWN_WORD, DOUBTED, SILENT = "understood", "right but for an unknown word", "doubted", "misread"


class Misreading(NamedTuple):
    line: int | None  # counted from 1. None if it concerns the whole file
    what: str


def labels_in(path: Path):
    return [json.loads(line) for line in path.read_text().splitlines()]


def verdict(document, labels):
    """A listing with a mistake of its own may have errors, and still be understood."""
    wrong = list(misreadings(document, labels))
    if wrong:
        return DOUBTED if all(_is_announced(document, each.line) for each in wrong) else SILENT
    has_false_error = document.program.errors and not labels.get("own_bug")
    if has_false_error or any(unit.function.guesses.doubt for unit in document.units):
        return DOUBTED
    return WITH_UNKNOWN_WORD if any(Kind.OPAQUE in unit.function.kinds for unit in document.units) else UNDERSTOOD


def misreadings(document, labels):
    for fact in labels["flows"]:
        flow, indexes = _on(document, fact["line"])
        instrs = [flow.instrs[at] for at in indexes]
        assigned = {instr.dest for instr in instrs if instr.dest and not is_hidden(instr.dest)}
        read = {name for instr in instrs for name in instr.reads if not is_hidden(name)}
        # Labels differ on whether a line that names a parameter assigns it, and on whether `&x` uses x.
        assigned |= {instr.name for instr in instrs if instr.name in flow.function.params} & {fact["defines"]}
        addressed = {expr.name for instr in instrs for expr, _, _ in instr.places if isinstance(expr, Address)}
        if assigned != {fact["defines"]} - {None} or read - addressed != set(fact["uses"]) - addressed:
            yield Misreading(fact["line"], f"assigns {sorted(assigned)} and reads {sorted(read)}")
    for jump in labels["jumps"]:
        if not _jumps_to(document, jump["line"], jump["to"]):
            yield Misreading(jump["line"], f"does not jump to line {jump['to']}")
    for line in labels["reachable"]:
        flow, indexes = _on(document, line)
        if not any(flow.graph.is_reachable(flow.graph.block_of[at]) for at in indexes):
            yield Misreading(line, "is unreachable")
    with_code = [unit for unit in document.units if len(document.units) == 1 or not _only_sets_up(unit.function)]
    if not len(with_code) <= labels["functions"] <= len(document.units):
        yield Misreading(None, f"has {len(with_code)} functions, and not {labels['functions']}")


def _only_sets_up(function):
    """Such code may be counted as a function or not."""
    setting_up = (Kind.DECLARE, Kind.LABEL, Kind.GOTO, Kind.HALT, Kind.NOP)
    return all(instr.kind in setting_up or (instr.is_literal and not function.name_span) for instr in function.instrs)


def _on(document, line):
    unit = document.unit_at(line - 1)
    return (document.flow(unit), document.instructions_on(unit, line - 1, line - 1)) if unit else (None, [])


def _jumps_to(document, line, target):
    """Whether the same statement runs next after the jump as after the target line is reached."""
    flow, indexes = _on(document, line)
    jumps = [at for at in indexes if flow.instrs[at].kind in JUMPS]
    if not jumps:
        return False
    unit, function = document.unit_at(line - 1), flow.function

    def statement_from(start):
        return next((at for at in range(start, len(flow.instrs)) if flow.instrs[at].kind is not Kind.LABEL), None)

    wanted = statement_from(sum(unit.line + offset < target - 1 for offset in function.lines))
    names = (name for at in jumps for name in flow.instrs[at].targets if name)
    if not unit.line <= target - 1 <= unit.line + function.last_line:  # such as a first jump, to the main program
        return not function.lost_jumps
    return any(statement_from(function.labels.get(name, len(flow.instrs))) == wanted for name in names)


def _is_announced(document, line):
    unit = line and document.unit_at(line - 1)
    units = [unit] if unit else document.units
    return any(Caveat(document, each).reason for each in units) or (not unit and bool(document.program.errors))

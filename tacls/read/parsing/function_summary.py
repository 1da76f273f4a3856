"""The names that a function assigns and reads, and what `tacls notation` says about it and its program."""

from collections.abc import Iterable
from typing import Any

from tacls.represent.ir.expressions import is_hidden, is_temporary
from tacls.represent.ir.instructions import Instr
from tacls.represent.ir.program import Program, Unit


def names_in(instrs: list[Instr]) -> tuple[set[str], set[str], list[str]]:
    """Those that are assigned, those that are read, and those that the text reads before it assigns them."""
    assigned, read, read_first = set[str](), set[str](), []
    for instr in instrs:
        for name in instr.reads:
            if name not in read:
                read.add(name)
                if name not in assigned:
                    read_first.append(name)
        if instr.dest:
            assigned.add(instr.dest)
    return assigned, read, read_first


def read_first(instrs: list[Instr]) -> set[str]:
    return {name for name in names_in(instrs)[2] if not is_hidden(name)}


def _described(unit: Unit) -> dict[str, Any]:
    """docs/json.md lists the fields."""
    function, guesses = unit.function, unit.function.guesses
    assigned = {instr.dest for instr in function.instrs if instr.dest}
    named = {name for name in assigned if function.open_ended and not is_temporary(name)}
    return {
        "name": function.name,
        "lines": [unit.line + 1, unit.line + function.last_line + 1],
        "parameters": list(function.params),
        "inputs": sorted(read_first(function.instrs).union(function.inputs) - {*function.params, *function.globals}),
        "results": sorted({*function.outputs, *(guesses.kept & assigned), *named}),
        "exits": sorted(function.open_exits),
        "maybe_global": sorted(guesses.shared),
        "unsure": guesses.doubt or None,
    }


def program_described(program: Program, form: str, skipped: Iterable[int]) -> dict[str, Any]:
    """A listing fills in the fields that are empty here."""
    return {
        "form": form,
        "columns": [],
        "numbering": None,
        "sigils": [],
        "taught": 0,
        "globals": sorted(program.context.globals),
        "functions": list(map(_described, program.units)),
        "opaque": [],
        "skipped": sorted(line + 1 for line in skipped),
        "errors": sorted({problem.span.line + 1 for problem in program.errors}),
    }

"""What `tacls notation` says about one function, and about a question."""

from collections.abc import Iterable
from typing import Any

from tacls.represent.ir.expressions import is_hidden, is_temporary
from tacls.represent.ir.instructions import Instr
from tacls.represent.ir.program import Program, Unit


def read_first(instrs: list[Instr]) -> set[str]:
    """The names that the text reads above any assignment to them."""
    found: set[str] = set()
    assigned: set[str | None] = set()
    for instr in instrs:
        found.update(name for name in instr.reads if name not in assigned and not is_hidden(name))
        assigned.add(instr.dest)
    return found


def described(unit: Unit) -> dict[str, Any]:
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
        "unsure": guesses.unsure or None,
    }


def question_described(program: Program, form: str, skipped: Iterable[int]) -> dict[str, Any]:
    """It has the fields of a listing, though few of them apply."""
    return {
        "form": form,
        "columns": [],
        "numbering": None,
        "sigils": [],
        "taught": 0,
        "globals": sorted(program.context.globals),
        "functions": list(map(described, program.units)),
        "opaque": [],
        "skipped": sorted(line + 1 for line in skipped),
        "errors": sorted({problem.span.line + 1 for problem in program.errors}),
    }

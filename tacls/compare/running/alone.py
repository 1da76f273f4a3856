"""Runs a function on its own, in place of the whole program."""

from copy import copy

from tacls.compare.running.declarations import only_declares
from tacls.represent.ir.instructions import EXITS, JUMPS, Instr, Kind
from tacls.represent.ir.program import TOP, Function, Program, Unit

_SETTING_UP = frozenset({Kind.ASSIGN, Kind.ALLOC, Kind.STORE, Kind.DECLARE})


def start_of(program: Program, function: str | None) -> list[str]:
    """The functions that a run calls. One that runs on its own still needs its globals to be set up."""
    if function is None:
        return program.start
    top = program.functions.get(TOP)
    return [TOP, function] if top and function != TOP and only_sets_up(top) else [function]


def call_of_main(top: Function) -> range:
    """The call and the return with which code outside functions may end, as `tacls lower` writes it."""
    for index, instr in list(enumerate(top.instrs))[-2:]:
        is_last = all(each.kind in EXITS for each in top.instrs[index + 1 :])
        if instr.kind is Kind.CALL and instr.name == "main" and is_last:
            return range(index, len(top.instrs))
    return range(len(top.instrs), len(top.instrs))


def only_sets_up(top: Function) -> bool:
    kinds = {instr.kind for instr in top.instrs[: call_of_main(top).start]}
    in_expressions = {Kind.LABEL, *JUMPS} if only_declares(top) else set()  # as for `?:`
    return kinds <= _SETTING_UP | in_expressions


def starting_at(program: Program, function: str | None) -> Program:
    """A copy whose run calls this function, or else does what the whole program does."""
    other = copy(program)
    other.start = start_of(program, function)
    other.units = [Unit(copy(each), line) for each, line in program.units]
    for each, _ in other.units:
        skipped = call_of_main(each) if each.name == TOP and function not in (None, TOP) else ()
        each.instrs = [Instr(Kind.NOP) if index in skipped else instr for index, instr in enumerate(each.instrs)]
    other.functions = {each.name: each for each, _ in reversed(other.units)}
    return other


def only_offers_functions(program: Program) -> bool:
    """Whether there is no main, and no other code whose run would show anything."""
    if program.start != [TOP]:
        return bool(program.units) and not program.start
    top = program.functions[TOP]
    return len(program.functions) > 1 and only_sets_up(top) and not call_of_main(top) and not top.outputs

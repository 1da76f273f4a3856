"""Chooses what to run: the whole programs, or functions on their own."""

from tacls.compare.running.interface import reached_from
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.program import TOP, Program
from tacls.support.errors import ProgramError, TaclsError
from tacls.support.words import unknown


def entries(before: Program, after: Program, chosen: str | None) -> tuple[list[str | None], list[str]]:
    """What to run, where None is the whole program, and the functions that would be run if AFTER had them.

    Without `main`, the functions that nothing calls are what a file offers.
    """
    if chosen is not None:
        for side, program in (("BEFORE", before), ("AFTER", after)):
            if chosen not in program.functions:
                raise TaclsError(f"{side}: {unknown('function', chosen, program.functions)}")
        return [None if chosen == TOP else chosen], []
    if "main" in before.start and after.units and not after.start:
        raise ProgramError("AFTER has nothing to run: no function main, and no code outside functions")
    called = _called(before)
    if "main" in (*before.start, *called) or not before.units:
        return [None], []
    offered = [name for name in reversed(before.functions) if name != TOP and name not in called]
    covered = reached_from(before, [TOP, *offered])
    offered += [name for name in reversed(before.functions) if name not in covered]  # they only call each other
    shared: list[str | None] = [name for name in offered if name in after.functions]
    if TOP in before.start or (before.start and after.start and not shared):
        shared.insert(0, None)
    if not shared:
        raise ProgramError("there is nothing to run: no function main, and no uncalled function that both files have")
    return shared, [name for name in offered if name not in after.functions and name not in before.start]


def _called(program: Program) -> set[str]:
    """By another function, or through a table of methods."""
    calls = ((name, instr) for name, function in program.functions.items() for instr in function.instrs)
    named = {instr.name for caller, instr in calls if instr.kind is Kind.CALL and instr.name != caller}
    return named.union(*program.tables.values())

"""What keeps a verdict from being sure: a reading that is in doubt, and what neither runs nor formulas show."""

from tacls.compare.running.declarations import Declaration
from tacls.compare.running.differences import has_result
from tacls.compare.running.interface import instructions, reached_from
from tacls.compare.running.runner import Runner
from tacls.compare.search import Search
from tacls.read.document import Document
from tacls.represent.ir.instructions import NOT_UNDERSTOOD
from tacls.represent.ir.program import TOP
from tacls.support.words import listed

SIDES = ("BEFORE", "AFTER")


def why_nothing_is_sure(before: Document, after: Document) -> str:
    """Runs would follow one reading of the text, and its author may mean another."""
    if "main" in before.program.functions and not after.units:  # it would pass for any program that returns 0
        return "AFTER has no code"
    for side, document in zip(SIDES, (before, after), strict=True):
        program = document.program
        if program.doubt:
            return f"tacls is not sure how to read {side}: {program.doubt.reason}"
        if program.listings > 1:
            return f"{side} holds {program.listings} listings, and each needs a file of its own to be compared"
        for function, _ in program.units:
            if not function.allows_conclusions:
                where = side if function.name == TOP else f"{function.name} in {side}"
                return f"tacls is not sure how to read {where}: {function.guesses.unsure or 'its structure is unclear'}"
    strays = _stray_statements(before), _stray_statements(after)
    for side, own, other in zip(SIDES, strays, strays[::-1], strict=True):
        for text in (text for text in own if text not in other):
            return f"tacls does not know what {own[text]} of {side} means, and it may be a declaration or a heading"
    return ""


def _stray_statements(document: Document) -> dict[str, str]:
    """The unknown statements that no path leads to, each with its place. No run stops there, yet they may matter."""
    program, found = document.program, {}
    for unit in document.units:
        if unit.function.kinds.isdisjoint(NOT_UNDERSTOOD):
            continue
        flow = document.flow(unit)
        is_run = unit.function.name != TOP or TOP in program.start
        reached = set(flow.graph.search.number) if is_run else set()
        for index, instr in enumerate(flow.instrs):
            if instr.kind in NOT_UNDERSTOOD and flow.graph.block_of[index] not in reached:
                found["".join(instr.source.split())] = program.place_of(unit.span(index).line)
    return found


def why_nothing_is_proved(search: Search) -> str:
    """Whatever z3, or the one run of programs without input, has shown."""
    pair = search.pair
    for side, document in zip(SIDES, pair.documents, strict=True):
        for instr in instructions(document.program):
            if instr.kind in NOT_UNDERSTOOD:
                return f"tacls does not know what {instr.name} does in {side}"
    if search.stood_in and (exposed := _within_reach_of_a_call(search)):
        return f"{listed(sorted(search.stood_in), 3)} may read or change {listed(exposed, 3)}"
    for side, runner in zip(SIDES, (pair.before, pair.after), strict=True):
        if reason := _unknown_value(side, runner):
            return reason
    if unmatched := pair.shared.unmatched:
        names = listed(unmatched, 3)
        return f"the programs keep {names} in different ways, so {pair.function} was run only from the first values"
    has_lost_result = any(
        has_result(tried.before.outcome) and tried.after and not has_result(tried.after.outcome)
        for tried in search.samples
    )
    if has_lost_result and (names := listed(pair.after.interface.possible_results, 3)):
        return f"AFTER returns no value, but may be meant to leave one in {names}"
    if search.saw_other_exits:
        return "the programs leave the code by different jumps, which may or may not lead to the same place"
    return ""


def _unknown_value(side: str, runner: Runner) -> str:
    """A variable that may hold something else than tacls gives it."""
    functions, declarations = runner.program.functions.values(), runner.interface.declarations
    given = {*runner.shared.made_up, *runner.arrays, *runner.variables_given, *runner.fixed_names}
    reached = reached_from(runner.program, runner.interface.start)
    assigners = {function.name: {instr.dest for instr in function.instrs} for function in functions}
    for function in (each for each in functions if each.name in reached):
        for name in sorted(function.globals - given):
            if declarations.get(name, Declaration()).is_extern and name in function.names:
                return f"another file gives {name} its first value in {side}"
        for name in sorted(function.guesses.shared.intersection(function.names) - function.globals):
            if any(name in assigned for other, assigned in assigners.items() if other != function.name):
                return f"several functions of {side} use {name}, and tacls cannot tell whether it is a global"
    return ""


def _within_reach_of_a_call(search: Search) -> list[str]:
    """A function in another file can name the globals, and can call back into the functions that have statics."""
    names = set(search.pair.interface.arrays)
    for runner in (search.pair.before, search.pair.after):
        program, declarations = runner.program, runner.interface.declarations
        constants = {name for name, each in declarations.items() if each.is_const}
        names |= program.context.globals - constants - program.tables.keys()
        for function in program.functions.values():
            names |= {*function.statics, *function.guesses.shared}
    return sorted(names)

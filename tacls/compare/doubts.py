"""What keeps a verdict from being sure: a reading that is in doubt, and what neither runs nor formulas show."""

from tacls.compare.running.interface import instructions
from tacls.compare.search import Search
from tacls.read.document import Document
from tacls.represent.ir.instructions import NOT_UNDERSTOOD
from tacls.represent.ir.program import TOP
from tacls.support.words import listed

SIDES = ("BEFORE", "AFTER")


def why_nothing_is_sure(before: Document, after: Document) -> str:
    """Runs would follow one reading of the text, and its author may mean another."""
    for side, document in zip(SIDES, (before, after), strict=True):
        program = document.program
        if program.doubt:
            return f"tacls is not sure how to read {side}: {program.doubt.reason}"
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
    if unmatched := pair.shared.unmatched:
        names = listed(unmatched, 3)
        return f"the programs do not declare {names} alike, so {pair.function} was run only from the first values"
    if search.saw_other_exits:
        return "the programs leave the code by different jumps, which may or may not lead to the same place"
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

"""Which functions of a file are walked, and when a walk from an earlier version still holds."""

from tacls.analyse.calls.call_graph import WholeFile
from tacls.analyse.calls.summaries import Summaries, why_unreadable
from tacls.analyse.paths.log import Fault, Mistake
from tacls.analyse.paths.outline import Outline, functions_named_by, handles_pointers
from tacls.analyse.paths.values import Null
from tacls.analyse.paths.walk import Role, Walk
from tacls.analyse.shared.call_summary import ANYTHING, Summary
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.loops import loops_of
from tacls.represent.ir.expressions import variables
from tacls.represent.ir.program import NO_GUESSES, Program, Unit
from tacls.represent.ir.types import POINTER
from tacls.support import limits
from tacls.support.faults import log_fault


class _Functions:
    """Those of one version of the file."""

    def __init__(self, document: WholeFile) -> None:
        self._document, self._summaries = document, document.get(Summaries)
        self.graph = self._summaries.graph

    def outline(self, name: str, most: int = limits.FOLLOWED_CALLEE) -> Outline | None:
        unit = self.graph.units.get(name)
        if unit is None or name in self.graph.defined_twice or len(unit.function.instrs) > most:
            return None
        flow = self._document.flow(unit)
        return flow.get(Outline) if not self._document.program.doubts(unit) and flow.get(_can_be_walked) else None

    def summary(self, name: str) -> Summary | None:
        if name in self.graph.units:
            return self._summaries.of(name)
        return ANYTHING if self._document.program.doubt else None


def _can_be_walked(flow: Flow) -> bool:
    is_plain = not why_unreadable(flow) and flow.function.guesses == NO_GUESSES and not flow.function.open_exits
    return is_plain and flow.get(loops_of).reducible


class _Walked:
    """A walk's faults, with all that it asked about other functions."""

    def __init__(self, functions: _Functions, outline: Outline, role: Role) -> None:
        self._functions: _Functions | None = functions
        self._role = role
        self._outlines: dict[str, Outline | None] = {}
        self._summaries: dict[str, Summary | None] = {}
        try:
            self.faults = Walk(outline, role, self).faults()
        except Exception:  # it costs the findings of this walk, and nothing else
            log_fault(f"following the pointers of {outline.function.name}")
            self.faults = []
        self._functions = None  # that version of the file must not be kept alive

    def outline(self, name: str) -> Outline | None:
        if name not in self._outlines and self._functions:
            self._outlines[name] = self._functions.outline(name)
        return self._outlines[name]

    def summary(self, name: str) -> Summary | None:
        if name not in self._summaries and self._functions:
            self._summaries[name] = self._functions.summary(name)
        return self._summaries[name]

    def still_holds(self, functions: _Functions, role: Role) -> bool:
        return (
            role == self._role
            and all(functions.outline(name) is outline for name, outline in self._outlines.items())
            and all(functions.summary(name) == summary for name, summary in self._summaries.items())
        )


class _LastWalk:
    """It lies in the function's flow, so that it lasts as long as the function's text."""

    def __init__(self, flow: Flow) -> None:
        self.walked: _Walked | None = None


def pointer_faults(document: WholeFile) -> list[Fault]:
    """Those of every walk. Two walks may meet the same one."""
    program = document.program
    semantics = program.context.semantics
    # Where a plain integer can hold an address, nothing says which values are pointers.
    if not semantics.typed_memory or semantics.bits >= POINTER.bits or program.only_analysed:
        return []
    handling = {unit.function.name for unit in document.units if document.flow(unit).get(handles_pointers)}
    if not handling:
        return []
    functions, faults, doubted = _Functions(document), list[Fault](), list[Fault]()
    called = {name for unit in document.units for name in _reached_from(document, functions, unit)}
    has_errors = bool(program.blocking_errors)  # that text may hide a call
    for unit in document.units:
        name = unit.function.name
        role = Role.CALLED if name in called or has_errors else _role_of_uncalled(name, program)
        is_wanted = role is Role.MAIN or name in handling or not handling.isdisjoint(functions.graph.callees(unit))
        if is_wanted and (outline := functions.outline(name, limits.COSTLY_RULE_STATEMENTS)):
            last = document.flow(unit).get(_LastWalk)
            walked = last.walked
            if walked is None or not walked.still_holds(functions, role):
                walked = last.walked = _Walked(functions, outline, role)
            has_known_callers = role is Role.CALLED and "main" in program.start
            for fault in (each for each in walked.faults if role is not Role.UNUSED or not _is_deliberate(each)):
                (doubted if has_known_callers and _needs_a_caller(fault) else faults).append(fault)
    confirmed = {fault.event.instruction for fault in faults if fault.mistake is Mistake.NULL}
    return [fault for fault in doubted if fault.event.instruction in confirmed] + faults


def _needs_a_caller(fault: Fault) -> bool:
    """As in `if (p == NULL) *p = 1;`, which does no harm unless some caller passes NULL."""
    return isinstance(fault.base, Null) and fault.base.is_tested and fault.example is None


def _is_deliberate(fault: Fault) -> bool:
    """As in `*(int *) 0 = 1;`, which is written to stop a program that should never get there."""
    return fault.mistake is Mistake.NULL and fault.pointer is not None and not variables(fault.pointer)


def _role_of_uncalled(name: str, program: Program) -> Role:
    if "main" not in program.start:
        return Role.EXPORTED
    return Role.MAIN if name == "main" else Role.UNUSED


def _reached_from(document: WholeFile, functions: _Functions, unit: Unit) -> list[str]:
    """The other functions that it calls, or takes the address of. A main that calls itself starts more than once."""
    names = (*functions.graph.callees(unit), *document.flow(unit).get(functions_named_by))
    return [name for name in names if name != unit.function.name or name == "main"]

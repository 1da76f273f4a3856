"""The summaries of one version of a document, each worked out when it is first wanted, and the flows they inform."""

from tacls.analyse.calls.call_graph import CallGraph, WholeFile
from tacls.analyse.calls.library_state import state_shared_with
from tacls.analyse.calls.summarising import summarised, why_unreadable
from tacls.analyse.shared.call_sites import InformedFlow, callee_names, informed_calls
from tacls.analyse.shared.call_summary import ANYTHING, Summary, is_in_library
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.instructions import Instr
from tacls.represent.ir.program import Unit
from tacls.support.words import plural

Known = tuple[tuple[str, Summary], ...]


class Summaries:
    """Get it with `document.get(Summaries)`."""

    def __init__(self, document: WholeFile) -> None:
        self._document = document
        self.graph = graph = document.get(CallGraph)
        self._found = dict.fromkeys(graph.defined_twice, ANYTHING)
        if document.program.doubt:
            self._found |= {name: ANYTHING for name, unit in graph.units.items() if document.program.doubts(unit)}

    def of(self, name: str) -> Summary:
        """Of a function that the file defines."""
        if name not in self._found:
            for group in self.graph.groups_from(name, self._found):
                self._summarise(group)
        return self._found[name]

    def called_by(self, unit: Unit) -> Known:
        return self._known(self.graph.callees(unit))

    def suits(self, call: Instr) -> bool:
        """Whether it gives a function of the file as many arguments as that takes."""
        return (len(call.args) or call.count) in (None, len(self.graph.units[call.name].function.params))

    def why_unknown(self, name: str) -> str:
        """Empty if the text of this function says what it does."""
        program, unit = self._document.program, self.graph.units[name]
        if name in self.graph.defined_twice:
            return "it is defined twice"
        return (
            program.doubt.reason
            if program.doubt and program.doubts(unit)
            else why_unreadable(self._document.flow(unit))
        )

    def why_call_is_unknown(self, call: Instr) -> str:
        name = call.name
        if name in self.graph.units:
            takes = plural(len(self.graph.units[name].function.params), "argument")
            return f"{name} may do anything" if self.suits(call) else f"{name} takes {takes}"
        if self._document.program.doubt:
            return f"an error may hide a definition of {name}"
        if state := state_shared_with(self._document, name):
            return f"the library's {name} uses {state}, and so does this file"
        if is_in_library(name):
            return f"the library's {name} is not called in that way, so this may be another"
        return f"this file does not define {name}"

    def _known(self, names: tuple[str, ...]) -> Known:
        """Text that is in doubt may define a function that otherwise is the library's."""
        defined, doubt = self.graph.units, self._document.program.doubt
        return tuple(
            (name, self.of(name) if name in defined else ANYTHING)
            for name in names
            if doubt or name in defined or state_shared_with(self._document, name)
        )

    def _summarise(self, group: list[str]) -> None:
        units, members = [self.graph.units[name] for name in group], set(group)
        called = dict.fromkeys(name for unit in units for name in self.graph.callees(unit) if name not in members)
        first, *others = map(self._document.flow, units)
        self._found.update(first.get_recent(_summarised, tuple(others), self._known(tuple(called))))


def _summarised(first: Flow, others: tuple[Flow, ...], outside: Known) -> dict[str, Summary]:
    return summarised({flow.function.name: flow for flow in (first, *others)}, dict(outside))


def informed_flow(document: WholeFile, unit: Unit) -> Flow:
    """For rules and rewrites. It stays the same object while its text and the summaries of its callees do."""
    plain = document.flow(unit)
    return document.get(_of_caller, unit) if plain.get(callee_names) else plain


def _of_caller(document: WholeFile, unit: Unit) -> Flow:
    return document.flow(unit).get_recent(_informed, document.get(Summaries).called_by(unit))


def _informed(plain: Flow, callees: Known) -> Flow:
    flow = InformedFlow(plain, dict(callees))
    # Where nothing is known, the plain flow shares its analyses with the hovers.
    is_informed = flow.dead_ends or not all(call.summary.is_unknown for call in flow.get(informed_calls).values())
    return flow if is_informed else plain

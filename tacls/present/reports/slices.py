"""A backward slice, statement by statement, each with the reason that it is there."""

from typing import NamedTuple

from tacls.analyse.queries.backward_slice import Dependence, Slice
from tacls.present.diagram import Diagram, Edge, Look, Node, Step
from tacls.present.places import Places
from tacls.present.reports.report import Report
from tacls.present.sets import Data
from tacls.present.tables import Cell, Row, Table
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.statements import statements_of
from tacls.represent.ir.expressions import is_hidden, source_name
from tacls.represent.text.source import Span
from tacls.support.errors import TaclsError
from tacls.support.words import listed, plural, shortened, unknown

_MOST_NAMES = 8  # in a sentence


class Member(NamedTuple):
    at: int
    reason: str
    dependence: Dependence | None


class BackwardSlice(Report):
    title = "Backward slice"
    needs_code = True

    def __init__(
        self, places: Places, flow: Flow, statement: list[int], variable: str | None = None, is_read: bool = False
    ) -> None:
        super().__init__(places, flow)
        instrs = [flow.instrs[index] for index in statement]
        own = [name for instr in instrs for name in (instr.dest, *instr.reads) if name and not is_hidden(name)]
        name = None if variable is None else self._variable(variable, own)
        assigned = [instr.dest for instr in instrs if instr.dest in own]
        self.variables = [name] if name else list(dict.fromkeys(filter(None, assigned or own)))
        self._slice = found = Slice(flow, statement, name, is_read)
        # In toy, a statement is several instructions. They are kept in the order in which they were found.
        self.members = {self._span(found.start): Member(found.start, "the slice starts here", None)}
        for index, dependence in found.members.items():
            if dependence and flow.instrs[index].is_statement:
                self.members.setdefault(self._span(index), Member(index, self._why(dependence), dependence))

    def _variable(self, variable: str, own: list[str]) -> str:
        """The statement's own comes first, in case it hides another of that name."""
        known = [*own, *(name for name in self.flow.function.names if not is_hidden(name))]
        found = next((name for name in known if variable in (name, source_name(name))), None)
        if found is None:
            raise TaclsError(unknown("variable", variable, dict.fromkeys(known)))
        return found

    def _span(self, index: int) -> Span:
        return self.places.unit.span(index)

    def _why(self, dependence: Dependence) -> str:
        kind, place = dependence.kind, self.places.named(dependence.user)
        if kind == "decides":
            return f"decides whether {place} runs"
        if kind == "passes":
            return f"passes an argument to the call at {place}"
        if kind == "assigns":
            return f"assigns {'a value' if is_hidden(dependence.name) else dependence.name} for {place}"
        return f"may change {'memory' if is_hidden(dependence.name) else dependence.name} for {place}"

    def _given(self) -> list[str]:
        return sorted(name for name in self._slice.given if not is_hidden(name))

    def summary(self) -> str:
        what = listed(self.variables, _MOST_NAMES) or "the statement"
        every = {self._span(statement.start) for statement in self.flow.get(statements_of)}
        size = f"{len(self.members):,} of {plural(len(every), 'statement')}"
        inputs = listed(self._given(), _MOST_NAMES)
        given = f" It also depends on what {inputs} held at the entry." if inputs else ""
        return f"The slice for {what} at {self.places.named(self._slice.start)} has {size}.{given}"

    def _in_text_order(self) -> list[Member]:
        return [self.members[span] for span in sorted(self.members)]

    def data(self) -> Data:
        statements = [
            {"line": self.places.line(each.at), "text": self.flow.instrs[each.at].source, "reason": each.reason}
            for each in self._in_text_order()
        ]
        return {
            "name": self.flow.function.name,
            "line": self.places.line(self._slice.start),
            "variables": self.variables,
            "statements": statements,
            "inputs": self._given(),
        }

    def tables(self) -> list[Table]:
        rows: list[Row] = [
            [self.places.short(each.at), Cell([self.flow.instrs[each.at].source]), each.reason]
            for each in self._in_text_order()
        ]
        return [Table(self.heading, [self.places.heading, "Statement", "Why"], rows, [self.summary()])]

    def diagram(self) -> Diagram:
        legend = "An edge shows what first brought a statement in. It is dashed for a branch."
        diagram = Diagram(self.heading, [self.summary(), legend])
        ids = {span: number for number, span in enumerate(self.members)}
        for span, (index, reason, dependence) in self.members.items():
            look = Look(self.places.named(index), state="shown" if dependence else "marked")
            why = f"{self.places.named(index).capitalize()} {reason}." if dependence else "The slice starts here."
            diagram.nodes.append(Node(shortened(self.flow.instrs[index].source), why, span, look, "box"))
            diagram.start[ids[span]] = Look(state="hidden")
            diagram.steps.append(Step(why, [ids[span]], {ids[span]: look}, span))
            if dependence and (user := ids.get(self._span(dependence.user))) is not None:
                label = "" if is_hidden(dependence.name) else dependence.name
                diagram.edges.append(Edge(ids[span], user, why, label, dependence.kind == "decides"))
        return diagram

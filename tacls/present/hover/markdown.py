"""The hover, in Markdown that fits a narrow box."""

from collections.abc import Sequence
from typing import NamedTuple

from tacls.analyse.analyses.available_expressions import Available
from tacls.analyse.analyses.conditional_constants import Certainties
from tacls.analyse.analyses.live_variables import Live
from tacls.analyse.catalog import ANALYSES, result_of, suited_to
from tacls.analyse.shared.expression_universe import Expressions
from tacls.analyse.shared.variables import Mentions
from tacls.analyse.solvers.iterative import solution
from tacls.present.caveat import Caveat
from tacls.present.escaping import code_span, markdown
from tacls.present.hover.lead import Lead, affine_values, cautious_ranges
from tacls.present.hover.sets import Client, HoverSets
from tacls.present.places import Places
from tacls.present.subject import Subject, subject_at
from tacls.read.document import Document
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.statements import instructions_by_line, statements_of
from tacls.represent.ir.drawn_function import DrawnFunction
from tacls.represent.ir.expressions import Expr, Op, is_hidden
from tacls.represent.ir.instructions import Range
from tacls.represent.text.source import Span
from tacls.support.words import shortened

_ANY = Client()
_FRAGMENT = (
    "*This fragment states no result, so fixes keep the last value of every name that is not a temporary. "
    "Name its results with* `{} outputs:`"
)


class Hover(NamedTuple):
    markdown: str
    span: Span | None


def prepare(flow: Flow, analyses: Sequence[str]) -> bool:
    """Do now what the first hover in this function would have to."""
    if not flow.function.garbled:
        for name in suited_to(flow, analyses):
            result_of(flow, ANALYSES[name])
        for needed in (statements_of, instructions_by_line, Mentions, Expressions):
            flow.get(needed)
        solution(flow, Live)
        solution(flow, Available)
        flow.cautious.get(Certainties)
        affine_values(flow)
        cautious_ranges(flow)
        _ = flow.function.reassignments
    return True


def hover(document: Document, line: int, column: int, analyses: Sequence[str], client: Client = _ANY) -> Hover | None:
    subject = subject_at(document, line, column)
    found = subject and _Hovering(document, subject, (line, column)).with_sets(analyses, client)
    house = document.program.read_as(line)
    if house is None:
        return found
    lead = f"Read as {code_span(shortened(house, 100))}" if house else "Skipped: this is not code."
    return Hover(f"{lead}\n\n{found.markdown}", found.span) if found else Hover(lead, None)


class _Hovering:
    def __init__(self, document: Document, subject: Subject, cursor: tuple[int, int]) -> None:
        self._program, self._subject, self._cursor = document.program, subject, cursor
        self._unit, self._flow, self._places = subject.unit, document.taught_flow(subject.unit), Places(subject.unit)
        self._caveat = Caveat(document, subject.unit)

    def with_sets(self, analyses: Sequence[str], client: Client) -> Hover:
        unit, index, indexes, is_block = self._subject
        analyses = suited_to(self._flow, analyses)
        sets = HoverSets(self._places, self._flow, analyses, client)
        if is_block:
            parts = [self._warning(analyses), *sets.of_block(self._flow.graph.block_of[index])]
            name = unit.span(index, self._flow.instrs[index].name_range)
            is_elsewhere = isinstance(unit.function, DrawnFunction) and not name.contains(*self._cursor)
            return Hover("\n\n".join(filter(None, parts)), None if is_elsewhere else name)
        lead, span = self._lead(indexes)
        is_fragment = self._flow.function.open_ended and not self._caveat.reason
        is_fragment &= not self._program.only_analysed  # then there are no fixes
        note = _FRAGMENT.format(self._program.comment) if is_fragment else ""
        parts = [self._warning(analyses), lead, *sets.of_statement(indexes), note]
        return Hover("\n\n".join(filter(None, parts)), span or unit.span(index))

    def _warning(self, analyses: Sequence[str]) -> str:
        caveat = self._caveat
        is_unsure = any(caveat.is_unsure(ANALYSES[name], self._subject.indexes) for name in analyses)
        warning = caveat.warning("these sets" if is_unsure else "the sets of other lines")
        warning += " Nothing is checked here." * self._program.doubts(self._unit)
        return f"**{markdown(warning)}**" if warning else ""

    def _lead(self, statement: range) -> tuple[str, Span | None]:
        """About the variable or expression under the cursor."""
        found: list[tuple[int, int, Expr, Range]] = []
        for index in statement:
            instr = self._flow.instrs[index]
            places = [*instr.places, *([(instr.dest, *instr.dest_range)] if instr.dest and instr.dest_range else [])]
            found += [
                (end - start, index, expr, (start, end))
                for expr, start, end in places
                if self._unit.covers(index, (start, end), *self._cursor)
                and (not is_hidden(expr) if isinstance(expr, str) else expr in self._flow.get(Expressions).at[index])
            ]
        if not found:
            return "", None
        _, index, expr, part = min(found, key=lambda each: each[0])
        lead = Lead(self._places, self._flow, index)
        if isinstance(expr, Op):
            return lead.of_expression(expr), self._unit.span(index, part)
        is_assigned = part == self._flow.instrs[index].dest_range
        return lead.of_variable(str(expr), statement, is_assigned), self._unit.span(index, part)

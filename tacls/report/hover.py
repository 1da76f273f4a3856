"""The hover, in Markdown that fits a narrow box."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from tacls.analyses.affine import AffineValues
from tacls.analyses.available import Available
from tacls.analyses.catalog import ANALYSES, result_of
from tacls.analyses.chains import definitions_of
from tacls.analyses.conditional_constants import Certainties
from tacls.analyses.expressions import Expressions
from tacls.analyses.live import Live
from tacls.dataflow.iterative import solution
from tacls.document import Document
from tacls.flow.flow import Flow
from tacls.flow.loops import loops_of
from tacls.flow.statements import instructions_by_line, statements_of
from tacls.flow.variables import Mentions
from tacls.ir.expressions import Expr, Op, is_hidden, source_name
from tacls.ir.instructions import Kind, Range
from tacls.ir.program import Unit
from tacls.report.escaping import code_span
from tacls.report.hover_tables import MOST_FACTS, block_tables, statement_table
from tacls.report.places import block_lines, fact_text, line_of
from tacls.report.why import Answer, why_member
from tacls.support import limits
from tacls.support.words import consecutive, from_to, shortened
from tacls.text.source import Span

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
        for name in analyses:
            result_of(flow, ANALYSES[name])
        for needed in (statements_of, instructions_by_line, Mentions, Expressions):
            flow.get(needed)
        solution(flow, Live)
        solution(flow, Available)
        flow.get(Certainties)
        _affine(flow)
        _ = flow.function.reassignments
    return True


def _affine(flow: Flow) -> AffineValues | None:
    small = len(flow.instrs) <= limits.COSTLY_RULE_STATEMENTS
    return flow.get(AffineValues) if small and flow.get(loops_of).merged and not flow.has_unknown_effects else None


def hover(document: Document, line: int, column: int, analyses: Sequence[str]) -> Hover | None:
    unit = document.unit_at(line, column)
    indexes = document.instructions_on(unit, line, line) if unit and not unit.function.garbled else []
    found = _Hovering(document, unit, analyses, (line, column)).at(indexes) if unit and indexes else None
    house = document.program.read_as(line)
    if house is None:
        return found
    lead = f"Read as {code_span(shortened(house, 100))}" if house else "Skipped: this is not code."
    return Hover(f"{lead}\n\n{found.markdown}", found.span) if found else Hover(lead, None)


class _Hovering:
    def __init__(self, document: Document, unit: Unit, analyses: Sequence[str], cursor: tuple[int, int]) -> None:
        self._unit, self._flow, self._analyses, self._cursor = unit, document.flow(unit), analyses, cursor
        self._comment = document.program.comment

    def _under_cursor(self, index: int, part: Range | None) -> bool:
        return part is not None and self._unit.span(index, part).contains(*self._cursor)

    def at(self, indexes: list[int]) -> Hover | None:
        flow, unit = self._flow, self._unit
        statements = [at for at in indexes if flow.instrs[at].is_statement]
        for index in indexes:
            instr = flow.instrs[index]
            if (
                instr.kind is Kind.LABEL
                and instr.name_range
                and (not statements or self._under_cursor(index, instr.name_range))
            ):
                tables = block_tables(unit, flow, self._analyses, flow.graph.block_of[index])
                return Hover(tables, unit.span(index, instr.name_range))
        if not statements:
            return None
        # In toy, a condition inside a statement is a statement too. Take the smallest.
        inside = [at for at in statements if self._under_cursor(at, flow.instrs[at].range)]
        index = min(inside, key=lambda at: len(flow.instrs[at].source)) if inside else statements[0]
        every = flow.get(statements_of)
        statement = every[bisect_right(every, index, key=lambda each: each.start) - 1]
        lead, span = self._lead(statement)
        parts = [*lead, statement_table(unit, flow, self._analyses, statement)]
        if flow.broken:
            parts.append("*Some of this function cannot be read, so these sets assume that it may do anything.*")
        elif unsure := flow.function.guesses.unsure:
            parts.append(f"These sets follow one of two readings: {code_span(unsure)}.")
        elif flow.function.open_ended:
            parts.append(_FRAGMENT.format(self._comment))
        return Hover("\n\n".join(filter(None, parts)), span or unit.span(index))

    def _lead(self, statement: range) -> tuple[list[str], Span | None]:
        """About the variable or expression under the cursor."""
        found: list[tuple[int, int, Expr, Range]] = []
        for index in statement:
            instr = self._flow.instrs[index]
            places = [*instr.places, *([(instr.dest, *instr.dest_range)] if instr.dest and instr.dest_range else [])]
            found += [
                (end - start, index, expr, (start, end))
                for expr, start, end in places
                if self._under_cursor(index, (start, end))
                and (not is_hidden(expr) if isinstance(expr, str) else expr in self._flow.get(Expressions).at[index])
            ]
        if not found:
            return [], None
        _, index, expr, part = min(found, key=lambda each: each[0])
        if isinstance(expr, Op):
            member = self._flow.get(Expressions).position[expr]
            lines = [self._answer(why_member(self._unit, self._flow.get(Available), member, index, False), "here")]
        else:
            lines = self._variable(str(expr), index, statement, part == self._flow.instrs[index].dest_range)
        return [f"{lines[0]}  \n{' '.join(lines[1:])}".rstrip()], self._unit.span(index, part)

    def _answer(self, answer: Answer, where: str) -> str:
        lines = [line for line, _ in groupby(line_of(self._unit, index) for index in answer.path)]
        legs = [from_to(*run) for run in consecutive(lines)]
        legs = legs if len(legs) <= 6 else [*legs[:3], "…", *legs[-2:]]
        route = f" (lines {' → '.join(legs)})" if len(legs) > 1 else ""
        verdict = answer.verdict.removeprefix("is ")
        return f"{code_span(shortened(answer.fact))} is **{verdict}** {where}: {answer.reason}{route}."

    def _variable(self, name: str, index: int, statement: range, assigned: bool) -> list[str]:
        flow, unit, live = self._flow, self._unit, self._flow.get(Live)
        answer = why_member(unit, live, live.position[name], statement[-1], True)
        if answer.holds and answer.path and name in flow.instrs[answer.path[-1]].reads and "exit" not in answer.reason:
            answer = answer._replace(reason=f"its next use is on line {line_of(unit, answer.path[-1])}")
        lines = [self._answer(answer._replace(fact=source_name(name)), "after this line")]
        instr, certainties = flow.instrs[index], flow.get(Certainties)
        sources = definitions_of(flow, index, name)
        defined = sorted(at for at in sources if at is not None and flow.instrs[at].kind is not Kind.DECLARE)
        given = name in (*flow.function.params, *flow.function.inputs, *flow.function.globals)
        texts = [code_span(fact_text(unit, (f"{source_name(name)}@", at))) for at in defined[:MOST_FACTS]]
        texts += [f"{len(defined) - MOST_FACTS} more"] * (len(defined) > MOST_FACTS)
        if len(defined) < len(sources) and (given or not assigned):
            texts.append("its value on entry" if given else "a path with no assignment")
        if texts:
            lines.append(f"{'Overwrites' if assigned else 'Reached by'} {', '.join(texts)}.")
        value = certainties.value(instr.args[0] if assigned and instr.kind is Kind.ASSIGN else name, index)
        if value and (instr.kind is Kind.ASSIGN or not assigned):
            lines.append(f"Always {code_span(shortened(flow.function.show(value)))} here.")
        elif formula := self._formula(name, index, assigned):
            lines.append(formula)
        return lines

    def _formula(self, name: str, index: int, assigned: bool) -> str | None:
        values = _affine(self._flow)
        if values is None or not self._flow.graph.is_reachable(self._flow.graph.block_of[index]):
            return None
        state = values.after(range(index, index + assigned), values.before(index))
        headers = [symbol.place for symbol, _ in state[name].terms if symbol.kind == "count"] if name in state else []
        formula = values.formula(name, state) if headers or (name in state and not state[name].terms) else None
        counts = [
            f"{code_span(values.count_name(at))} counts the loop at line {block_lines(self._unit, self._flow, at)[0]}"
            for at in headers
        ]
        legend = f", where {' and '.join(counts)}, from 1" if counts else ""
        return (formula and f"{code_span(fact_text(self._unit, formula))}{legend}.") or None

"""The hover, in Markdown that fits a narrow box."""

from collections.abc import Sequence
from typing import NamedTuple

from tacls.analyse.analyses.available_expressions import Available
from tacls.analyse.analyses.conditional_constants import Certainties
from tacls.analyse.analyses.live_variables import Live
from tacls.analyse.analyses.symbolic_analysis import AffineValues
from tacls.analyse.calls.summaries import Summaries, informed_flow
from tacls.analyse.catalog import ANALYSES, result_of, suited_to
from tacls.analyse.queries.chain_search import definitions_of
from tacls.analyse.queries.ranges import Ranges, is_small_enough, ranges_of_all
from tacls.analyse.shared.call_sites import Callees, summary_at
from tacls.analyse.shared.effects import Effects
from tacls.analyse.shared.expression_universe import Expressions
from tacls.analyse.shared.variables import Mentions
from tacls.analyse.solvers.iterative import solution
from tacls.present.call_effects import Explanation, library_claims, verdict
from tacls.present.caveat import Caveat
from tacls.present.escaping import code_span, markdown
from tacls.present.hover.pointers import targets_in_words
from tacls.present.hover.sets import Client, HoverSets
from tacls.present.navigation import name_at
from tacls.present.places import Places
from tacls.present.subject import Subject, subject_at
from tacls.present.why import Answer, why_member
from tacls.read.document import Document
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.loops import loops_of
from tacls.represent.control_flow.search import first_events
from tacls.represent.control_flow.statements import instructions_by_line, statements_of
from tacls.represent.ir.drawn_function import DrawnFunction
from tacls.represent.ir.expressions import Expr, Op, is_hidden, source_name
from tacls.represent.ir.instructions import Instr, Kind, Range
from tacls.represent.text.source import Span
from tacls.support.words import either, shortened

_ANY = Client()
_FRAGMENT = (
    "*This fragment states no result, so fixes keep the last value of every name that is not a temporary. "
    "Name its results with* `{} outputs:`"
)
_MOST_SOURCES = 6


class Hover(NamedTuple):
    markdown: str
    span: Span | None


def prepare(flow: Flow, analyses: Sequence[str]) -> bool:
    """Do now what the first hover in this function would have to."""
    if not flow.function.is_unreadable:
        for name in suited_to(flow, analyses):
            result_of(flow, ANALYSES[name])
        for needed in (statements_of, instructions_by_line, Mentions, Expressions):
            flow.get(needed)
        solution(flow, Live)
        solution(flow, Available)
        flow.cautious.get(Certainties)
        _affine_values(flow)
        _cautious_ranges(flow)
        _ = flow.function.reassignments
    return True


def hover(document: Document, line: int, column: int, analyses: Sequence[str], client: Client = _ANY) -> Hover | None:
    subject = subject_at(document, line, column)
    found = subject and _with_sets(document, subject, (line, column), analyses, client)
    house = document.program.read_as(line)
    if house is None:
        return found
    lead = f"Read as {code_span(shortened(house, 100))}" if house else "Skipped: this is not code."
    return Hover(f"{lead}\n\n{found.markdown}", found.span) if found else Hover(lead, None)


def _with_sets(
    document: Document, subject: Subject, cursor: tuple[int, int], analyses: Sequence[str], client: Client
) -> Hover:
    unit, index, indexes, is_block = subject
    program, flow, caveat = document.program, document.taught_flow(unit), Caveat(document, unit)
    places, analyses = Places(unit), suited_to(flow, analyses)
    is_in_doubt = any(caveat.is_in_doubt(ANALYSES[name], indexes) for name in analyses)
    warning = caveat.warning("these sets" if is_in_doubt else "the sets of other lines")
    warning += " Nothing is checked here." * program.doubts(unit)
    parts = [f"**{markdown(warning)}**" if warning else ""]
    sets = HoverSets(places, flow, analyses, client)
    if is_block:
        parts += sets.of_block(flow.graph.block_of[index])
        name = unit.span(index, flow.instrs[index].name_range)
        is_elsewhere = isinstance(unit.function, DrawnFunction) and not name.contains(*cursor)
        return Hover("\n\n".join(filter(None, parts)), None if is_elsewhere else name)
    lead, span = _lead(document, places, flow, indexes, cursor)
    parts += [lead, *sets.paragraphs(indexes)]
    has_fixes = not program.only_analysed
    if flow.function.open_ended and has_fixes and not caveat.reason:
        parts.append(_FRAGMENT.format(program.comment))
    return Hover("\n\n".join(filter(None, parts)), span or unit.span(index))


def _lead(
    document: Document, places: Places, flow: Flow, statement: range, cursor: tuple[int, int]
) -> tuple[str, Span | None]:
    """About the variable or expression under the cursor."""
    found: list[tuple[int, int, Expr, Range]] = []
    for index in statement:
        instr = flow.instrs[index]
        written = [*instr.places, *([(instr.dest, *instr.dest_range)] if instr.dest and instr.dest_range else [])]
        found += [
            (end - start, index, expr, (start, end))
            for expr, start, end in written
            if places.unit.covers(index, (start, end), *cursor)
            and (not is_hidden(expr) if isinstance(expr, str) else expr in flow.get(Expressions).at[index])
        ]
    if not found:
        return "", None
    _, index, expr, part = min(found, key=lambda each: (each[0], flow.instrs[each[1]].kind is Kind.DECLARE))
    lead, span = Lead(places, flow, index), places.unit.span(index, part)
    is_assigned = part == flow.instrs[index].dest_range
    text = lead.of_expression(expr) if isinstance(expr, Op) else lead.of_variable(str(expr), statement, is_assigned)
    if flow.get(Effects).storage.has_pointer_types and not document.program.doubts(places.unit):
        targets = targets_in_words(places, informed_flow(document, places.unit).cautious, index, expr, is_assigned)
        text = "  \n".join(filter(None, [text, targets]))
    return text, span


def _affine_values(flow: Flow) -> AffineValues | None:
    is_worthwhile = is_small_enough(flow) and flow.get(loops_of).merged and not flow.has_unknown_effects
    return flow.get(AffineValues) if is_worthwhile else None


def _cautious_ranges(flow: Flow) -> Ranges | None:
    return ranges_of_all(flow.cautious) if flow.function.allows_conclusions and not flow.has_unread else None


class Lead:
    """The first lines of a hover. They answer what a student asks about the variable or expression at the cursor."""

    def __init__(self, places: Places, flow: Flow, index: int) -> None:
        self._places, self._flow, self._index = places, flow, index

    def of_expression(self, expr: Op) -> str:
        member, available = self._flow.get(Expressions).position[expr], self._flow.get(Available)
        answer = why_member(self._places, available, member, self._index, False)
        verdict = f"{code_span(shortened(answer.fact))} is **{answer.verdict.removeprefix('is ')}** before this line"
        others = (at for at in available.events(member) if at != self._index)
        if not answer.holds and not any(expr in self._flow.instrs[at].operations for at in others):
            return f"{verdict}: nothing else computes it."
        return f"{verdict}: {answer.reason}{self._route(answer)}."

    def of_variable(self, name: str, statement: range, is_assigned: bool) -> str:
        if name in self._flow.conventions.constants:
            return f"{code_span(shortened(name))} is a **constant**, as `constants:` says, so no set lists it."
        is_bare = self._flow.instrs[self._index].kind is Kind.DECLARE
        assigned = "It has no value yet." if is_bare else "It gets its value here."
        origin = assigned if is_assigned else self._origin(name)
        value = self._constant(name, is_assigned)
        value = value or f"{self._range(name, is_assigned)} {self._step(name, is_assigned)}".strip()
        return f"{self._liveness(name, statement)}  \n{origin} {value}".rstrip()

    def _route(self, answer: Answer) -> str:
        legs = self._places.route(answer.path)
        legs = legs if len(legs) <= 6 else [*legs[:3], "…", *legs[-2:]]
        return f", by way of {'' if self._places.is_numbered else 'lines '}{' → '.join(legs)}" if len(legs) > 1 else ""

    def _liveness(self, name: str, statement: range) -> str:
        flow, live = self._flow, self._flow.get(Live)
        member = live.position[name]
        subject = code_span(shortened(source_name(name)))
        if not solution(flow, Live).after(statement[-1]) >> member & 1:
            if name in flow.get(Effects).told_objects:
                return f"{subject} is **not live** after this line, unless a function has kept a pointer to it."
            return f"{subject} is **not live** after this line: no path from here reads this value."
        verdict = f"{subject} is **live** after this line"
        events = (hit.event for hit in first_events(flow.graph, statement[-1], live.events(member), forward=True))
        use = next((at for at in events if at is not None and live.gen_kill(at)[0] >> member & 1), None)
        if use is None:
            answer = why_member(self._places, live, member, statement[-1], True)
            return f"{verdict}: {'it is needed after the exit' if answer.path else answer.reason}."
        place = "this line, next time round" if use in statement else self._places.named(use)
        what = "its next use is" if name in flow.instrs[use].reads else "it may be read"
        return f"{verdict}: {what} {'at' if place.startswith('(') else 'on'} {place}."

    def _origin(self, name: str) -> str:
        flow, function = self._flow, self._flow.function
        sources = definitions_of(flow, self._index, name)
        assignments = sorted(at for at in sources if at is not None and flow.instrs[at].kind is not Kind.DECLARE)
        places = list(dict.fromkeys(self._places.named(at) for at in assignments if at != self._index))
        places += ["this line, the time before"] * (self._index in assignments)
        if len(places) > _MOST_SOURCES:
            places[_MOST_SOURCES - 1 :] = [f"{len(places) - _MOST_SOURCES + 1} other places"]
        effects, is_missing = flow.get(Effects), len(assignments) < len(sources)
        given = (*function.params, *function.inputs, *function.globals, *effects.storage.outside)
        if None in sources and name in given:
            places.insert(0, "the caller" if name in function.params else "outside this code")
            is_missing = False
        elif name in effects.storage.sizes:
            return "It names memory."
        text = f"Its value comes from {either(places)}." if places else ""
        if name in effects.shared:
            return f"{text} A call or a pointer may also assign it.".lstrip()
        if is_missing:
            return f"{text} Some path does not assign it." if text else "Nothing assigns it before this line."
        return text

    def _constant(self, name: str, is_assigned: bool) -> str:
        flow, instr = self._flow, self._flow.instrs[self._index]
        if (is_assigned and instr.kind is not Kind.ASSIGN) or flow.has_unread:
            return ""
        value = flow.cautious.get(Certainties).value(instr.args[0] if is_assigned else name, self._index)
        return f"It is always {code_span(shortened(flow.function.show(value)))}." if value else ""

    def _range(self, name: str, is_assigned: bool) -> str:
        ranges = _cautious_ranges(self._flow)
        if ranges is None or ranges.solved is None:
            return ""
        interval = (ranges.solved.at(self._index, is_assigned) or {}).get(name)
        arithmetic = ranges.analysis.values.arithmetic
        if interval is None or not arithmetic.says_something(interval):
            return ""
        return f"Its range is {code_span(shortened(arithmetic.shown(interval), 60))}."

    def _step(self, name: str, is_assigned: bool) -> str:
        """What an induction variable does in the innermost loop."""
        flow, index, values = self._flow, self._index, _affine_values(self._flow)
        if values is None or (loop := flow.get(loops_of).innermost.get(flow.graph.block_of[index])) is None:
            return ""
        value = values.after(range(index, index + is_assigned), values.before(index)).get(name)
        step = values.step_of(value, loop) if value else None
        return f"It {'grows' if step > 0 else 'falls'} by {abs(step)} each time round the loop." if step else ""


def with_summary(document: Document, line: int, column: int, sets: Hover | None) -> Hover | None:
    """On a function's name, what a call of it may do, and why, goes above the statement's sets."""
    found = name_at(document, line, column) if _may_name_a_function(document, line, column) else None
    if found is None or found[1].kind != "function":
        return sets
    unit, name = found
    near = ((at, unit.function.instrs[at]) for at in document.instructions_on(unit, line, line))
    calls = (each for at, each in near if each.kind is Kind.CALL and unit.covers(at, each.name_range, line, column))
    call, summaries = next(calls, None), document.get(Summaries)
    shown, callee = _code(name.name), summaries.graph.units.get(name.name)
    if callee and (call is None or summaries.suits(call)):
        explanation = Explanation(document, callee, Places(callee), _code, markdown)
        text = _listing(f"{shown} {verdict(explanation.summary)}.", explanation.claims())
    elif call:
        text = _about_undefined(summaries, call, dict(summaries.called_by(unit)), shown)
    else:
        return sets
    return Hover(f"{text}\n\n{sets.markdown}", sets.span) if sets else Hover(text, name.span.shifted(unit.line))


def _may_name_a_function(document: Document, line: int, column: int) -> bool:
    """A quick look at one line. Finding the name under the cursor lists all the names in its function."""
    unit, text = document.unit_at(line, column), document.source.lines[line]
    if unit is None or line == unit.heading.line or any(name in text for name in document.program.functions):
        return True
    return any(unit.function.instrs[at].kind is Kind.CALL for at in document.instructions_on(unit, line, line))


def _about_undefined(summaries: Summaries, call: Instr, callees: Callees, shown: str) -> str:
    summary = summary_at(call, callees)
    if summary.is_unknown:
        return f"This call of {shown} may do anything: {markdown(summaries.why_call_is_unknown(call))}."
    return _listing(f"{shown} is in the library, and {verdict(summary)}.", library_claims(summary))


def _code(name: str) -> str:
    return code_span(shortened(name, 60))


def _listing(lead: str, claims: list[str]) -> str:
    return "\n".join([lead, *[""] * bool(claims), *(f"- It {claim}." for claim in claims)])

"""The hover on a function's name: what a call of it may do, and why."""

from tacls.analyse.calls.summaries import Summaries
from tacls.analyse.shared.call_sites import Callees, summary_at
from tacls.present.call_effects import Explanation, library_claims, verdict
from tacls.present.escaping import code_span, markdown
from tacls.present.hover.markdown import Hover
from tacls.present.navigation import name_at
from tacls.present.places import Places
from tacls.read.document import Document
from tacls.represent.ir.instructions import Instr, Kind
from tacls.support.words import shortened


def with_summary(document: Document, line: int, column: int, sets: Hover | None) -> Hover | None:
    """The summary goes above the statement's sets."""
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

"""Words and notes that tell the user why a variable is constant, or lies in its range."""

from tacls.analyse.analyses.conditional_constants import Certainties
from tacls.analyse.analyses.sure_targets import ByName
from tacls.analyse.lattices.interval import Interval, interval_arithmetic
from tacls.analyse.queries.chain_search import definitions_of
from tacls.analyse.queries.ranges import Ranges, sources_of
from tacls.analyse.shared.recent_definitions import Definitions, names_behind, recent_definitions
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import Expr, Op, is_hidden, is_temporary, source_name, subexpressions, variables
from tacls.represent.ir.operators import NEGATED
from tacls.transform.shared.opportunity import Note, notes

_MOST_NAMES, _MOST_NOTES = 3, 6


def constant_evidence(flow: Flow, index: int, expr: Expr) -> list[Note]:
    """The assignments that make the expression's variables constant."""
    found, expr = [], flow.get(ByName).expression(expr, index)
    for name, value in flow.get(Certainties).operands.get(index, {}).items():
        if name in variables(expr) and not is_hidden(name):
            text = f"{source_name(name)} is {flow.function.show(value)} from here"
            found += notes(definitions_of(flow, index, name), text)
    return found


def is_in(flow: Flow, interval: Interval) -> str:
    """To follow a name: "is 5", or "is in [0, 9]"."""
    if interval.only_value is not None:
        return f"is {interval.low}"
    return f"is in {interval_arithmetic(flow.semantics.bits).shown(interval)}"


def _is_a_step(name: str, definitions: Definitions) -> bool:
    """Whether the variable only carries a value to where it is used: a temporary, a copy, or the result of a test."""
    value = definitions.get(name)
    if isinstance(value, Op):
        return value.op in NEGATED or value.op.is_logical or is_temporary(name)
    return isinstance(value, str)


def deciding_variables(flow: Flow, index: int, expr: Expr) -> list[str]:
    """The variables that the user would say the expression is about: for `if t` after `t = i < n`, i and n."""
    definitions, pending, seen, found = flow.get(recent_definitions, index), [expr], set[str](), []
    for each in pending:
        for name in (part for part in subexpressions(each) if isinstance(part, str) and part not in seen):
            seen.add(name)
            if _is_a_step(name, definitions):
                pending.append(definitions[name])
            elif not is_hidden(name):
                found.append(name)
    return found


def ranges_at(ranges: Ranges, index: int, expr: Expr) -> dict[str, Interval]:
    """Of the deciding variables that have a bound. If none has, of the variables that the expression names."""
    flow, everything = ranges.analysis.flow, ranges.analysis.values.everything
    bounds = (ranges.solved and ranges.solved.before(index)) or {}
    for names in (deciding_variables(flow, index, expr), names_behind(expr, flow.get(recent_definitions, index))):
        if bounded := [name for name in names if bounds.get(name, everything) != everything and not is_hidden(name)]:
            return {name: bounds[name] for name in bounded[:_MOST_NAMES]}
    return {}


def range_evidence(ranges: Ranges, index: int, expr: Expr) -> list[Note]:
    """The assignments and tests that put the expression's variables in their ranges."""
    flow, found = ranges.analysis.flow, []
    for name in ranges_at(ranges, index, expr) if ranges.solved else ():
        assert ranges.solved
        for at, interval, outcome in sources_of(ranges.solved, index, name):
            if at is not None and interval and interval != ranges.analysis.values.everything:
                when = "from here" if outcome is None else f"when this test is {str(outcome).lower()}"
                found.append((at, f"{source_name(name)} {is_in(flow, interval)} {when}"))
    return found[:_MOST_NOTES]

"""The calls in a function that do nothing but give a result."""

from collections.abc import Hashable
from typing import NamedTuple

from tacls.analyse.analyses.conditional_constants import Certainties
from tacls.analyse.shared.call_summary import Summary
from tacls.analyse.shared.effects import Effects
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import Expr, is_hidden


class PureCall(NamedTuple):
    summary: Summary
    arguments: tuple[Expr, ...]
    statements: tuple[int, ...]  # its pushes, and then the call itself
    inputs: frozenset[str]  # the variables and memories that its result depends on
    key: Hashable | None  # equal for calls that are written alike; None if its arguments have no names at the call


def pure_calls(flow: Flow) -> dict[int, PureCall]:
    """Those that run, and that are written in full."""
    found, effects = dict[int, PureCall](), flow.get(Effects)
    for index, (summary, arguments, pushes) in effects.known_calls.items() if not flow.broken else ():
        instr = flow.instrs[index]
        if not summary.is_pure or arguments is None or effects.written_by_call(index).variables:
            continue
        # With jumps, a target that is not written is named on another line, or is half of a statement.
        if instr.range and not (flow.notation.jumps and instr.dest and not instr.dest_range):
            inputs = frozenset(effects.inputs_of_call(index))
            is_named = _pushed_values_last(flow, pushes, index) and not any(map(is_hidden, instr.reads))
            key = (instr.name, arguments, bool(pushes), instr.type) if is_named else None
            found[index] = PureCall(summary, arguments, (*pushes, index), inputs, key)
    return {index: call for index, call in found.items() if flow.get(Certainties).runs(index)}


def _pushed_values_last(flow: Flow, pushes: tuple[int, ...], call: int) -> bool:
    """Whether each pushed operand still has the same value at the call."""
    effects, pushed = flow.get(Effects), set[str]()
    for index in range(pushes[0], call) if pushes else ():
        if index in pushes:
            pushed.update(effects.inputs_of(flow.instrs[index].args[0]))
        elif not pushed.isdisjoint(effects.writes(index)):
            return False
    return True

"""The ways to inline a call in a language without jumps, where the callee's statements stay as they are written."""

from collections.abc import Iterator
from dataclasses import replace

from tacls.analyse.shared.effects import Effects
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.edits import InlineCall
from tacls.represent.ir.expressions import Const, Expr, Named, Op, is_hidden, substituted, variables
from tacls.represent.ir.instructions import OBSERVABLE, Kind
from tacls.represent.ir.operators import ROW
from tacls.represent.ir.storage import loads_in
from tacls.transform.shared.callees import Callee
from tacls.transform.shared.opportunity import Cost, Rewrite


def structured_ways(flow: Flow, index: int, callee: Callee, title: str) -> Iterator[Rewrite]:
    """The most readable first."""
    call, instrs = flow.instrs[index], callee.flow.instrs
    given = dict(zip(callee.function.params, call.args, strict=True))
    touches_memory = any(instr.touches_memory for instr in instrs)
    has_effects = bool(callee.function.kinds & {*OBSERVABLE, Kind.STORE, Kind.HALT} or callee.assigned & callee.outer)
    edit = InlineCall(index, reads_state=touches_memory or bool(callee.outer), has_effects=has_effects)
    line = {("line", flow.function.lines[index])}  # two calls of one statement take turns

    def way(extra_instructions: int, **fields: object) -> Rewrite:
        cost = Cost.MORE if extra_instructions > 0 else Cost.FREE
        return Rewrite(title, [replace(edit, **fields)], cost, changes=line, assumes=line)  # type: ignore[arg-type]

    if call.dest and (value := _as_one_expression(callee, given)):
        yield way(0, value=value)
    shared = tuple((name, value) for name, value in given.items() if _can_stand_for(flow, callee, name, value))
    copies = sum(not isinstance(value, Op) for name, value in given.items() if name not in dict(shared))
    # A call and its return cost two. Now a return is an assignment, unless it computes, and all but the last jump.
    ends = [
        (call.dest is not None and not instrs[at].operations) + (at != len(instrs) - 1) - 1 for at in callee.returns
    ]
    extra = copies - 1 + max(ends + [0] * callee.runs_off_its_end, default=0)
    for may_jump in (False, True):
        if call.dest_range:
            yield way(extra + may_jump * len(instrs), substituted=shared, assigns_target=True, may_jump=may_jump)
        yield way(extra + bool(call.dest_range) + may_jump * len(instrs), substituted=shared, may_jump=may_jump)


def _as_one_expression(callee: Callee, given: dict[str, Expr]) -> Expr | None:
    """The value of a function that only returns one, if no argument would then be computed twice."""
    instrs = callee.flow.instrs
    if len(instrs) != 1 or instrs[0].kind is not Kind.RETURN:
        return None
    uses = variables(instrs[0].args[0])
    for name, value in given.items():
        is_computed = isinstance(value, Op) and value.op is not ROW
        if any(map(is_hidden, variables(value))) or (is_computed and uses.count(name) > 1):
            return None
    return substituted(instrs[0].args[0], given)


def _can_stand_for(flow: Flow, callee: Callee, parameter: str, value: Expr) -> bool:
    """Whether the argument keeps its value all through the call, as the parameter does."""
    if parameter in callee.assigned or parameter in callee.in_memory or any(map(is_hidden, variables(value))):
        return False
    array = value
    while isinstance(array, Op) and array.op is ROW:
        array = array.args[0]
    is_array = callee.function.param_types.get(parameter, "").startswith("ptr")
    changing = flow.get(Effects).shared - ({array} if is_array else set())  # an array's name never changes
    is_simple = isinstance(array, str) if is_array else isinstance(value, str | Const | Named)
    return is_simple and changing.isdisjoint(variables(value)) and not loads_in(value)

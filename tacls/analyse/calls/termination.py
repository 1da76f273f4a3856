"""Whether a call comes back: never, maybe, or surely."""

from collections.abc import Mapping

from tacls.analyse.analyses.variable_types import Integers
from tacls.analyse.queries.induction_variables import basic_inductions, integer_at
from tacls.analyse.shared.call_sites import Call
from tacls.analyse.shared.call_summary import Returns
from tacls.analyse.shared.loop_parts import comparison_ending, runs_once_a_round, writes_in
from tacls.analyse.shared.reachability import reachable
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.loops import Loop, loops_of
from tacls.represent.ir.expressions import Const, Expr, by_value
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.operators import GE, GT, LE, LT, MIRRORED, NEGATED, Operator


def can_return(flow: Flow, calls: Mapping[int, Call]) -> bool:
    """Whether some path gets to a return, or to the end, without a call that never returns."""
    graph = flow.graph
    endless = (index for index, call in calls.items() if call.summary.returns is Returns.NEVER)
    stuck = {graph.block_of[index] for index in endless if not _catches(flow, index)}

    def following(block: int) -> list[int]:
        if block == graph.exit or block in stuck or (last := graph.last(block)).kind is Kind.HALT:
            return []
        if last.kind is Kind.BRANCH and isinstance(test := last.args[0], Const):  # as in `while (1)`
            return [graph.destination(block, last.targets[test.value == 0])]
        return graph.successors[block]

    return graph.exit in reachable(graph.successors[graph.entry], following)


def _catches(flow: Flow, call: int) -> bool:
    """Whether the call may have a second way on, for a callee that throws instead of returning."""
    return any(each.kind is Kind.CHOOSE and each.name for each in flow.instrs[call + 1 : call + 2])


def unproven_loops(flow: Flow) -> list[int]:
    """The first instruction of each loop that may never end."""
    graph = flow.graph
    if all(target > block for block in range(graph.count) for target in graph.successors[block]):
        return []
    loops = flow.get(loops_of)
    headers = [target for _, target in loops.irreducible_edges]
    headers = headers or next(([loop.header] for loop in loops.merged if not _counts_to_a_bound(flow, loop)), [])
    return [min(graph.body(header).start, graph.ranges[header][-1]) for header in headers]


def _counts_to_a_bound(flow: Flow, loop: Loop) -> bool:
    """Whether every iteration tests a counter against a bound that stays the same, and steps the counter toward it."""
    for block in loop.blocks:
        stays = [target in loop.blocks for target in flow.graph.successors[block]]  # if the test holds, and if not
        ending = None if all(stays) else comparison_ending(flow, block)
        if ending is None or not runs_once_a_round(flow, loop, block):
            continue
        at, test = ending
        if at not in flow.graph.ranges[block][-2:]:  # only a comparison in its branch, or just above it, counts
            continue
        relation = test.op if stays[0] else NEGATED[test.op]
        left, right = test.args
        for counter, towards, bound in ((left, relation, right), (right, MIRRORED[relation], left)):
            steps = flow.get(basic_inductions, loop).get(counter, {}) if isinstance(counter, str) else {}
            steps_once = len(steps) == 1 and runs_once_a_round(flow, loop, flow.graph.block_of[min(steps)])
            if steps_once and _is_passed(flow, loop, at, towards, bound, *steps.values()):
                return True
    return False


def _is_passed(flow: Flow, loop: Loop, at: int, relation: Operator, bound: Expr, step: int) -> bool:
    """A counter that can wrap around may jump over its bound for ever: `i <= n` does, if n is the largest integer."""
    if relation not in (LT, LE, GT, GE) or (step > 0) != (relation in (LT, LE)) or not step:
        return False
    furthest = step if relation in (LE, GE) else step - (1 if step > 0 else -1)  # past the bound
    if (known := integer_at(flow, bound, at)) is not None:
        half = 1 << flow.semantics.bits - 1
        return -half <= known + furthest < half
    is_fixed = isinstance(by_value(bound), Const) or (isinstance(bound, str) and bound not in flow.get(writes_in, loop))
    is_typed = isinstance(bound, str) and flow.function.param_types.get(bound) == "int"
    return not furthest and is_fixed and (is_typed or flow.get(Integers).holds(bound))

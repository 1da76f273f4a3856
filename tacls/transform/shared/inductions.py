"""A loop's induction variables and how often it runs, also where φ-functions carry the values round."""

from typing import NamedTuple

from tacls.analyse.analyses.conditional_constants import Certainties
from tacls.analyse.analyses.symbolic_analysis import AffineValues
from tacls.analyse.analyses.uninitialized_variables import Initialization
from tacls.analyse.analyses.variable_types import Integers
from tacls.analyse.queries.induction_variables import Steps, basic_inductions, integer_at
from tacls.analyse.queries.webs import Webs
from tacls.analyse.shared.loop_parts import writes_in
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.loops import Loop, entries_of, loops_of
from tacls.represent.control_flow.phi_copies import carrier, with_copies
from tacls.represent.ir.expressions import Expr, Op
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.operators import ADD, SUB


class Induction(NamedTuple):
    """A basic induction variable. In SSA form it has several names, and only one of them is live at a time."""

    versions: list[str]
    steps: Steps
    start: Expr  # its value in front of the loop
    entering: str  # the name that `affine_values` has for that value


def inductions(flow: Flow, loop: Loop) -> dict[str, Induction]:
    """Under each of their names."""
    found = {name: Induction([name], steps, name, name) for name, steps in flow.get(basic_inductions, loop).items()}
    for phi in flow.graph.phis.get(loop.header, ()):
        if induction := _carried_by(flow, loop, phi):
            found |= dict.fromkeys(induction.versions, induction)
    return found


def _carried_by(flow: Flow, loop: Loop, phi: int) -> Induction | None:
    """The variable whose value a φ-function of the header takes from one iteration to the next."""
    graph, written, name = flow.graph, flow.get(writes_in, loop), flow.instrs[phi].dest or ""
    if name in flow.get(Initialization).maybe_unassigned or not flow.get(Integers).holds(name):
        return None
    starts = {dict(graph.phi_inputs(source, loop.header))[phi] for source in entries_of(flow, loop)}
    pending = [dict(graph.phi_inputs(source, loop.header))[phi] for source in loop.latches]
    versions, steps = [name], Steps()
    for version in pending:
        if version in versions:
            continue
        if not isinstance(version, str) or len(written.get(version, ())) != 1:
            return None
        [index] = written[version]
        instr = flow.instrs[index]
        if instr.is_copy or (instr.kind is Kind.PHI and graph.block_of[index] != loop.header):
            pending += instr.args
        elif step := _step(flow, index):
            stepped, steps[index] = step
            pending.append(stepped)
        else:
            return None
        versions.append(version)
    if len(starts) > 1 or not steps:
        return None
    is_live_after = flow.get(Webs).is_live_after
    if any(is_live_after(old, written[new][0]) for new in versions for old in versions if old != new):
        return None
    return Induction(versions, dict(sorted(steps.items())), starts.pop(), carrier(phi))


def _step(flow: Flow, index: int) -> tuple[Expr, int] | None:
    """The operand that an assignment adds a constant to, and that constant."""
    value = flow.instrs[index].args[0] if flow.instrs[index].kind is Kind.ASSIGN else None
    if not isinstance(value, Op) or value.op.wrapping not in (ADD, SUB):
        return None
    left, right = value.args
    if (amount := integer_at(flow, right, index)) is not None:
        return left, amount if value.op.wrapping is ADD else -amount
    amount = integer_at(flow, left, index)
    return (right, amount) if amount is not None and value.op.wrapping is ADD else None


def affine_values(flow: Flow) -> AffineValues:
    """Its blocks are those of the flow, but its instructions and loops may not be."""
    return with_copies(flow).get(AffineValues)


def trips_of(flow: Flow, loop: Loop) -> int | None:
    """How often the loop's header runs."""
    return affine_values(flow).trips.get(with_copies(flow).get(loops_of).innermost[loop.header])


def value_on_entry(flow: Flow, loop: Loop, induction: Induction) -> int | None:
    at_end = with_copies(flow).get(Certainties).at_end
    known = {at_end(at).get(induction.entering) if at < flow.graph.count else None for at in entries_of(flow, loop)}
    only = known.pop() if len(known) == 1 else None
    return only.value if only and type(only.value) is int else None

"""What the variables at an instruction were just computed from. This is how `if t` is known to test `i < n`."""

from tacls.analyse.shared.effects import Effects
from tacls.analyse.shared.reachability import reachable
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import Expr, variables
from tacls.represent.ir.instructions import Kind

_FARTHEST = 32  # instructions back

Definitions = dict[str, Expr]


def recent_definitions(flow: Flow, index: int) -> Definitions:
    """The assignments on the only path to here whose operands and result have not changed since."""
    may_write, found, changed = flow.get(Effects).may_write, Definitions(), set[str]()
    for _ in range(_FARTHEST):
        earlier = flow.graph.before(index)
        if len(earlier) != 1 or earlier[0] is None:
            break
        index = earlier[0]
        instr = flow.instrs[index]
        is_latest = instr.dest not in changed
        changed.update(may_write.get(index, ()))
        if instr.dest:
            changed.add(instr.dest)
            if is_latest and instr.kind is Kind.ASSIGN and changed.isdisjoint(instr.reads):
                found[instr.dest] = instr.args[0]
    return found


def unfolded(expr: Expr, definitions: Definitions) -> Expr:
    """Follows a variable back through copies, to a variable or to the expression that gave its value."""
    while isinstance(expr, str) and expr in definitions:
        expr = definitions[expr]
    return expr


def names_behind(expr: Expr, definitions: Definitions) -> list[str]:
    """Its variables, then those that they were computed from, and so on."""
    return reachable(variables(expr), lambda name: variables(definitions[name]) if name in definitions else ())

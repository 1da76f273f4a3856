"""A function with copies in the place of its φ-functions, for the analyses that follow only assignments."""

from tacls.represent.control_flow.edited import with_instrs
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.instructions import Instr, Kind


def carrier(phi: int) -> str:
    """The variable that each predecessor copies its operand to."""
    return f" phi{phi}"


def with_copies(flow: Flow) -> Flow:
    """It has the same blocks. The entry has no room for copies, so what comes from there is an unknown input."""
    return flow.get(_with_copies) if flow.graph.phis else flow


def _with_copies(flow: Flow) -> Flow:
    graph, instrs, starts = flow.graph, list[Instr](), []
    for block, indexes in enumerate(graph.ranges):
        starts.append(len(instrs))
        for index in indexes:
            instr = flow.instrs[index]
            instrs.append(Instr(Kind.ASSIGN, instr.dest, (carrier(index),)) if instr.kind is Kind.PHI else instr)
        operands = (each for target in graph.successors[block] for each in graph.phi_inputs(block, target))
        end = len(instrs) - graph.ends_in_jump(block)
        instrs[end:end] = [Instr(Kind.ASSIGN, carrier(phi), (operand,)) for phi, operand in operands]
    function = with_instrs(flow.function, instrs)
    function.inputs += tuple(map(carrier, graph.phis.get(0, ())))
    return Flow(function, starts)

"""Notes that tell the user why a rewrite applies."""

from tacls.analyse.analyses.conditional_constants import Certainties
from tacls.analyse.analyses.def_use_chains import definitions_of
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import Expr, is_hidden, source_name, variables
from tacls.transform.shared.opportunity import Note, notes


def constant_evidence(flow: Flow, index: int, expr: Expr) -> list[Note]:
    """The assignments that make the expression's variables constant."""
    found = []
    for name, value in flow.get(Certainties).operands.get(index, {}).items():
        if name in variables(expr) and not is_hidden(name):
            text = f"{source_name(name)} is {flow.function.show(value)} from here"
            found += notes(definitions_of(flow, index, name), text)
    return found

"""Which expressions surely hold integers. Algebra that is right for them is wrong for floats."""

from tacls.analyse.analyses.uninitialized_variables import Initialization
from tacls.analyse.shared.effects import Effects
from tacls.analyse.shared.variables import Mentions
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import Const, Expr, Named, Op, subexpressions
from tacls.represent.ir.instructions import Instr, Kind
from tacls.represent.ir.operators import (
    BOTH,
    EITHER,
    FLOAT_TO_BITS,
    NEGATED,
    NOT,
    TEST,
    TO_CHARACTER,
    TO_INT,
    TO_UNKNOWN,
    Operator,
)
from tacls.represent.ir.types import I8, PLAIN

_GIVES_INTEGER = frozenset({*NEGATED, NOT, BOTH, EITHER, TEST, TEST.implied, TO_INT, TO_INT.implied, FLOAT_TO_BITS})


_READ_AN_INTEGER = ("getint", "getch", "getchar", "_ReadInteger")


def trusted_type(flow: Flow, declared: str | None) -> str | None:
    """Where operators are untyped, nothing keeps a float out of what is declared to be an integer."""
    is_only_a_word = flow.semantics.mixed or (declared == "bool" and not flow.semantics.typed_values)
    return None if is_only_a_word else declared


def stated_type(flow: Flow, instr: Instr) -> str | None:
    """The type that an instruction's result has, whatever its operands hold."""
    if instr.kind is Kind.READ:
        is_integer = instr.type == "int" or not (instr.type or flow.semantics.mixed or flow.semantics.typed_values)
        return "int" if is_integer else None
    if instr.kind is Kind.CALL and instr.name in _READ_AN_INTEGER:
        return trusted_type(flow, "int")
    return trusted_type(flow, instr.type) if instr.type and instr.kind in (Kind.ASSIGN, Kind.CALL) else None


def _converts_to_another_type(op: Operator) -> bool:
    return op.gives.is_float or op is TO_CHARACTER or op is TO_UNKNOWN


class Integers:
    """Where operators are untyped and the program has other values, a variable is judged by all its assignments."""

    def __init__(self, flow: Flow) -> None:
        self._mixed, self._typed_values = flow.semantics.mixed, flow.semantics.typed_values
        self._instrs = flow.instrs
        self._others: set[str] = set()
        if not self._mixed:
            return
        function, mentions = flow.function, flow.get(Mentions)
        self._others = {
            *function.params,
            *function.inputs,
            *flow.get(Effects).shared,
            *flow.get(Initialization).doubtful,
        }
        self._others.update(function.names if flow.has_unknown_effects else ())
        pending = [index for index, instr in enumerate(flow.instrs) if instr.dest]
        while pending:
            instr = flow.instrs[pending.pop()]
            computed = instr.kind in (Kind.ASSIGN, Kind.PHI) and all(map(self.holds, instr.args))
            if instr.dest and instr.dest not in self._others and not computed and instr.type != "int":
                self._others.add(instr.dest)
                pending += mentions.reads[instr.dest]

    def is_float(self, expr: Expr) -> bool:
        """Whether some assignment in the function plainly makes it one."""
        assigned = (instr.args[0] for instr in self._instrs if instr.dest == expr and instr.kind is Kind.ASSIGN)
        parts = (part for value in (expr, *assigned) for part in subexpressions(value))
        return self._mixed and any(
            isinstance(part.value, float)
            if isinstance(part, Const)
            else isinstance(part, Op) and part.op.gives.is_float
            for part in parts
        )

    def holds(self, expr: Expr) -> bool:
        """In a typed language, ask this only of the operands of integer operators."""
        if isinstance(expr, Named):
            expr = expr.constant
        if isinstance(expr, Const):
            return type(expr.value) is int
        if not isinstance(expr, Op):
            return expr not in self._others
        if not self._mixed:
            has_integer_type = expr.op.gives in (PLAIN, I8) and expr.op is not TO_UNKNOWN
            return expr.op in _GIVES_INTEGER or expr.op.compares or expr.op.is_strict or has_integer_type
        if expr.op in _GIVES_INTEGER:
            return not self._typed_values
        return not expr.op.loads and not _converts_to_another_type(expr.op) and all(map(self.holds, expr.args))

"""Writes IR expressions as C."""

from tacls.read.parsing.literals import quoted
from tacls.read.toy.meaning.values import FLOAT_TYPES, constant
from tacls.represent.ir.edits import Unspellable
from tacls.represent.ir.expressions import Address, Const, Expr, Named, Op, source_name
from tacls.represent.ir.floats import Single, shortest_text
from tacls.represent.ir.instructions import Instr
from tacls.represent.ir.operators import C_CONVERSIONS, ELEMENT, INVERT, NEG, NOT, ROW
from tacls.represent.ir.program import Notation

_LEVELS = ["?", "||", "&&", "|", "^", "&", "== != ≠", "< <= > >= ≤ ≥", "<< >>", "+ -", "* / %"]
PRECEDENCE = {op: level for level, ops in enumerate(_LEVELS) for op in ops.split()}  # of those between two operands
_PREFIX, ATOM = len(_LEVELS), len(_LEVELS) + 1
_CASTS = {op: type for type, op in C_CONVERSIONS.items()}
_PREFIXES = {NEG: "-", NOT: "!", INVERT: "~"} | {op: f"({type}) " for op, type in _CASTS.items()}


def type_of(expr: Expr) -> str:
    """A type for a variable that holds an operation or a literal."""
    if isinstance(expr, Const):
        return constant(expr.value).type
    if not isinstance(expr, Op) or expr.op.compares:
        return "int"
    return next((name for name, type in FLOAT_TYPES.items() if type == expr.op.gives), "int")


def with_casts(expr: Expr) -> Expr:
    """With each implied conversion written out, for a place where it would no longer be implied."""
    if not isinstance(expr, Op):
        return expr
    op = expr.op.untyped if expr.op.is_implied else expr.op
    if op is not expr.op and op not in _CASTS:
        raise Unspellable
    return Op(op, tuple(map(with_casts, expr.args)))


def _literal(value: int | float | str) -> str:
    if isinstance(value, Single):
        return shortest_text(value) + "f"
    return quoted(value, '"') if isinstance(value, str) else repr(value)


def with_precedence(expr: Expr) -> tuple[str, int]:
    if isinstance(expr, Const):
        if expr.value == -(2**31) and isinstance(expr.value, int):
            return "(-2147483647 - 1)", ATOM  # 2147483648 is not an int
        text = _literal(expr.value)
        return text, _PREFIX if text[0] == "-" else ATOM
    if isinstance(expr, Named):
        return source_name(expr.name), ATOM
    if not isinstance(expr, Op):
        return ("&" + expr.name, _PREFIX) if isinstance(expr, Address) else (expr, ATOM)
    op = expr.op.untyped
    if op in (ELEMENT, ROW):
        return f"{written(expr.args[0])}[{written(expr.args[1])}]", ATOM
    if expr.op.is_implied:
        return with_precedence(expr.args[0])
    if op in _PREFIXES:
        return _PREFIXES[op] + _operand(expr.args[0], ATOM), _PREFIX
    level = PRECEDENCE[op.symbol]
    return f"{_operand(expr.args[0], level)} {op.symbol} {_operand(expr.args[1], level + 1)}", level


def _operand(expr: Expr, at_least: int) -> str:
    text, level = with_precedence(expr)
    return text if level >= at_least else f"({text})"


def written(expr: Expr, instr: Instr | None = None) -> str:
    return with_precedence(expr)[0]


NOTATION = Notation(written, jumps=False)

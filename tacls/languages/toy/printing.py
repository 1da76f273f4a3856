"""Writes IR expressions as C."""

from tacls.ir.expressions import Address, Const, Expr, Named, Op, untyped
from tacls.ir.instructions import Instr
from tacls.ir.program import Notation
from tacls.languages.lexical import quoted

_LEVELS = [("|",), ("^",), ("&",), ("==", "!="), ("<", "<=", ">", ">="), ("<<", ">>"), ("+", "-"), ("*", "/", "%")]
_PRECEDENCE = {op: level for level, ops in enumerate(_LEVELS) for op in ops}
_PREFIX, ATOM = len(_LEVELS), len(_LEVELS) + 1
_PREFIXES = {"neg": "-", "!": "!", "~": "~", "int": "(int) ", "float": "(double) ", "bool": "(bool) "}
_FLOAT_RESULTS = {"f+", "f-", "f*", "f/", "fneg", "f[]", "float", "as-float"}


def type_of(expr: Expr) -> str:
    """The type of an operation or a literal."""
    is_float = (
        isinstance(expr.value, float) if isinstance(expr, Const) else isinstance(expr, Op) and expr.op in _FLOAT_RESULTS
    )
    return "double" if is_float else "int"


def with_precedence(expr: Expr) -> tuple[str, int]:
    if isinstance(expr, Const):
        if expr.value == -(2**31) and isinstance(expr.value, int):
            return "(-2147483647 - 1)", ATOM  # 2147483648 is not an int
        text = quoted(expr.value, '"') if isinstance(expr.value, str) else expr.key
        return text, _PREFIX if text[0] == "-" else ATOM
    if isinstance(expr, Named):
        return expr.name, ATOM
    if not isinstance(expr, Op):
        return ("&" + expr.name, _PREFIX) if isinstance(expr, Address) else (expr, ATOM)
    op = untyped(expr.op)
    if op.startswith("as-"):
        return with_precedence(expr.args[0])
    if op in ("[]", "row"):
        return f"{written(expr.args[0])}[{written(expr.args[1])}]", ATOM
    if op in _PREFIXES:
        return _PREFIXES[op] + _operand(expr.args[0], ATOM), _PREFIX
    level = _PRECEDENCE[op]
    return f"{_operand(expr.args[0], level)} {op} {_operand(expr.args[1], level + 1)}", level


def _operand(expr: Expr, at_least: int) -> str:
    text, level = with_precedence(expr)
    return text if level >= at_least else f"({text})"


def written(expr: Expr, instr: Instr | None = None) -> str:
    return with_precedence(expr)[0]


NOTATION = Notation(written, jumps=False)

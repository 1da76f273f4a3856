"""Writes IR expressions as C."""

from tacls.read.parsing.literals import quoted
from tacls.read.toy.meaning.types import INT, CType, from_ir, spelled
from tacls.read.toy.meaning.values import type_of_constant
from tacls.represent.ir.edits import Unspellable
from tacls.represent.ir.expressions import Address, Const, Expr, Named, Op, const, source_name
from tacls.represent.ir.floats import Single, shortest_text
from tacls.represent.ir.instructions import Instr
from tacls.represent.ir.opcodes import Opcode
from tacls.represent.ir.operators import Operator
from tacls.represent.ir.program import Notation
from tacls.represent.ir.values import Wide

_LEVELS = ["?", "||", "&&", "|", "^", "&", "== != ≠", "< <= > >= ≤ ≥", "<< >>", "+ -", "* / %"]
PRECEDENCE = {op: level for level, ops in enumerate(_LEVELS) for op in ops.split()}  # of those between two operands
_PREFIX, ATOM = len(_LEVELS), len(_LEVELS) + 1
_PREFIXES = {Opcode.NEG: "-", Opcode.NOT: "!", Opcode.INVERT: "~"}
_SUFFIXES = {"unsigned": "u", "long": "L", "unsigned long": "uL", "long long": "LL", "unsigned long long": "uLL"}


def type_of(expr: Expr) -> CType:
    """A type for a variable that holds an operation or a literal."""
    if isinstance(expr, Const):
        return type_of_constant(expr.value)
    if not isinstance(expr, Op) or expr.op.compares:
        return INT
    gives = expr.op.gives
    if gives.is_pointer and not gives.written:
        raise Unspellable
    return from_ir(gives) if gives.is_pointer or gives.is_float or gives.is_wide else INT


def cast_to(op: Operator) -> CType | None:
    """The type that it converts to, if a cast can write it."""
    if op.opcode is Opcode.TEST:
        return CType("bool")
    is_cast = op.opcode is Opcode.CONVERT or (op.opcode is Opcode.RETYPE and op.symbol == op.opcode.symbol)
    return from_ir(op.gives) if is_cast else None


def with_casts(expr: Expr) -> Expr:
    """With each implied conversion written out, for a place where it would no longer be implied."""
    if not isinstance(expr, Op):
        return expr
    op = expr.op
    if op.is_implied and op.opcode is not Opcode.LITERAL:
        if cast_to(op) is None:
            raise Unspellable
        op = op.explicit
    return Op(op, tuple(map(with_casts, expr.args)))


def _literal(value: int | float | str) -> tuple[str, int]:
    if isinstance(value, str):
        return quoted(value, '"'), ATOM
    suffix = _SUFFIXES[from_ir(value.type).kind] if isinstance(value, Wide) else ""
    if isinstance(value, int) and value == -(2 ** (63 if suffix else 31)):  # without its sign, it would not fit
        return f"({value + 1}{suffix} - 1)", ATOM
    text = shortest_text(value) + "f" if isinstance(value, Single) else f"{value!r}{suffix}"
    return text, _PREFIX if text[0] == "-" else ATOM


def with_precedence(expr: Expr) -> tuple[str, int]:
    if isinstance(expr, Const):
        return _literal(expr.value)
    if isinstance(expr, Named):
        return source_name(expr.name), ATOM
    if not isinstance(expr, Op):
        return ("&" + expr.name, _PREFIX) if isinstance(expr, Address) else (expr, ATOM)
    op, first = expr.op, expr.args[0]
    if op.is_implied and op.opcode is not Opcode.ROW:
        return with_precedence(first)
    if type := cast_to(op):
        return f"({spelled(type)}) {_operand(first, ATOM)}", _PREFIX
    if op.opcode in _PREFIXES:
        return _PREFIXES[op.opcode] + _operand(first, ATOM), _PREFIX
    if (op.loads or op.stays_inside) and op.symbol not in PRECEDENCE.keys() - {"*", "&"}:
        return _with_address(op, expr.args)
    level = PRECEDENCE[op.symbol]
    left = first if op.opcode in (Opcode.SHL, Opcode.SHR) else _beside(first, expr.args[1])
    right = _beside(expr.args[1], first)
    return f"{_operand(left, level)} {op.symbol} {_operand(right, level + 1)}", level


def _beside(operand: Expr, other: Expr) -> Expr:
    """A number needs no suffix where the other operand has its type anyway, as in `total * 2`."""
    gives_the_type = isinstance(other, str) or (isinstance(other, Op) and not other.op.is_implied)
    is_small = isinstance(operand, Const) and isinstance(operand.value, Wide) and abs(operand.value) < 2**31
    return const(int(operand.value)) if gives_the_type and is_small and isinstance(operand, Const) else operand


def _with_address(op: Operator, args: tuple[Expr, ...]) -> tuple[str, int]:
    """The address of a member, a row or a struct is written as that object is."""
    if op.opcode in (Opcode.ELEMENT, Opcode.ROW):
        text = f"{_operand(args[0], ATOM)}[{written(args[1])}]"
        return ("&" + text, _PREFIX) if op.symbol == "&[]" else (text, ATOM)
    if op.opcode is Opcode.FIELD:
        return _operand(args[0], ATOM) + op.symbol, ATOM
    if op.symbol == op.opcode.symbol:  # the load of a member
        return with_precedence(args[0])
    text = _operand(args[0], _PREFIX)
    return op.symbol + (f"({text})" if text[0] == op.symbol[-1] == "&" else text), _PREFIX


def _operand(expr: Expr, at_least: int) -> str:
    text, level = with_precedence(expr)
    return text if level >= at_least else f"({text})"


def written(expr: Expr) -> str:
    return with_precedence(expr)[0]


def shown(expr: Expr, instr: Instr | None = None) -> str:
    """A table gives the value of a variable as a plain number."""
    return repr(expr.value) if isinstance(expr, Const) and isinstance(expr.value, Wide) else written(expr)


NOTATION = Notation(shown, jumps=False)

"""Bril's operations: what each is in the IR, and the types that it takes and gives."""

from typing import NamedTuple

from tacls.represent.ir.expressions import Const, Expr, Op
from tacls.represent.ir.instructions import Instr
from tacls.represent.ir.operators import (
    ADD,
    BITS_TO_FLOAT,
    BOTH,
    DIV,
    EITHER,
    EQ,
    FLOAT_TO_BITS,
    GE,
    GT,
    LE,
    LOAD,
    LT,
    MUL,
    NOT,
    POINTER_ADD,
    SUB,
    TO_CHARACTER,
    TO_INT,
    Operator,
)
from tacls.represent.ir.program import Notation
from tacls.represent.ir.types import CHARACTER, F64
from tacls.represent.ir.values import Char

POINTER = "ptr"  # any pointer type
ANY = "any"
# Bril's interpreter reads a constant as a JSON number, and so rounds any integer beyond this.
_LARGEST_EXACT = 2**53
_ESCAPED = {code: "\\" + letter for code, letter in zip((0, *range(7, 14)), "0abtnvfr", strict=True)}


class Opcode(NamedTuple):
    op: Operator
    takes: tuple[str, ...]
    gives: str | None  # None if it follows from the operands


_ARITHMETIC = {"add": ADD, "sub": SUB, "mul": MUL, "div": DIV}
_COMPARISONS = {"eq": EQ, "lt": LT, "gt": GT, "le": LE, "ge": GE}

OPCODES = {
    **{name: Opcode(op, ("int", "int"), "int") for name, op in _ARITHMETIC.items()},
    **{name: Opcode(op, ("int", "int"), "bool") for name, op in _COMPARISONS.items()},
    **{"f" + name: Opcode(op.on(F64), ("float", "float"), "float") for name, op in _ARITHMETIC.items()},
    **{"f" + name: Opcode(op.on(F64), ("float", "float"), "bool") for name, op in _COMPARISONS.items()},
    **{"c" + name: Opcode(op.on(CHARACTER), ("char", "char"), "bool") for name, op in _COMPARISONS.items()},
    "and": Opcode(BOTH, ("bool", "bool"), "bool"),
    "or": Opcode(EITHER, ("bool", "bool"), "bool"),
    "not": Opcode(NOT, ("bool",), "bool"),
    "ptradd": Opcode(POINTER_ADD, (POINTER, "int"), None),
    "load": Opcode(LOAD, (POINTER,), None),
    "char2int": Opcode(TO_INT, ("char",), "int"),
    "int2char": Opcode(TO_CHARACTER, ("int",), "char"),
    "float2bits": Opcode(FLOAT_TO_BITS, ("float",), "int"),
    "bits2float": Opcode(BITS_TO_FLOAT, ("int",), "float"),
}
NAMES = {opcode.op: name for name, opcode in OPCODES.items()}
LITERAL_TYPES = {bool: "bool", int: "int", float: "float", Char: "char"}


def written(expr: Expr, instr: Instr | None = None) -> str:
    if isinstance(expr, Op):
        return " ".join([NAMES.get(expr.op, expr.op.symbol), *map(written, expr.args)])
    if isinstance(expr, Const):
        if isinstance(expr.value, Char):  # Bril escapes only a few control characters
            return f"'{_ESCAPED.get(expr.value, chr(expr.value))}'"
        return expr.key.lower()
    return str(expr)


def can_hold(value: Const, type: str | None) -> bool:
    """Whether a `const` with this annotation gives exactly the value."""
    if isinstance(value.value, float):
        return type != ANY  # the annotation is all that tells the interpreter that a number is a float
    return isinstance(value.value, int) and abs(value.value) <= _LARGEST_EXACT


NOTATION = Notation(written, can_hold, immediates=False, call_results_optional=False, implicit_return=True)

"""The lattice of signs, and the rules of signs.

A rule's result is the string of the signs that it may have, and is empty if the run stops.
"""

from tacls.analyse.lattices.set import SetLattice
from tacls.represent.ir.operators import (
    ADD,
    BOTH,
    DIV,
    EITHER,
    EQ,
    GE,
    GT,
    INVERT,
    LE,
    LT,
    MUL,
    NE,
    NEG,
    NEGATED,
    NOT,
    REM,
    SUB,
    TEST,
    TO_FLOAT,
    TO_FLOAT32,
    TO_INT,
    Operator,
)

ANY = "-0+"

# A row for each sign of the left operand, and a column for each of the right, both in the order -, 0, +.
_TABLES = {
    ADD: [["-",  "-",  ANY],
          ["-",  "0",  "+"],
          [ANY,  "+",  "+"]],
    SUB: [[ANY,  "-",  "-"],
          ["+",  "0",  "-"],
          ["+",  "+",  ANY]],
    MUL: [["+",  "0",  "-"],
          ["0",  "0",  "0"],
          ["-",  "0",  "+"]],
    DIV: [["0+", "",   "-0"],
          ["0",  "",   "0"],
          ["-0", "",   "0+"]],
    REM: [["-0", "",   "-0"],
          ["0",  "",   "0"],
          ["0+", "",   "0+"]],
    BOTH: [["+", "0",  "+"],
           ["0", "0",  "0"],
           ["+", "0",  "+"]],
    EITHER: [["+", "+",  "+"],
           ["+", "0",  "+"],
           ["+", "+",  "+"]],
}  # fmt: skip
# The result for -, 0 and +.
_UNARY = {
    NEG: ["+", "0", "-"],
    INVERT: ["0+", "-", "-"],
    NOT: ["0", "+", "0"],
    TEST: ["+", "0", "+"],
    TO_INT: ["-0", "0", "0+"],
    TO_FLOAT: ["-", "0", "+"],
    TO_FLOAT32: ["-", "0", "+"],
}
_TRUE_WHEN = {LT: "<", LE: "<=", GT: ">", GE: ">=", EQ: "=", NE: "<>"}


class SignLattice(SetLattice[str]):
    """Most books keep only the single signs, and take any larger set for the bottom."""

    def __init__(self, keeps_sets: bool) -> None:
        super().__init__(ANY)
        self._keeps_sets = keeps_sets

    def meet(self, a: frozenset[str], b: frozenset[str]) -> frozenset[str]:
        return a | b if self._keeps_sets or len(a | b) < 2 else self.bottom


def sign_of(value: int | float | str) -> str:
    return ANY if isinstance(value, str) else "-" if value < 0 else "+" if value > 0 else "0"


def signs_of_operation(op: Operator, *signs: str) -> str:
    name, positions = op.untyped, [ANY.index(sign) for sign in signs]
    if name in NEGATED:
        return _compared(name, *positions)
    if name in _TABLES:
        return _TABLES[name][positions[0]][positions[1]] or (
            ANY if op is not name else ""
        )  # a float may be divided by 0
    return _UNARY[name][positions[0]] if name in _UNARY else ANY


def _compared(op: Operator, left: int, right: int) -> str:
    """False is 0, and true is positive."""
    orders = "<" if left < right else ">" if left > right else "=" if ANY[left] == "0" else "<=>"
    return "".join({"+" if order in _TRUE_WHEN[op] else "0" for order in orders})

"""The lattice of signs, and the rules of signs.

A rule's result is the string of the signs that it may have, and is empty if the run stops.
"""

from itertools import product

from tacls.analyse.lattices.set import SetLattice
from tacls.represent.ir.meanings import meaning
from tacls.represent.ir.opcodes import Opcode
from tacls.represent.ir.operators import INVERT, NEG, NEGATED, NOT, TEST, TO_FLOAT, TO_FLOAT32, TO_INT, Operator
from tacls.represent.ir.program import Semantics

ANY = "-0+"

# A row for each sign of the left operand, and a column for each of the right, both in the order -, 0, +.
_TABLES = {
    Opcode.ADD:    [["-",  "-",  ANY],
                    ["-",  "0",  "+"],
                    [ANY,  "+",  "+"]],
    Opcode.SUB:    [[ANY,  "-",  "-"],
                    ["+",  "0",  "-"],
                    ["+",  "+",  ANY]],
    Opcode.MUL:    [["+",  "0",  "-"],
                    ["0",  "0",  "0"],
                    ["-",  "0",  "+"]],
    Opcode.DIV:    [["0+", "",   "-0"],
                    ["0",  "",   "0"],
                    ["-0", "",   "0+"]],
    Opcode.REM:    [["-0", "",   "-0"],
                    ["0",  "",   "0"],
                    ["0+", "",   "0+"]],
    Opcode.BOTH:   [["+",  "0",  "+"],
                    ["0",  "0",  "0"],
                    ["+",  "0",  "+"]],
    Opcode.EITHER: [["+",  "+",  "+"],
                    ["+",  "0",  "+"],
                    ["+",  "+",  "+"]],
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
_SAMPLES = {"-": (-2, -1), "0": (0,), "+": (1, 2)}  # enough for every order of two numbers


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
    if op.opcode is Opcode.AS_IS:
        return signs[0]
    found = _signs_without_wrapping(op, signs)
    return found.replace("-", "+") if op.gives.is_unsigned else found


def _signs_without_wrapping(op: Operator, signs: tuple[str, ...]) -> str:
    plain, positions = op.untyped, [ANY.index(sign) for sign in signs]
    if op.opcode is Opcode.CONVERT and op.gives.bits == 64 and not (op.is_strict or op.gives.is_float):
        return _UNARY[TO_INT][positions[0]]
    if plain in NEGATED:  # false is 0, and true is positive
        compare = meaning(plain, Semantics())
        return "".join({sign_of(compare(*pair)) for pair in product(*(_SAMPLES[sign] for sign in signs))})
    if plain.opcode in _TABLES and not plain.is_strict:
        result = _TABLES[plain.opcode][positions[0]][positions[1]]
        return (
            ANY if not result and op is not plain and not (op.type.is_wide and not op.is_strict) else result
        )  # a float may be divided by 0
    return _UNARY[plain][positions[0]] if plain in _UNARY else ANY

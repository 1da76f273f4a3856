"""The operators on a language's own numbers, by the symbols that C and TAC share."""

from tacls.represent.ir import operators
from tacls.represent.ir.operators import NEGATED, Operator

_ARITHMETIC = (operators.ADD, operators.SUB, operators.MUL, operators.DIV, operators.REM, operators.POW, operators.NEG)
_ON_BITS = (operators.AND, operators.OR, operators.XOR, operators.INVERT, operators.SHL, operators.SHR)
_LOGICAL = (operators.BOTH, operators.EITHER, operators.NOT)
_OF_MEMORY = (operators.LOAD, operators.ELEMENT, operators.ROW)
_CASTS = (*operators.C_CONVERSIONS.values(), operators.TO_CHARACTER, operators.FLOAT_TO_BITS, operators.BITS_TO_FLOAT)

BY_SYMBOL: dict[str, Operator] = {
    op.symbol: op for op in (*_ARITHMETIC, *_ON_BITS, *NEGATED, *_LOGICAL, *_OF_MEMORY, *_CASTS)
}

"""Operators: an opcode, with a type and flags.

Equal operators are one object, so `op is ADD` asks for the sum of the language's own numbers, and for no other sum.
An analysis that knows only those thus leaves floats and other widths alone without having to think of them.
"""

from enum import Flag as Flags
from enum import auto
from threading import Lock
from weakref import WeakValueDictionary

from tacls.represent.ir.opcodes import Opcode, Trait
from tacls.represent.ir.types import CHARACTER, F32, F64, I8, I32, I64, PLAIN, POINTER, Type
from tacls.support.caching import lazy


class Flag(Flags):
    NONE = 0
    IMPLIED = auto()  # the source does not write it
    # As in LLVM, what C leaves undefined has no value: a shift that goes too far, or a float that does not fit.
    STRICT = auto()
    UNORDERED = auto()  # a strict comparison that is true for a NaN
    # The promises of a strict operator. It has no value where one is broken.
    NO_SIGNED_WRAP = auto()
    NO_UNSIGNED_WRAP = auto()
    EXACT = auto()
    DISJOINT = auto()
    NOT_NEGATIVE = auto()
    SAME_SIGN = auto()
    OTHER_PROMISE = auto()


class Operator:
    """`type` is that of its operands. `symbol` is for people to read: only a front end may decide anything by it."""

    def __init__(self, opcode: Opcode, type: Type, gives: Type, flags: Flag, symbol: str) -> None:
        self.opcode, self.type, self.gives, self.flags, self.symbol = opcode, type, gives, flags, symbol
        traits = opcode.traits
        self.is_strict = Flag.STRICT in flags
        self.is_implied = Flag.IMPLIED in flags or (opcode, type) == (Opcode.ROW, PLAIN)
        self.is_logical = Trait.LOGICAL in traits
        self.is_unsigned = Trait.UNSIGNED in traits
        self.loads = Trait.LOADS in traits
        self.stays_inside = Trait.STAYS_INSIDE in traits
        self.compares = Trait.COMPARES in traits and not self.is_strict
        self.commutes = Trait.COMMUTES in traits and (opcode, type) != (Opcode.ADD, POINTER)
        self.divides = Trait.DIVIDES in traits and not type.is_float
        may_not_fit = opcode is Opcode.CONVERT and (type.is_float or (type == PLAIN and gives in (PLAIN, CHARACTER)))
        may_not_fit &= not self.is_strict and not gives.is_float
        needs_one_object = opcode is Opcode.DISTANCE or (type.is_pointer and self.compares and not self.commutes)
        self.may_fault = self.loads or self.divides or may_not_fit or needs_one_object or opcode is Opcode.POW

    def __repr__(self) -> str:
        return f"<{self.opcode.name} {self.type} {self.gives} {self.flags} {self.symbol}>"

    def on(self, type: Type) -> "Operator":
        """The same operation, on another type."""
        return operator(self.opcode, type)

    @lazy
    def implied(self) -> "Operator":
        return operator(self.opcode, self.type, self.gives, self.flags | Flag.IMPLIED, self.symbol)

    @lazy
    def explicit(self) -> "Operator":
        return operator(self.opcode, self.type, self.gives, self.flags & ~Flag.IMPLIED, self.symbol)

    @lazy
    def wrapping(self) -> "Operator":
        """The plain operator that a strict one agrees with wherever it has a value, or else the operator itself."""
        is_plain = self.opcode in _AGREE_ON_32_BITS and self.type == I32 and Flag.OTHER_PROMISE not in self.flags
        return operator(self.opcode) if is_plain else self

    @lazy
    def untyped(self) -> "Operator":
        """What TAC would write for it. TAC has no types, implies nothing, and has few of the strict operators."""
        if self.is_strict:
            return self.wrapping
        if Trait.CONVERTS in self.opcode.traits:
            return operator(self.opcode, self.type, self.gives, symbol=self.symbol)
        return operator(self.opcode)


_made: WeakValueDictionary[object, Operator] = WeakValueDictionary()
_making = Lock()


def operator(
    opcode: Opcode, type: Type = PLAIN, gives: Type | None = None, flags: Flag = Flag.NONE, symbol: str = ""
) -> Operator:
    """`gives` is needed only where the result has another type than the operands."""
    fields = opcode, type, gives or type, flags, symbol or opcode.symbol
    with _making:
        return _made.get(fields) or _made.setdefault(fields, Operator(*fields))


ADD, SUB, MUL, DIV, REM, POW = map(operator, (Opcode.ADD, Opcode.SUB, Opcode.MUL, Opcode.DIV, Opcode.REM, Opcode.POW))
AND, OR, XOR, SHL, SHR = map(operator, (Opcode.AND, Opcode.OR, Opcode.XOR, Opcode.SHL, Opcode.SHR))
EQ, NE, LT, LE, GT, GE = map(operator, (Opcode.EQ, Opcode.NE, Opcode.LT, Opcode.LE, Opcode.GT, Opcode.GE))
BOTH, EITHER, NOT, TEST = map(operator, (Opcode.BOTH, Opcode.EITHER, Opcode.NOT, Opcode.TEST))
NEG, INVERT, LOAD, ELEMENT, ROW = map(operator, (Opcode.NEG, Opcode.INVERT, Opcode.LOAD, Opcode.ELEMENT, Opcode.ROW))
POINTER_ADD = ADD.on(POINTER)
TO_INT = operator(Opcode.CONVERT, gives=PLAIN, symbol="int")
TO_INT8 = operator(Opcode.CONVERT, gives=I8, symbol="int8")
TO_FLOAT = operator(Opcode.CONVERT, gives=F64, symbol="float")
TO_FLOAT32 = operator(Opcode.CONVERT, gives=F32, symbol="float32")
TO_CHARACTER = operator(Opcode.CONVERT, gives=CHARACTER, symbol="char")
TO_UNKNOWN = operator(Opcode.KEEP).implied
AS_IS = operator(Opcode.AS_IS).implied
LITERAL = operator(Opcode.LITERAL, POINTER).implied
FLOAT_TO_BITS = operator(Opcode.REINTERPRET, F64, I64, symbol="float2bits")
BITS_TO_FLOAT = operator(Opcode.REINTERPRET, I64, F64, symbol="bits2float")

NEGATED = {LT: GE, LE: GT, GT: LE, GE: LT, EQ: NE, NE: EQ}
MIRRORED = {LT: GT, LE: GE, GT: LT, GE: LE, EQ: EQ, NE: NE}
ADDRESS_ARITHMETIC = frozenset({ADD, SUB, POINTER_ADD, ROW})  # each may give an address, if it is given one
C_CONVERSIONS = {"int": TO_INT, "char": TO_INT8, "bool": TEST, "double": TO_FLOAT, "float": TO_FLOAT32}
_AGREE_ON_32_BITS = {op.opcode for op in (ADD, SUB, MUL, DIV, REM, AND, OR, XOR, SHL, SHR)}

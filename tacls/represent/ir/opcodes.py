"""The table of opcodes. Folding, running and proving all take an opcode's meaning from here.

A meaning is that of mathematics, on integers of any size. `meanings.py` fits it to a type.
"""

import math
import operator
from collections.abc import Callable
from enum import Enum, Flag, auto
from typing import Any

from tacls.represent.ir.values import Fault
from tacls.support import limits


class Trait(Flag):
    NONE = 0
    COMMUTES = auto()
    COMPARES = auto()
    LOGICAL = auto()  # its operands count only as true or false
    DIVIDES = auto()
    SHIFTS = auto()
    UNSIGNED = auto()  # it reads its operands without a sign
    CONVERTS = auto()
    LOADS = auto()
    STAYS_INSIDE = auto()  # it gives an address in the object that its first operand points into


def quotient(a: int, b: int) -> int:
    """Rounded towards zero, as in C."""
    if b == 0:
        raise Fault("division by zero")
    return a // b if (a < 0) == (b < 0) else -(-a // b)


def _remainder(a: int, b: int) -> int:
    return a - b * quotient(a, b)


def _power(a: int, b: int) -> int:
    if b < 0:  # languages disagree on what that gives
        raise Fault("a negative power of an integer")
    return pow(a, b, 1 << limits.INT_BITS)  # no type keeps more bits


def _float_quotient(a: float, b: float) -> float:
    if b == 0:
        return math.nan if a == 0 or math.isnan(a) else math.copysign(math.inf, a) * math.copysign(1, b)
    return a / b


def _float_remainder(a: float, b: float) -> float:
    return math.nan if b == 0 or math.isinf(a) else math.fmod(a, b)


def _float_power(a: float, b: float) -> float:
    try:
        return math.pow(a, b)
    except (ValueError, OverflowError):
        raise Fault(f"{a!r} ** {b!r} has no value") from None


class Opcode(Enum):
    # fmt: off
    #              symbol     traits                            on integers      on floats
    ADD          = "+",       Trait.COMMUTES,                   operator.add,    operator.add
    SUB          = "-",       Trait.NONE,                       operator.sub,    operator.sub
    MUL          = "*",       Trait.COMMUTES,                   operator.mul,    operator.mul
    DIV          = "/",       Trait.DIVIDES,                    quotient,        _float_quotient
    REM          = "%",       Trait.DIVIDES,                    _remainder,      _float_remainder
    UDIV         = "/",       Trait.DIVIDES | Trait.UNSIGNED,   quotient
    UREM         = "%",       Trait.DIVIDES | Trait.UNSIGNED,   _remainder
    POW          = "**",      Trait.NONE,                       _power,          _float_power
    NEG          = "neg",     Trait.NONE,                       operator.neg,    operator.neg
    AND          = "&",       Trait.COMMUTES,                   operator.and_
    OR           = "|",       Trait.COMMUTES,                   operator.or_
    XOR          = "^",       Trait.COMMUTES,                   operator.xor
    INVERT       = "~",       Trait.NONE,                       operator.invert
    SHL          = "<<",      Trait.SHIFTS,                     operator.lshift
    SHR          = ">>",      Trait.SHIFTS,                     operator.rshift
    USHR         = ">>",      Trait.SHIFTS | Trait.UNSIGNED,    operator.rshift
    EQ           = "==",      Trait.COMPARES | Trait.COMMUTES,  operator.eq,     operator.eq
    NE           = "!=",      Trait.COMPARES | Trait.COMMUTES,  operator.ne,     operator.ne
    LT           = "<",       Trait.COMPARES,                   operator.lt,     operator.lt
    LE           = "<=",      Trait.COMPARES,                   operator.le,     operator.le
    GT           = ">",       Trait.COMPARES,                   operator.gt,     operator.gt
    GE           = ">=",      Trait.COMPARES,                   operator.ge,     operator.ge
    ULT          = "<",       Trait.COMPARES | Trait.UNSIGNED,  operator.lt
    ULE          = "<=",      Trait.COMPARES | Trait.UNSIGNED,  operator.le
    UGT          = ">",       Trait.COMPARES | Trait.UNSIGNED,  operator.gt
    UGE          = ">=",      Trait.COMPARES | Trait.UNSIGNED,  operator.ge
    BOTH         = "&&",      Trait.LOGICAL | Trait.COMMUTES,   operator.and_
    EITHER       = "||",      Trait.LOGICAL | Trait.COMMUTES,   operator.or_
    NOT          = "!",       Trait.LOGICAL,                    operator.not_
    TEST         = "bool",    Trait.LOGICAL,                    bool
    CONVERT      = "convert", Trait.CONVERTS,                   operator.pos,    operator.pos
    UCONVERT     = "convert", Trait.CONVERTS | Trait.UNSIGNED,  operator.pos,    operator.pos
    # These do no arithmetic of their own. With a type, an index or a width counts values of that type.
    REINTERPRET  = "bits",    Trait.CONVERTS      # the same bits, as another type
    KEEP         = "unknown", Trait.NONE          # converts to a type that is not known, so a run changes nothing
    AS_IS        = "as is",   Trait.NONE          # its operand, or an undefined value if that was never assigned
    SELECT       = "select",  Trait.NONE          # the second operand if the first is true, or else the third
    LOAD         = "load",    Trait.LOADS         # *p
    ELEMENT      = "[]",      Trait.LOADS         # a[i]
    ROW          = "row",     Trait.STAYS_INSIDE  # a + i × width
    FIELD        = "field",   Trait.STAYS_INSIDE  # p + a constant number of bytes
    RETYPE       = "retype",  Trait.STAYS_INSIDE  # the same address, as another type of pointer
    INSIDE       = "inside",  Trait.STAYS_INSIDE  # some address in that object
    DISTANCE     = "-",       Trait.NONE          # (p - q) / width
    LITERAL      = "literal", Trait.NONE          # the address of a string's characters, which cannot be changed
    OTHER        = "other",   Trait.NONE          # it has no effects, and tacls knows no more
    # fmt: on

    def __init__(
        self,
        symbol: str,
        traits: Trait,
        on_integers: Callable[..., Any] | None = None,
        on_floats: Callable[..., Any] | None = None,
    ) -> None:
        self.symbol, self.traits, self.on_integers, self.on_floats = symbol, traits, on_integers, on_floats

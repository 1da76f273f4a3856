"""The types of values. A type is a small value, and equal types are equal tuples."""

from collections.abc import Hashable
from enum import Enum, auto
from typing import NamedTuple


class Sort(Enum):
    # The language's own numbers: integers of `Semantics.bits` bits, or in untyped TAC whatever the operands hold.
    PLAIN = auto()
    INTEGER = auto()
    FLOAT = auto()
    CHARACTER = auto()
    POINTER = auto()
    OTHER = auto()  # tacls does not compute with it


class Type(NamedTuple):
    sort: Sort
    bits: int = 0
    # Its values start at 0. LLVM's integers never do: there, the opcode says how to read them.
    is_unsigned: bool = False
    written: Hashable = None  # the language's own type, where that says more. Only its front end looks inside

    @property
    def bare(self) -> "Type":
        """All that matters to a run."""
        return self if self.written is None else Type(self.sort, self.bits, self.is_unsigned)

    @property
    def size(self) -> int:
        """In bytes. A plain value covers one."""
        return (self.bits + 7) // 8 or 1

    @property
    def is_integer(self) -> bool:
        return self.sort is Sort.INTEGER

    @property
    def is_float(self) -> bool:
        return self.sort is Sort.FLOAT

    @property
    def is_pointer(self) -> bool:
        return self.sort is Sort.POINTER

    @property
    def is_wide(self) -> bool:
        """Whether it is an integer with values that C's `int` cannot hold."""
        return self.sort is Sort.INTEGER and self.bits + self.is_unsigned > 32

    def fitted(self, value: int) -> int:
        """The value of this type that has the same low bits."""
        least = 0 if self.is_unsigned else -(1 << self.bits - 1)
        return (value - least) % (1 << self.bits) + least


PLAIN, CHARACTER, POINTER, OTHER = Type(Sort.PLAIN), Type(Sort.CHARACTER), Type(Sort.POINTER, 64), Type(Sort.OTHER)
TRUTH, I8, I16, I32, I64 = (Type(Sort.INTEGER, bits) for bits in (1, 8, 16, 32, 64))
U8, U16, U32, U64 = (Type(Sort.INTEGER, bits, is_unsigned=True) for bits in (8, 16, 32, 64))
F32, F64 = Type(Sort.FLOAT, 32), Type(Sort.FLOAT, 64)

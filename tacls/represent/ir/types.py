"""The types of values. A type is a small value, and equal types are equal tuples."""

from enum import Enum, auto
from typing import NamedTuple


class Sort(Enum):
    # The language's own numbers: integers of `Semantics.bits` bits, or in untyped TAC whatever the operands hold.
    PLAIN = auto()
    INTEGER = auto()  # it has no sign of its own: the opcode says how to read it
    FLOAT = auto()
    CHARACTER = auto()
    POINTER = auto()
    OTHER = auto()  # tacls does not compute with it


class Type(NamedTuple):
    sort: Sort
    bits: int = 0

    @property
    def size(self) -> int:
        """In bytes."""
        return (self.bits + 7) // 8

    @property
    def is_integer(self) -> bool:
        return self.sort is Sort.INTEGER

    @property
    def is_float(self) -> bool:
        return self.sort is Sort.FLOAT


PLAIN, CHARACTER, POINTER, OTHER = Type(Sort.PLAIN), Type(Sort.CHARACTER), Type(Sort.POINTER, 64), Type(Sort.OTHER)
TRUTH, I8, I32, I64 = (Type(Sort.INTEGER, bits) for bits in (1, 8, 32, 64))
F32, F64 = Type(Sort.FLOAT, 32), Type(Sort.FLOAT, 64)

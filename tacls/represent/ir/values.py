"""Run-time values, and how they print."""

import math
import zlib
from enum import Enum, auto
from typing import NamedTuple, TypeAlias

from tacls.represent.ir.types import PLAIN, Type


class Fault(Exception):
    """Something that stops a run, such as a division by zero."""


class Char(int):
    """Computes as its code point and prints as itself."""

    def __repr__(self) -> str:
        return repr(chr(self))


class Wide(int):
    """A constant of a wide type, such as `5u` or `5L`. An analysis of the plain integers leaves it alone."""

    type: Type

    def __new__(cls, value: int, type: Type) -> "Wide":
        wide = super().__new__(cls, type.fitted(value))
        wide.type = type
        return wide


class Callee(str):
    """The address of the function with this name."""


class Member(int):
    """A field of a structure, as the offset that its name stands for. It prints as it is written: `.x` or `->x`."""

    written: str

    def __new__(cls, written: str) -> "Member":
        member = super().__new__(cls, zlib.crc32(written.lstrip(".->").encode()) & 0x3FFF_FFF8)
        member.written = written
        return member


class Undefined:
    """The result of `undef`: it can be copied, and nothing else."""


UNDEFINED = Undefined()


class Role(Enum):
    VARIABLE = auto()  # or any object in a language other than C
    HEAP = auto()
    LITERAL = auto()


class Memory:
    """One object: a variable, an array or an allocation. `size` is None for outside memory, and `fill` is None if
    its cells start unwritten.

    Offsets and sizes count bytes. A cell holds one value, which covers as many bytes as its type has. A plain value
    has no type, and covers one: so TAC may index the same array by `i` or by `4 * i`, as its course likes.
    While all its cells have one `type`, their keys count cells. After that the keys count bytes, and `fill` is a byte.
    """

    __slots__ = (
        "cells",
        "count",
        "declared",
        "fill",
        "freed",
        "is_given",
        "name",
        "role",
        "size",
        "type",
        "types",
        "width",
    )

    def __init__(self, name: str, size: int | None, fill: "Value | None", type: Type = PLAIN) -> None:
        self.name = name
        self.size = size
        self.fill = fill
        self.role = Role.VARIABLE
        self.freed = ""  # how it ended, in words that can follow its name
        self.is_given = size is None  # its values come from outside the program, a cell at a time
        self.declared = type
        self.type: Type | None = type
        self.width = type.size  # the bytes from one key to the next
        self.count = (size or 0) // self.width  # the keys from 0 that need no other check
        self.cells: dict[int, Value] = {}
        self.types: dict[int, Type] = {}  # of each cell, once they differ

    def hold(self, type: Type | None) -> None:
        """From now on its cells have this type, or with None, each has its own."""
        self.type, self.width = type, type.size if type else 1
        self.count = 0 if self.freed else (self.size or 0) // self.width

    def clear(self) -> None:
        self.cells.clear()
        self.types.clear()


class Pointer(NamedTuple):
    memory: Memory
    offset: int


Value: TypeAlias = int | float | str | Pointer | Undefined


def truth(value: Value) -> bool:
    if isinstance(value, Undefined):
        raise Fault("an undefined value cannot be tested")
    return value != 0


def wrap(value: int, bits: int) -> int:
    half = 1 << (bits - 1)
    return ((value + half) & (2 * half - 1)) - half


def describe(value: Value) -> str:
    """The kind of a value, for a fault's message."""
    kinds = {float: "a float", str: "a string", Pointer: "an address", Undefined: "an undefined value"}
    return next((words for kind, words in kinds.items() if isinstance(value, kind)), "an integer")


def printed(value: Value, fixed_decimals: bool = False) -> str:
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, Char):
        return chr(value)
    if isinstance(value, float):
        return _with_17_decimals(value) if fixed_decimals else repr(value)
    if isinstance(value, Pointer):
        return f"&{value.memory.name}[{value.offset // value.memory.width}]"
    if isinstance(value, Undefined):
        raise Fault("an undefined value cannot be printed")
    return str(value)


def _with_17_decimals(value: float) -> str:
    if math.isnan(value):
        return "NaN"
    if math.isinf(value):
        return "Infinity" if value > 0 else "-Infinity"
    if value and abs(math.log10(abs(value))) >= 10:
        digits, exponent = f"{value:.17e}".split("e")
        return f"{digits}e{int(exponent):+d}"
    return f"{value:.17f}"

"""The types of a random program."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Scalar:
    name: str  # in C
    kind: str  # "int", "float" or "bool". Only Bril keeps the last apart from the first
    bits: int
    is_unsigned: bool = False


@dataclass(frozen=True)
class Array:
    element: "Scalar | Array"
    size: int


@dataclass(frozen=True)
class Pointer:
    element: Scalar | Array
    size: int = 1  # it always points at this many elements, or more


BOOL, CHAR, INT = Scalar("bool", "int", 1), Scalar("char", "int", 8), Scalar("int", "int", 32)
FLOAT, DOUBLE = Scalar("float", "float", 32), Scalar("double", "float", 64)
TRUTH = Scalar("int", "bool", 1)  # what a comparison gives


def scalar_in(type):
    return type if isinstance(type, Scalar) else scalar_in(type.element)


def sizes_of(type):
    return () if isinstance(type, Scalar) else (type.size, *sizes_of(type.element))


def common_type(*types):
    """C's usual arithmetic conversions."""
    return max(INT, *types, key=lambda type: (type.kind == "float", type.bits, type.is_unsigned))

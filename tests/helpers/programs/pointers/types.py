"""C's types on x86-64 Linux, and how they are written."""

from typing import NamedTuple


class Integer(NamedTuple):
    name: str
    size: int
    is_signed: bool


class Real(NamedTuple):
    name: str


class Pointer(NamedTuple):
    element: tuple
    room: int = 1  # how many elements may be used through it. With 0, it is null or has room for one


class Array(NamedTuple):
    element: tuple
    length: int
    is_array: bool = True  # so that it never equals a pointer


class Record:
    """A struct or a union. It may point to itself, so it is compared by identity."""

    def __init__(self, name, is_union=False):
        self.name, self.is_union, self.fields = name, is_union, {}


class FunctionPointer(NamedTuple):
    result: tuple | None
    params: tuple
    keeps_pointers: bool  # it may store its arguments anywhere, so they must last


BOOL, CHAR, BYTE = Integer("_Bool", 1, False), Integer("char", 1, True), Integer("unsigned char", 1, False)
SHORT, USHORT = Integer("short", 2, True), Integer("unsigned short", 2, False)
INT, UNSIGNED = Integer("int", 4, True), Integer("unsigned", 4, False)
LONG, ULONG = Integer("long", 8, True), Integer("unsigned long", 8, False)
INTEGERS = (
    *(BOOL, CHAR, BYTE, SHORT, USHORT, INT, UNSIGNED, UNSIGNED, LONG, LONG, ULONG),
    *(Integer("signed char", 1, True), Integer("long long", 8, True), Integer("unsigned long long", 8, False)),
    *(Integer("uint8_t", 1, False), Integer("int16_t", 2, True), Integer("uint32_t", 4, False)),
    *(Integer("int64_t", 8, True), Integer("size_t", 8, False)),
)
REALS = (Real("float"), Real("double"))
FORMATS = {INT: "%d", UNSIGNED: "%u", LONG: "%ld", ULONG: "%lu"}


def promoted(type):
    """`long long` counts as `long`, which behaves the same."""
    return INT if type.size < 4 else next(each for each in FORMATS if each[1:] == type[1:])


def common(left, right):
    return max(promoted(left), promoted(right), key=lambda type: (type.size, not type.is_signed))


def is_integer(type):
    return isinstance(type, Integer)


def is_scalar(type):
    return not isinstance(type, Array | Record)


def parts(type):
    """What follows an object's name to reach each of its direct parts, with the part's type."""
    if isinstance(type, Array):
        return [(f"[{index}]", type.element) for index in range(type.length)]
    fields = [(f".{name}", each) for name, each in type.fields.items()]
    return fields[:1] if type.is_union else fields


def leaves(type):
    """The scalars that fill an object."""
    if is_scalar(type):
        return [("", type)]
    return [(step + rest, leaf) for step, part in parts(type) for rest, leaf in leaves(part)]


def may_be_zero(type):
    return not any(
        isinstance(leaf, FunctionPointer) or (isinstance(leaf, Pointer) and leaf.room) for _, leaf in leaves(type)
    )


def declared(type, name=""):
    """Without a name, it is the type as a cast writes it."""
    if isinstance(type, Pointer):
        return declared(type.element, f"(*{name})" if isinstance(type.element, Array) else f"*{name}")
    if isinstance(type, Array):
        return declared(type.element, f"{name}[{type.length}]")
    if isinstance(type, FunctionPointer):
        return declared(type.result, f"(*{name})({', '.join(map(declared, type.params)) or 'void'})")
    return f"{type.name if type else 'void'} {name}".strip()

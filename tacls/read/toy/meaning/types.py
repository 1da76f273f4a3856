"""C's types, with their sizes on x86-64 Linux, and what the IR makes of them."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from tacls.represent.ir.types import F32, F64, I8, I16, I32, I64, OTHER, PLAIN, POINTER, U8, U16, U32, U64, Type

# From the lowest rank to the highest.
_INTEGERS = {
    "bool": U8,
    "char": I8,
    "signed char": I8,
    "unsigned char": U8,
    "short": I16,
    "unsigned short": U16,
    "int": I32,
    "unsigned": U32,
    "long": I64,
    "unsigned long": U64,
    "long long": I64._replace(written="long long"),
    "unsigned long long": U64._replace(written="unsigned long long"),
}
_NUMBERS = _INTEGERS | {"float": F32, "double": F64}
_RANKS = {kind: rank for rank, kind in enumerate(_NUMBERS)}
_KINDS = {type: kind for kind, type in reversed(_NUMBERS.items()) if kind != "bool"} | {PLAIN: "int"}


class CType(NamedTuple):
    kind: str  # the name of a number's type, or void, pointer, array, function, record, untyped or unknown
    of: "CType | None" = None  # what it points to, holds or returns
    length: int | str = 0  # 0 where it is not given. For a variable-length array, the variable that holds it
    params: "tuple[CType, ...] | None" = None  # None for `()`, which says nothing
    is_variadic: bool = False
    record: "Record | None" = None
    is_const: bool = False
    is_volatile: bool = False

    @property
    def inner(self) -> "CType":
        assert self.of
        return self.of

    @property
    def is_integer(self) -> bool:
        return self.kind in _INTEGERS or self.kind == "untyped"

    @property
    def is_float(self) -> bool:
        return self.kind in ("float", "double")

    @property
    def is_number(self) -> bool:
        return self.kind in _NUMBERS or self.kind == "untyped"

    @property
    def is_wide(self) -> bool:
        return self.kind in _INTEGERS and _INTEGERS[self.kind].is_wide

    @property
    def is_scalar(self) -> bool:
        return self.kind == "pointer" or self.is_number

    @property
    def is_address(self) -> bool:
        """Whether it is a pointer, or becomes one where it is used."""
        return self.of is not None

    @property
    def is_aggregate(self) -> bool:
        """The IR's value for one of these is its address."""
        return self.kind in ("array", "record")

    @property
    def plain(self) -> "CType":
        """Without `const` and `volatile`."""
        return self._replace(is_const=False, is_volatile=False) if self.is_const or self.is_volatile else self

    def qualified(self, is_const: bool, is_volatile: bool) -> "CType":
        """Those of an array belong to its elements."""
        if not (is_const or is_volatile):
            return self
        if self.kind == "array":
            return self._replace(of=self.inner.qualified(is_const, is_volatile))
        return self._replace(is_const=is_const or self.is_const, is_volatile=is_volatile or self.is_volatile)

    def qualified_like(self, other: "CType") -> "CType":
        return self.qualified(other.is_const, other.is_volatile)

    @property
    def innermost(self) -> "CType":
        """What is left when all of an array's sizes are indexed."""
        return self.inner.innermost if self.kind == "array" else self

    @property
    def lengths(self) -> tuple[int | str, ...]:
        return (self.length, *self.inner.lengths) if self.kind == "array" else ()

    @property
    def is_complete(self) -> bool:
        """Whether it has a size."""
        if self.kind == "array":
            return bool(self.length) and self.inner.is_complete
        return self.record.is_complete if self.record else self.kind == "pointer" or self.kind in _NUMBERS

    @property
    def varies(self) -> bool:
        """Whether only a run knows its size."""
        return any(isinstance(length, str) for length in self.lengths)

    @property
    def size(self) -> int:
        """In bytes. A variable length counts as 1, and as in gcc, so does `void`."""
        if self.kind == "array":
            return self.inner.size * (self.length if isinstance(self.length, int) else 1)
        return self.record.size if self.record else self.cell.size

    @property
    def alignment(self) -> int:
        innermost = self.innermost
        return innermost.record.alignment if innermost.record else innermost.size

    @property
    def cell(self) -> Type:
        """What its memory is counted in. That is bytes where it holds several types."""
        innermost = self.innermost
        if innermost.kind == "pointer":
            return POINTER._replace(written=innermost.plain)
        return _NUMBERS.get(innermost.kind, I8)

    @property
    def computed(self) -> Type:
        """The IR's type for its values outside memory."""
        if self.kind == "pointer" or self.is_float or self.is_wide:
            return self.cell
        return PLAIN if self.is_number else OTHER


BOOL, CHAR, INT, UNSIGNED, LONG, SIZE = map(CType, ("bool", "char", "int", "unsigned", "long", "unsigned long"))
FLOAT, DOUBLE, VOID = map(CType, ("float", "double", "void"))
UNTYPED = CType("untyped")  # the result of a function that the file does not declare


class Member(NamedTuple):
    name: str  # empty for a struct or a union whose own members count as those of the outer one
    type: CType
    offset: int


class Record:
    """A struct or a union. Each definition is a type of its own, so two are equal only if they are one object."""

    def __init__(self, word: str, tag: str, block: int, alias: str = "") -> None:
        self.word, self.tag = word, tag
        self.block = block  # the one that declares it
        self.alias = alias  # the first typedef of it
        self.place = "", 0  # the text of its definition, and its first token there
        self.members: list[Member] = []
        self.size, self.alignment = 0, 1
        self.is_complete = False

    @property
    def is_union(self) -> bool:
        return self.word == "union"

    def define(self, members: list[tuple[str, CType]]) -> None:
        for name, type in members:
            offset = 0 if self.is_union else _rounded_up(self.size, type.alignment)
            self.members.append(Member(name, type, offset))
            self.size, self.alignment = max(self.size, offset + type.size), max(self.alignment, type.alignment)
        self.size, self.is_complete = _rounded_up(self.size, self.alignment), True

    def path_to(self, name: str) -> list[int]:
        """The position of a member, after those of the nameless ones around it. Empty if there is none."""
        for position, member in enumerate(self.members):
            if member.name == name:
                return [position]
            if not member.name and member.type.record and (inner := member.type.record.path_to(name)):
                return [position, *inner]
        return []

    def named_members(self) -> Iterator[Member]:
        for member in self.members:
            if member.name or not member.type.record:
                yield member
            else:
                for name, type, offset in member.type.record.named_members():
                    yield Member(name, type.qualified_like(member.type), member.offset + offset)


def _rounded_up(size: int, unit: int) -> int:
    return -(-size // unit) * unit


def pointer_to(type: CType) -> CType:
    return CType("pointer", type)


def array_of(type: CType, length: int | str) -> CType:
    return CType("array", type, length)


def decayed(type: CType) -> CType:
    """An array stands for the address of its first element, and a function for its own."""
    if type.kind == "array":
        return pointer_to(type.inner)
    return pointer_to(type) if type.kind == "function" else type.plain


def promoted(type: CType) -> CType:
    return INT if _RANKS.get(type.kind, len(_RANKS)) < _RANKS["int"] else type.plain


def common_type(left: CType, right: CType) -> CType:
    """C's usual arithmetic conversions."""
    if left == right:
        return promoted(left)
    if UNTYPED in (left, right):
        return DOUBLE if "double" in (left.kind, right.kind) else UNTYPED
    if {left.kind, right.kind} == {"unsigned long", "long long"}:
        return CType("unsigned long long")
    return promoted(left if _RANKS[left.kind] > _RANKS[right.kind] else right)


def are_compatible(one: CType, other: CType) -> bool:
    """Whether both may be the type of the same thing. `const` and `volatile` are not compared."""
    if (one.kind, one.record) != (other.kind, other.record):
        return False
    lengths = {length for length in (one.length, other.length) if isinstance(length, int) and length}
    if len(lengths) > 1 or (one.of and not are_compatible(one.of, other.inner)):
        return False
    if one.params is None or other.params is None:
        return True
    return len(one.params) == len(other.params) and all(map(are_compatible, one.params, other.params))


def parts_of(type: CType) -> Iterator[CType]:
    """The type, and all that is named where it is written."""
    yield type
    for inner in (*filter(None, [type.of]), *(type.params or ())):
        yield from parts_of(inner)


def from_ir(type: Type) -> CType:
    return type.written if isinstance(type.written, CType) else CType(_KINDS[type])


@lru_cache
def from_library(text: str) -> CType:
    """Each `[]` of a signature is a pointer."""
    return pointer_to(from_library(text[:-2])) if text.endswith("[]") else FILE if text == "FILE" else CType(text)


FILE = CType("record", record=Record("struct", "", -1, alias="FILE"))


def spelled(type: CType, name: str = "") -> str:
    """A declaration of the name, or without one the type as a cast has it."""
    qualifiers = "const " * type.is_const + "volatile " * type.is_volatile
    if type.kind == "pointer":
        inner = f"*{qualifiers}{name}".rstrip()
        return spelled(type.inner, f"({inner})" if type.inner.kind in ("array", "function") else inner)
    if type.kind == "array":
        return spelled(type.inner, f"{name}[{'*' if isinstance(type.length, str) else type.length or ''}]")
    if type.kind == "function":
        params = [*map(spelled, type.params or ()), *["..."] * type.is_variadic]
        return spelled(type.inner, f"{name}({', '.join(params) or 'void' * (type.params is not None)})")
    record = type.record
    base = type.kind if record is None else f"{record.word} {record.tag}" if record.tag else record.alias or record.word
    return f"{qualifiers}{base} {name}".rstrip()

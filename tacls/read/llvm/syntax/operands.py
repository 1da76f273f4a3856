"""Operands: a value, with the type that the instruction says it has."""

import math
import struct
from typing import NamedTuple

from tacls.read.llvm.syntax.names import Name, plainest
from tacls.read.llvm.syntax.types import Type, read_type
from tacls.read.parsing.grammar import Node, Tokens
from tacls.represent.ir.floats import read_double, read_single
from tacls.represent.ir.instructions import Range
from tacls.support import limits

_FORMATS = {"float": struct.Struct(">f"), "double": struct.Struct(">d")}


class Operand(NamedTuple):
    type: Type
    kind: str  # LOCAL, GLOBAL, INTEGER, FLOAT, LITERAL, BYTES, aggregate or expression
    word: str  # a name in its plainest form, or else the text
    range: Range
    parts: "tuple[Operand, ...]" = ()  # the elements of an aggregate, or the globals in an expression

    @property
    def integer(self) -> int | None:
        is_decimal = self.kind == "INTEGER" and self.word[0] not in "us" and len(self.word) <= limits.LITERAL_DIGITS
        return int(self.word) if is_decimal else None

    @property
    def real(self) -> float | None:
        """The value of a `float` or a `double`. Digits with a point are rounded to the type."""
        word, format = self.word, _FORMATS.get(self.type.key)
        if self.kind != "FLOAT" or format is None or len(word) > limits.LITERAL_DIGITS:
            return None
        if "." in word or word.endswith("inf"):
            return read_single(word) if self.type.key == "float" else read_double(word)
        if "nan" in word:
            return math.nan
        if word.startswith("f0x"):  # the bits of the type itself
            fits = len(word) - 3 == 2 * format.size
            return format.unpack(bytes.fromhex(word[3:]))[0] if fits else None
        # After `0x`, even a float has the bits of a double. A letter there marks another type.
        is_double = word[2] not in "KLMHR" and len(word) <= 18
        return _FORMATS["double"].unpack(bytes.fromhex(word[2:].zfill(16)))[0] if is_double else None


def read_typed(tokens: Tokens, node: Node) -> Operand:
    return read_value(tokens, node.nodes[-1], read_type(tokens, node.nodes[0]))


def read_value(tokens: Tokens, node: Node, type: Type) -> Operand:
    if node.kind == "simple":
        return _simple(tokens, node.first, type)
    start, end = tokens.range(node)
    if node.kind == "aggregate":
        parts = [read_typed(tokens, child) for child in node.nodes]
    else:
        parts = [_simple(tokens, at, type) for at in range(node.first, node.last + 1) if tokens.kinds[at] == "GLOBAL"]
    return Operand(type, node.kind, tokens.text[start:end], (start, end), tuple(parts))


def _simple(tokens: Tokens, at: int, type: Type) -> Operand:
    kind, word = tokens.kinds[at], tokens.words[at]
    return Operand(type, kind, plainest(word) if kind in ("LOCAL", "GLOBAL") else word, tokens.range(at))


def name_at(tokens: Tokens, at: int) -> Name:
    return Name(plainest(tokens.words[at]), tokens.range(at))


def loose_names(tokens: Tokens, first: int, last: int) -> tuple[list[Name], list[Name]]:
    """The values and the labels in text that the grammar does not take apart. A value may also be a type's name."""
    values: list[Name] = []
    labels: list[Name] = []
    words = [*tokens.words, ",", ",", ","]  # so that there is something on either side of each
    for at in range(first, last + 1):
        if tokens.kinds[at] == "LOCAL" and words[at - 1] == "label":
            labels.append(name_at(tokens, at))
        elif tokens.kinds[at] == "LOCAL" and words[at + 1][0] not in "*%" and words[at - 4] != "blockaddress":
            values.append(name_at(tokens, at))
    return values, labels

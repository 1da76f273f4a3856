"""Reads the numbers, characters and strings that a program writes out."""

import math
import re

from tacls.read.parsing.grammar import Mistake, Node, Tokens
from tacls.read.parsing.literals import ESCAPE, is_character, unquoted
from tacls.read.toy.meaning.types import CType
from tacls.read.toy.meaning.values import Typed, constant, named, type_of_constant
from tacls.read.toy.syntax.unsupported import LONG_DOUBLE, outside
from tacls.represent.ir.expressions import const
from tacls.represent.ir.floats import read_double, read_single
from tacls.represent.ir.formats import as_bytes, as_text
from tacls.represent.ir.instructions import Range
from tacls.represent.ir.values import Wide, wrap
from tacls.support import limits
from tacls.support.words import shortened

_INTEGER = re.compile(r"(0x[0-9a-f]+|0b[01]+|\d+)(ul{0,2}|l{0,2}u?)", re.ASCII)
_FLOAT = re.compile(
    r"(0x(?:[0-9a-f]+\.?[0-9a-f]*|\.[0-9a-f]+)p[-+]?\d+|(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)([fl]?)", re.ASCII
)
# The types that a number may have, signed and unsigned, by how many `l`s it ends with.
_WIDTHS = [("int", "unsigned"), ("long", "unsigned long"), ("long long", "unsigned long long")]


def literal(tokens: Tokens, node: Node) -> Typed:
    kind, word, where = tokens.kinds[node.first], tokens.words[node.first], tokens.range(node)
    if kind == "NUMBER":
        return _number(word, where)
    if kind == "STRING":  # neighbouring strings are joined after their escapes are read
        return constant(as_text("".join(_bytes(tokens.words[at], tokens.range(at)) for at in node.leaves)), where)
    if len(data := _bytes(word, where)) != 1:
        raise outside("A character constant of several bytes", where)
    return constant(wrap(ord(data), 8), where)


def _number(word: str, where: Range) -> Typed:
    if len(word) > limits.LITERAL_DIGITS:
        raise Mistake(f"This number is longer than the limit of {limits.LITERAL_DIGITS} digits", where)
    if word.isascii() and (match := _INTEGER.fullmatch(word.lower())):
        return _integer(match[1], match[2], where)
    match = _FLOAT.fullmatch(word.lower())
    if match is None or match[1].isdigit():
        raise Mistake(f"{shortened(word)} is not a number in C", where)
    if match[2] == "l":
        raise outside(LONG_DOUBLE, where)
    value = read_single(match[1]) if match[2] else read_double(match[1])
    if math.isinf(value):  # no literal could write the infinity that gcc makes of it
        return named(word, const(value), type_of_constant(value), in_source=False)
    return constant(value, where)


def _integer(digits: str, suffix: str, where: Range) -> Typed:
    """It has the first type that can hold it. A decimal number is unsigned only if it says so."""
    base = {"0x": 16, "0b": 2}.get(digits[:2], 8 if digits[0] == "0" else 10)
    if base == 8 and not set(digits).isdisjoint("89"):
        raise Mistake(f"{digits} starts with 0, so it is octal, and cannot have an 8 or a 9", where)
    value = int(digits, base)
    if value < 2**31 and not suffix:
        return constant(value, where)
    for kinds in _WIDTHS[suffix.count("l") :]:
        for kind in kinds[1:] if "u" in suffix else kinds[: 1 + (base != 10)]:
            if (type := CType(kind).cell).fitted(value) == value:
                return constant(Wide(value, type), where)
    raise Mistake("This number is too large for any type of integer", where)


def _bytes(word: str, where: Range) -> str:
    for escape in ESCAPE.finditer(word):
        code = int(escape["octal"], 8) if escape["octal"] else int(escape["hex"] or "0", 16)
        is_named_well = not escape["universal"] or is_character(int(escape["universal"][1:], 16))
        if code > 255 or not is_named_well or escape["letter"] in ("x", "u", "U"):
            raise Mistake(f"The escape {shortened(escape[0])} stands for no character", where)
    return as_bytes(unquoted(word))

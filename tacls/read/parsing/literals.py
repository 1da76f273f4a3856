"""Numbers, strings and their escapes, where the languages agree."""

import math
import re
import sys

from tacls.read.parsing.grammar import Mistake
from tacls.represent.ir.formats import as_bytes, as_text
from tacls.represent.ir.values import wrap
from tacls.support import limits

_ESCAPES = dict(zip("abefnrtv", "\a\b\x1b\f\n\r\t\v", strict=True))


ESCAPE = re.compile(
    r"\\(?:(?P<octal>[0-7]{1,3})|x(?P<hex>[0-9a-fA-F]+)|(?P<universal>u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8})|(?P<letter>.))"
)


def number_value(word: str, where: tuple[int, int]) -> int | float:
    """The value of a numeric literal, before any wrapping."""
    if len(word) > limits.LITERAL_DIGITS:
        raise Mistake(f"This number is longer than the limit of {limits.LITERAL_DIGITS} digits", where)
    if "x" in word or "X" in word:
        return int(word, 16)
    if word.lstrip("+-").isdecimal():
        return int(word)
    value = float(word.rstrip("fF"))
    if math.isinf(value):
        raise Mistake("This number is too large for a float", where)
    return value


def wrapped(value: int | float, bits: int) -> int | float:
    return wrap(value, bits) if type(value) is int else value


def unquoted(word: str) -> str:
    """An escape with a number gives that byte."""
    return as_text(ESCAPE.sub(_unescaped, as_bytes(word[1:-1]))) if "\\" in word else word[1:-1]


def _unescaped(match: re.Match[str]) -> str:
    if match["octal"] or match["hex"]:
        return chr((int(match["octal"], 8) if match["octal"] else int(match["hex"], 16)) % 256)
    if match["universal"]:
        return as_bytes(chr(code)) if is_character(code := int(match["universal"][1:], 16)) else match["universal"]
    return _ESCAPES.get(match["letter"], match["letter"])


def is_character(code: int) -> bool:
    return code <= sys.maxunicode and not 0xD800 <= code <= 0xDFFF


def quoted(text: str, quote: str) -> str:
    escapes = {char: "\\" + letter for letter, char in _ESCAPES.items() if letter != "e"}
    escapes |= {"\\": "\\\\", quote: "\\" + quote}
    return quote + "".join(escapes.get(char) or _visible(char) for char in text) + quote


def _visible(char: str) -> str:
    """An octal escape has at most three digits, so a digit after it does not join it."""
    return char if char.isprintable() else "".join(f"\\{ord(byte):03o}" for byte in as_bytes(char))

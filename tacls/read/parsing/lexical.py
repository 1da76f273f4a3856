"""Characters, comments and literals, where the languages agree."""

import math
import re
import sys
from collections.abc import Iterable
from typing import NamedTuple

from tacls.read.parsing.grammar import Mistake
from tacls.represent.ir.formats import as_bytes, as_text
from tacls.represent.ir.operators import wrap
from tacls.support import limits

# One character for one, so that columns stay true.
_LOOK_ALIKES = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | str.maketrans(
    "∶·−–—‐‑×∗⋅÷⟵∧∨¬“”‘’【】、\u00a0\u3000\u200b\u200e\u200f\u2060\ufeff\u202f\x1a", ":*-----***/←&|!\"\"''[],         "
)
QUOTED = r""""(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'"""
_QUOTED_OR_ODD = re.compile(QUOTED + r"|[^\x00-\x19\x1b-\x7f]")
_COMMENT_OR_QUOTED = re.compile(QUOTED + r"|/\*|//|#(?![-+]?\d)|^\s*;(?!.*\*/)")
_ESCAPES = dict(zip("abefnrtv", "\a\b\x1b\f\n\r\t\v", strict=True))
ESCAPE = re.compile(
    r"\\(?:(?P<octal>[0-7]{1,3})|x(?P<hex>[0-9a-fA-F]+)|(?P<universal>u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8})|(?P<letter>.))"
)
_DIRECTIVE = re.compile(r"\s*(?:#|//|;)\s*(inputs?|outputs?|int-bits|print-style|addresses)\s*:([^#/]*)", re.IGNORECASE)


def plain(text: str) -> str:
    """Outside quotes, replace what PDFs and input methods put in place of ASCII."""
    if text.isascii() and "\x1a" not in text:
        return text
    return _QUOTED_OR_ODD.sub(lambda match: match[0] if len(match[0]) > 1 else match[0].translate(_LOOK_ALIKES), text)


def without_block_comments(lines: list[str]) -> tuple[list[str], tuple[int, int] | None]:
    """The lines with `/* */` comments blanked, and where one starts that never ends."""
    first = next((number for number, line in enumerate(lines) if "/*" in line), None)
    if first is None:
        return lines, None
    lines, opened = lines.copy(), None
    for number in range(first, len(lines)):
        line, position = lines[number], 0
        while opened or "/*" in line:
            if not opened:
                match = _COMMENT_OR_QUOTED.search(line, position)
                if match and match[0][0] in "\"'":
                    position = match.end()
                    continue
                if not match or match[0] != "/*":
                    break
                opened, position = (number, match.start()), match.start()
            close = line.find("*/", position + 2 * (opened == (number, position)))
            end = len(line) if close < 0 else close + 2
            line = lines[number] = line[:position] + " " * (end - position) + line[end:]
            if close < 0:
                break
            opened, position = None, end
    return lines, opened


def number_value(word: str, where: tuple[int, int], base: int = 10) -> int | float:
    """The value of a numeric literal, before any wrapping."""
    if len(word) > limits.LITERAL_DIGITS:
        raise Mistake(f"This number is longer than the limit of {limits.LITERAL_DIGITS} digits", where)
    try:
        if "x" in word or "X" in word:
            return int(word, 16)
        if word.lstrip("+-").isdigit():
            return int(word, base)
        value = float(word.rstrip("fF"))
    except ValueError:
        raise Mistake(f"{word} starts with 0, so it is octal, and cannot have an 8 or a 9", where) from None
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


class Directive(NamedTuple):
    """A comment such as `# inputs: m, n`."""

    key: str
    words: tuple[tuple[str, int], ...]  # each with its column
    end: int


def directive_in(line: str) -> Directive | None:
    match = _DIRECTIVE.match(line)
    if match is None:
        return None
    words = tuple((word[0], match.start(2) + word.start()) for word in re.finditer(r"[^\s,;]+", match[2]))
    key = match[1].lower()
    if key in ("input", "output"):  # prose, such as "# Output: 42"
        return None
    return Directive(key, words, match.start(2) + len(match[2].rstrip()))


def listed(directives: Iterable[tuple[int, Directive]], key: str) -> tuple[str, ...] | None:
    """The names in all directives of one kind, or None if there is no such directive."""
    found = [directive for _, directive in directives if directive.key == key]
    return tuple(dict.fromkeys(word for each in found for word, _ in each.words)) if found else None

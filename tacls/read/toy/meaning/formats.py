"""Checks the arguments of `printf` and `scanf` against a format. C gives no meaning to those that do not fit."""

import re
from collections.abc import Iterator

from tacls.read.parsing.grammar import Mistake
from tacls.read.toy.meaning.values import FLOAT_TYPES, UNTYPED, Typed, as_plain
from tacls.read.toy.syntax.unsupported import LONG, POINTER, outside
from tacls.represent.ir.formats import FLOATS, INTEGERS, PRINTF, SCANF
from tacls.represent.ir.instructions import Range

Arguments = Iterator[tuple[Typed, Range]]
_LONG = ("l", "ll", "z", "j", "t")


def check_printf(format: str, where: Range, arguments: Arguments) -> None:
    for match in PRINTF.finditer(format.partition("\0")[0]):
        letter = match["letter"]
        if letter == "%":
            continue
        _require_known(match, where)
        for _ in range((match["width"] == "*") + (match["precision"] == "*")):
            _require(match, "an integer", *_next(match, where, arguments))
        value, at = _next(match, where, arguments)
        _require(match, "a string" if letter == "s" else "a double" if letter in FLOATS else "an integer", value, at)
        if letter in INTEGERS and match["length"] in _LONG and value.type != UNTYPED:
            if value.type not in ("long", "size") or (letter not in "di" and (value.exact or 0) < 0):
                raise outside(LONG, where, f"{match[0]} needs one")
            as_plain(value, at)


def _require(match: re.Match[str], wanted: str, value: Typed, where: Range) -> None:
    is_string = value.type == "string" or (value.type == "char" and len(value.dimensions) == 1)
    found = "a double" if value.type in FLOAT_TYPES else "an integer"
    found = "a string" if is_string else "an array" if value.dimensions else found
    if found != wanted and value.type != UNTYPED:
        raise Mistake(f"{match[0]} needs {wanted}, but this is {found}", where, "type-error")


def scanf_format(format: str, where: Range, arguments: Arguments) -> str:
    """The format as the IR has it, in which `%hf` fills a 32-bit float."""

    def checked(match: re.Match[str]) -> str:
        letter, length = match["letter"], match["length"]
        if letter == "%":
            return match[0]
        _require_known(match, where)
        if match["skipped"]:
            return match[0]
        if letter in INTEGERS and length not in ("", "hh"):
            raise outside("The type 'short'" if length == "h" else LONG, where, f"{match[0]} needs one")
        wanted = ("double" if length else "float") if letter in FLOATS else "int"
        wanted = "char" if length == "hh" or letter not in FLOATS | INTEGERS else wanted
        value, at = _next(match, where, arguments)
        if not value.dimensions or value.type.replace("unsigned", "int") != wanted:
            article = "an" if wanted == "int" else "a"
            raise Mistake(f"{match[0]} needs the address of {article} {wanted}, as in &x", at, "type-error")
        return f"{match[0][:-1]}h{letter}" if wanted == "float" else match[0]

    return SCANF.sub(checked, format.partition("\0")[0])


def _require_known(match: re.Match[str], where: Range) -> None:
    letter, length = match["letter"], match["length"]
    is_text = letter in ("c", "s") or (match.re is SCANF and len(letter) > 1)
    if letter in ("p", "n"):
        raise outside(POINTER, where, f"{match[0]} needs one")
    if letter in FLOATS and length == "L":
        raise outside(LONG, where, f"{match[0]} needs a long double")
    if not (letter in INTEGERS or (letter in FLOATS and length in ("", "l")) or (is_text and not length)):
        raise outside(f"The conversion {match[0].strip()}", where)


def _next(match: re.Match[str], where: Range, arguments: Arguments) -> tuple[Typed, Range]:
    argument = next(arguments, None)
    if argument is None:
        raise Mistake(f"There is no argument for {match[0]}", where, "type-error")
    return argument

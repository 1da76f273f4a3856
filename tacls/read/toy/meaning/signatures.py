"""Finds out which function a call means, and the types that it takes and gives.

For `printf` and `scanf`, the format says what they take. C gives no meaning to arguments that do not fit it.
"""

import re
from collections.abc import Iterator

from tacls.read.parsing.grammar import Mistake, Node, Tokens
from tacls.read.toy.meaning.symbols import FollowOn, Symbol, Symbols
from tacls.read.toy.meaning.values import FLOAT_TYPES, UNTYPED, Typed, as_plain
from tacls.read.toy.syntax.unsupported import LONG, POINTER, outside
from tacls.represent.ir.formats import FLOATS, INTEGERS, PRINTF, SCANF
from tacls.represent.ir.instructions import Range
from tacls.represent.ir.library import LIBRARY, Signature

# These become instructions of their own, and not calls. The second of each pair is that of C--.
PRINTS, READS = ("print", "write"), ("input", "read")
BUILT_IN = frozenset({*PRINTS, *READS, *LIBRARY})
_TIGER = {"getf": "double"}

Arguments = Iterator[tuple[Typed, Range]]
_LONG = ("l", "ll", "z", "j", "t")


def _symbol(name: str, signature: Signature) -> Symbol:
    types = (param for param in signature.params if param != "...")
    params = tuple(Symbol("", type.removesuffix("[]"), (0,) * type.endswith("[]")) for type in types)
    return Symbol(name, signature.result, params=params, role="function")


LIBRARY_SYMBOLS = {name: _symbol(name, signature) for name, signature in LIBRARY.items()}


def declared_callee(symbols: Symbols, tokens: Tokens, call: Node) -> Symbol | None:
    """The function of the file that is called. An unknown one is given as it is."""
    name = tokens.words[call.first]
    callee = symbols.get(name)
    if callee is None or (callee.is_variable and callee.implicit) or (callee.is_unknown and _is_built_in(name, callee)):
        return None
    if callee.params is None and not callee.is_unknown:
        raise Mistake(f"{name} is a {callee.role}, not a function", tokens.range(call.first), "type-error")
    return callee


def _is_built_in(name: str, unknown: Symbol) -> bool:
    """A statement that cannot be read may have used the name. It is taken to be hidden only if that defines it."""
    return name in BUILT_IN and not unknown.name


def result_type(name: str, callee: Symbol | None) -> str:
    if callee and callee.is_unknown:
        raise FollowOn
    if callee or name in LIBRARY:
        return (callee or LIBRARY_SYMBOLS[name]).type
    return "void" if name == "print" else "int" if name in BUILT_IN else _TIGER.get(name, UNTYPED)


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

"""Finds out which function a call means, and the types that it takes and gives.

For `printf` and `scanf`, the format says what they take. C gives no meaning to arguments that do not fit it.
"""

import re
from collections.abc import Iterator
from functools import cache

from tacls.read.parsing.grammar import Mistake, Node, Tokens
from tacls.read.toy.meaning.symbols import FollowOn, Symbol, Symbols
from tacls.read.toy.meaning.types import DOUBLE, INT, UNTYPED, VOID, CType, decayed, from_library, spelled
from tacls.read.toy.meaning.values import Typed, known, type_error
from tacls.read.toy.syntax.unsupported import LONG_DOUBLE, library_feature, outside
from tacls.represent.ir.formats import FLOATS, INTEGERS, PRINTF, SCANF
from tacls.represent.ir.instructions import Range
from tacls.represent.ir.library import LIBRARY

# These become instructions of their own, and not calls. The second of each pair is that of C--.
PRINTS, READS = ("print", "write"), ("input", "read")
BUILT_IN = frozenset({*PRINTS, *READS, *LIBRARY})
_RESULTS = {"print": VOID, "write": INT, "input": INT, "read": INT, "getf": DOUBLE}
_ONLY_LOOK = ("put", "print", "fput", "fprint", "strlen", "strcmp", "strncmp", "memcmp")
# Those that change none of the program's variables or memory.
KEEP_MEMORY = frozenset(
    name
    for name in BUILT_IN
    if name not in LIBRARY or name.startswith(_ONLY_LOOK) or "[]" not in "".join(LIBRARY[name].params)
)

Arguments = Iterator[tuple[Typed, Range]]
_LENGTHS = {"hh": "char", "h": "short", "": "int"}  # any other is a long


@cache
def library_type(name: str) -> CType:
    result, params = LIBRARY[name].result, LIBRARY[name].params
    types = tuple(from_library(param) for param in params if param != "...")
    return CType("function", from_library(result), params=types, is_variadic="..." in params)


def declared_callee(symbols: Symbols, tokens: Tokens, call: Node) -> Symbol | None:
    """The function of the file, or the pointer, that is called by name. An unknown one is given as it is."""
    name = tokens.words[call.first]
    callee = symbols.get(name)
    if callee is None and name not in LIBRARY and library_feature(name):
        raise outside(library_feature(name), tokens.range(call.first))
    if callee is None or callee.implicit or callee.role == "library" or _is_built_in(name, callee):
        return None
    if not callee.is_unknown and decayed(callee.type).kind != "pointer":
        raise type_error(f"{name} is a {callee.role}, not a function", tokens.range(call.first))
    return callee


def _is_built_in(name: str, symbol: Symbol) -> bool:
    """A statement that cannot be read may have used the name. It is taken to be hidden only if that defines it."""
    return symbol.is_unknown and name in BUILT_IN and not symbol.name


def signature_of(name: str, callee: Symbol | None, where: Range) -> CType:
    if callee and callee.is_unknown:
        raise FollowOn
    if callee:
        return function_behind(callee.type, where)
    return library_type(name) if name in LIBRARY else CType("function", _RESULTS.get(name, UNTYPED))


def function_behind(type: CType, where: Range) -> CType:
    function = decayed(type).of
    if function is None or function.kind != "function":
        raise type_error(f"This is {spelled(type.plain)}, which cannot be called", where)
    return function


def promised_result(name: str, symbols: Symbols, result: CType) -> CType:
    """A file's own prototype of a library function, such as `int strlen(char *)`, says how its result is read."""
    prototype = symbols.get(name)
    promised = prototype.type.inner if prototype and prototype.role == "library" else result
    is_alike = (promised.is_integer and result.is_integer) or (promised.is_address and result.is_address)
    return promised if is_alike else result


def check_printf(format: str, where: Range, arguments: Arguments) -> None:
    for match in PRINTF.finditer(format.partition("\0")[0]):
        letter = match["letter"]
        if letter == "%":
            continue
        _require_known(match, where)
        for _ in range((match["width"] == "*") + (match["precision"] == "*")):
            _require(match, "an integer", *_next(match, where, arguments))
        value, at = _next(match, where, arguments)
        wanted = {"s": "a string", "p": "a pointer"}.get(letter, "a double" if letter in FLOATS else "an integer")
        _require(match, wanted, value, at)
        is_narrow = value.type != UNTYPED and value.type.size < 8 and not _is_natural(value)
        if letter in INTEGERS and match["length"] not in _LENGTHS and is_narrow:
            raise type_error(f"{match[0]} needs a long, but this is {spelled(value.type.plain)}", at)


def _is_natural(value: Typed) -> bool:
    """Such a constant fills a register in the same way, whatever its width."""
    number = known(value)
    return number is not None and int(number.value) >= 0


def _require(match: re.Match[str], wanted: str, value: Typed, where: Range) -> None:
    type = decayed(value.type)
    found = "a pointer" if type.of else "a double" if type.is_float else "an integer"
    if type.of and wanted != "a pointer" and (type.of.kind == "void" or type.of.kind.endswith("char")):
        found = "a string"
    if found != wanted and type != UNTYPED:
        raise type_error(f"{match[0]} needs {wanted}, but this is {found}", where)


def scanf_format(format: str, where: Range, arguments: Arguments) -> str:
    """The format as the IR has it, in which `%hf` fills a 32-bit float."""

    def checked(match: re.Match[str]) -> str:
        letter, length = match["letter"], match["length"]
        if letter == "%":
            return match[0]
        _require_known(match, where)
        if match["skipped"]:
            return match[0]
        kind = _LENGTHS.get(length, "long") if letter in INTEGERS else "char"
        wanted = CType(("double" if length else "float") if letter in FLOATS else kind)
        value, at = _next(match, where, arguments)
        target = (decayed(value.type).of or VOID).innermost
        if not target.is_number or (target.is_float, target.size) != (wanted.is_float, wanted.size):
            article = "an" if wanted == INT else "a"
            raise type_error(f"{match[0]} needs the address of {article} {wanted.kind}, as in &x", at)
        return f"{match[0][:-1]}h{letter}" if wanted.kind == "float" else match[0]

    return SCANF.sub(checked, format.partition("\0")[0])


def _require_known(match: re.Match[str], where: Range) -> None:
    letter, length = match["letter"], match["length"]
    is_text = letter in ("c", "s") or (len(letter) > 1 if match.re is SCANF else letter == "p")
    if letter in FLOATS and length == "L":
        raise outside(LONG_DOUBLE, where, f"{match[0]} needs one")
    if not (letter in INTEGERS or (letter in FLOATS and length in ("", "l")) or (is_text and not length)):
        raise outside(f"The conversion {match[0].strip()}", where)


def _next(match: re.Match[str], where: Range, arguments: Arguments) -> tuple[Typed, Range]:
    argument = next(arguments, None)
    if argument is None:
        raise Mistake(f"There is no argument for {match[0]}", where, "type-error")
    return argument

"""Works out the type of an expression, and its value if that is constant, without lowering it.

This serves literals, array sizes, cases, enums, static initialisers, macros and `sizeof`.
"""

import math
import re
from math import prod

from tacls.read.parsing.grammar import Mistake, Node, Tokens, ungrouped
from tacls.read.parsing.literals import ESCAPE, is_character, unquoted
from tacls.read.toy.meaning.signatures import declared_callee, result_type
from tacls.read.toy.meaning.specifiers import type_named
from tacls.read.toy.meaning.symbols import Symbol, Symbols, looked_up
from tacls.read.toy.meaning.values import (
    FLOAT_TYPES,
    UNTYPED,
    WIDE,
    Typed,
    as_test,
    binary,
    cast,
    common_type,
    constant,
    converted,
    known,
    scalar,
    unary,
    wide_constant,
    zero_of,
)
from tacls.read.toy.syntax.unsupported import (
    LONG,
    NOT_A_CONSTANT,
    OPERAND_ENDS,
    POINTER,
    UNSIGNED,
    VARIABLE_LENGTH,
    outside,
)
from tacls.read.toy.writing.printing import PRECEDENCE
from tacls.represent.ir.expressions import Const, const
from tacls.represent.ir.floats import read_double, read_single
from tacls.represent.ir.formats import as_bytes, as_text
from tacls.represent.ir.instructions import Range
from tacls.represent.ir.values import wrap
from tacls.support import limits
from tacls.support.words import shortened

_BYTES = {"char": 1, "bool": 1, "int": 4, "unsigned": 4, "float": 4, "double": 8, "long": 8, "size": 8}
_VARYING = " "  # stands for any value that is not constant

_INTEGER = re.compile(r"(0x[0-9a-f]+|0b[01]+|\d+)(u?l{0,2}u?)", re.ASCII)
_FLOAT = re.compile(
    r"(0x(?:[0-9a-f]+\.?[0-9a-f]*|\.[0-9a-f]+)p[-+]?\d+|(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)([fl]?)", re.ASCII
)


class Evaluator:
    """Each kind of node has a method of the same name. A constant comes back as a `Const`, or as `exact`."""

    def __init__(self, tokens: Tokens, symbols: Symbols, outer: "Evaluator | None" = None) -> None:
        self._tokens = tokens
        self._symbols = symbols
        self.mentioned: dict[str, None] = outer.mentioned if outer else {}  # the local const variables that it needs
        self._expanded: dict[str, Typed | None] = outer._expanded if outer else {}  # None while it is being expanded
        self._depth: int = outer._depth + 1 if outer else 0

    def value(self, node: Node) -> Typed:
        value: Typed = getattr(self, "_" + node.kind)(node)
        if value.exact is not None:
            return value
        result = None if value.type in ("long", "size") else known(value)
        if result and value.type == "unsigned":
            return wide_constant(int(result.value), value.type)
        return Typed(result or _VARYING, value.type, dimensions=value.dimensions)

    def scalar(self, node: Node) -> Typed:
        return scalar(self.value(node), self._tokens.range(node))

    def constant(self, node: Node, type: str) -> Const | None:
        """Converted to the type. None if it is not constant."""
        return known(converted(self.scalar(node), type, self._tokens.range(node)))

    def integer(self, node: Node, what: str) -> int | None:
        value = self.scalar(node)
        if value.type in FLOAT_TYPES:
            raise Mistake(f"{what} must be an integer, not {value.type}", self._tokens.range(node), "type-error")
        return int(value.expr.value) if isinstance(value.expr, Const) else value.exact

    def required_integer(self, node: Node, what: str) -> int:
        value = self.integer(node, what)
        if value is None:
            raise Mistake(f"{what} must be a constant", self._tokens.range(node), "type-error")
        return value

    def size(self, dimension: Node) -> int:
        """Of one pair of square brackets; 0 if they are empty."""
        size = self.integer(dimension.nodes[0], "An array's size") if dimension.nodes else 0
        if size is None:
            raise outside(VARIABLE_LENGTH, self._tokens.range(dimension), "a size must be a constant")
        if dimension.nodes and not 0 < size < 2**31:
            message = "An array's size must be positive, and fit in an int"
            raise Mistake(message, self._tokens.range(dimension), "type-error")
        return size

    def _literal(self, node: Node) -> Typed:
        return literal(self._tokens, node)

    def _group(self, node: Node) -> Typed:
        return self.value(node.nodes[0])

    def _variable(self, node: Node) -> Typed:
        symbol = looked_up(self._symbols, self._tokens, node.first)
        if symbol.macro:
            return self._macro(symbol, node.first)
        if symbol.is_variable and symbol.value and not symbol.is_static:
            self.mentioned[symbol.name] = None
        return Typed(symbol.value or _VARYING, symbol.type, dimensions=symbol.dimensions)

    def _macro(self, symbol: Symbol, position: int) -> Typed:
        assert symbol.macro
        name, body, where = symbol.name, symbol.macro.body, self._tokens.range(position)
        if self._depth > limits.MACRO_DEPTH:
            raise Mistake(f"Macros are nested deeper than the limit of {limits.MACRO_DEPTH} levels", where)
        if name not in self._expanded and body:
            self._expanded[name] = None
            try:
                self._expanded[name] = Evaluator(symbol.macro.text, self._symbols, self).value(body)
            except Mistake as mistake:
                raise Mistake(mistake.message, where, mistake.code) from None
        value = self._expanded.get(name)
        if value is None or value.expr == _VARYING:
            raise outside(NOT_A_CONSTANT, where, f"{name} has no constant value here")
        if not _stays_whole(self.macro_power(symbol), self._tokens, position):
            advice = f"put the text of {name} in brackets"
            raise outside("A macro that an operator beside it tears apart", where, advice)
        return value

    def macro_power(self, symbol: Symbol) -> int | None:
        """How tightly the outermost operator of its text binds; None if nothing can come between its parts."""
        while symbol.macro and (body := symbol.macro.body):
            words = symbol.macro.text.words
            if body.kind != "variable":
                is_infix = body.kind in ("binary", "logical", "ternary")
                return PRECEDENCE.get(words[body.leaves[0]]) if is_infix else None
            symbol = self._symbols[words[body.first]]
        return None

    def _binary(self, node: Node) -> Typed:
        left, right = self.scalar(node.nodes[0]), self.scalar(node.nodes[1])
        return binary(self._tokens.words[node.leaves[0]], left, right, self._tokens.range(node))

    def _unary(self, node: Node) -> Typed:
        if self._tokens.words[node.first] == "&":
            raise outside(POINTER, self._tokens.range(node))
        return unary(self._tokens.words[node.first], self.scalar(node.nodes[0]), self._tokens.range(node), False)

    def _cast(self, node: Node) -> Typed:
        type = type_named(self._tokens, node.nodes[0], self._symbols)
        if type == "void":
            return Typed(_VARYING, type)
        return cast(self.scalar(node.nodes[1]), type, self._tokens.range(node))

    def _truth(self, node: Node) -> bool | None:
        value = known(as_test(self.value(node), self._tokens.range(node)))
        return value and value.value != 0

    def _logical(self, node: Node) -> Typed:
        left, right = self._truth(node.nodes[0]), self._truth(node.nodes[1])
        result = left if left in (None, self._tokens.words[node.leaves[0]] == "||") else right
        return Typed(_VARYING if result is None else const(int(result)), "int")

    def _ternary(self, node: Node) -> Typed:
        test, yes, no = self._truth(node.nodes[0]), self.scalar(node.nodes[1]), self.scalar(node.nodes[2])
        type, chosen = common_type(yes.type, no.type), yes if test else no
        if test is None or chosen.expr == _VARYING:
            return Typed(_VARYING, type)
        if type in WIDE:
            return wide_constant(int(chosen.expr.value) if isinstance(chosen.expr, Const) else chosen.exact or 0, type)
        return converted(chosen, type, self._tokens.range(node))

    def _element(self, node: Node) -> Typed:
        indexes, base = list[int | None](), node
        while base.kind == "element":
            indexes.insert(0, self.integer(base.nodes[1], "An index"))
            base = ungrouped(base.nodes[0])
        array = _as_array(self.value(base))
        if len(indexes) > len(array.dimensions):
            raise Mistake("This is not an array, so it cannot be indexed", self._tokens.range(base), "type-error")
        symbol = self._symbols[self._tokens.words[base.first]] if base.kind == "variable" else None
        cells = symbol.cells if symbol and symbol.is_const else None
        offset, rest = 0, array.dimensions[len(indexes) :]
        for index, size in zip(indexes, array.dimensions, strict=False):
            if rest or cells is None or index is None or not 0 <= index < size:
                return Typed(_VARYING, array.type, dimensions=rest)
            offset = offset * size + index
        assert cells
        return Typed(cells.values.get(offset, zero_of(array.type)), array.type)

    def _sizeof(self, node: Node) -> Typed:
        operand, where = node.nodes[0], self._tokens.range(node)
        if operand.kind == "type":
            sizes = tuple(self.size(each) for each in operand.nodes if each.kind == "dimension")
            value = Typed(_VARYING, type_named(self._tokens, operand, self._symbols, True), dimensions=sizes)
        else:
            value = _as_array(self.value(operand))
        if 0 in value.dimensions:
            raise outside(POINTER, where, "an array whose size is not known is a pointer to sizeof")
        if value.type not in _BYTES:
            reason = "its type is not known" if value.type == UNTYPED else "it gives no value"
            raise Mistake(f"This has no size: {reason}", where, "type-error")
        return wide_constant(_BYTES[value.type] * prod(value.dimensions), "size")

    def _apply(self, node: Node) -> Typed:
        callee = declared_callee(self._symbols, self._tokens, node)
        return Typed(_VARYING, result_type(self._tokens.words[node.first], callee))

    def _assign(self, node: Node) -> Typed:
        return Typed(_VARYING, self.scalar(node.nodes[0]).type)

    _before = _after = _assign

    def _comma(self, node: Node) -> Typed:
        return Typed(_VARYING, self.scalar(node.nodes[1]).type)


def string_cells(value: Typed) -> list[Typed]:
    """The characters of a string, with the zero that ends it."""
    assert isinstance(value.expr, Const)
    return [constant(wrap(ord(byte), 8)) for byte in as_bytes(str(value.expr.value)) + "\0"]


def _as_array(value: Typed) -> Typed:
    return Typed(_VARYING, "char", dimensions=(len(string_cells(value)),)) if value.type == "string" else value


def _stays_whole(power: int | None, tokens: Tokens, position: int) -> bool:
    """With `#define N 1 + 2`, C reads `N * 3` as 7."""
    if power is None:
        return True
    before, after = tokens.word_at(position - 1), tokens.word_at(position + 1)
    is_prefix = before in ("!", "~", "sizeof", ")")
    is_sign = before in ("+", "-") and (position < 2 or tokens.kinds[position - 2] not in OPERAND_ENDS)
    left, right = PRECEDENCE.get(before), PRECEDENCE.get(after)
    if is_prefix or is_sign or (power == 0 and after == "?"):
        return False
    return (not left or left < power) and (right is None or right <= power)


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
        if match[2]:
            raise outside(UNSIGNED if "u" in match[2] else LONG, where)
        return _integer(match[1], where)
    match = _FLOAT.fullmatch(word.lower())
    if match is None or match[1].isdigit():
        raise Mistake(f"{shortened(word)} is not a number in C", where)
    if match[2] == "l":
        raise outside(LONG, where)
    value = read_single(match[1]) if match[2] else read_double(match[1])
    if math.isinf(value):
        raise Mistake(f"This number is too large for a {'float' if match[2] else 'double'}", where)
    return constant(value, where)


def _integer(digits: str, where: Range) -> Typed:
    """It has the first type that can hold it. Only a decimal number is never unsigned."""
    base = {"0x": 16, "0b": 2}.get(digits[:2], 8 if digits[0] == "0" else 10)
    if base == 8 and not set(digits).isdisjoint("89"):
        raise Mistake(f"{digits} starts with 0, so it is octal, and cannot have an 8 or a 9", where)
    value = int(digits, base)
    if value < 2**31:
        return constant(value, where)
    if value >= 2**63:
        raise outside(LONG, where, "this number does not fit in an int")
    return wide_constant(value, "unsigned" if base != 10 and value < 2**32 else "long")


def _bytes(word: str, where: Range) -> str:
    for escape in ESCAPE.finditer(word):
        code = int(escape["octal"], 8) if escape["octal"] else int(escape["hex"] or "0", 16)
        is_named_well = not escape["universal"] or is_character(int(escape["universal"][1:], 16))
        if code > 255 or not is_named_well or escape["letter"] in ("x", "u", "U"):
            raise Mistake(f"The escape {shortened(escape[0])} stands for no character", where)
    return as_bytes(unquoted(word))

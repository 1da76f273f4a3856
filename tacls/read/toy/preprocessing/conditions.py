"""Works out the condition of an `#if`, in 64-bit arithmetic."""

import operator
import re
from collections.abc import Callable
from typing import NamedTuple

from tacls.read.parsing.grammar import Mistake, Node
from tacls.read.toy.meaning.literals import literal
from tacls.read.toy.preprocessing.definitions import is_name
from tacls.read.toy.preprocessing.expander import Expander, Fault, unknown_text
from tacls.read.toy.syntax.pieces import GRAMMAR
from tacls.read.toy.writing.printing import PRECEDENCE
from tacls.represent.ir.expressions import Const
from tacls.represent.ir.values import wrap
from tacls.support import limits
from tacls.support.words import shortened

_INTEGER = re.compile(r"(0x[0-9a-f]+|0b[01]+|0[0-7]*|[1-9][0-9]*)(ul{0,2}|l{0,2}u?)")
_COMPARISONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_COMPARISONS |= {"==": operator.eq, "!=": operator.ne}
_ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul}
_ARITHMETIC |= {"&": operator.and_, "|": operator.or_, "^": operator.xor}
_LEVELS = {symbol: PRECEDENCE[symbol] for symbol in (*_COMPARISONS, *_ARITHMETIC, "/", "%", "<<", ">>", "&&", "||")}


class Value(NamedTuple):
    number: int
    is_unsigned: bool = False
    problem: str = ""  # why the number is not known. That is an error only if the outcome depends on it


def _fitted(number: int, is_unsigned: bool) -> Value:
    return Value(number % 2**64 if is_unsigned else wrap(number, 64), is_unsigned)


class Condition:
    def __init__(self, tokens: Expander, is_defined: Callable[[str], Value]) -> None:
        self._tokens, self._is_defined = tokens, is_defined
        self._word, self._is_unknown, self._depth = "", False, 0

    def holds(self) -> bool:
        self._advance()
        value = self._sequence()
        if self._word:
            raise Fault(f"Expected an operator in this condition, but found '{shortened(self._word)}'")
        if value.problem:
            raise Fault(value.problem)
        return value.number != 0

    def _advance(self, expands: bool = True) -> str:
        """Gives the word that it leaves."""
        token = self._tokens.next(expands)
        word, self._word = self._word, token.word if token else ""
        self._is_unknown = token is not None and token.is_unknown
        return word

    def _expect(self, word: str) -> None:
        if self._advance() != word:
            raise Fault(f"Expected '{word}' in this condition")

    def _sequence(self) -> Value:
        value = self._choice()
        while self._word == ",":
            self._advance()
            value = self._choice()
        return value

    def _choice(self) -> Value:
        test = self._operation(0)
        if self._word != "?":
            return test
        self._advance()
        yes = self._nested(self._sequence)
        self._expect(":")
        no = self._nested(self._choice)
        chosen = yes if test.number else no
        value = _fitted(chosen.number, yes.is_unsigned or no.is_unsigned)
        return value._replace(problem=test.problem or chosen.problem)

    def _nested(self, read: Callable[[], Value]) -> Value:
        self._depth += 1
        if self._depth > limits.MACRO_DEPTH:
            raise Fault(f"This condition is nested deeper than the limit of {limits.MACRO_DEPTH} levels")
        value = read()
        self._depth -= 1
        return value

    def _operation(self, least: int) -> Value:
        left = self._operand()
        while (level := _LEVELS.get(self._word, -1)) >= least:
            left = _applied(self._advance(), left, self._operation(level + 1))
        return left

    def _operand(self) -> Value:
        if self._word == "defined":
            return self._defined()
        is_unknown, word = self._is_unknown, self._advance()
        if word == "(":
            value = self._nested(self._sequence)
            self._expect(")")
            return value
        if word in ("-", "+", "~", "!"):
            number, is_unsigned, problem = self._nested(self._operand)
            result = {"-": -number, "+": number, "~": ~number, "!": int(not number)}[word]
            return _fitted(result, is_unsigned and word != "!")._replace(problem=problem)
        return self._name(word, is_unknown) if is_name(word) else _literal(word)

    def _defined(self) -> Value:
        self._advance(expands=False)
        if has_brackets := self._word == "(":
            self._advance(expands=False)
        if not is_name(name := self._advance()):
            raise Fault("Expected a name after 'defined'")
        if has_brackets:
            self._expect(")")
        return self._is_defined(name)

    def _name(self, word: str, is_unknown: bool) -> Value:
        """A name that is left after expansion counts as 0."""
        problem = unknown_text(word) if is_unknown else self._is_defined(word).problem
        if self._word == "(" or self._word.startswith("'"):
            raise Fault(problem or f"{word} is not a macro that a condition can use in this way")
        return Value(0, problem=problem)


def _literal(word: str) -> Value:
    if word.startswith("'") and len(word) > 1:
        try:
            value = literal(GRAMMAR.tokenize(word), Node("literal", (), (0,), 0, 0)).expr
        except Mistake as mistake:
            raise Fault(mistake.message) from None
        assert isinstance(value, Const)
        return Value(int(value.value))
    match = _INTEGER.fullmatch(word.lower()) if len(word) <= limits.LITERAL_DIGITS else None
    if match is None:
        raise Fault("Expected an integer in this condition" + (f", but found '{shortened(word)}'" if word else ""))
    number = int(match[1], {"0x": 16, "0b": 2}.get(match[1][:2], 8 if match[1][0] == "0" else 10))
    if number >= 2**64:
        raise Fault("This number is too large for any type of integer")
    return Value(number, "u" in match[2] or number >= 2**63)


def _applied(symbol: str, left: Value, right: Value) -> Value:
    if symbol in ("&&", "||"):
        decisive = symbol == "||"
        if any(not each.problem and bool(each.number) == decisive for each in (left, right)):
            return Value(int(decisive))
        return Value(int(not decisive), problem=left.problem or right.problem)
    is_unsigned = left.is_unsigned or (right.is_unsigned and symbol not in ("<<", ">>"))
    if problem := left.problem or right.problem:
        return Value(0, is_unsigned and symbol not in _COMPARISONS, problem)
    if symbol in ("<<", ">>"):  # gcc shifts the other way by a negative count
        count, goes_left = min(abs(right.number), 64), (symbol == "<<") == (right.number >= 0)
        return _fitted(left.number << count if goes_left else left.number >> count, is_unsigned)
    a, b = (_fitted(each.number, is_unsigned).number for each in (left, right))
    if symbol in _COMPARISONS:
        return Value(int(_COMPARISONS[symbol](a, b)))
    if symbol in _ARITHMETIC:
        return _fitted(_ARITHMETIC[symbol](a, b), is_unsigned)
    if b == 0:
        return Value(0, is_unsigned, "This condition divides by zero")
    quotient = abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)
    return _fitted(quotient if symbol == "/" else a - quotient * b, is_unsigned)

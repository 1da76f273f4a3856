"""Names the features of C that toy leaves out. Each gets one error, however often a file uses it."""

import re

from tacls.read.parsing.grammar import Mistake, Tokens
from tacls.read.toy.syntax.lexing import RESERVED
from tacls.represent.ir.program import Problem

_IS_OUTSIDE = " is outside the subset of C that tacls reads"
POINTER, STRUCT, LONG, UNSIGNED = "A pointer", "'struct'", "The type 'long'", "The type 'unsigned'"
VARIABLE_LENGTH = "A variable-length array"
NOT_A_CONSTANT = "A macro that is not a constant"
SPECIFIERS = frozenset(
    "int double float bool _Bool void char signed const static extern register auto inline enum".split()  # noqa: SIM905
)
_WORDS = {word: f"'{word}'" for word in RESERVED} | {"long": LONG, "unsigned": UNSIGNED, "short": "The type 'short'"}
_LIBRARY_TYPE = re.compile(r"s?size_t|u?int(?:\d+|ptr|max)_t|(?:ptrdiff|wchar|time|clock)_t|va_list|jmp_buf")
_LIBRARY_POINTERS = ("NULL", "nullptr", "FILE", "stdin", "stdout", "stderr")
OPERAND_ENDS = ("NAME", "NUMBER", "CHARACTER", "STRING", "RSQB")
_MOST_RELATED = 20


def outside(feature: str, where: tuple[int, int], detail: str = "") -> Mistake:
    return Mistake(feature + _IS_OUTSIDE + (f": {detail}" if detail else ""), where)


def feature_of(message: str) -> str:
    """The feature that an error names; empty for any other error."""
    feature, found, _ = message.partition(_IS_OUTSIDE)
    return feature if found else ""


def library_feature(word: str) -> str:
    """What an undeclared name needs, if it is one from C's headers or from gcc."""
    if _LIBRARY_TYPE.fullmatch(word):
        return f"The type '{word}'"
    return POINTER if word in _LIBRARY_POINTERS else f"'{word}'" if word.startswith("__") else ""


def feature_in(tokens: Tokens, failure: int) -> Mistake | None:
    """The feature that keeps a piece from parsing. `failure` is the token that did not fit."""
    for position, word in enumerate(tokens.words[: failure + 1]):
        if feature := _WORDS.get(word) or library_feature(word):
            return outside(feature, tokens.range(position))
    feature = _feature_at(tokens, failure) if 0 <= failure < len(tokens.words) else ""
    return outside(feature, tokens.range(failure)) if feature else None


def _feature_at(tokens: Tokens, position: int) -> str:
    words, word = tokens.words, tokens.words[position]
    previous, following = tokens.word_at(position - 1), tokens.word_at(position + 1)
    is_after_operand = position > 0 and tokens.kinds[position - 1] in OPERAND_ENDS
    if word == "*" and following != ";" and not is_after_operand:
        return POINTER
    if (word, following) == ("(", "*") or (previous == "*" and word == ")" and words[position - 3] == "("):
        return POINTER
    if word == following == ".":
        return "A range in a case" if words[0] == "case" else "A variable argument list"
    if (previous, word) == ("-", ">") or (word == "." and following.isidentifier()):
        return STRUCT
    if word == "[" and previous in ("{", ","):
        return "A designator in an initialiser"
    if tokens.kinds[position] in ("STRING", "CHARACTER") and previous in ("L", "u", "U", "u8"):
        return "A wide character or string"
    if word == "{" and previous in ("(", ")"):
        return "A statement inside an expression" if previous == "(" else "A compound literal"
    if word == "(" and previous in SPECIFIERS:
        return "A declared name in brackets"
    is_alone_in_list = previous in ("(", ",") and following in (",", ")")
    if tokens.kinds[position] == "NAME" and is_alone_in_list and words[0] in SPECIFIERS:
        return "A parameter without a type"
    return ""


def once_for_each_feature(problems: list[Problem]) -> list[Problem]:
    """Later uses of a feature become related places of the first."""
    found: list[Problem] = []
    firsts: dict[str, int] = {}
    for problem in problems:
        feature = feature_of(problem.message)
        position = firsts.setdefault(feature, len(found)) if feature else len(found)
        if position == len(found):
            found.append(problem)
        elif len(related := found[position].related) < _MOST_RELATED:
            found[position] = found[position]._replace(related=(*related, (problem.span, "also used here")))
    return found

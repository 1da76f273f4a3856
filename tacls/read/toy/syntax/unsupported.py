"""Names the features of C that toy leaves out. Each gets one error, however often a file uses it."""

import re

from tacls.read.parsing.grammar import Mistake, Tokens
from tacls.read.toy.syntax.lexing import RESERVED
from tacls.read.toy.syntax.type_names import SPECIFIERS
from tacls.represent.ir.program import Problem

_IS_OUTSIDE = " is outside the subset of C that tacls reads"
LONG_DOUBLE = "The type 'long double'"
NOT_A_CONSTANT = "A macro that is not a constant"
_ARGUMENT_LIST = "A variable argument list"
_WORDS = {word: f"'{word}'" for word in RESERVED} | dict.fromkeys(("asm", "__asm__"), "Inline assembly")
# The names of C's headers that tacls has no meaning for, by the feature that they belong to.
_LIBRARY_FEATURES = {
    _ARGUMENT_LIST: re.compile(r"va_(?:list|start|arg|end|copy)"),
    "'setjmp'": re.compile(r"(?:sig)?(?:jmp_buf|setjmp|longjmp)"),
    "A thread": re.compile(r"(?:pthread|thrd|mtx|cnd|atomic)_\w+"),
    "A wide character or string": re.compile(r"w(?:char|int)_t|char(?:16|32)_t"),
}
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
    features = (feature for feature, names in _LIBRARY_FEATURES.items() if names.fullmatch(word))
    return next(features, f"'{word}'" if word.startswith("__") and word != "__func__" else "")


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
    if word == "...":
        return "A range in a case" if words[0] == "case" else "A range in an initialiser" if "[" in words else ""
    if word == ":" and any(each in ("struct", "union") for each in words[:position]) and "{" in words[:position]:
        return "A bit-field"
    if word == "&&" or (previous, word) == ("goto", "*"):
        return "The address of a label" if previous in ("=", "{", ",", "goto") else ""
    if tokens.kinds[position] in ("STRING", "CHARACTER") and previous in ("L", "u", "U", "u8"):
        return "A wide character or string"
    if (previous, word) == ("(", "{"):
        return "A statement inside an expression"
    is_alone_in_list = previous in ("(", ",") and following in (",", ")")
    is_declaration = words[0] in SPECIFIERS or tokens.kinds[0] == "TYPE_NAME"
    return (
        "A parameter without a type" if tokens.kinds[position] == "NAME" and is_alone_in_list and is_declaration else ""
    )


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

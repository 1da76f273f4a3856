"""Tells the names of types from other names. C cannot be parsed without that: `T * x;` may declare or multiply.

A piece is first parsed alone, with a guess. Lowering knows the typedefs, and parses it again if the guess was wrong.
"""

from collections.abc import Container, Iterator

from tacls.read.parsing.grammar import Tokens

_QUALIFIERS = frozenset({"const", "volatile", "restrict"})
_BEFORE_A_TYPE = _QUALIFIERS | {"static", "extern", "register", "auto", "inline", "typedef", "_Noreturn"}
WITH_MEMBERS = ("enum", "struct", "union")
SPECIFIERS = _BEFORE_A_TYPE | {*"int double float _Bool void char short long signed unsigned".split(), *WITH_MEMBERS}  # noqa: SIM905
_KIND_AFTER = {**dict.fromkeys(WITH_MEMBERS, "TAG"), ".": "MEMBER", "->": "MEMBER"}
_OPERAND_STARTS = ("NAME", "NUMBER", "STRING", "CHARACTER", "LBRACE", "TILDE", "BANG", "SIZEOF")


def plain_kinds(tokens: Tokens) -> list[str]:
    """With tags and members told apart, and with no name taken for a type."""
    if "TYPE_NAME" not in tokens.kinds and _KIND_AFTER.keys().isdisjoint(tokens.words):
        return tokens.kinds
    pairs = zip(tokens.kinds, ["", *tokens.words], strict=False)
    return [_KIND_AFTER.get(previous, "NAME") if kind in ("NAME", "TYPE_NAME") else kind for kind, previous in pairs]


def _could_be_types(words: list[str], kinds: list[str]) -> Iterator[int]:
    """The names that stand where a type can start. In `int T, *U;` neither does."""
    previous, depth = ";", 0
    for position, word in enumerate(words):
        is_label = position == 0 and words[1:2] == [":"]
        if kinds[position] == "NAME" and (previous in "(;{" or (previous == "," and depth)) and not is_label:
            yield position
        depth += (word == "(") - (word == ")")
        previous = previous if word in _BEFORE_A_TYPE else word


def with_types(tokens: Tokens, types: Container[str]) -> list[str]:
    kinds = plain_kinds(tokens).copy()
    for position in _could_be_types(tokens.words, kinds):
        kinds[position] = "TYPE_NAME" if tokens.words[position] in types else "NAME"
    return kinds


def with_guessed_types(tokens: Tokens) -> list[str]:
    """For tokens that do not parse without any."""
    kinds, words = plain_kinds(tokens).copy(), tokens.words
    for position in _could_be_types(words, kinds):
        start = 2 * (words[0] == "for")
        is_in_declaration = position == start or words[start] in SPECIFIERS or kinds[start] == "TYPE_NAME"
        if _looks_like_a_type(tokens, position, is_in_declaration and not _is_in_a_value(words[:position])):
            kinds[position] = "TYPE_NAME"
    return with_types(tokens, {word for word, kind in zip(words, kinds, strict=True) if kind == "TYPE_NAME"})


def _is_in_a_value(before: list[str]) -> bool:
    """Whether an initialiser, a size or an enum has started."""
    return "=" in before or before.count("[") > before.count("]") or "enum" in before[-3:]


def _looks_like_a_type(tokens: Tokens, position: int, is_in_declaration: bool) -> bool:
    after = position + 1
    while tokens.word_at(after) == "*":
        after += 1
    previous, earlier = tokens.word_at(position - 1), tokens.word_at(position - 2)
    word, has_stars = tokens.word_at(after), after > position + 1
    is_name, is_end = tokens.kinds[after : after + 1] == ["NAME"], word in (")", ",", "[")
    if word in _QUALIFIERS or (is_end if has_stars else is_name):  # `T const`, `(T *)` or `T x`
        return True
    if is_in_declaration:  # `T *x`, `T (*f)()` or `int f(T)`
        is_pointer = word == "(" and (has_stars or tokens.word_at(after + 1) == "*")
        return is_name or is_pointer or (is_end and (previous == "," or earlier == ")" or earlier.isidentifier()))
    if word == "[":  # `(T[]) {1}`
        return tokens.word_at(after + 1) == "]"
    is_bracketed = (previous, word) == ("(", ")") and earlier not in ("if", "while", "switch")
    return is_bracketed and any(kind in _OPERAND_STARTS for kind in tokens.kinds[after + 1 : after + 2])  # `(T) x`

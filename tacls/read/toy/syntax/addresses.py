"""Finds, from its tokens alone, what a piece may take the address of. Lowering needs that before it gets there."""

from collections.abc import Iterator

from tacls.read.parsing.grammar import Tokens
from tacls.read.toy.syntax.type_names import SPECIFIERS
from tacls.read.toy.syntax.unsupported import OPERAND_ENDS
from tacls.represent.ir.library import LIBRARY


def addressed_in(tokens: Tokens) -> frozenset[str]:
    """Variables, and as `.name` the members that would give their address if they were arrays."""
    if "&" not in tokens.words and "." not in tokens.words:
        return frozenset()
    return frozenset([*_after_an_ampersand(tokens), *_bare_members(tokens)])


def _after_an_ampersand(tokens: Tokens) -> Iterator[str]:
    """Without the typedefs, `(T) & x` may take an address too."""
    words, kinds = tokens.words, tokens.kinds
    for position in (at for at, word in enumerate(words) if word == "&"):
        if position and (kinds[position - 1] in (*OPERAND_ENDS, "MEMBER") or not _may_follow_a_cast(tokens, position)):
            continue
        name = next((at for at in range(position + 1, len(words)) if words[at] != "("), position)
        after = name + 1
        while tokens.word_at(after) == ".":
            after += 2
        if kinds[name] == "NAME" and tokens.word_at(after) not in ("[", "->"):
            yield words[name]
        elif tokens.word_at(after) == "[" and after > name + 1 and not _is_for_the_library(tokens, position):
            yield "." + words[after - 1]


def _bare_members(tokens: Tokens) -> Iterator[str]:
    for position in (at for at, word in enumerate(tokens.words) if word == "."):
        if tokens.word_at(position + 2) not in ("[", ".", "=") and not _is_for_the_library(tokens, position):
            yield "." + tokens.word_at(position + 1)


def _is_for_the_library(tokens: Tokens, position: int) -> bool:
    """Its functions stay within the array that they are given."""
    before = tokens.word_at(_bracket_before(tokens, position) - 1)
    return before in LIBRARY or before == "sizeof"


def _bracket_before(tokens: Tokens, position: int) -> int:
    """The round bracket that is still open there, or -1."""
    depth = 0
    for at in range(position - 1, -1, -1):
        depth += (tokens.words[at] == ")") - (tokens.words[at] == "(")
        if depth < 0:
            return at
    return -1


def _may_follow_a_cast(tokens: Tokens, position: int) -> bool:
    """False after brackets that plainly end a value."""
    if tokens.words[position - 1] != ")" or (start := _bracket_before(tokens, position - 1)) < 0:
        return True
    is_call, is_name = start > 0 and tokens.kinds[start - 1] == "NAME", tokens.kinds[start + 1] in ("NAME", "TYPE_NAME")
    is_typedef = is_name and tokens.words[start + 2] in (")", "*", "(", "const", "volatile")
    return not is_call and (tokens.words[start + 1] in SPECIFIERS or is_typedef)

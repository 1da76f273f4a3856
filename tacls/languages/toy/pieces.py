"""Where the pieces of a toy program end, and what to say about those that do not parse."""

from collections.abc import Hashable
from typing import Any

from tacls.languages.grammar import Failure, Grammar, Mistake, Node, Tokens
from tacls.languages.pieces import Piece

GRAMMAR = Grammar("toy")

_HEADS = ("if", "while", "for", "switch")
_STATEMENT_WORDS = {*_HEADS, "else", "do", "return", "break", "continue", "case", "default"}
TYPES = ("int", "double", "float", "bool", "void")
# Those of C23 and of gcc, most of which the grammar has no use for.
C_KEYWORDS = frozenset(
    """alignas alignof asm auto bool break case char const constexpr continue default do double else enum extern false
    float for goto if inline int long nullptr register restrict return short signed sizeof static static_assert struct
    switch thread_local true typedef typeof typeof_unqual union unsigned void volatile while _Alignas _Alignof _Atomic
    _BitInt _Bool _Complex _Decimal128 _Decimal32 _Decimal64 _Generic _Imaginary _Noreturn _Static_assert
    _Thread_local""".split()  # noqa: SIM905
)
_OUTSIDE_SUBSET = {
    **{
        word: f"'{word}'"
        for word in ["struct", "union", "enum", "typedef", "goto", "sizeof", "static", "extern", "volatile", "register"]
    },
    **{word: f"The type '{word}'" for word in ("char", "long", "short", "unsigned", "signed")},
}


def piece_end(words: list[str], start: int) -> int | None:
    first = words[start]
    if first == "#":  # a directive takes its whole line
        return len(words)
    if first in ("{", "}", ";", "else", "do"):
        return start + 1
    depth = braces = choices = 0
    for position in range(start + 1, len(words)):
        word = words[position]
        if word == "{" and (braces or words[position - 1] == "="):
            braces += 1
        elif word == "}" and braces:
            braces -= 1
        elif word in ("{", "}") or word in _STATEMENT_WORDS:
            return position
        elif word == ";" and not (first == "for" and depth):
            return position + 1
        elif first in _HEADS and word in "()":
            depth += 1 if word == "(" else -1
            if depth <= 0:
                return position + 1
        elif first in ("case", "default") and word in "?:":
            choices += 1 if word == "?" else -1
            if choices < 0:
                return position + 1
    return None


class ToyPiece(Piece):
    __slots__ = ("lowered", "names")

    def __init__(self, tokens: Tokens, tree: Node | Failure) -> None:
        super().__init__(tokens, tree)
        self.names = tuple(dict.fromkeys(tokens.names))
        self.lowered: dict[Hashable, Any] = {}  # by the part, and by what its names mean

    @property
    def node(self) -> Node:
        assert isinstance(self.tree, Node)
        return self.tree

    @property
    def resembles_function(self) -> bool:
        words = self.tokens.words
        return "(" in words[2:6] and "=" not in words and words[0] not in _HEADS and words[-1] != ";"

    def mistake(self, grammar: Grammar = GRAMMAR) -> Mistake:
        assert isinstance(self.tree, Failure)
        words, position = self.tokens.words, self.tree.position
        for index, word in enumerate(words[: position + 1]):
            feature = _OUTSIDE_SUBSET.get(word)
            if index == position:
                feature = feature or _feature_at(words, index)
            if feature:
                return Mistake(f"{feature} is outside the subset of C that tacls reads", self.tokens.range(index))
        return super().mistake(grammar)


def _feature_at(words: list[str], index: int) -> str | None:
    word = words[index]
    previous = words[index - 1] if index else ""
    following = words[index + 1 : index + 2]
    if word == "#":
        return f"The preprocessor directive #{''.join(following)}"
    if (
        word == "*"
        and following != [";"]
        and (previous in ("", "=", "(", ",", "return", *TYPES) or not previous[-1].isalnum())
    ):
        return "A pointer"
    if word == "." or (word == ">" and previous == "-"):
        return "A variable argument list" if following == ["."] else "Access to a struct member"
    return "A label for goto" if word == ":" and index == 1 else None

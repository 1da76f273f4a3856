"""C's rules for comments, spliced lines and the edges of tokens."""

import re
from bisect import bisect_right
from copy import copy
from itertools import accumulate
from typing import NamedTuple

from tacls.read.parsing.grammar import Failure, Grammar, Node, Tokens
from tacls.read.toy.syntax.shapes import declares_a_function
from tacls.read.toy.syntax.type_names import plain_kinds, with_guessed_types

# A backslash at the end of a line joins the next line to it. gcc allows spaces after the backslash.
_SPLICE = r"\\[ \t]*\n"
_SPLICES = re.compile(_SPLICE)
_ANY = rf"(?:{_SPLICE})*"
_STRING, _CHARACTER = (rf"{quote}(?:{_SPLICE}|\\{_ANY}.|[^{quote}\\\n])*+{quote}" for quote in "\"'")
REST_OF_LINE = rf"(?:{_SPLICE}|.)*+"
_LINE_COMMENT = rf"/{_ANY}/{REST_OF_LINE}"
_BLOCK_COMMENT = rf"/{_ANY}\*[\s\S]*?(?:\*{_ANY}/|(?P<unclosed>\Z))"
COMMENT = f"{_LINE_COMMENT}|{_BLOCK_COMMENT}"
QUOTED_OR_COMMENT = re.compile(f"{_STRING}|{_CHARACTER}|{COMMENT}")

_TWO_CHARACTER_TOKENS = frozenset(
    "++ -- << >> <= >= == != && || += -= *= /= %= &= |= ^= -> // /* <: <% %> :> %:".split()  # noqa: SIM905
)
# To C, `0xe+1` is one faulty number.
_OPEN_EXPONENT = re.compile(r"(?<![\w.])\.?\d[\w.]*[eEpP]$")

# Those of C17 and of gcc that the grammar has no use for.
RESERVED = frozenset(
    """asm typeof _Alignas _Atomic _Complex _Generic _Imaginary _Static_assert _Thread_local __asm__ __attribute__
    __extension__ __int128 __typeof__""".split()  # noqa: SIM905
)


class Reading(NamedTuple):
    tokens: Tokens
    tree: Node | Failure


class CGrammar(Grammar):
    chaining = ("binary", "logical", "comma")
    positions = (({";", ",", "="}, "';'"), ({"MEMBER"}, "the name of a member"), ({"TAG"}, "a name"))

    def tokenize(self, text: str) -> Tokens:
        has_splices = "\\" in text and "\n" in text
        return self.with_reserved(self._across_splices(text) if has_splices else super().tokenize(text))

    def with_reserved(self, tokens: Tokens) -> Tokens:
        if not RESERVED.isdisjoint(tokens.words):
            triples = zip(tokens.kinds, tokens.words, [*tokens.words[1:], ""], strict=True)
            tokens.kinds = ["RESERVED" if _is_reserved(word, following) else kind for kind, word, following in triples]
        return tokens

    def parse(self, tokens: Tokens) -> Node | Failure:
        """Sets the kinds of the names in `tokens` to those that it read them with."""
        tokens.kinds = plain_kinds(tokens)
        tree = super().parse(tokens)
        if isinstance(tree, Node) or (guessed := with_guessed_types(tokens)) == tokens.kinds:
            return tree
        other = self.parse_as(tokens, guessed)
        if isinstance(other.tree, Failure) and other.tree.position <= tree.position:
            return tree
        tokens.kinds = guessed
        return other.tree

    def parse_as(self, tokens: Tokens, kinds: list[str]) -> Reading:
        (same := copy(tokens)).kinds = kinds
        return Reading(same, super().parse(same))

    def parse_exactly(self, kinds: tuple[str, ...]) -> Node | Failure:
        """To the grammar, `int x` without its semicolon has the form of a function's header."""
        tree = super().parse_exactly(kinds)
        is_unfinished = isinstance(tree, Node) and tree.kind == "function" and not declares_a_function(tree)
        return Failure(len(kinds), kinds) if is_unfinished else tree

    def _across_splices(self, text: str) -> Tokens:
        """The words are those of the joined text, and the places are those of the text as written."""
        parts = _SPLICES.split(text)
        joined = super().tokenize("".join(parts))
        joints = list(accumulate(map(len, parts[:-1])))
        removed = [0, *accumulate(map(len, _SPLICES.findall(text)))]
        starts = [at + removed[bisect_right(joints, at)] for at in joined.starts]
        ends = [at + removed[bisect_right(joints, at - 1)] for at in joined.ends]
        return Tokens(text, joined.kinds, joined.words, starts, ends)


def _is_reserved(word: str, following: str) -> bool:
    """Standard C leaves `asm` and `typeof` free for names."""
    if word in ("asm", "typeof"):
        return following == "(" or following.isidentifier()
    return word in RESERVED


def is_spliced(line: str) -> bool:
    return line.rstrip(" \t").endswith("\\")


def without_splices(text: str) -> str:
    return _SPLICES.sub("", text)


def would_join(left: str, right: str) -> bool:
    """Whether the last token of one text and the first of the next would be read as one, with no space between."""
    last, first = left[-1:], right[:1]
    if _is_part_of_word(last) and _is_part_of_word(first):
        return True
    return last + first in _TWO_CHARACTER_TOKENS or (first in ("+", "-") and bool(_OPEN_EXPONENT.search(left[-40:])))


def _is_part_of_word(char: str) -> bool:
    return char.isalnum() or char in ("_", ".", "$")

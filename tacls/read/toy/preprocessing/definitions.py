"""Reads the text of a directive into tokens, and that of a `#define` into a definition."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from tacls.read.parsing.grammar import Mistake, Tokens
from tacls.read.parsing.look_alikes import plain
from tacls.read.toy.syntax.lexing import QUOTED_OR_COMMENT, without_splices
from tacls.read.toy.syntax.pieces import GRAMMAR
from tacls.read.toy.syntax.unsupported import outside

_HASH = "\x01"  # stands for `#`, since the grammar takes `#include` for a comment wherever it stands
_QUOTED_OR_HASH = re.compile(f"{QUOTED_OR_COMMENT.pattern}|#")
_VARIADIC = "__VA_ARGS__"


class Item(NamedTuple):
    """A token in the body of a macro."""

    word: str
    is_spaced: bool
    param: int = -1  # which parameter it names
    is_stringified: bool = False
    is_pasted: bool = False  # to the one after it


class Definition(NamedTuple):
    name: str
    params: tuple[str, ...] | None  # None if it takes no brackets
    body: tuple[Item, ...] | None  # None for a macro of the system whose text tacls does not have
    is_variadic: bool = False
    without_options: tuple[Item, ...] | None = None  # the body without what `__VA_OPT__` holds, if it has that
    text: str = ""  # of the directive. Empty for one of the system's
    is_kept: bool = False  # toy has a meaning of its own for the name, so code keeps it

    def says_the_same_as(self, other: "Definition") -> bool:
        return bool(self.text) == bool(other.text) and self._replace(text="") == other._replace(text="")

    @property
    def words(self) -> list[str]:
        """Those of the body, without the parameters."""
        return [item.word for item in self.body or () if item.param < 0]


def is_name(word: str) -> bool:
    """To the preprocessor, a keyword is a name too."""
    first = word[:1]
    return first.isalpha() or first in ("_", "$") or (not first.isascii() and first not in "≤≥≠")


def is_spaced(tokens: Tokens, at: int) -> bool:
    gap = tokens.text[tokens.ends[at - 1] : tokens.starts[at]] if at else " "
    return bool(without_splices(gap) if "\\" in gap else gap)


@lru_cache(maxsize=20_000)
def directive_tokens(text: str) -> Tokens:
    text = plain(text)
    found = GRAMMAR.tokenize(_QUOTED_OR_HASH.sub(lambda match: _HASH if match[0] == "#" else match[0], text))
    tokens = Tokens(text, [], [], [], [])
    for at, word in enumerate(found.words):
        if word == _HASH and at > 1 and tokens.words[-1] == "#" and not is_spaced(found, at):
            tokens.words[-1], tokens.ends[-1] = "##", found.ends[at]
        else:
            tokens.add(found.kinds[at], "#" if word == _HASH else word, *found.range(at))
    return tokens


def macro_name(tokens: Tokens) -> str:
    """The name that a directive is about."""
    if not is_name(tokens.word_at(2)) or tokens.words[2] == "defined":
        raise Mistake(f"Expected a name after #{tokens.words[1]}", tokens.range(min(2, len(tokens.words) - 1)))
    return tokens.words[2]


@lru_cache(maxsize=20_000)
def defined_by(text: str) -> Definition:
    tokens = directive_tokens(text)
    name, params, is_variadic, start = macro_name(tokens), None, False, 3
    if tokens.word_at(3) == "(" and not is_spaced(tokens, 3):
        params, is_variadic, start = _parameters(tokens)
    positions = range(start, len(tokens.words))
    if not (is_variadic and "__VA_OPT__" in tokens.words):
        return Definition(name, params, _items(tokens, list(positions), params), is_variadic, None, text)
    whole, without = (_items(tokens, list(_options(tokens, positions, keeps)), params) for keeps in (True, False))
    return Definition(name, params, whole, True, without, text)


def _parameters(tokens: Tokens) -> tuple[tuple[str, ...], bool, int]:
    """Their names, whether the last takes all the other arguments, and where the body starts."""
    names: list[str] = []
    at, is_variadic = 4, False
    while names or tokens.word_at(at) != ")":
        word, where = tokens.word_at(at), tokens.range(min(at, len(tokens.words) - 1))
        if word in names:
            raise Mistake(f"This macro has two parameters named {word}", where)
        if word != "..." and not is_name(word):
            raise Mistake("Expected the name of a parameter here", where)
        names.append(_VARIADIC if word == "..." else word)
        at += word != "..."
        is_variadic = tokens.word_at(at) == "..."
        at += is_variadic
        if tokens.word_at(at) == ")":
            break
        if is_variadic or tokens.word_at(at) != ",":
            raise Mistake("Expected ')' after the parameters of this macro", where)
        at += 1
    return tuple(names), is_variadic, at + 1


def _options(tokens: Tokens, positions: range, keeps: bool) -> Iterator[int]:
    """The positions with or without what each `__VA_OPT__(…)` holds. If that is nothing, its name stands for it."""
    depth = 0
    for at in positions:
        word, previous = tokens.words[at], tokens.words[at - 1]
        if word == "__VA_OPT__":
            if previous == "#" or depth or tokens.word_at(at + 1) != "(":
                raise outside("This use of __VA_OPT__", tokens.range(at))
            yield from [at] * (not keeps or tokens.word_at(at + 2) == ")")
        elif previous == "__VA_OPT__":
            depth = 1
        elif depth:
            depth += (word == "(") - (word == ")")
            yield from [at] * (keeps and depth > 0)
        else:
            yield at
    if depth:
        raise Mistake("Expected ')' to end __VA_OPT__", tokens.range(positions[-1]))


def _items(tokens: Tokens, positions: list[int], params: tuple[str, ...] | None) -> tuple[Item, ...]:
    items: list[Item] = []
    numbers = {name: number for number, name in enumerate(params or ())}
    rest = iter(positions)
    for at in rest:
        word = tokens.words[at]
        has_space = bool(items) and is_spaced(tokens, at - 2 * (tokens.words[at - 2] == "__VA_OPT__"))
        if word == "##":
            if not items or at == positions[-1]:
                raise Mistake("'##' needs a token on each side", tokens.range(at))
            items[-1] = items[-1]._replace(is_pasted=True)
        elif word == "#" and params is not None:
            if tokens.word_at(at + 1) not in numbers or next(rest, None) is None:
                raise Mistake("Expected a parameter after '#'", tokens.range(at))
            items.append(Item(word, has_space, numbers[tokens.words[at + 1]], is_stringified=True))
        else:
            items.append(Item("" if word == "__VA_OPT__" else word, has_space, numbers.get(word, -1)))
    return tuple(items)

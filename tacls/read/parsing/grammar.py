"""Runs a lark grammar on the tokens of one statement.

A parse tree depends only on the kinds of the tokens, and a program has few different sequences of kinds.
So lark parses each sequence once, into a tree whose leaves are token positions.
"""

import os
import pkgutil
import re
import sys
from collections.abc import Container, Mapping
from types import MappingProxyType
from typing import Any, NamedTuple

from lark import Lark, Token, UnexpectedToken

from tacls.support import limits
from tacls.support.caching import Memo, lazy

END = "$END"
_ATTEMPTS = 64
_REMEMBERED = 20_000


class Tokens:
    """The tokens of `text`, as parallel lists."""

    __slots__ = ("ends", "kinds", "starts", "text", "words")

    def __init__(self, text: str, kinds: list[str], words: list[str], starts: list[int], ends: list[int]) -> None:
        self.text = text
        self.kinds = kinds
        self.words = words
        self.starts = starts
        self.ends = ends

    def add(self, kind: str, word: str, start: int, end: int) -> None:
        self.kinds.append(kind)
        self.words.append(word)
        self.starts.append(start)
        self.ends.append(end)

    def part(self, start: int, stop: int) -> "Tokens":
        if start == 0 and stop == len(self.kinds):
            return self
        cut = slice(start, stop)
        return Tokens(self.text, self.kinds[cut], self.words[cut], self.starts[cut], self.ends[cut])

    def word_at(self, position: int) -> str:
        """Empty beyond either end."""
        return self.words[position] if 0 <= position < len(self.words) else ""

    def range(self, item: "Node | int") -> tuple[int, int]:
        if isinstance(item, int):
            return self.starts[item], self.ends[item]
        return self.starts[item.first], self.ends[item.last]

    def is_written(self, item: "Node | int") -> bool:
        """False for what a translation made up."""
        return True

    def name_range(self, position: int) -> tuple[int, int]:
        """Where navigation finds that token."""
        return self.range(position)

    @property
    def whole(self) -> tuple[int, int]:
        return self.starts[0], self.ends[-1]

    @property
    def names(self) -> list[str]:
        return [word for kind, word in zip(self.kinds, self.words, strict=True) if kind == "NAME"]


class Node(NamedTuple):
    kind: str
    nodes: "tuple[Node, ...]"
    leaves: tuple[int, ...]  # positions of its own tokens
    first: int  # positions of the first and last token under it; -1 if it is empty
    last: int


class Failure(NamedTuple):
    position: int  # of the token that did not fit; -1 if the nesting is too deep
    kinds: tuple[str, ...]  # as they were read in the attempt that got this far


class Mistake(Exception):
    """Text that parses but makes no sense. Each fix is a title and a replacement for the range."""

    def __init__(
        self, message: str, range: tuple[int, int], code: str = "syntax-error", *fixes: tuple[str, str]
    ) -> None:
        self.message = message
        self.range = range
        self.code = code
        self.fixes = fixes


class Grammar:
    chaining: tuple[str, ...] = ()  # the kinds of node that may form long chains
    word_kinds: Mapping[str, str] = MappingProxyType({})  # for the kinds that the grammar only declares
    positions: tuple[tuple[set[str], str], ...] = ()  # what to call a position, by the tokens that can stand there

    def __init__(self, name: str, soft_keywords: bool = False) -> None:
        self._name = name
        self._soft_keywords = soft_keywords
        self._trees: Memo[tuple[str, ...], Node | Failure] = Memo(self._parse)
        self._fitting: dict[tuple[int, ...], frozenset[str]] = {}  # by the parser's states

    @lazy
    def _lark(self) -> Lark:
        try:  # the package may be in a zip
            data = pkgutil.get_data("tacls", f"grammars/{self._name}.lark")
        except OSError:  # in a checkout, the folder is beside the package
            data = pkgutil.get_data("tacls", f"../grammars/{self._name}.lark")
        text = (data or b"").decode()
        options = {"parser": "lalr", "lexer": "basic", "keep_all_tokens": True, "maybe_placeholders": False}
        return Lark(text, cache=_table_cache(self._name), **options)

    @lazy
    def spellings(self) -> dict[str, str]:
        """The text of each keyword and symbol, by token kind."""
        return {term.name: term.pattern.value for term in self._lark.terminals if term.pattern.type == "str"}

    @lazy
    def keywords(self) -> dict[str, str]:
        return {kind: word for kind, word in self.spellings.items() if word[0].isalpha()}

    @lazy
    def _scanner(self) -> tuple[re.Pattern[str], dict[str, str], dict[str, str]]:
        terms = self._lark.terminals
        groups = [f"(?P<{term.name}>{term.pattern.value})" for term in terms if term.pattern.type == "re"]
        symbols = sorted(set(self.spellings.values()) - set(self.keywords.values()), key=len, reverse=True)
        pattern = re.compile("|".join([*groups, f"(?P<STRAY>{'|'.join(map(re.escape, symbols))}|\\S)"]))
        caseless = {term.pattern.value: term.name for term in terms if "i" in term.pattern.flags}
        return pattern, {**self.word_kinds, **{word: kind for kind, word in self.spellings.items()}}, caseless

    def tokenize(self, text: str) -> Tokens:
        pattern, exact, caseless = self._scanner
        kinds, words, starts, ends = [], [], [], []
        for match in pattern.finditer(text):
            kind, word = match.lastgroup or "", match[0]
            if kind != "COMMENT":
                kinds.append(exact.get(word) or (caseless and caseless.get(word.lower())) or kind)
                words.append(sys.intern(word))
                starts.append(match.start())
                ends.append(match.end())
        return Tokens(text, kinds, words, starts, ends)

    def parse(self, tokens: Tokens) -> Node | Failure:
        if len(self._trees) > _REMEMBERED:
            self._trees.clear()
        return self._trees[tuple(tokens.kinds)]

    def _parse(self, kinds: tuple[str, ...]) -> Node | Failure:
        """Try keywords as keywords first, then as names, starting with the one nearest the trouble."""
        furthest, pending = Failure(-1, kinds), [(kinds, 0)]
        for _ in range(_ATTEMPTS + len(kinds) // 4):
            attempt, settled = pending.pop()
            result = self.parse_exactly(attempt)
            if isinstance(result, Node) or result.position < 0:
                return result
            furthest = result if result.position > furthest.position else furthest
            if self._soft_keywords:
                for position in range(settled, min(result.position + 1, len(kinds))):
                    if attempt[position] in self.keywords:
                        pending.append(((*attempt[:position], "NAME", *attempt[position + 1 :]), position + 1))
            if not pending:
                break
        return furthest

    def parse_exactly(self, kinds: tuple[str, ...]) -> Node | Failure:
        parser, position = self._lark.parse_interactive(""), 0
        try:
            for position, kind in enumerate((*kinds, END)):
                tree = parser.feed_token(Token(kind, "", position))
            return _node(tree, self.chaining)
        except UnexpectedToken:
            return Failure(position, kinds)
        except RecursionError:
            return Failure(-1, kinds)

    def expected(self, failure: Failure) -> frozenset[str]:
        """The keywords, symbols and token kinds that would have fitted."""
        parser = self._lark.parse_interactive("")
        for kind in failure.kinds[: failure.position]:
            parser.feed_token(Token(kind, ""))
        # lark tries every kind of token on a copy of the parser, which takes far longer than a parse.
        states = tuple(parser.parser_state.state_stack)
        if (fitting := self._fitting.get(states)) is None:
            if len(self._fitting) > _REMEMBERED:
                self._fitting.clear()
            kinds = parser.accepts()  # type: ignore[no-untyped-call]
            fitting = self._fitting[states] = frozenset(self.spellings.get(kind, kind) for kind in kinds)
        return fitting


def _node(tree: Any, chaining: Container[str], depth: int = 0, chain: int = 0) -> Node:
    """A chain such as `a + b + c` nests to the left, though its writer has nested nothing."""
    if depth > limits.NESTING or chain > limits.CHAIN:
        raise RecursionError
    chained = tree.children[0] if tree.data in chaining else None
    nodes = tuple(
        [
            _node(child, chaining, depth, chain + 1) if child is chained else _node(child, chaining, depth + 1, chain)
            for child in tree.children
            if not isinstance(child, Token)
        ]
    )
    leaves = tuple(child.start_pos or 0 for child in tree.children if isinstance(child, Token))
    positions = [*leaves, *(end for node in nodes if node.first >= 0 for end in (node.first, node.last))]
    return Node(str(tree.data), nodes, leaves, min(positions, default=-1), max(positions, default=-1))


def ungrouped(node: Node) -> Node:
    """What stands inside any round brackets."""
    while node.kind == "group":
        node = node.nodes[0]
    return node


def walk(node: Node) -> list[Node]:
    """The node and everything under it, parents first."""
    found = [node]
    for parent in found:
        found += parent.nodes
    return found


def _table_cache(name: str) -> str | bool:
    """Where lark keeps its parse tables: building them takes longer than checking a small file."""
    base = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or os.path.expanduser("~/.cache")
    folder = os.path.join(base, "tacls")
    try:
        os.makedirs(folder, mode=0o700, exist_ok=True)
        # The tables are a pickle, so they must come from this user.
        private = not hasattr(os, "getuid") or os.stat(folder).st_uid == os.getuid()
    except OSError:
        return False
    return private and os.access(folder, os.W_OK) and os.path.join(folder, f"{name}.tables")

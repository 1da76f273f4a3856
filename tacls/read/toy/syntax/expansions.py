"""Tokens that come from macros. Each has the range of the whole invocation, so errors and tables point at real text.

A line carries its expansions in front of its own text. So the parse of a line, which is remembered by its text, is
made again just when the line or one of its expansions has changed.
"""

import json
import re
from bisect import bisect_left
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from tacls.read.parsing.grammar import Node, Tokens
from tacls.read.parsing.made_up import Expanded, PartOfExpansion
from tacls.read.toy.syntax.lexing import CGrammar

MARK = "\ud801"  # a lone surrogate is in no text that was decoded properly
_NAME = re.compile(r"[\w$]+")


class Expansion(NamedTuple):
    start: int  # of the invocation, from the start of its first line
    end: int
    words: Sequence[str]
    spaces: str  # has a space for each word that has one before it
    origins: Sequence[int]  # for each word, where an argument has it, or else -1
    macros: Sequence[tuple[str, int]]  # the names of macros in the invocation, each with its place
    fault: str = ""  # why it could not be expanded
    # If other settings of the preprocessor would change it: the words that it might then have.
    variants: Sequence[str] | None = None


def with_expansions(line: str, expansions: Sequence[Expansion]) -> str:
    return f"{MARK}{json.dumps(expansions, separators=(',', ':'))}{MARK}{line}" if expansions else line


def unpacked(text: str) -> tuple[str, list[Expansion]]:
    """Some lines as they are written, and their expansions, whose places then count from the start of the first."""
    written, *rest = text.split(MARK)
    expansions = []
    for packed, lines in zip(rest[::2], rest[1::2], strict=True):
        by = len(written)
        for start, end, words, spaces, origins, macros, *others in json.loads(packed):
            origins = [at + by if at >= 0 else at for at in origins] if by else origins
            macros = [(name, at + by) for name, at in macros]
            expansions.append(Expansion(start + by, end + by, words, spaces, origins, macros, *others))
        written += lines
    return written, expansions


class Source(NamedTuple):
    """Where a token of an expansion comes from."""

    expansion: Expansion
    number: int  # of its word there
    is_first: bool
    is_last: bool


class ExpandedTokens(Expanded):
    __slots__ = ("sources",)

    def __init__(self, tokens: Tokens, sources: list[Source | None]) -> None:
        super().__init__(tokens.text, tokens.kinds, tokens.words, tokens.starts, tokens.ends)
        self.sources = sources

    def part(self, start: int, stop: int) -> Tokens:
        if start == 0 and stop == len(self.kinds):
            return self
        tokens, sources = super().part(start, stop), self.sources[start:stop]
        return ExpandedTokens(tokens, sources) if any(sources) else tokens

    def is_written(self, item: Node | int) -> bool:
        return not (self.sources[item] if isinstance(item, int) else any(self.sources[item.first : item.last + 1]))

    def range(self, item: Node | int) -> tuple[int, int]:
        first, last = (item, item) if isinstance(item, int) else (item.first, item.last)
        return self.stretch(first, last)

    def stretch(self, first: int, last: int) -> tuple[int, int]:
        start, end = self.starts[first], self.ends[last]
        is_cut = first <= last and (self.starts_inside(first) or self.ends_inside(last))
        return PartOfExpansion(start, end, self, first, last) if is_cut else (start, end)

    @property
    def whole(self) -> tuple[int, int]:
        return self.stretch(0, len(self.words) - 1)

    def statement(self) -> tuple[int, int]:
        return self.stretch(0, max(len(self.words) - 1 - (self.words[-1] == ";"), 0))

    def starts_inside(self, position: int) -> bool:
        """Whether the token before this one comes from the same invocation."""
        source = self.sources[position]
        return source is not None and not source.is_first

    def ends_inside(self, position: int) -> bool:
        source = self.sources[position]
        return source is not None and not source.is_last

    def has_expansion(self, start: int, end: int) -> bool:
        """In this range of the text."""
        return any(self.sources[bisect_left(self.ends, start + 1) : bisect_left(self.starts, end)])

    def shown(self, first: int, last: int) -> str:
        text = ""
        for at in range(first, last + 1):
            source = self.sources[at]
            is_spaced = self.starts[at] > self.ends[at - 1]
            if source and not source.is_first:
                is_spaced = source.expansion.spaces[source.number] == " "
            text += " " * (is_spaced and at > first) + self.words[at]
        return text

    def name_range(self, position: int) -> tuple[int, int]:
        """Where an argument has the token, or else where the invocation has the name of its macro."""
        source = self.sources[position]
        if source is None:
            return self.starts[position], self.ends[position]
        start = source.expansion.origins[source.number]
        if start >= 0:
            return start, start + len(self.words[position])
        name = _NAME.match(self.text, source.expansion.start)
        return name.span() if name else self.range(position)


@lru_cache(maxsize=20_000)
def _as_tokens(grammar: CGrammar, word: str) -> tuple[tuple[str, str], ...]:
    """To the grammar, `L"x"` is two."""
    tokens = grammar.tokenize(word)
    return tuple(zip(tokens.kinds, tokens.words, strict=True))


def expanded(grammar: CGrammar, written: Tokens, expansions: list[Expansion]) -> Tokens:
    result, sources, done = Tokens(written.text, [], [], [], []), list[Source | None](), 0

    def copy_up_to(stop: int) -> None:
        for at in range(done, stop):
            result.add(written.kinds[at], written.words[at], written.starts[at], written.ends[at])
            sources.append(None)

    for each in expansions:
        copy_up_to(bisect_left(written.starts, each.start))
        done = bisect_left(written.starts, each.end)
        end, last = min(each.end, len(written.text)), len(each.words) - 1
        for number, whole in enumerate(each.words):
            # A bracket that matches nothing says that the rest of the function may mean anything.
            for kind, word in (("STRAY", "("),) if each.fault else _as_tokens(grammar, whole):
                result.add(kind, word, each.start, end)
                sources.append(Source(each, number, number == 0, number == last))
    copy_up_to(len(written.words))
    return ExpandedTokens(grammar.with_reserved(result), sources) if any(sources) else result

"""Follows the directives of a file in order. It finds which text is left out, and what each name means where.

It sees only their texts, so its result outlives every edit that changes no directive. A *stage* is a point of the
file, given as the number of directives above it.
"""

import re
from bisect import bisect_right
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from operator import itemgetter

from tacls.read.parsing.grammar import Mistake, Tokens
from tacls.read.toy.preprocessing import system
from tacls.read.toy.preprocessing.conditions import Condition, Value
from tacls.read.toy.preprocessing.definitions import (
    Definition,
    defined_by,
    directive_tokens,
    is_name,
    is_spaced,
    macro_name,
)
from tacls.read.toy.preprocessing.expander import MEANINGFUL_PRAGMA, Expander, Fault, Token
from tacls.read.toy.syntax.lexing import without_splices
from tacls.read.toy.syntax.unsupported import outside
from tacls.support.caching import lazy
from tacls.support.words import shortened

_OPENING = ("if", "ifdef", "ifndef")
_CONTINUING = ("elif", "elifdef", "elifndef", "else", "endif")
_HEADER = re.compile(r'<[^>]*>|"[^"]*"')
# A text comes to tacls without the name of its file. This is what gcc calls such a text.
_FILE = '"<stdin>"'


@dataclass(eq=False)
class Group:
    """An `#if` with its branches, by the numbers of their directives."""

    starts: list[int]
    end: int  # the `#endif`, or the number of directives if there is none
    taken: int | None = None  # the start of the branch that is compiled
    has_else: bool = False
    is_closed: bool = False

    @property
    def left_out(self) -> list[tuple[int, int]]:
        """The directives before and after each branch that is not compiled. One with no end is still read."""
        ends = [*self.starts[1:], *[self.end] * self.is_closed]
        return [pair for pair in zip(self.starts, ends, strict=False) if pair[0] != self.taken]


class Directives:
    def __init__(self, texts: list[str], lines: Sequence[int]) -> None:
        """`lines` says where each starts. That matters only to `__LINE__`."""
        self.texts, self._lines = texts, lines
        self.uses_lines = False
        self.history: dict[str, list[tuple[int, Definition | None]]] = {}  # each with the stage that it starts at
        self.groups: list[Group] = []  # but for those in text that is left out
        self.skipped: set[int] = set()  # the directives in such text
        self.mistakes: list[tuple[int, Mistake]] = []
        # The macros that other settings would change, each with the definitions that are left out.
        self.alternatives: dict[str, list[Definition]] = {}
        self._renumberings: list[tuple[int, int, str]] = []  # each `#line`: its stage, its number and its file
        self._included: list[str] = []
        self._pushed: dict[str, list[Definition | None]] = {}
        self._open: list[Group] = []
        self._depth_left_out = 0  # of the groups that are open inside a branch that is left out
        for self._at, text in enumerate(texts):
            try:
                self._follow(text, directive_tokens(text))
            except Mistake as mistake:
                self.mistakes.append((self._at, mistake.with_traceback(None)))
        for group in self._open:
            tokens = directive_tokens(texts[group.starts[0]])
            self.mistakes.append((group.starts[0], Mistake(f"This #{tokens.words[1]} has no #endif", _head(tokens))))

    def definition(self, name: str, stage: int) -> Definition | None:
        entries = self.history.get(name)
        if entries and entries[0][0] <= stage:
            return entries[bisect_right(entries, stage, key=itemgetter(0)) - 1][1]
        return system.built_in(name)

    def place(self, line: int, stage: int, lines: Sequence[int]) -> tuple[int, str]:
        """The values of `__LINE__` and `__FILE__` there. `lines` says where each directive starts now."""
        for start, number, file in reversed(self._renumberings):
            if start <= stage:
                return number + line - lines[start - 1] - self.texts[start - 1].count("\n") - 1, file
        return line + 1, _FILE

    @property
    def _is_active(self) -> bool:
        return not self._open or self._open[-1].taken == self._open[-1].starts[-1]

    def _follow(self, text: str, tokens: Tokens) -> None:
        word = tokens.word_at(1)
        if word in _CONTINUING and not self._depth_left_out:
            self._branch(word, tokens)
        elif not self._is_active:
            self._skip(word, text, tokens)
        elif word in _OPENING:
            self._open.append(Group([self._at], len(self.texts)))
            self.groups.append(self._open[-1])
            self._choose(word, tokens)
        elif word == "define":
            self._define(defined_by(text))
        elif word == "undef":
            self._set(macro_name(tokens), None)
        elif word in ("include", "include_next", "import"):
            header = _HEADER.search(text)
            self._include(header[0] if header else f'"{tokens.word_at(2)}"')
        elif word == "pragma":
            self._pragma(tokens)
        elif word == "line" or word.isdecimal():
            self._renumber(tokens, 1 + (word == "line"))
        elif word == "error":
            reason = " ".join(without_splices(text[tokens.ends[1] :]).split())
            raise Mistake(
                f"The compiler stops at this #error{': ' * bool(reason)}{shortened(reason, 100)}", tokens.whole
            )
        elif word not in ("", "warning", "ident", "sccs"):
            raise Mistake("Expected a directive after '#'. A comment starts with //", _head(tokens))

    def _skip(self, word: str, text: str, tokens: Tokens) -> None:
        self.skipped.add(self._at)
        self._depth_left_out += (word in _OPENING) - (word == "endif")
        with suppress(Mistake):
            if word in ("define", "undef"):
                self.alternatives.setdefault(macro_name(tokens), []).extend(
                    [defined_by(text)] if word == "define" else []
                )

    def _branch(self, word: str, tokens: Tokens) -> None:
        if not self._open:
            raise Mistake(f"This #{word} has no #if before it", _head(tokens))
        group = self._open[-1]
        if word == "endif":
            group.end, group.is_closed = self._at, True
            self._open.pop()
            return
        group.starts.append(self._at)
        if group.has_else:
            raise Mistake(f"This #{word} comes after the #else", _head(tokens))
        group.has_else = word == "else"
        if group.taken is None:
            self._choose(word.removeprefix("el"), tokens)

    def _choose(self, word: str, tokens: Tokens) -> None:
        """A branch whose condition has an error is taken, and so is the only one that is read."""
        group = self._open[-1]
        group.taken = self._at
        try:
            if word == "if":
                holds = Condition(self._expander(tokens, 2), self._is_defined).holds()
            elif word in _OPENING:
                is_defined, _, problem = self._is_defined(macro_name(tokens))
                if problem:
                    raise Fault(problem)
                holds = is_defined == (word == "ifdef")
            else:
                return
        except Fault as fault:
            raise Mistake(fault.message, tokens.whole) from None
        group.taken = self._at if holds else None

    def _expander(self, tokens: Tokens, start: int) -> Expander:
        return Expander(_Rest(self, self._at, tokens, start), lambda _: False)

    def place_of_directive(self, number: int) -> tuple[int, str]:
        self.uses_lines = True
        return self.place(self._lines[number], number, self._lines)

    def _is_defined(self, name: str) -> Value:
        entries = self.history.get(name)
        if entries or (system.built_in(name) and name in system.of_compiler()):
            return Value(int(not entries or entries[-1][1] is not None))
        source = system.possible_source(name, self._included, name in self._names_after_define)
        return Value(0, problem=source and f"tacls cannot tell whether {source} defines {name}")

    @lazy
    def own_macros(self) -> set[str]:
        """Those that the file defines, and not the system."""
        return {name for name, entries in self.history.items() if any(each and each.text for _, each in entries)}

    @lazy
    def _names_after_define(self) -> set[str]:
        return {tokens.word_at(2) for tokens in map(directive_tokens, self.texts) if tokens.word_at(1) == "define"}

    def _set(self, name: str, definition: Definition | None) -> None:
        earlier = self.definition(name, self._at + 1)
        if earlier and definition and name in self.history and earlier.says_the_same_as(definition):
            return
        if self._open and earlier and earlier.text:
            self.alternatives.setdefault(name, []).append(earlier)
        self.history.setdefault(name, []).append((self._at + 1, definition))

    def _define(self, definition: Definition) -> None:
        self._set(definition.name, definition)
        if definition.name == "NDEBUG" and "<assert.h>" not in self._included:  # toy needs no header
            self._switch_assert_off()

    def _include(self, header: str) -> None:
        header = f"<{header[1:-1]}>" if header[1:-1] == "assert.h" else header
        if header not in self._included or header == "<assert.h>":
            self._included.append(header)
            for name, definition in system.of_header(header[1:-1]).items():
                self._set(name, definition)
        if header == "<assert.h>" and self._is_defined("NDEBUG").number:
            self._switch_assert_off()

    def _switch_assert_off(self) -> None:
        self._set("assert", system.switched_off_assert())
        self.alternatives.setdefault("assert", [])

    def _pragma(self, tokens: Tokens) -> None:
        word, name = tokens.word_at(2), tokens.word_at(4).strip('"')
        if word == "push_macro" and is_name(name):
            self._pushed.setdefault(name, []).append(self.definition(name, self._at))
        elif word == "pop_macro" and is_name(name):
            if self._pushed.get(name):
                self._set(name, self._pushed[name].pop())
        elif MEANINGFUL_PRAGMA.fullmatch(word):
            raise outside(f"#pragma {word}", (tokens.starts[0], tokens.ends[2]))

    def _renumber(self, tokens: Tokens, start: int) -> None:
        try:
            number, file, *_ = *(each.word for each in iter(self._expander(tokens, start).next, None)), "", ""
        except Fault as fault:
            raise Mistake(fault.message, tokens.whole) from None
        if not (number.isascii() and number.isdecimal() and len(number) < 10) or file[:1] not in '"':
            raise Mistake("Expected the number of a line here, and perhaps the name of a file", tokens.whole)
        earlier = self._renumberings[-1][2] if self._renumberings else _FILE
        self._renumberings.append((self._at + 1, int(number), file or earlier))


def _head(tokens: Tokens) -> tuple[int, int]:
    return tokens.starts[0], tokens.ends[1]


class _Rest:
    """Supplies the tokens of a directive for expansion."""

    def __init__(self, directives: Directives, number: int, tokens: Tokens, start: int) -> None:
        self._directives, self._number, self._tokens, self._at = directives, number, tokens, start

    def take(self) -> Token | None:
        word = self._tokens.word_at(self._at)
        self._at += 1
        return Token(word, is_spaced(self._tokens, self._at - 1)) if word else None

    def is_bracket_next(self) -> bool:
        return self._tokens.word_at(self._at) == "("

    def definition(self, name: str) -> Definition | None:
        return self._directives.definition(name, self._number)

    def place(self, line: int) -> tuple[int, str]:
        return self._directives.place_of_directive(self._number)

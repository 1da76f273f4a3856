"""Expands the macros in the code of a file. After an edit that changes no directive, it looks only at the new lines."""

import re
from bisect import bisect_left
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import lru_cache, partial
from itertools import compress, count
from typing import NamedTuple

from tacls.read.parsing.chunking import is_too_long
from tacls.read.parsing.grammar import Tokens
from tacls.read.parsing.look_alikes import plain
from tacls.read.toy.preprocessing import system
from tacls.read.toy.preprocessing.constants import NUMBER, Constants
from tacls.read.toy.preprocessing.definitions import Definition, is_name, is_spaced
from tacls.read.toy.preprocessing.directives import Directives
from tacls.read.toy.preprocessing.expander import Expander, Fault, Token, Unclosed, too_large
from tacls.read.toy.syntax.expansions import MARK, Expansion, with_expansions
from tacls.read.toy.syntax.lexing import is_spliced
from tacls.read.toy.syntax.pieces import GRAMMAR
from tacls.represent.text.diffing import changed_stretch
from tacls.represent.text.line_numbers import renumbered
from tacls.support import limits
from tacls.support.caching import Memo
from tacls.support.cancel import checkpoint

_WORD = re.compile(r"[\w$]+", re.ASCII)


class Macros:
    """All that the directives say of the code between them."""

    def __init__(self, directives: Directives, used_too_early: frozenset[str] = frozenset()) -> None:
        self.directives, self.used_too_early = directives, used_too_early
        self.constants = Constants(directives, used_too_early)
        history = directives.history.items()
        self._names = {name for name, entries in history if any(each and not each.is_kept for _, each in entries)}
        self._names.update(directives.alternatives)
        self._meanings: Memo[int, Memo[str, object]] = Memo(lambda stage: Memo(partial(self._meaning, stage)))
        self.variants: Memo[str, frozenset[str]] = Memo(self._variants)

    def may_change(self, line: str, stage: int) -> bool:
        """A quick test."""
        if system.may_mention_one(line) or MARK in line:
            return True
        if not self._names:
            return False
        if "\\" in line or not line.isascii():
            return True
        for name in self._names.intersection(_WORD.findall(line)):
            constant = self.constants.found.get(name)
            if not (constant and constant.power == NUMBER and constant.stage <= stage):
                return True
        return False

    def meanings(self, names: tuple[str, ...], stage: int) -> list[object]:
        """All that expanding a line with these names depends on."""
        return [*map(self._meanings[stage].__getitem__, names)]

    def _meaning(self, stage: int, name: str) -> object:
        directives, constant = self.directives, self.constants.found.get(name)
        if name not in directives.history and not directives.alternatives:
            return None
        as_constant = constant and (constant.definition, constant.power, constant.start > stage, constant.stage > stage)
        others = directives.alternatives and (name in directives.alternatives, self.variants[name])
        return directives.definition(name, stage), as_constant, name in directives.own_macros, others

    def _variants(self, name: str) -> frozenset[str]:
        """The words of all its definitions, and of the macros that they name."""
        found, pending = {name}, [name]
        for each in pending:
            active = (definition for _, definition in self.directives.history.get(each, ()) if definition)
            for definition in (*active, *self.directives.alternatives.get(each, ())):
                pending += set(definition.words) - found
                found.update(definition.words, ["##" for item in definition.body or () if item.is_pasted])
        return frozenset(found)


class _Result(NamedTuple):
    """Of a line, and of those that its invocations run on to."""

    lines: list[str]  # with their expansions
    seen: list[str]  # those that it depends on, as they are written
    last_stage: int
    line_numbers: list[tuple[int, int]]  # each line with a `__LINE__`, counted from the first, and that value
    too_early: frozenset[str]  # the constants that it names above their definitions
    work: int


class _Remembered(NamedTuple):
    """What one line became. That holds again wherever its names mean the same, whatever other directives change."""

    line: str | None  # None if it says nothing alone
    names: tuple[str, ...]
    meanings: list[object]
    work: int


class _TooMuch(Exception):
    """The file's macros make more tokens than the limit."""


class _NeedsMore(Exception):
    """What the line means depends on other lines, or on where it stands."""


class ExpandedLines:
    lines: list[str]
    is_too_much = False
    _alone: list[str]
    _work: list[int]  # for each line alone
    _total: int
    _unsettled: list[int]  # the lines that say nothing alone
    _of_one_line: dict[str, _Remembered]

    def __init__(self, macros: Macros, code: list[str], starts: list[int], earlier: "ExpandedLines | None") -> None:
        """`code` has blank lines in the place of directives and of what they leave out. They start at `starts`."""
        self.macros, self._code, self._starts = macros, code, starts
        is_worth_keeping = earlier and len(earlier._of_one_line) < 2 * len(code) + 200
        self._of_one_line = earlier._of_one_line if earlier and is_worth_keeping else {}
        earlier = earlier if earlier and earlier.macros is macros and not earlier.is_too_much else None
        self._results: dict[tuple[str, int], _Result] = {}
        self.too_early: set[str] = set()
        try:
            self._expand_alone(earlier)
            self._expand_the_others(earlier)
        except _TooMuch:
            self.lines, self.is_too_much, self.too_early = [""] * len(code), True, set()

    def _spend(self, work: int) -> None:
        self._total += work
        if self._total > limits.EXPANDED_TOKENS_IN_FILE:
            raise _TooMuch

    def _expand_the_others(self, earlier: "ExpandedLines | None") -> None:
        macros, code, starts = self.macros, self._code, self._starts
        self.lines = self._alone.copy() if self._unsettled else self._alone
        known, done = earlier._results if earlier else {}, 0
        for first in self._unsettled:
            if first >= done:
                key = code[first], bisect_left(starts, first)
                result = self._results.get(key) or known.get(key)
                if not (result and self._still_holds(result, first)):
                    result = _Reader(macros, code, starts, first, is_alone=False).read()
                self._results[key], done = result, first + len(result.lines)
                self.lines[first:done] = result.lines
                self.too_early |= result.too_early
                self._spend(result.work)

    def _expand_alone(self, earlier: "ExpandedLines | None") -> None:
        code, starts = self._code, self._starts
        stretch = changed_stretch(earlier._code if earlier else (), code)
        if earlier and not _keeps_stages(earlier._starts, starts, stretch):
            stretch = stretch._replace(start=0, old_stop=len(earlier._code), new_stop=len(code))
        new, unsettled = code[stretch.start : stretch.new_stop], []
        self._work = earlier._work.copy() if earlier else []
        self._work[stretch.start : stretch.old_stop] = [0] * len(new)
        self._total = sum(self._work)
        for line in compress(count(stretch.start), new.copy()):
            text, stage = code[line], bisect_left(starts, line)
            if self.macros.may_change(text, stage):
                found, _, _, self._work[line] = self._of_line(line, stage)
                self._spend(self._work[line])
                new[line - stretch.start] = found or text
                unsettled += [line] * (found is None)
        self._alone = earlier._alone.copy() if earlier else []
        self._alone[stretch.start : stretch.old_stop] = new
        self._unsettled = renumbered(earlier._unsettled if earlier else [], stretch, unsettled)

    def _of_line(self, line: int, stage: int) -> _Remembered:
        text = self._code[line]
        known = self._of_one_line.get(text)
        if known is None or self.macros.meanings(known.names, stage) != known.meanings:
            reader, found = _Reader(self.macros, self._code, self._starts, line, is_alone=True), None
            with suppress(_NeedsMore):
                result = reader.read()
                found = None if result.too_early else result.lines[0]
            names = tuple(filter(is_name, reader.names))
            known = self._of_one_line[text] = _Remembered(found, names, self.macros.meanings(names, stage), reader.work)
        return known

    def _still_holds(self, result: _Result, first: int) -> bool:
        stop, starts = first + len(result.seen), self._starts
        if (
            result.last_stage < 0
            or self._code[first:stop] != result.seen
            or bisect_left(starts, stop - 1) != result.last_stage
        ):
            return False
        place = self.macros.directives.place
        return all(
            place(first + at, bisect_left(starts, first + at), starts)[0] == number
            for at, number in result.line_numbers
        )


def _keeps_stages(old: list[int], new: list[int], stretch: tuple[int, int, int]) -> bool:
    """Whether the lines around an edit have as many directives above them as before. One may have moved past them."""
    start, old_stop, new_stop = stretch
    above, below = bisect_left(old, start), bisect_left(old, old_stop)
    if old[:above] != new[:above] or bisect_left(new, start) != above or bisect_left(new, new_stop) != below:
        return False
    return [line + new_stop - old_stop for line in old[below:]] == new[below:]


@lru_cache(maxsize=5_000)
def _tokens(text: str) -> Tokens:
    return GRAMMAR.tokenize("" if is_too_long(text) else plain(text))


class _Invocation(NamedTuple):
    start: int  # tokens of the code
    stop: int
    tokens: list[Token]
    invoked: list[Token]
    fault: str = ""


class _Reader:
    """Expands one line, and takes in those after it for as long as an invocation goes on."""

    def __init__(self, macros: Macros, code: list[str], starts: list[int], first: int, is_alone: bool) -> None:
        self._macros, self._constants, self._code, self._starts = macros, macros.constants.found, code, starts
        self._first, self._is_alone = first, is_alone
        self._stop = self._seen = first  # the line after those that it has taken in, and after those it has looked at
        self._tokens: list[Token] = []  # with origins that count from the start of the first line
        self._ends: list[int] = []
        self._offsets = [0]  # where each line starts
        self._at = 0
        self._latest: Expander | None = None
        self.names: set[str] = set()  # the words whose meaning it has needed
        self._stage = 0
        self._line_numbers: list[tuple[int, int]] = []
        self._meets_the_end = False  # of the file, so that more text there would matter

    def _extent(self, first: int) -> int:
        """The line after those that backslashes join to this one."""
        stop = first + 1
        while stop < len(self._code) and is_spliced(self._code[stop - 1]):
            stop += 1
        self._meets_the_end |= stop == len(self._code)
        if self._is_alone and (first > self._first or is_spliced(self._code[first])):
            raise _NeedsMore
        self._seen = max(self._seen, stop)
        return stop

    def _take_line(self) -> None:
        first, offset = self._stop, self._offsets[-1]
        self._stop, self._stage = self._extent(first), bisect_left(self._starts, first)
        lines = self._code[first : self._stop]
        tokens = _tokens("\n".join(lines))
        for at, (word, start) in enumerate(zip(tokens.words, tokens.starts, strict=True)):
            line = first - self._first + (tokens.text.count("\n", 0, start) if lines[1:] else 0)
            self._tokens.append(Token(word, is_spaced(tokens, at), line, offset + start))
        self._ends += [offset + end for end in tokens.ends]
        for text in lines:
            self._offsets.append(self._offsets[-1] + len(text) + 1)

    def take(self) -> Token | None:
        while self._at == len(self._tokens):
            if self._is_alone:
                raise _NeedsMore
            if self._stop == len(self._code):
                return None
            if self._stop - self._first >= limits.INVOCATION_LINES:
                raise Unclosed(
                    f"Expected ')' to end this macro's arguments within the limit of {limits.INVOCATION_LINES:,} lines"
                )
            self._take_line()
        self._at += 1
        return self._tokens[self._at - 1]

    def is_bracket_next(self) -> bool:
        if self._at < len(self._tokens):
            return self._tokens[self._at].word == "("
        if self._is_alone:
            raise _NeedsMore
        line = self._stop
        while line < len(self._code):
            stop = self._extent(line)
            if words := _tokens("\n".join(self._code[line:stop])).words:
                return words[0] == "(" and bisect_left(self._starts, line) == self._stage  # not across a directive
            line = stop
        return False

    def definition(self, name: str) -> Definition | None:
        self.names.add(name)
        return self._macros.directives.definition(name, self._stage)

    def place(self, line: int) -> tuple[int, str]:
        if self._is_alone:
            raise _NeedsMore
        place = self._macros.directives.place(self._first + line, self._stage, self._starts)
        self._line_numbers.append((line, place[0]))
        return place

    def _keeps(self, definition: Definition) -> bool:
        constant = self._constants.get(definition.name)
        return definition.is_kept or (constant is not None and constant.stage <= self._stage)

    def read(self) -> _Result:
        checkpoint()
        self._take_line()
        found: list[_Invocation] = []  # a token that stays as it is has invoked nothing
        early = set[str]()
        while self._at < len(self._tokens):
            definition = self.definition(self._tokens[self._at].word)
            if definition and not self._keeps(definition):
                found.append(self._invocation())
            else:
                found.append(_Invocation(self._at, self._at + 1, [self._tokens[self._at]], []))
                self._at += 1
            constants = filter(None, (self._constants.get(token.word) for token in found[-1].tokens))
            early.update(each.definition.name for each in constants if each.start > self._stage)
        if not early:
            self._spell_out_constants(found)
        lines = [line.replace(MARK, "\ufffd") for line in self._code[self._first : self._stop]]
        by_line: dict[int, list[Expansion]] = {}
        for each in found:
            if each.invoked or self._is_undefined_here(each):
                by_line.setdefault(self._tokens[each.start].line, []).append(self._expansion(each))
        lines = [with_expansions(line, by_line.get(number, ())) for number, line in enumerate(lines)]
        last_stage = -1 if self._meets_the_end else bisect_left(self._starts, self._seen - 1)
        return _Result(
            lines, self._code[self._first : self._seen], last_stage, self._line_numbers, frozenset(early), self.work
        )

    def _is_undefined_here(self, plain: _Invocation) -> bool:
        """Whether other settings would make a macro of a word that stays as it is."""
        word = plain.tokens[0].word
        return word in self._macros.directives.alternatives and word not in self._constants

    @property
    def work(self) -> int:
        return self._latest.work if self._latest else 0

    def _expander(self, keeps: Callable[[Definition], bool]) -> Expander:
        """The invocations of one line share their limit."""
        self._latest = Expander(self, keeps, self.work)
        return self._latest

    def _invocation(self) -> _Invocation:
        start, stop, stage, tokens = self._at, self._stop, self._stage, len(self._tokens)
        try:
            expander = self._expander(self._keeps)
            found = _Invocation(start, 0, expander.invocation(), expander.invoked)
            if expander.reads_spellings:
                found = self._as_gcc_spells_it(found)
        except Fault as fault:
            if isinstance(fault, Unclosed):  # a bracket that is yet to be closed must not take the rest of the file
                self._at, self._stop, self._stage = start + 1, stop, stage
                del self._tokens[tokens:], self._ends[tokens:], self._offsets[stop - self._first + 1 :]
            found = _Invocation(start, 0, [Token("(", False)], [self._tokens[start]], fault.message)
        return found._replace(stop=self._at)

    def _as_gcc_spells_it(self, kept: _Invocation) -> _Invocation:
        """`#` and `##` see the text of a constant that has been through an argument, and not its name."""
        stop, self._at = self._at, kept.start
        expander = self._expander(lambda _: False)
        full = kept._replace(tokens=expander.invocation(), invoked=expander.invoked)
        same = [word for token in kept.tokens for word in self._fully(token.word)]
        return kept if self._at == stop and same == [token.word for token in full.tokens] else full

    def _fully(self, word: str) -> Iterator[str]:
        definition = self.definition(word)
        if definition and definition.body is not None and self._keeps(definition) and definition.words != [word]:
            return (each for inner in definition.words for each in self._fully(inner))
        return iter([word])

    def _spell_out_constants(self, found: list[_Invocation]) -> None:
        """Wherever a neighbour would take a part of one, as in `N * 3` after `#define N 1 + 2`."""
        words, at = [token.word for each in found for token in each.tokens], 0
        for number, each in enumerate(found if not self._constants.keys().isdisjoint(words) else ()):
            position = 0
            while position < len(each.tokens):
                token = each.tokens[position]
                if token.word in self._constants and not self._macros.constants.reads_as_text(words, at):
                    body = self._constants[token.word].definition.body or ()
                    text = [
                        Token(item.word, item.is_spaced if inner else token.is_spaced)
                        for inner, item in enumerate(body)
                    ]
                    each.tokens[position : position + 1], words[at : at + 1] = text, [inner.word for inner in text]
                    each.invoked.append(token)
                    self.names.update(item.word for item in body)
                    if len(each.invoked) > limits.EXPANDED_TOKENS // 10:
                        found[number] = each._replace(tokens=[Token("(", False)], fault=too_large())
                        return
                else:
                    position, at = position + 1, at + 1

    def _expansion(self, found: _Invocation) -> Expansion:
        first, tokens, alternatives = self._tokens[found.start], found.tokens, self._macros.directives.alternatives
        offset, written = self._offsets[first.line], self._tokens[found.start : found.stop]
        whole = {
            token.origin
            for at, token in enumerate(written, found.start)
            if self._ends[at] == token.origin + len(token.word)
        }
        self.names.update(token.word for token in (*written, *tokens))
        origins = [token.origin - offset if token.origin in whole else -1 for token in tokens]
        own = (
            token
            for token in found.invoked
            if token.origin in whole and token.word in self._macros.directives.own_macros
        )
        macros = list(dict.fromkeys((token.word, token.origin - offset) for token in own))
        varying = {token.word for token in (*found.invoked, *tokens) if token.word in alternatives}
        varying -= self._constants.keys() - {token.word for token in found.invoked}
        variants = None
        if varying:
            names = {token.word for token in written if is_name(token.word)}
            variants = sorted(frozenset().union(*map(self._macros.variants.__getitem__, varying | names)))
        spaces = "".join(" " if token.is_spaced else "-" for token in tokens)
        words, end = [token.word for token in tokens], self._ends[found.stop - 1] - offset
        return Expansion(first.origin - offset, end, words, spaces, origins, macros, found.fault, variants)

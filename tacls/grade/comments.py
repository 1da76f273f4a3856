"""Reads the answers that a comment states, such as `# expect live-out: a, b`."""

import re
from collections.abc import Container, Iterator
from typing import NamedTuple

from tacls.analyse.catalog import ANALYSES, Kind
from tacls.read.parsing.look_alikes import QUOTED, plain
from tacls.represent.ir.program import Problem
from tacls.represent.text.source import Span
from tacls.support.words import either, nearest, unknown

SIDES = ("in", "out", "gen", "kill")
_OTHER_SIDES = {"use": "gen", "def": "kill", "entry": "in", "exit": "out"}
_USUAL_SIDE = {"ud": "in", "du": "out", "dominators": "out", "post-dominators": "in"}  # each has only one that is asked
_OTHER_NAMES = {kind.title.lower(): name for name, kind in ANALYSES.items()}
_OTHER_NAMES |= {"liveness": "live", "reach": "reaching", "avail": "available", "constant": "constants"}


def _letters(name: str) -> str:
    return re.sub("[^a-z]", "", name.casefold())


def _any_of(*names: str) -> str:
    return "|".join(re.sub("[^a-z]+", "[-_ ]?", name) for name in names)


_BY_LETTERS = {_letters(spelling): name for spelling, name in (_OTHER_NAMES | {n: n for n in ANALYSES}).items()}
_SET_NAME = (
    rf"(?<![^\W_])(?P<block>block\s+)?(?P<name>(?P<analysis>(?a:{_any_of(*ANALYSES, *_OTHER_NAMES)}))"
    rf"[-_. ]{{0,3}}(?P<side>(?a:{_any_of(*SIDES, *_OTHER_SIDES)}))\b|(?a:{_any_of(*_USUAL_SIDE)})(?![-\w]))"
)
_LABEL = r"[^\W\d]{0,4}_?\d{1,6}[A-Za-z]?'?"
_LABEL_IN_FRONT = re.compile(rf"\s*(\(?{_LABEL}\)?):\s+(?:(?:#|//)\s*)?expect\b", re.IGNORECASE)
# The name of a set, however it is joined, with or without `expect` before it and a colon after it.
_LOOSE_HEAD = re.compile(
    rf"(?:\b(?P<word>expect(?:s|ed)?|e[xpect]{{4,6}})[-_:\s]{{1,9}})?{_SET_NAME}"
    rf"(?:[(\[](?P<label>{_LABEL})[)\]](?=\s*[:=]))?(?:\s*(?P<colon>[:=])|\s+-\s+(?=[^\s;#/]))?",
    re.IGNORECASE,
)
# Any name, so that a misspelt one is noticed. After the first, `expect` may be left out: `live-in: a; live-out: b`.
_HEAD = re.compile(
    r"(?:\b(?P<word>expect)\s+|;\s*)(?P<block>block\s+)?(?P<name>[a-z]+(?:[-_ ][a-z]+){0,3}?)\s*[:=]", re.IGNORECASE
)
_NAMELESS = re.compile(r"[\s#/*]*expect(?:ed)?\b[\s:]*(?P<rest>(?P<name>[a-z]+(?:[-_][a-z]+)*)?.*)", re.IGNORECASE)
_UNMARKED = r"|\b(?=(?i:expect\s+[a-z]+[-_][a-z]))"  # after a mark such as `--`, or none
_COMMENT_OR_QUOTED = re.compile(QUOTED + rf"|(?P<comment>#|//|%%|/\*|^\s*[;*]){_UNMARKED}")
_SEMICOLON_OR_QUOTED = re.compile(rf'"[^"]*"|(?P<comment>;)(?=[^;]*expect|[^;]*$){_UNMARKED}', re.IGNORECASE)
_WORD_OF_A_SET = re.compile(r"[db]\d+|and|none|empty|nac|undef|later", re.IGNORECASE)
_RESULT = re.compile(r"=|^[-\d\s.,]*$")  # of a run, as in "expect x = 5" or "expect: 42"
_BLOCK_AND_SET = re.compile(r"\s*\w+\s+\{")  # a note such as "Live in: B1 {n}; B2 {a}" is about no one place
_END = re.compile(r"\s(?P<hashed>#(?![-+]?\d)\w*)|//|/\*|\*/|\btacls:")


class Stated(NamedTuple):
    """What a comment says."""

    kind: Kind
    side: str
    says_block: bool
    text: str
    span: Span  # from the analysis's name to the end of the answer
    answer: Span
    says_expect: bool
    has_comment_mark: bool
    label: str = ""  # of the statement that it is about, as in `live-in(3): a`
    label_in_front: str = ""  # as in `# 3: expect live-in: a`. That may be a block's name, or just a number


class _Head(NamedTuple):
    """What comes before an answer."""

    match: re.Match[str]
    meaning: tuple[Kind, str] | str
    says_expect: bool = True


def says_expect(line: str) -> bool:
    return "xpect" in line or "XPECT" in line


def may_state_an_answer(line: str) -> bool:
    return says_expect(line) or _LOOSE_HEAD.search(plain(line)) is not None


def sides_of(kind: Kind) -> list[str]:
    return [side for side in SIDES if side in kind.columns]


def _analysis_and_side(name: str) -> tuple[Kind, str] | str:
    """Or else what is wrong with the name. That is empty for prose, such as "# expect output: 42"."""
    analysis, _, last = name.rpartition("-")
    side = _OTHER_SIDES.get(last, last)
    if name in ANALYSES:
        choices = either([f"{name}-{each}" for each in sides_of(ANALYSES[name])])
        return (ANALYSES[name], _USUAL_SIDE[name]) if name in _USUAL_SIDE else f"Say which set this is: {choices}."
    if analysis in ANALYSES:
        sides = sides_of(ANALYSES[analysis])
        return (ANALYSES[analysis], side) if side in sides else unknown(f"set of {analysis}", last, sides)
    return unknown("analysis", analysis, ANALYSES) if side in SIDES and nearest(analysis, ANALYSES) else ""


def _loose_meaning(match: re.Match[str]) -> tuple[Kind, str] | str:
    analysis = _BY_LETTERS[_letters(match["analysis"] or match["name"])]
    return _analysis_and_side(f"{analysis}-{match['side'].lower()}" if match["side"] else analysis)


class Comment:
    """The comment on one line. `names` are the program's variables and labels."""

    def __init__(self, line: str, number: int, mark: str, names: Container[str]) -> None:
        self._text, self._number, self._names = plain(line), number, names
        finder = _SEMICOLON_OR_QUOTED if mark == ";" else _COMMENT_OR_QUOTED
        start = next((match for match in finder.finditer(self._text) if match["comment"] or not match[0]), None)
        self._start, self._has_mark = (start.end(), bool(start[0])) if start else (len(line), False)
        self.stated: list[Stated] = []
        self.remarks: list[Problem] = []  # on what was meant as an answer, and names no set that tacls knows
        heads = sorted(self._heads(), key=lambda head: head.match.start("name"))
        for position, head in enumerate(heads):
            self._read(head, heads[position + 1].match.start() if position + 1 < len(heads) else len(line))

    def _heads(self) -> list[_Head]:
        heads: dict[int, _Head] = {}
        matches = list(_HEAD.finditer(self._text, self._start))
        for match in matches[next((at for at, each in enumerate(matches) if each["word"]), len(matches)) :]:
            meaning = _analysis_and_side(re.sub("[_ ]", "-", match["name"].lower()))
            if meaning or match["word"]:
                heads[match.start("name")] = _Head(match, meaning)
        last = None
        matches = list(_LOOSE_HEAD.finditer(self._text, self._start))
        stops = [*(match.start() for match in matches[1:]), len(self._text)]
        for match, stop in zip(matches, stops, strict=False):
            head = heads.get(match.start("name"))
            if head is None or isinstance(head.meaning, str):
                head = self._loose_head(match, stop, last) or head
            if head:
                last = heads[match.start("name")] = head
        return list(heads.values())

    def _loose_head(self, match: re.Match[str], stop: int, last: _Head | None) -> _Head | None:
        """None if the name is only part of a sentence, or is a variable in the answer before it."""
        before = self._text[self._start : match.start()].rstrip()
        opens_comment = not before or before.endswith(("#", "//", "*"))
        states_a_set = match["colon"] or self._is_like_a_set(self._text[match.end() : self._end(match.end(), stop)])
        if not states_a_set and (" " in match["name"] or not match["side"]):  # as in "expect constants in registers"
            return None
        if match["word"] and (opens_comment or (says_expect(match["word"]) and states_a_set)):
            return _Head(match, _loose_meaning(match))
        if match["name"] in self._names or not (states_a_set or (last and before.endswith(";"))):
            return None
        if last and match["side"] and self._end(last.match.end(), match.start()) == match.start():
            return _Head(match, _loose_meaning(match), last.says_expect)
        is_a_note = _BLOCK_AND_SET.match(self._text, match.end())
        return _Head(match, _loose_meaning(match), says_expect=False) if opens_comment and not is_a_note else None

    def _end(self, start: int, stop: int) -> int:
        """Some compilers write names such as `#t1`. Otherwise a `#` starts a further comment."""
        ends = _END.finditer(self._text, start, stop)
        return next((end.start() for end in ends if end["hashed"] not in self._names), stop)

    def _read(self, head: _Head, stop: int) -> None:
        match, number = head.match, self._number
        typed = self._text[match.end() : self._end(match.end(), stop)].rstrip(" \t;,")
        start, stop = match.end() + len(typed) - len(typed.lstrip()), match.end() + len(typed)
        span, answer = Span(number, match.start("name"), number, stop), Span(number, start, number, stop)
        if not isinstance(head.meaning, str):
            block, text = bool(match["block"]), typed.strip()
            in_front = _LABEL_IN_FRONT.match(self._text, self._start)
            labels = match.groupdict().get("label") or "", in_front[1] if in_front else ""
            stated = Stated(*head.meaning, block, text, span, answer, head.says_expect, self._has_mark, *labels)
            self.stated.append(stated)
        elif head.meaning and head.says_expect:
            self.remarks.append(Problem("ignored-directive", span, head.meaning))

    def _is_like_a_set(self, text: str) -> bool:
        words = re.findall(r"[^\W\d]\w*", text)
        are_names = all(word in self._names or _WORD_OF_A_SET.fullmatch(word) for word in words)
        return are_names and bool(text.strip())

    def misnamed(self, asked: list[str]) -> Iterator[Problem]:
        """Such as `expect a, b` or `expect out: a`. Only among answers to the `asked` sets is that plainly one too."""
        match = _NAMELESS.match(self._text, self._start, self._end(self._start, len(self._text)))
        if match is None or self.stated or self.remarks:
            return
        name, rest = (match["name"] or "").lower(), match["rest"].rstrip()
        is_half_a_name = name in {each.rpartition("-")[0] for each in asked} or (name in SIDES and ":" in rest)
        is_a_set = self._is_like_a_set(rest) and not _RESULT.search(rest)
        if is_half_a_name or is_a_set or nearest(name, asked, 0.75):
            span = Span(self._number, match.start("rest"), self._number, match.start("rest") + len(rest))
            yield Problem("ignored-directive", span, f"Say which set this is, as in 'expect {asked[0]}:'.")

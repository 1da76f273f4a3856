"""Finds the comments that state an answer, such as `# expect live-out: a, b`, and what each is about."""

import re
from collections.abc import Container, Iterator
from typing import NamedTuple

from tacls.analyse.catalog import ANALYSES, Kind
from tacls.present.places import Places
from tacls.read.document import Document
from tacls.read.parsing.look_alikes import QUOTED, plain
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.statements import statements_of
from tacls.represent.ir import instructions
from tacls.represent.ir.program import Problem, Unit
from tacls.represent.text.source import Span
from tacls.support.words import either, nearest, unknown

SIDES = ("in", "out", "gen", "kill")
_OTHER_SIDES = {"use": "gen", "def": "kill", "entry": "in", "exit": "out"}
_USUAL_SIDE = {"ud": "in", "du": "out", "dominators": "out", "post-dominators": "in"}  # each has only one that is asked
_COMMENT_OR_QUOTED = re.compile(QUOTED + r"|(?P<comment>#|//|/\*|^\s*[;*])")
_SEMICOLON_OR_QUOTED = re.compile(r'"[^"]*"|(?P<comment>;)(?=[^;]*expect)', re.IGNORECASE)
# After the first in a comment, `expect` may be left out: `# expect live-in: a; live-out: b`.
_HEAD = re.compile(
    r"(?:\b(?P<word>expect)\s+|;\s*)(?P<block>block\s+)?(?P<name>[a-z]+(?:[-_ ][a-z]+){0,3}?)\s*[:=]", re.IGNORECASE
)
_NO_CODE = re.compile(r"\s*(?:$|#|//|/?\*|;)")
_FARTHEST = 100  # lines between a comment and its statement
_END = re.compile(r"\s(?P<hashed>#(?![-+]?\d)\w*)|//|/\*|\*/|\btacls:")


class Subject(NamedTuple):
    unit: Unit
    indexes: range
    is_block: bool

    def named(self, flow: Flow) -> str:
        first = self.indexes.start
        return (
            f"block {flow.graph.names[flow.graph.block_of[first]]}" if self.is_block else Places(self.unit).named(first)
        )


class Stated(NamedTuple):
    """What a comment says."""

    kind: Kind
    side: str
    says_block: bool
    text: str
    span: Span  # from the analysis's name to the end of the answer
    answer: Span


class Question(NamedTuple):
    subject: Subject
    stated: Stated

    @property
    def name(self) -> str:
        return f"{self.stated.kind.name}-{self.stated.side}"


def _may_state_an_answer(line: str) -> bool:
    return "xpect" in line or "XPECT" in line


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


def _stated_in(line: str, number: int, mark: str, names: Container[str], remarks: list[Problem]) -> Iterator[Stated]:
    text = plain(line)
    finder = _SEMICOLON_OR_QUOTED if mark == ";" else _COMMENT_OR_QUOTED
    comment = next((match for match in finder.finditer(text) if match["comment"]), None)
    heads = list(_HEAD.finditer(text, comment.end())) if comment else []
    heads = heads[next((at for at, head in enumerate(heads) if head["word"]), len(heads)) :]
    named = [(head, _analysis_and_side(re.sub("[_ ]", "-", head["name"].lower()))) for head in heads]
    named = [(head, meaning) for head, meaning in named if meaning or head["word"]]
    for position, (head, meaning) in enumerate(named):
        stop = named[position + 1][0].start() if position + 1 < len(named) else len(text)
        # Some compilers write names such as `#t1`. Otherwise a `#` starts a further comment.
        stop = next((end.start() for end in _END.finditer(text, head.end(), stop) if end["hashed"] not in names), stop)
        typed = text[head.end() : stop].rstrip(" \t;,")
        start, stop = head.end() + len(typed) - len(typed.lstrip()), head.end() + len(typed)
        span = Span(number, head.start("name"), number, stop)
        if not isinstance(meaning, str):
            yield Stated(*meaning, bool(head["block"]), typed.strip(), span, Span(number, start, number, stop))
        elif meaning:
            remarks.append(Problem("ignored-directive", span, meaning))


def _statements_by_instruction(flow: Flow) -> dict[int, range]:
    return {index: statement for statement in flow.get(statements_of) for index in statement}


def statements_at(document: Document, unit: Unit, line: int) -> list[range]:
    """Those that follow each other in one block count as one, so that a comment can speak of its whole line."""
    flow, found = document.taught_flow(unit), list[range]()
    every = flow.get(_statements_by_instruction)
    for statement in dict.fromkeys(every[at] for at in document.instructions_on(unit, line, line) if at in every):
        if found and flow.graph.block_of[found[-1].start] == flow.graph.block_of[statement.start]:
            found[-1] = range(found[-1].start, statement.stop)
        else:
            found.append(statement)
    return found


def block_around(document: Document, unit: Unit, index: int) -> Subject:
    graph = document.taught_flow(unit).graph
    return Subject(unit, graph.ranges[graph.block_of[index]], True)


def subject_on(document: Document, line: int) -> Subject | None:
    """A line's statement, or the last written of several. A label with no statement beside it stands for its block."""
    unit = document.unit_at(line)
    if unit is None:
        return None
    if statements := statements_at(document, unit, line):
        return Subject(unit, max(statements, key=lambda each: unit.span(each[-1])[2:]), False)
    instrs = unit.function.instrs
    labels = [at for at in document.instructions_on(unit, line, line) if instrs[at].kind is instructions.Kind.LABEL]
    return block_around(document, unit, labels[0]) if labels else None


class Questions:
    def __init__(self, document: Document) -> None:
        self._document, lines = document, document.source.lines
        self.remarks: list[Problem] = []  # on comments that were meant as answers, and are not
        numbers = document.lines_where(_may_state_an_answer)
        names = {name for unit in document.units for name in unit.function.names} if numbers else ()
        mark = document.program.comment
        self._stated = {at: list(_stated_in(lines[at], at, mark, names, self.remarks)) for at in numbers}
        self._subjects = {number: subject_on(document, number) for number, each in self._stated.items() if each}
        self.found: list[Question] = []
        for number, subject in self._subjects.items():
            for stated in self._stated[number]:
                self._add(stated, subject or self._nearby(stated))

    def _add(self, stated: Stated, subject: Subject | None) -> None:
        if subject is None:
            message = "This answer is not beside a statement or a label, so it is not checked."
            self.remarks.append(Problem("ignored-directive", stated.span, message))
        elif stated.says_block:
            self.found.append(Question(block_around(self._document, subject.unit, subject.indexes.start), stated))
        else:
            self.found.append(Question(subject, stated))

    def _nearby(self, stated: Stated) -> Subject | None:
        """For a comment on a line of its own. It is about the code above, but a lone IN is about the code below."""
        (above, _), (below, passed) = self._neighbour(stated, -1), self._neighbour(stated, 1)
        later = (each for line in passed for each in self._stated.get(line, ()) if each.span > stated.span)
        is_lone_in = stated.side == "in" and not any(each.kind is stated.kind for each in later)
        return (below if is_lone_in and not (above and above.is_block) else above) or above or below

    def _neighbour(self, stated: Stated, step: int) -> tuple[Subject | None, list[int]]:
        """The subject on the next line that has code, and the lines on the way there."""
        lines, passed = self._document.source.lines, [stated.span.line]
        while 0 <= (line := passed[-1] + step) < len(lines) and len(passed) < _FARTHEST:
            subject = subject_on(self._document, line)
            if subject or not _NO_CODE.match(lines[line]):
                return subject, passed
            passed.append(line)
        return None, passed

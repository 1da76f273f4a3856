"""Finds the answers in a file, and the statement or block that each is about."""

import re
from collections.abc import Collection, Mapping
from typing import NamedTuple

from tacls.grade.comments import Comment, Stated, may_state_an_answer, says_expect
from tacls.grade.typed_sets import is_blank
from tacls.present.places import Places, labelled
from tacls.read.document import Document
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.statements import statements_of
from tacls.represent.ir import instructions
from tacls.represent.ir.program import Problem, Unit

NO_CODE = re.compile(r"\s*(?:$|#|//|%%|/?\*|;)")
_FARTHEST = 100  # lines between a comment and its statement


class Subject(NamedTuple):
    unit: Unit
    indexes: range
    is_block: bool

    def named(self, flow: Flow) -> str:
        first = self.indexes.start
        return (
            f"block {flow.graph.names[flow.graph.block_of[first]]}" if self.is_block else Places(self.unit).named(first)
        )


class Question(NamedTuple):
    subject: Subject
    stated: Stated

    @property
    def name(self) -> str:
        return f"{self.stated.kind.name}-{self.stated.side}"

    @property
    def key(self) -> tuple[Subject, str]:
        """The same for all the answers to one question."""
        return self.subject, self.name


class OnSheet(NamedTuple):
    """Where a student's lines are on the sheet that was handed out."""

    sheet: Document
    asked: Collection[str]  # the names of its sets
    lines: Mapping[int, int]
    added: Collection[int]  # the student's lines of code that the sheet does not have


def _statements_by_instruction(flow: Flow) -> dict[int, range]:
    return {index: statement for statement in flow.get(statements_of) for index in statement}


def statements_at(document: Document, unit: Unit, line: int) -> list[range]:
    """Those that follow each other in one block count as one, so that a comment can speak of its whole line."""
    return _joined(document.taught_flow(unit), document.instructions_on(unit, line, line))


def _joined(flow: Flow, indexes: list[int]) -> list[range]:
    every, found = flow.get(_statements_by_instruction), list[range]()
    for statement in dict.fromkeys(every[at] for at in indexes if at in every):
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
        return _last_written(unit, statements)
    instrs = unit.function.instrs
    labels = [at for at in document.instructions_on(unit, line, line) if instrs[at].kind is instructions.Kind.LABEL]
    return block_around(document, unit, labels[0]) if labels else None


def _last_written(unit: Unit, statements: list[range]) -> Subject:
    return Subject(unit, max(statements, key=lambda each: unit.span(each[-1])[2:]), False)


def subject_labelled(document: Document, label: str, line: int) -> Subject | None:
    """The statement with one of the question's own labels. Of several, the one in the nearest function above."""
    owners = [unit for unit in document.units if labelled(unit.function, label)]
    unit = next((each for each in reversed(owners) if each.line <= line), next(iter(owners), None))
    return unit and _last_written(unit, _joined(document.taught_flow(unit), labelled(unit.function, label)))


def names_in(document: Document) -> set[str]:
    return {name for unit in document.units for name in (*unit.function.names, *unit.function.labels)}


class Questions:
    """With a sheet, the subjects are the sheet's statements and blocks."""

    def __init__(self, document: Document, on: OnSheet | None = None) -> None:
        self._document, self._on, self._program = document, on, on.sheet if on else document
        numbers = document.lines_where(may_state_an_answer) if on or document.lines_where(says_expect) else []
        names, mark = names_in(self._program) if numbers else (), self._program.program.comment
        comments = [Comment(document.source.lines[at], at, mark, names) for at in numbers]
        self._stated = {at: comment.stated for at, comment in zip(numbers, comments, strict=True)}
        # Each is on a comment that was meant as an answer, and cannot be marked.
        self.remarks = [remark for comment in comments for remark in comment.remarks]
        every = [question for comment in comments for stated in comment.stated if (question := self._placed(stated))]
        self.found = [each for each in every if each.stated.says_expect]
        asked = sorted(set(on.asked if on else (each.name for each in self.found)))
        self.remarks += [remark for comment in comments if asked for remark in comment.misnamed(asked)]
        self.remarks.sort(key=lambda remark: remark.span)
        self.answers = _answers([each for each in every if each.stated.says_expect or each.name in asked])

    def _subject_on(self, line: int) -> Subject | None:
        if self._on is None:
            return subject_on(self._document, line)
        return subject_on(self._on.sheet, self._on.lines[line]) if line in self._on.lines else None

    def _placed(self, stated: Stated) -> Question | None:
        is_added = self._on is not None and stated.span.line in self._on.added
        has_labels = any(unit.function.own_labels for unit in self._program.units)
        if is_left_out := self._document.program.is_left_out(stated.span.line):
            label, subject = "", None
        elif label := stated.label or stated.label_in_front * has_labels:
            subject = subject_labelled(self._program, label, stated.span.line)
        else:
            subject = None if is_added else self._subject_on(stated.span.line) or self._nearby(stated)
        if subject and stated.says_block:
            return Question(block_around(self._program, subject.unit, subject.indexes.start), stated)
        if subject:
            return Question(subject, stated)
        if stated.says_expect:
            message = f"This answer is not beside a statement or a label{' of the sheet' if self._on else ''}"
            message = f"This answer names {label}, but no statement has that label" if label else message
            message = "This answer is in text that an #if leaves out" if is_left_out else message
            self.remarks.append(Problem("ignored-directive", stated.span, f"{message}, so it is not checked."))
        return None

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
            subject = self._subject_on(line)
            if subject or not NO_CODE.match(lines[line]):
                return subject, passed
            passed.append(line)
        return None, passed


def _answers(questions: list[Question]) -> list[Question]:
    """A blank gives way to an answer that was written near it. So does a comment without `expect`, as rough work."""
    answered = [each for each in questions if not is_blank(each.stated.text)]
    keys = {each.key for each in answered}
    keys_with_expect = {each.key for each in answered if each.stated.says_expect}

    def counts(question: Question) -> bool:
        if is_blank(question.stated.text):
            return question.key not in keys and question.stated.says_expect
        return question.stated.says_expect or question.key not in keys_with_expect

    return list(filter(counts, questions))

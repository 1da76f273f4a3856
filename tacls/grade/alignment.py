"""Finds each of a student's lines on the sheet. The student may have added, lost or changed some."""

import re
from difflib import SequenceMatcher
from typing import NamedTuple

from tacls.grade.questions import NO_CODE
from tacls.read.document import Document
from tacls.read.parsing.look_alikes import plain
from tacls.represent.ir.drawn_function import DrawnFunction

_COMMENT = re.compile(r"(?:^|\s)#(?:\s.*|$)|(?:(?:#|--|;)\s*)?\bexpect\s.*|//.*|/\*.*", re.IGNORECASE)
_LIKENESS = 0.7  # of a line with a typing mistake to what it was
_LONGEST_SEARCH = 20  # lines


class _Piece(NamedTuple):
    text: str
    line: int
    end_line: int


def _statements(document: Document) -> list[_Piece]:
    """And labels. They are the same however the program is laid out."""
    return [
        _Piece("".join(instr.source.split()), unit.span(index).line, unit.span(index).end_line)
        for unit in document.units
        for index, instr in enumerate(unit.function.instrs)
        if instr.range
    ] + _arrows(document)


def _arrows(document: Document) -> list[_Piece]:
    """A line of a drawn graph may be about a block without holding its code. It is known by that block's arrows."""
    found = []
    for unit in document.units:
        graph = document.flow(unit).graph
        for line, label in (
            sorted(unit.function.block_on_line.items()) if isinstance(unit.function, DrawnFunction) else ()
        ):
            block = graph.block_of[label]
            text = ">".join(graph.names[node] for node in (block, *graph.successors[block]))
            found.append(_Piece(text, unit.line + line, unit.line + line))
    return found


def _lines(document: Document) -> list[_Piece]:
    codes = ("".join(_COMMENT.sub("", plain(line)).split()).rstrip(";") for line in document.source.lines)
    return [_Piece(code, number, number) for number, code in enumerate(codes) if code]


class Alignment:
    def __init__(self, student: Document, sheet: Document) -> None:
        # An error can swallow the statements around it, but the lines are still there.
        has_error = bool(student.program.blocking_errors)
        own, set_ = map(_lines if has_error else _statements, (student, sheet))
        self.is_same = not has_error and [each.text for each in own] == [each.text for each in set_]
        self.lines: dict[int, int] = {}
        self.changed: set[int] = set()  # the student's lines of code that the sheet does not have as they are
        texts = [each.text.lower() for each in own], [each.text.lower() for each in set_]
        steps = [("equal", 0, len(own), 0, len(own))] if self.is_same else SequenceMatcher(None, *texts).get_opcodes()
        for tag, start, stop, first, last in steps:
            if tag != "equal":
                self.changed.update(line for each in own[start:stop] for line in (each.line, each.end_line))
            if stop - start == last - first:
                for piece, original in zip(own[start:stop], set_[first:last], strict=True):
                    self.lines |= {piece.line: original.line, piece.end_line: original.end_line}
            elif has_error:
                self._pair_the_like(own[start:stop], set_[first:last])
        lost = self.changed - self.lines.keys()
        self.added = {line for line in lost if not (has_error and NO_CODE.match(student.source.lines[line]))}

    def _pair_the_like(self, own: list[_Piece], set_: list[_Piece]) -> None:
        if max(len(own), len(set_)) > _LONGEST_SEARCH:
            return
        for original in set_:
            likeness = [SequenceMatcher(None, each.text[:200], original.text[:200]).ratio() for each in own]
            if own and max(likeness) >= _LIKENESS:
                best = likeness.index(max(likeness))
                self.lines[own[best].line] = original.line
                own = own[best + 1 :]

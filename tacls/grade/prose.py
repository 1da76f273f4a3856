"""Finds the lines around a program that are not code, such as a student's name that is not in a comment."""

import re
from collections.abc import Iterable

from tacls.grade.comments import says_expect
from tacls.grade.questions import NO_CODE, names_in
from tacls.read.document import Document
from tacls.read.parsing.look_alikes import plain
from tacls.represent.ir.instructions import Kind
from tacls.represent.text.source import Span, TextEdit
from tacls.support.words import is_slip

_MOST_LINES = 10  # at each end
_PLAINLY_PROSE = re.compile(
    r"\s*(?:```\w*\s*|(?:(?:my|full|student) )?(?:name|student|author|by|id|姓名|学号)\s*:[^;=]*)$", re.IGNORECASE
)
_SIGN_OF_CODE = re.compile(r"(?<!=)=(?!==)|[;{}\[\]←]|<-|\w\(|^\s*(?:[@.%]|#[a-z])")
_WORD = re.compile(r"[^\W\d]\w*")


def without_prose(document: Document) -> Document:
    """Those lines are left empty, so that the others keep their numbers."""
    lines = document.source.lines
    top, bottom = (_prose_among(document, range(len(lines))[::step]) for step in (1, -1))
    result, emptied = document, set[int]()
    while found := _not_understood(result, top, bottom) - emptied:  # one error can hide the next
        emptied |= found
        result = result.edited(TextEdit(Span(number, 0, number, len(lines[number])), "") for number in found)
    # A line that names something of the program may be a statement with a typing mistake.
    words = _words(lines[number] for number in emptied if not _PLAINLY_PROSE.match(plain(lines[number])))
    return result if not words or words.isdisjoint(names_in(result)) else document


def _words(lines: Iterable[str]) -> set[str]:
    return {word for line in lines for word in _WORD.findall(line)}


def _prose_among(document: Document, numbers: range) -> list[int]:
    """Up to the first line of code. Another language's comment, such as `# My name` in toy, may be prose too."""
    found, keywords = list[int](), document.program.keywords()
    for number in numbers:
        line = plain(document.source.lines[number]).strip()
        if len(found) == _MOST_LINES or says_expect(line):
            break
        if not line or line.startswith(document.program.comment):
            continue
        if _may_be_prose(line, keywords):
            found.append(number)
        elif not NO_CODE.match(line):
            break
    return found


def _may_be_prose(line: str, keywords: list[str]) -> bool:
    if _PLAINLY_PROSE.match(line):
        return True
    words = _WORD.findall(line)
    is_like_a_keyword = bool(words) and any(is_slip(words[0], keyword) for keyword in keywords)
    is_a_full_name = len(words) > 1 and words[0].istitle() and words[1].istitle()
    return not _SIGN_OF_CODE.search(line) and (is_a_full_name or not is_like_a_keyword)


def _not_understood(document: Document, top: list[int], bottom: list[int]) -> set[int]:
    """TAC takes "Homework 3" for an unknown instruction. At the bottom, such a one could make variables live."""
    errors = {problem.span.line for problem in document.program.blocking_errors} if top or bottom else set()
    found = errors & {*top, *bottom}
    for line in top:
        unit = document.unit_at(line)
        kinds = {unit.function.instrs[at].kind for at in document.instructions_on(unit, line, line)} if unit else set()
        if Kind.UNREAD in kinds or (Kind.OPAQUE in kinds and not document.source.lines[line].lstrip()[:1].islower()):
            found.add(line)
    return found

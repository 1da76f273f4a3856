"""Decides what the lines without a sure reading are: statements after all, prose, or typos.

The meaning of some shows in the lines around them.
"""

import re
from collections import Counter
from collections.abc import Iterator
from enum import Enum, auto

from tacls.read.parsing.grammar import Mistake
from tacls.read.parsing.mistakes import misspelt
from tacls.read.tac.notation import prose
from tacls.read.tac.notation.evidence import Clues, evidence_of
from tacls.read.tac.notation.jumps import FLAG
from tacls.read.tac.notation.sketches import Sketch
from tacls.read.tac.notation.translating import settled_as
from tacls.read.tac.notation.translation import Setting, is_literal
from tacls.read.tac.notation.vocabulary import ASSIGNMENT_SIGNS, RELATIONS, Role, meaning
from tacls.read.tac.reading.lines import Line, unnumbered
from tacls.represent.ir.expressions import is_temporary
from tacls.represent.ir.instructions import Kind
from tacls.support.caching import lazy
from tacls.support.words import is_slip

_KEYWORDS = "goto if ifFalse else print read write return param call func label halt"

_NEAR = 8  # lines
_LONGEST_SECTION = 200
_NOT_CODE = r"vars?|variables?|params?|parameters|locals?|globals?|data|tables?|types|decl\w*|symbols?|strings|consts?"
_OPENS = re.compile(rf"\W*(?:(?:begin|section)\s+)?(?:\w+ )?(?:{_NOT_CODE})\W*", re.IGNORECASE)
_CLOSES = re.compile(rf"\W*(?:end[\s_]*(?:\w+ )?(?:{_NOT_CODE})|(?:section\s+)?\.(?:code|text))\W*", re.IGNORECASE)


class Verdict(Enum):
    STATEMENT = auto()
    PROSE = auto()
    TYPO = auto()


def is_unsettled(line: Line) -> bool:
    """Whether a foreign line has no sure translation."""
    return bool(line.guessed or line.mistake or line.otherwise or not line.is_translated)


def _is_code(line: Line) -> bool:
    has_code = line.header or any(instr.is_statement for instr in line.instrs)
    return bool(has_code) and not (line.guessed or line.mistake)


class Leftovers:
    def __init__(
        self, sketches: list[Sketch], lines: list[Line], foreign: list[int], unsettled: list[int], clues: Clues
    ) -> None:
        self._sketches, self._lines, self._foreign, self._clues = sketches, lines, foreign, clues
        self._placed = _second_readings(lines, sketches, unsettled) | _sections(lines, sketches, unsettled)
        self._open = [at for at in unsettled if (lines[at].guessed or lines[at].mistake) and at not in self._placed]
        self._untranslated = [at for at in unsettled if not lines[at].is_translated]

    def settled(self) -> dict[int, Line]:
        """The lines that turn out to be prose or typos, by number."""
        verdicts = {at: self._verdict(at) for at in self._open}
        listing = self._listing([at for at, verdict in verdicts.items() if verdict is Verdict.PROSE])
        found = self._placed.copy()
        for at, verdict in verdicts.items():
            if verdict is Verdict.PROSE or at not in listing:
                found[at] = settled_as(self._sketches[at], "prose")
            elif verdict is Verdict.TYPO and self._lines[at].guessed:
                found[at] = self._as_error(at)
        headings = filter(self._is_heading, self._untranslated)
        return found | {at: settled_as(self._sketches[at], "title") for at in headings}

    def _listing(self, prose_lines: list[int]) -> range:
        """Before the code's title or header, or after a heading such as "Symbol table", nothing is meant as code."""
        if not self._open or not self._code:
            return range(len(self._lines))
        titles = (at for at in self._untranslated if self._lines[at].skipped == "title")
        words = [*prose_lines, *(at for at in titles if prose.has_title_word(self._lines[at].text))]
        headers = (at for at in self._untranslated if at < self._code.start and self._sketches[at].headings)
        start = max((at for at in (*words, *headers) if at < self._code.start), default=0)
        return range(start, min((at for at in words if at >= self._code.stop), default=len(self._lines)))

    def _is_heading(self, at: int) -> bool:
        """`Quadruples:` and `Input: a = b + c * d` start with what parses as a label, and a count like a number."""
        line, labels = self._lines[at], self._sketches[at].parts.labels
        if line.number and line.text.strip().isdecimal() and at < self._code.start:
            first = self._lines[self._code.start].number
            return not first or int(first["digits"]) <= int(line.number["digits"])
        if not labels or not (line.mistake or line.is_nested or len(line.instrs) == 1):
            return False
        name = labels[0].text
        return prose.is_title_label(name) and name not in self._clues["target"] and name not in self._clues["called"]

    @lazy
    def _code(self) -> range:
        """From the first line that is surely code to the last."""
        lines = self._lines
        first = next((at for at, line in enumerate(lines) if _is_code(line)), 0)
        return range(first, next((at for at in reversed(range(len(lines))) if _is_code(lines[at])), -1) + 1)

    @lazy
    def _variables(self) -> set[str]:
        """Those that some sure line names."""
        in_open_lines = Counter(name for at in self._open for name in evidence_of(self._sketches[at]).names)
        everywhere = self._clues["name"]
        return everywhere.keys() - {name for name, count in in_open_lines.items() if count == everywhere[name]}

    @lazy
    def _guesses(self) -> Counter[str]:
        return Counter(filter(None, map(self._word, self._open)))

    @lazy
    def _is_irregular(self) -> bool:
        """Whether some line is surely in another notation."""
        return any(self._lines[at].is_translated and not self._lines[at].guessed for at in self._foreign)

    def _word(self, at: int) -> str:
        """The word that its reading rests on, or "" if it has no reading."""
        line = self._lines[at]
        return line.text[slice(*line.guessed)] if line.guessed else ""

    def _verdict(self, at: int) -> Verdict:
        line, word = self._lines[at], self._word(at)
        kinds = [instr.kind for instr in line.instrs]
        if self._is_about_something_else(at):
            return Verdict.PROSE
        if not word:
            return Verdict.PROSE if self._is_prose(at) else Verdict.TYPO
        if line.block == "next" or (kinds[-1:] == [Kind.ASSIGN] and word in RELATIONS):
            is_meant = self._jump_follows(at)
        elif kinds[-1:] == [Kind.LABEL]:  # it has no colon, which is a typo where all the others have one
            is_meant = not self._clues["label"] or len(self._clues["alone"]) > 1 or self._is_irregular
        elif word.lower() in _KEYWORDS.split() and meaning(word).role is not Role.BLOCK:
            is_whole = all(instr.args for instr in line.instrs if instr.kind is Kind.OPAQUE)
            is_meant = is_whole and (self._is_irregular or self._guesses[word] > 1)
        elif word in ASSIGNMENT_SIGNS:  # its value has no known form
            is_meant = self._has_something_new(at) and (self._is_irregular or self._guesses[word] > 1)
        elif self._slip_for(at):
            is_meant = False
        elif self._is_prose(at):
            return Verdict.PROSE
        elif not line.is_row and line.shape and not line.instrs[-1].dest:
            is_meant = (self._guesses[word] > 1 or kinds[-1] is Kind.BRANCH) and self._can_be_an_operation(word)
        else:
            row = self._sketches[at].parts.row
            is_meant = bool(row and row.is_tabular and "_" in row.filled) or self._can_be_an_operation(word)
        return Verdict.STATEMENT if is_meant else Verdict.TYPO

    def _has_something_new(self, at: int) -> bool:
        """Whether it is more than the file's own names and operators in a wrong order."""
        value = self._sketches[at].parts.items[2:]
        strangers = (item for item in value if item.text not in self._variables and not is_literal(item))
        return any(meaning(item.text).role is not Role.BINARY for item in strangers)

    def _jump_follows(self, at: int) -> bool:
        """Whether the test on this line can belong to a jump on the next."""
        following = next((line for line in self._lines[at + 1 : at + 3] if line.instrs), None)
        kinds = [instr.kind for instr in following.instrs] if following else []
        if self._lines[at].block == "next":  # or else it is an `if` that is still being typed
            return kinds == [Kind.GOTO] and not self._has_whole_branch
        return kinds[-1:] == [Kind.BRANCH] and bool(following and following.instrs[-1].reads == (FLAG.field.text,))

    @lazy
    def _has_whole_branch(self) -> bool:
        return any(instr.kind is Kind.BRANCH for line in self._lines if not line.guessed for instr in line.instrs)

    @lazy
    def _operations(self) -> set[tuple[str, int]]:
        """The known words that the file's rows start with, each with its number of operands."""
        rows = filter(None, (self._sketches[at].parts.row for at in self._foreign if not self._lines[at].guessed))
        known = (row for row in rows if row.role is not Role.UNKNOWN)
        return {(row.op.text, len(row.operands)) for row in known if row.op.text.isalpha()}

    def _slip_for(self, at: int) -> str | None:
        """The word that was probably meant. One that is used twice is meant as it is."""
        word = self._word(at)
        if self._guesses[word] > 1 or meaning(word).role is not Role.UNKNOWN or len(word) == 1:
            return None
        may_be_unfinished = word == self._sketches[at].parts.code.text
        row = self._sketches[at].parts.row
        given = len(row.operands) if row else None
        fitting = sorted(known for known, count in self._operations if may_be_unfinished or count == given)
        for known in (*fitting, *(_KEYWORDS.split() if len(self._operations) < 3 else ())):
            is_alike = is_slip(word, known) and (len(word) > 2 or not self._is_irregular)
            if is_alike or (may_be_unfinished and known.lower().startswith(word.lower())):
                return known
        return None

    def _can_be_an_operation(self, word: str) -> bool:
        if word in self._clues["operand"] or is_temporary(word) or word.lower() == "else":
            return False  # `x 5` has lost its `=`
        if re.fullmatch(r"\w\d*", word):  # it looks like a variable, unless several such words make it a habit
            return len(word) == 1 and self._guesses.total() > 2
        return True

    def _is_prose(self, at: int) -> bool:
        sketch, line = self._sketches[at], self._lines[at]
        parts = sketch.parts
        text = sketch.line.text[parts.labels[0].start if parts.labels else parts.code.start : parts.code.end]
        if (line.is_translated and line.mistake) or prose.starts_like_code(parts.code.text):
            return False
        if "," in text and any(map(is_temporary, parts.words)):
            return False
        if not self._code:
            return prose.has_title_word(text) and prose.starts_a_listing(text)
        if line.guessed and parts.row and parts.row.is_tabular and "_" in parts.row.filled:
            return False
        return prose.is_prose(text, self._variables, is_inside=at in self._code)

    def _is_about_something_else(self, at: int) -> bool:
        """Outside the code, between functions and under a header stand a compiler's messages and lists of names."""
        above = next((line for line in self._lines[max(at - 9, 0) : at][::-1] if _is_code(line) or line.footer), None)
        is_between = above and (above.footer or (above.header and self._sketches[at].parts.labels))
        is_outside = bool(self._code and (is_between or at not in self._code))
        parts = self._sketches[at].parts
        is_labelled_statement = parts.labels and parts.row and parts.row.op.text in _KEYWORDS.split()
        text = unnumbered(self._lines[at])[: parts.code.end].strip()
        return is_outside and not is_labelled_statement and prose.is_about_something_else(text, self._names)

    @lazy
    def _names(self) -> set[str]:
        return self._variables | self._clues["label"].keys() & self._clues["target"].keys()

    def _as_error(self, at: int) -> Line:
        sketch, line, word = self._sketches[at], self._lines[at], self._word(at)
        assert line.guessed
        if line.instrs and line.instrs[-1].kind is Kind.LABEL:
            message, fix = f"Expected ':' after the label {word}", ("Add ':'", f"{word}:")
            return settled_as(sketch, Mistake(message, line.guessed, "syntax-error", fix))
        if (meant := self._slip_for(at)) and not (sketch.line.mistake and sketch.line.mistake.fixes):
            return settled_as(sketch, misspelt(word, meant, line.guessed))
        return sketch.line


def _second_readings(lines: list[Line], sketches: list[Sketch], unsettled: list[int]) -> dict[int, Line]:
    """A word has one meaning in a file, so all of its lines must stand where the second reading needs them.

    Only a stack's words mean something else beside a call than elsewhere.
    """
    by_word: dict[tuple[str, Setting], dict[int, Line]] = {}
    for at in unsettled:
        if otherwise := lines[at].otherwise:
            by_word.setdefault((sketches[at].parts.items[0].text, otherwise[0]), {})[at] = otherwise[1]
    found: dict[int, Line] = {}
    for (_, setting), readings in by_word.items():
        fitting = {at: line for at, line in readings.items() if _stands(setting, lines, at)}
        # One odd word in front of a label, or at the end, is as likely a typo.
        is_habit = len(fitting) == len(readings) and (len(fitting) > 1 or setting is Setting.AT_A_START)
        found |= fitting if is_habit or setting in (Setting.AFTER_A_CALL, Setting.BEFORE_AN_ARGUMENT) else {}
    return found


def _stands(setting: Setting, lines: list[Line], at: int) -> bool:
    if setting is Setting.AT_A_START:
        sure = (line for line in _code(lines, at, -1) if not (line.guessed or line.mistake))
        above = next((line for line in sure if not _only_names_a_place(line)), None)
        return above is None or bool(above.footer) or not (above.header or above.instrs[-1].falls_through)
    if setting is Setting.AFTER_A_CALL:
        above = next((line for line in _code(lines, at, -1) if not line.guessed), None)
        call = above.instrs[-1] if above and above.instrs else None
        return bool(call and call.kind is Kind.CALL and not call.dest)
    below = next(_code(lines, at, 1), None)
    if setting is Setting.AT_AN_END:
        return below is None or bool(below.header)
    if setting is Setting.BEFORE_A_LABEL:
        return below is None or bool(below.footer or below.header) or below.instrs[0].kind is Kind.LABEL
    return bool(below and below.block == "result")


def _code(lines: list[Line], start: int, step: int) -> Iterator[Line]:
    """The lines of code next to one, going up or down."""
    for at in range(start + step, max(min(start + step * _NEAR, len(lines)), -1), step):
        if lines[at].instrs or lines[at].header or lines[at].footer:
            yield lines[at]


def _only_names_a_place(line: Line) -> bool:
    kinds = {instr.kind for instr in line.instrs}
    return bool(kinds) and kinds <= {Kind.LABEL, Kind.NOP, Kind.DECLARE}


def _sections(lines: list[Line], sketches: list[Sketch], unsettled: list[int]) -> dict[int, Line]:
    """From `vars` to `endvars`, or from `.data` to `.code`, what is not code lists names and does nothing."""
    found: dict[int, Line] = {}
    for start in (at for at in unsettled if at not in found and _OPENS.fullmatch(lines[at].text)):
        for stop, line in enumerate(lines[start + 1 : start + _LONGEST_SECTION], start + 1):
            if _CLOSES.fullmatch(line.text) or (prose.starts_a_listing(line.text) and not _declares(line)):
                listed = (at for at in range(start, stop + 1) if lines[at].text.strip() and not _declares(lines[at]))
                found |= {at: settled_as(sketches[at], "prose") for at in listed}
            if stop in found or (not line.guessed and any(instr.dest and instr.reads for instr in line.instrs)):
                break
    return found


def _declares(line: Line) -> bool:
    is_sure = bool(line.instrs) and not (line.guessed or line.mistake or prose.is_title_label(line.instrs[0].name))
    declaring = (Kind.DECLARE, Kind.LABEL, Kind.PARAM)
    return is_sure and all(instr.kind in declaring or instr.is_literal for instr in line.instrs)

"""Takes one line apart. The result depends on no other line, so equal lines share it."""

import re
from collections.abc import Hashable
from typing import NamedTuple

from tacls.ir.expressions import is_temporary
from tacls.ir.instructions import Kind
from tacls.languages.grammar import Mistake
from tacls.languages.tac.lines import Dialect, Line, read_line, unnumbered
from tacls.languages.tac.notation import functions, prose
from tacls.languages.tac.notation.phrases import items_in
from tacls.languages.tac.notation.rows import Field, Row, is_blank, row_in, without_comment
from tacls.languages.tac.notation.translation import Translation, is_literal
from tacls.languages.tac.notation.vocabulary import Role, is_type, meaning
from tacls.support.caching import lazy

_LONGEST = 2_000  # characters; a longer line is read by the grammar alone
_LABEL = re.compile(r"\s*([\w.$@%]*[^\W\d][\w.$]*)\s*:(?![=:])")
_LABEL_IN_COLUMN = re.compile(r"\s*[._$]?(?:L|label_?|lab_?|lbl_?)\d+(?=(?:\t|\s\s)\s*(?:[^\W\d]|\())", re.IGNORECASE)
_BULLET = re.compile(r"\s*(?:\*\*[^*]+\*\*|[-*>•](?= +(?:\S+ ?:?= |\(|goto|if)))")
_NOTE = re.compile(r"(?<=\S)\s+(?:←|<--|⟵|--(?= [^\W\d]\w+ \w))\s.*|(?<=\w)\s+\((?:[^\W\d]\w*\s+){2,}[^()]*\)\s*$")
_SENTENCE = re.compile(r"[^\W\d]\w*(?:[ ,]+\w+)+\W?")
_WORD = re.compile(r"[\w.$@%]+")
_TAGS = (Role.LABEL, Role.GOTO, Role.CALL, Role.RETURN, Role.PARAM, Role.PRINT, Role.READ, Role.FUNCTION, Role.DECLARE)
_TRIPLE = re.compile(r"^(?:(?!goto).)*?\s\(\d+\)", re.IGNORECASE)
_FLOOR_DIVISION = re.compile(r"=\s*[\w.]+\s*//\s*([\w.]+)\s*;?\s*$")


class Parts(NamedTuple):
    labels: list[Field]
    code: Field  # the statements after the labels
    statement: Field  # the same, without a comment that `;` starts
    items: list[Field]
    row: Row | None
    header: Translation | None
    words: frozenset[str]


class Sketch:
    def __init__(self, text: str, dialect: Dialect) -> None:
        self.dialect = dialect
        self.line = read_line(prose.without_colours(text), dialect)
        if _is_unread(self.line) and len(text) <= _LONGEST:
            self._undecorate()
        self.may_name_a_triple = bool(
            self.line.number and not self.line.mistake and _TRIPLE.search(unnumbered(self.line))
        )
        # Whether the grammar alone cannot be trusted with it.
        self.is_foreign = len(text) <= _LONGEST and (
            _is_unread(self.line) or self.may_name_a_triple or _may_be_misread(self.line)
        )
        # What later steps have made of it, kept so that an edit elsewhere does not repeat their work.
        self.evidence: object = None
        self.translated: tuple[object, Hashable, Line] | None = None
        self.settled: dict[str, Line] = {}
        self.as_prose: Sketch | None = None

    def _undecorate(self) -> None:
        """Blank what notes put around a statement, keeping every column."""
        text = self.line.text.replace("│", "|").replace("┃", "|").replace("║", "|")
        if "|" not in text:
            text = text.replace("`", " ") if text.count("`") == 2 else text
        if (bullet := _BULLET.match(text)) and text[bullet.end() :].strip():
            text = " " * bullet.end() + text[bullet.end() :]
        start = self.line.number.end() if self.line.number else 0
        if (label := _LABEL_IN_COLUMN.match(text, start)) and not prose.has_title_word(text):
            text = f"{text[: label.end()]}:{text[label.end() + 1 :]}"
        if ": =" in text[start:] and not (joined := read_line(text.replace(": =", " :="), self.dialect)).mistake:
            self.line = joined  # as some books print it
            return
        for note in (_NOTE.search(text, start), re.search(rf"\s;\s*{_SENTENCE.pattern}\s*$", text)):
            if note and (note[0].strip()[0] != ";" or meaning(note[0].strip("; \t").split()[0]).role is Role.UNKNOWN):
                shorter = read_line(text[: note.start()], self.dialect)
                if shorter.instrs and not shorter.mistake:
                    self.line = shorter
                    return
        if text != self.line.text:
            self.line = read_line(text, self.dialect)

    @lazy
    def parts(self) -> Parts:
        line, sigils, labels = self.line, self.dialect.sigils, []
        text, position = unnumbered(line), 0
        while (label := _LABEL.match(text, position)) and not _is_tag(label[1], text[label.end() :]):
            labels.append(Field(label[1], label.start(1)))
            position = label.end()
        rest = Field(text[position:], position)
        code = without_comment(rest._replace(text=rest.text.replace(";", "\0")), sigils)
        code = Field(text[code.start : code.end], code.start).stripped("; \t")
        first = without_comment(code, sigils)
        opened = bool(line.number and (line.number["inside"] is not None or line.number["cell"]))
        row = row_in(first, opened) if first.text else None
        header = None if row and row.bracketed and not first.text[0].isalpha() else functions.header(first)
        words = frozenset(_WORD.findall(code.text))
        statement = first if row and first != code and _ends_in_comment(row, first, code) else code
        return Parts(labels, code, statement, items_in(code, sigils), row and _operator_first(row), header, words)

    @lazy
    def divisor(self) -> str | None:
        """In `t = a // b`, what follows may be an operand, and no comment."""
        match = _FLOOR_DIVISION.search(self.line.text)
        return match[1] if match else None

    @lazy
    def headings(self) -> tuple[str, ...]:
        return prose.column_headings(self.line.text) if self.is_foreign else ()


def _is_unread(line: Line) -> bool:
    return isinstance(line.mistake, Mistake)


def _ends_in_comment(row: Row, first: Field, code: Field) -> bool:
    """After a row, `;` starts a comment, as in assembly. Elsewhere another statement may follow."""
    rest = code.text[len(first.text) :]
    if row.role is Role.UNKNOWN and re.search("=(?!>)", first.text):
        return False
    is_word = meaning("".join(rest.strip("; \t").split()[:1])).role is Role.UNKNOWN
    return rest.startswith(("  ", "\t")) or (rest[0] == " " and ("," in first.text or is_word))


def _is_tag(word: str, rest: str) -> bool:
    """Whether it is a word such as `Goto:`, whose operand follows, and not a label."""
    following = rest.split()
    return (
        meaning(word).role in _TAGS
        and len(following) == 1
        and meaning(following[0]).role is Role.UNKNOWN
        and not is_type(following[0])
    )


def _operator_first(row: Row) -> Row:
    """`(t1, a, +, b)` has an operand where other rows have their operator."""
    is_operand = is_literal(row.op) or is_temporary(row.op.text) or len(row.op.text) == 1
    if (row.role is not Role.UNKNOWN and row.op.text != "b") or row.separator == " " or len(row.fields) < 3:
        return row
    for wanted in (
        lambda field: not is_blank(field) and not field.text.isalpha(),
        lambda field: is_operand and field.text != "b",
    ):
        columns = [
            at
            for at, field in enumerate(row.fields, 1)
            if meaning(field.text).role is not Role.UNKNOWN and wanted(field)
        ]
        if len(columns) == 1 and (row.op.text != "b" or not row.fields[columns[0] - 1].text.isalpha()):
            return row.with_operator_in(columns[0])
    return row


def _may_be_misread(line: Line) -> bool:
    """Whether it parses, but may mean something else in another notation."""
    text = line.text
    if "**" in text or "//" in text:
        is_operator = line.tokens and "**" in text[: line.tokens.ends[-1]] and '"' not in text
        if is_operator or _FLOOR_DIVISION.search(text) or re.match(r"\s*//\s*,", unnumbered(line)):
            return True
    if line.header:
        return any(is_type(name) for name, _ in line.header.params or ()) or line.header.name.lower() in (
            "begin",
            "end",
        )
    if line.footer and line.tokens:
        return line.tokens.words[-1].lower() in ("if", "while")
    if not line.instrs:
        return False
    last = line.instrs[-1]
    if last.kind is Kind.LABEL:
        return prose.is_title_label(last.name) and len(line.instrs) == 1
    if last.kind is Kind.CALL and not last.dest and last.args:
        return meaning(last.name).role in _NOT_CALLS
    if last.kind is Kind.DECLARE:
        return is_type(last.name) and len(line.instrs) > 1  # `x: declare int`
    if last.kind is Kind.PRINT and last.source.startswith("output ") and not last.reads:  # ILOC gives an address
        return True
    if last.kind is Kind.PRINT:
        return len(last.args) > 1 and isinstance(last.args[-1], str) and is_type(last.args[-1])
    if last.kind is Kind.ASSIGN and len(line.instrs) > 1 and is_type(last.dest or ""):  # `x: int = 3`
        return True
    return last.is_copy and meaning(last.reads[0]).role in (Role.READ, Role.FORMAL, Role.POP, Role.RESULT)


_NOT_CALLS = (Role.READ, Role.DECLARE, Role.COPY, Role.BINARY, Role.BRANCH, Role.LABEL)

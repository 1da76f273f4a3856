"""Takes one line apart. The result depends on no other line, so equal lines share it.

What only decorates its statement is taken off first. Spaces take its place, so that every column stays true.
"""

import re
from collections.abc import Callable, Hashable
from functools import lru_cache
from typing import NamedTuple

from tacls.read.tac.notation import functions, prose
from tacls.read.tac.notation.rows import Field, Row, delimiter_in, is_operand, items_in, row_in, without_comment
from tacls.read.tac.notation.translation import Translation
from tacls.read.tac.notation.vocabulary import ANY_TYPE, ASSIGNMENT_SIGNS, FETCHING_ROLES, Role, is_type, meaning
from tacls.read.tac.reading.lines import Dialect, Line, read_line, unnumbered
from tacls.read.tac.reading.names import MEMBER, NULLS, Sigils
from tacls.represent.ir.instructions import Instr, Kind
from tacls.support import limits
from tacls.support.caching import lazy

_COLOUR = re.compile(r"\x1b\[[0-9;]*[A-Za-z]|(?:\\033|\\x1b|\\e|␛|\^\[)\[[0-9;]*m")
_BOX_BARS = str.maketrans("│┃║", "|||")
_MARKDOWN = re.compile(r"^\s*(?:\*\*[^*]+\*\*|[-*>•](?= +(?:\S+ ?:?= |[(`]|[^\W\d]{2,}))|\d+\.(?=\s+`))")
_IN_QUOTES = re.compile(r"\s*(?:\[\s*)?(['\"`])(?P<code>(?:(?!\1).)+)\1\s*[,\]]?\s*")
_LABEL_IN_COLUMN = re.compile(
    r"(?i)^([\s\d():]*[._$]?(?:(?:L|label_?|lab_?|lbl_?)\d+|0x[\da-f]+))(?:\t| (?=\s))(?=\s*[^\s=:])"
)
_ASIDE = rf"(?:{ANY_TYPE}|(?:line|linea|linha|ligne|ln)\W*\d+|[^\W\d]\w*(?:\s+[^\W\d]\w*){{2,}}[^()\[\]]*)"
# `(line 3)`, `[int]`, `: int`, `{ why }` and `-- why so`
_REMARK = re.compile(
    rf"""(?<=\S)\s+(?:
        [(\[<]\s*{_ASIDE}\s*[)\]>]
        | :\s*{ANY_TYPE}
        | (?<=\s\s)\{{\s*[^\W\d][^{{}}=,]*\}}
        | --\s[^\W\d]\w+\s\w.*
        | (?<=\s\s|.\t);.*
        | (?:line|ln)\s*[:=]\s*\d+
    );?\s*$""",
    re.IGNORECASE | re.VERBOSE,
)
_DECLARATION = re.compile(rf"[\W\d]*\w+\s+:\s*{ANY_TYPE}\W*", re.IGNORECASE)  # the type in `x : int` is no remark
TYPE_AT_THE_END = re.compile(rf"\s[(\[]{ANY_TYPE}[)\]]\s*$")  # the grammar takes it for an index or an argument
_DOTTED_RELATION = re.compile(r"(?i)\.([lg][te]|eq|ne)\.")  # as in Fortran
# Some books print `x : = 1`. But `Quad: = 1 %t` is a row, whose last name starts with a sign.
_SPLIT_ASSIGNMENT = re.compile(r": =(?!\s+\w+\s+%\w)")
_EMPTY_FIELDS = re.compile(r"(?:\s+(?:None|null|NULL|_))+\s*$")
_KIND = re.compile(r"\b[A-Z_]{3,}(?=\s\s+(?:if|goto|print|param|return|call)\w* \S)")
_BRACKETED_WORD = re.compile(r"(?<![\w\]])\[([A-Z_]{2,})\]:?(?!\s*\[)")
_ARROW_NOTE = re.compile(r"(?<=\S)\s+(?:←|<--|⟵)\s.*")
_SEMICOLON_NOTE = re.compile(r"\s;\s*([^\W\d]\w*)(?:[ ,]+\w+)*\W?\s*$")

_LABEL = re.compile(
    r"\s*(?:[<\[(](?=[\w.$@%]+[>\])])|#(?=L\d))?((?=[\d.$@%]*[^\W\d])[\w.$@%]+(?:\(\d+\)\w*)?)[>\])]?\s*:(?![=:])"
)
_SEPARATOR = re.compile(r"(?<!\s);|;(?!;)")
_WORDS = (re.compile(r"[\w.$@%]+"), re.compile(r"#?[\w$@%]+(?:#\d+)?"))  # with and without their members
_LONE_WORD = re.compile(r"[-=*:<>#/;()\[\]\s]*(?i:(?:basic )?block\s+)?([\w.$@%]+)[-=*:<>()\[\]\s]*")
_TRIPLE = re.compile(r"^(?:(?!goto).)*?\s\(\d+\)", re.IGNORECASE)
_POWER_OR_LOAD = re.compile(r"\w\s*\*\*[^\W\d]")
_FLOOR_DIVISION = re.compile(r"=\s*[\w.]+\s*//\s*([\w.]+)\s*;?\s*$")
_LIKE_LABELS = (Role.UNKNOWN, Role.HALT, Role.END, Role.MARKER, Role.BLOCK, Role.NOP)
_UNCERTAIN = re.compile("|".join([r"\.", "->", *NULLS]))


SURELY = 4  # the likeness of a statement that the grammar reads


def without_colours(text: str) -> str:
    return _COLOUR.sub(_blanked, text) if "[" in text else text


def _blanked(match: re.Match[str]) -> str:
    return " " * len(match[0])


def _unbracketed(word: re.Match[str]) -> str:
    return word[0] if meaning(word[1]).role is Role.UNKNOWN else f" {word[1]}".ljust(len(word[0]))


def _unquoted(text: str) -> str:
    match = _IN_QUOTES.fullmatch(text)
    return " " * match.start("code") + match["code"] if match else text


def _without_semicolon_note(text: str) -> str:
    note = _SEMICOLON_NOTE.search(text)
    return text[: note.start()] if note and meaning(note[1]).role is Role.UNKNOWN else text


# Each step comes with how much more like a statement it must make the line, if it is to be taken.
STEPS: tuple[tuple[Callable[[str], str], int], ...] = (
    (lambda text: text.translate(_BOX_BARS), 0),
    (lambda text: _unquoted(_MARKDOWN.sub(_blanked, text)), 1),
    (lambda text: _LABEL_IN_COLUMN.sub(r"\1:", text), 1),
    (lambda text: _BRACKETED_WORD.sub(_unbracketed, text), 1),
    (lambda text: text if _DECLARATION.fullmatch(text) else _REMARK.sub("", text), 0),
    (lambda text: _DOTTED_RELATION.sub(r" \1 ", text), 0),
    (lambda text: _SPLIT_ASSIGNMENT.sub(" :=", text), 1),
    (lambda text: _ARROW_NOTE.sub("", text), 2),
    (_without_semicolon_note, 2),
    (lambda text: _EMPTY_FIELDS.sub("", text), 2),
    (lambda text: _KIND.sub(_blanked, text), 1),
)


class Parts(NamedTuple):
    labels: list[Field]
    code: Field  # the statements after the labels
    statement: Field  # the same, without a comment that `;` starts
    items: list[Field]  # the code as an infix statement
    row: Row | None  # the code as a row
    header: Translation | None  # the code as a function's header
    words: frozenset[str]

    @property
    def words_and_labels(self) -> frozenset[str]:
        return self.words.union([label.text for label in self.labels]) if self.labels else self.words

    @property
    def statement_items(self) -> list[Field]:
        return [item for item in self.items if item.end <= self.statement.end]


class Sketch:
    def __init__(self, text: str, dialect: Dialect) -> None:
        self.dialect = dialect
        self.may_be_translated = len(text) <= limits.FOREIGN_LINE_CHARACTERS and not dialect.typed_memory
        self.line = line = read_line(text, dialect)
        self.may_name_a_triple = bool(line.number and not line.mistake and _TRIPLE.search(unnumbered(line)))
        # Whether the grammar alone cannot be trusted with it.
        self.is_foreign = self.may_be_translated and bool(
            line.mistake or self.may_name_a_triple or _may_be_misread(line)
        )
        # What later steps have made of it, kept so that an edit elsewhere does not repeat their work.
        self.evidence: object = None
        self.translated: tuple[Hashable, Line] | None = None
        self.settled: dict[str, Line] = {}
        self.as_prose: Sketch | None = None

    @lazy
    def parts(self) -> Parts:
        line, sigils, labels = self.line, self.dialect.sigils, []
        text, position = unnumbered(line), 0
        while (label := _LABEL.match(text, position)) and not _is_tag(label[1], text[label.end() :], sigils):
            labels.append(Field(label[1], label.start(1)))
            position = label.end()
        end = without_comment(Field(_SEPARATOR.sub("\0", text[position:]), position), sigils).end
        code = first = Field(text, 0).part(position, end).stripped()
        if delimiter_in(code.text) != ";":
            code = code.stripped("; \t")
            first = without_comment(code, sigils)
        is_opened = bool(line.number and (line.number["inside"] is not None or line.number["cell"]))
        row = row_in(first, is_opened) if first.text else None
        is_another_row = row and row.bracketed and row.role is not Role.FUNCTION and first.text[0] in "([<"
        header = None if is_another_row else functions.header(first)
        statement = first if row and first != code and _ends_in_comment(row, first, code) else code
        words = frozenset(each for pattern in _WORDS for each in pattern.findall(code.text or line.text))
        return Parts(labels, code, statement, items_in(code, sigils), row, header, words)

    @lazy
    def likeness(self) -> int:
        """How much it looks like a statement, whatever the rest of its file is."""
        line, parts, row = self.line, self.parts, self.parts.row
        if parts.labels and not parts.code.text:
            return SURELY - 1
        if not self.is_foreign:
            # A word in front may be a tag as well as a label, and `* p = 1` an item of a list as well as a store.
            is_plain = all(label.text[-1].isdecimal() for label in parts.labels)
            return SURELY - (not is_plain) if line.tree and not parts.code.text.startswith("* ") else 0
        if parts.header or any(item.text in ASSIGNMENT_SIGNS for item in parts.items[1:2]):
            return 2
        if not row or row.role is Role.UNKNOWN or len(row.values(1)) > row.most_operands:
            return 0
        operands = (field.text for field in row.operands if not (row.is_tabular or row.op.text[0].isalpha()))
        words = (text for text in operands if len(text) > 2 or text.isupper())
        has_another_word = any(meaning(word).role is not Role.UNKNOWN for word in words)
        return 3 * (all(map(is_operand, row.operands)) and not has_another_word)

    @lazy
    def lone_word(self) -> Field | None:
        """If the line has one word, and no more than punctuation around it."""
        match = _LONE_WORD.fullmatch(self.line.text, self.line.number.end() if self.line.number else 0)
        return Field(match[1], match.start(1)) if match and not match[0].lstrip().startswith(("= ", ":=")) else None

    @lazy
    def divisor(self) -> str | None:
        """In `t = a // b`, what follows may be an operand, and no comment."""
        match = _FLOOR_DIVISION.search(self.line.text)
        return match[1] if match else None

    @lazy
    def headings(self) -> tuple[str, ...]:
        return prose.column_headings(self.line.text) if self.is_foreign else ()


@lru_cache(1024)  # the first lines are sketched for their frame too
def sketch_of(text: str, dialect: Dialect) -> Sketch:
    """Without each decoration that keeps the line from being a statement."""
    best = Sketch(without_colours(text), dialect)
    for step, gain in STEPS if best.line.mistake or TYPE_AT_THE_END.search(text) else ():
        may_be_decorated = best.line.mistake or TYPE_AT_THE_END.search(best.line.text)
        if may_be_decorated and best.may_be_translated and (text := step(best.line.text)) != best.line.text:
            other = Sketch(text, dialect)
            best = other if other.likeness >= best.likeness + gain else best
    return best


def _ends_in_comment(row: Row, first: Field, code: Field) -> bool:
    """After a row, `;` starts a comment, as in assembly. Elsewhere another statement may follow."""
    rest = code.text[len(first.text) :]
    if row.role is Role.UNKNOWN and re.search("=(?!>)", first.text):
        return False
    is_word = meaning("".join(rest.strip("; \t").split()[:1])).role is Role.UNKNOWN
    return rest.startswith(("  ", "\t")) or (rest[0] == " " and ("," in first.text or is_word))


def _is_tag(word: str, rest: str, sigils: Sigils) -> bool:
    """Whether it is a word such as `Goto:`, whose operands follow, and not a label."""
    if word.lower() in ("op", "operator") and ":" in rest:
        return True
    following = without_comment(Field(rest, 0), sigils).text.replace(",", " ").split()
    if not following or meaning(word).role in _LIKE_LABELS or re.search(r"(?<![<>!=])=(?!=)|^\s*\w+\(", rest):
        return False
    is_name = meaning(following[0]).role in (Role.UNKNOWN, Role.END) or (word.isupper() and following[0].islower())
    return is_name and not is_type(following[0])


def uncertain_names(line: Line) -> set[str]:
    """Those that the grammar takes for variables, though `p.x` may be a part of p, and `null` a constant."""
    names = (name for instr in line.instrs for name in (*instr.reads, instr.dest) if name)
    return {name for name in names if name in NULLS or MEMBER.search(name, 1)} if line.tree else set()


def _may_be_misread(line: Line) -> bool:
    """Whether it parses, but may mean something else in another notation."""
    text = line.text
    if line.is_caption and ":" in text and _LONE_WORD.fullmatch(text):  # some compilers print a label as `#Loop:`
        return True
    if _UNCERTAIN.search(text) and uncertain_names(line):
        return True
    if "**" in text and line.tokens and _POWER_OR_LOAD.search(text[: line.tokens.ends[-1]]) and '"' not in text:
        return True
    if "//" in text and (_FLOOR_DIVISION.search(text) or re.match(r"\s*//\s*,", unnumbered(line))):
        return True
    if line.is_nested and line.instrs[0].kind is Kind.LABEL and prose.is_title_label(line.instrs[0].name):
        return True  # `Input: a = b + c * d`, above its translation
    if line.number and text.strip().isdecimal():  # a count above the listing
        return True
    if line.header:  # `function f(int)`, `func end`
        params = [name for name, _ in line.header.params or ()]
        has_only_types = bool(params) and all(map(is_type, params))  # in `func f(a, str)`, str is a name
        return has_only_types or line.header.name.lower() in ("begin", "end")
    if line.footer and line.tokens:
        return line.tokens.words[-1].lower() in ("if", "while")
    return bool(line.instrs) and _may_mean_something_else(line.instrs[-1], is_alone=len(line.instrs) == 1)


def _may_mean_something_else(last: Instr, is_alone: bool) -> bool:
    if last.dest and not is_alone and (is_type(last.dest) or last.dest[:2].istitle() > last.dest[:2].isupper()):
        return True  # `x: int = 3`
    if last.kind is Kind.ASSIGN:  # `x = input`
        return last.is_copy and meaning(last.reads[0]).role in FETCHING_ROLES
    if last.kind is Kind.PARAM:  # after a call, it may fetch the result
        return last.name == "popparam"
    if last.kind is Kind.LABEL:  # `Quadruples:`
        return is_alone and prose.is_title_label(last.name)
    if last.kind is Kind.CALL:  # `ADD(a, b, t)`, `scanf(x)`
        words = (last.name, *last.reads[:1]) if last.name[0].isupper() else (last.name,)
        is_written_as_call = last.source.startswith(last.name) and bool(last.args)
        return is_written_as_call and any(meaning(word).role is not Role.UNKNOWN for word in words)
    if last.kind is Kind.DECLARE:  # `x: declare int`
        return not is_alone and is_type(last.name)
    if last.kind is Kind.PRINT:  # `print x, int`, and ILOC's `output 1024`, which gives an address
        has_type = len(last.args) > 1 and isinstance(last.args[-1], str) and is_type(last.args[-1])
        return has_type or (not last.reads and last.source.startswith("output "))
    return False

"""A line put into the house notation. Its operands keep their places in the line that the user wrote."""

import re
from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple

from tacls.read.parsing.grammar import Node, Tokens
from tacls.read.tac.notation.conventions import Conventions, Known
from tacls.read.tac.notation.rows import Field
from tacls.read.tac.notation.vocabulary import Role, meaning
from tacls.read.tac.reading.names import GRAMMAR, MEMBER, STACK_REGISTER, Sigils, tokenized
from tacls.represent.ir.expressions import is_hidden


class Name(NamedTuple):
    """A field that is one name, whatever characters it has."""

    field: Field


class Token(NamedTuple):
    """A field as the grammar has already read it."""

    kind: str
    field: Field


class Unknown(NamedTuple):
    """An unknown word, and the fields that it is applied to."""

    word: Field
    operands: list[Field]
    only_computes: bool = False


Part = str | Field | Name | Token | Unknown  # a string is house text


class Setting(Enum):
    """Where a line stands, among the lines around it."""

    AT_A_START = auto()  # nothing runs into it
    AT_AN_END = auto()  # the next line starts a function, or there is none
    AFTER_A_CALL = auto()  # one that names no result
    BEFORE_A_LABEL = auto()
    BEFORE_AN_ARGUMENT = auto()


class Translation(NamedTuple):
    parts: tuple[Part, ...] = ()
    block: str = ""  # its part in an `if` or `while` that is written without labels
    doubt: str = ""  # why another reading is as plausible
    guessed: Field | None = None  # a word that may as well be a typo or prose; the whole file decides
    whole: Field | None = None  # the statement, if it takes in what looked like a label or a comment
    is_row: bool = False
    otherwise: "tuple[Setting, Translation] | None" = None  # what it means where all lines of its word stand so

    def then(self, other: "Translation") -> "Translation":
        return other._replace(parts=(*self.parts, ";", *other.parts), guessed=self.guessed or other.guessed)


NOTHING = Translation()


def said(house: str, *fields: Part) -> Translation:
    """House text with a field in place of each `{}`."""
    first, *rest = house.split("{}")
    parts = (first, *(part for pair in zip(fields, rest, strict=True) for part in pair))
    return Translation(parts, guessed=next((part.word for part in fields if isinstance(part, Unknown)), None))


def hidden(name: str) -> Name:
    return Name(Field(f" {name.strip()}"))


def opaque(word: Field, operands: list[Field], result: Part | None = None) -> Translation:
    return said("{}", Unknown(word, operands)) if result is None else said("{} = {}", result, Unknown(word, operands))


def unknown_operation(word: Field, operands: list[Field], result: Part) -> Translation:
    """It plainly computes `result`, in a form too particular to be a typo."""
    return said("{} = {}", result, Unknown(word, operands, only_computes=True))._replace(guessed=None)


def listed(fields: list[Field]) -> str:
    return ", ".join(["{}"] * len(fields))


_LITERAL = re.compile(r"""#?[-+]?(?:0x[0-9a-f]+|(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)|true|false|".*"|'.*'|`.*`""", re.I)
_ONE_NAME = re.compile(r"[#%^@?][\w.$]+|\(\d+\)|[^\W\d]+ \d+|[^\W\d]\w*'+")
_TEXT = re.compile(
    r"(?!not |[^\W\d]+ (?i:and|or|lt|gt|le|ge|eq|ne|mod) )[^\W\d]{2,}(?: [^\W\d]{2,})+[:.!?]?"
)  # in one cell
_IN_BRACKETS = re.compile(r"\[.*\]")
_DISPLACED = re.compile(rf"(-?\d*)\(({STACK_REGISTER.pattern})\)", re.IGNORECASE)
_VALUES = ("NUMBER", "IMMEDIATE", "STRING", "CHARACTER", "TRUE", "FALSE")


def is_literal(field: Field) -> bool:
    return _LITERAL.fullmatch(field.text) is not None


def is_whole_number(field: Field) -> bool:
    return field.text.isascii() and field.text.isdecimal()


@lru_cache(1024)
def _house(text: str) -> Tokens:
    return GRAMMAR.tokenize(text)


class TranslatedTokens(Tokens):
    """Tokens in the house's order. What has no place of its own in the line stands for the whole statement."""

    __slots__ = ("_conventions", "_known", "_sigils", "statement")

    def __init__(self, text: str, statement: Field, sigils: Sigils, conventions: Conventions, known: Known) -> None:
        super().__init__(text, [], [], [], [])
        self.statement = statement.start, statement.end
        self._sigils, self._conventions, self._known = sigils, conventions, known

    def range(self, item: Node | int) -> tuple[int, int]:
        first, last = (item, item) if isinstance(item, int) else (item.first, item.last)
        starts = self.starts[first : last + 1]
        is_statement = isinstance(item, Node) and item.kind not in _HAVE_A_PLACE
        if is_statement or min(starts) < 0 or starts != sorted(starts):
            return self.statement
        return starts[0], self.ends[last]

    def is_written(self, item: Node | int) -> bool:
        is_operation = isinstance(item, Node) and item.kind not in ("variable", "literal")
        return is_operation or self.starts[item if isinstance(item, int) else item.last] >= 0

    def add_label(self, name: Field) -> None:
        self._append("NAME", name)
        self._append("COLON", Field(":", self.text.index(":", name.end)))

    def add_part(self, part: Part) -> None:
        if isinstance(part, str):
            for kind, word in zip(_house(part).kinds, _house(part).words, strict=True):
                self._append(kind, Field(word))
        elif isinstance(part, Name):
            self._append("NUMBER" if is_whole_number(part.field) else "NAME", part.field)
        elif isinstance(part, Token):
            self._append(*part)
        elif isinstance(part, Unknown):
            self._append("OPAQUE", part.word)
            for field in part.operands:
                self._add_names_in(field)
        else:
            self._add_operand(part)

    def _append(self, kind: str, field: Field, end: int | None = None) -> None:
        self.add(kind, field.text, field.start, end or field.end)

    def _add_names_in(self, field: Field) -> None:
        first = len(self.kinds)
        self._add_operand(field)
        for position in reversed(range(first, len(self.kinds))):
            if self.kinds[position] != "NAME" or not self._known.may_be_a_variable(self.words[position]):
                del self.kinds[position], self.words[position], self.starts[position], self.ends[position]

    def _add_operand(self, field: Field) -> None:
        text = field.text
        if self._conventions.is_name(text) if is_literal(field) else is_hidden(text) or _ONE_NAME.fullmatch(text):
            self._append("NAME", field)
        elif text in ("$0", "$zero") and text not in self._known.variables:
            self._append("NUMBER", field._replace(text="0"), field.end)
        elif text in ("\\n", "endl"):
            self._append("STRING", Field('""'))
        elif (len(text) > 1 and text[0] == text[-1] == "`") or _TEXT.fullmatch(text):
            self._append("STRING", field._replace(text=f'"{text.strip("`")}"'), field.end)
        elif _IN_BRACKETS.fullmatch(text):
            for part in ("*(", field.part(1, -1), ")"):
                self.add_part(part)
        elif displaced := _DISPLACED.fullmatch(text):
            offset = field.part(*displaced.span(1)) if displaced[1] else "0"
            for part in (field.part(*displaced.span(2)), "[", offset, "]"):
                self.add_part(part)
        else:
            self._add_expression(field)

    def _add_expression(self, field: Field) -> None:
        tokens = tokenized(field.text, self._sigils)
        for position, (kind, word, start) in enumerate(zip(tokens.kinds, tokens.words, tokens.starts, strict=True)):
            piece = Field(word, field.start + start if field.start >= 0 else -1)
            follows_operand = position and (self.kinds[-1] in ("NAME", *_VALUES) or self.words[-1] in ")]")
            role, operator = meaning(word)
            if follows_operand and role is Role.BINARY and word.isalpha():
                self._append(_house(operator).kinds[0], piece._replace(text=operator), piece.end)
            elif kind == "NAME" and (first := MEMBER.search(word)) and self._is_structure(word[: first.start()], word):
                if first.start():
                    self._append("NAME", piece.part(0, first.start()))
                for member in MEMBER.finditer(word):
                    self._append("MEMBER", piece.part(*member.span()))
            elif kind in GRAMMAR.keywords and kind not in _VALUES and (kind != "NOT" or len(tokens.kinds) == 1):
                self._append("NAME", piece)
            else:
                self._append(kind, piece)

    def _is_structure(self, base: str, name: str) -> bool:
        if not base:  # as in `a[i].x`
            return self.words[-1:] == ["]"]
        return not MEMBER.sub("", name[len(base) :]) and self._known.has_member(name)


_HAVE_A_PLACE = ("variable", "literal", "element", "member", "unary", "binary", "group", "cast", "label")

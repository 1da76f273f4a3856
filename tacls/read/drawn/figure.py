"""What a figure shows, whichever way it was written down."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from tacls.represent.ir.program import TOP, Problem
from tacls.represent.text.source import Span
from tacls.support import limits

ENTRY, EXIT = "entry", "exit"
_MOST_REMARKS = 100
OUTCOMES = dict.fromkeys(("t", "true", "y", "yes", "then", "taken", "是"), True)
OUTCOMES |= dict.fromkeys(("f", "false", "n", "no", "else", "otherwise", "not taken", "否"), False)


class Piece(NamedTuple):
    """Some text of one line, and where it starts."""

    text: str
    line: int = 0
    column: int = 0

    def part(self, start: int = 0, end: int | None = None) -> "Piece":
        """Without the spaces at its ends."""
        text = self.text[start:end]
        return Piece(text.strip(), self.line, self.column + start + len(text) - len(text.lstrip()))

    def group(self, match: re.Match[str], name: str | int = 0) -> "Piece":
        return self.part(*match.span(name))

    @property
    def span(self) -> Span:
        return Span(self.line, self.column, self.line, self.column + len(self.text))


NO_LABEL = Piece("")


class Arrow(NamedTuple):
    """As it is typed."""

    source: Piece | None  # None stands for the block that the arrow is written in
    target: Piece | None
    label: Piece = NO_LABEL


class Edge(NamedTuple):
    source: str
    target: str
    label: Piece = NO_LABEL


class Given(NamedTuple):
    """A set that is written for a block, such as `use = {x, y}`."""

    role: str
    members: list[Piece]
    written: Piece
    block: Piece | None = None  # as in `use[B1]`
    may_be_bits: bool = False


class Statement(NamedTuple):
    code: Piece
    label: str = ""  # the question's own, such as d1 or (3)


@dataclass
class Block:
    name: Piece  # at its heading, or else where it is first written
    has_heading: bool = False
    is_test: bool = False  # it is drawn as a diamond
    statements: list[Statement] = field(default_factory=list)
    sets: list[Given] = field(default_factory=list)

    @property
    def is_empty(self) -> bool:
        return not (self.statements or self.sets)


class Figure:
    """Blocks are known by a key. That is their name, unless DOT or Mermaid gives them an id besides."""

    def __init__(self) -> None:
        self.name = TOP
        self.blocks: dict[str, Block] = {}
        self.edges: list[Edge] = []
        self.live_at_exit: list[tuple[str, Span]] = []
        self.mentions: list[Piece] = []  # every key where it is written
        self.errors: list[Problem] = []  # each leaves the blocks or the arrows in doubt
        self.errors_in_code: list[Problem] = []
        self.remarks: list[Problem] = []
        self.doubt = ""  # why it may have been misread
        self.is_printed = False  # by `tacls cfg`
        self.left_out = ""  # why it is not a whole program

    def block(self, key: Piece) -> Block:
        self.mentions.append(key)
        return self.blocks.setdefault(key.text, Block(key))

    def headed(self, key: Piece) -> Block:
        block = self.block(key)
        if not block.has_heading:
            block.name, block.has_heading = key, True
            self.blocks[key.text] = self.blocks.pop(key.text)  # the headings give the order
        return block

    def mark_end(self, end: str, key: Piece) -> None:
        """Adds an arrow from ENTRY, or to EXIT if `end` is that word."""
        self.block(key)
        other = (EXIT if end.lower() == EXIT else ENTRY).upper()
        self.blocks.setdefault(other, Block(key._replace(text=other)))
        self.edges.append(Edge(key.text, other) if end.lower() == EXIT else Edge(other, key.text))

    def error(self, where: Piece, message: str, code: str = "syntax-error", is_local: bool = False) -> None:
        (self.errors_in_code if is_local else self.errors).append(Problem(code, where.span, message))

    def remark(self, where: Piece, message: str, better: str = "") -> None:
        if len(self.remarks) < _MOST_REMARKS:
            fixes = ((f"Change to {better}", better),) if better else ()
            self.remarks.append(Problem("unsure-reading", where.span, message, fixes))

    def skip(self, text: Piece, reason: str = "this is not part of the graph") -> None:
        self.remarks.append(Problem("skipped-text", text.span, f"Skipped: {reason}"))

    def doubts(self, reason: str) -> None:
        self.doubt = self.doubt or reason

    def leaves_out(self, reason: str) -> None:
        self.left_out = self.left_out or reason

    def is_too_long(self, line: Piece) -> bool:
        if is_over := len(line.text) > (most := limits.FOREIGN_LINE_CHARACTERS):
            self.error(line, f"This line is longer than the limit of {most:,} characters")
        return is_over


def shape_of(name: str) -> str:
    """What the names of one series have in common, as B1 and B12 do, or A and F."""
    if len(name) == 1 and name.isalpha():
        return "A" if name.isupper() else "a"
    return re.sub(r"\d+[a-z]?$|[₀-₉]+$", "#", name.rstrip("'′"))


def outcome_of(label: str) -> bool | None:
    """`tacls cfg` adds the kind of the edge, as in "true, back"."""
    return OUTCOMES.get(label.partition(",")[0].strip().lower().removeprefix("if "))


def is_end(name: str) -> bool:
    return name.lower() in (ENTRY, EXIT)


def in_natural_order(name: str) -> list[str]:
    """A key that sorts B2 before B10."""
    return [part.zfill(12) if part.isdecimal() else part for part in re.split(r"(\d+)", name)]

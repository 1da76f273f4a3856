"""What a figure shows, whichever way it was written down."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from tacls.represent.ir.program import TOP, Problem
from tacls.represent.text.source import Span

ENTRY, EXIT = "entry", "exit"
OUTCOMES = dict.fromkeys(("t", "true", "y", "yes", "then", "taken", "是"), True)
OUTCOMES |= dict.fromkeys(("f", "false", "n", "no", "else", "not taken", "否"), False)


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


class Arrow(NamedTuple):
    source: Piece | None  # None stands for the block that the arrow is written in
    target: Piece | None
    label: str = ""


class Given(NamedTuple):
    """A set that is written for a block, such as `use = {x, y}`."""

    role: str
    members: list[Piece]
    written: Piece
    block: Piece | None = None  # as in `use[B1]`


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
        self.arrows: list[tuple[str, str, str]] = []  # source, target and label
        self.mentions: list[Piece] = []  # every key where it is written
        self.errors: list[Problem] = []  # each leaves the blocks or the arrows in doubt
        self.skipped: list[Piece] = []  # titles and prose

    def block(self, key: Piece) -> Block:
        self.mentions.append(key)
        return self.blocks.setdefault(key.text, Block(key))

    def headed(self, key: Piece) -> Block:
        block = self.block(key)
        if not block.has_heading:
            block.name, block.has_heading = key, True
            self.blocks[key.text] = self.blocks.pop(key.text)  # the headings give the order
        return block

    def error(self, where: Piece, message: str) -> None:
        self.errors.append(Problem("syntax-error", where.span, message))


def shape_of(name: str) -> str:
    """What the names of one series have in common, as B1 and B12 do, or A and F."""
    if len(name) == 1 and name.isalpha():
        return "A" if name.isupper() else "a"
    return re.sub(r"\d+[a-z]?$|[₀-₉]+$", "#", name.rstrip("'′"))


def is_end(name: str) -> bool:
    return name.lower() in (ENTRY, EXIT)


def in_natural_order(name: str) -> list[str]:
    """A key that sorts B2 before B10."""
    return [part.zfill(12) if part.isdecimal() else part for part in re.split(r"(\d+)", name)]

"""Places the pieces of all lines in one row, each with its indentation and the label that the question gives it."""

import re
from itertools import compress
from typing import NamedTuple

from tacls.read.parsing.grammar import Tokens
from tacls.read.pseudo.pieces import Line, Piece
from tacls.read.pseudo.words import label_of_block
from tacls.represent.ir.instructions import Range
from tacls.represent.text.source import Span, span_in


class Placed(NamedTuple):
    piece: Piece
    line: int
    margin: int  # the indentation of its line
    starts_line: bool
    label: str

    @property
    def span(self) -> Span:
        return self.span_of(self.piece.tokens.whole)

    def span_of(self, part: Range) -> Span:
        return span_in(self.piece.tokens.text, self.line, *part)


def placed_pieces(lines: list[tuple[int, Line]]) -> list[Placed]:
    """A label in front of a line becomes a piece only if a `goto` names it."""
    jumps = (piece for _, line in lines for piece in line.pieces if piece.kind == "goto")
    targets = {piece.tokens.words[1] for piece in jumps}
    labels, margins = _labels(lines, targets), _margins([line for _, line in lines])
    placed = []
    for (number, line), margin in zip(lines, margins, strict=True):
        label, starts_line = labels.get(number, ""), True
        if line.label and line.label["label"].strip("()[]") in targets:
            placed.append(Placed(_as_a_piece(line), number, margin, False, ""))
        for piece in line.pieces:
            if piece.kind == "label" and piece.word.isdecimal():  # one of several on its line
                label = piece.word
                if label not in targets:
                    continue
            placed.append(Placed(piece, number, margin, starts_line, label))
            starts_line &= piece.kind == "label"
    return placed


def _as_a_piece(line: Line) -> Piece:
    assert line.label
    name = line.label["label"].strip("()[]")
    start = line.label.string.index(name)
    return Piece("label", Tokens(line.text, ["NAME"], [name], [start], [start + len(name)]))


def block_label(piece: Piece, last: int) -> str:
    """Of the `[…]3` that ends with this token, or just after it."""
    kinds = piece.tokens.kinds
    ends = (at for at in (last, last + 1) if kinds[at : at + 1] == ["CLOSE_BLOCK"])
    return next((label_of_block(piece.tokens.words[at]) for at in ends), "")


def _labels(lines: list[tuple[int, Line]], targets: set[str]) -> dict[int, str]:
    """By line. A few labels that are only there to be jumped to do not number the program, and nor does a remark."""
    code = [(number, line) for number, line in lines if line.pieces]
    in_front = {number: line.label["label"] for number, line in code if line.label}
    if not targets.issuperset(in_front.values()):
        return {number: label.strip("[]") for number, label in in_front.items()}
    behind = {number: line.label_behind for number, line in code if line.label_behind}
    statements = sum(any(piece.kind == "simple" for piece in line.pieces) for _, line in code) if behind else 0
    is_series = 2 * len(behind) >= statements or not any(re.fullmatch(r"\d+", label) for label in behind.values())
    numbers = [int(re.sub(r"\D", "", label)) for label in behind.values()]
    is_in_order = numbers == sorted(numbers) and len(set(behind.values())) == len(behind) > 1
    return behind if is_series and is_in_order else {}


def _margins(lines: list[Line]) -> list[int]:
    """Some texts line up the code after `9:` and `10:`, and some do not. The reading with fewer depths is right."""
    labelled = [line.label for line in lines if line.label and line.pieces]
    if not labelled:
        return [line.column for line in lines]
    if len(labelled) == len(lines) - 1 and not lines[0].label and lines[0].pieces[0].is_like_a_header:
        return [-1, *_margins(lines[1:])]  # only the body of the function is numbered
    bare = [line.column for line in lines if line.pieces and not line.label]
    if bare and min(bare) <= min(label.start("label") for label in labelled):  # the labels are indented as code is
        return [line.label.start("label") if line.label else line.column for line in lines]
    narrowest, outermost = min(label.end() for label in labelled), min(line.column for line in lines if line.pieces)
    ragged = [line.column - (line.label.end() - narrowest if line.label else 0) for line in lines]
    # A wide label may push its code to the right.
    aligned = [outermost if line.label and line.column <= line.label.end() + 1 else line.column for line in lines]
    has_code = [bool(line.pieces) for line in lines]
    return min(aligned, ragged, key=lambda margins: len(set(compress(margins, has_code))))

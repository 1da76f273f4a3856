"""Reads a table with a row for each block, whose columns hold sets, successors or code."""

import re

from tacls.read.drawn.figure import Piece
from tacls.read.drawn.sets import role_of

_BETWEEN_BARS = re.compile(r"(?:^|(?<=[|│]))[^|│]*")
_CELLS = (
    re.compile(r"(?:^|(?<=\t))[^\t]*"),
    re.compile(r"(?:\{[^{}]*\}|\S| (?! ))+"),  # parted by wide gaps
    re.compile(r"(?:\{[^{}]*\}|,\s*|\S)+"),
)
_OTHER_COLUMNS = {"to": "succ", "code": "code", "statement": "code", "statements": "code", "instruction": "code"}
_FIRST_COLUMN = re.compile(r"(?i)(?:basic )?blocks?|nodes?|from|bb?|n|")
_MOST_OFF = 1  # columns, between a cell and its heading

Columns = list[tuple[str, Piece]]  # each role with its heading


def cells_of(row: Piece, count: int | None = None) -> list[Piece]:
    """Of the ways to part the row, the first that gives `count` cells, or else several."""
    if re.search("[|│]", row.text):
        cells = [row.group(each) for each in _BETWEEN_BARS.finditer(row.text)][row.text[0] in "|│" :]
        return cells[:-1] if row.text[-1] in "|│" and len(cells) != count else cells
    ways = [[row.group(each) for each in pattern.finditer(row.text)] for pattern in _CELLS]
    return next((cells for cells in ways if len(cells) == count or (count is None and len(cells) > 1)), ways[-1])


def columns_of(heading: Piece) -> Columns | None:
    """Those after the one that names the block. None if the line is not a table's heading."""
    cells = [] if re.search("[={:]", heading.text) else cells_of(heading)
    words = [re.sub(r"\s*[(\[].*|_[Bbn]$| sets?$", "", cell.text.strip("*`")) for cell in cells]
    roles = [role_of(word) or _OTHER_COLUMNS.get(word.lower()) for word in words]
    if len(roles) < 2 or not all(roles[1:]) or not re.fullmatch(r"[\w .#]*", words[0]):
        return None
    is_plain = _FIRST_COLUMN.fullmatch(words[0]) or len(roles) > 2 or roles[0]
    return [(role, cell) for role, cell in zip(roles, cells, strict=True) if role] if is_plain else None


def row_under(columns: Columns, row: Piece) -> tuple[Piece, list[Piece] | None]:
    """Its first cell, and one for each column. Those are None if cells are blank, and nothing shows which."""
    name, *cells = cells_of(row, len(columns) + 1) or [row]
    blank = row.part(len(row.text))
    if "\t" in row.text and len(by_tabs := cells_of(row)[1:]) <= len(columns):
        return name, by_tabs + [blank] * (len(columns) - len(by_tabs))
    # In `B1   x y`, the two names may be one cell or two. Where they stand tells which.
    wide = [row.group(each) for each in _CELLS[1].finditer(row.text)][1:]
    placed = [next((cell for cell in wide if _is_under(cell, heading)), blank) for _, heading in columns]
    if "|" not in row.text and (wide or not cells) and [cell for cell in placed if cell is not blank] == wide:
        return name, placed
    return name, cells if len(cells) == len(columns) else None


def _is_under(cell: Piece, heading: Piece) -> bool:
    return cell.column < heading.span.end_column + _MOST_OFF and heading.column < cell.span.end_column + _MOST_OFF

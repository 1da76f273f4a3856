"""Lays a table out in the width of a terminal. Cells wrap, and no text is left out."""

from collections.abc import Callable, Iterator, Sequence
from itertools import zip_longest
from typing import Literal, NamedTuple

from tacls.present.tables import Cell, Table, plain
from tacls.present.wrapping import longest_word, width_of, wrapped

_GAP = 2  # between two columns
_LONG_MEMBER = 24
Widths = dict[int, int]  # by the column's position in the whole table
_NARROWEST_TERMINAL = 20
_SHORT_PHRASE = 10  # such as `t1 = a + b`, which is hard to read in pieces
_LONG_WORD = 20  # such as a bit vector or a path, which may be broken anywhere
_SHORT_HEADING = 6  # such as `OUT 12`, which counts as one word
_MOST_KEYS = 2
_CONTINUED = ", continued"

Role = Literal["plain", "heading", "changed"]


class Needs(NamedTuple):
    """Three widths for one column, from the narrowest to the widest."""

    legible: int  # with less, the column is better moved to another part
    whole_members: int  # with this, no member of a set is broken
    unwrapped: int


def _total_width(widths: Sequence[int]) -> int:
    return sum(widths) + _GAP * (len(widths) - 1)


def _parts_that_fit(needs: Sequence[Needs], keys: int, width: int) -> list[Widths]:
    """One part if the columns can be legible side by side. Otherwise each part repeats the first `keys` columns."""
    least = [each.legible for each in needs]
    if _total_width(least) <= width:
        return [_widened(dict(enumerate(least)), needs, width)]
    repeated = dict(enumerate(least[:keys]))
    while _total_width(list(repeated.values())) > width // 2:
        repeated[max(repeated, key=repeated.__getitem__)] -= 1
    room = width - sum(each + _GAP for each in repeated.values())
    # The table is in parts anyway, so another part is a small price for whole members.
    others = {column: min(needs[column].whole_members, _LONG_MEMBER) for column in range(keys, len(needs))}
    others = {column: min(max(wanted, least[column]), room) for column, wanted in others.items()}
    return [_widened(repeated | group, needs, width) for group in _even_groups(others, room)]


def _even_groups(widths: Widths, room: int) -> list[Widths]:
    """Filling each group to the brim would often leave OUT alone in the last one, away from IN."""
    groups = _full_groups(widths, room)
    while room > max(widths.values()) and len(tighter := _full_groups(widths, room - 1)) == len(groups):
        groups, room = tighter, room - 1
    return groups


def _full_groups(widths: Widths, room: int) -> list[Widths]:
    groups: list[Widths] = [{}]
    for column, width in widths.items():
        if _total_width([*groups[-1].values(), width]) > room:
            groups.append({})
        groups[-1][column] = width
    return groups


def _widened(widths: Widths, needs: Sequence[Needs], width: int) -> Widths:
    """Spare room first keeps members whole, and then saves lines. The narrowest column gains the most from it."""
    spare = width - _total_width(list(widths.values()))
    for goals in ([each.whole_members for each in needs], [each.unwrapped for each in needs]):
        while spare and (short := [column for column in widths if widths[column] < goals[column]]):
            widths[min(short, key=widths.__getitem__)] += 1
            spare -= 1
    return widths


class Piece(NamedTuple):
    text: str
    role: Role = "plain"


Line = list[Piece]


class _Content(NamedTuple):
    phrases: list[str]  # a set has one for each member, with its comma
    role: Role
    is_set: bool


def lines_of(table: Table, width: int, as_shown: Callable[[str], str] = str) -> Iterator[Line]:
    """`as_shown` gives what the terminal will make of a text, which may be wider than the text itself."""

    def content(cell: str | Cell, role: Role = "plain") -> _Content:
        # The width of a tab would depend on where it stands.
        phrases = [as_shown(phrase.replace("\t", " ")) for phrase in _phrases(cell)]
        if isinstance(cell, str):
            return _Content(phrases, role, is_set=False)
        # A statement is also a Cell, which always has one item.
        return _Content(phrases, "changed" if cell.changed else role, is_set=len(cell.items) != 1)

    def paragraph(text: str, role: Role = "plain") -> list[Line]:
        return [[Piece(line, role)] for line in wrapped(content(text).phrases, width)]

    width = max(width, _NARROWEST_TERMINAL)
    headers = [content(header, "heading") for header in table.headers]
    rows = [[content(cell) for cell in row] for row in table.rows]
    needs = [_needs(header, cells) for header, *cells in zip(headers, *rows, strict=True)]
    if table.warning:
        yield from paragraph(table.warning, "changed")
    for number, widths in enumerate(_parts_that_fit(needs, _key_count(table), width)):
        if number:
            yield []
        yield from paragraph(table.title.removesuffix(_CONTINUED) + _CONTINUED if number else table.title, "heading")
        yield from _row_lines(headers, widths)
        yield [Piece(as_shown("─") * _total_width(list(widths.values())))]
        for at, row in enumerate(rows):
            if table.sections and at and table.rows[at][0] != table.rows[at - 1][0]:
                yield []
            yield from _row_lines(row, widths)
    for note in table.notes:
        yield from paragraph(note)


def _phrases(cell: str | Cell) -> list[str]:
    if isinstance(cell, str) or len(cell.items) < 2:
        return [plain(cell)]
    *others, last = cell.items
    return [*(plain(member) + "," for member in others), plain(Cell([last], cell.changed))]


def _needs(header: _Content, cells: Sequence[_Content]) -> Needs:
    phrases = {phrase for cell in cells for phrase in cell.phrases}
    word = max(map(longest_word, [*header.phrases, *phrases]))
    phrase = max(map(width_of, phrases), default=0)
    heading = width_of(header.phrases[0])
    legible = max(min(word, _LONG_WORD), min(phrase, _SHORT_PHRASE), heading if heading <= _SHORT_HEADING else 0)
    whole_members = max(word, phrase) if any(cell.is_set for cell in cells) else word
    return Needs(legible, whole_members, max(width_of(" ".join(cell.phrases)) for cell in (header, *cells)))


def _key_count(table: Table) -> int:
    """How many columns on the left tell the rows apart. A trace needs the pass and the line."""
    is_first_enough = len({plain(row[0]) for row in table.rows}) == len(table.rows)
    return min(1 if is_first_enough else _MOST_KEYS, len(table.headers) - 1)


def _row_lines(row: Sequence[_Content], widths: Widths) -> Iterator[Line]:
    columns = [wrapped(row[column].phrases, width) for column, width in widths.items()]
    for texts in zip_longest(*columns, fillvalue=""):
        line, padding = [], 0
        for text, (column, width) in zip(texts, widths.items(), strict=True):
            if text:  # padding comes only before text, so that no line ends in spaces
                line += [Piece(" " * padding), Piece(text, row[column].role)]
                padding = 0
            padding += width - width_of(text) + _GAP
        yield line

"""Shares the width of a terminal among the columns of a table, or among several parts of the table."""

from collections.abc import Sequence
from typing import NamedTuple

GAP = 2  # between two columns
_LONG_MEMBER = 24
Widths = dict[int, int]  # by the column's position in the whole table


class Needs(NamedTuple):
    """Three widths for one column, from the narrowest to the widest."""

    legible: int  # with less, the column is better moved to another part
    whole_members: int  # with this, no member of a set is broken
    unwrapped: int


def total_width(widths: Sequence[int]) -> int:
    return sum(widths) + GAP * (len(widths) - 1)


def parts_that_fit(needs: Sequence[Needs], keys: int, width: int) -> list[Widths]:
    """One part if the columns can be legible side by side. Otherwise each part repeats the first `keys` columns."""
    least = [each.legible for each in needs]
    if total_width(least) <= width:
        return [_widened(dict(enumerate(least)), needs, width)]
    repeated = dict(enumerate(least[:keys]))
    while total_width(list(repeated.values())) > width // 2:
        repeated[max(repeated, key=repeated.__getitem__)] -= 1
    room = width - sum(each + GAP for each in repeated.values())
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
        if total_width([*groups[-1].values(), width]) > room:
            groups.append({})
        groups[-1][column] = width
    return groups


def _widened(widths: Widths, needs: Sequence[Needs], width: int) -> Widths:
    """Spare room first keeps members whole, and then saves lines. The narrowest column gains the most from it."""
    spare = width - total_width(list(widths.values()))
    for goals in ([each.whole_members for each in needs], [each.unwrapped for each in needs]):
        while spare and (short := [column for column in widths if widths[column] < goals[column]]):
            widths[min(short, key=widths.__getitem__)] += 1
            spare -= 1
    return widths

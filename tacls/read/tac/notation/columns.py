"""Finds which column holds the result: the one that makes definitions come before uses."""

import re
from dataclasses import dataclass, field
from functools import lru_cache

from tacls.read.tac.notation.conventions import OPERATIONS, UNKNOWN_WORD, Conventions
from tacls.read.tac.notation.evidence import Evidence, Tally
from tacls.read.tac.notation.rows import Field, Row
from tacls.read.tac.notation.translation import is_literal
from tacls.read.tac.notation.vocabulary import RELATIONS, Role
from tacls.read.tac.reading.names import STACK_REGISTER
from tacls.represent.ir.expressions import is_temporary

# So that typing stays quick in a long file, only its start and the first rows of each family vote.
_OPENING_LINES, _ROWS_OF_A_FAMILY, _LINES_BEFORE_A_ROW = 300, 20, 10
_GENERATED = re.compile(r"[$%]?v?r_?\d+|res ?\d+|#\d+", re.IGNORECASE)


@dataclass
class _Votes:
    """Positive is for the first column, and negative for the last."""

    example: Row
    literals: int = 0  # rows with a literal in the other column, where it cannot be the result
    temporaries: int = 0
    names: int = 0  # weak evidence, since a name that is never assigned may be an input
    # The sides on which a copy has a temporary that was just computed, and so is surely read.
    computed: set[int] = field(default_factory=set)

    @property
    def strong(self) -> int:
        return 6 * self.literals + self.temporaries

    @property
    def total(self) -> int:
        return self.strong + self.names


def with_result_columns(
    conventions: Conventions, tally: Tally, labels: frozenset[str], stated: str | None
) -> Conventions:
    """`stated` is "first" or "last" if a header or the user says where the result is."""
    lines, sample = tally.evidence, _sample(tally)
    votes = _votes(lines, sample, conventions, labels)
    # A notation tends to keep its result in one place, so each family leans the way of the others.
    copies = sum(each.literals for family, each in votes.items() if family.startswith("copy"))
    leaning: float = 2 * _sign(copies)
    first, unsure = set(), set()
    for family in sorted(votes, key=lambda family: family != OPERATIONS):
        is_first, is_sure = _decided(family, votes[family], leaning, conventions, stated)
        if family == OPERATIONS:
            leaning = is_sure * (1 if is_first else -1)
        is_sure &= bool(stated) or (1 if is_first else -1) not in votes[family].computed
        first |= {family} if is_first else set()
        unsure |= set() if is_sure else {family}
    if stated == "first" or (OPERATIONS not in votes and first and not conventions.triples):
        first.add(OPERATIONS)
    conventions = conventions._replace(result_first=frozenset(first), unsure=frozenset(unsure))
    has_unknown_words = any(family.startswith(UNKNOWN_WORD) for family in tally.clues["family"])
    return _with_unknown_words(conventions, lines, sample) if has_unknown_words else conventions


def _with_unknown_words(conventions: Conventions, lines: list[Evidence], sample: list[int]) -> Conventions:
    """An unknown word assigns a temporary that is new in its first row. It reads one that was made just before."""
    assigning, only_reading, judged = set(), set(), set()
    column, seen = 0 if OPERATIONS in conventions.result_first else -1, set[str]()
    for number in sample:
        row, names = lines[number].row, lines[number].names
        if (
            row
            and row.role in (Role.UNKNOWN, Role.NEW)
            and row.operands
            and row.results is None
            and row.op.text not in judged
        ):
            judged.add(row.op.text)
            for end in (column, -1 - column)[: 1 if "_" in row.filled else 2]:
                name = row.operands[end].text
                if _is_generated(name) and name not in seen and names.count(name) == 1:
                    assigning.add((row.op.text, end))
                    break
                if end == column and _is_generated(name) and _is_in(name, _before(lines, number)):
                    only_reading.add(row.op.text)
        seen.update(names)
    return conventions._replace(assigning=frozenset(assigning), only_reading=frozenset(only_reading))


@lru_cache(4096)
def _is_generated(name: str) -> bool:
    return is_temporary(name) or bool(_GENERATED.fullmatch(name))


def _before(lines: list[Evidence], number: int) -> list[Evidence]:
    return lines[max(number - 3, 0) : number]


@lru_cache(4096)
def _is_literal(text: str) -> bool:
    return is_literal(Field(text))


def _is_in(name: str, lines: list[Evidence]) -> bool:
    for line in lines:  # noqa: SIM110 (`any` takes three times as long)
        if name in line.names:
            return True
    return False


def _sign(number: float) -> int:
    return (number > 0) - (number < 0)


def _decided(
    family: str, votes: _Votes, leaning: float, conventions: Conventions, stated: str | None
) -> tuple[bool, bool]:
    """Whether the result comes first, and whether that is sure."""
    row = votes.example
    is_refuted = votes.literals * (1 if stated == "first" else -1) < 0
    if stated and (family == OPERATIONS or (row.filled[0 if stated == "first" else -1] == "x" and not is_refuted)):
        return stated == "first", True
    if abs(votes.literals) > 1:  # one row alone may be a typo
        return votes.literals > 0, True
    if _is_like_the_books(row) and leaning <= 0 and not conventions.triples:
        is_first = votes.strong >= 2 and votes.total + leaning >= 3  # it takes much to overturn the books' order
        is_contested = votes.total + leaning >= (1 if votes.strong > 0 else 3)
        return is_first, (not leaning or votes.strong >= 6) if is_first else not is_contested
    if conventions.triples or row.op.text.lower() in conventions.two_address:
        leaning = 1.5
    elif row.filled == "xx_":
        leaning = 0.5
    elif row.filled == "x_x" and not leaning:
        leaning = -1
    elif row.role is Role.STORE:
        leaning = 0
    margin = votes.total + leaning
    if margin == 0:
        return row.op.text[0].isalpha() and row.separator != "|", False
    is_contested = family == OPERATIONS and not votes.literals and _sign(margin) == -_sign(leaning) and abs(margin) < 3
    return margin > 0, abs(margin) >= 1 and not is_contested


def _is_like_the_books(row: Row) -> bool:
    has_their_form = row.bracketed or row.separator == "|" or (row.separator == "," and not row.op.text[0].isalpha())
    return has_their_form and row.filled in ("xxx", "x_x")


def _votes(
    lines: list[Evidence], sample: list[int], conventions: Conventions, labels: frozenset[str]
) -> dict[str, _Votes]:
    votes: dict[str, _Votes] = {}
    seen: dict[str, int] = {}
    for number in sample:
        _, names, row, family, ends = lines[number]
        if row and family and ends:
            tally = votes.get(family) or votes.setdefault(family, _Votes(row))
            first, last = ends
            may_jump = row.meaning.detail in RELATIONS and (last.isdecimal() or first in labels or last in labels)
            if first != last and not may_jump:
                _vote(tally, 1, first, lines, number, seen.get(first, 0), conventions)
                _vote(tally, -1, last, lines, number, seen.get(last, 0), conventions)
        for name in names:
            seen[name] = seen.get(name, 0) + 1
    return votes


def _vote(
    tally: _Votes, side: int, name: str, lines: list[Evidence], number: int, seen: int, conventions: Conventions
) -> None:
    """Weigh whether line `number` assigns the name on this side, which was `seen` so often before."""
    line, row = lines[number], lines[number].row
    assert row
    if (_is_literal(name) and not conventions.is_name(name)) or (conventions.triples and name.startswith("(")):
        tally.literals -= side * (row.role is not Role.STORE)  # a number can be where a store puts its value
    elif conventions.two_address and row.op.text.lower() in conventions.two_address:  # it reads its result too
        tally.names += 2 * side * bool(_is_generated(name) or STACK_REGISTER.fullmatch(name))
    elif seen > 1:
        tally.names -= side * (line.family != OPERATIONS and _is_in(name, _before(lines, number)))
    else:
        # A name is assigned where it first appears, and a temporary is read where it appears next.
        is_generated = _is_generated(name)
        is_new = not seen and line.names.count(name) == 1 and (is_generated or number < _OPENING_LINES)
        is_read_soon = is_new and _is_in(name, lines[number + 1 : number + 3])
        is_recent = _is_in(name, _before(lines, number))
        above = lines[number - 1]
        if is_generated and seen == 1 and above.family == OPERATIONS and name in above.names and row.role is Role.COPY:
            tally.computed.add(side)
        tally.temporaries += 2 * side * is_generated * (is_new - (is_recent and seen == 1))
        tally.names += side * (is_new + is_read_soon - (is_recent and line.family != OPERATIONS))


def _sample(tally: Tally) -> list[int]:
    if len(tally.families) <= _OPENING_LINES:
        return list(range(len(tally.families)))
    numbers = set(range(_OPENING_LINES))
    for family, rows in tally.clues["family"].items():
        number = -1
        for _ in range(min(rows, _ROWS_OF_A_FAMILY)):
            number = tally.families.index(family, number + 1)
            numbers.update(range(max(number - _LINES_BEFORE_A_ROW, 0), number + 1))
    return sorted(numbers)

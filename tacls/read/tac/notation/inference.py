"""Works out a file's conventions from the clues in its lines.

The result of a family of rows is in the field that makes the whole file consistent. A reading is odd where it assigns
a literal, reads a name before it has a value, or assigns one that is never read.
"""

import re
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import NamedTuple

from tacls.read.tac.notation.conventions import OPERATIONS, UNKNOWN_WORD, Conventions, Known
from tacls.read.tac.notation.evidence import Clues, Evidence, Tally
from tacls.read.tac.notation.rows import Field, Row
from tacls.read.tac.notation.translation import is_literal
from tacls.read.tac.notation.vocabulary import RELATIONS, Role, is_type, is_word
from tacls.represent.ir.expressions import is_temporary

_NUMBERED_LABEL = re.compile(r"[._$]?(?:L|label_?|lab_?|lbl_?)\d+\w*", re.IGNORECASE)

# So that typing stays quick in a long file, only its start and the first rows of each family count.
_OPENING_LINES, _ROWS_OF_A_FAMILY, _LINES_BEFORE_A_ROW = 150, 10, 6
_GENERATED = re.compile(r"[$%]?v?r_?\d+|res ?\d+|#\d+", re.IGNORECASE)

FIRST, LAST = 0, -1
Ends = dict[str, int | None]  # by family, the field that is its result. An unknown word may have none


def inferred(tally: Tally, result_column: str | None) -> tuple[Conventions, Known]:
    lines, clues = tally.evidence, tally.clues
    three, two = clues["three operands"].total(), clues["two operands"].total()
    headings = max(clues["headings"], default="").split()
    stated = None
    if "result" in headings:
        stated = "first" if "operand" not in headings[: headings.index("result")] else "last"
    tags = {word for word, count in clues["tag"].items() if count > 1 and word not in clues["target"]}
    tags = {word for word in tags if not _NUMBERED_LABEL.fullmatch(word)}
    functions = frozenset({*clues["function"], *clues["called"], "main"})
    alone, marked = _bare_labels(lines, clues), _marked_labels(clues)
    labels = frozenset(clues["label"]).union(*marked.values())
    labels = (labels | alone) - tags if alone or tags else labels
    conventions = Conventions(
        habitual=frozenset(shape for shape, count in clues["shape"].items() if count > 1),
        extra_columns=_extra_columns(headings, clues),
        reversed_operands=bool(clues["reversed operands"]),
        calls_are_rows=len(clues["call or row"].keys() - clues["function"].keys() - labels) > 2,
        triples=(two > three and bool(clues["triple"])) or (bool(headings) and not stated and three == 0),
        two_address=frozenset(
            word
            for word in clues["two operands"]
            if word and word not in clues["three operands"] and (two > 1 or not three)
        ),
        array_column=_array_column(clues),
        target_first=clues["target first"].total() > clues["target last"].total(),
        hashed_numbers=2 * clues["hashed"].total() > three,
        numbers_are_names=3 * clues["numbered"].total() > three,
        equals_compares=bool(clues["other copy"]),
        has_params=bool(clues["param"] or (clues["push"] and not clues["pop"])),
        pushes_arguments=bool(clues["call"] and not clues["pop"]),
        has_loads=bool(clues["load"]),
        has_flags=bool(clues["flags"]),
        has_tests=bool(clues["test"]),
        has_blocks=bool(clues["block"]),
        floor_division=_divides_with_slashes(clues),
        label_words=frozenset(marked),
        tags=frozenset(tags),
        variables=frozenset(word for word in clues["variable"] if is_word(word)),
    )
    if clues["shape"]:
        conventions = _with_result_columns(conventions, tally, labels, result_column or stated)
    if not clues["target first"] and not clues["target last"]:  # then it stands where results do
        is_first = OPERATIONS in conventions.result_first
        is_contested = not is_first and bool(clues["goto's target first"])
        conventions = conventions._replace(target_first=is_first, doubts_targets=is_contested)
    bare_labels = frozenset(word for word in alone if word not in clues["label"])
    variables = frozenset(clues["operand"]).union(("this", "self"))
    targets, defined = frozenset(clues["target"]), frozenset(clues["function"])
    return conventions, Known(labels, bare_labels, targets, functions, defined, variables)


def _marked_labels(clues: Clues) -> dict[str, set[str]]:
    """An unknown word defines labels if it names each target that nothing else defines, and each only once."""
    if clues["label"] or not clues["marked"]:
        return {}
    names: dict[str, list[str]] = {}
    for clue in clues["marked"].elements():
        word, name = clue.rsplit(" ", 1)
        names.setdefault(word, []).append(name)
    only_jumped_to = clues["target"].keys() - clues["operand"].keys()
    wanted = {name for name in only_jumped_to if not (is_literal(Field(name)) or is_type(name))}
    fitting = {word: set(own) for word, own in names.items() if wanted <= set(own) and len(set(own)) == len(own)}
    return fitting if wanted and len(fitting) == 1 else {}


def _extra_columns(headings: list[str], clues: Clues) -> int:
    """As many as the rows have fields too many, or else as the header has unknown columns."""
    rows, surplus = max(((rows, surplus) for surplus, rows in clues["surplus"].items()), default=(0, "0"))
    is_habit = rows > 2 and 2 * rows > clues["shape"].total()
    return int(surplus) if is_habit or (rows and "other" in headings) else headings.count("other")


def _bare_labels(lines: list[Evidence], clues: Clues) -> set[str]:
    """The words that stand alone on a line, and that a jump names. A jump may name its condition too."""
    found = (clues["alone"].keys() | clues["decorated"].keys()) & clues["target"].keys()
    if found:
        found -= {name for line in lines if all(topic != "target" for topic, _ in line.clues) for name in line.names}
    return found | set(filter(_NUMBERED_LABEL.fullmatch, clues["alone"]))


def _array_column(clues: Clues) -> int:
    """The column that holds names which are indexed elsewhere, or else the one that never holds a literal."""

    def likelihood(column: int) -> tuple[bool, int]:
        words = clues[f"stored {column}"]
        return not any(word[0] in "-0123456789" for word in words), len(words.keys() & clues["array"].keys())

    return max((2, 0, 1), key=likelihood)


def _divides_with_slashes(clues: Clues) -> bool:
    """Whether all that ever follows `//` after a statement is one operand."""
    divisors = clues["divisor"].keys() - {""}
    if clues["slashes"] or not clues["divisor"]:
        return False
    return divisors <= clues["name"].keys()


class _Oddness(NamedTuple):
    unassigned: float
    overwritten: float  # in the same block, before it is read
    unread: float


# A variable may be an input or a result of the whole code, and a temporary hardly ever is.
_OF_A_TEMPORARY, _OF_A_VARIABLE, _OF_A_LITERAL_RESULT = _Oddness(2.5, 1.5, 1), _Oddness(1.25, 0.5, 0.25), 6
# How odd it is to read a family against each thing that shows where its result is.
_OPERATIONS_AGAINST_THE_HEADER, _OTHERS_AGAINST_THE_HEADER = 1000.0, 5.0
_AGAINST_TWO_ADDRESSES = 1.5
_AGAINST_LIKE_OPERATIONS, _AGAINST_UNLIKE_OPERATIONS = 1.25, 0.25
_AGAINST_THE_BOOKS, _AGAINST_THE_BOOKS_AND_GOTOS, _AGAINST_THE_BOOKS_WITH_COPIES = 1.75, 2.5, 1.1
_AGAINST_AN_EMPTY_FIELD, _AGAINST_ITS_LOOKS = 1, 0.1
# The same for an unknown word, given the column that results usually have.
_ONLY_READS_THE_COLUMN, _ASSIGNS_WITHOUT_THE_COLUMN, _ASSIGNS_THE_OTHER_END = 0.25, 0.4, 0.6
_CLEAR_LEAD, _CLEAR_AGAINST_HABIT = 1, 2
_STRONG_HABIT, _STRONG_NAMES = 1, 1.5  # with this much, either speaks plainly for the other reading
_MUCH_DEAD_CODE = 3  # with this much under either reading, a little more under one of them is only chance


class _Cost(NamedTuple):
    valueless: float  # names that are read with no value, and literals that are assigned
    dead: float


class _Mention(NamedTuple):
    block: int
    is_assigned: bool  # if no family decides that
    family: str | None = None
    ends: tuple[int, ...] = ()  # those of its row at which the name stands
    times: int = 1  # how often it stands in the row


def _with_result_columns(
    conventions: Conventions, tally: Tally, labels: frozenset[str], stated: str | None
) -> Conventions:
    """`stated` is "first" or "last" if a header or the user says where the result is."""
    sample = tuple(tally.evidence[at] for at in _sample(tally))
    jumps = frozenset(at for at, line in enumerate(sample) if line.family and _may_jump(line, labels))
    return _decided(sample, jumps, conventions, stated)


def _may_jump(line: Evidence, labels: frozenset[str]) -> bool:
    assert line.row
    compares = line.row.meaning.detail in RELATIONS and line.row.op.text[0] in "<>=!"
    is_to_number = compares and line.names[LAST].isdecimal()
    return is_to_number or line.names[FIRST] in labels or line.names[LAST] in labels


@lru_cache(8)
def _decided(
    sample: tuple[Evidence, ...], jumps: frozenset[int], conventions: Conventions, stated: str | None
) -> Conventions:
    judge = _Judge(sample, jumps, conventions, stated)
    known = [family for family in judge.examples if not family.startswith(UNKNOWN_WORD)]
    starts: list[Ends] = [dict.fromkeys(judge.examples) | dict.fromkeys(known, end) for end in (LAST, FIRST)]
    (oddness, best), (other_oddness, other) = sorted(map(judge.improved, starts), key=lambda each: each[0])
    undecided = {family for family in known if not judge.is_clear(best, family)}
    undecided |= {family for family in known if not stated and judge.overwrites_a_result(best, family)}
    if other_oddness - oddness < _CLEAR_LEAD:  # all families may be turned round together
        undecided |= {family for family in known if other[family] != best[family]}
    first = {family for family in known if best[family] == FIRST}
    if stated == "first" or (OPERATIONS not in known and first and not conventions.triples):
        first.add(OPERATIONS)
    words = {family.removeprefix(UNKNOWN_WORD): family for family in judge.examples if family not in known}
    return conventions._replace(
        result_first=frozenset(first),
        undecided=frozenset(undecided),
        assigning=frozenset((word, end) for word, family in words.items() if (end := best[family]) is not None),
    )


class _Judge:
    def __init__(
        self, sample: tuple[Evidence, ...], jumps: frozenset[int], conventions: Conventions, stated: str | None
    ) -> None:
        self._conventions, self._stated = conventions, stated
        self.examples: dict[str, Row] = {}
        self._mentions: dict[str, list[_Mention]] = {}
        self._names: dict[str, set[str]] = {}  # by family
        self._costs: dict[tuple[str | int | None, ...], _Cost] = {}  # by a name, and the ends that matter to it
        blocks = accumulate(any(topic in ("label", "target", "function") for topic, _ in line.clues) for line in sample)
        for at, (line, block) in enumerate(zip(sample, blocks, strict=True)):
            family = None if at in jumps else line.family
            if line.family and line.row:
                self.examples.setdefault(line.family, line.row)
            for name, mention in _mentions_in(line, block, family):
                self._mentions.setdefault(name, []).append(mention)
                if mention.family:
                    self._names.setdefault(mention.family, set()).add(name)
        self._gotos_fill_the_last_field = any(("goto's target last", "") in line.clues for line in sample)
        readings: list[Ends] = [dict.fromkeys(self.examples, end) for end in (FIRST, LAST)]
        self._weighs_dead_code = any(self._of_names(ends, OPERATIONS).dead < _MUCH_DEAD_CODE for ends in readings)

    def improved(self, ends: Ends) -> tuple[float, Ends]:
        """Moves the result of one family after another, to where it is least odd."""
        for family in (*ends, *ends):
            ends = min(self._variants(ends, family), key=lambda each: self._around(each, family))
        names = set[str]().union(*self._names.values())
        return sum(self._weighed(self._of_name(name, ends)) for name in names) + self._unusual(ends), ends

    def is_clear(self, ends: Ends, family: str) -> bool:
        """A program with dead code is odd under any reading, so it takes more to overturn what is usual."""
        other = self._variants(ends, family)[1]
        by_habit = self._unusual(other) - self._unusual(ends)
        by_names = self._around(other, family) - self._around(ends, family) - by_habit
        if family == OPERATIONS and not self._stated and self._only_dead_code_opposes_the_copies(ends, other):
            return False
        if by_habit <= -_STRONG_HABIT:
            return by_names + by_habit >= _CLEAR_AGAINST_HABIT
        return by_names + by_habit >= _CLEAR_LEAD and (by_names > -_STRONG_NAMES or bool(self._stated))

    def _only_dead_code_opposes_the_copies(self, ends: Ends, other: Ends) -> bool:
        """Whether `other` keeps all results at one end, and reads no more names that have no value."""
        copies = {end for family, end in ends.items() if family.startswith("copy") and self._is_like_operations(family)}
        own, others = (self._of_names(each, OPERATIONS).valueless for each in (ends, other))
        return copies == {other[OPERATIONS]} and others <= own

    def _is_like_operations(self, family: str) -> bool:
        row = self.examples[family]
        return row.filled == "x_x" or row.op.text[0].isalpha() == self.examples[OPERATIONS].op.text[0].isalpha()

    def overwrites_a_result(self, ends: Ends, family: str) -> bool:
        """Whether a copy replaces a temporary that was just computed. Its rows may then go both ways."""
        temporaries = filter(is_temporary, self._names.get(family, ()))
        pairs = (pair for name in temporaries for pair in pairwise(self._mentions[name]))
        return family.startswith("copy") and any(
            (above.family, below.family, above.block) == (OPERATIONS, family, below.block)
            and all(ends[each.family or ""] in each.ends and each.times == 1 for each in (above, below))
            for above, below in pairs
        )

    def _variants(self, ends: Ends, family: str) -> list[Ends]:
        others = (None, FIRST, LAST) if family.startswith(UNKNOWN_WORD) else (FIRST, LAST)
        return [ends, *(ends | {family: end} for end in others if end != ends[family])]

    def _around(self, ends: Ends, family: str) -> float:
        cost = self._of_names(ends, family)
        return (self._weighed(cost) if family == OPERATIONS else sum(cost)) + self._unusual(ends)

    def _weighed(self, cost: _Cost) -> float:
        return cost.valueless + cost.dead * self._weighs_dead_code

    def _of_names(self, ends: Ends, family: str) -> _Cost:
        costs = [self._of_name(name, ends) for name in self._names.get(family, ())]
        return _Cost(sum(each.valueless for each in costs), sum(each.dead for each in costs))

    def _of_name(self, name: str, ends: Ends) -> _Cost:
        key = name, *(end for family, end in ends.items() if name in self._names.get(family, ()))
        if key not in self._costs:
            self._costs[key] = self._of_mentions(name, ends)
        return self._costs[key]

    def _of_mentions(self, name: str, ends: Ends) -> _Cost:
        mentions, conventions = self._mentions[name], self._conventions
        if (is_literal(Field(name)) and not conventions.is_name(name)) or (conventions.triples and name[0] == "("):
            results = (each for each in mentions if each.family and ends[each.family] in each.ends)
            count = sum(self.examples[each.family or ""].role is not Role.STORE for each in results)
            return _Cost(_OF_A_LITERAL_RESULT * count, 0)
        odd = _OF_A_TEMPORARY if is_temporary(name) or _GENERATED.fullmatch(name) else _OF_A_VARIABLE
        total, has_value, is_overwritten, unread_in, assigners = 0.0, False, False, None, set()
        for block, is_assigned, family, at_ends, times in mentions:
            if family:
                is_assigned = ends[family] in at_ends
                times += is_assigned and self.examples[family].op.text.lower() in conventions.two_address
            if times > is_assigned:
                total += odd.unassigned * (not has_value)
                has_value, unread_in = True, None
            if is_assigned:
                is_overwritten |= unread_in == block
                has_value, unread_in = True, block
                assigners.add(family or "")
        # If an unknown word only reads the variable after all, its other assignments would seem to be dead.
        is_assigned_by_unknown_word = any(each.startswith(UNKNOWN_WORD) for each in assigners)
        is_risky = odd is _OF_A_VARIABLE and len(assigners) > 1 and is_assigned_by_unknown_word
        dead = max(odd.overwritten * is_overwritten, odd.unread * (unread_in is not None))
        return _Cost(total + _OF_A_LITERAL_RESULT * is_risky, dead)

    def _unusual(self, ends: Ends) -> float:
        """How far a reading is from what such rows mostly mean."""
        return sum(self._unusual_in(family, row, ends) for family, row in self.examples.items())

    def _unusual_in(self, family: str, row: Row, ends: Ends) -> float:
        end, usual = ends[family], ends.get(OPERATIONS)
        if family.startswith(UNKNOWN_WORD):
            return _unusual_for_unknown_word(row, end, usual)
        stated = FIRST if self._stated == "first" else LAST
        if self._stated and (family == OPERATIONS or row.filled[stated] == "x"):
            weight = _OPERATIONS_AGAINST_THE_HEADER if family == OPERATIONS else _OTHERS_AGAINST_THE_HEADER
            return weight * (end != stated)
        if self._conventions.triples or row.op.text.lower() in self._conventions.two_address:
            return _AGAINST_TWO_ADDRESSES * (end == LAST)
        if family != OPERATIONS and usual is not None and (row.role is not Role.STORE or row.filled == "x_x"):
            # A notation tends to keep its result in one place.
            weight = _AGAINST_LIKE_OPERATIONS if self._is_like_operations(family) else _AGAINST_UNLIKE_OPERATIONS
            return weight * (end != usual) + _AGAINST_AN_EMPTY_FIELD * (row.filled == "xx_" and end == LAST)
        if _is_like_the_books(row) and self._gotos_fill_the_last_field:
            return _AGAINST_THE_BOOKS_AND_GOTOS * (end == FIRST)
        if _is_like_the_books(row):
            copies = (other for other, example in self.examples.items() if example.op.text in ("=", ":="))
            copies_agree = any(ends[other] == FIRST for other in copies if other != family)
            return (_AGAINST_THE_BOOKS_WITH_COPIES if copies_agree else _AGAINST_THE_BOOKS) * (end == FIRST)
        looks_first = row.filled == "xx_" or (row.op.text[0].isalpha() and row.separator != "|" and row.filled != "x_x")
        return (_AGAINST_AN_EMPTY_FIELD if "_" in row.filled else _AGAINST_ITS_LOOKS) * ((end == FIRST) != looks_first)


@lru_cache(4 * _OPENING_LINES)
def _mentions_in(line: Evidence, block: int, family: str | None) -> list[tuple[str, _Mention]]:
    found = []
    for name in dict.fromkeys(line.names):
        ends = tuple(end for end in (FIRST, LAST) if family and line.names[end] == name)
        mention = _Mention(block, name in line.assigned, family if ends else None, ends, line.names.count(name))
        found.append((name, mention))
    return found


def _unusual_for_unknown_word(row: Row, end: int | None, usual: int | None) -> float:
    column = LAST if usual is None else usual
    has_columns = (row.is_tabular or usual is not None) and len(row.fields) == 3
    fills_it = has_columns and row.filled[column] == "x" and len(row.operands) > 1
    if end is None:
        return _ONLY_READS_THE_COLUMN * fills_it
    return _ASSIGNS_THE_OTHER_END if end != column else _ASSIGNS_WITHOUT_THE_COLUMN * (not fills_it)


def _is_like_the_books(row: Row) -> bool:
    has_their_form = row.bracketed or row.separator == "|" or (row.separator == "," and not row.op.text[0].isalpha())
    return has_their_form and row.filled in ("xxx", "x_x")


def _sample(tally: Tally) -> list[int]:
    if len(tally.families) <= _OPENING_LINES:
        return list(range(len(tally.families)))
    numbers = set(range(_OPENING_LINES))
    for family, rows in tally.clues["family"].items():
        number = -1
        for _ in range(min(rows, _ROWS_OF_A_FAMILY)):
            number = tally.families.index(family, number + 1)
            numbers.update(range(max(number - _LINES_BEFORE_A_ROW, 0), min(number + 3, len(tally.families))))
    return sorted(numbers)

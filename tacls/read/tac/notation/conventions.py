"""What a line needs to know about its file in order to be read."""

from typing import NamedTuple

from tacls.read.tac.notation.rows import Row
from tacls.read.tac.notation.vocabulary import Role, is_type, meaning
from tacls.read.tac.reading.names import MEMBER
from tacls.represent.ir.expressions import is_temporary

OPERATIONS = "operations"  # the family of all rows with two operands and a result
UNKNOWN_WORD = "unknown "  # starts the family of each such word
_MOVING = (Role.BINARY, Role.UNARY, Role.COPY, Role.LOAD, Role.STORE, Role.COMPOUND)


class Conventions(NamedTuple):
    result_first: frozenset[str] = frozenset()  # the families of rows that name their result first
    undecided: frozenset[str] = frozenset()  # those that would make as much sense the other way round
    assigning: frozenset[tuple[str, int]] = frozenset()  # unknown words, each with the operand that it assigns
    habitual: frozenset[str] = frozenset()  # the shapes of rows that occur too often to be typos
    extra_columns: int = 0  # at the end of each row, such as its line in the source
    reversed_operands: bool = False  # the header names the second operand first
    doubts_targets: bool = False  # in a jump with a number at either end
    triples: bool = False  # a row's number names its value
    two_address: frozenset[str] = frozenset()  # words such as `add` in `add r1, r2`
    array_column: int = 2  # among the operands of a store to an element
    target_first: bool = False  # `ifgoto 12 > c 0`
    hashed_numbers: bool = False  # `#3` is a name
    numbers_are_names: bool = False  # `1000` is the variable at that address
    equals_compares: bool = False  # something else assigns, so `=` with three operands compares
    has_params: bool = False  # arguments are pushed before a call, so a number after the callee counts them
    pushes_arguments: bool = False  # `push` is `param`
    has_loads: bool = False  # `load` and `store` take numbers for addresses
    has_flags: bool = False  # `cmp a, b` comes before `jle L`
    has_tests: bool = False  # `a < b` comes before `bz L`
    has_blocks: bool = False  # `if` … `endif` in place of jumps
    floor_division: bool = False  # `//` is an operator
    label_words: frozenset[str] = frozenset()  # unknown words that define labels
    tags: frozenset[str] = frozenset()  # `Quad:` in front of rows is no label
    calls_are_rows: bool = False  # `Add(t, a, b)`
    variables: frozenset[str] = frozenset()  # those that are named like a word of the vocabulary

    def is_name(self, number: str) -> bool:
        """Whether what looks like a literal stands for a variable in this file."""
        return self.hashed_numbers if number.startswith("#") else self.numbers_are_names and number.isdecimal()


class Known(NamedTuple):
    """The names of the file, by the part that they play."""

    labels: frozenset[str] = frozenset()
    bare_labels: frozenset[str] = frozenset()  # those that stand alone, with no colon
    targets: frozenset[str] = frozenset()  # what jumps may name
    functions: frozenset[str] = frozenset()  # those that are called or defined
    defined: frozenset[str] = frozenset()
    variables: frozenset[str] = frozenset()  # those that some line surely computes with

    def is_variable(self, name: str) -> bool:
        return name in self.variables or is_temporary(name)

    def may_be_a_variable(self, name: str) -> bool:
        if self.is_variable(name):
            return True
        is_capitalised = len(name) > 2 and name[0].isupper() and name[1].islower()
        is_word = is_type(name) or is_capitalised or (len(name) > 2 and meaning(name).role is not Role.UNKNOWN)
        return not (is_word or name in self.labels or name in self.functions)

    def has_member(self, name: str) -> bool:
        """`p->x` is a member of p. `main.x` is one name, unless main is a variable."""
        base = MEMBER.split(name)[0]
        return base != name and ("->" in name or base in self.variables)

    def among(self, words: frozenset[str]) -> "Known":
        """What matters to a line with these words, so that a new label elsewhere does not make it be read again."""
        return Known(*(names & words for names in self))

    def differences(self, other: "Known") -> frozenset[str]:
        """The names that have another part in `other`."""
        return frozenset[str]().union(*(own ^ others for own, others in zip(self, other, strict=True) if own != others))


def family(row: Row) -> str | None:
    """Rows of one family have their result in the same column. None if the row leaves no doubt, or has no result."""
    role, count = row.role, len(row.values(2))
    if row.results is not None or row.meaning.detail == "member":
        return None
    if role in (Role.UNKNOWN, Role.NEW) and row.operands:
        return UNKNOWN_WORD + row.op.text
    if count == 3 and role in (Role.BINARY, Role.COMPOUND):
        return OPERATIONS
    if role in _MOVING if count == 2 else (count == 3 and role in (Role.GET_ELEMENT, Role.LOAD)):
        return f"{role.name.lower()} {row.filled}"
    return None


def shape(row: Row) -> str:
    return f"{row.op.text} {len(row.operands)}"

"""The expressions of a random program. Each has a type, and prints itself as C would."""

from dataclasses import dataclass
from typing import NamedTuple

from tests.helpers.programs.types import INT, TRUTH, common_type

NEGATED = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}


@dataclass(frozen=True, eq=False)  # two variables may have one name
class Variable:
    name: str
    type: object = INT
    is_fixed: bool = False  # random statements do not assign it, since it is const or it makes a loop end
    is_shared: bool = False  # a call may change it

    def __str__(self):
        return self.name


class Text(NamedTuple):
    """A literal, or any other expression that a writer copies as it is."""

    text: object
    type: object = INT

    def __str__(self):
        return str(self.text)


class Element(NamedTuple):
    base: object
    at: object = None  # without an index, this is what a pointer points at

    @property
    def type(self):
        return self.base.type.element

    def __str__(self):
        return f"*{self.base}" if self.at is None else f"{self.base}[{bare(self.at)}]"


class Operation(NamedTuple):
    op: str
    args: tuple
    type: object

    def __str__(self):
        return f"({bare(self)})"


class Call(NamedTuple):
    name: str
    args: tuple = ()
    type: object = None

    def __str__(self):
        return f"{self.name}({', '.join(map(bare, self.args))})"


INPUT = Call("input", (), INT)


def binary(left, op, right):
    """A plain number may stand for the right operand."""
    right = Text(right) if isinstance(right, int) else right
    type = common_type(left.type) if op in ("<<", ">>") else common_type(left.type, right.type)
    return Operation(op, (left, right), TRUTH if op in (*NEGATED, "&&", "||") else type)


def bare(expression):
    """Its text, without brackets round the whole."""
    match expression:
        case Operation("+" | "-" as op, [Operation("+" | "-" | "*", [_, _]) as left, right]):
            return f"{bare(left)} {op} {right}"  # so that a reader must know about precedence
        case Operation(op, [left, right]):
            return f"{left} {op} {right}"
        case Operation(op, [only]):
            return f"{op} {only}"
    return str(expression)

"""What a block's DAG is made of."""

from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

from tacls.represent.ir.expressions import Expr
from tacls.represent.ir.operators import Operator


class Role(Enum):
    VARIABLE = auto()  # a leaf for the value that a variable comes with
    CONSTANT = auto()  # a leaf that needs no variable: a literal, an address or the name of an array
    OPERATION = auto()
    EFFECT = auto()  # a store, a test, or a call or an input that gives a value. It is never shared


@dataclass(eq=False)
class Node:
    role: Role
    value: Expr  # of a leaf
    at: int  # the instruction that first needs it
    children: tuple["Node", ...] = ()
    op: Operator | None = None
    names: list[str] = field(default_factory=list)  # the variables that were assigned it, and still hold it
    held_by: list[str] = field(default_factory=list)  # all that were ever assigned it

    @property
    def is_leaf(self) -> bool:
        return self.role in (Role.VARIABLE, Role.CONSTANT)


class Visit(NamedTuple):
    """What one instruction did to the DAG."""

    at: int
    node: Node | None
    left: Node | None = None  # where its target was attached before
    detached: tuple[str, ...] = ()  # the names that it takes off their nodes
    killed: tuple[Node, ...] = ()  # loads that it may have changed


@dataclass(eq=False)
class Barrier:
    """A point that no code may cross, such as a store, a call, an output or the end of the block."""

    operations: list[Node]  # those that were made since the last barrier
    wanted: dict[str, Node]  # what these variables must hold here
    at: int | None = None  # the instruction that runs here, if there is one
    operands: tuple[Node, ...] | None = None  # None if it must stay as it is written
    result: Node | None = None
    changed: frozenset[str] = frozenset()
    revealed: dict[str, Node] = field(default_factory=dict)  # leaves for the values that it leaves in those

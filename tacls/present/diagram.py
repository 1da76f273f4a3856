"""A picture of nodes and edges, with the steps that make it. The panel, DOT and Mermaid all draw the same one."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from tacls.represent.text.source import Span


class Look(NamedTuple):
    """What a step can change about a node."""

    note: str = ""
    color: int | None = None  # a register
    state: str = "shown"  # or faded, hidden or marked


class Node(NamedTuple):
    label: str
    why: str
    span: Span | None = None
    look: Look = Look()  # after the last step
    shape: str = "round"  # or box
    group: int | None = None
    code: Sequence[str] = ()  # the lines of a block, below its label
    is_unreachable: bool = False


class Edge(NamedTuple):
    source: int
    target: int
    why: str
    label: str = ""
    dashed: bool = False
    bold: bool = False


class Group(NamedTuple):
    label: str
    span: Span | None


class Step(NamedTuple):
    text: str
    focus: list[int]
    changes: dict[int, Look]
    span: Span | None = None


@dataclass
class Diagram:
    """Nodes and groups are known by their positions in the lists."""

    title: str
    summary: list[str]
    directed: bool = True
    warning: str = ""  # comes before all else
    nodes: list[Node] = field(default_factory=list)
    edges: list[Edge] = field(default_factory=list)
    groups: list[Group] = field(default_factory=list)
    start: dict[int, Look] = field(default_factory=dict)  # how nodes look before the first step
    steps: list[Step] = field(default_factory=list)

"""A picture of nodes and edges, with the steps that make it. The panel, DOT and Mermaid all draw the same one.

In DOT and Mermaid, nodes get made-up ids, so no name can be taken for syntax. Both texts are released, so flow graphs
keep a few spellings of their own.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from tacls.present import escaping
from tacls.represent.text.source import Span

_FILLS = ("#a6cee3", "#fdbf6f", "#b2df8a", "#fb9a99", "#cab2d6", "#ffff99", "#8dd3c7", "#d9d9d9")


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


class _Dot:
    closing = ("}",)

    def __init__(self, of_flow_graphs: bool) -> None:
        self._usual_shape = "box" if of_flow_graphs else "oval"
        self.opening = ["digraph tacls {", '  node [fontname="monospace"];', "  ordering=out;"]
        if of_flow_graphs:
            self.opening[1:] = ['  node [shape=box, fontname="monospace"];']

    def frame(self, id: str, title: str, inside: list[str]) -> list[str]:
        return [f"subgraph cluster_{id} {{", f'  label="{escaping.dot(title)}";', *_indented(inside), "}"]

    def node(self, id: str, node: Node) -> str:
        text = "\\n".join(map(escaping.dot, _heading(node)))
        if node.code:  # \l ends a line that is aligned on the left
            text += "\\n" + "".join(escaping.dot(line) + "\\l" for line in node.code)
        shape, color = "box" if node.shape == "box" else "oval", node.look.color
        style = "" if color is None else f', style=filled, fillcolor="{_FILLS[color % len(_FILLS)]}"'
        style += f", shape={shape}" * (shape != self._usual_shape)
        style += ", peripheries=2" * (node.look.state == "marked")
        style += ", style=dashed, fontcolor=gray" * node.is_unreachable
        return f'{id} [label="{text}"{style}];'

    def edge(self, source: str, target: str, edge: Edge, is_directed: bool) -> str:
        style = ", style=bold" * edge.bold + ", style=dashed" * edge.dashed + ", dir=none" * (not is_directed)
        return f'{source} -> {target} [label="{escaping.dot(edge.label)}"{style}];'


class _Mermaid:
    opening, closing = ("flowchart TD",), ()

    def __init__(self, of_flow_graphs: bool) -> None:
        self._of_flow_graphs = of_flow_graphs

    def frame(self, id: str, title: str, inside: list[str]) -> list[str]:
        return [f'subgraph f{id}["{escaping.mermaid(title)}"]', *_indented(inside), "end"]

    def node(self, id: str, node: Node) -> str:
        label, *note = _heading(node)
        text = "<br/>".join(map(escaping.mermaid, [label + " (unreachable)" * node.is_unreachable, *note, *node.code]))
        return f'{id}["{text}"]' if node.shape == "box" or self._of_flow_graphs else f'{id}(["{text}"])'

    def edge(self, source: str, target: str, edge: Edge, is_directed: bool) -> str:
        arrow, line = ("-.->", "-.-") if edge.dashed else ("==>", "===") if edge.bold else ("-->", "---")
        label = f"|{edge.label}|" if self._of_flow_graphs else f'|"{escaping.mermaid(edge.label)}"|'
        return f"{source} {arrow if is_directed else line}{label if edge.label else ''} {target}"


DRAWERS: dict[str, type[_Dot | _Mermaid]] = {"dot": _Dot, "mermaid": _Mermaid}


def drawn(diagrams: list[Diagram], format: str, are_flow_graphs: bool = False) -> str:
    drawer, lines = DRAWERS[format](are_flow_graphs), []
    for number, diagram in enumerate(diagrams):
        ids = [f"n{number}_{at}" for at in range(len(diagram.nodes))]
        edges = [drawer.edge(ids[each.source], ids[each.target], each, diagram.directed) for each in diagram.edges]
        for frame, (title, members) in enumerate(_frames(diagram)):
            nodes = [drawer.node(ids[at], diagram.nodes[at]) for at in members]
            if are_flow_graphs:  # each has only one frame, which holds its edges too
                lines += drawer.frame(str(number), title, nodes + edges)
            else:
                lines += drawer.frame(f"{number}_{frame}", title, nodes)
        lines += [] if are_flow_graphs else edges
    return "\n".join([*drawer.opening, *_indented(lines), *drawer.closing, ""])


def _frames(diagram: Diagram) -> Iterator[tuple[str, list[int]]]:
    """Each frame's title and nodes."""
    members: dict[int | None, list[int]] = {}
    for at, node in enumerate(diagram.nodes):
        members.setdefault(node.group, []).append(at)
    title = f"{diagram.warning} {diagram.title}" if diagram.warning else diagram.title
    for group, nodes in members.items():
        yield title if group is None else f"{title}, {diagram.groups[group].label}", nodes


def _heading(node: Node) -> list[str]:
    return [node.label, f"[{node.look.note}]"] if node.look.note else [node.label]


def _indented(lines: list[str]) -> list[str]:
    return ["  " + line for line in lines]

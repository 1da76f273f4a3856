"""Diagrams as DOT and as Mermaid. Nodes get made-up ids, so no name can be taken for syntax."""

from collections.abc import Iterator

from tacls.present import escaping
from tacls.present.diagram import Diagram, Node

_FILLS = ("#a6cee3", "#fdbf6f", "#b2df8a", "#fb9a99", "#cab2d6", "#ffff99", "#8dd3c7", "#d9d9d9")


def _frames(diagram: Diagram) -> Iterator[tuple[str, list[tuple[int, Node]]]]:
    """Each frame's title and nodes."""
    members: dict[int | None, list[tuple[int, Node]]] = {}
    for at, node in enumerate(diagram.nodes):
        members.setdefault(node.group, []).append((at, node))
    title = f"{diagram.warning} {diagram.title}".lstrip()
    for group, nodes in members.items():
        yield title if group is None else f"{title}, {diagram.groups[group].label}", nodes


def _lines(node: Node) -> list[str]:
    return [node.label, f"[{node.look.note}]"] if node.look.note else [node.label]


def as_dot(diagrams: list[Diagram]) -> str:
    lines = ["digraph tacls {", '  node [fontname="monospace"];', "  ordering=out;"]
    for number, diagram in enumerate(diagrams):
        for frame, (title, nodes) in enumerate(_frames(diagram)):
            lines += [f"  subgraph cluster_{number}_{frame} {{", f'    label="{escaping.dot(title)}";']
            for at, node in nodes:
                text, color = "\\n".join(map(escaping.dot, _lines(node))), node.look.color
                style = "" if color is None else f', style=filled, fillcolor="{_FILLS[color % len(_FILLS)]}"'
                style += ", shape=box" * (node.shape == "box") + ", peripheries=2" * (node.look.state == "marked")
                lines.append(f'    n{number}_{at} [label="{text}"{style}];')
            lines.append("  }")
        for edge in diagram.edges:
            style = ", style=dashed" * edge.dashed + ", dir=none" * (not diagram.directed)
            ends = f"n{number}_{edge.source} -> n{number}_{edge.target}"
            lines.append(f'  {ends} [label="{escaping.dot(edge.label)}"{style}];')
    return "\n".join([*lines, "}", ""])


def as_mermaid(diagrams: list[Diagram]) -> str:
    lines = ["flowchart TD"]
    for number, diagram in enumerate(diagrams):
        for frame, (title, nodes) in enumerate(_frames(diagram)):
            lines.append(f'  subgraph f{number}_{frame}["{escaping.mermaid(title)}"]')
            for at, node in nodes:
                text = '"' + "<br/>".join(map(escaping.mermaid, _lines(node))) + '"'
                lines.append(f"    n{number}_{at}{f'[{text}]' if node.shape == 'box' else f'([{text}])'}")
            lines.append("  end")
        for edge in diagram.edges:
            line = "-.-" + ">" * diagram.directed if edge.dashed else "-->" if diagram.directed else "---"
            label = f'|"{escaping.mermaid(edge.label)}"|' * bool(edge.label)
            lines.append(f"  n{number}_{edge.source} {line}{label} n{number}_{edge.target}")
    return "\n".join([*lines, ""])


DRAWERS = {"dot": as_dot, "mermaid": as_mermaid}

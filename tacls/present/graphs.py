"""Flow graphs as DOT and as Mermaid. Nodes get made-up ids, so no name can be taken for syntax."""

from collections.abc import Iterator

from tacls.present import escaping
from tacls.present.rows import unsure_mark
from tacls.present.sets import Data
from tacls.present.wrapping import wrapped

_SET_COLUMNS = 48


def _title(function: Data) -> str:
    return f"{function['warning']} {function['name']}" if "warning" in function else function["name"]


def _set_lines(block: Data, side: str) -> list[str]:
    """Wrapped, since one long line makes the whole graph tiny on a page."""
    if side not in block:
        return []
    *others, last = block[side] or ["∅"]
    first, *rest = wrapped([*(f"{fact}," for fact in others), last], _SET_COLUMNS)
    heading = f"{side.upper()}: "
    return [heading + first, *(" " * len(heading) + line for line in rest)]


def _nodes(function: Data) -> Iterator[tuple[str, list[str], bool]]:
    """Each node's name, lines of text, and whether it can run."""
    yield "ENTRY", [], True
    for block in function["blocks"]:
        lines = [*_set_lines(block, "in"), *block["code"], *_set_lines(block, "out")]
        yield block["name"] + unsure_mark(block), lines, block["order"] is not None
    yield "EXIT", [], True


def _edges(function: Data, number: int) -> Iterator[tuple[str, str, str, bool]]:
    """Each edge's ends and label, and whether it retreats."""
    blocks = {block["name"]: at for at, block in enumerate(function["blocks"], 1)}
    for edge in function["edges"]:
        retreats = edge["kind"] in ("back", "retreating")
        source, target = blocks.get(edge["from"], 0), blocks.get(edge["to"], len(blocks) + 1)
        label = ", ".join(filter(None, (edge["when"], edge["kind"] if retreats else None)))
        yield f"n{number}_{source}", f"n{number}_{target}", label, retreats


def as_dot(functions: list[Data]) -> str:
    lines = ["digraph tacls {", '  node [shape=box, fontname="monospace"];']
    for number, function in enumerate(functions):
        lines += [f"  subgraph cluster_{number} {{", f'    label="{escaping.dot(_title(function))}";']
        for at, (name, code, runs) in enumerate(_nodes(function)):
            text = escaping.dot(name) + "\\n" * bool(code) + "".join(escaping.dot(line) + "\\l" for line in code)
            is_block = 0 < at <= len(function["blocks"])
            style = ", shape=oval" if not is_block else "" if runs else ", style=dashed, fontcolor=gray"
            lines.append(f'    n{number}_{at} [label="{text}"{style}];')
        for source, target, label, retreats in _edges(function, number):
            lines.append(f'    {source} -> {target} [label="{label}"{", style=bold" * retreats}];')
        lines.append("  }")
    return "\n".join([*lines, "}", ""])


def as_mermaid(functions: list[Data]) -> str:
    lines = ["flowchart TD"]
    for number, function in enumerate(functions):
        lines.append(f'  subgraph f{number}["{escaping.mermaid(_title(function))}"]')
        for at, (name, code, runs) in enumerate(_nodes(function)):
            text = "<br/>".join(map(escaping.mermaid, [name + " (unreachable)" * (not runs), *code]))
            lines.append(f'    n{number}_{at}["{text}"]')
        for source, target, label, retreats in _edges(function, number):
            lines.append(f"    {source} {'==>' if retreats else '-->'}{f'|{label}|' * bool(label)} {target}")
        lines.append("  end")
    return "\n".join([*lines, ""])

"""Formats TAC. Numbers, keywords and comments stay as they are written."""

from tacls.read.parsing.look_alikes import plain
from tacls.read.tac.notation.reader import Reading
from tacls.read.tac.notation.sketches import Sketch
from tacls.read.tac.reading.lines import Line
from tacls.read.tac.reading.names import GRAMMAR
from tacls.read.writing.formatting import checked, gaps
from tacls.represent.ir.instructions import Kind
from tacls.represent.text.source import without_end_spaces


def formatted(texts: list[str], reading: Reading, indent: str) -> list[str]:
    if any(reading.frame):
        return list(map(without_end_spaces, texts))
    lines = reading.lines
    structured = any(line.header or any(instr.kind is Kind.LABEL for instr in line.instrs) for line in lines)
    cmm = any(line.header and line.header.cmm for line in lines)  # the course's tools write it flat
    indent = indent if structured and not cmm else ""
    return [
        _quadruple(text, line, sketch, indent) if line.is_translated else _line(text, line, indent)
        for text, line, sketch in zip(map(without_end_spaces, texts), lines, reading.sketches, strict=True)
    ]


def _quadruple(text: str, line: Line, sketch: Sketch, indent: str) -> str:
    """Other rows may be aligned in columns, so they stay as they are."""
    parts = sketch.parts
    row, code = parts.row, parts.code
    if row is None or line.mistake or parts.labels or text[code.start : code.end] != code.text:
        return text
    cells = [field.text for field in (row.op, *row.fields)]
    if "".join(code.text.split()) != f"({','.join(cells)})":
        return text
    lead = text[: code.start] if line.number else indent
    return f"{lead}({', '.join(cells)}){text[code.end :]}"


def _line(text: str, line: Line, indent: str) -> str:
    tokens, tree = line.tokens, line.tree
    if tokens is None or tree is None or line.mistake or line.skipped:
        return text
    end = tokens.ends[-1]
    has_decorations = plain(text)[:end] != line.text[:end]  # they stay
    if has_decorations or "/*" in text[:end] or "*/" in text[:end]:
        return text
    spaces = gaps(tokens, tree)
    statements = (node for node in tree.nodes if node.kind not in ("label", "header", "footer", "begin"))
    statement = next((node.first for node in statements), None)
    start = line.number.end() if line.number else 0
    code, first = text[:start], True
    for position, word in enumerate(tokens.words):
        if tokens.starts[position] >= start:
            code += "" if first else spaces[position]
            code = (_padded(code, indent) if position == statement and not line.number else code) + word
            first = False
    return text if first else checked(GRAMMAR, text, code + text[end:])


def _padded(labels: str, indent: str) -> str:
    """What stands in front of a statement."""
    return labels.rstrip() + indent if indent == "\t" else labels.ljust(len(indent))

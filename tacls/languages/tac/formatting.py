"""Formats TAC. Numbers, keywords and comments stay as they are written."""

from tacls.ir.instructions import Kind
from tacls.languages.spacing import checked, gaps
from tacls.languages.tac.lines import GRAMMAR, Line

_INDENT = 4


def formatted(texts: list[str], lines: list[Line]) -> list[str]:
    structured = any(line.header or any(instr.kind is Kind.LABEL for instr in line.instrs) for line in lines)
    cmm = any(line.header and line.header.cmm for line in lines)  # the course's tools write it flat
    indent = _INDENT if structured and not cmm else 0
    return [_line(text.rstrip(), line, indent) for text, line in zip(texts, lines, strict=True)]


def _line(text: str, line: Line, indent: int) -> str:
    tokens, tree = line.tokens, line.tree
    if (
        tokens is None
        or tree is None
        or line.mistake
        or "/*" in text[: tokens.ends[-1]]
        or "*/" in text[: tokens.ends[-1]]
    ):
        return text
    spaces = gaps(tokens, tree)
    statement = next(
        (node.first for node in tree.nodes if node.kind not in ("label", "header", "footer", "begin")), None
    )
    start = line.number.end() if line.number else 0
    code, first = text[:start], True
    for position, word in enumerate(tokens.words):
        if tokens.starts[position] >= start:
            code += "" if first else spaces[position]
            code = (code.ljust(indent) if position == statement and not line.number else code) + word
            first = False
    return text if first else checked(GRAMMAR, text, code + text[tokens.ends[-1] :])

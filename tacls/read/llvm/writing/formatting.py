"""Indents instructions. Compilers space LLVM IR as they like, and a diff against their output should stay quiet."""

from tacls.read.llvm.syntax.splitting import Chunk
from tacls.represent.text.source import without_end_spaces

_INDENTED = ("instruction", "debug")


def indented(lines: list[str], chunks: list[Chunk], step: str) -> list[str]:
    """A statement of several lines stays as it is, since a string may run over them. So does one with a mistake."""
    result = lines.copy()
    for number, chunk in enumerate(chunks):
        if chunk.pieces and not any(each.mistake or "\n" in each.tokens.text for each in chunk.pieces):
            result[number] = step * (chunk.pieces[0].kind in _INDENTED) + without_end_spaces(lines[number]).lstrip(
                " \t"
            )
    return result

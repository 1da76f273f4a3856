"""Works out the indentation of each piece of a toy program."""

from tacls.read.parsing.chunking import Chunk
from tacls.read.toy.syntax.lexing import is_spliced
from tacls.read.toy.syntax.pieces import GRAMMAR, LABELS, ToyPiece, with_expansions
from tacls.read.writing.formatting import laid_out
from tacls.represent.text.source import span_in

_HEADS = ("if", "else", "while", "for", "do", "switch")


def formatted(lines: list[str], chunks: list[Chunk[ToyPiece]], left_out: list[range], indent: str) -> list[str]:
    """A line with a macro is only indented, since `#` can tell how the arguments are spaced."""
    with_macros, untouched = set(), left_out.copy()
    for line, chunk in with_expansions(enumerate(chunks)):
        for span in (span_in(chunk.text, line, each.start, each.end) for each in chunk.expansions):
            with_macros.add(span.line)
            untouched.append(range(span.line + 1, span.end_line + 1))
    result = laid_out(GRAMMAR, lines, chunks, indent, _Indenter().depth, with_macros)
    for each in untouched:
        result[each.start : each.stop] = lines[each.start : each.stop]
    for number in [number for number, line in enumerate(lines) if is_spliced(line)]:
        result[number : number + 2] = lines[number : number + 2]  # the spaces may be inside a token
    return result


class _Indenter:
    def __init__(self) -> None:
        self._base = 0  # of the statements directly in the current block
        self._heads: list[tuple[str, int]] = []  # that wait for the end of their body
        self._ended: list[tuple[str, int]] = []  # by the last statement; an `else` may take one up again
        self._blocks: list[tuple[int, list[tuple[str, int]], int]] = []
        self._previous = ""

    def depth(self, piece: ToyPiece) -> int:
        kind, previous, self._previous = piece.kind, self._previous, piece.kind
        resumed = {"else": "if", "while": "do"}.get(kind)
        partner = max((at for at, (head, _) in enumerate(self._ended) if head == resumed), default=None)
        depth = self._heads[-1][1] + 1 if self._heads else self._base
        if partner is not None:
            depth, self._heads = self._ended[partner][1], self._ended[:partner]
        elif self._heads and (kind == "open" or (kind, previous) == ("if", "else")):
            depth -= 1
        self._ended = []
        if kind == "open":
            self._blocks.append((self._base, self._heads, depth))
            self._base, self._heads = depth + 1, []
        elif kind == "close" and self._blocks:
            self._base, self._ended, depth = self._blocks.pop()
            self._heads = []
        elif kind in _HEADS:
            self._heads = [*self._heads, (kind, depth)]
        elif kind in LABELS:
            depth = max(depth - 1, 0)
        else:
            self._ended, self._heads = self._heads, []
        return depth

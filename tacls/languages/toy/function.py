"""A toy function: its instructions, and the statements and scopes that they came from."""

from bisect import bisect_right
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from tacls.ir.expressions import is_hidden, source_name
from tacls.ir.instructions import Instr
from tacls.ir.program import Context, Function, Occurrence
from tacls.languages.grammar import Mistake, Node
from tacls.languages.toy.pieces import ToyPiece
from tacls.languages.toy.symbols import Scope, Symbol, find
from tacls.support.caching import lazy
from tacls.text.source import Span, span_in


class Lowered(NamedTuple):
    """The instructions of one part of a piece. Its labels still have to be made unique."""

    instrs: list[Instr]
    nodes: list[Node | None]
    has_labels: bool
    mistake: Mistake | None = None


class Part(NamedTuple):
    """Where a `Lowered` was used."""

    start: int  # its first instruction
    lowered: Lowered
    piece: int
    node: Node | None
    scope: Scope | None


class Statement(NamedTuple):
    kind: str  # that of its first piece
    first: int  # pieces
    last: int
    start: int  # instructions
    stop: int
    children: "tuple[Statement, ...]"
    scope: Scope | None


class ToyFunction(Function):
    def __init__(self, name: str, context: Context, pieces: list[tuple[ToyPiece, int]]) -> None:
        super().__init__(name, context)
        self.pieces = pieces  # each with the line of its chunk
        self.parts: list[Part] = []
        self.body: tuple[Statement, ...] = ()
        self.outer_symbols: Mapping[str, Symbol] = {}

    def piece_span(self, first: int, last: int | None = None) -> Span:
        piece, line = self.pieces[first]
        last_piece, last_line = self.pieces[first if last is None else last]
        start = span_in(piece.tokens.text, line, *piece.tokens.whole)
        return start.to(span_in(last_piece.tokens.text, last_line, *last_piece.tokens.whole))

    @lazy
    def _part_starts(self) -> list[int]:
        return [part.start for part in self.parts]

    def part_at(self, index: int) -> Part | None:
        position = bisect_right(self._part_starts, index) - 1
        part = self.parts[position] if position >= 0 else None
        return part if part and index < part.start + len(part.lowered.instrs) else None

    def node_at(self, index: int) -> Node | None:
        part = self.part_at(index)
        return part and part.lowered.nodes[index - part.start]

    def is_visible(self, name: str, index: int) -> bool:
        part = self.part_at(index)
        return part is not None and self.is_in_scope(name, part.scope)

    def is_in_scope(self, name: str, scope: Scope | None) -> bool:
        local = find(scope, source_name(name))
        symbol = local.symbol if local else self.outer_symbols.get(name)
        return symbol is not None and symbol.name == name and not is_hidden(name)

    def braces(self) -> list[tuple[int, int]]:
        statements = list(self.body)
        for statement in statements:
            statements += statement.children
        spans = (self.piece_span(each.first, each.last) for each in statements if each.kind == "open")
        return [(span.line, span.end_line) for span in spans]

    def occurrences(self) -> Iterator[Occurrence]:
        """From the tokens, since not every name that is written becomes an operand."""
        written = {self.span(index, instr.dest_range) for index, instr in enumerate(self.instrs) if instr.dest_range}
        if self.name_span:
            yield Occurrence("function", self.name, self.name_span, True)
        yield from self.mentions
        for part in self.parts:
            piece, line = self.pieces[part.piece]
            tokens = piece.tokens
            for position in range(part.node.first, part.node.last + 1) if part.node else ():
                if tokens.kinds[position] == "NAME":
                    word, span = tokens.words[position], span_in(tokens.text, line, *tokens.range(position))
                    local = find(part.scope, word)
                    if tokens.words[position + 1 : position + 2] == ["("]:
                        yield Occurrence("function", word, span)
                    else:
                        assert part.node
                        declares = part.node.kind in ("declarator", "parameter") and position == part.node.leaves[0]
                        name = local.symbol.name if local else word
                        yield Occurrence("variable", name, span, declares or span in written, local and id(local))

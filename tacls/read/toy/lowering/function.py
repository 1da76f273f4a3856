"""A toy function: its instructions, and the statements and scopes that they came from."""

from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import dataclass
from operator import attrgetter

from tacls.read.parsing.grammar import Mistake, Node, Tokens
from tacls.read.toy.meaning.symbols import Scope, Symbol, find
from tacls.read.toy.meaning.values import WIDE
from tacls.read.toy.syntax.pieces import ToyPiece
from tacls.represent.ir.expressions import Named, is_hidden, source_name
from tacls.represent.ir.instructions import Instr, Kind
from tacls.represent.ir.program import Context, Function, Occurrence
from tacls.represent.text.source import Span, span_in
from tacls.support.caching import lazy

_DECLARING = ("declarator", "parameter", "enumerator")


@dataclass(eq=False, slots=True)
class Lowered:
    """The instructions of one part of a piece. Its labels still have to be made unique."""

    instrs: list[Instr]
    nodes: list[Node | None]
    has_labels: bool
    mistake: Mistake | None = None
    converting: Set[Node] = frozenset()
    is_unread: bool = False
    # The instructions as they were last used, after the prefix of their labels and where they jump out to.
    relabelled: tuple[str, str, list[Instr]] | None = None


@dataclass(eq=False, slots=True)
class Part:
    """Where a `Lowered` was used."""

    start: int  # its first instruction
    lowered: Lowered
    piece: int
    node: Node
    scope: Scope | None


@dataclass(eq=False, slots=True)
class Statement:
    kind: str  # that of its first piece; "labelled" for labels with their statement, as the body of another
    first: int  # pieces
    last: int
    start: int  # instructions
    stop: int
    children: "tuple[Statement, ...]"
    scope: Scope | None


def inside(statements: Sequence[Statement]) -> list[Statement]:
    """The statements and all within them."""
    found = list(statements)
    for statement in found:
        found += statement.children
    return found


class ToyFunction(Function):
    def __init__(self, name: str, context: Context, pieces: list[tuple[ToyPiece, int]]) -> None:
        super().__init__(name, context)
        self.pieces = pieces  # each with the line of its chunk
        self.parts: list[Part] = []
        self.body: tuple[Statement, ...] = ()
        self.leaps: list[tuple[int, int]] = []  # the pieces that each `goto` or `switch` jumps from and to
        self.outer_symbols: Mapping[str, Symbol] = {}

    def piece_span(self, first: int, last: int | None = None) -> Span:
        piece, line = self.pieces[first]
        last_piece, last_line = self.pieces[first if last is None else last]
        start = span_in(piece.tokens.text, line, *piece.tokens.whole)
        return start.to(span_in(last_piece.tokens.text, last_line, *last_piece.tokens.whole))

    def part_at(self, index: int) -> Part | None:
        position = bisect_right(self.parts, index, key=attrgetter("start")) - 1
        part = self.parts[position] if position >= 0 else None
        return part if part and index < part.start + len(part.lowered.instrs) else None

    def node_at(self, index: int) -> Node | None:
        part = self.part_at(index)
        return part.lowered.nodes[index - part.start] if part else None

    def is_visible(self, name: str, index: int) -> bool:
        part = self.part_at(index)
        return part is not None and self.is_in_scope(name, part.scope)

    def meaning_of(self, word: str, scope: Scope | None) -> Symbol | None:
        local = find(scope, word)
        return local.symbol if local else self.outer_symbols.get(word)

    def _symbol(self, name: str, scope: Scope | None) -> Symbol | None:
        symbol = self.meaning_of(source_name(name), scope)
        return symbol if symbol and symbol.name == name else None

    def is_in_scope(self, name: str, scope: Scope | None) -> bool:
        """An unsigned variable never is: in the place of an `int`, it would change how the rest is computed."""
        symbol = self._symbol(name, scope)
        return symbol is not None and symbol.is_variable and symbol.type not in WIDE and not is_hidden(name)

    def is_named_so(self, constant: Named, scope: Scope | None) -> bool:
        symbol = self._symbol(constant.name, scope)
        return symbol is not None and (symbol.macro is not None or symbol.value == constant.constant)

    def braces(self) -> list[tuple[int, int]]:
        spans = (self.piece_span(each.first, each.last) for each in inside(self.body) if each.kind == "open")
        return [(span.line, span.end_line) for span in spans]

    def occurrences(self) -> Iterator[Occurrence]:
        """From the tokens, since not every name that is written becomes an operand."""
        written = {self.span(index, instr.dest_range) for index, instr in enumerate(self.instrs) if instr.dest_range}
        if self.name_span:
            yield Occurrence("function", self.name, self.name_span, True)
        yield from self.mentions
        for index, instr in enumerate(self.instrs):
            if instr.kind is Kind.LABEL and instr.name_range:
                yield Occurrence("label", instr.name, self.span(index, instr.name_range), True)
            for target, where in zip(instr.targets, instr.target_ranges, strict=False):
                yield Occurrence("label", target or "", self.span(index, where))
        for part in self.parts:
            yield from self._names_in(part, written)

    @lazy
    def declared_spans(self) -> set[Span]:
        """Where its declarations have their names."""
        declarators = ((part.piece, part.node) for part in self.parts if part.node.kind in _DECLARING)
        return {self.token_span(piece, node.leaves[0]) for piece, node in declarators}

    def token_span(self, piece: int, position: int) -> Span:
        found, line = self.pieces[piece]
        return span_in(found.tokens.text, line, *found.tokens.range(position))

    def _names_in(self, part: Part, written: set[Span]) -> Iterator[Occurrence]:
        tokens, node = self.pieces[part.piece][0].tokens, part.node
        for position in _name_positions(tokens, node):
            word, span = tokens.words[position], self.token_span(part.piece, position)
            if tokens.words[position + 1 : position + 2] == ["("]:
                yield Occurrence("function", word, span)
                continue
            declares = node.kind in _DECLARING and position == node.leaves[0]
            local = find(part.scope, word)
            # A name is in scope only after its own sizes, or after its own value in an enum.
            if local and not declares and local.place == (part.piece, node.first) and _comes_first(node, position):
                local = find(local.outer, word)
            symbol = local.symbol if local else self.outer_symbols.get(word)
            if symbol and symbol.role == "literal":
                continue
            kind = "variable" if symbol is None or symbol.is_variable else "constant"
            binding = id(local) if local and local.symbol is not self.outer_symbols.get(word) else None
            name = symbol.name if local and symbol else word
            yield Occurrence(kind, name, span, declares or span in written, binding)


def _comes_first(node: Node, position: int) -> bool:
    sizes = (each for each in node.nodes if each.kind == "dimension")
    return node.kind == "enumerator" or any(each.first <= position <= each.last for each in sizes)


def _name_positions(tokens: Tokens, node: Node) -> Iterator[int]:
    """Without tags, the parameters of a prototype, and the members of an enum, which are parts of their own."""
    skipped = [each for each in node.nodes if each.kind == "enum"] if node.kind == "type" else []
    unnamed = {each.leaves[0] for each in node.nodes if each.kind == "parameter" and each.leaves}
    for position in range(node.first, node.last + 1):
        if tokens.kinds[position] == "NAME" and tokens.words[position - 1] != "enum" and position not in unnamed:
            yield from () if any(each.first <= position <= each.last for each in skipped) else (position,)

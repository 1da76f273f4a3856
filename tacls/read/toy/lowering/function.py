"""A toy function: its instructions, and the statements and scopes that they came from."""

from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import dataclass
from operator import attrgetter

from tacls.read.parsing.grammar import Mistake, Node
from tacls.read.toy.lowering.memory import parts_of_variable
from tacls.read.toy.lowering.naming import DECLARING, InScope, members_after, members_and_tags, names_in_scope
from tacls.read.toy.meaning.symbols import Scope, Symbol, find
from tacls.read.toy.syntax.expansions import Expansion
from tacls.read.toy.syntax.pieces import ExpandedChunks, ToyPiece
from tacls.read.toy.syntax.shapes import name_in
from tacls.represent.ir.expressions import Named, is_hidden, source_name
from tacls.represent.ir.instructions import Instr, Kind
from tacls.represent.ir.program import TOP, Context, Function, Occurrence
from tacls.represent.ir.storage import Storage
from tacls.represent.text.source import Span, span_in
from tacls.support.caching import lazy


@dataclass(eq=False, slots=True)
class Lowered:
    """The instructions of one part of a piece. Its labels still have to be made unique."""

    instrs: list[Instr]
    nodes: list[Node | None]
    has_labels: bool
    mistake: Mistake | None = None
    converting: Set[Node] = frozenset()
    is_unread: bool = False
    is_frozen: bool = False  # no fix may edit it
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
    def __init__(
        self, name: str, context: Context, pieces: list[tuple[ToyPiece, int]], addressed: frozenset[str]
    ) -> None:
        super().__init__(name, context)
        self.pieces = pieces.copy()  # each with the line of its chunk
        self.has_rereadings = False  # a typedef made lowering parse some piece again
        self.addressed = addressed  # the variables and members whose address it may take
        self.parts: list[Part] = []
        self.body: tuple[Statement, ...] = ()
        self.leaps: list[tuple[int, int]] = []  # the pieces that each `goto` or `switch` jumps from and to
        self.outer_symbols: Mapping[str, Symbol] = {}
        self.expanded: ExpandedChunks = []
        self.varying: list[Span] = []  # the code that other settings of the preprocessor would change
        self.varying_names: Set[str] = frozenset()  # those that would then mean an outer variable
        self.has_other_types = False  # with such settings, so that any of its expressions may mean something else

    @lazy
    def invocations(self) -> list[tuple[Span, Expansion]]:
        pairs = ((line, chunk.text, each) for line, chunk in self.expanded for each in chunk.expansions)
        return [(span_in(text, line, each.start, each.end), each) for line, text, each in pairs]

    def expansions(self) -> list[Span]:
        return self._expansions

    @lazy
    def _expansions(self) -> list[Span]:
        return [span for span, _ in self.invocations]

    def frozen(self) -> list[Span]:
        return self._expansions + self.fixed

    @lazy
    def fixed(self) -> list[Span]:
        """The frozen text that cannot even go with its statement."""
        if self.has_other_types and self.pieces:
            return [self.piece_span(0, len(self.pieces) - 1)]
        return self.varying + [self.piece_span(part.piece) for part in self.parts if part.lowered.is_frozen]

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
        """A struct is not inside its own initialiser, since C does not say in which order that sets its members."""
        part = self.part_at(index)
        if part is None or not self.is_in_scope(name, part.scope):
            return False
        return part.node.kind != "declarator" or all(instr.dest != name for instr in part.lowered.instrs)

    def meaning_of(self, word: str, scope: Scope | None) -> Symbol | None:
        local = find(scope, word)
        return local.symbol if local else self.outer_symbols.get(word)

    def _symbol(self, name: str, scope: Scope | None) -> Symbol | None:
        symbol = self.meaning_of(source_name(name), scope)
        return symbol if symbol and symbol.name == name else None

    def is_in_scope(self, name: str, scope: Scope | None) -> bool:
        symbol = self.meaning_of(source_name(name).partition(".")[0], scope)
        if symbol is None or not symbol.is_variable or is_hidden(name):
            return False
        return any(each == name for each, _, _ in parts_of_variable(symbol))

    def lifetimes(self) -> Mapping[str, list[range]]:
        return self._lifetimes

    @lazy
    def _lifetimes(self) -> dict[str, list[range]]:
        found: dict[str, list[range]] = {}
        declaring = (part.scope for part in self.parts if part.node.kind in ("declarator", "parameter") and part.scope)
        scopes = {id(each): each for each in declaring if each.symbol.is_addressed or each.symbol.type.is_aggregate}
        if not scopes or self.name == TOP:
            return found
        blocks = {each.first: range(each.start, each.stop) for each in inside(self.body)}
        addressed = Storage(self).addressed
        for _, symbol, _, _, _, block in scopes.values():
            for name, type, _ in parts_of_variable(symbol) if symbol.is_variable and not symbol.is_static else ():
                if type.is_aggregate or name in addressed:
                    found.setdefault(name, []).append(blocks.get(block, range(len(self.instrs))))
        return found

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
        # Last, since a name from the text of a macro has the same place as the macro's own.
        for line, chunk in self.expanded:
            for each in chunk.expansions:
                for name, start in each.macros:
                    yield Occurrence("constant", name, span_in(chunk.text, line, start, start + len(name)))

    def members_after(self, text: str, line: int) -> list[str] | None:
        scopes = (part.scope for part in reversed(self.parts) if self.pieces[part.piece][1] <= line)
        return members_after(text, InScope(next(scopes, None), self.outer_symbols))

    @lazy
    def declared_spans(self) -> set[Span]:
        """Where its declarations have their names."""
        declarators = ((part.piece, part.node) for part in self.parts if part.node.kind in DECLARING)
        return {self.token_span(piece, name_in(node) or 0) for piece, node in declarators}

    def token_span(self, piece: int, position: int) -> Span:
        found, line = self.pieces[piece]
        return span_in(found.tokens.text, line, *found.tokens.range(position))

    def _name_span(self, piece: int, position: int) -> Span:
        found, line = self.pieces[piece]
        return span_in(found.tokens.text, line, *found.tokens.name_range(position))

    def _names_in(self, part: Part, written: set[Span]) -> Iterator[Occurrence]:
        tokens = self.pieces[part.piece][0].tokens
        for word, name in names_in_scope(tokens, part.node, part.piece, part.scope, self.outer_symbols):
            span = self._name_span(part.piece, name.position)
            yield Occurrence(name.kind, word, span, name.defines or span in written, name.binding)
        symbols = InScope(part.scope, self.outer_symbols)
        for kind, position, defines, binding in members_and_tags(tokens, part.node, symbols):
            yield Occurrence(kind, tokens.words[position], self._name_span(part.piece, position), defines, binding)

"""Adds instructions and labels to a toy function. Each part of a piece is lowered only when its meaning changes."""

from collections.abc import Callable, Hashable

from tacls.read.parsing.grammar import Mistake, Node
from tacls.read.parsing.made_up import EITHER_WAY, made_up_goto, made_up_label, with_labels
from tacls.read.parsing.mistakes import problem, unread
from tacls.read.toy.lowering.expressions import Expressions
from tacls.read.toy.lowering.function import Lowered, Part, ToyFunction
from tacls.read.toy.meaning.symbols import UNKNOWN, FollowOn, Scope, Symbol, Symbols, feature_behind
from tacls.read.toy.meaning.types import CHAR, INT, CType
from tacls.read.toy.syntax.pieces import ToyPiece
from tacls.read.toy.syntax.unsupported import feature_of, library_feature
from tacls.represent.ir.expressions import const
from tacls.represent.ir.instructions import Instr
from tacls.represent.ir.library import LIBRARY

_NOTHING = Lowered([], [], False)
_NEVER_LOWERED = None, None, _NOTHING

# Lowers one part of a piece. Its result is cached under its last argument and the piece's symbols.
Lowering = Callable[[Expressions, Node, Hashable], None]


class Emitter:
    """Adds instructions for the current piece, in the current scope. Others move it from piece to piece."""

    def __init__(
        self, function: ToyFunction, symbols: Symbols, returns: CType | None, type_words: frozenset[str]
    ) -> None:
        self.function = function
        self.pieces = function.pieces
        self.returns = returns  # None outside functions, where names need no declaration
        own_name = Symbol("__func__", CHAR, "literal", value=const(function.name))
        self.outer = function.outer_symbols = {**symbols, own_name.name: own_name}
        self.symbols = self.outer.copy()  # what each word means here
        self.type_words = type_words  # those that a typedef declares anywhere in sight
        self.scope: Scope | None = None
        self.at = 0  # the current piece
        self._labels = 0
        self.jumped_to: set[str] = set()

    @property
    def piece(self) -> ToyPiece:
        return self.pieces[self.at][0]

    def settled(self, at: int) -> ToyPiece:
        """That piece, as it is read with the typedefs that are in scope now."""
        piece, line = self.pieces[at]
        if not piece.type_names and self.type_words.isdisjoint(piece.names):
            return piece
        if (read := piece.among(self.symbols)) is not piece:
            self.pieces[at], self.function.has_rereadings = (read, line), True
        return read

    def report(self, mistake: Mistake | None) -> None:
        """From here on, the current piece may do anything. There is no mistake if an earlier one explains that."""
        if mistake and not self.function.is_unreadable:
            self.function.problems.append(problem(mistake, self.piece.tokens.text, self.pieces[self.at][1]))
        self.emit(self.unread(self.piece))

    def error(self, message: str) -> None:
        self.report(Mistake(message, self.piece.tokens.whole))

    def type_error(self, message: str, item: Node | int) -> None:
        self.report(Mistake(message, self.piece.tokens.range(item), "type-error"))

    def unread(self, piece: ToyPiece) -> Instr:
        meanings = ((word, self.symbols.get(word, UNKNOWN)) for word in piece.names)
        known = (symbol.name or word for word, symbol in meanings if symbol.role in ("variable", "function"))
        return unread(piece.tokens.text, piece.tokens.whole, known)

    def emit(self, instr: Instr, piece: int | None = None) -> None:
        self.function.instrs.append(instr)
        self.function.lines.append(self.pieces[min(self.at, len(self.pieces) - 1) if piece is None else piece][1])

    def new_label(self) -> str:
        self._labels += 1
        return f" L{self._labels}"

    def mark(self, label: str, piece: int | None = None, starts_block: bool = False) -> None:
        if starts_block or label in self.jumped_to:
            self.emit(made_up_label(label, starts_block), self.at - 1 if piece is None else piece)
        else:  # a statement that cannot be read may be the one that jumps here
            self.function.landings.append(len(self.function.instrs))

    def jump(self, label: str, piece: int | None = None) -> None:
        self.jumped_to.add(label)
        self.emit(made_up_goto(label), self.at - 1 if piece is None else piece)

    def meanings_in(self, piece: ToyPiece) -> list[Symbol | None]:
        """All that reading it depends on."""
        meanings = [*map(self.symbols.get, piece.names)]
        return meanings + [self.symbols.get(word) for symbol in meanings if symbol for word in symbol.mentions]

    def part(self, lowering: Lowering, node: Node, how: Hashable = None, out: str = "", at: int | None = None) -> None:
        """Lower part of a piece, or reuse the result from when its names last meant the same."""
        at = self.at if at is None else at
        (piece, line), function = self.pieces[at], self.function
        if self.returns is None:
            self._declare_implicitly(piece, node)
        meanings = self.meanings_in(piece)
        last_how, last_meanings, lowered = piece.lowered.get(node.first, _NEVER_LOWERED)
        if meanings != last_meanings or how != last_how:
            lowered = self._lower_part(piece, lowering, node, how, jumps=bool(out))
            if not lowered.is_unread:  # what follows from it depends on the other names
                piece.lowered[node.first] = how, meanings, lowered
        function.parts.append(Part(len(function.instrs), lowered, at, node, self.scope))
        function.instrs += self._relabelled(lowered, out) if lowered.has_labels else lowered.instrs
        function.lines += [line] * len(lowered.instrs)
        if lowered.mistake:
            function.problems.append(problem(lowered.mistake, piece.tokens.text, line))

    def _lower_part(self, piece: ToyPiece, lowering: Lowering, node: Node, how: Hashable, jumps: bool) -> Lowered:
        tokens = piece.tokens
        whole = tokens.starts[0], tokens.ends[-2 if tokens.words[-1] == ";" else -1]
        out = Expressions(tokens, self.symbols, tokens.range(node) if piece.kind == "for" else whole)
        try:
            lowering(out, node, how)
        except (Mistake, FollowOn) as error:
            mistake = error.with_traceback(None) if isinstance(error, Mistake) else None
            feature = feature_of(mistake.message) if mistake else feature_behind(self.symbols, piece.names)
            if mistake is None or feature:  # as in `FILE *f;`, it may be a declaration
                self.take_as_unknown(piece, feature)
            instrs = [self.unread(piece), *[EITHER_WAY] * jumps]
            return Lowered(instrs, [None] * len(instrs), jumps, mistake, is_unread=True)
        has_labels = any(instr.targets for instr in out.instrs)
        return Lowered(out.instrs, out.nodes, has_labels, None, out.converting, is_frozen=out.is_frozen)

    def take_as_unknown(self, piece: ToyPiece, feature: str) -> None:
        for word in piece.names:
            self.symbols.setdefault(word, UNKNOWN._replace(feature=feature))

    def note_names(self, node: Node) -> None:
        """For navigation: a part of a piece that has names, but no instructions."""
        if node.nodes or node.kind != "type" or self.piece.type_names:
            self.function.parts.append(Part(len(self.function.instrs), _NOTHING, self.at, node, self.scope))

    def _relabelled(self, lowered: Lowered, out: str) -> list[Instr]:
        prefix, last = self.new_label(), lowered.relabelled
        if last is None or last[:2] != (prefix, out):
            last = lowered.relabelled = prefix, out, [with_labels(instr, prefix, out) for instr in lowered.instrs]
        for instr in last[2]:
            if out in instr.targets:
                self.jumped_to.add(out)
        return last[2]

    def _declare_implicitly(self, piece: ToyPiece, node: Node) -> None:
        """Only the names in this part. In `int a = 1, b;`, b is yet to be declared."""
        words = piece.tokens.words[node.first : node.last + 1]
        may_hold_a_function = piece.kind == "declare" and ("*" in piece.tokens.words or piece.type_names)
        for word in piece.names:
            is_function = word in LIBRARY and may_hold_a_function
            if word not in self.symbols and word in words and not (is_function or library_feature(word)):
                name, is_addressed = word + "'" * (word in self.function.statics), word in self.function.addressed
                self.symbols[word] = self.outer[word] = Symbol(name, INT, implicit=True, is_addressed=is_addressed)
                self.function.types |= {name: INT.cell} if is_addressed else {}

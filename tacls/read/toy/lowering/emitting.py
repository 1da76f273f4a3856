"""Adds instructions to a toy function, keeping track of its labels and of what is in doubt."""

import sys
from collections.abc import Callable, Hashable

from tacls.read.parsing.grammar import Mistake, Node
from tacls.read.parsing.made_up import EITHER_WAY, made_up_goto, made_up_label, with_labels
from tacls.read.parsing.mistakes import problem, unread
from tacls.read.toy.lowering.expressions import Expressions
from tacls.read.toy.lowering.function import Lowered, Part, ToyFunction
from tacls.read.toy.meaning.symbols import UNKNOWN, FollowOn, Scope, Symbol, Symbols, feature_behind
from tacls.read.toy.syntax.pieces import ToyPiece
from tacls.read.toy.syntax.unsupported import feature_of
from tacls.represent.ir.instructions import Instr

_NOTHING = Lowered([], [], False)
_NEVER_LOWERED = None, None, _NOTHING

# Lowers one part of a piece. Its result is cached under its last argument and the piece's symbols.
Lowering = Callable[[Expressions, Node, Hashable], None]


class Emitter:
    def __init__(self, function: ToyFunction, symbols: Symbols, returns: str | None) -> None:
        self._function = function
        self._pieces = function.pieces
        self._returns = returns  # None outside functions, where names need no declaration
        self._symbols = dict(symbols)
        self._outer = function.outer_symbols = dict(symbols)
        self._scope: Scope | None = None
        self._at = 0
        self._labels = 0
        self._jumped_to: set[str] = set()
        self._doubt_start: int | None = None  # the first instruction of this block that is in doubt
        self._function_doubt_start = sys.maxsize

    def _error(self, message: str, mistake: Mistake | None = None) -> None:
        """Report the current piece, which from here on may do anything."""
        piece, line = self._pieces[self._at]
        if not self._function.garbled:
            self._function.problems.append(
                problem(mistake or Mistake(message, piece.tokens.whole), piece.tokens.text, line)
            )
        self._emit(self._unread(piece))

    def _misplaced(self, message: str) -> None:
        """The piece is well-formed, so the mistake is somewhere before it."""
        if self._function.problems:  # and has probably been reported
            self._emit(self._unread(self._pieces[self._at][0]))
            self._doubt_the_block()
        else:
            self._error(message)
            self._doubt_the_function()

    def _unread(self, piece: ToyPiece) -> Instr:
        meanings = ((word, self._symbols.get(word, UNKNOWN)) for word in piece.names)
        known = (symbol.name or word for word, symbol in meanings if symbol.role in ("variable", "function"))
        return unread(piece.tokens.text, piece.tokens.whole, known)

    def _emit(self, instr: Instr, piece: int | None = None) -> None:
        self._function.instrs.append(instr)
        self._function.lines.append(self._pieces[min(self._at, len(self._pieces) - 1) if piece is None else piece][1])

    def _new_label(self) -> str:
        self._labels += 1
        return f" L{self._labels}"

    def _mark(self, label: str, piece: int | None = None, starts_block: bool = False) -> None:
        if starts_block or label in self._jumped_to:
            self._emit(made_up_label(label, starts_block), self._at - 1 if piece is None else piece)
        else:  # a statement that cannot be read may be the one that jumps here
            self._function.landings.append(len(self._function.instrs))

    def _jump(self, label: str, piece: int | None = None) -> None:
        self._jumped_to.add(label)
        self._emit(made_up_goto(label), self._at - 1 if piece is None else piece)

    def _part(self, lowering: Lowering, node: Node, how: Hashable = None, out: str = "", at: int | None = None) -> None:
        """Lower part of a piece, or reuse the result from when its names last meant the same."""
        at = self._at if at is None else at
        (piece, line), function = self._pieces[at], self._function
        if self._returns is None:
            self._declare_implicitly(piece, node)
        meanings = [*map(self._symbols.get, piece.looked_up)]
        meanings += [self._symbols.get(word) for symbol in meanings if symbol for word in symbol.mentions]
        last_how, last_meanings, lowered = piece.lowered.get(node.first, _NEVER_LOWERED)
        if meanings != last_meanings or how != last_how:
            lowered = self._lower_part(piece, lowering, node, how, jumps=bool(out))
            if not lowered.is_unread:  # what follows from it depends on the other names
                piece.lowered[node.first] = how, meanings, lowered
        function.parts.append(Part(len(function.instrs), lowered, at, node, self._scope))
        function.instrs += self._relabelled(lowered, out) if lowered.has_labels else lowered.instrs
        function.lines += [line] * len(lowered.instrs)
        if lowered.mistake:
            function.problems.append(problem(lowered.mistake, piece.tokens.text, line))

    def _lower_part(self, piece: ToyPiece, lowering: Lowering, node: Node, how: Hashable, jumps: bool) -> Lowered:
        tokens = piece.tokens
        whole = tokens.starts[0], tokens.ends[-2 if tokens.words[-1] == ";" else -1]
        out = Expressions(tokens, self._symbols, tokens.range(node) if piece.kind == "for" else whole)
        try:
            lowering(out, node, how)
        except (Mistake, FollowOn) as error:
            mistake = error.with_traceback(None) if isinstance(error, Mistake) else None
            if mistake is None or feature_of(mistake.message):  # as in `FILE *f;`, it may be a declaration
                self._take_as_unknown(
                    piece, feature_of(mistake.message) if mistake else feature_behind(self._symbols, piece.names)
                )
            instrs = [self._unread(piece), *[EITHER_WAY] * jumps]
            return Lowered(instrs, [None] * len(instrs), jumps, mistake, is_unread=True)
        return Lowered(out.instrs, out.nodes, any(instr.targets for instr in out.instrs), None, out.converting)

    def _take_as_unknown(self, piece: ToyPiece, feature: str) -> None:
        for word in piece.names:
            self._symbols.setdefault(word, UNKNOWN._replace(feature=feature))

    def _note_names(self, node: Node, at: int | None = None) -> None:
        """For navigation: a part of a piece that has names, but no instructions."""
        if node.nodes or node.kind != "type":
            self._function.parts.append(
                Part(len(self._function.instrs), _NOTHING, self._at if at is None else at, node, self._scope)
            )

    def _relabelled(self, lowered: Lowered, out: str) -> list[Instr]:
        prefix, last = self._new_label(), lowered.relabelled
        if last is None or last[:2] != (prefix, out):
            last = lowered.relabelled = prefix, out, [with_labels(instr, prefix, out) for instr in lowered.instrs]
        for instr in last[2]:
            if out in instr.targets:
                self._jumped_to.add(out)
        return last[2]

    def _declare_implicitly(self, piece: ToyPiece, node: Node) -> None:
        """Only the names in this part. In `int a = 1, b;`, b is yet to be declared."""
        words = piece.tokens.words[node.first : node.last + 1]
        for word in piece.names:
            if word not in self._symbols and word in words:
                name = word + "'" * (word in self._function.statics)
                self._symbols[word] = self._outer[word] = Symbol(name, "int", implicit=True)

    def _doubt_the_block(self) -> None:
        """From here to the closing brace."""
        if self._doubt_start is None:
            self._doubt_start = max(len(self._function.instrs) - 1, 0)

    def _doubt_the_function(self, start: int = 0) -> None:
        self._function_doubt_start = min(start, self._function_doubt_start)

"""Adds instructions to a toy function, keeping track of its labels and scopes."""

import sys
from collections.abc import Callable, Hashable, Mapping
from functools import lru_cache

from tacls.ir.instructions import Instr, Kind
from tacls.languages.grammar import Mistake, Node
from tacls.languages.linking import problem, unread
from tacls.languages.toy.expressions import Expressions, FollowOn
from tacls.languages.toy.function import Lowered, Part, ToyFunction
from tacls.languages.toy.pieces import ToyPiece
from tacls.languages.toy.symbols import UNKNOWN, Scope, Symbol

OUT = " out"  # in a lowered condition: where it jumps
_EITHER_WAY = Instr(Kind.CHOOSE, targets=(OUT, None))  # follows a condition that cannot be read

# Lowers one part of a piece. Its result is cached under its last argument and the piece's symbols.
Lowering = Callable[[Expressions, Node, Hashable], None]


@lru_cache(maxsize=100_000)
def _label(name: str, starts_block: bool) -> Instr:
    return Instr(Kind.LABEL, name=name, starts_block=starts_block)


@lru_cache(maxsize=100_000)
def _goto(name: str) -> Instr:
    return Instr(Kind.GOTO, targets=(name,))


class Emitter:
    def __init__(self, function: ToyFunction, symbols: Mapping[str, Symbol], returns: str | None) -> None:
        self._function = function
        self._pieces = function.pieces
        self._returns = returns  # None outside functions, where names need no declaration
        self._symbols = dict(symbols)
        self._outer = function.outer_symbols = dict(symbols)
        self._scope: Scope | None = None
        self._block_start: Scope | None = None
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

    def _unread(self, piece: ToyPiece) -> Instr:
        known = (self._symbols.get(word, UNKNOWN).name or word for word in piece.names)
        return unread(piece.tokens.text, piece.tokens.whole, known)

    def _emit(self, instr: Instr, piece: int | None = None) -> None:
        self._function.instrs.append(instr)
        self._function.lines.append(self._pieces[min(self._at, len(self._pieces) - 1) if piece is None else piece][1])

    def _new_label(self) -> str:
        self._labels += 1
        return f" L{self._labels}"

    def _mark(self, label: str, piece: int | None = None, starts_block: bool = False) -> None:
        if starts_block or label in self._jumped_to:
            self._emit(_label(label, starts_block), self._at - 1 if piece is None else piece)
        else:  # a statement that cannot be read may be the one that jumps here
            self._function.landings.append(len(self._function.instrs))

    def _jump(self, label: str, piece: int | None = None) -> None:
        self._jumped_to.add(label)
        self._emit(_goto(label), self._at - 1 if piece is None else piece)

    def _part(self, lowering: Lowering, node: Node, how: Hashable = None, out: str = "", at: int | None = None) -> None:
        """Lower part of a piece, or reuse the result from when its names last meant the same."""
        at = self._at if at is None else at
        (piece, line), function = self._pieces[at], self._function
        if self._returns is None:
            self._declare_implicitly(piece)
        key = (node.first, how, *map(self._symbols.get, piece.names))
        lowered = piece.lowered.get(key)
        if lowered is None:
            lowered = self._lower_part(piece, lowering, node, how, jumps=bool(out))
            if len(piece.lowered) > 8 + len(piece.names):
                piece.lowered.clear()
            if not lowered.mistake:  # its advice depends on the other names in scope
                piece.lowered[key] = lowered
        function.parts.append(Part(len(function.instrs), lowered, at, node, self._scope))
        function.instrs += self._relabelled(lowered.instrs, out) if lowered.has_labels else lowered.instrs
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
            instrs = [self._unread(piece), *[_EITHER_WAY] * jumps]
            return Lowered(instrs, [None] * len(instrs), jumps, mistake)
        return Lowered(out.instrs, out.nodes, any(instr.targets for instr in out.instrs))

    def _relabelled(self, instrs: list[Instr], out: str) -> list[Instr]:
        prefix, result = self._new_label(), []
        for instr in instrs:
            if instr.kind is Kind.LABEL:
                instr = _label(prefix + instr.name, False)
            elif instr.targets:
                instr = instr.changed(targets=tuple([out if to == OUT else to and prefix + to for to in instr.targets]))
            result.append(instr)
        if any(out in instr.targets for instr in result):
            self._jumped_to.add(out)
        return result

    def _declare_implicitly(self, piece: ToyPiece) -> None:
        for word in piece.names:
            if word not in self._symbols:
                self._symbols[word] = self._outer[word] = Symbol(word, "int", implicit=True)

    def _bind(self, symbol: Symbol, position: int) -> Symbol:
        word, shadowed = symbol.name, self._symbols.get(symbol.name)
        if shadowed and shadowed.name and shadowed.params is None:
            scope = self._scope
            while scope and scope is not self._block_start and scope.word != word:
                scope = scope.outer
            if scope and scope is not self._block_start and not (symbol.is_unknown or shadowed.is_unknown):
                where = self._pieces[self._at][0].tokens.range(position)
                self._error("", Mistake(f"{word} is already declared in this block", where, "type-error"))
            symbol = symbol._replace(name=shadowed.name + "'")
        self._scope, self._symbols[word] = Scope(word, symbol, self._scope, shadowed), symbol
        return symbol

    def _hide(self, word: str) -> None:
        """A declaration that cannot be read hides an outer variable all the same."""
        known = self._symbols.get(word, UNKNOWN)
        if known.params is None:
            self._bind(UNKNOWN._replace(name=word), 0)

    def _doubt_the_block(self) -> None:
        """From here to the closing brace."""
        if self._doubt_start is None:
            self._doubt_start = max(len(self._function.instrs) - 1, 0)

    def _doubt_the_function(self, start: int = 0) -> None:
        self._function_doubt_start = min(start, self._function_doubt_start)

    def _enter_scope(self) -> tuple[Scope | None, Scope | None]:
        saved, self._block_start = (self._scope, self._block_start), self._scope
        return saved

    def _leave_scope(self, saved: tuple[Scope | None, Scope | None]) -> None:
        while self._scope and self._scope is not saved[0]:
            word, _, self._scope, shadowed = self._scope
            if shadowed:
                self._symbols[word] = shadowed
            else:
                del self._symbols[word]
        self._block_start = saved[1]

"""Keeps track of which names are in scope while a toy function is lowered, and lowers its declarations."""

from collections import Counter
from math import prod

from tacls.read.parsing.grammar import Mistake, Node
from tacls.read.toy.lowering import clauses
from tacls.read.toy.lowering.building import keeping
from tacls.read.toy.lowering.bypasses import Bypasses, Point
from tacls.read.toy.lowering.emitting import Emitter
from tacls.read.toy.lowering.function import ToyFunction
from tacls.read.toy.meaning.declarations import Declared, declared_in, initializer
from tacls.read.toy.meaning.signatures import BUILT_IN
from tacls.read.toy.meaning.specifiers import has_word
from tacls.read.toy.meaning.symbols import UNKNOWN, Scope, Symbol, Symbols
from tacls.read.toy.meaning.values import zero_of
from tacls.read.toy.syntax.pieces import ToyPiece
from tacls.represent.ir.expressions import const
from tacls.represent.ir.instructions import Instr, Kind
from tacls.represent.ir.program import Static

DECLARED_TWO_WAYS = " is declared in another way elsewhere"


class Scoper(Emitter):
    def __init__(self, function: ToyFunction, symbols: Symbols, returns: str | None, bypasses: Bypasses) -> None:
        super().__init__(function, symbols, returns)
        self.declarations: Counter[str] = Counter()  # how many variables have had each name
        self._bypasses = bypasses
        self._blocks = [-1 if returns is None else 1]
        self._in_use: set[str] = set()  # the names of the local variables that exist here
        self._reserved = set(bypasses.names.values())  # those that belong to one variable for good
        self._defined_globals: dict[str, bool] = {}  # and whether with a value

    @property
    def _here(self) -> Point:
        return Point(self._at, self._scope, tuple(self._blocks))

    def _enter_block(self) -> Scope | None:
        self._blocks.append(self._at)
        return self._scope

    def _leave_block(self, saved: Scope | None) -> None:
        self._blocks.pop()
        while self._scope and self._scope is not saved:
            word, symbol, self._scope, shadowed, *_ = self._scope
            if symbol.is_variable:
                self._in_use.discard(symbol.name)
            if shadowed:
                self._symbols[word] = shadowed
            else:
                del self._symbols[word]

    def _create_bypassed(self, piece: int) -> None:
        for symbol in self._bypasses.created.get(piece, ()):
            cells = (const(prod(symbol.dimensions)), zero_of(symbol.type)) if symbol.dimensions else ()
            self._emit(Instr(Kind.ALLOC if cells else Kind.DECLARE, symbol.name, cells), max(piece, 0))

    def _bind(self, word: str, symbol: Symbol, position: int) -> Symbol:
        shadowed = self._symbols.get(word)
        if shadowed and not (symbol.is_unknown or shadowed.is_unknown) and self._clashes(word, symbol):
            reason = "is a macro, so it cannot be declared" if shadowed.macro else "is already declared in this block"
            self._error("", Mistake(f"{word} {reason}", self._pieces[self._at][0].tokens.range(position), "type-error"))
        self._scope = Scope(word, symbol, self._scope, shadowed, (self._at, position), self._blocks[-1])
        self._symbols[word] = symbol
        return symbol

    def _clashes(self, word: str, symbol: Symbol) -> bool:
        scope = self._scope
        while scope and scope.block == self._blocks[-1] and scope.word != word:
            scope = scope.outer
        if not scope or scope.block != self._blocks[-1]:
            return bool(self._symbols[word].macro)
        return scope.symbol is not symbol and (scope.symbol.params is None or symbol.params is None)

    def _bind_variable(self, symbol: Symbol, position: int) -> Symbol:
        """Under a name that no other variable has while it exists."""
        name = self._bypasses.names.get((self._at, position))
        if name is None:
            shadowed = self._symbols.get(symbol.name)
            name = shadowed.name + "'" if shadowed and shadowed.name and shadowed.is_variable else symbol.name
            taken = (
                self._in_use,
                self._reserved,
                self._function.context.globals,
                self.declarations if symbol.is_static else (),
            )
            while any(name in names for names in taken):
                name += "'"
        (self._reserved if symbol.is_static else self._in_use).add(name)
        self.declarations[name] += 1
        return self._bind(symbol.name, symbol if name == symbol.name else symbol._replace(name=name), position)

    def _hide(self, word: str, feature: str = "") -> None:
        """A declaration that cannot be read hides an outer variable all the same."""
        known = self._symbols.get(word, UNKNOWN)
        if known.params is None and not known.macro and not (word in BUILT_IN and not known.name):
            self._bind_variable(UNKNOWN._replace(name=word, feature=feature), 0)

    def _declaration(self, piece: ToyPiece, declaration: Node, known: list[Declared] | None = None) -> None:
        """`known` is what it declares, if it stands outside the functions and has been read already."""
        type = declaration.nodes[0]
        self._note_names(type)
        for declared in known or declared_in(piece.tokens, declaration, self._symbols):
            word, symbol, node = declared.word, declared.symbol, declared.node
            if declared.mentioned:
                self._emit(keeping(declared.mentioned))
            if symbol.is_unknown:
                self._unknown(piece, declared)
            elif known and word in self._function.context.globals and symbol.is_variable:
                self._global(declared, has_word(piece.tokens, type, "extern"))
            elif symbol.params is not None or has_word(piece.tokens, type, "extern"):
                self._declared_elsewhere(declared)
            elif not symbol.is_variable:
                if self._outer.get(word) is not symbol:
                    self._bind(word, symbol, node.first)
                self._note_names(node)
            elif symbol.is_static:
                self._static(declared)
            else:
                self._local(piece, declared)

    def _unknown(self, piece: ToyPiece, declared: Declared) -> None:
        self._hide(declared.word, declared.symbol.feature)
        if declared.mistake:
            self._error("", declared.mistake)
        else:  # it follows from an earlier error
            self._emit(self._unread(piece))

    def _local(self, piece: ToyPiece, declared: Declared) -> None:
        node, initial = declared.node, initializer(declared.node)
        symbol = self._bind_variable(declared.symbol, node.first)
        may_be_read_early = initial is None or declared.word in piece.tokens.words[initial.first : initial.last + 1]
        self._part(clauses.declarator, node, (symbol, may_be_read_early or self.declarations[symbol.name] > 1))

    def _static(self, declared: Declared) -> None:
        symbol, initial = self._bind_variable(declared.symbol, declared.node.first), initializer(declared.node)
        size = prod(symbol.dimensions) if symbol.dimensions else None
        self._function.statics[symbol.name] = Static(
            size, zero_of(symbol.type), symbol.cells.values if symbol.cells else {}
        )
        self._note_names(declared.node)
        if initial and not symbol.cells:
            where = self._pieces[self._at][0].tokens.range(initial)
            self._error("", Mistake("A static variable must start with a constant", where, "type-error"))

    def _global(self, declared: Declared, is_extern: bool) -> None:
        symbol, has_value = self._outer[declared.word], initializer(declared.node) is not None
        earlier = self._defined_globals.get(declared.word)
        if not _agree(declared.symbol, symbol) or (earlier and has_value):
            self._declared_again(declared)
        elif has_value or not (is_extern or earlier is not None):
            self._defined_globals[declared.word] = has_value
            self._part(clauses.declarator, declared.node, (symbol, False))
        else:
            self._note_names(declared.node)

    def _declared_elsewhere(self, declared: Declared) -> None:
        """A prototype, or an `extern`. It brings the outer name back into scope."""
        word, symbol, outer = declared.word, declared.symbol, self._outer.get(declared.word)
        if outer and not outer.is_unknown and not _agree(symbol, outer):
            self._declared_again(declared)
        elif initializer(declared.node):
            where = self._pieces[self._at][0].tokens.range(declared.node)
            self._error("", Mistake("An extern variable cannot be given a value here", where, "type-error"))
        elif self._symbols.get(word) is not outer or (outer is None and word not in BUILT_IN):
            self._bind(word, outer or symbol, declared.node.first)
        self._note_names(declared.node)

    def _declared_again(self, declared: Declared) -> None:
        where = self._pieces[self._at][0].tokens.range(declared.node.first)
        self._error("", Mistake(declared.word + DECLARED_TWO_WAYS, where, "type-error"))


def _agree(one: Symbol, other: Symbol) -> bool:
    """Whether both may be declarations of the same thing."""
    if (one.role, one.type, one.dimensions[1:]) != (other.role, other.type, other.dimensions[1:]):
        return False
    if one.params is not None and other.params is not None and not (one.implicit or other.implicit):
        return len(one.params) == len(other.params) and all(map(_agree, one.params, other.params))
    return len(one.dimensions) == len(other.dimensions) and one.dimensions[:1] in ((0,), other.dimensions[:1])

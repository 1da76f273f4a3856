"""Keeps track of which names are in scope while a toy function is lowered, and lowers its declarations.

A `goto` or a `switch` may jump over a declaration. In C such a variable exists all the same: it comes into being,
without a value, when its block is entered.
"""

from collections import Counter
from collections.abc import Hashable, Iterator
from typing import NamedTuple

from tacls.read.parsing.grammar import Mistake, Node
from tacls.read.toy.lowering import clauses
from tacls.read.toy.lowering.emitting import Emitter
from tacls.read.toy.lowering.memory import creation, keeping
from tacls.read.toy.lowering.statics import first_value, static_of
from tacls.read.toy.meaning.declarations import declared_in
from tacls.read.toy.meaning.objects import can_be_split
from tacls.read.toy.meaning.signatures import BUILT_IN
from tacls.read.toy.meaning.specifiers import Declared, defines_a_type, has_word
from tacls.read.toy.meaning.symbols import UNKNOWN, FollowOn, Scope, Symbol, chain
from tacls.read.toy.meaning.top_level import OUTERMOST, as_of_library
from tacls.read.toy.meaning.types import CType, are_compatible, parts_of
from tacls.read.toy.syntax.pieces import ToyPiece
from tacls.read.toy.syntax.shapes import initializer

DECLARED_TWO_WAYS = " is declared in another way elsewhere"


class Point(NamedTuple):
    piece: int
    scope: Scope | None
    blocks: tuple[int, ...]  # those that are open, by the pieces that open them


class Bypasses(NamedTuple):
    names: dict[tuple[int, int], str]  # by where each is declared; no other variable of the function has its name
    created: dict[int, list[Symbol]]  # by piece: at a jump into their block, or at its opening brace


class Jumps:
    """A key is a label's name, or the piece of a case."""

    def __init__(self) -> None:
        self.sources: list[tuple[Hashable, Point]] = []
        self.targets: dict[Hashable, Point] = {}

    def bypasses(self, declarations: dict[str, int]) -> Bypasses:
        """`declarations` says how many variables have each name."""
        jumps = [(source, self.targets[key]) for key, source in self.sources if key in self.targets]
        skipped: dict[tuple[int, int], Scope] = {}
        skipped_within = set()  # by a jump that starts inside their block
        for source, target in jumps:
            if source.scope is target.scope:
                continue
            passed = {each.place for each in chain(source.scope)}
            for each in chain(target.scope):
                if each.place not in passed and each.symbol.is_variable and not each.symbol.is_static:
                    skipped[each.place] = each
                    skipped_within |= {each.place} if each.block in source.blocks else set()
        found, taken = Bypasses({}, {}), set(declarations)
        for place, each in sorted(skipped.items()):
            name = each.symbol.name
            while declarations.get(each.symbol.name, 0) > 1 and name in taken:
                name += "'"
            taken.add(name)
            found.names[place] = name
            entries = [at.piece for at, to in jumps if each.block in to.blocks and each.block not in at.blocks]
            for piece in dict.fromkeys([*entries, *[each.block] * (place in skipped_within)]):
                found.created.setdefault(piece, []).append(each.symbol._replace(name=name))
        return found


class Scopes:
    def __init__(self, out: Emitter, bypasses: Bypasses) -> None:
        self._out, self._function = out, out.function
        self.declarations: Counter[str] = Counter()  # how many variables have had each name
        self._bypasses = bypasses
        self._types_in_memory: dict[str, CType] = {}  # of the variables whose address may be taken
        self.blocks = [OUTERMOST if out.returns is None else 1]  # those that are open, by the pieces that open them
        self._in_use: set[str] = set()  # the names of the local variables that exist here
        self._reserved = set(bypasses.names.values())  # those that belong to one variable for good
        self._defined_globals: dict[str, bool] = {}  # and whether with a value

    @property
    def here(self) -> Point:
        return Point(self._out.at, self._out.scope, tuple(self.blocks))

    def enter_block(self) -> Scope | None:
        self.blocks.append(self._out.at)
        return self._out.scope

    def leave_block(self, saved: Scope | None) -> None:
        self.blocks.pop()
        while self._out.scope and self._out.scope is not saved:
            word, symbol, self._out.scope, shadowed, *_ = self._out.scope
            if symbol.is_variable:
                self._in_use.discard(symbol.name)
            if shadowed:
                self._out.symbols[word] = shadowed
            else:
                del self._out.symbols[word]

    def create_bypassed(self, piece: int) -> None:
        for symbol in self._bypasses.created.get(piece, ()):
            if any(each.varies for each in parts_of(symbol.type)):
                self._out.error(f"A jump cannot pass the declaration of {symbol.name}, which has a variable length")
            for instr in creation(symbol):
                self._out.emit(instr, max(piece, 0))

    def _bind(self, word: str, symbol: Symbol, position: int) -> Symbol:
        shadowed = self._out.symbols.get(word)
        if shadowed and not (symbol.is_unknown or shadowed.is_unknown) and self._clashes(word, symbol):
            reason = "is a macro, so it cannot be declared" if shadowed.macro else "is already declared in this block"
            self._out.type_error(f"{word} {reason}", position)
        self._out.scope = Scope(word, symbol, self._out.scope, shadowed, (self._out.at, position), self.blocks[-1])
        self._out.symbols[word] = symbol
        if symbol.role == "typedef":
            self._out.type_words |= {word}
        return symbol

    def _clashes(self, word: str, symbol: Symbol) -> bool:
        scope = self._out.scope
        while scope and scope.block == self.blocks[-1] and scope.word != word:
            scope = scope.outer
        if not scope or scope.block != self.blocks[-1]:
            return bool(self._out.symbols[word].macro)
        is_repeated = symbol.role == "typedef" and scope.symbol == symbol
        return not (scope.symbol is symbol or is_repeated or (scope.symbol.is_function and symbol.is_function))

    def bind_variable(self, symbol: Symbol, position: int) -> Symbol:
        """Under a name that no other variable has while it exists."""
        word, type, name = symbol.name, symbol.type, self._bypasses.names.get((self._out.at, position))
        if word in self._function.addressed or type.is_volatile:
            symbol = symbol._replace(is_addressed=True)
        elif type.record and not symbol.is_static:
            symbol = symbol._replace(is_split=can_be_split(type, self._function.addressed))
        if name is None:
            shadowed = self._out.symbols.get(symbol.name)
            name = shadowed.name + "'" if shadowed and shadowed.name and shadowed.is_variable else symbol.name
            while self._is_taken(name, symbol):
                name += "'"
        (self._reserved if symbol.is_static else self._in_use).add(name)
        self.declarations[name] += 1
        if symbol.is_addressed:
            self._types_in_memory[name] = type
            self._function.types |= {name: type.cell} if type.is_scalar else {}
        return self._bind(symbol.name, symbol if name == symbol.name else symbol._replace(name=name), position)

    def _is_taken(self, name: str, symbol: Symbol) -> bool:
        """A static variable exists all the time, so it cannot share a name even with one whose block has ended."""
        exists = name in self._in_use or name in self._reserved or name in self._function.context.globals
        # The memory behind a name has one type.
        has_other_memory = self._types_in_memory.get(name, symbol.type) != symbol.type
        is_new_in_memory = symbol.is_addressed and name in self.declarations and name not in self._types_in_memory
        return exists or has_other_memory or is_new_in_memory or (symbol.is_static and name in self.declarations)

    def hide(self, word: str, feature: str = "") -> None:
        """A declaration that cannot be read hides an outer variable all the same."""
        known = self._out.symbols.get(word, UNKNOWN)
        if word and not known.is_function and not known.macro and not (word in BUILT_IN and not known.name):
            self.bind_variable(UNKNOWN._replace(name=word, feature=feature), 0)

    def declaration(self, piece: ToyPiece, declaration: Node, known: list[Declared] | None = None) -> None:
        """`known` is what it declares, if it stands outside the functions and has been read already."""
        type = declaration.nodes[0]
        self._out.note_names(type)
        for declared in self._read(piece, declaration) if known is None else known:
            word, symbol, node = declared.word, declared.symbol, declared.node
            if declared.mentioned:
                self._out.emit(keeping(declared.mentioned))
            if symbol.is_unknown:
                self.hide(word, symbol.feature)
                self._out.report(declared.mistake)
            elif known and word in self._function.context.globals and symbol.is_variable:
                self._global(declared, has_word(piece.tokens, type, "extern"))
            elif symbol.is_function or (symbol.is_variable and has_word(piece.tokens, type, "extern")):
                self._declared_elsewhere(declared)
            elif not symbol.is_variable:
                if self._out.outer.get(word) is not symbol:
                    self._bind(word, symbol, declared.position)
                if symbol.role != "tag":
                    self._out.note_names(node)
            elif symbol.is_static:
                self._static(piece, declared)
            else:
                self._local(piece, declared)

    def _read(self, piece: ToyPiece, declaration: Node) -> Iterator[Declared]:
        """A declaration of plain variables is read again only when its names change their meaning."""
        meanings, found = self._out.meanings_in(piece), []
        if piece.declared and piece.declared[0] == meanings:
            yield from piece.declared[1]
            return
        for declared in declared_in(piece.tokens, declaration, self._out.symbols, self.blocks[-1]):
            found.append(as_of_library(declared))
            yield found[-1]
        are_variables = all(each.symbol.is_variable and not each.symbol.is_unknown for each in found)
        need_locals = any(each.mentioned or each.lengths for each in found)
        if found and are_variables and not need_locals and not defines_a_type(piece.tokens, declaration.nodes[0]):
            piece.declared = meanings, found

    def _local(self, piece: ToyPiece, declared: Declared) -> None:
        node, initial = declared.node, initializer(declared.node)
        symbol = self.bind_variable(declared.symbol, declared.position)
        may_be_read_early = initial is None or declared.word in piece.tokens.words[initial.first : initial.last + 1]
        resets = may_be_read_early or self.declarations[symbol.name] > 1
        self._out.part(clauses.declarator, node, (symbol, resets, declared.lengths))

    def _static(self, piece: ToyPiece, declared: Declared) -> None:
        symbol = self.bind_variable(declared.symbol, declared.position)
        self._out.note_names(declared.node)
        self._function.statics[symbol.name] = static = static_of(symbol)
        try:
            if (initial := initializer(declared.node)) and not symbol.cells:
                setup = first_value(symbol, piece.tokens, self._out.symbols, initial)
                self._function.statics[symbol.name] = static._replace(setup=setup)
        except Mistake as mistake:
            self._out.report(mistake)
        except FollowOn:
            self._out.report(None)

    def _global(self, declared: Declared, is_extern: bool) -> None:
        symbol, has_value = self._out.outer[declared.word], initializer(declared.node) is not None
        earlier = self._defined_globals.get(declared.word)
        if not _agree(declared.symbol, symbol) or (earlier and has_value):
            self._out.type_error(declared.word + DECLARED_TWO_WAYS, declared.position)
        elif symbol.type.varies:
            self._out.type_error("The size of a global array must be a constant", declared.node)
        elif has_value or not (is_extern or earlier is not None):
            self._defined_globals[declared.word] = has_value
            self._out.function.defined_globals.add(declared.word)
            self._out.part(clauses.declarator, declared.node, (symbol, False, declared.lengths))
        else:
            self._out.note_names(declared.node)

    def _declared_elsewhere(self, declared: Declared) -> None:
        """A prototype, or an `extern`. It brings the outer name back into scope."""
        word, symbol, outer = declared.word, declared.symbol, self._out.outer.get(declared.word)
        if outer and not outer.is_unknown and outer.role != "library" and not _agree(symbol, outer):
            self._out.type_error(declared.word + DECLARED_TWO_WAYS, declared.position)
        elif initializer(declared.node):
            self._out.type_error("An extern variable cannot be given a value here", declared.node)
        elif self._out.symbols.get(word) is not outer or outer is None:
            self._bind(word, outer or symbol, declared.position)
        self._out.note_names(declared.node)


def _agree(one: Symbol, other: Symbol) -> bool:
    """Whether both may be declarations of the same thing."""
    is_alike = one.role == other.role or (one.is_function and other.is_function)
    return is_alike and are_compatible(one.type, other.type)

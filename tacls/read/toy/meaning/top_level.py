"""The names that every function of a toy file can see: globals, functions, types, enums and macros."""

from collections.abc import Iterable

from tacls.read.parsing.grammar import Node
from tacls.read.toy.meaning.declarations import declared_in, function_declared_by
from tacls.read.toy.meaning.headers import PREDEFINED
from tacls.read.toy.meaning.signatures import BUILT_IN
from tacls.read.toy.meaning.specifiers import Declared, has_word
from tacls.read.toy.meaning.symbols import UNKNOWN, Symbol
from tacls.read.toy.meaning.types import CType, parts_of
from tacls.read.toy.meaning.values import SEMANTICS
from tacls.read.toy.syntax.pieces import ToyPiece
from tacls.read.toy.syntax.recovery import mistake_in
from tacls.read.toy.syntax.shapes import initializer
from tacls.read.toy.syntax.unsupported import feature_of
from tacls.read.toy.writing.printing import NOTATION
from tacls.represent.ir.program import Context
from tacls.support.caching import Memo, lazy

_NOTHING = Node("type", (), (), -1, -1)
OUTERMOST = -1  # the block of what stands outside functions


class Summary:
    """What the rest of the file needs to know of a function."""

    def __init__(self, pieces: list[tuple[ToyPiece, int]]) -> None:
        self.pieces = pieces  # each with its line
        self.header = pieces[0][0]
        outward = dict.fromkeys([piece for piece, _ in pieces if piece.may_reach_outside])
        self.addressed = addressed_by(outward)
        self.externs = tuple(filter(_is_extern, outward))

    @lazy
    def names(self) -> frozenset[str]:
        return frozenset(name for piece, _ in self.pieces for name in piece.names)


def addressed_by(pieces: Iterable[ToyPiece]) -> frozenset[str]:
    return frozenset(name for piece in pieces for name in piece.addressed)


def _is_extern(piece: ToyPiece) -> bool:
    return piece.kind == "declare" and "extern" in piece.tokens.words


def has_statements(top: Iterable[ToyPiece]) -> bool:
    return any(piece.kind not in ("declare", "bad") and piece.tokens.words != [";"] for piece in top)


class TopLevel:
    """What the text outside functions declares. It outlives edits inside them."""

    def __init__(self, pieces: list[ToyPiece], macros: dict[str, Symbol], has_functions: bool) -> None:
        self.key = pieces, macros, has_functions
        self.pieces = pieces.copy()  # as they are read after the typedefs above them
        self.symbols = PREDEFINED | macros
        self.declared: dict[int, list[Declared]] = {}  # by piece
        self.functions: Memo[ToyPiece, Declared] = Memo(self._function)  # by header
        self._macros = macros
        self._variables: dict[str, None] = {}
        self.private: set[str] = set()  # what is declared `static`, so that no other file can name it
        self.defined: set[str] = set()  # what is declared without `extern`, or with a value
        depth = 0
        for number, written in enumerate(pieces if has_functions else ()):
            self.pieces[number] = piece = written.among(self.symbols)
            depth += (piece.kind == "open") - (piece.kind == "close")
            if piece.kind == "bad":
                unknown = UNKNOWN._replace(feature=feature_of(mistake_in(piece, self.symbols).message))
                self.symbols = dict.fromkeys(piece.names, unknown) | self.symbols
            elif piece.kind == "declare" and depth == 0:
                names = declared_in(piece.tokens, piece.node.nodes[0], self.symbols, OUTERMOST)
                self.declared[number] = list(map(self._add, names))
                self._note_linkage(piece, self.declared[number])
        self._prototypes = {word for word, symbol in self.symbols.items() if symbol.role == "function"}
        self.type_words = frozenset(word for word, symbol in self.symbols.items() if symbol.role == "typedef")

    def _note_linkage(self, piece: ToyPiece, declared: list[Declared]) -> None:
        type = piece.node.nodes[0].nodes[0]
        is_static, is_extern = (has_word(piece.tokens, type, word) for word in ("static", "extern"))
        self.private.update(each.word for each in declared if is_static)
        self.defined.update(each.word for each in declared if initializer(each.node) or not is_extern)

    def _add(self, declared: Declared) -> Declared:
        declared = as_of_library(declared)
        word, symbol, earlier = declared.word, declared.symbol, self.symbols.get(declared.word)
        if word in self._macros:
            return declared
        if symbol.is_variable and not symbol.is_unknown:
            # `extern int a[];` and `int g;` may come before or after the declaration that says it all.
            if earlier and word in self._variables and earlier.type.is_complete and not initializer(declared.node):
                return declared
            symbol = as_global(symbol)
            self._variables[word] = None
        if not (symbol.is_function and symbol.type.params is None and earlier and earlier.is_function):
            self.symbols[word] = symbol
        return declared

    def _function(self, written: ToyPiece) -> Declared:
        header = written.among(self.symbols)
        if tree := header.node if header.kind == "function" else header.untyped_header():
            declared = function_declared_by(header.tokens, tree, self.symbols)
            type = declared.symbol.type
            if type.kind == "function" and type.params is None:  # in a definition, `()` says that there are none
                return declared._replace(symbol=declared.symbol._replace(type=type._replace(params=())))
            return declared
        position, mistake = header.tokens.words.index("(") - 1, mistake_in(header, self.symbols)
        unknown = UNKNOWN._replace(name=header.tokens.words[position], feature=feature_of(mistake.message))
        return Declared(unknown.name, unknown, _NOTHING, position, mistake)

    def scope_of(self, summaries: list[Summary]) -> tuple[Context, dict[str, Symbol]]:
        """Among top-level statements, a variable is global only if a function uses it."""
        pieces, symbols = self.pieces, self.symbols.copy()
        names = {name for name in self._variables if symbols[name].is_static}
        if has_statements(pieces):
            for name in [name for name in names if not any(name in summary.names for summary in summaries)]:
                names.remove(name)
                del symbols[name]
        inner = [piece.among(symbols) for each in summaries for piece in each.externs]
        for piece in filter(_is_extern, (*pieces, *inner)):
            for word, symbol, *_ in declared_in(piece.tokens, piece.node.nodes[0], symbols):
                if symbol.is_static and word not in symbols:
                    symbols[word] = as_global(symbol)
                    names.add(word)
        self.functions.trim([summary.header for summary in summaries])
        for summary in summaries:
            word, symbol, *_ = self.functions[summary.header]
            if word not in self._macros:
                symbols[word] = symbol
                names.discard(word)
        addressed = addressed_by(pieces).union(*(each.addressed for each in summaries))
        if self._may_be_given_addresses(summaries, symbols, names):
            addressed |= names - self.private
        return _context({name: symbols[name] for name in names}, addressed), symbols

    def _may_be_given_addresses(self, summaries: list[Summary], symbols: dict[str, Symbol], globals: set[str]) -> bool:
        """Whether this is only a part of a program, and another file could hand it a pointer to one of its globals."""
        own = {self.functions[summary.header].word for summary in summaries}
        others = [symbols[word] for word in self._prototypes - own] + [symbols[name] for name in globals - self.defined]
        if not others and ("main" in own or has_statements(self.pieces)):
            return False
        shared = [*others, *(symbols[word] for word in (own | globals) - {"main"})]
        return any(part.kind == "pointer" or part.record for each in shared for part in parts_of(each.type))


def _context(globals: dict[str, Symbol], addressed: frozenset[str]) -> Context:
    arrays = {name: symbol.type for name, symbol in globals.items() if symbol.type.is_aggregate}
    scalars = {name: symbol.type for name, symbol in globals.items() if name not in arrays}
    return Context(
        SEMANTICS,
        NOTATION,
        frozenset(globals),
        frozenset(arrays),
        frozenset(name for name, type in scalars.items() if name in addressed or type.is_volatile),
        frozenset((name, symbol.value) for name, symbol in globals.items() if symbol.value),
        frozenset((name, _shape(type)) for name, type in arrays.items() if type.is_complete and not type.varies),
        frozenset((name, symbol.type.cell) for name, symbol in globals.items()),
    )


def _shape(type: CType) -> tuple[int, ...]:
    """A struct counts as a row of bytes."""
    return *map(int, type.lengths), *([max(type.innermost.size, 1)] if type.innermost.record else [])


def as_of_library(declared: Declared) -> Declared:
    """A prototype does not make one of the library's functions the file's own."""
    if declared.symbol.is_function and declared.word in BUILT_IN:
        return declared._replace(symbol=declared.symbol._replace(role="library"))
    return declared


def as_global(symbol: Symbol) -> Symbol:
    """Functions need not be read again when what a variable starts with is edited."""
    return symbol._replace(is_static=True, cells=symbol.cells if symbol.is_const else None)

"""The names that every function of a toy file can see: globals, functions, enums and macros."""

import math
from collections.abc import Iterable, Iterator

from tacls.read.parsing.grammar import Node
from tacls.read.toy.meaning.declarations import Declared, Reader, declared_in, initializer
from tacls.read.toy.meaning.signatures import BUILT_IN
from tacls.read.toy.meaning.symbols import UNKNOWN, Symbol
from tacls.read.toy.meaning.values import SEMANTICS, constant
from tacls.read.toy.syntax.pieces import ToyPiece
from tacls.read.toy.syntax.unsupported import feature_of
from tacls.read.toy.writing.printing import NOTATION
from tacls.represent.ir.expressions import const
from tacls.represent.ir.program import Context
from tacls.support.caching import Memo, lazy

_NOTHING = Node("type", (), (), -1, -1)
_FROM_HEADERS = {"EOF": -1, "EXIT_SUCCESS": 0, "EXIT_FAILURE": 1, "INT_MAX": 2**31 - 1, "INT_MIN": -(2**31)}
_FROM_MATH = {"M_PI": math.pi, "M_E": math.e, "M_SQRT2": math.sqrt(2), "M_LN2": math.log(2)}
# Before C23 these are not keywords, and a file may define them.
_TRUTHS = {
    name: Symbol(name, "int", role="literal", value=const(value)) for value, name in enumerate(("false", "true"))
}
PREDEFINED = _TRUTHS | {
    name: Symbol(name, constant(value).type, role="constant", value=const(value))
    for name, value in (_FROM_HEADERS | _FROM_MATH).items()
}


class Summary:
    """What the rest of the file needs to know of a function."""

    def __init__(self, pieces: list[tuple[ToyPiece, int]]) -> None:
        self.pieces = pieces  # each with its line
        self.header = pieces[0][0]
        outward = dict.fromkeys([piece for piece, _ in pieces if piece.may_reach_outside])
        self.addressed = frozenset(name for piece in outward for name in _addressed(piece))
        self.externs = tuple(filter(_is_extern, outward))

    @lazy
    def names(self) -> frozenset[str]:
        return frozenset(name for piece, _ in self.pieces for name in piece.names)


def name_position(header: ToyPiece) -> int:
    if header.kind == "function":
        return header.node.nodes[1].first
    return header.tokens.words.index("(") - 1


def _addressed(piece: ToyPiece) -> Iterator[str]:
    if "&" in piece.tokens.words:
        words = piece.tokens.words
        for at in range(1, len(words)):
            if words[at] == "&" and words[at - 1] in "(,":
                yield next((word for word in words[at + 1 :] if word != "("), "")


def _is_extern(piece: ToyPiece) -> bool:
    return piece.kind == "declare" and "extern" in piece.tokens.words


def has_statements(top: Iterable[ToyPiece]) -> bool:
    return any(piece.kind not in ("declare", "needless", "bad") and piece.tokens.words != [";"] for piece in top)


class TopLevel:
    """What the text outside functions declares. It outlives edits inside them."""

    def __init__(self, pieces: list[ToyPiece], macros: dict[str, Symbol], has_functions: bool) -> None:
        self.key = pieces, macros, has_functions
        self.symbols = PREDEFINED | macros
        self.declared: dict[int, list[Declared]] = {}  # by piece
        self.functions: Memo[ToyPiece, Declared] = Memo(self._function)  # by header
        self._macros = macros
        self._variables: dict[str, None] = {}
        depth = 0
        for number, piece in enumerate(pieces if has_functions else ()):
            depth += (piece.kind == "open") - (piece.kind == "close")
            if piece.kind == "bad":
                unknown = UNKNOWN._replace(feature=feature_of(piece.mistake_among(self.symbols).message))
                self.symbols = dict.fromkeys(piece.names, unknown) | self.symbols
            elif piece.kind == "declare" and depth == 0:
                names = declared_in(piece.tokens, piece.node.nodes[0], self.symbols)
                self.declared[number] = list(map(self._add, names))

    def _add(self, declared: Declared) -> Declared:
        word, symbol, earlier = declared.word, declared.symbol, self.symbols.get(declared.word)
        if word in self._macros or (symbol.params is not None and word in BUILT_IN):
            return declared
        if symbol.is_variable and not symbol.is_unknown:
            # `extern int a[];` and `int g;` may come before or after the declaration that says it all.
            if earlier and word in self._variables and 0 not in earlier.dimensions and not initializer(declared.node):
                return declared
            symbol = as_global(symbol)
            self._variables[word] = None
        if not (symbol.implicit and earlier and earlier.params is not None):
            self.symbols[word] = symbol
        return declared

    def _function(self, header: ToyPiece) -> Declared:
        type, signature = header.node.nodes if header.kind == "function" else (_NOTHING, header.untyped_signature())
        if signature:
            declared = Reader(header.tokens, self.symbols, type).declared(signature)
            return declared._replace(symbol=declared.symbol._replace(implicit=False))
        name, mistake = header.tokens.words[name_position(header)], header.mistake_among(self.symbols)
        return Declared(name, UNKNOWN._replace(name=name, feature=feature_of(mistake.message)), _NOTHING, mistake)

    def scope_of(self, summaries: list[Summary]) -> tuple[Context, dict[str, Symbol]]:
        """Among top-level statements, a variable is global only if a function uses it."""
        pieces, symbols = self.key[0], self.symbols.copy()
        names = {name for name in self._variables if symbols[name].is_static}
        if has_statements(pieces):
            for name in [name for name in names if not any(name in summary.names for summary in summaries)]:
                names.remove(name)
                del symbols[name]
        for piece in (*filter(_is_extern, pieces), *(piece for each in summaries for piece in each.externs)):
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
        arrays = frozenset(name for name in names if symbols[name].dimensions)
        addressed = {name for piece in pieces for name in _addressed(piece)}
        addressed.update(*(each.addressed for each in summaries))
        constants = frozenset((name, value) for name in names if (value := symbols[name].value))
        shapes = frozenset((name, symbols[name].dimensions) for name in arrays if all(symbols[name].dimensions))
        addressed_scalars = frozenset(names & addressed) - arrays
        context = Context(SEMANTICS, NOTATION, frozenset(names), arrays, addressed_scalars, constants, shapes)
        return context, symbols


def as_global(symbol: Symbol) -> Symbol:
    """Functions need not be read again when what a variable starts with is edited."""
    return symbol._replace(is_static=True, cells=symbol.cells if symbol.is_const else None)

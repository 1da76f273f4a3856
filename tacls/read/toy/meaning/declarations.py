"""Reads what a declaration says of each name in it."""

from collections import ChainMap
from collections.abc import Iterator

from tacls.read.parsing.grammar import Mistake, Node, Tokens, walk
from tacls.read.toy.meaning.expressions import Evaluator
from tacls.read.toy.meaning.initializers import Layout
from tacls.read.toy.meaning.specifiers import NO_BLOCK, Declared, TypeReader, has_word
from tacls.read.toy.meaning.symbols import UNKNOWN, Cells, FollowOn, Symbol, Symbols, tag_key
from tacls.read.toy.meaning.types import INT, CType, parts_of, spelled
from tacls.read.toy.meaning.values import Typed, known, type_error
from tacls.read.toy.syntax.shapes import initializer, name_in
from tacls.read.toy.syntax.unsupported import feature_of, outside


def declared_in(tokens: Tokens, declaration: Node, symbols: Symbols, block: int = NO_BLOCK) -> Iterator[Declared]:
    """The caller puts each name into `symbols` before it asks for the next, which may use it."""
    type, *declarators = declaration.nodes
    reader = Reader(tokens, symbols, type, block)
    try:
        base = reader.types.base(type, is_alone=not declarators)
    except (Mistake, FollowOn) as error:
        yield from _all_unknown(tokens, [*_defined_in(tokens, type), *declarators] or [type], error)
        return
    yield from reader.introduced()
    for node in declarators:
        declared = reader.declared(base, node)
        yield from reader.introduced()
        yield declared


def function_declared_by(tokens: Tokens, header: Node, symbols: Symbols) -> Declared:
    """In old C, a header may have no type."""
    reader = Reader(tokens, symbols, header.nodes[0], NO_BLOCK)
    try:
        base = reader.types.base(header.nodes[0]) if header.nodes[0].first >= 0 else INT
    except (Mistake, FollowOn) as error:
        return next(_all_unknown(tokens, [header], error))
    return reader.declared(base, header)


def _defined_in(tokens: Tokens, type: Node) -> list[Node]:
    """The enum constants, and the enums and records that get a tag."""
    nodes = walk(type)
    tagged = (each for each in nodes if each.kind in ("enum", "record") and tokens.kinds[each.first + 1] == "TAG")
    defined = [each for each in tagged if tokens.words[each.last] == "}"]
    return defined + [each for each in nodes if each.kind == "enumerator"]


def _all_unknown(tokens: Tokens, nodes: list[Node], error: Exception) -> Iterator[Declared]:
    """The first has the mistake."""
    mistake = error.with_traceback(None) if isinstance(error, Mistake) else None
    feature = feature_of(mistake.message) if mistake else ""
    for node in nodes:
        position = node.first + 1 if node.kind in ("enum", "record") else None if node.kind == "type" else name_in(node)
        word = "" if position is None else tokens.words[position]
        word = tag_key(word) if node.kind in ("enum", "record") else word
        yield Declared(word, UNKNOWN._replace(name=word, feature=feature), node, position or node.first, mistake)
        mistake = None


class Reader:
    """Reads the names that follow one type."""

    def __init__(self, tokens: Tokens, symbols: Symbols, type: Node, block: int) -> None:
        self._tokens, self._symbols, self._type = tokens, symbols, type
        self._mentioned: dict[str, None] = {}
        self.types = TypeReader(tokens, symbols, self._evaluator, block)
        self._handed_over = 0

    def _evaluator(self, symbols: Symbols) -> Evaluator:
        return Evaluator(self._tokens, symbols, self._mentioned)

    def _taken_mentions(self) -> tuple[str, ...]:
        mentioned = tuple(self._mentioned)
        self._mentioned.clear()
        return mentioned

    def introduced(self) -> list[Declared]:
        """The tags and enum constants that are new."""
        new, self._handed_over = self.types.introduced[self._handed_over :], len(self.types.introduced)
        return [each._replace(mentioned=self._taken_mentions()) for each in new]

    def declared(self, base: CType, node: Node) -> Declared:
        first_length = len(self.types.lengths)
        try:
            word, type = self.types.name(node), self.types.shaped(base, node)
            symbol = self._symbol(Symbol(word, type), node)
        except (Mistake, FollowOn) as error:
            return next(_all_unknown(self._tokens, [node], error))
        lengths = tuple(self.types.lengths[first_length:])
        params = self.types.params if symbol.is_function else ()
        return Declared(word, symbol, node, name_in(node) or 0, None, self._taken_mentions(), lengths, params)

    def _has(self, word: str) -> bool:
        return self._type.first >= 0 and has_word(self._tokens, self._type, word)

    def _symbol(self, symbol: Symbol, node: Node) -> Symbol:
        type, initial, where = symbol.type, initializer(node), self._tokens.range(node)
        is_variable = not self._has("typedef") and type.kind != "function"
        if initial and not is_variable:
            raise type_error("Only a variable can be given a value", where)
        is_static, is_extern = self._has("static"), self._has("extern")
        if (is_static or not is_variable) and type.kind != "function" and any(each.varies for each in parts_of(type)):
            raise outside("A typedef or a static variable with a variable length", where)
        if not is_variable:
            if type.record and not type.record.alias and self._has("typedef"):
                type.record.alias = symbol.name
            return symbol._replace(role="typedef" if self._has("typedef") else "function")
        symbol = symbol._replace(is_static=is_static or is_extern)
        if initial and type.kind == "array" and not type.length:
            symbol = symbol._replace(type=self._layout(symbol, initial).type)
        if symbol.type.size // symbol.type.cell.size >= 2**31:
            raise type_error(f"{symbol.name} is too large: its size must fit in an int", where)
        if not symbol.type.is_complete and not (is_extern and not initial):
            reason = "needs a positive size" if type.kind == "array" else f"cannot have the type {spelled(type)}"
            raise type_error(f"{symbol.name} {reason}" + ", which is not defined here" * bool(type.record), where)
        is_wanted = (symbol.is_const or is_static) and type.innermost.is_number and not type.innermost.is_volatile
        return self._with_values(symbol, initial) if initial and is_wanted else symbol

    def _own_evaluator(self, symbol: Symbol) -> Evaluator:
        """In its initialiser, its own name already hides any outer one."""
        return Evaluator(self._tokens, ChainMap({symbol.name: symbol}, self._symbols))  # type: ignore[arg-type]

    def _layout(self, symbol: Symbol, initial: Node) -> Layout:
        return Layout(self._tokens, self._own_evaluator(symbol), symbol.type, initial)

    def _with_values(self, symbol: Symbol, initial: Node) -> Symbol:
        """With what its initialiser gives it, if all of that is constant."""
        evaluator, values = self._own_evaluator(symbol), {}
        for offset, type, cell, _ in self._layout(symbol, initial).cells:
            try:
                value = cell if isinstance(cell, Typed) else evaluator.converted(cell, type)
            except Mistake:
                if symbol.is_static:
                    raise
                return symbol  # lowering it will tell whether that is a mistake in code that runs
            if (number := known(value)) is None:
                return symbol
            values[offset // type.size] = number
        if symbol.is_static:  # no instruction will read what it needs
            self._mentioned |= evaluator.mentioned
        symbol = symbol._replace(cells=Cells(values))
        return symbol._replace(value=values[0]) if symbol.is_const and symbol.type.is_number else symbol

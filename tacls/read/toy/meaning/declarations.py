"""Reads what a declaration says of each name in it, and which value of its initialiser goes into which cell."""

from collections.abc import Iterator
from math import prod
from typing import NamedTuple

from tacls.read.parsing.grammar import Mistake, Node, Tokens, walk
from tacls.read.toy.meaning.constants import Evaluator, string_cells
from tacls.read.toy.meaning.effects import has_effects
from tacls.read.toy.meaning.specifiers import base_type, enum_in, has_word, tag_position
from tacls.read.toy.meaning.symbols import UNKNOWN, Cells, FollowOn, Symbol, Symbols, tag_key
from tacls.read.toy.meaning.values import Typed, known
from tacls.read.toy.syntax.unsupported import LONG, VARIABLE_LENGTH, feature_of, outside
from tacls.represent.ir.expressions import Const, const


class Declared(NamedTuple):
    word: str
    symbol: Symbol  # unknown if there is a mistake
    node: Node  # a declarator, a signature, an enumerator, or for a tag the enum
    mistake: Mistake | None = None
    mentioned: tuple[str, ...] = ()  # the const variables that its constant expressions need


def declared_in(tokens: Tokens, declaration: Node, symbols: Symbols) -> Iterator[Declared]:
    """The caller puts each name into `symbols` before it asks for the next, which may use it."""
    type, *declarators = declaration.nodes
    reader = Reader(tokens, symbols, type)
    if (enum := enum_in(type)) and enum.nodes:
        reader.enum_type = "unsigned"  # gcc's choice, unless a value is negative
        yield from map(reader.declared, enum.nodes)
        if (position := tag_position(tokens, enum)) is not None:
            yield Declared(key := tag_key(tokens.words[position]), Symbol(key, reader.enum_type, role="tag"), enum)
    yield from map(reader.declared, declarators)


class Reader:
    """Reads the names that follow one type. Each kind of node has a method of the same name."""

    def __init__(self, tokens: Tokens, symbols: Symbols, type: Node) -> None:
        self._tokens, self._symbols, self._type = tokens, symbols, type
        self._evaluator = Evaluator(tokens, symbols)
        self._next_enumerator: int | None = 0  # None after a mistake
        self.enum_type: str | None = None

    def declared(self, node: Node) -> Declared:
        word, self._evaluator = self._tokens.words[node.first], Evaluator(self._tokens, self._symbols)
        try:
            symbol: Symbol = getattr(self, "_" + node.kind)(node)
        except Mistake as mistake:
            unknown = UNKNOWN._replace(name=word, feature=feature_of(mistake.message))
            return Declared(word, unknown, node, mistake.with_traceback(None))
        except FollowOn:
            return Declared(word, UNKNOWN._replace(name=word), node)
        return Declared(word, symbol, node, None, tuple(self._evaluator.mentioned))

    def _enumerator(self, node: Node) -> Symbol:
        value, self._next_enumerator = self._next_enumerator, None
        if node.nodes:
            value = self._evaluator.required_integer(node.nodes[0], "The value in an enum")
        if value is None:
            raise FollowOn
        if not -(2**31) <= value < 2**31:
            raise outside(LONG, self._tokens.range(node), "this value does not fit in an int")
        self._next_enumerator, self.enum_type = value + 1, "int" if value < 0 else self.enum_type
        return Symbol(self._tokens.words[node.first], "int", role="constant", value=const(value))

    def _signature(self, node: Node) -> Symbol:
        if any(each.kind == "dimension" for each in self._type.nodes):
            raise Mistake("A function cannot return an array", self._tokens.range(self._type), "type-error")
        params: list[Symbol] = []
        for each in node.nodes:  # a size may name an earlier parameter
            has_sizes = any(inner.kind == "dimension" and inner.nodes for inner in walk(each))
            symbols = {**self._symbols, **{param.name: param for param in params}} if has_sizes else self._symbols
            params.append(Reader(self._tokens, symbols, each.nodes[0])._parameter(each))
        type = base_type(self._tokens, self._type, self._symbols, self.enum_type)
        kept = tuple(param for param in params if param.type != "void")
        return Symbol(self._tokens.words[node.first], type, (), kept, implicit=not params, role="function")

    def _parameter(self, node: Node) -> Symbol:
        """C ignores the first size of an array that is a parameter."""
        brackets = self._brackets(node)
        if any(map(has_effects, brackets[:1])):
            raise outside(VARIABLE_LENGTH, self._tokens.range(brackets[0]))
        sizes = (0,) * bool(brackets) + tuple(map(self._evaluator.size, brackets[1:]))
        return self._variable(node, self._tokens.words[node.leaves[0]] if node.leaves else "", sizes)

    def _brackets(self, node: Node) -> list[Node]:
        """`float [20] a` and `float a[20]` mean the same."""
        return [each for each in (*node.nodes, *self._type.nodes) if each.kind == "dimension"]

    def _variable(self, node: Node, name: str, sizes: tuple[int, ...]) -> Symbol:
        type = base_type(self._tokens, self._type, self._symbols, self.enum_type)
        if type == "void" and (name or sizes):
            raise Mistake(f"{name or 'An array'} cannot have the type void", self._tokens.range(node), "type-error")
        if 0 in sizes[1:]:
            raise Mistake("Only the first size of an array can be left out", self._tokens.range(node), "type-error")
        return Symbol(name, type, sizes, is_const=has_word(self._tokens, self._type, "const"))

    def _declarator(self, node: Node) -> Symbol:
        tokens, initial = self._tokens, initializer(node)
        symbol = self._variable(node, tokens.words[node.first], tuple(map(self._evaluator.size, self._brackets(node))))
        is_static, is_extern = (has_word(tokens, self._type, word) for word in ("static", "extern"))
        symbol = symbol._replace(is_static=is_static or is_extern)
        if initial and symbol.dimensions[:1] == (0,):
            rows = Layout(tokens, self._symbols, symbol, initial).rows
            symbol = symbol._replace(dimensions=(rows, *symbol.dimensions[1:]))
        if not (is_extern and not initial) and not 0 < prod(symbol.dimensions) < 2**31:
            raise Mistake("This array needs a positive size that fits in an int", tokens.range(node), "type-error")
        return self._with_values(symbol, initial) if initial and (symbol.is_const or is_static) else symbol

    def _with_values(self, symbol: Symbol, initial: Node) -> Symbol:
        """With what its initialiser gives it, if all of that is constant."""
        tokens, values = self._tokens, {}
        symbols = {**self._symbols, symbol.name: symbol}  # its own name already hides any outer one
        evaluator = Evaluator(tokens, symbols)
        layout = Layout(tokens, symbols, symbol, initial) if symbol.dimensions else None
        cells = layout.cells if layout else [(0, scalar_value(tokens, initial))]
        for offset, cell in cells:
            try:
                value = known(cell) if isinstance(cell, Typed) else evaluator.constant(cell, symbol.type)
            except Mistake:
                if symbol.is_static:
                    raise
                value = None  # lowering it will tell whether that is a mistake in code that runs
            if value is None:
                return symbol
            values[offset] = value
        if symbol.is_static:  # no instruction will read what it needs
            self._evaluator.mentioned |= evaluator.mentioned
        symbol = symbol._replace(cells=Cells(values))
        return symbol._replace(value=values[0]) if symbol.is_const and not symbol.dimensions else symbol


def initializer(declarator: Node) -> Node | None:
    return declarator.nodes[-1] if declarator.kind == "declarator" and len(declarator.leaves) > 1 else None


def scalar_value(tokens: Tokens, initial: Node) -> Node:
    """A single value may stand in braces too."""
    while initial.kind == "braces":
        if len(initial.nodes) != 1:
            raise Mistake("Expected one value in these braces", tokens.range(initial), "type-error")
        initial = initial.nodes[0]
    return initial


class Layout:
    """Inner braces may be left out. Those that are there belong to the largest row that starts at their place."""

    def __init__(self, tokens: Tokens, symbols: Symbols, array: Symbol, initial: Node) -> None:
        self._tokens, self._symbols, self._type = tokens, symbols, array.type
        self.cells: list[tuple[int, Node | Typed]] = []  # by offset: an expression, or a character of a string
        end = self._fill(initial, array.dimensions, 0)
        self.rows = -(-end // prod(array.dimensions[1:]))  # how many the values reach into

    def _fill(self, initial: Node, dimensions: tuple[int, ...], start: int) -> int:
        """Gives how many cells it takes up."""
        if len(dimensions) == 1 and (string := self._string(initial)):
            return self._fill_from_string(initial, string, dimensions[0], start)
        if initial.kind != "braces":
            raise Mistake("Expected the array's values in braces", self._tokens.range(initial), "type-error")
        offset = 0
        for node in initial.nodes:
            if dimensions[0] and offset >= prod(dimensions):
                raise self._no_room(node)
            rows = (dimensions[depth:] for depth in range(1, len(dimensions)))
            starting = [row for row in rows if offset % prod(row) == 0]
            if starting and (node.kind == "braces" or self._string(node)):
                row = starting[0] if node.kind == "braces" else starting[-1]
                self._fill(node, row, start + offset)
                offset += prod(row)
            else:
                self.cells.append((start + offset, scalar_value(self._tokens, node)))
                offset += 1
        return offset

    def _string(self, node: Node) -> Typed | None:
        node = node.nodes[0] if node.kind == "braces" and len(node.nodes) == 1 else node
        if self._type != "char" or node.kind not in ("literal", "variable"):
            return None
        if node.kind == "variable" and not self._symbols.get(self._tokens.words[node.first], UNKNOWN).macro:
            return None
        value = Evaluator(self._tokens, self._symbols).value(node)
        return value if value.type == "string" and isinstance(value.expr, Const) else None

    def _fill_from_string(self, node: Node, string: Typed, size: int, start: int) -> int:
        *characters, _ = cells = string_cells(string)
        if size and len(characters) > size:  # the zero at its end may be left out
            raise self._no_room(node)
        self.cells += enumerate(characters, start)
        return len(cells)

    def _no_room(self, node: Node) -> Mistake:
        return Mistake("The array has no room for this value", self._tokens.range(node), "type-error")

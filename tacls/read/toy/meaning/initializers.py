"""Works out which value of an initialiser goes into which cell of an array."""

from math import prod

from tacls.read.parsing.grammar import Mistake, Node, Tokens
from tacls.read.toy.meaning.constants import Evaluator, string_cells
from tacls.read.toy.meaning.symbols import UNKNOWN, Symbol, Symbols
from tacls.read.toy.meaning.values import Typed
from tacls.represent.ir.expressions import Const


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

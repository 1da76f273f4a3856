"""Lowers the expressions of one line."""

from abc import ABC, abstractmethod

from tacls.read.parsing.grammar import Mistake, Node, Tokens, ungrouped
from tacls.read.parsing.literals import number_value, unquoted, wrapped
from tacls.read.parsing.symbols import BY_SYMBOL
from tacls.represent.ir.expressions import Address, Const, Expr, Named, Op, const
from tacls.represent.ir.instructions import Place
from tacls.represent.ir.operators import ELEMENT, LOAD, ROW
from tacls.represent.ir.values import Char, Member

BINARY = {"and": "&&", "or": "||", "xor": "^", "mod": "%", "<>": "!=", "≠": "!=", "≤": "<=", "≥": ">=", "=": "=="}
UNARY = {"-": "neg", "minus": "neg", "uminus": "neg", "!": "!", "not": "!", "~": "~", "*": "load"}
UNARY |= {"inttofloat": "float", "inttoreal": "float"}
TYPES = {"double": "float", "real": "float"}
_ROW_BITS = 20
_NOT_INTEGER = {"float", "float32", "char", "bits2float"}


class Operands(ABC):
    def __init__(self, tokens: Tokens, bits: int, typed_values: bool) -> None:
        self.tokens = tokens
        self._bits = bits
        self._typed_values = typed_values
        self._places: list[Place] = []
        self.non_integers = False
        self.nested = False  # an operand turned out to have operators of its own
        self.habits: dict[str, str] = {}

    def word(self, position: int) -> str:
        return self.tokens.words[position].lower()

    def take_places(self) -> tuple[Place, ...]:
        places, self._places = tuple(self._places), []
        return places

    def placed(self, expr: Expr, item: Node | int) -> Expr:
        if self.tokens.is_written(item):
            self._places.append((expr, *self.tokens.range(item)))
        return expr

    def is_operand(self, node: Node) -> bool:
        """Whether it can stand beside an operator: a name, a literal, `&y`, `*p` or `a[i]`."""
        node = ungrouped(node)
        if node.kind in ("element", "member"):
            return all(map(self._is_simple, node.nodes))
        if node.kind == "unary" and self.word(node.first) in "*&":
            if self.word(node.first) == "&":
                return self.is_operand(node.nodes[0])
            return self._is_simple(node.nodes[0]) or self._is_displaced(node)
        return self._is_simple(node)

    def _is_displaced(self, node: Node) -> bool:
        """Whether it is `*(p + 4)` or `*(p - 4)`, which mean `p[4]` and `p[-4]`."""
        if node.kind != "unary" or self.word(node.first) != "*" or ungrouped(node.nodes[0]).kind != "binary":
            return False
        inner = ungrouped(node.nodes[0])
        (base, offset), sign = inner.nodes, self.word(inner.leaves[0])
        fits = self._is_simple(offset) if sign == "+" else sign == "-" and self.word(offset.first).isdecimal()
        return base.kind == "variable" and fits and self._is_simple(offset)

    def _is_simple(self, node: Node) -> bool:
        node = ungrouped(node)
        signed = node.kind == "unary" and self.word(node.first) in "+-" and node.last == node.first + 1
        return node.kind in ("variable", "literal") or (signed and self.tokens.kinds[node.last] == "NUMBER")

    def operand(self, node: Node) -> Expr:
        self.nested |= not self.is_operand(node)
        return self.value(node)

    @abstractmethod
    def call_result(self, node: Node) -> Expr:
        """The value of a call that stands inside an expression."""

    def value(self, node: Node) -> Expr:
        """An operand, or one operator applied to operands."""
        node = ungrouped(node)
        words = self.tokens.words
        if node.kind == "variable":
            return self.placed(words[node.first], node)
        if node.kind == "literal" and self.tokens.kinds[node.first] == "NULL":
            return self.placed(Named(words[node.first], const(0)), node)
        if self._is_simple(node):
            return self.placed(self._literal(node), node)
        if node.kind in ("element", "member") or self._is_displaced(node):
            return self.placed(Op(ELEMENT, self.address(node)), node)
        if node.kind == "binary":
            symbol, left = self.word(node.leaves[0]), node.nodes[0]
            if symbol == "**" and left.kind == "unary" and not self.is_operand(left):
                raise Mistake("Expected brackets, to show which operator comes first", self.tokens.range(node))
            return self.placed(Op(BY_SYMBOL[BINARY.get(symbol, symbol)], tuple(map(self.operand, node.nodes))), node)
        if node.kind == "cast":
            return self.unary(TYPES.get(self.word(node.first + 1), self.word(node.first + 1)), node.nodes[0], node)
        if node.kind == "apply":
            self.nested = True
            return self.call_result(node)
        symbol, inner = self.word(node.first), ungrouped(node.nodes[0])
        if symbol == "&":
            if inner.kind == "element" and len(inner.nodes) == 1:
                return self.placed(Op(ROW, (*self.address(inner), const(1))), node)
            if inner.kind != "variable":
                raise Mistake("Expected a variable after '&'", self.tokens.range(inner))
            return self.placed(Address(words[inner.first]), node)
        if symbol == "**":
            self.nested |= not self._is_simple(inner)
            return self.placed(Op(LOAD, (Op(LOAD, (self.value(inner),)),)), node)
        return self.operand(inner) if symbol == "+" else self.unary(UNARY[symbol], inner, node)

    def unary(self, op: str, inner: Node, whole: Node) -> Expr:
        if op == "string":
            raise Mistake("There is no conversion to string", self.tokens.range(whole))
        self.non_integers |= op in _NOT_INTEGER
        return self.placed(Op(BY_SYMBOL[op], (self.operand(inner),)), whole)

    def address(self, node: Node) -> tuple[Expr, ...]:
        """The operands of `a[i]`, `a[i][j]`, `p.x` or `*p`."""
        words = self.tokens.words
        self.nested |= not self.is_operand(node)
        if self._is_displaced(node):
            self.habits["element"] = "*({} + {})"
            inner = ungrouped(node.nodes[0])
            base, offset = inner.nodes
            if self.word(inner.leaves[0]) == "+":
                return self.value(base), self.value(offset)
            return self.value(base), const(-int(self._literal(offset).value))
        if node.kind == "unary":
            return (self.value(node.nodes[0]),)
        if node.kind == "member":
            first, *index = map(self.value, node.nodes) if node.nodes else [self.placed(words[node.first], node.first)]
            return first, (index[0] if index else const(Member(words[node.last])))
        self.habits["element"] = "{}[{}]"
        array = self.placed(words[node.first], node.first)
        *rows, last = map(self.value, node.nodes)
        # The text does not say how long a row is, so rows lie far apart.
        row_bits = min(self._bits // (len(rows) + 1), _ROW_BITS)
        for depth, row in enumerate(rows):
            array = Op(ROW, (array, row, const(1 << row_bits * (len(rows) - depth))))
        return array, last

    def _literal(self, node: Node) -> Const:
        kind, text = self.tokens.kinds[node.last], "".join(self.tokens.words[node.first : node.last + 1])
        value: int | float | str
        if kind in ("NUMBER", "IMMEDIATE"):
            self.habits["immediate"] = "#" if kind == "IMMEDIATE" else ""
            value = wrapped(number_value(text.lstrip("#"), self.tokens.range(node)), self._bits)
        elif kind in ("STRING", "CHARACTER"):
            value = unquoted(text)
            value = Char(ord(value)) if kind == "CHARACTER" and len(value) == 1 else value
        else:
            value = text.lower() == "true" if self._typed_values else int(text.lower() == "true")
        self.non_integers |= type(value) is not int
        return const(value)

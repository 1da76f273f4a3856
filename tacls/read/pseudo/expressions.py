"""Lowers the expressions of one piece. Calls and reads become instructions, left to right; the rest stays a tree."""

from typing import Any, NamedTuple

from tacls.read.parsing.grammar import Mistake, Node, Tokens, ungrouped, walk
from tacls.read.parsing.literals import number_value, unquoted, wrapped
from tacls.read.parsing.symbols import BY_SYMBOL
from tacls.read.pseudo.printing import OPERATOR_OF, floored
from tacls.read.pseudo.recognising import Dialect
from tacls.represent.ir.expressions import Address, Const, Expr, Named, Op, const
from tacls.represent.ir.instructions import Instr, Kind, Place, Range
from tacls.represent.ir.library import NEVER_RETURN
from tacls.represent.ir.operators import NEGATED

READS = frozenset({"read", "input", "readint", "read_int"})
MAY_READ_INTO = frozenset({"get", "Get", "GET", "scan", "getint", "get_int", "accept"})
SLASHES = "its '//' may divide, or start a comment"
ROW = 1 << 16  # the length of a row, in every array of several dimensions
_MOST_OPERATORS = 40  # a larger tree is cut into temporaries, so that nothing later recurses far
_RELATIONS = {op.symbol for op in NEGATED}
_PREFIXES = {"-": "neg", "~": "~", "*": "load", "!": "!", "not": "!", "¬": "!"}


class Setting(NamedTuple):
    """All that the meaning of a piece depends on, besides its text."""

    dialect: Dialect
    bits: int
    macros: tuple[tuple[str, int], ...]
    taken: frozenset[str]  # the names such as `input` and `exit` that the program uses for something of its own


class Value(NamedTuple):
    expr: Expr
    places: tuple[Place, ...] = ()
    size: int = 0


def operation(op: str, where: Range | None, *operands: Value) -> Value:
    """Without a place, it is no expression of the tables, and no fix changes it."""
    expr = Op(BY_SYMBOL[op], tuple([each.expr for each in operands]))
    places = tuple([place for each in operands for place in each.places])
    return Value(expr, (*places, (expr, *where)) if where else places, 1 + sum(each.size for each in operands))


class Expressions:
    """Each kind of node has a method of the same name."""

    def __init__(self, tokens: Tokens, setting: Setting) -> None:
        self.tokens, self.setting = tokens, setting
        self.statement = tokens.whole  # the text of the row that is being made
        self.instrs: list[Instr] = []
        self.doubt = ""
        self._made_up = 0

    def emit(self, kind: Kind, dest: str | None, *operands: Value, **fields: Any) -> None:
        fields.setdefault("range", self.statement)
        places = tuple([place for each in operands for place in each.places])
        args = tuple([each.expr for each in operands])
        instr = Instr(kind, dest, args, text=self.tokens.text, places=places, **fields)
        if instr.operations:  # count what the statement would take as three-address code
            instr.weight = len(instr.operations) + (kind not in (Kind.ASSIGN, Kind.BRANCH))
        self.instrs.append(instr)

    def made_up(self) -> str:
        self._made_up += 1
        return f" {self._made_up}"

    def held(self, value: Value) -> Value:
        if isinstance(value.expr, Const):
            return value
        self.emit(Kind.ASSIGN, name := self.made_up(), value)
        return Value(name)

    def word(self, position: int) -> str:
        return self.tokens.words[position].lower()

    def value(self, node: Node) -> Value:
        value: Value = getattr(self, "_" + node.kind)(node)
        return self.held(value) if value.size > _MOST_OPERATORS else value

    def values(self, nodes: tuple[Node, ...], *earlier: Value) -> list[Value]:
        """What is computed before a call is saved, since the call may change its variables."""
        found = list(earlier)
        for node in nodes:
            found = [*map(self.held, found)] if found and self._has(node, "apply") else found
            found.append(self.value(node))
        return found

    def _has(self, node: Node, *kinds: str) -> bool:
        return any(each.kind in kinds for each in walk(node))

    def _variable(self, node: Node) -> Value:
        name = self.tokens.words[node.first]
        if name in READS and name not in self.setting.taken:
            return self._any(node)
        if (number := dict(self.setting.macros).get(name)) is not None:
            return Value(Named(name, const(number)))
        return Value(name, ((name, *self.tokens.range(node)),))

    def _any(self, node: Node) -> Value:
        self.emit(Kind.READ, name := self.made_up())
        return Value(name)

    def _literal(self, node: Node) -> Value:
        kind, word, where = self.tokens.kinds[node.first], self.tokens.words[node.first], self.tokens.range(node)
        if kind == "NUMBER":
            value = const(wrapped(number_value(word, where), self.setting.bits))
        elif kind == "STRING":
            text = unquoted(word)
            value = const(ord(text) if self.setting.dialect.is_c and word[0] == "'" and len(text) == 1 else text)
        else:
            value = const(int(word.lower() == "true"))
        return Value(value, ((value, *where),))

    def _group(self, node: Node) -> Value:
        value = self.value(node.nodes[0])
        if value.places and value.places[-1][1:] == self.tokens.range(node.nodes[0]):  # a fix takes the brackets too
            return value._replace(places=(*value.places[:-1], (value.places[-1][0], *self.tokens.range(node))))
        return value

    def address(self, node: Node) -> list[Value]:
        """Of an element or a pointee: the operands of its load or store."""
        if node.kind != "element":
            return [self.value(node.nodes[0])]
        name = self.tokens.words[node.first]
        array, indexes = Value(name, ((name, *self.tokens.range(node.first)),)), self.values(node.nodes[1:])
        for rank, index in enumerate(indexes[:-1], 1):
            array = operation("row", None, array, index, Value(const(ROW ** (len(indexes) - rank))))
        return [array, indexes[-1]]

    def _element(self, node: Node) -> Value:
        return operation("[]", self.tokens.range(node), *self.address(node))

    def _unary(self, node: Node) -> Value:
        sign, where, inner = self.word(node.first), self.tokens.range(node), ungrouped(node.nodes[0])
        if sign == "&" and inner.kind == "variable":
            address = Address(self.tokens.words[inner.first])
            return Value(address, ((address, where[0], self.tokens.ends[inner.first]),))
        if sign == "&":
            if inner.kind != "element":
                raise Mistake("Expected a variable or an array element after '&'", where)
            return operation("+", None, *self.address(inner))
        value = self.value(node.nodes[0])
        if sign == "alloc":
            self.emit(Kind.ALLOC, name := self.made_up(), Value(const(1)))
            self.emit(Kind.STORE, None, Value(name), value)
            return Value(name)
        if sign == "-" and node.nodes[0].kind == "literal" and self.tokens.kinds[node.last] == "NUMBER":
            negative = const(wrapped(-number_value(self.word(node.last), where), self.setting.bits))
            return Value(negative, ((negative, *where),))
        return value if sign == "+" else operation(_PREFIXES[sign], where, value)

    def _binary(self, node: Node) -> Value:
        op, where = self._operator(node), self.tokens.range(node)
        inner = [self._operator(each) if each.kind == "binary" else "" for each in node.nodes]
        if op in _RELATIONS and any(each in _RELATIONS for each in inner):
            if not self.setting.dialect.is_c:
                raise Mistake("Write a chain of comparisons with 'and', as in 'a < b and b < c'", where)
        elif op in ("&", "|", "^") and sum(each in _RELATIONS for each in inner) == 1 and not self.setting.dialect.is_c:
            raise Mistake(f"Add brackets: languages differ on whether '{op}' or a comparison binds tighter", where)
        if self.word(node.leaves[0]) == "=" and self.setting.dialect.is_c:
            self.doubt = "its '=' may compare, or assign as it does in C"
        (left,) = self.values(node.nodes[:1])
        return self.combined(self.word(node.leaves[0]), op, where, *self.values(node.nodes[1:], left))

    def _operator(self, node: Node) -> str:
        return "**" if self.tokens.kinds[node.leaves[0]] == "POWER" else OPERATOR_OF[self.word(node.leaves[0])]

    def combined(self, sign: str, op: str, where: Range | None, left: Value, right: Value) -> Value:
        value, is_python = operation(op, where, left, right), self.setting.dialect.is_python
        if sign == "/" and is_python:
            self.doubt = "its '/' may give a whole number, or a fraction as it does in Python; '//' leaves no doubt"
        elif sign == "//" and not is_python:
            self.doubt = SLASHES
        elif sign in ("//", "%") and is_python:
            expr = floored(BY_SYMBOL[op], left.expr, right.expr)
            places = (*left.places, *right.places, *([(expr, *where)] if where else ()))
            return Value(expr, places, 4 * value.size)
        return value

    def _logical(self, node: Node) -> Value:
        if self.setting.dialect.is_python and not all(map(self._is_truth, node.nodes)):
            self.doubt = "its 'and' or 'or' may give a truth value, or one of its operands as it does in Python"
        if self._is_evaluated_whole(node):
            return operation(self._operator(node), self.tokens.range(node), *self.values(node.nodes))
        result, no, done = self.made_up(), self.made_up(), self.made_up()
        self.jump(node, False, no)
        self.emit(Kind.ASSIGN, result, Value(const(1)), range=None)
        self.emit(Kind.GOTO, None, targets=(done,), range=None)
        self.emit(Kind.LABEL, None, name=no, range=None)
        self.emit(Kind.ASSIGN, result, Value(const(0)), range=None)
        self.emit(Kind.LABEL, None, name=done, range=None)
        return Value(result)

    def _is_truth(self, node: Node) -> bool:
        node = ungrouped(node)
        is_comparison = node.kind == "binary" and self._operator(node) in _RELATIONS
        return is_comparison or node.kind == "logical" or self.word(node.first) in ("not", "true", "false")

    def _is_evaluated_whole(self, node: Node) -> bool:
        """The WHILE language computes both sides of `∧`. That is no use where the left side guards the right."""
        is_while = "OPEN_BLOCK" in self.tokens.kinds or self.word(node.leaves[0]) in "∧∨"
        kinds = self.tokens.kinds[node.nodes[1].first : node.last + 1]
        may_fault = "DIVISION" in kinds or "POWER" in kinds or self._has(node.nodes[1], "element", "apply", "any")
        is_loaded = any(each.kind == "unary" and self.word(each.first) == "*" for each in walk(node.nodes[1]))
        return is_while and not may_fault and not is_loaded and not self._has(node, "any")

    def _test(self, node: Node) -> Value:
        """As in the books, only the arithmetic in a test counts among the expressions."""
        inner = ungrouped(node)
        if inner.kind == "logical" and self._is_evaluated_whole(inner):
            return operation(self._operator(inner), None, *map(self._part_of_test, inner.nodes))
        if self._is_negation(inner):
            return operation("!", None, self._part_of_test(inner.nodes[0]))
        return self.value(inner)

    def _part_of_test(self, node: Node) -> Value:
        value = self._test(node)
        is_comparison = isinstance(value.expr, Op) and value.expr.op in NEGATED
        return value._replace(places=value.places[:-1]) if is_comparison else value

    def _is_negation(self, node: Node) -> bool:
        return node.kind == "unary" and _PREFIXES.get(self.word(node.first)) == "!"

    def jump(self, node: Node, when: bool, label: str, where: Range | None = None) -> None:
        """Go to `label` if the condition is `when`. Each test that may be skipped is a row of its own."""
        inner = ungrouped(node)
        if self._is_negation(inner):
            self.jump(inner.nodes[0], not when, label, where or self.tokens.range(node))
        elif inner.kind == "logical" and not self._is_evaluated_whole(inner):
            is_settled_alike = (self._operator(inner) == "||") == when
            settled = label if is_settled_alike else self.made_up()
            self.jump(inner.nodes[0], when == is_settled_alike, settled)
            self.jump(inner.nodes[1], when, label)
            if not is_settled_alike:
                self.emit(Kind.LABEL, None, name=settled, range=None)
        else:
            outer, self.statement = self.statement, where or self.tokens.range(node)
            if inner.kind == "any":  # an input of 0 takes the first target
                onward = self.made_up()
                self.emit(Kind.CHOOSE, None, targets=(onward, label) if when else (label, onward))
                self.emit(Kind.LABEL, None, name=onward, range=None)
            else:
                self.emit(Kind.BRANCH, None, self._test(inner), targets=(label, None) if when else (None, label))
            self.statement = outer

    def _apply(self, node: Node) -> Value:
        return self.call(node, self.made_up())

    def call(self, node: Node, result: str | None) -> Value:
        name = self.tokens.words[node.first]
        is_read = name in READS and name not in self.setting.taken
        if is_read and all(self.tokens.kinds[each.first] == "STRING" for each in node.nodes):  # a prompt is left out
            return self._any(node)
        args = self.values(node.nodes)
        if name == "int" and len(args) == 1:
            is_input = self.instrs and self.instrs[-1].kind is Kind.READ and self.instrs[-1].dest == args[0].expr
            return args[0] if is_input else operation("int", self.tokens.range(node), *args)
        self.emit(Kind.CALL, result, *args, name=name, name_range=self.tokens.range(node.first), count=len(args))
        if name in NEVER_RETURN and name not in self.setting.taken:
            self.emit(Kind.HALT, None)
        return Value(result or "")

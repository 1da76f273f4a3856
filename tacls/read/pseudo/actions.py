"""Lowers what is inside one piece: a statement that assigns, declares, calls, reads or prints, and its expressions.

Calls and reads become instructions, left to right; the rest stays a tree.
"""

from typing import NamedTuple

from tacls.read.parsing.grammar import Mistake, Node, Tokens, ungrouped, walk
from tacls.read.parsing.literals import number_value, unquoted, wrapped
from tacls.read.parsing.made_up import Builder, Value
from tacls.read.parsing.symbols import BY_SYMBOL
from tacls.read.pseudo.printing import OPERATOR_OF, floored
from tacls.read.pseudo.recognising import Dialect
from tacls.represent.ir.expressions import Address, Const, Named, Op, const, is_hidden
from tacls.represent.ir.instructions import Kind, Range
from tacls.represent.ir.library import NEVER_RETURN
from tacls.represent.ir.operators import NEGATED

READS = frozenset({"read", "input", "readint", "read_int"})
MAY_READ_INTO = frozenset({"get", "Get", "GET", "scan", "getint", "get_int", "accept"})
SLASHES = "its '//' may divide, or start a comment"
ROW = 1 << 16  # the length of a row, in every array of several dimensions
_MOST_OPERATORS = 40  # a larger tree is cut into temporaries, so that nothing later recurses far
_RELATIONS = {op.symbol for op in NEGATED}
_PREFIXES = {"-": "neg", "~": "~", "*": "load", "!": "!", "not": "!", "¬": "!"}

NO_SUCH_TYPE = "pseudo-code has no type"
_PLACES = ("variable", "element")
_ONE = Value(const(1))
# tacls computes with them as it does with any other number, so a run may differ from C's.
_OTHER_TYPES = frozenset({"float", "double", "real", "unsigned", "char", "short"})


class Setting(NamedTuple):
    """All that the meaning of a piece depends on, besides its text."""

    dialect: Dialect
    bits: int
    macros: tuple[tuple[str, int], ...]
    taken: frozenset[str]  # the names such as `input` and `exit` that the program uses for something of its own


def operation(op: str, where: Range | None, *operands: Value) -> Value:
    """Without a place, it is no expression of the tables, and no fix changes it."""
    expr = Op(BY_SYMBOL[op], tuple([each.expr for each in operands]))
    places = tuple([place for each in operands for place in each.places])
    return Value(expr, (*places, (expr, *where)) if where else places, 1 + sum(each.size for each in operands))


class Actions(Builder):
    """Each kind of expression has a method of the same name. That of a statement starts with `_do`."""

    def __init__(self, tokens: Tokens, setting: Setting) -> None:
        super().__init__(tokens, tokens.whole)
        self.setting = setting
        self.doubt = ""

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
        return value._replace(places=self.with_brackets(value.places, node))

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
        return Value(self.truth_value(node, self.jump))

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
                self.label(settled)
        else:
            outer, self.statement = self.statement, where or self.tokens.range(node)
            if inner.kind == "any":  # an input of 0 takes the first target
                onward = self.made_up()
                self.emit(Kind.CHOOSE, None, targets=(onward, label) if when else (label, onward))
                self.label(onward)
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

    def act(self, node: Node) -> None:
        getattr(self, "_do_" + node.kind)(node)

    def assign(self, place: Node, value: Value, address: list[Value] | None = None) -> None:
        if place.kind != "variable":
            self.emit(Kind.STORE, None, *(address or self.address(place)), value)
            return
        name, where = self.tokens.words[place.first], self.tokens.range(place)
        last = self.instrs[-1] if self.instrs else None
        if last and last.kind in (Kind.CALL, Kind.READ) and last.dest == value.expr and is_hidden(last.dest or ""):
            self.instrs[-1] = last.changed(dest=name, dest_range=where)
        else:
            self.emit(Kind.ASSIGN, name, value, dest_range=where)

    def _do_assign(self, node: Node) -> None:
        (place, source), sign = node.nodes, self.word(node.leaves[-1])
        if self.tokens.kinds[node.leaves[-1]] == "UPDATE":
            self._update(place, sign[:-1], source)
        elif source.kind == "list":
            self._array(place, Value(const(len(source.nodes))), source)
        elif sign == "=" and self._is_assignment(source):
            self._chain(place, source)
        else:
            address = [] if place.kind == "variable" else self.address(place)
            *address, value = self.values((source,), *address)
            self.assign(place, value, address)

    def _is_assignment(self, node: Node) -> bool:
        return node.kind == "binary" and self.word(node.leaves[0]) == "="

    def _chain(self, place: Node, source: Node) -> None:
        """`a = b = 0`, which the grammar takes for a comparison."""
        value, places, rest = self.held(self.value(source.nodes[1])), [place], source.nodes[0]
        while self._is_assignment(rest):
            places.append(rest.nodes[1])
            rest = rest.nodes[0]
        for each in (*places, rest):
            if each.kind != "variable":
                raise Mistake("Only variables can be assigned in a chain", self.tokens.range(each))
            self.assign(each, value._replace(places=()))

    def _update(self, place: Node, sign: str, source: Node | None) -> None:
        if place.kind == "pointee" and source is None and place.first == 0:
            self.doubt = "it may change the pointer, as it does in C, or what the pointer points to"
        address = [] if place.kind == "variable" else self.address(place)
        *address, amount = self.values((source,), *address) if source else (*address, _ONE)
        unplaced = [each._replace(places=()) for each in address]
        old = operation("[]" if len(address) > 1 else "load", None, *unplaced) if address else None
        new = self.combined(sign, OPERATOR_OF[sign], None, old or Value(self.tokens.words[place.first]), amount)
        self.assign(place, new, address)

    def _do_after(self, node: Node) -> None:
        self._update(node.nodes[0], self.word(node.leaves[0])[0], None)

    _do_before = _do_after

    def _do_parallel(self, node: Node) -> None:
        sign = next(at for at in node.leaves if self.tokens.kinds[at] != "COMMA")
        places = [each for each in node.nodes if each.first < sign]
        if 2 * len(places) != len(node.nodes):
            raise Mistake("Expected as many values on the right as there are on the left", self.tokens.range(node))
        values = [self.held(self.value(each)) for each in node.nodes[len(places) :]]
        for place, value in zip(places, values, strict=True):
            self.assign(place, value)

    def _array(self, place: Node, size: Value, cells: Node | None) -> None:
        if place.kind != "variable":
            raise Mistake("Only a variable can be given a list", self.tokens.range(place))
        values = [self.held(self.value(each)) for each in cells.nodes] if cells else []
        name = self.tokens.words[place.first]
        self.emit(Kind.ALLOC, name, size, Value(const(0)), dest_range=self.tokens.range(place))
        for offset, value in enumerate(values):
            self.emit(Kind.STORE, None, Value(name), Value(const(offset)), value)

    def _do_declaration(self, node: Node) -> None:
        types = [self.word(at) for at in range(node.first, node.last + 1) if self.tokens.kinds[at] == "TYPE"]
        if other := _OTHER_TYPES.intersection(types):
            self.doubt = f"{NO_SUCH_TYPE} {min(other)}, so its numbers may behave otherwise"
        is_array = any(each.startswith("array") for each in types)
        for declarator in node.nodes:
            variable, *rest = declarator.nodes
            sizes = [each for each in rest if each.kind == "dimension"]
            initial = rest[-1] if len(rest) > len(sizes) else None
            cells = initial if initial and initial.kind == "list" else None
            if cells and sizes[1:]:
                message = "tacls does not read a list for an array of rows in pseudo-code"
                raise Mistake(message, self.tokens.range(cells))
            if cells or (sizes and sizes[0].nodes):
                size = self.value(sizes[0].nodes[0]) if sizes and sizes[0].nodes else None
                size = size or Value(const(len(cells.nodes) if cells else 1))
                rows = Value(const(ROW ** len(sizes[1:])))
                self._array(variable, operation("*", None, size, rows) if sizes[1:] else size, cells)
            elif initial:
                self.assign(variable, self.value(initial))
            else:
                name, where = self.tokens.words[variable.first], self.tokens.range(variable)
                if is_array:  # of Pascal. Its bounds are not kept
                    self.emit(Kind.DECLARE, None, name=name, name_range=where)
                else:
                    self.emit(Kind.DECLARE, name, dest_range=where)

    def _do_typed(self, node: Node) -> None:
        """A further line of Pascal's `var`."""
        self._do_declaration(node._replace(nodes=tuple(each._replace(nodes=(each,)) for each in node.nodes)))

    def _do_apply(self, node: Node) -> None:
        form, *places = node.nodes or (node,)
        are_addresses = all(self.word(each.first) == "&" and each.nodes[0].kind in _PLACES for each in places)
        only_integers = '"' + "%d" * len(places) + '"'
        is_scanf = self.word(node.first) == "scanf" and self.word(form.first).replace(" ", "") == only_integers
        if is_scanf and places and are_addresses:
            self._do_read(node._replace(nodes=tuple(each.nodes[0] for each in places)))
            return
        name = self.word(node.first)
        if name in MAY_READ_INTO - self.setting.taken and any(each.kind in _PLACES for each in node.nodes):
            self.doubt = f"{name} is taken for a call, but may read input into its argument"
        self.call(node, None)

    def _do_call(self, node: Node) -> None:
        self.call(node.nodes[0] if node.nodes else node._replace(first=node.last), None)

    def _do_print(self, node: Node) -> None:
        """The brackets of `print(x)` are no part of what is printed."""
        self.emit(Kind.PRINT, None, *self.values(tuple(map(ungrouped, node.nodes))))

    _do_use = _do_print  # `... = x` says that x is needed

    def _do_read(self, node: Node) -> None:
        for place in node.nodes:
            self.assign(place, self._any(node))
        if not node.nodes:
            self._any(node)

    def _do_skip(self, node: Node) -> None:
        if self.tokens.kinds[node.first] == "ANY":
            self.doubt = "some of its code is left out"
        self.emit(Kind.NOP, None)

    def _do_halt(self, node: Node) -> None:
        self.emit(Kind.HALT, None)

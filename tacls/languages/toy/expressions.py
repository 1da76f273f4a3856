"""Lowers expressions. Side effects become instructions, left to right; the rest stays a tree."""

from collections.abc import Mapping
from math import prod
from typing import Any

from tacls.ir.expressions import Address, Const
from tacls.ir.instructions import Instr, Kind, Range
from tacls.languages.grammar import Mistake, Node, Tokens, ungrouped
from tacls.languages.toy.symbols import Symbol
from tacls.languages.toy.values import IR_TYPES, Typed, binary, constant, converted, literal, operation, scalar
from tacls.support.words import nearest, plural

STORES = ("assign", "before", "after")
_MAX_DEPTH = 40  # deeper trees are cut into temporaries, so that nothing later recurses far
_OUTSIDE_ROW = 1024  # the row length of an undeclared array


class FollowOn(Exception):
    """The statement uses a name whose declaration did not parse."""


def has_effects(node: Node) -> bool:
    return node.kind in (*STORES, "apply") or True in [has_effects(child) for child in node.nodes]


def type_name(tokens: Tokens, node: Node) -> str:
    word = tokens.words[node.leaves[-1]]
    return "double" if word == "float" else word


class Expressions:
    """Each kind of node has a method of the same name."""

    def __init__(self, tokens: Tokens, symbols: Mapping[str, Symbol], statement: Range) -> None:
        self.tokens = tokens
        self.symbols = symbols
        self.statement = statement
        self.instrs: list[Instr] = []
        self.nodes: list[Node | None] = []  # the store or the condition behind each instruction
        self._made_up = 0

    def emit(self, kind: Kind, dest: str | None, *operands: Typed, node: Node | None = None, **fields: Any) -> None:
        fields.setdefault("range", self.statement)
        places = tuple([place for operand in operands for place in operand.places])
        instr = Instr(
            kind, dest, tuple([each.expr for each in operands]), text=self.tokens.text, places=places, **fields
        )
        if instr.operations:  # count what the statement would take as three-address code
            instr.weight = len(instr.operations) + (kind not in (Kind.ASSIGN, Kind.BRANCH))
        self.instrs.append(instr)
        self.nodes.append(node)

    def made_up(self) -> str:
        self._made_up += 1
        return f" {self._made_up}"

    def label(self, name: str) -> None:
        self.emit(Kind.LABEL, None, name=name, range=None)

    def goto(self, name: str) -> None:
        self.emit(Kind.GOTO, None, targets=(name,), range=None)

    def held(self, value: Typed) -> Typed:
        """The value, saved in a temporary."""
        name = self.made_up()
        self.emit(Kind.ASSIGN, name, value)
        return Typed(name, value.type, in_source=False)

    def value(self, node: Node) -> Typed:
        value: Typed = getattr(self, "_" + node.kind)(node)
        return self.held(value) if value.depth > _MAX_DEPTH and not value.dimensions else value

    def scalar(self, node: Node) -> Typed:
        return scalar(self.value(node), self.tokens.range(node))

    def discard(self, node: Node) -> None:
        """Lower the side effects alone."""
        node = ungrouped(node)
        if node.kind in STORES:
            self._store(node, False)
        elif node.kind == "apply":
            self._apply(node, wanted=False)
        elif node.kind in ("logical", "ternary") and any(map(has_effects, node.nodes[1:])):
            self._conditional_effects(node)
        elif node.kind == "variable":
            self.symbol(node.first)
        else:
            for child in node.nodes:
                self.discard(child)

    def _conditional_effects(self, node: Node) -> None:
        skip, done = self.made_up(), self.made_up()
        self.jump(node.nodes[0], self.tokens.words[node.leaves[0]] == "||", skip)
        self.discard(node.nodes[1])
        if node.kind == "ternary":
            self.goto(done)
        self.label(skip)
        if node.kind == "ternary":
            self.discard(node.nodes[2])
            self.label(done)

    def jump(self, node: Node, when: bool, label: str, where: Range | None = None) -> None:
        """Go to `label` if the condition is `when`, evaluating no more of it than C does."""
        inner = ungrouped(node)
        symbol = self.tokens.words[inner.leaves[0]]
        if inner.kind == "unary" and symbol == "!" and ungrouped(inner.nodes[0]).kind == "logical":
            self.jump(inner.nodes[0], not when, label)
        elif inner.kind == "logical" and (symbol == "||") == when:
            self.jump(inner.nodes[0], when, label)
            self.jump(inner.nodes[1], when, label)
        elif inner.kind == "logical":
            settled = self.made_up()
            self.jump(inner.nodes[0], not when, settled)
            self.jump(inner.nodes[1], when, label)
            self.label(settled)
        else:
            outer, self.statement = self.statement, where or self.tokens.range(node)
            self.emit(
                Kind.BRANCH, None, self.scalar(inner), node=node, targets=(label, None) if when else (None, label)
            )
            self.statement = outer

    def symbol(self, position: int) -> Symbol:
        word = self.tokens.words[position]
        symbol = self.symbols.get(word)
        if symbol and symbol.is_unknown:
            raise FollowOn
        if symbol is None:
            guess = nearest(word, (name for name, known in self.symbols.items() if known.params is None))
            message = f"{word} is not declared" + (f". Did you mean {guess}?" if guess else "")
            fixes = [(f"Change to {guess}", guess)] if guess else []
            raise Mistake(message, self.tokens.range(position), "type-error", *fixes)
        if symbol.params is not None:
            raise Mistake(f"{word} is a function, so it needs a call", self.tokens.range(position), "type-error")
        return symbol

    def _variable(self, node: Node) -> Typed:
        symbol = self.symbol(node.first)
        return Typed(symbol.name, symbol.type, ((symbol.name, *self.tokens.range(node)),), symbol.dimensions)

    def _literal(self, node: Node) -> Typed:
        return literal(self.tokens.kinds[node.first], self.tokens.words[node.first], self.tokens.range(node))

    def _group(self, node: Node) -> Typed:
        value = self.value(node.nodes[0])
        if value.places and value.places[-1][1:] == self.tokens.range(node.nodes[0]):  # a fix takes the brackets too
            return value._replace(places=(*value.places[:-1], (value.places[-1][0], *self.tokens.range(node))))
        return value

    def _comma(self, node: Node) -> Typed:
        self.discard(node.nodes[0])
        return self.value(node.nodes[1])._replace(in_source=False)

    def _binary(self, node: Node) -> Typed:
        left, right = self.scalar(node.nodes[0]), self.scalar(node.nodes[1])
        return binary(self.tokens.words[node.leaves[0]], left, right, self.tokens.range(node))

    def _unary(self, node: Node) -> Typed:
        symbol, where = self.tokens.words[node.first], self.tokens.range(node)
        if symbol == "&":
            dest, address, _ = self._place(node.nodes[0])
            if dest:
                return Typed(Address(dest), "address", ((Address(dest), *where),))
            return operation("row", "address", None, *address, constant(1))
        value = self.scalar(node.nodes[0])
        type = "double" if value.type == "double" else "int"
        if symbol == "+":
            return value._replace(type=type)
        if symbol == "-" and node.nodes[0].kind == "literal" and isinstance(value.expr, Const):
            number = value.expr.value
            assert not isinstance(number, str)
            return constant(number if number == -(2**31) else -number, where)
        if symbol == "~" and type == "double":
            raise Mistake("'~' takes an integer, not double", where, "type-error")
        if symbol == "-":
            return operation("fneg" if type == "double" else "neg", type, where, value)
        return operation(symbol, "int", where, value)

    def _cast(self, node: Node) -> Typed:
        type = type_name(self.tokens, node.nodes[0])
        if type == "void":
            self.discard(node.nodes[1])
            return Typed("", "void")
        return operation(IR_TYPES[type], type, self.tokens.range(node), self.scalar(node.nodes[1]))

    def _indexed(self, node: Node, rank: int) -> tuple[Typed, Typed]:
        """The array and the index of `a[i]`. An undeclared name is an array of whatever rank it is used at."""
        inner = ungrouped(node.nodes[0])
        array = self._element(inner, rank + 1) if inner.kind == "element" else self.value(inner)
        if inner.kind == "variable" and array.type == "int" and array.dimensions == () and self._is_undeclared(inner):
            array = array._replace(dimensions=(_OUTSIDE_ROW,) * rank)
        if not array.dimensions:
            raise Mistake("This is not an array, so it cannot be indexed", self.tokens.range(inner), "type-error")
        index = self.scalar(node.nodes[1])
        if index.type == "double":
            raise Mistake("An index must be an integer", self.tokens.range(node.nodes[1]), "type-error")
        return array, index

    def _is_undeclared(self, variable: Node) -> bool:
        return self.symbols[self.tokens.words[variable.first]].implicit

    def _element(self, node: Node, rank: int = 1) -> Typed:
        array, index = self._indexed(node, rank)
        rest = array.dimensions[1:]
        if rest:
            return operation("row", array.type, None, array, index, constant(prod(rest)))._replace(dimensions=rest)
        return _load(array, index, self.tokens.range(node))

    def _logical(self, node: Node) -> Typed:
        result, no, done = self.made_up(), self.made_up(), self.made_up()
        self.jump(node, False, no)
        self.emit(Kind.ASSIGN, result, constant(1), range=None)
        self.goto(done)
        self.label(no)
        self.emit(Kind.ASSIGN, result, constant(0), range=None)
        self.label(done)
        return Typed(result, "bool", in_source=False)

    def _ternary(self, node: Node) -> Typed:
        result, otherwise, done = self.made_up(), self.made_up(), self.made_up()
        self.jump(node.nodes[0], False, otherwise)
        outer, arms = self.statement, []
        for arm, label in zip(node.nodes[1:], (otherwise, done), strict=True):
            self.statement = self.tokens.range(arm)
            value = self.scalar(arm)
            arms.append((len(self.instrs), value))
            self.emit(Kind.ASSIGN, result, value)
            if label == otherwise:
                self.goto(done)
            self.label(label)
        self.statement = outer
        type = "double" if any(value.type == "double" for _, value in arms) else "int"
        for index, value in arms:
            value = converted(value, type)
            self.instrs[index] = self.instrs[index].with_args((value.expr,), value.places)
        return Typed(result, type, in_source=False)

    def _place(self, node: Node) -> tuple[str | None, tuple[Typed, ...], str]:
        """What can be assigned: a variable, or else an array and an index; and its type."""
        node = ungrouped(node)
        if node.kind == "variable":
            return str(self.scalar(node).expr), (), self.symbol(node.first).type
        if node.kind == "element":
            array, index = self._indexed(node, 1)
            if len(array.dimensions) == 1:
                return None, (array, index), array.type
        raise Mistake("Expected a variable or an array element here", self.tokens.range(node), "type-error")

    def _assign(self, node: Node) -> Typed:
        return self._store(node, True)

    _before = _after = _assign

    def _store(self, node: Node, wanted: bool) -> Typed:
        target, symbol = ungrouped(node.nodes[0]), self.tokens.words[node.leaves[0]]
        dest, address, type = self._place(target)
        if dest and symbol == "=" and not wanted:
            self.initialize(dest, type, target.first, node.nodes[1], node)
            return Typed("", "void")
        old = Typed(dest, type) if dest else _load(address[0]._replace(places=()), address[1]._replace(places=()), None)
        if node.kind == "after" and wanted:
            old = self.held(old)
        new = self.scalar(node.nodes[1]) if node.kind == "assign" else constant(1)
        if symbol != "=":
            new = binary(symbol[:-1], old, new, self.tokens.range(node), written=False)
        new = converted(new, type)
        if wanted and node.kind != "after":
            new = self.held(new)
        if dest:
            self.emit(Kind.ASSIGN, dest, new, node=node, dest_range=self.tokens.range(target))
        else:
            self.emit(Kind.STORE, None, *address, new)
        return (old if node.kind == "after" else new)._replace(type=type)

    def initialize(self, dest: str, type: str, position: int, source: Node, store: Node) -> None:
        value = converted(self.scalar(source), type)
        last = self.instrs[-1] if self.instrs else None
        if last and last.kind in (Kind.CALL, Kind.READ) and last.dest == value.expr:  # no need of a temporary
            self.instrs[-1] = last.changed(dest=dest, dest_range=self.tokens.range(position))
            self.nodes[-1] = store
        else:
            self.emit(Kind.ASSIGN, dest, value, node=store, dest_range=self.tokens.range(position))

    def _apply(self, node: Node, wanted: bool = True) -> Typed:
        name, where = self.tokens.words[node.first], self.tokens.range(node.first)
        callee = self.symbols.get(name)
        if callee and callee.is_unknown and wanted and name != "input":
            raise FollowOn  # the type of its result is not known
        if callee and (callee.is_unknown or callee.implicit):
            callee = None
        if callee and callee.params is None:
            raise Mistake(f"{name} is a variable, not a function", where, "type-error")
        result = self.made_up() if wanted else None
        if callee is None and name == "print":
            self.emit(
                Kind.PRINT,
                None,
                *[self.value(arg) if arg.kind == "literal" else self.scalar(arg) for arg in node.nodes],
            )
            return Typed("", "void")
        if callee is None and name == "input" and not node.nodes:
            self.emit(Kind.READ, result or self.made_up(), type="int")
        else:
            args = self._arguments(node, callee)
            self.emit(Kind.CALL, result, *args, name=name, name_range=where, count=len(args))
        return Typed(result or "", callee.type if callee else "int", in_source=False)

    def _arguments(self, node: Node, callee: Symbol | None) -> list[Typed]:
        if callee and len(callee.params or ()) != len(node.nodes):
            message = f"{callee.name} takes {plural(len(callee.params or ()), 'argument')}, not {len(node.nodes)}"
            raise Mistake(message, self.tokens.range(node), "type-error")
        args = []
        for position, arg in enumerate(node.nodes):
            param = callee and callee.params and callee.params[position]
            value = self.value(arg)
            where = self.tokens.range(arg)
            if value.type == "void" or (param and not param.dimensions):
                value = converted(scalar(value, where), param.type if param else "int")
            elif param and (value.type, len(value.dimensions)) != (param.type, len(param.dimensions)):
                undeclared = ungrouped(arg).kind == "variable" and self._is_undeclared(ungrouped(arg))
                if value.type != "address" and not undeclared:
                    raise Mistake(f"Expected an array of {param.type} here", where, "type-error")
            args.append(value)
        return args


def _load(array: Typed, index: Typed, where: Range | None) -> Typed:
    return operation("f[]" if array.type == "double" else "[]", array.type, where, array, index)

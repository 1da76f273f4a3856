"""Lowers expressions. Side effects become instructions, left to right; the rest stays a tree."""

from collections.abc import Sequence
from math import prod

from tacls.read.parsing.grammar import Mistake, Node, Tokens, ungrouped
from tacls.read.parsing.made_up import Builder
from tacls.read.toy.lowering.calls import Call, is_undeclared
from tacls.read.toy.meaning.constants import Evaluator, literal, string_cells
from tacls.read.toy.meaning.effects import STORES, Changes, has_effects
from tacls.read.toy.meaning.signatures import PRINTS, READS, result_type
from tacls.read.toy.meaning.specifiers import type_named
from tacls.read.toy.meaning.symbols import Symbol, Symbols, looked_up
from tacls.read.toy.meaning.values import (
    FLOAT_TYPES,
    UNTYPED,
    WIDE,
    Typed,
    as_test,
    binary,
    cast,
    common_type,
    constant,
    converted,
    named,
    on_type,
    operation,
    promoted,
    scalar,
    unary,
    wide_constant,
)
from tacls.read.toy.syntax.unsupported import POINTER, outside
from tacls.represent.ir.expressions import Address, Const
from tacls.represent.ir.instructions import Instr, Kind, Range
from tacls.represent.ir.operators import ELEMENT, ROW

_MAX_DEPTH = 40  # deeper trees are cut into temporaries, so that nothing later recurses far
_OUTSIDE_ROW = 1024  # the row length of an undeclared array


def keeping(names: Sequence[str]) -> Instr:
    """Says that a constant expression needs these const variables, so that their values are not dead."""
    instr = Instr(Kind.NOP, args=tuple(names))
    instr.weight = 0
    return instr


class Expressions(Builder):
    """Each kind of node has a method of the same name."""

    def __init__(self, tokens: Tokens, symbols: Symbols, statement: Range) -> None:
        super().__init__(tokens, statement)
        self.symbols = symbols
        # Stores, and arms of `?:`, whose value is not what is written there, because it is converted.
        self.converting: set[Node] = set()

    def value(self, node: Node) -> Typed:
        value: Typed = getattr(self, "_" + node.kind)(node)
        return self._held(value) if value.depth > _MAX_DEPTH and not value.dimensions else value

    def scalar(self, node: Node) -> Typed:
        return scalar(self.value(node), self.tokens.range(node))

    def _held(self, value: Typed) -> Typed:
        """The value, saved in a temporary."""
        name = self.made_up()
        self.emit(Kind.ASSIGN, name, value)
        return Typed(name, value.type, dimensions=value.dimensions, in_source=False)

    def _saved_before(self, later: Node, *values: Typed) -> list[Typed]:
        """Values that are computed before `later`. Those that its side effects may change are saved now."""
        if (not later.nodes and later.kind != "apply") or not has_effects(later):
            return list(values)
        changes, result = Changes(self.tokens, self.symbols, later), []
        for value in values:
            if changes.may_affect(value.expr):
                # A C compiler may choose the other order, so no rewrite may rely on ours.
                places = tuple(place for place in value.places if not changes.may_affect(place[0]))
                value = self._held(value._replace(places=places))
            result.append(value)
        return result

    def _evaluated(self, node: Node) -> tuple[Typed, Evaluator]:
        """A macro, or `sizeof`."""
        evaluator = Evaluator(self.tokens, self.symbols)
        value = evaluator.value(node)
        if evaluator.mentioned:
            self.instrs.append(keeping(list(evaluator.mentioned)))
            self.nodes.append(None)
        return value, evaluator

    def _as_array(self, value: Typed) -> Typed:
        """A string, in memory of its own."""
        if value.type != "string" or not isinstance(value.expr, Const):
            return value
        cells = string_cells(value)
        array = Typed(self.made_up(), "char", dimensions=(len(cells),), in_source=False)
        self.emit(Kind.ALLOC, str(array.expr), constant(len(cells)), constant(0))
        for offset, cell in enumerate(cells[:-1]):
            self.emit(Kind.STORE, None, array, constant(offset), cell)
        return array

    def discard(self, node: Node) -> None:
        """Lower the side effects alone."""
        node = ungrouped(node)
        if node.kind in STORES:
            self._store(node, False)
        elif node.kind == "apply":
            self._apply(node, wanted=False)
        elif node.kind in ("logical", "ternary") and any(map(has_effects, node.nodes[1:])):
            self._conditional_effects(node)
        elif node.kind in ("variable", "literal", "sizeof"):
            self.value(node)
        elif node.kind != "type":
            for child in node.nodes:
                self.discard(child)

    def _conditional_effects(self, node: Node) -> None:
        skip, done, outer = self.made_up(), self.made_up(), self.statement
        self.jump(node.nodes[0], self.tokens.words[node.leaves[0]] == "||", skip)
        self.statement = self.tokens.range(node.nodes[1])
        self.discard(node.nodes[1])
        if node.kind == "ternary":
            self.goto(done)
        self.label(skip)
        if node.kind == "ternary":
            self.statement = self.tokens.range(node.nodes[2])
            self.discard(node.nodes[2])
            self.label(done)
        self.statement = outer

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
            test = as_test(self.value(inner), self.tokens.range(inner))
            self.emit(Kind.BRANCH, None, test, node=node, targets=(label, None) if when else (None, label))
            self.statement = outer

    def _symbol(self, variable: Node) -> Symbol:
        return looked_up(self.symbols, self.tokens, variable.first)

    def _variable(self, node: Node) -> Typed:
        symbol = self._symbol(node)
        if symbol.macro:
            return self._macro(node, symbol)
        if symbol.role == "literal" and symbol.value:
            return constant(symbol.value.value, self.tokens.range(node))
        if symbol.value and (symbol.is_static or not symbol.is_variable):
            if symbol.type in WIDE:
                return wide_constant(int(symbol.value.value), symbol.type)
            return named(symbol.name, symbol.value, symbol.type)
        if symbol.type in WIDE:  # it has no place, since an `int` that a rewrite put there would compute differently
            return Typed(symbol.name, symbol.type, (), symbol.dimensions, in_source=False)
        return Typed(symbol.name, symbol.type, ((symbol.name, *self.tokens.range(node)),), symbol.dimensions)

    def _macro(self, node: Node, symbol: Symbol) -> Typed:
        value, evaluator = self._evaluated(node)
        if not isinstance(value.expr, Const) or value.type == "string":
            return value
        # It can be written elsewhere only if it means the same there.
        needed = (self.symbols.get(word) for word in symbol.mentions)
        is_movable = evaluator.macro_power(symbol) is None and all(each and each.macro for each in needed)
        return named(symbol.name, value.expr, value.type, is_movable)

    def _sizeof(self, node: Node) -> Typed:
        return self._evaluated(node)[0]

    def _literal(self, node: Node) -> Typed:
        return literal(self.tokens, node)

    def _group(self, node: Node) -> Typed:
        value = self.value(node.nodes[0])
        return value._replace(places=self.with_brackets(value.places, node))

    def _comma(self, node: Node) -> Typed:
        self.discard(node.nodes[0])
        return self.value(node.nodes[1])._replace(in_source=False)

    def _binary(self, node: Node) -> Typed:
        (left,) = self._saved_before(node.nodes[1], self.scalar(node.nodes[0]))
        return binary(self.tokens.words[node.leaves[0]], left, self.scalar(node.nodes[1]), self.tokens.range(node))

    def _unary(self, node: Node) -> Typed:
        symbol, where = self.tokens.words[node.first], self.tokens.range(node)
        if symbol == "&":
            raise outside(POINTER, where, "'&' can only be used on a call's argument")
        return unary(symbol, self.scalar(node.nodes[0]), where, node.nodes[0].kind == "literal")

    def _address(self, node: Node) -> Typed:
        """Of what follows `&`, as an array with one element."""
        target = ungrouped(node.nodes[0])
        if target.kind == "variable" and (symbol := self._symbol(target)).is_variable:
            if symbol.dimensions:
                return self.value(target)
            return Typed(Address(symbol.name), symbol.type, ((Address(symbol.name), *self.tokens.range(node)),), (1,))
        if target.kind != "element":
            raise self._not_a_place(target)
        array, index = self._indexed(target, 1)
        return _row(array, index)._replace(dimensions=array.dimensions[1:] or (1,))

    def _cast(self, node: Node) -> Typed:
        type = type_named(self.tokens, node.nodes[0], self.symbols)
        if type == "void":
            self.discard(node.nodes[1])
            return Typed("", "void")
        return cast(self.scalar(node.nodes[1]), type, self.tokens.range(node))

    def _indexed(self, node: Node, rank: int) -> tuple[Typed, Typed]:
        """The array and the index of `a[i]`. An undeclared name is an array of whatever rank it is used at."""
        inner = ungrouped(node.nodes[0])
        array = self._element(inner, rank + 1) if inner.kind == "element" else self._as_array(self.value(inner))
        if is_undeclared(self.tokens, self.symbols, inner):
            array = array._replace(dimensions=(_OUTSIDE_ROW,) * rank)
        if not array.dimensions:
            raise Mistake("This is not an array, so it cannot be indexed", self.tokens.range(inner), "type-error")
        (array,) = self._saved_before(node.nodes[1], array)
        index = self.scalar(node.nodes[1])
        if index.type in FLOAT_TYPES:
            raise Mistake("An index must be an integer", self.tokens.range(node.nodes[1]), "type-error")
        return array, index

    def _element(self, node: Node, rank: int = 1) -> Typed:
        array, index = self._indexed(node, rank)
        return _row(array, index) if array.dimensions[1:] else _load(array, index, where=self.tokens.range(node))

    def _logical(self, node: Node) -> Typed:
        return Typed(self.truth_value(node, self.jump), "bool", in_source=False)

    def _ternary(self, node: Node) -> Typed:
        result, otherwise, done = self.made_up(), self.made_up(), self.made_up()
        self.jump(node.nodes[0], False, otherwise)
        outer, arms = self.statement, []
        for arm, label in zip(node.nodes[1:], (otherwise, done), strict=True):
            self.statement = self.tokens.range(arm)
            value = self.value(arm)
            arms.append((arm, len(self.instrs), value))
            self.emit(Kind.ASSIGN, result, value)
            if label == otherwise:
                self.goto(done)
            self.label(label)
        self.statement = outer
        if all(value.type == "string" for _, _, value in arms):
            return Typed(result, "string", in_source=False)
        type = common_type(*(scalar(value, self.tokens.range(arm)).type for arm, _, value in arms))
        for arm, index, value in arms:
            if promoted(value.type) != type:
                self.converting.add(arm)
            value = converted(value, type, self.tokens.range(arm))
            self.instrs[index] = self.instrs[index].with_args((value.expr,), value.places)
        return Typed(result, type, in_source=False)

    def _not_a_place(self, node: Node) -> Mistake:
        return Mistake("Expected a variable or an array element here", self.tokens.range(node), "type-error")

    def _place(self, node: Node) -> tuple[str | None, list[Typed], str]:
        """What can be assigned: a variable, or else an array and an index; and its type."""
        base = node
        while base.kind == "element":
            base = ungrouped(base.nodes[0])
        if base.kind != "variable":
            raise self._not_a_place(node)
        symbol = self._symbol(base)
        if symbol.is_const or not symbol.is_variable:
            what = "const" if symbol.is_variable else f"a {symbol.role}"
            message = f"{self.tokens.words[base.first]} is {what}, so it cannot be assigned"
            raise Mistake(message, self.tokens.range(node), "type-error")
        if node.kind == "variable":
            return str(self.scalar(node).expr), [], symbol.type
        array, index = self._indexed(node, 1)
        if len(array.dimensions) > 1:
            raise self._not_a_place(node)
        return None, [array, index], array.type

    def _assign(self, node: Node) -> Typed:
        return self._store(node, True)

    _before = _after = _assign

    def _store(self, node: Node, wanted: bool) -> Typed:
        target, symbol, where = ungrouped(node.nodes[0]), self.tokens.words[node.leaves[0]], self.tokens.range(node)
        dest, address, type = self._place(target)
        if dest and symbol == "=" and not wanted:
            self.initialize(dest, type, target.first, node.nodes[1], node)
            return Typed("", "void")
        if node.kind == "assign":
            address = self._saved_before(node.nodes[1], *address)
        # As C says, `g += f()` reads and writes g in one step, after the call.
        old = Typed(dest, type) if dest else _load(*[each._replace(places=()) for each in address], where=None)
        old = old._replace(in_source=type not in WIDE)
        if node.kind == "after" and wanted:
            old = self._held(old)
        new = self.scalar(node.nodes[1]) if node.kind == "assign" else constant(1)
        if symbol != "=":
            new = binary(symbol[:-1], old, new, where, written=False)
        if new.type != type and node.kind != "after":
            self.converting.add(node)
        new = converted(new, type, where)
        if wanted and node.kind != "after":
            new = self._held(new)
        if dest:
            self.emit(Kind.ASSIGN, dest, new, node=node, dest_range=self.tokens.range(target))
        else:
            self.emit(Kind.STORE, None, *address, new, node=node)
        return (old if node.kind == "after" else new)._replace(type=type)

    def initialize(self, dest: str, type: str, position: int, source: Node, store: Node) -> None:
        value = self.scalar(source)
        if value.type != type:
            self.converting.add(store)
        last = self.instrs[-1] if self.instrs else None
        is_result = last and last.kind in (Kind.CALL, Kind.READ) and last.dest == value.expr and not last.dest_range
        # Whatever an unknown function gives, it is an int once it is in this variable.
        if last and is_result and (value.type == type or (value.type, type) == (UNTYPED, "int")):
            self.instrs[-1] = last.changed(dest=dest, dest_range=self.tokens.range(position))
            self.nodes[-1] = store
        else:
            value = converted(value, type, self.tokens.range(source))
            self.emit(Kind.ASSIGN, dest, value, node=store, dest_range=self.tokens.range(position))

    def _apply(self, node: Node, wanted: bool = True) -> Typed:
        call = Call(self.tokens, self.symbols, node)
        type = result_type(call.name, call.callee) if wanted else "void"
        result = self.made_up() if wanted else None
        args: list[Typed] = []
        for arg in node.nodes:
            args = [*self._saved_before(arg, *args), self._argument(arg)]
        if call.is_built_in(PRINTS):
            self.emit(Kind.PRINT, None, *map(call.printed, args, node.nodes))
            return constant(0)._replace(type=type, in_source=False)
        if call.is_built_in(READS) and not args:
            self.emit(Kind.READ, result or self.made_up(), type="int")
        else:
            args, where = call.passed(args, self._as_array), self.tokens.range(node.first)
            self.emit(Kind.CALL, result, *args, name=call.name, name_range=where, count=len(args))
        if call.never_returns:
            self.emit(Kind.HALT, None)
        return Typed(result or "", type, in_source=False)

    def _argument(self, node: Node) -> Typed:
        inner = ungrouped(node)
        if inner.kind == "unary" and self.tokens.words[inner.first] == "&":
            return self._address(inner)
        value = self.value(node)
        return scalar(value, self.tokens.range(node)) if value.type == "void" else value


def _row(array: Typed, index: Typed) -> Typed:
    rest = array.dimensions[1:]
    return operation(ROW, array.type, None, array, index, constant(prod(rest)))._replace(dimensions=rest)


def _load(*address: Typed, where: Range | None) -> Typed:
    type = address[0].type
    return operation(on_type(ELEMENT, type), type, where, *address)

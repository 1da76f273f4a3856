"""Lowers expressions. Side effects become instructions, left to right; the rest stays a tree."""

from collections.abc import Sequence

from tacls.read.parsing.grammar import Node, Tokens, ungrouped
from tacls.read.toy.lowering.calls import Call
from tacls.read.toy.lowering.memory import Objects
from tacls.read.toy.meaning.effects import CALLS, STORES, Changes, has_effects, variable_of
from tacls.read.toy.meaning.expressions import Evaluator
from tacls.read.toy.meaning.initializers import Layout
from tacls.read.toy.meaning.objects import address_operands, binary, element, type_of_either
from tacls.read.toy.meaning.symbols import UNKNOWN, Symbol, Symbols
from tacls.read.toy.meaning.types import BOOL, CHAR, INT, UNTYPED, VOID, array_of, promoted
from tacls.read.toy.meaning.values import Typed, constant, converted, named, number, scalar, type_error
from tacls.represent.ir.expressions import Const, Op, const
from tacls.represent.ir.instructions import Kind, Range

_MAX_DEPTH = 40  # deeper trees are cut into temporaries, so that nothing later recurses far
_OBJECTS = ("variable", "element", "member", "pointee")  # kinds of node


class Expressions(Objects):
    """Each kind of node has a method of the same name."""

    def __init__(self, tokens: Tokens, symbols: Symbols, statement: Range) -> None:
        super().__init__(tokens, symbols, statement)
        # Stores, and arms of `?:`, whose value is not what is written there, because it is converted.
        self.converting: set[Node] = set()
        self._mentioned: dict[str, None] = {}

    def value(self, node: Node) -> Typed:
        return self.read(getattr(self, "_" + node.kind)(node))

    def read(self, value: Typed) -> Typed:
        if self._mentioned:
            self.keep(self._mentioned)
            self._mentioned.clear()
        if value.type.is_volatile and value.is_object:
            self.touch_volatile(value)
            return self.held(value._replace(type=value.type.plain)) if value.type.is_scalar else value
        return self.held(value) if value.depth > _MAX_DEPTH and value.type.is_scalar else value

    def evaluator(self, symbols: Symbols | None = None) -> Evaluator:
        return Evaluator(self.tokens, symbols or self.symbols, self._mentioned)

    def saved_before(self, later: Node, *values: Typed) -> list[Typed]:
        if not values or (not later.nodes and later.kind != "apply") or not has_effects(later):
            return list(values)
        changes, result = Changes(self.tokens, self.symbols, later), []
        for value in values:
            if changes.may_affect(value.expr):
                # A C compiler may choose the other order, so no rewrite may rely on ours.
                places = tuple(place for place in value.places if not changes.may_affect(place[0]))
                value = self.held(value._replace(places=places))
            result.append(value)
        return result

    def compute_lengths(self, lengths: Sequence[tuple[str, Node]]) -> None:
        for name, dimension in lengths:
            where = self.tokens.range(dimension)
            self.emit(Kind.ASSIGN, name, converted(number(self.value(dimension.nodes[0]), where), INT, where))
            self.keep([name])

    def discard(self, node: Node) -> None:
        """Lower the side effects alone."""
        node = ungrouped(node)
        if node.kind in STORES:
            self._store(node, False)
        elif node.kind in CALLS:
            Call(self, node, wanted=False).lowered()
        elif node.kind in ("logical", "ternary") and any(map(has_effects, node.nodes[1:])):
            self._conditional_effects(node)
        elif node.kind in (*_OBJECTS, "literal", "sizeof", "compound", "address"):
            self.value(node)
        elif node.kind != "parameter":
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
            test = self.value(inner)
            # A string is true, as in `assert(n > 0 && "why")`.
            test = named("", const(1), INT, False) if test.is_string else scalar(test, self.tokens.range(inner))
            self.emit(Kind.BRANCH, None, test, node=node, targets=(label, None) if when else (None, label))
            self.statement = outer

    def _macro(self, symbol: Symbol, node: Node) -> Typed:
        evaluator = self.evaluator()
        value = evaluator.value(node)
        if not (value.type.is_number and isinstance(value.expr, Const)):
            return value._replace(in_source=value.is_string)
        # It can be written elsewhere only if it means the same there.
        needed = (self.symbols.get(word) for word in symbol.mentions)
        is_movable = evaluator.macro_power(symbol) is None and all(each and each.macro for each in needed)
        return named(symbol.name, value.expr, value.type, is_movable)

    def _group(self, node: Node) -> Typed:
        value = self.designated(node.nodes[0])
        return value._replace(places=self.with_brackets(value.places, node))

    def _comma(self, node: Node) -> Typed:
        self.discard(node.nodes[0])
        return self.value(node.nodes[1])._replace(in_source=False, is_object=False)

    def _compound(self, node: Node) -> Typed:
        """A scalar is the only element of an array."""
        layout = Layout(self.tokens, self.evaluator(), self.type_named(node.nodes[0]), node.nodes[1])
        type, where = layout.type, self.tokens.range(node)
        if not type.is_complete:
            raise type_error("This type has no size", self.tokens.range(node.nodes[0]))
        whole = self.new_object(type if type.is_aggregate else array_of(type, 1), is_zeroed=True)
        self.fill(whole, layout.cells)
        return whole if type.is_aggregate else element(whole, constant(0), where)

    def _logical(self, node: Node) -> Typed:
        return Typed(self.truth_value(node, self.jump), BOOL, in_source=False)

    def _ternary(self, node: Node) -> Typed:
        result, otherwise, done = self.made_up(), self.made_up(), self.made_up()
        self.jump(node.nodes[0], False, otherwise)
        outer, arms = self.statement, []
        for arm, label in zip(node.nodes[1:], (otherwise, done), strict=True):
            self.statement = self.tokens.range(arm)
            value = self.value(arm)
            value = self.passed(value, value.type, self.statement) if value.is_split else value
            if value.type != VOID:
                arms.append((arm, len(self.instrs), value))
                self.emit(Kind.ASSIGN, result, value)
            if label == otherwise:
                self.goto(done)
            self.label(label)
        self.statement = outer
        if node in self.as_text:
            return Typed(result, array_of(CHAR, 0), in_source=False)
        type = type_of_either(arms[0][2], arms[1][2], self.tokens.range(node)) if arms[1:] else VOID
        for arm, index, value in arms if type.is_scalar else ():
            if promoted(value.type) != type:
                self.converting.add(arm)
            value = converted(value, type, self.tokens.range(arm))
            self.instrs[index] = self.instrs[index].with_args((value.expr,), value.places)
        return Typed(result, type, in_source=False)

    def _target(self, node: Node) -> Typed:
        """What is to be assigned."""
        target, where = self.designated(node), self.tokens.range(node)
        word = self.tokens.words[node.first]
        symbol = self.symbols.get(word, UNKNOWN)
        if node.kind == "variable" and not symbol.is_variable:
            raise type_error(f"{word} is a {symbol.role}, so it cannot be assigned", where)
        if not target.is_object or not (target.type.is_scalar or target.type.record):
            raise type_error("Expected a variable, an element or a member here", where)
        if target.type.is_const:
            is_named = variable_of(self.tokens, node) or (node.kind == "element" and symbol.name)
            raise type_error(f"{word if is_named else 'This'} is const, so it cannot be assigned", where)
        return target

    def _settled(self, target: Typed, source: Node | None) -> Typed:
        """The same object, even after the side effects of `source`. Without one, even after it is assigned."""
        if not isinstance(target.expr, Op):
            return target
        operands = address_operands(target) if target.type.is_scalar else [target]
        saved = self.saved_before(source, *operands) if source else list(map(self.held, operands))
        if saved == operands:
            return target
        expr = Op(target.expr.op, tuple(each.expr for each in saved)) if target.type.is_scalar else saved[0].expr
        return target._replace(expr=expr, places=saved[0].places, in_source=False)

    def _assign(self, node: Node) -> Typed:
        return self._store(node, True)

    _before = _after = _assign

    def _store(self, node: Node, wanted: bool) -> Typed:
        written, symbol, where = ungrouped(node.nodes[0]), self.tokens.words[node.leaves[0]], self.tokens.range(node)
        target = self._target(written)
        type = target.type.plain
        if symbol == "=" and not wanted and type.is_scalar and not isinstance(target.expr, Op):
            self.initialize(target, self.tokens.range(written), node.nodes[1], node)
            return Typed("", VOID)
        if node.kind == "assign" or target.type.is_volatile:
            target = self._settled(target, None if target.type.is_volatile else node.nodes[1])
        if type.record and symbol == "=":
            source, start = self.value(node.nodes[1]), len(self.instrs)
            copied = self.copy(target, source, where)
            if target.is_split and not wanted:  # if the values of all its members are dead, it can go
                self.nodes[start:] = [node] * (len(self.instrs) - start)
            self.touch_volatile(target)
            return copied
        new = self.value(node.nodes[1]) if node.kind == "assign" else constant(1)
        old = target._replace(places=())
        if symbol != "=":  # as C says, `g += f()` reads and writes g in one step, after the call
            old = self.read(scalar(old, where))
            old = self.held(old) if node.kind == "after" and wanted else old
            new = binary(symbol[:-1], old, scalar(new, where), where, written=False)
        if new.type.plain != type and node.kind != "after":
            self.converting.add(node)
        new = converted(new, type, where)
        if wanted and node.kind != "after":
            new = self.held(new)
        self.store(target, new, node, self.tokens.range(written))
        return (old if node.kind == "after" else new)._replace(type=type, is_object=False)

    def initialize(self, target: Typed, where: Range, source: Node, store: Node) -> None:
        """Assigns a variable, which is named at `where`."""
        value, type = self.value(source), target.type.plain
        if value.type.plain != type:
            self.converting.add(store)
        last = self.instrs[-1] if self.instrs else None
        is_result = last and last.kind in (Kind.CALL, Kind.READ) and last.dest == value.expr and not last.dest_range
        # Whatever an unknown function gives, it is an int once it is in this variable.
        if last and is_result and (value.type == type or (value.type, type) == (UNTYPED, INT)):
            self.instrs[-1] = last.changed(dest=target.expr, dest_range=where)
            self.nodes[-1] = store
            self.touch_volatile(target)
        else:
            self.store(target, converted(value, type, self.tokens.range(source)), store, where)

    def _apply(self, node: Node) -> Typed:
        return Call(self, node, wanted=True).lowered()

    _indirect = _apply

"""Lowers the simple statements: those that assign, declare, call, read or print."""

from tacls.read.parsing.grammar import Mistake, Node, ungrouped
from tacls.read.pseudo.expressions import MAY_READ_INTO, ROW, Expressions, Value, operation
from tacls.read.pseudo.printing import OPERATOR_OF
from tacls.represent.ir.expressions import const, is_hidden
from tacls.represent.ir.instructions import Kind

NO_SUCH_TYPE = "pseudo-code has no type"
_PLACES = ("variable", "element")
_ONE = Value(const(1))
# tacls computes with them as it does with any other number, so a run may differ from C's.
_OTHER_TYPES = frozenset({"float", "double", "real", "unsigned", "char", "short"})


class Actions(Expressions):
    """Each kind of statement has a method of the same name."""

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
                raise Mistake(
                    "tacls does not read a list for an array of rows in pseudo-code", self.tokens.range(cells)
                )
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
        is_scanf = (
            self.word(node.first) == "scanf" and self.word(form.first).replace(" ", "") == f'"{"%d" * len(places)}"'
        )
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

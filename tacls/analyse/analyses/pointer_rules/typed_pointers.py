"""The rules of the points-to analysis where pointers have types, as in C.

The members of a struct are told apart, but the elements of an array are not. An object exists while it has an entry
for any place in it. What has no value yet holds a made-up target, so that it has an entry.
"""

import re

from tacls.analyse.analyses.pointer_rules.locations import (
    ANYWHERE,
    NOWHERE,
    UNKNOWN,
    Location,
    PointerRules,
    Pointers,
    Spot,
    Targets,
    Update,
    held_by,
)
from tacls.analyse.shared.aliases import is_made_from_a_number, position_of
from tacls.analyse.shared.effects import Effects
from tacls.analyse.shared.reachability import reachable
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import NULL, Address, Const, Expr, Named, Op, by_value, const, is_hidden
from tacls.represent.ir.instructions import CALLS, INDIRECT, Instr, Kind
from tacls.represent.ir.library import COPY, STREAMS
from tacls.represent.ir.opcodes import Opcode
from tacls.represent.ir.storage import Access, as_is, is_local_object
from tacls.represent.ir.values import Callee

NULL_TARGET = NULL.name
_NULL: Targets = frozenset({NULL_TARGET})
_UNSET: Targets = frozenset({" unset"})
_PASS_ON = (Opcode.RETYPE, Opcode.AS_IS, Opcode.KEEP)
_PLAIN_TEXT = re.compile(r"[A-Za-z0-9 ]{1,20}")
_DEEPEST = 6  # members within members. A cast in a loop could go on for ever


class TypedPointers(PointerRules):
    def __init__(self, flow: Flow) -> None:
        self._flow, self._effects, function = flow, flow.get(Effects), flow.function
        storage, made = self._effects.storage, function.indexes(Kind.ALLOC)
        self._scalars = frozenset[Location](storage.addressed)
        self._given = storage.outside | {name for name, static in function.statics.items() if static.size}
        named = {at: name for at in made if is_local_object(each := flow.instrs[at]) and (name := each.dest)}
        self._owners: dict[int, str] = {at: name for at, name in named.items() if not is_hidden(name)}
        self._objects = self._given.union(self._owners.values())
        self._arrays = _arrays(flow) & self._objects
        self.pointers = _pointers(flow) - self._objects
        self.memory = self._scalars | _NULL
        secret = self._effects.aliases.secret
        self._told = {self._owners.get(at, at) for at in made if str(at) not in secret} | self._given
        self._told_scalars = frozenset[Location](name for name in storage.addressed if f"&{name}" not in secret)

    def boundary(self) -> Pointers:
        function = self._flow.function
        given = self.pointers.union(self._effects.storage.addressed) & {*function.params, *function.globals}
        return dict.fromkeys([*given, *map(Spot, self._given)], UNKNOWN)

    def after_its_owner(self, spot: Spot) -> str:
        if spot.offset is not None:
            return spot.members
        return "[]" if isinstance(spot.owner, int) or spot.owner in self._arrays else ".*"

    def evaluate(self, expr: Expr, values: Pointers) -> Targets:
        if isinstance(expr, str):
            if expr in self._objects:
                return frozenset({Spot(expr, None if expr in self._arrays else 0)})
            return values.get(expr, NOWHERE)
        if isinstance(expr, Address):
            return frozenset({expr.name})
        if isinstance(expr, Named) and isinstance(expr.constant.value, Callee):
            return frozenset({f"{expr.constant.value}()"})
        if not isinstance(expr, Op):
            return _NULL if expr == NULL else UNKNOWN if _is_stream(expr) else NOWHERE
        if expr.op.loads:
            return self._loaded(self._accessed(expr.args, values), values) if expr.op.type.is_pointer else NOWHERE
        if expr.op.opcode is Opcode.LITERAL:
            return frozenset({_string(expr.args[0])})
        if expr.op.opcode is Opcode.FIELD:
            return frozenset(_member(each, expr) for each in self.evaluate(expr.args[0], values))
        if expr.op.opcode is Opcode.ROW:
            return self._accessed(expr.args[:2], values)
        if expr.op.opcode in _PASS_ON:
            return self.evaluate(expr.args[0], values)
        return UNKNOWN if is_made_from_a_number(expr.op) else NOWHERE

    def _accessed(self, address: tuple[Expr, ...], values: Pointers) -> Targets:
        targets = self.evaluate(address[0], values)
        if address[1:] in ((), (const(0),)):
            return targets
        return frozenset(each.anywhere_inside if isinstance(each, Spot) else each for each in targets)

    def _cells(self, targets: Targets, values: Pointers) -> Targets:
        """The entries that an access may mean."""
        found = {each for each in targets if isinstance(each, Spot) or each in self._scalars}
        vague = {each.owner for each in found if isinstance(each, Spot) and each.offset is None}
        if ANYWHERE in targets:
            vague |= self._told
            found |= self._told_scalars
        return frozenset(
            found.union(each for each in values if vague and isinstance(each, Spot) and each.owner in vague)
        )

    def _loaded(self, targets: Targets, values: Pointers) -> Targets:
        return (targets & UNKNOWN).union(*(held_by(each, values) for each in self._cells(targets - UNKNOWN, values)))

    def updates(self, index: int, before: Pointers) -> list[Update]:
        instr, found = self._flow.instrs[index], []
        if instr.kind is Kind.STORE:
            found += self._store(instr, before)
        elif instr.kind is Kind.CALL and instr.name == COPY:
            found += self._copy(instr, before)
        elif instr.kind is Kind.ALLOC or (instr.kind is Kind.CALL and instr.name == "realloc" and instr.args):
            return self._allocation(index, before)
        elif instr.kind in CALLS or instr.kind is Kind.UNREAD:
            found.append(self._call(index, before))
        if instr.dest:
            is_pointer = instr.kind in CALLS and (instr.dest in self.pointers or instr.dest in self._scalars)
            targets = self.evaluate(instr.args[0], before) if instr.kind is Kind.ASSIGN else NOWHERE
            found.append(Update(frozenset({instr.dest}), UNKNOWN if is_pointer else targets, True))
        return found

    def _store(self, store: Instr, before: Pointers) -> list[Update]:
        value, places = store.args[-1], self._accessed(Access.of_store(store).address, before)
        if not store.stores.is_pointer:  # bytes, and a long, may hold an address all the same
            may_hold_one = store.stores.size in (1, 8) and not store.stores.is_float and not isinstance(value, Const)
            return [Update(self._cells(places, before), UNKNOWN, False)] if may_hold_one else []
        cells = self._cells(places, before)
        if not cells and ANYWHERE not in places:  # no run gets past it. Keeping the old targets would not be monotone
            return [Update(self._scalars.union(each for each in before if isinstance(each, Spot)), NOWHERE, True)]
        is_one = len(cells) == 1 and ANYWHERE not in places and all(map(_is_a_single_cell, cells))
        return [Update(cells, self.evaluate(value, before) or _UNSET, is_one)]

    def _copy(self, call: Instr, before: Pointers) -> list[Update]:
        """Of a struct. Where it is known at which byte both start, each member gets the targets of its own."""
        to, sources = (self.evaluate(each, before) for each in call.args[:2])
        size, exact = (
            by_value(call.args[2]),
            [each for each in to if isinstance(each, Spot) and each.offset is not None],
        )
        start = next(iter(sources)) if len(sources) == 1 else None
        if not isinstance(start, Spot) or start.offset is None or len(exact) < len(to) or not isinstance(size, Const):
            inside = (frozenset(map(_whole, each)) for each in (to, sources))
            return [Update(self._cells(next(inside), before), self._loaded(next(inside), before), False)]
        parts = {
            each.offset - start.offset: each
            for each in before
            if isinstance(each, Spot) and each.owner == start.owner and each.offset is not None
        }
        rest = held_by(start.anywhere_inside, before) - _UNSET
        found = [Update(self._cells(frozenset(map(_whole, to)), before), rest, False)]
        for target in exact:
            for distance, part in parts.items():
                if 0 <= distance < int(size.value):
                    members = target.members + part.members.removeprefix(start.members)
                    cell = Spot(target.owner, (target.offset or 0) + distance, members)
                    found.append(Update(frozenset({cell}), before[part], len(to) == 1 and _is_a_single_cell(cell)))
        return found

    def _allocation(self, index: int, before: Pointers) -> list[Update]:
        instr, owner = self._flow.instrs[index], self._owners.get(index, index)
        held = _NULL if len(instr.args) > 1 else _UNSET
        if instr.kind is Kind.CALL:
            held = _UNSET | self._loaded(frozenset(map(_whole, self.evaluate(instr.args[0], before))), before)
        cells = self._cells(frozenset({Spot(owner)}), before)
        if isinstance(owner, str):  # its declaration ends the object that had this name before
            return [Update(cells, NOWHERE, True), Update(frozenset({Spot(owner)}), held, True)]
        result = frozenset[Location]([instr.dest] if instr.dest else [])
        return [Update(cells, held, False), Update(result, frozenset({Spot(owner, 0)}), True)]

    def _call(self, index: int, before: Pointers) -> Update:
        """It may put any address where it can write."""
        effects, call = self._effects, self._effects.known_calls.get(index)
        variables = effects.may_write.get(index, frozenset()) & self.pointers
        if call and all(position_of(origin) is not None for origin in call.summary.stores):
            positions = (position_of(origin) or 0 for origin in call.summary.stores)
            given = NOWHERE.union(*(self.evaluate(self._flow.instrs[index].args[at], before) for at in positions))
            reached = frozenset(map(_whole, given))
        else:
            reached = UNKNOWN
        cells = self._cells(reached, before)
        if not call:
            variables -= self._scalars - self._told_scalars
        return Update(cells | variables, UNKNOWN, False)

    def assumed(self, test: Expr, outcome: bool, values: Pointers) -> Pointers:
        if isinstance(test, Op) and test.op.opcode is Opcode.NOT:
            return self.assumed(test.args[0], not outcome, values)
        if isinstance(test, Op) and test.op.opcode in (Opcode.EQ, Opcode.NE) and NULL in test.args:
            return self.assumed(test.args[test.args[0] == NULL], outcome == (test.op.opcode is Opcode.NE), values)
        if not isinstance(test, str) or test not in values:
            return values
        old = values[test]
        # An allocation may fail.
        may_be_null = any(each in (ANYWHERE, NULL_TARGET) or _is_allocated(each) for each in old)
        new = old - _NULL if outcome else _NULL if may_be_null else NOWHERE
        return values | {test: new} if new else {each: targets for each, targets in values.items() if each != test}


def _whole(location: Location) -> Location:
    return location.anywhere_inside if isinstance(location, Spot) else location


def _is_allocated(location: Location) -> bool:
    return isinstance(location, Spot) and isinstance(location.owner, int)


def _is_a_single_cell(cell: Location) -> bool:
    return not isinstance(cell, Spot) or (cell.offset is not None and not _is_allocated(cell))


def _string(literal: Expr) -> str:
    """Only its first words are shown, since a set of facts is written with commas and braces."""
    text = str(literal.value) if isinstance(literal := by_value(literal), Const) else ""
    start = _PLAIN_TEXT.match(text)
    shown = start[0] if start else ""
    return f'"{shown}{"…" * (shown != text)}"'


def _is_stream(expr: Expr) -> bool:
    return isinstance(expr, Named) and expr.name in STREAMS


def _member(whole: Location, field: Op) -> Location:
    bytes = field.args[1]
    if not isinstance(whole, Spot):
        return whole
    if whole.offset is None or not isinstance(bytes, Const) or whole.depth >= _DEEPEST:
        return whole.anywhere_inside
    shown = f"{whole.members}{field.op.symbol}".replace("->", ".")
    return Spot(whole.owner, whole.offset + int(bytes.value), shown, whole.depth + 1)


def _arrays(flow: Flow) -> set[Expr]:
    """What is indexed, or becomes a pointer without `&`. A struct is neither."""
    found: set[Expr] = {name for name, _ in flow.function.context.array_shapes}
    for instr in flow.instrs:
        found.update(instr.args[:1] if instr.kind is Kind.STORE and len(instr.args) == 3 else ())
        for op in instr.operations:
            is_array = op.op.opcode in (Opcode.ELEMENT, Opcode.ROW, Opcode.LOAD, Opcode.DISTANCE)
            found.update(op.args[:1] if is_array or (op.op.opcode is Opcode.RETYPE and op.op.is_implied) else ())
    return found


def _pointers(flow: Flow) -> set[str]:
    """The variables that are given an address or used as one, and those that they share a copy with."""
    function, copies = flow.function, dict[Expr, list[Expr]]()
    found: list[Expr] = [name for name, type in function.param_types.items() if type.startswith("ptr")]
    found += [name for name, type in (*function.types.items(), *function.context.global_types) if type.is_pointer]
    for instr in flow.instrs:
        found += [op.args[0] for op in instr.operations if op.op.loads or op.op.stays_inside]
        found += [
            arg
            for op in instr.operations
            if op.op.type.is_pointer and not op.op.loads
            for arg in op.args[:2]
            if op.op.opcode is not Opcode.ROW
        ]
        if instr.kind in (Kind.STORE, Kind.FREE) or instr.name == INDIRECT:
            found += [instr.args[0], *[as_is(instr.args[-1])] * instr.stores.is_pointer]
        elif instr.dest and instr.kind is Kind.ASSIGN and isinstance(value := as_is(instr.args[0]), str):
            copies.setdefault(instr.dest, []).append(value)
            copies.setdefault(value, []).append(instr.dest)
        elif instr.dest and (instr.kind is Kind.ALLOC or (instr.kind is Kind.ASSIGN and _is_address(instr.args[0]))):
            found.append(instr.dest)
    return {name for name in reachable(found, copies.get) if isinstance(name, str)}


def _is_address(value: Expr) -> bool:
    if isinstance(value := as_is(value), Op):
        return value.op.gives.is_pointer and not value.op.compares
    is_function = isinstance(value, Named) and isinstance(value.constant.value, Callee)
    return isinstance(value, Address) or value == NULL or is_function or _is_stream(value)

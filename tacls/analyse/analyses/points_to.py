"""Points-to analysis: some path leads here on which `p` holds the address of `b`.

Direction   forward          p = &b    p→b, and nothing else
Meet        ∪                p = q     p points to what q does
OUT[ENTRY]  p→? for each     p = *q    p points to what q's targets do
            pointer that     *p = q    each target of p also points to what q does. If p has only one, and that is
            is given                   a single variable, it loses its old targets: a strong update
"""

from itertools import groupby
from typing import NamedTuple

from tacls.analyse.analyses.value_analysis import ValueAnalysis, phi_slot
from tacls.analyse.analyses.variable_types import pointer_variables
from tacls.analyse.framework.analysis import Fact
from tacls.analyse.lattices.set import SetLattice
from tacls.analyse.shared.effects import Effects
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import Address, Expr, Op, is_hidden
from tacls.represent.ir.instructions import CALLS, Kind
from tacls.represent.ir.opcodes import Opcode
from tacls.represent.ir.operators import ADD, ADDRESS_ARITHMETIC
from tacls.support.caching import lazy

# A variable; `a[]` for the cells of an array that is never declared; or the index of an allocation.
Location = str | int
Targets = frozenset[Location]
Pointers = dict[Location, Targets]  # what points nowhere is left out
ANYWHERE = "?"
_NOWHERE: Targets = frozenset()
_UNKNOWN: Targets = frozenset({ANYWHERE})


class Update(NamedTuple):
    written: Targets
    targets: Targets
    is_strong: bool


class PointsTo(ValueAnalysis[Pointers]):
    name = "points-to"
    title = "Points-to sets"
    meet_symbol = "∪"
    names_sure_targets = False
    legend = "p→? may point anywhere. alloc@3 is all the memory that line 3 allocates."

    def __init__(self, flow: Flow) -> None:
        self._storage = storage = flow.get(Effects).storage
        self._pointers = flow.get(pointer_variables)
        self._scalars = frozenset[Location](storage.addressed - storage.sizes.keys())
        self._arrays = frozenset[Location](f"{name}[]" for name in storage.outside)
        self.memory = frozenset[Location]([*self._arrays, *storage.addressed, *flow.function.indexes(Kind.ALLOC)])
        super().__init__(flow, SetLattice(self.memory | _UNKNOWN))

    def boundary(self) -> Pointers:
        function = self.flow.function
        unassigned = function.names.keys() - {instr.dest for instr in self.instrs} - self._storage.addressed
        given = {*function.params, *function.inputs, *function.globals, *unassigned} - self._storage.outside
        return dict.fromkeys([*filter(self._may_hold_addresses, given), *self._arrays], _UNKNOWN)

    def step(self, index: int, values: Pointers) -> None:
        for written, targets, is_strong in self.updates(index, values):
            for location in written:
                kept = _NOWHERE if is_strong else values.get(location, _NOWHERE)
                self.assign(values, location, kept | targets)

    def updates(self, index: int, before: Pointers) -> list[Update]:
        instr, found = self.instrs[index], []
        if instr.kind is Kind.STORE:
            found.append(self._store(instr.args[:-1], self.evaluate(instr.args[-1], before), before))
        elif instr.kind in CALLS or instr.kind is Kind.UNREAD:
            changed = filter(self._may_hold_addresses, self._may_write.get(index, ()))
            found.append(Update(self.memory.union(changed), _UNKNOWN, False))
        if instr.dest:
            targets = self._assigned(index, before)
            targets = targets if self._may_hold_addresses(instr.dest) else targets - _UNKNOWN
            found.append(Update(frozenset({instr.dest}), targets, True))
        if instr.kind is Kind.PHI:
            found.append(Update(frozenset({phi_slot(index)}), _NOWHERE, True))
        return found

    def _may_hold_addresses(self, name: str) -> bool:
        return name in self._pointers or name in self._storage.addressed

    def _assigned(self, index: int, before: Pointers) -> Targets:
        instr = self.instrs[index]
        if instr.kind is Kind.ASSIGN:
            return self.evaluate(instr.args[0], before)
        if instr.kind is Kind.PHI:
            return before.get(phi_slot(index), _NOWHERE)
        if instr.kind is Kind.ALLOC:
            return frozenset({index})
        return _NOWHERE if instr.kind in (Kind.DECLARE, Kind.UNDEF, Kind.READ) else _UNKNOWN

    def _store(self, address: tuple[Expr, ...], targets: Targets, before: Pointers) -> Update:
        written = self._accessed(address, before)
        if not written:  # no run gets past it. Keeping the old targets would make the function not monotone
            return Update(self._scalars, _NOWHERE, True)
        if ANYWHERE in written:
            return Update(self.memory, targets, False)
        return Update(written, targets, len(written) == 1 and written <= self._scalars)

    def _accessed(self, address: tuple[Expr, ...], before: Pointers) -> Targets:
        base = address[0]
        if len(address) == 2 and isinstance(base, str) and base in self._storage.sizes:
            return frozenset({base})
        return self.evaluate(base if len(address) == 1 else Op(ADD, address), before)

    def evaluate(self, expr: Expr, values: Pointers) -> Targets:
        if isinstance(expr, str):
            return frozenset({f"{expr}[]"}) if expr in self._storage.outside else values.get(expr, _NOWHERE)
        if isinstance(expr, Address):
            return frozenset({expr.name})
        if isinstance(expr, Op) and expr.op.loads:
            cells = self._accessed(expr.args, values)
            return _NOWHERE.union(*(_UNKNOWN if cell == ANYWHERE else values.get(cell, ()) for cell in cells))
        if isinstance(expr, Op) and (expr.op.stays_inside or expr.op.opcode is Opcode.AS_IS):
            return self.evaluate(expr.args[0], values)
        if (
            isinstance(expr, Op)
            and (expr.op.is_strict or expr.op.gives.is_pointer)
            and expr.op not in ADDRESS_ARITHMETIC
        ):
            return _UNKNOWN
        if isinstance(expr, Op) and expr.op in ADDRESS_ARITHMETIC:
            # An offset that is only unknown is taken for a number.
            offset = self.evaluate(expr.args[1], values) if expr.op is ADD else _NOWHERE
            is_pointer = expr.args[1] in self._pointers
            return self.evaluate(expr.args[0], values) | (offset if is_pointer else offset - _UNKNOWN)
        return _NOWHERE

    def pairs(self, value: Pointers) -> list[tuple[Location, Location]]:
        """Those that tables show. That a number "may point anywhere" would say nothing."""
        shown = (
            pointer
            for pointer, targets in value.items()
            if not is_hidden(str(pointer)) and (pointer in self._pointers or targets != _UNKNOWN)
        )
        return [(each, target) for each in sorted(shown, key=_order) for target in sorted(value[each], key=_order)]

    def facts(self, value: Pointers) -> list[Fact]:
        return [self.fact(*pair) for pair in self.pairs(value)]

    def fact(self, pointer: Location, target: Location) -> Fact:
        return *self.written(pointer), "→", *self.written(target)

    def written(self, location: Location) -> tuple[str | int, ...]:
        if isinstance(location, str):
            return (location,)
        rank = self._ranks[location]
        return ("alloc@" if rank == 1 else f"alloc{rank}@"), location

    @lazy
    def _ranks(self) -> dict[int, int]:
        """Tells apart the allocations on one line."""
        function = self.flow.function
        lines = groupby(function.indexes(Kind.ALLOC), lambda index: function.span(index).line)
        return {index: rank for _, indexes in lines for rank, index in enumerate(indexes, 1)}


def _order(location: Location) -> tuple[int, str]:
    return (location, "") if isinstance(location, int) else (-1, location)

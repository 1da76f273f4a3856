"""The rules of the points-to analysis where any variable may hold an address, and an object is one location."""

from tacls.analyse.analyses.pointer_rules.locations import (
    ANYWHERE,
    NOWHERE,
    UNKNOWN,
    Location,
    PointerRules,
    Pointers,
    Targets,
    Update,
)
from tacls.analyse.analyses.value_analysis import phi_slot
from tacls.analyse.analyses.variable_types import pointer_variables
from tacls.analyse.shared.effects import Effects
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import Address, Expr, Op
from tacls.represent.ir.instructions import CALLS, Kind
from tacls.represent.ir.operators import ADD, ADDRESS_ARITHMETIC


class PlainPointers(PointerRules):
    def __init__(self, flow: Flow) -> None:
        self._flow, self._may_write = flow, flow.get(Effects).may_write
        self._storage = storage = flow.get(Effects).storage
        self.pointers = flow.get(pointer_variables)
        self._scalars = frozenset[Location](storage.addressed - storage.sizes.keys())
        self._arrays = frozenset[Location](f"{name}[]" for name in storage.outside)
        self.memory = frozenset[Location]([*self._arrays, *storage.addressed, *flow.function.indexes(Kind.ALLOC)])

    def boundary(self) -> Pointers:
        function = self._flow.function
        unassigned = function.names.keys() - {instr.dest for instr in self._flow.instrs} - self._storage.addressed
        given = {*function.params, *function.inputs, *function.globals, *unassigned} - self._storage.outside
        return dict.fromkeys([*filter(self._may_hold_addresses, given), *self._arrays], UNKNOWN)

    def updates(self, index: int, before: Pointers) -> list[Update]:
        instr, found = self._flow.instrs[index], []
        if instr.kind is Kind.STORE:
            found.append(self._store(instr.args[:-1], self.evaluate(instr.args[-1], before), before))
        elif instr.kind in CALLS or instr.kind is Kind.UNREAD:
            changed = filter(self._may_hold_addresses, self._may_write.get(index, ()))
            found.append(Update(self.memory.union(changed), UNKNOWN, False))
        if instr.dest:
            targets = self._assigned(index, before)
            targets = targets if self._may_hold_addresses(instr.dest) else targets - UNKNOWN
            found.append(Update(frozenset({instr.dest}), targets, True))
        if instr.kind is Kind.PHI:
            found.append(Update(frozenset({phi_slot(index)}), NOWHERE, True))
        return found

    def _may_hold_addresses(self, name: str) -> bool:
        return name in self.pointers or name in self._storage.addressed

    def _assigned(self, index: int, before: Pointers) -> Targets:
        instr = self._flow.instrs[index]
        if instr.kind is Kind.ASSIGN:
            return self.evaluate(instr.args[0], before)
        if instr.kind is Kind.PHI:
            return before.get(phi_slot(index), NOWHERE)
        if instr.kind is Kind.ALLOC:
            return frozenset({index})
        return NOWHERE if instr.kind in (Kind.DECLARE, Kind.UNDEF, Kind.READ) else UNKNOWN

    def _store(self, address: tuple[Expr, ...], targets: Targets, before: Pointers) -> Update:
        written = self._accessed(address, before)
        if not written:  # no run gets past it. Keeping the old targets would make the function not monotone
            return Update(self._scalars, NOWHERE, True)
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
            return frozenset({f"{expr}[]"}) if expr in self._storage.outside else values.get(expr, NOWHERE)
        if isinstance(expr, Address):
            return frozenset({expr.name})
        if isinstance(expr, Op) and expr.op.loads:
            cells = self._accessed(expr.args, values)
            return NOWHERE.union(*(UNKNOWN if cell == ANYWHERE else values.get(cell, ()) for cell in cells))
        if isinstance(expr, Op) and expr.op.stays_inside:
            return self.evaluate(expr.args[0], values)
        if (
            isinstance(expr, Op)
            and (expr.op.is_strict or expr.op.gives.is_pointer)
            and expr.op not in ADDRESS_ARITHMETIC
        ):
            return UNKNOWN
        if isinstance(expr, Op) and expr.op in ADDRESS_ARITHMETIC:
            # An offset that is only unknown is taken for a number.
            offset = self.evaluate(expr.args[1], values) if expr.op is ADD else NOWHERE
            is_pointer = expr.args[1] in self.pointers
            return self.evaluate(expr.args[0], values) | (offset if is_pointer else offset - UNKNOWN)
        return NOWHERE

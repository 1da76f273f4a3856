"""Builds a block's DAG (section 8.5 of the Dragon book).

For `x = y + z`, find the nodes that y and z stand for now, or make leaves for them. Reuse a node that has the same
operator and children, or make one. Then move the name x to it. A store or a call kills the loads that it may change.
"""

from collections.abc import Hashable, Iterable

from tacls.analyse.analyses.live_variables import Kept
from tacls.analyse.analyses.variable_types import Integers
from tacls.analyse.dags.nodes import Barrier, Node, Role, Visit
from tacls.analyse.shared.affine_expressions import Affine, Symbol, affine_result
from tacls.analyse.shared.effects import Effects
from tacls.analyse.shared.variables import scalar_reads
from tacls.analyse.solvers.iterative import solution
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import Const, Expr, Op, const, is_comparison
from tacls.represent.ir.instructions import EXITS, JUMPS, NOT_UNDERSTOOD, Instr, Kind
from tacls.represent.ir.meanings import fold
from tacls.represent.ir.opcodes import Opcode
from tacls.represent.ir.operators import ADD, DIV, MUL, NEG, ROW, SUB
from tacls.represent.ir.storage import element, row_address
from tacls.represent.ir.types import POINTER
from tacls.support import limits
from tacls.support.cancel import checkpoint
from tacls.support.errors import TaclsError

_MOST_TERMS = 16
_LEFT_AS_WRITTEN = NOT_UNDERSTOOD | {Kind.PHI, Kind.DECLARE}
_CHANGE_NOTHING = (Opcode.KEEP, Opcode.AS_IS, Opcode.RETYPE, Opcode.LITERAL)


def _as_arithmetic(address: Op) -> Expr:
    """Where there are types, equal sums are equal addresses only if they count in steps of one size."""
    if address.op is ROW:
        return row_address(address)
    opcode, (base, other, *width) = address.op.opcode, address.args
    steps = POINTER._replace(written=1 if opcode is Opcode.FIELD else address.op.type.size)
    scales = width not in ([], [const(1)])
    if opcode is Opcode.DISTANCE:
        difference = Op(SUB.on(steps), (base, other))
        return Op(DIV.on(address.op.gives), (difference, *width)) if scales else difference
    return base if other == const(0) else Op(ADD.on(steps), (base, Op(MUL, (other, *width)) if scales else other))


class Dag:
    def __init__(self, flow: Flow, block: int, simplify: bool) -> None:
        """With `simplify`, constants are folded, and algebra finds more nodes to be equal."""
        self._flow, self._effects, self._simplify = flow, flow.get(Effects), simplify
        indexes = [at for at in flow.graph.ranges[block] if flow.instrs[at].kind not in (Kind.LABEL, Kind.NOP)]
        if len(indexes) > limits.DAG_STATEMENTS:
            name, most = flow.graph.names[block], limits.DAG_STATEMENTS
            raise TaclsError(f"The block {name} is too long for a DAG: the limit is {most:,} instructions.")
        self._assigned = sorted(set(filter(None, (flow.instrs[at].dest for at in indexes))))
        self._sums: dict[Node, Affine] = {}  # integers can be regrouped freely, even where they wrap
        self._with_sum: dict[Affine, Node] = {}
        self._current: dict[str, Node] = {}
        self._known: dict[Hashable, Node] = {}
        self._loads: dict[str, list[Hashable]] = {}  # their keys in `_known`, by the memory that they read
        self._changed_at: dict[str, Barrier] = {}
        self._waiting: list[Node] = []  # operations since the last barrier
        self._detached: list[str] = []  # by the instruction in hand
        self.nodes: list[Node] = []
        self.visits: list[Visit] = []
        self.at_start: dict[str, Node] = {}  # the leaves for what variables hold on entry
        self.barriers: list[Barrier] = []
        position, live = flow.get(Kept).position, solution(flow, Kept).outs[block]
        self.live_out = [name for name in self._assigned if live >> position[name] & 1]
        for index in indexes:
            checkpoint()
            self._add(index, flow.instrs[index])
        if not indexes or flow.instrs[indexes[-1]].kind not in JUMPS | EXITS:
            self._barrier(self.live_out)

    def _add(self, index: int, instr: Instr) -> None:
        if instr.kind in _LEFT_AS_WRITTEN or self._names_a_first_cell(instr):
            self._add_as_written(index, instr)
        elif instr.kind is Kind.ASSIGN:
            reads_variables = index in self._effects.may_read  # through a pointer, so they must be up to date
            if reads_variables:
                self._barrier(())
            node = self._node_for(instr.args[0], index)
            if reads_variables:
                self._barrier(())
            self._record(index, node)
        else:
            self._add_effect(index, instr)

    def _names_a_first_cell(self, instr: Instr) -> bool:
        """After `DEC a 40`, `a` alone is memory, but `a[i]` is not an access through it."""
        storage = self._effects.storage
        return not storage.sizes.keys().isdisjoint({instr.dest, *scalar_reads(instr, storage)})

    def _add_as_written(self, index: int, instr: Instr) -> None:
        names = self._assigned if instr.kind in NOT_UNDERSTOOD else instr.reads if instr.kind is not Kind.PHI else ()
        for name in names:
            self._node_for(name, index)
        barrier = self._barrier(names, index)
        left = self._current.get(instr.dest or "")
        self._forget(barrier, self._effects.writes(index))
        self.visits.append(Visit(index, None, left, self._take_detached(), self._kill_loads(index)))

    def _add_effect(self, index: int, instr: Instr) -> None:
        args, test = instr.args, instr.args[0] if instr.kind is Kind.BRANCH else None
        if isinstance(test, Op) and is_comparison(test):
            args = test.args
        elif instr.kind is Kind.STORE and len(args) == 3:
            args = (*element(*args[:2]), args[2])
        operands = tuple(self._node_for(arg, index) for arg in args)
        barrier = self._barrier(self.live_out if instr.kind in JUMPS | EXITS else (), index)
        barrier.operands = operands
        self._forget(barrier, self._effects.may_write.get(index, ()))
        if instr.dest or instr.kind is Kind.STORE or args is not instr.args:
            barrier.result = self._new(Role.EFFECT, "", index, operands)
        self._record(index, barrier.result)

    def _record(self, index: int, node: Node | None) -> None:
        dest = self._flow.instrs[index].dest
        left = self._current.get(dest or "")
        if dest and node:
            self._detach(dest)
            self._current[dest] = node
            node.names.append(dest)
            node.held_by.append(dest)
        self.visits.append(Visit(index, node, left, self._take_detached(), self._kill_loads(index)))

    def _barrier(self, names: Iterable[str], index: int | None = None) -> Barrier:
        """Globals, and variables whose address is taken, are up to date at every barrier."""
        shared = self._effects.shared.intersection(self._assigned)
        wanted = {name: self._current[name] for name in sorted(shared.union(names)) if name in self._current}
        self.barriers.append(Barrier(self._waiting, wanted, index))
        self._waiting = []
        return self.barriers[-1]

    def _forget(self, barrier: Barrier, names: Iterable[str]) -> None:
        barrier.changed = frozenset(names)
        for name in barrier.changed:
            self._detach(name)
            self._changed_at[name] = barrier

    def _detach(self, name: str) -> None:
        node = self._current.pop(name, None)
        if node and name in node.names:
            node.names.remove(name)
            self._detached.append(name)

    def _take_detached(self) -> tuple[str, ...]:
        names, self._detached = tuple(self._detached), []
        return names

    def _kill_loads(self, index: int) -> tuple[Node, ...]:
        memories = sorted(self._loads.keys() & self._effects.may_write.get(index, ()))
        keys = [key for memory in memories for key in self._loads.pop(memory)]
        return tuple(self._known.pop(key) for key in keys)

    def _node_for(self, expr: Expr, index: int) -> Node:
        if isinstance(expr, Op):
            return self._operation(expr, index)
        if isinstance(expr, str) and expr not in self._effects.storage.sizes:
            if expr not in self._current:
                leaves = self._changed_at[expr].revealed if expr in self._changed_at else self.at_start
                self._current[expr] = leaves[expr] = self._new(Role.VARIABLE, expr, index)
            return self._current[expr]
        if expr not in self._known:
            self._known[expr] = self._new(Role.CONSTANT, expr, index)
        return self._known[expr]

    def _operation(self, expr: Op, index: int) -> Node:
        if expr.op.opcode in _CHANGE_NOTHING:
            return self._node_for(expr.args[0], index)
        if expr.op.opcode in (Opcode.ROW, Opcode.FIELD, Opcode.DISTANCE):
            return self._node_for(_as_arithmetic(expr), index)
        is_load = expr.op.loads
        args = element(*expr.args) if is_load and len(expr.args) == 2 else expr.args
        children = tuple(self._node_for(arg, index) for arg in args)
        total = None
        if self._simplify and not is_load:
            constants = [child.value for child in children if isinstance(child.value, Const)]
            folded = fold(expr.op, constants, self._flow.semantics) if len(constants) == len(children) else None
            if expr.op in (ADD, SUB, MUL, NEG) and self._flow.get(Integers).holds(expr):
                total = affine_result(expr.op, list(map(self._sum_of, children)), self._flow.semantics.bits)
            equal = folded or (total and self._equal_to(total))
            if equal is not None:
                return equal if isinstance(equal, Node) else self._node_for(equal, index)
        key = (expr.op, frozenset(children) if self._simplify and expr.op.commutes else children)
        if key not in self._known:
            node = self._known[key] = self._new(Role.OPERATION, "", index, children)
            node.op = expr.op
            self._waiting.append(node)
            if is_load:
                self._loads.setdefault(self._effects.memory_of(expr), []).append(key)
            elif total and len(total.terms) + bool(total.constant) <= _MOST_TERMS:
                self._sums[node], self._with_sum[total] = total, node
        return self._known[key]

    def _sum_of(self, node: Node) -> Affine:
        if isinstance(node.value, Const) and type(node.value.value) is int:
            return Affine(node.value.value)
        if node not in self._sums:
            itself = Affine.of(Symbol("value", len(self._sums)))
            self._sums[node], self._with_sum[itself] = itself, node
        return self._sums[node]

    def _equal_to(self, total: Affine) -> Node | Const | None:
        """What already has this value, although it was computed in another way."""
        return self._with_sum.get(total) if total.terms else const(total.constant)

    def _new(self, role: Role, value: Expr, index: int, children: tuple[Node, ...] = ()) -> Node:
        self.nodes.append(Node(role, value, index, children))
        return self.nodes[-1]

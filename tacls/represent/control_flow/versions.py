"""Which value reaches each place of an edited function that was in SSA form, and where that takes a new φ-function.

A value is searched for backwards from where it is read, as in the algorithm of Braun and others. The search assumes a
φ-function, a *join*, at the start of each block that it leaves. Afterwards, the joins that see only one value go.

An old φ-function is searched for in the same way, as a variable that is assigned wherever the edited function has the
mark of an old edge into that φ-function's block.
"""

from bisect import bisect_left
from collections.abc import Set

from tacls.represent.control_flow.dominators import DominatorTree
from tacls.represent.control_flow.edited import Edited
from tacls.represent.control_flow.graph import Graph
from tacls.represent.control_flow.ssa_form import SsaForm, runs_before, without_versions
from tacls.represent.ir.edits import Unspellable, fresh, is_fresh, parts_of_borrowed
from tacls.represent.ir.expressions import Expr
from tacls.support.cancel import checkpoint

Variable = str | int  # a name, or the index of an old φ-function
Value = Expr | None  # None where a φ-function has no operand for an edge


class Join:
    def __init__(self, variable: Variable, block: int) -> None:
        self.variable, self.block = variable, block
        self.operands: dict[int, Value] = {}  # by predecessor


class Versions:
    """Raises `Unspellable` if the function cannot stay in SSA form. The names in `results` must hold their values."""

    def __init__(self, old: Graph, form: SsaForm, edited: Edited, results: Set[str]) -> None:
        self._old, self._form, self._edited, self._results = old, form, edited, results
        self._graph = graph = edited.graph
        self._tree = DominatorTree(graph.successors, graph.entry)
        names = edited.function.names.keys() - without_versions(edited.function)
        self.names = {name for name in names if is_fresh(name) or name in form.assigned_at or name in form.given}
        self.assignments: dict[str, list[int]] = {}
        for position, instr in enumerate(edited.function.instrs):
            if instr.dest:
                self.assignments.setdefault(instr.dest, []).append(position)
        self.joins: dict[str, Join] = {}  # by the name of the result
        self._unfinished: list[Join] = []
        self._same: dict[Value, Value] = {}  # for each join that went, its one value

    def assigned(self, name: str, position: int) -> str:
        """The version that an assignment makes. The first keeps the name, unless the value on entry has it."""
        if name not in self.names or (position == self.assignments[name][0] and name not in self._form.given):
            return name
        return self._new_version(name, f"{self.assignments[name].index(position) + 1}")

    def _new_version(self, name: str, suffix: str) -> str:
        if name in self._results:
            raise Unspellable
        if not parts_of_borrowed(name):
            return fresh(("version", name, suffix))
        version = f"{name}_{suffix}"  # a callee's variable keeps its prefix
        while version in self._edited.function.names:
            version += "_"
        return version

    def read(self, name: Value, block: int, stop: int) -> Value:
        """The version that a name has in a block, just before the position `stop`."""
        if not isinstance(name, str) or name not in self.names or name not in self.assignments:
            return name
        positions = self.assignments[name]
        if len(positions) == 1 and runs_before(self._graph, self._tree, positions[0], block, stop):
            return self.assigned(name, positions[0])
        earlier = positions[: bisect_left(positions, stop)]
        if earlier and self._graph.block_of[earlier[-1]] == block:
            return self.assigned(name, earlier[-1])
        if block == self._graph.entry and name not in self._form.given:
            raise Unspellable  # a path has lost the assignment
        return self._join(name, block) if self._is_searched(block) else name

    def operand(self, phi: int, block: int, stop: int) -> Value:
        """What an old φ-function takes, if it stands in a block just before the position `stop`."""
        if block == self._graph.entry:
            raise Unspellable  # a path has lost its mark
        for position in reversed(range(self._graph.body(block).start, stop)):
            if sources := self._marked_sources(phi, [position]):
                return self.read(self._old_operand(phi, sources[-1]), block, position)
        return self._join(phi, block) if self._is_searched(block) else None

    def operand_on(self, phi: int, source: int, target: int) -> Value:
        """The same on an edge. Marks that stand before the target's labels are passed only by some ways into it."""
        graph, values = self._graph, set[Value]()
        ways = graph.last(source).targets if graph.ends_in_jump(source) else (None,)
        for label in ways:
            if source != graph.entry and graph.destination(source, label) != target:
                continue
            first = graph.ranges[target].start if label is None else graph.function.labels[label] + 1
            if sources := self._marked_sources(phi, range(first, graph.body(target).start)):
                values.add(self.read(self._old_operand(phi, sources[-1]), source, self._end(source)))
            else:
                values.add(self.operand(phi, source, self._end(source)))
        if len(values) > 1:
            raise Unspellable  # two edges have become one, and a φ-function told them apart
        return values.pop()

    def _marked_sources(self, phi: int, positions: range | list[int]) -> list[int]:
        edges = (edge for position in positions for edge in self._edited.marks.get(position, ()))
        return [source for source, target in edges if target == self._old.block_of[phi]]

    def _old_operand(self, phi: int, source: int) -> Value:
        number = self._old.phi_operand(phi, source)
        return None if number is None else self._edited.changed(phi).args[number]

    def _end(self, block: int) -> int:
        return 0 if block == self._graph.entry else self._graph.ranges[block].stop

    def _is_searched(self, block: int) -> bool:
        return block != self._graph.entry and self._graph.is_reachable(block)

    def _join(self, variable: Variable, block: int) -> str:
        is_borrowed = isinstance(variable, str) and parts_of_borrowed(variable)
        name = self._new_version(str(variable), f"j{block}") if is_borrowed else fresh(("join", variable, block))
        if name not in self.joins:
            self.joins[name] = Join(variable, block)
            self._unfinished.append(self.joins[name])
        return name

    def finish(self) -> None:
        """Completes the searches. After this, `final` says what each of their answers stands for."""
        while self._unfinished:
            checkpoint()
            join = self._unfinished.pop()
            for source in self._tree.predecessors[join.block]:
                if isinstance(join.variable, str):
                    join.operands[source] = self.read(join.variable, source, self._end(source))
                else:
                    join.operands[source] = self.operand_on(join.variable, source, join.block)
        while self._drop_needless_joins():
            checkpoint()
        if any(join.variable in self._results for join in self.joins.values()):
            raise Unspellable

    def _drop_needless_joins(self) -> bool:
        count = len(self.joins)
        for name, join in reversed(list(self.joins.items())):
            values = set(map(self.final, join.operands.values())) - {name}
            if len(values) == 1:
                self._same[name] = values.pop()
                del self.joins[name]
        return len(self.joins) < count

    def final(self, value: Value) -> Value:
        while value in self._same:
            value = self._same[value]
        return value

"""SSA form: places the φ-functions, and then gives each assignment a name of its own.

Globals, arrays and variables whose address is taken live in memory, and keep their names.
"""

from tacls.analyse.analyses.live_variables import Live
from tacls.analyse.queries.phi_placement import phi_placement
from tacls.analyse.shared.variables import Mentions
from tacls.analyse.solvers.iterative import solution
from tacls.read.document import Document
from tacls.represent.control_flow.dominators import dominator_tree
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.conventions import Conventions, Preferences
from tacls.represent.ir.edits import New
from tacls.represent.ir.expressions import Expr, substituted
from tacls.represent.ir.instructions import EXITS, Kind
from tacls.represent.ir.program import TOP
from tacls.support.caching import Memo
from tacls.transform.to_tac.listing import COUNTS_BYTES, Listing, Names, Routine, written

Versions = dict[str, str]


def in_ssa(listing: Listing, form: str, blocks: str) -> Listing:
    """`blocks` is the course's rule for them, which decides what semi-pruned form counts as local to one."""
    document = Document.of(
        written(listing._replace(heading=[line for line in listing.heading if line.startswith(COUNTS_BYTES)]))
    )
    words = Names(name for unit in document.units for name in (*unit.function.names, *unit.function.labels))
    routines = [_with_one_entry_and_exit(routine, words) for routine in listing.routines]
    document = Document.of(
        written(listing._replace(routines=routines)), preferences=Preferences(Conventions(blocks=blocks))
    )
    units = {unit.function.name: unit for unit in document.units}
    for at, (original, routine) in enumerate(zip(listing.routines, routines, strict=True)):
        if routine.body:
            unit, has_new_exit = units[routine.name], routine.body[-1] != original.body[-1]
            phis = _phis(document.flow(unit), document.taught_flow(unit), form, has_new_exit)
            routines[at] = _Renamer(document.flow(unit), routine, words, phis).routine()
    return listing._replace(routines=routines)


def _phis(flow: Flow, taught: Flow, form: str, has_new_exit: bool) -> dict[str, set[int]]:
    """The blocks that get a φ-function, for each variable. An exit block that was made up gets just what it needs."""
    made_up = {flow.graph.count - 1} if has_new_exit else set()
    needed, found = flow.get(phi_placement, "pruned"), {}
    for name, placement in taught.get(phi_placement, form).items():
        placed = {flow.graph.block_of[taught.graph.ranges[block].start] for block in placement.placed}
        found[name] = (placed - made_up) | needed[name].placed
    return found


def _with_one_entry_and_exit(routine: Routine, names: Names) -> Routine:
    """A φ-function needs a block before it, and the outputs need one place to get their names back."""
    body = routine.body
    if body and body[0].kind is Kind.LABEL and any(body[0].name in new.targets for new in body):
        body = [New(Kind.NOP), *body]
    if routine.name == TOP and any(new.kind in EXITS and not new.args for new in body[:-1]):
        end = names.numbered("L")
        body = [New(Kind.GOTO, targets=(end,)) if new.kind in EXITS and not new.args else new for new in body]
        body.append(New(Kind.LABEL, name=end))
    return routine._replace(body=body)


class _Renamer:
    def __init__(self, flow: Flow, routine: Routine, names: Names, phis: dict[str, set[int]]) -> None:
        self._flow, self._graph, self._routine, self._names = flow, flow.graph, routine, names
        # The heading's `global` lines come first in the top level, and are not in the routine.
        self._skipped = len(flow.instrs) - len(routine.body)
        self._tree, self._live = flow.get(dominator_tree), solution(flow, Live)
        self._labels: Memo[int, str] = Memo(self._label)
        position, assignments = flow.get(Live).position, flow.get(Mentions).assignments
        self._renamed: set[str] = set()
        self._phis: dict[int, list[str]] = {}
        self._read_by_dead_phis: set[str] = set()
        for name, joins in phis.items():
            given = name in routine.params or self._live.ins[0] >> position[name] & 1
            if joins or given or len(assignments[name]) > 1:
                self._renamed.add(name)
            for block in joins:
                self._phis.setdefault(block, []).append(name)
                if not self._live.ins[block] >> position[name] & 1:
                    self._read_by_dead_phis.add(name)

    def _label(self, block: int) -> str:
        if block == self._graph.entry:
            return "ENTRY"
        first = self._flow.instrs[self._graph.ranges[block].start]
        return first.name if first.kind is Kind.LABEL else self._names.numbered("B")

    def _new(self, index: int) -> New:
        return self._routine.body[index - self._skipped]

    def routine(self) -> Routine:
        graph = self._graph
        ends = {self._graph.entry: Versions()}
        bodies = dict[int, list[tuple[New, int | None]]]()
        for block in graph.order:
            current = ends[block] = ends[self._tree.idom[block]].copy()
            statements = bodies[block] = []
            for name in self._phis.get(block, ()):
                current[name] = self._names.numbered(name)
                statements.append((New(Kind.PHI, current[name], name=name), None))
            for index in range(max(graph.body(block).start, self._skipped), graph.ranges[block].stop):
                new = self._new(index)
                statements += [(copy, None) for copy in self._outputs(current) if new.kind in EXITS]
                if new.kind is not Kind.PHI:
                    new = new._replace(args=tuple(substituted(arg, current) for arg in new.args))
                if new.dest and new.dest in self._renamed:
                    current[new.dest] = self._names.numbered(new.dest)
                    new = new._replace(dest=current[new.dest])
                statements.append((new, index))
            if graph.last(block).falls_through and block == graph.count - 1:
                statements += [(copy, None) for copy in self._outputs(current)]
            # Versions that no later block can read need not be handed down.
            live, position = self._live.outs[block], self._flow.get(Live).position
            for name in [name for name in current.keys() - self._read_by_dead_phis if not live >> position[name] & 1]:
                del current[name]
        filled = {block: [self._filled(*each, block, ends) for each in bodies[block]] for block in bodies}
        return self._routine._replace(body=self._assembled(filled))

    def _outputs(self, current: Versions) -> list[New]:
        return [New(Kind.ASSIGN, name, (current[name],)) for name in self._flow.function.outputs if name in current]

    def _filled(self, new: New, index: int | None, block: int, ends: dict[int, Versions]) -> New:
        if new.kind is not Kind.PHI:
            return new
        incoming: dict[str, Expr] = {}
        for source in sorted(self._tree.predecessors[block]):
            position = 0 if index is None else self._graph.phi_operand(index, source)
            if position is not None:
                incoming[self._labels[source]] = substituted(new.args[position] if new.args else new.name, ends[source])
        return New(Kind.PHI if incoming else Kind.UNDEF, new.dest, tuple(incoming.values()), tuple(incoming))

    def _assembled(self, bodies: dict[int, list[New]]) -> list[New]:
        result: list[New] = []
        for block, indexes in enumerate(self._graph.ranges):
            own = [self._new(index) for index in indexes if index >= self._skipped]
            if block not in bodies:  # it never runs, but its declarations count
                result += [new for new in own if new.kind is Kind.DECLARE]
                continue
            labels = [new for new in own if new.kind is Kind.LABEL]
            if block in self._labels and not labels:  # a φ-function names it
                labels = [New(Kind.LABEL, name=self._labels[block])]
            result += labels
            result += bodies[block] or [New(Kind.NOP)] * (block in self._labels)
        return result

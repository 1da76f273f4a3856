"""Whether a function is in SSA form: one assignment for each name, which runs before every read of that name."""

from tacls.represent.control_flow.dominators import DominatorTree
from tacls.represent.control_flow.graph import Graph
from tacls.represent.ir.drawn_function import DrawnFunction
from tacls.represent.ir.expressions import Op, is_hidden
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.program import Function
from tacls.represent.ir.storage import Storage


def without_versions(function: Function) -> set[str]:
    """The variables that live in memory, or whose declared type converts what is assigned to them."""
    is_converting = function.context.semantics.mixed
    declared = (instr.name for instr in function.instrs if instr.kind is Kind.DECLARE and is_converting)
    return {*function.globals, *Storage(function).addressed, *declared, *filter(is_hidden, function.names)}


class SsaForm:
    """Sorts a function's names. One that is assigned twice, or that can have no versions, is in none of the sets."""

    def __init__(self, graph: Graph) -> None:
        self._graph, self._tree = graph, DominatorTree(graph.successors, graph.entry)
        names = graph.function.names.keys() - without_versions(graph.function)
        assignments: dict[str, list[int]] = {}
        for index, instr in enumerate(graph.function.instrs):
            if instr.dest in names:
                assignments.setdefault(instr.dest, []).append(index)
        self.given = names - assignments.keys()  # they keep the value that they have on entry, or the lack of one
        self.assigned_at = {name: found[0] for name, found in assignments.items() if len(found) == 1}
        # An output that is also an input gets its name back just before the exit.
        self.handed_back: dict[str, int] = {}
        for name in self._read_too_early():
            index = self.assigned_at.pop(name)
            if graph.successors[graph.block_of[index]] == [graph.exit]:
                self.handed_back[name] = index

    def _read_too_early(self) -> set[str]:
        graph, instrs = self._graph, self._graph.function.instrs
        reads: list[tuple[str, int, int]] = []  # a name, a block, and an index in the block or just after it
        for block in (graph.entry, *graph.order):
            indexes = graph.ranges[block] if block < graph.count else range(0)
            reads += [
                (name, block, at) for at in indexes if instrs[at].kind is not Kind.PHI for name in instrs[at].reads
            ]
            operands = (each for target in graph.successors[block] for _, each in graph.phi_inputs(block, target))
            reads += [(name, block, indexes.stop) for name in operands if isinstance(name, str)]
        return {
            name
            for name, block, index in reads
            if name in self.assigned_at and not runs_before(graph, self._tree, self.assigned_at[name], block, index)
        }

    def covers_every_phi(self) -> bool:
        """Whether the φ-functions start their blocks, and join only constants and names that are in SSA form."""
        graph, instrs = self._graph, self._graph.function.instrs
        if isinstance(graph.function, DrawnFunction):  # its entry may lead to several blocks
            return False
        known = self.given.union(self.assigned_at, self.handed_back)
        for block, phis in graph.phis.items():
            if phis != list(graph.body(block)[: len(phis)]):
                return False
            for phi in (instrs[index] for index in phis):
                if phi.dest not in self.assigned_at or not known.issuperset(phi.reads):
                    return False
                if any(isinstance(operand, Op) for operand in phi.args):
                    return False
        return True


def runs_before(graph: Graph, tree: DominatorTree, earlier: int, block: int, index: int) -> bool:
    """Whether every path to this place in a block passes the instruction `earlier`."""
    return earlier < index if graph.block_of[earlier] == block else tree.dominates(graph.block_of[earlier], block)

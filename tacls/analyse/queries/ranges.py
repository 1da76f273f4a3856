"""The intervals that findings, rewrites and hovers rest on, the branches that they decide, and where they come from.

This runs on every edit. So it follows only the variables that are worth an interval, within a limit on the work.
"""

from collections.abc import Iterable
from typing import NamedTuple

from tacls.analyse.analyses.conditional_constants import Certainties
from tacls.analyse.analyses.intervals import Bounds, Intervals
from tacls.analyse.analyses.value_analysis import PHI_SLOT, outcome_on
from tacls.analyse.framework.result import Solution
from tacls.analyse.lattices.interval import Interval, extended_bits, on_true_values
from tacls.analyse.shared.effects import Effects
from tacls.analyse.shared.reachability import reachable
from tacls.analyse.shared.recent_definitions import names_behind, recent_definitions
from tacls.analyse.shared.variables import COMPUTING, Mentions, crossing_variables
from tacls.analyse.solvers.iterative import solve
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.graph import DepthFirst
from tacls.represent.control_flow.search import first_events
from tacls.represent.ir.expressions import Address, Expr, Op, is_hidden, may_fault
from tacls.represent.ir.instructions import Instr, Kind
from tacls.represent.ir.opcodes import Opcode
from tacls.represent.ir.operators import ADD, INVERT, MUL, NEG, NEGATED, SUB
from tacls.represent.ir.types import I64, PLAIN
from tacls.support import limits
from tacls.support.caching import Memo
from tacls.support.errors import TaclsError

Solved = Solution[Bounds | None]
_NEED_EVERY_OPERAND = frozenset({ADD, SUB, MUL, NEG, INVERT})


class TooMuchWork(TaclsError):
    """Nothing is concluded from intervals that have not settled."""


class SparseIntervals(Intervals):
    """Passes over the assignments to other variables, and forgets a block's own temporaries at its end."""

    def __init__(self, flow: Flow, followed: frozenset[str], knows_named_constants: bool = True) -> None:
        super().__init__(flow, knows_named_constants)
        self.followed = followed
        assignments = flow.get(Mentions).assignments
        self._acting = {*self._may_write, *(at for name in followed for at in assignments.get(name, ()))}
        self._acting.update(at for phis in flow.graph.phis.values() for at in phis)  # each clears its slot
        self._acting_in: Memo[range, list[int]] = Memo(lambda indexes: [at for at in indexes if at in self._acting])
        self._kept = followed & flow.get(crossing_variables)
        self._work_left = limits.RANGE_WORK

    def refuse_if_too_large(self, one_value: str) -> None:
        """The work is counted as it is done."""

    def boundary(self) -> Bounds:
        return {name: each for name, each in super().boundary().items() if name in self.followed}

    def edge(self, source: int, target: int, value: Bounds | None) -> Bounds | None:
        # A test may bound any variable, and the assignments to those that are not followed would not undo that.
        bounds = super().edge(source, target, value)
        if not bounds or bounds.keys() <= self._kept:
            return bounds
        return {name: each for name, each in bounds.items() if name in self._kept or name.startswith(PHI_SLOT)}

    def result_of(self, index: int, values: Bounds) -> Interval | None:
        result = super().result_of(index, values)
        return result if self.instrs[index].dest in self.followed else None

    def transfer(self, index: int, value: Bounds | None) -> Bounds | None:
        return super().transfer(index, value) if index in self._acting else value

    def transfer_all(self, indexes: range, value: Bounds | None) -> Bounds | None:
        if value is None:
            return None
        acting = self._acting_in[indexes]
        self._work_left -= 1 + len(acting) + len(value) // 4  # copying an interval costs less than computing one
        if self._work_left < 0:
            raise TooMuchWork(f"The intervals of {self.flow.function.name} take more than the limit on work.")
        return self.stepped(acting, value) if acting else value


def is_small_enough(flow: Flow) -> bool:
    return len(flow.instrs) <= limits.COSTLY_RULE_STATEMENTS


def solved_within_limits(analysis: SparseIntervals) -> Solved | None:
    try:
        return solve(analysis)
    except TooMuchWork:
        return None


class Ranges:
    """Ask `flow.get` for it, so that each set of variables is solved once. `solved` is None past a limit."""

    def __init__(self, flow: Flow, followed: frozenset[str], knows_named_constants: bool) -> None:
        self.analysis = SparseIntervals(flow, followed, knows_named_constants)
        self.solved = solved_within_limits(self.analysis)


def ranges_of_all(flow: Flow) -> Ranges | None:
    return flow.get(Ranges, frozenset(flow.function.names), True) if is_small_enough(flow) else None


def branches(flow: Flow) -> list[int]:
    return [index for index in flow.function.jumps if flow.instrs[index].kind is Kind.BRANCH]


def worth_following(flow: Flow, wanted: Iterable[str] = ()) -> frozenset[str]:
    """Those that a test or a wanted variable depends on, and that something in the function may bound."""
    names = {*wanted, *(name for index in branches(flow) for name in flow.instrs[index].reads)}
    # Where values are mixed, it matters that a variable is an integer, even if it has no bound.
    among = set(flow.function.names) if flow.semantics.mixed else flow.get(_Bounded).names
    assignments = flow.get(Mentions).assignments

    def sources(name: str) -> set[str]:
        assigning = (flow.instrs[index] for index in assignments[name])
        return among.intersection(read for instr in assigning if instr.kind in COMPUTING for read in instr.reads)

    return frozenset(reachable(names & among, sources))


def _only_passes_on(instr: Instr) -> bool:
    """Such an instruction can wait until one of its operands has a bound."""
    if instr.kind is not Kind.ASSIGN:
        return not instr.dest and instr.kind is not Kind.BRANCH
    value = instr.args[0]
    if isinstance(value, Op):
        return value.op.wrapping in _NEED_EVERY_OPERAND and isinstance(value.args[0], str)
    return isinstance(value, str)


class _Bounded:
    """A bound starts at a constant or at an operator such as `%`. Assignments and tests pass it on."""

    def __init__(self, flow: Flow) -> None:
        self._flow, self.names = flow, set[str]()
        reads = flow.get(Mentions).reads
        pending = dict.fromkeys(reversed([at for at, instr in enumerate(flow.instrs) if not _only_passes_on(instr)]))
        while pending:
            for name in self._bounded_by(pending.popitem()[0]):
                if name not in self.names:
                    self.names.add(name)
                    pending |= dict.fromkeys(reads[name])

    def _bounded_by(self, index: int) -> list[str]:
        instr = self._flow.instrs[index]
        if instr.kind is Kind.BRANCH:
            test = instr.args[0]
            # A comparison that is made just before answers for its own operands.
            is_made_before = index > 0 and self._flow.instrs[index - 1].dest == test and self._compares(index - 1)
            return [] if is_made_before or self._is_open(test) else self._tested(index)
        if instr.kind not in COMPUTING or not instr.dest:
            return [instr.dest] if instr.dest and is_hidden(instr.dest) else []  # it matters that it is an integer
        if not self._compares(index):
            return [instr.dest] if instr.dest not in self.names and any(map(self._holds, instr.args)) else []
        if not self._is_open(instr.args[0]):
            return [instr.dest, *self._tested(index)]
        # Its result is 0 or 1, which can decide something only if it is used twice.
        mentions = self._flow.get(Mentions)
        return [instr.dest] * (len(mentions.reads[instr.dest]) > len(mentions.assignments[instr.dest]))

    def _compares(self, index: int) -> bool:
        instr = self._flow.instrs[index]
        return instr.kind is Kind.ASSIGN and isinstance(instr.args[0], Op) and instr.args[0].op in NEGATED

    def _is_open(self, test: Expr) -> bool:
        """Whether it compares two values that have no bounds."""
        return isinstance(test, Op) and test.op in NEGATED and not any(map(self._holds, test.args))

    def _tested(self, index: int) -> list[str]:
        """The operands of a comparison, or the variable that is tested for zero, with what they are copies of."""
        test, definitions = self._flow.instrs[index].args[0], self._flow.get(recent_definitions, index)
        names = names_behind(test, definitions)
        return names + [copy for copy, source in definitions.items() if source in names]

    def _holds(self, expr: Expr) -> bool:
        if isinstance(expr, str):
            return expr in self.names
        if not isinstance(expr, Op):
            return not isinstance(expr, Address)
        if expr.op.wrapping in _NEED_EVERY_OPERAND:
            return all(map(self._holds, expr.args))
        if expr.op.wrapping.is_strict:
            return extended_bits(expr.op) is not None
        if expr.op.opcode is Opcode.AS_IS or on_true_values(expr.op) is not expr.op:
            return expr.op.compares or all(map(self._holds, expr.args))
        return expr.op.compares or (expr.op.wrapping.type == PLAIN and not expr.op.loads) or expr.op.gives == I64


class RangeOutcomes:
    """The branches that intervals decide, and the code that they cut off. No value of a named constant is relied on.

    `outcomes` and `reached` are those of `Certainties`, with what intervals add.
    """

    def __init__(self, flow: Flow) -> None:
        certainties, graph = flow.get(Certainties), flow.graph
        self.outcomes, self.reached = certainties.outcomes, certainties.reached
        self.by_ranges: dict[int, bool] = {}  # the outcomes that constants alone do not give
        self.ranges: Ranges | None = None
        tests = [index for index in branches(flow) if index not in self.outcomes] if is_small_enough(flow) else []
        followed = flow.get(worth_following) if tests and not flow.has_unread else None
        if not followed:
            return
        self.ranges = flow.get(Ranges, followed, False)
        if found := {index: outcome for index in tests if (outcome := _outcome(flow, self.ranges, index)) is not None}:
            self.outcomes, edges = self.outcomes | found, list(graph.successors)
            for index, outcome in self.outcomes.items():
                block = graph.block_of[index]
                edges[block] = [graph.destination(block, flow.instrs[index].targets[not outcome])]
            visited = DepthFirst(edges, graph.entry).number
            self.reached = [block in visited for block in range(graph.count)]
            self.by_ranges = {index: found[index] for index in found if graph.block_of[index] in visited}


def _outcome(flow: Flow, ranges: Ranges, index: int) -> bool | None:
    bounds = ranges.solved.outs[flow.graph.block_of[index]] if ranges.solved else None
    if bounds is None:
        return None
    possible = [outcome for outcome in (True, False) if ranges.analysis.assumed(index, outcome, bounds) is not None]
    # A test that may stop the run has to stay.
    return possible[0] if len(possible) == 1 and not may_fault(flow.instrs[index].args[0]) else None


class Source(NamedTuple):
    at: int | None  # an assignment, something else that may write the variable, a branch, or the entry
    interval: Interval | None  # just after it
    outcome: bool | None = None  # of a branch


def sources_of(solved: Solved, index: int, name: str, after: bool = False) -> list[Source]:
    """The assignments that reach a point, and then the tests on the way, each nearest first, on paths that can run."""
    flow, analysis, tests = solved.flow, solved.analysis, list[Source]()

    def is_taken(source: int, target: int) -> bool:
        before = solved.outs[source]
        bounds = analysis.edge(source, target, before)
        outcome = outcome_on(flow.graph, source, target)
        if before is not None and bounds and outcome is not None and bounds.get(name) not in (None, before.get(name)):
            tests.append(Source(flow.graph.ranges[source][-1], bounds[name], outcome))
        return bounds is not None

    hidden = (at for at, names in flow.get(Effects).may_write.items() if name in names)
    events = sorted({*flow.get(Mentions).assignments.get(name, ()), *hidden})
    hits = [hit.event for hit in first_events(flow.graph, index, events, False, after, is_taken)]
    states = (analysis.boundary() if at is None else solved.after(at) for at in hits)
    return [Source(at, state.get(name)) for at, state in zip(hits, states, strict=True) if state is not None] + tests

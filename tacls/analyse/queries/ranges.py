"""The intervals that findings, rewrites and hovers rest on: of some variables only, and within a limit on the work."""

from tacls.analyse.analyses.interval_widening import PHI_SLOT
from tacls.analyse.analyses.intervals import Intervals
from tacls.analyse.framework.result import Solution
from tacls.analyse.shared.effects import Effects
from tacls.analyse.shared.interval_arithmetic import Interval
from tacls.analyse.shared.interval_values import Bounds
from tacls.analyse.shared.variables import Mentions, crossing_variables
from tacls.analyse.solvers.iterative import solve
from tacls.represent.control_flow.flow import Flow
from tacls.support import limits
from tacls.support.caching import Memo
from tacls.support.errors import TaclsError

Solved = Solution[Bounds | None]


class TooMuchWork(TaclsError):
    """Nothing is concluded from intervals that have not settled."""


class SparseIntervals(Intervals):
    """Passes over the assignments to other variables, and forgets a block's own temporaries at its end."""

    def __init__(self, flow: Flow, followed: frozenset[str], knows_named_constants: bool = True) -> None:
        super().__init__(flow, knows_named_constants)
        self.followed = followed
        assignments = flow.get(Mentions).assignments
        self._acting = {*flow.get(Effects).may_write, *(at for name in followed for at in assignments.get(name, ()))}
        self._acting.update(at for phis in flow.graph.phis.values() for at in phis)  # each clears its slot
        self._acting_in: Memo[range, list[int]] = Memo(lambda indexes: [at for at in indexes if at in self._acting])
        self._kept = followed & flow.get(crossing_variables)
        self._work_left = limits.RANGE_WORK

    def refuse_if_too_large(self) -> None:
        """The work is counted as it is done."""

    def boundary(self) -> Bounds:
        return {name: each for name, each in super().boundary().items() if name in self.followed}

    def edge(self, source: int, target: int, value: Bounds | None) -> Bounds | None:
        # A test may bound any variable, and the assignments to those that are not followed would not undo that.
        bounds = super().edge(source, target, value)
        if not bounds or bounds.keys() <= self._kept:
            return bounds
        return {name: each for name, each in bounds.items() if name in self._kept or name.startswith(PHI_SLOT)}

    def result_of(self, index: int, bounds: Bounds) -> Interval | None:
        result = super().result_of(index, bounds)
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


def _every_variable(flow: Flow) -> frozenset[str]:
    return frozenset(flow.function.names)


def ranges_of_all(flow: Flow) -> Ranges | None:
    return flow.get(Ranges, flow.get(_every_variable), True) if is_small_enough(flow) else None

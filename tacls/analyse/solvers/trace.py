"""Iteration as the books do it: whole passes in a fixed order, until one changes nothing."""

from typing import Generic, NamedTuple

from tacls.analyse.framework.analysis import Analysis, T
from tacls.analyse.framework.equations import Equations
from tacls.analyse.framework.widening import Phase
from tacls.analyse.solvers.iterative import not_converging
from tacls.support import limits
from tacls.support.errors import TaclsError

ORDERS = ("rpo", "text", "reverse")
_MOST_PASSES = 1_000


class Adjustment(NamedTuple, Generic[T]):
    """The operands of ∇ or Δ at the head of a loop."""

    phase: Phase
    old: T
    new: T


class Visit(NamedTuple, Generic[T]):
    block: int
    arriving: list[tuple[int, T]]  # from each neighbour
    met: T
    transferred: T
    met_changed: bool
    changed: bool
    adjustment: Adjustment[T] | None

    @property
    def effect(self) -> str | None:
        """What ∇ or Δ did, if it made a difference."""
        if self.adjustment is None or not self.met_changed:
            return None
        if self.adjustment.phase is Phase.NARROWING:
            return "narrowed"
        return "widened" if self.met != self.adjustment.new else None


class Trace(Generic[T]):
    def __init__(self, analysis: Analysis[T], order: str = "rpo") -> None:
        equations = Equations(analysis)
        count = analysis.flow.graph.count
        self.analysis = analysis
        self.initial = equations.top
        self.order = {"rpo": equations.order, "text": list(range(count)), "reverse": list(range(count))[::-1]}[order]
        self.passes: list[list[Visit[T]]] = []
        book = analysis.flow.conventions.book
        self.both_sets_settle = book.both_sets_settle
        self.transfers_first = book.in_before_out and order == "text" and not analysis.forward
        self.narrows_from: int | None = None  # the number of the first pass that narrows
        while not self.passes or any(map(self.calls_for_another_pass, self.passes[-1])) or self._turns(equations):
            if len(self.passes) == _MOST_PASSES and order == "rpo":
                raise not_converging(analysis)
            if len(self.passes) * count > limits.TRACE_VISITS:
                raise TaclsError(f"The trace would be longer than the limit of {limits.TRACE_VISITS:,} rows.")
            self.passes.append([self._visit(equations, block) for block in self.order])
        self.at_end = equations.meet_at(analysis.flow.graph.exit if analysis.forward else analysis.flow.graph.entry)

    def calls_for_another_pass(self, visit: Visit[T]) -> bool:
        return visit.changed or (self.both_sets_settle and visit.met_changed)

    def _turns(self, equations: Equations[T]) -> bool:
        """From widening to narrowing, if that is still to come."""
        if not equations.start_narrowing():
            return False
        self.narrows_from = len(self.passes) + 1
        return True

    def _visit(self, equations: Equations[T], block: int) -> Visit[T]:
        arriving = [
            (source, equations.arriving(source, block, equations.transferred[source]))
            for source in equations.sources[block]
        ]
        old = equations.met[block]
        adjustment = Adjustment(equations.phase, old, equations.meet_at(block)) if equations.adjusts(block) else None
        changed = equations.update_transfer_first(block) if self.transfers_first else equations.update(block)
        met = equations.met[block]
        return Visit(block, arriving, met, equations.transferred[block], met != old, changed, adjustment)

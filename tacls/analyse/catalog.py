"""The analyses that users can ask for by name."""

from collections.abc import Sequence
from functools import cache
from typing import Any

from tacls.analyse.analyses import lazy_code_motion
from tacls.analyse.analyses.available_copies import Copies
from tacls.analyse.analyses.available_expressions import Available
from tacls.analyse.analyses.conditional_constants import ConditionalConstants
from tacls.analyse.analyses.constant_propagation import Constants
from tacls.analyse.analyses.definition_use_chains import DefinitionUseChains
from tacls.analyse.analyses.dominators import Dominators
from tacls.analyse.analyses.faint_variables import Faint
from tacls.analyse.analyses.global_value_numbering import Partitions
from tacls.analyse.analyses.intervals import Intervals
from tacls.analyse.analyses.live_variables import Live
from tacls.analyse.analyses.next_uses import NextUses
from tacls.analyse.analyses.points_to import PointsTo
from tacls.analyse.analyses.post_dominators import PostDominators
from tacls.analyse.analyses.reaching_definitions import Reaching
from tacls.analyse.analyses.signs import Signs
from tacls.analyse.analyses.symbolic_analysis import AffineValues
from tacls.analyse.analyses.use_definition_chains import UseDefinitionChains
from tacls.analyse.analyses.very_busy_expressions import Busy
from tacls.analyse.framework.analysis import Analysis, BitAnalysis
from tacls.analyse.framework.result import Result
from tacls.analyse.solvers.iterative import solution
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.drawn_function import DrawnFunction
from tacls.support.audience import worded
from tacls.support.errors import TaclsError
from tacls.support.words import either, one_of

# Either equations for a solver, or a result that is computed some other way.
Kind = type[Analysis[Any]] | type[Result]

ANALYSES: dict[str, Kind] = {
    "live": Live,
    "reaching": Reaching,
    "available": Available,
    "busy": Busy,
    "anticipated": Busy,
    "constants": Constants,
    "conditional-constants": ConditionalConstants,
    "copies": Copies,
    "dominators": Dominators,
    "values": Partitions,
    "will-be-available": lazy_code_motion.WillBeAvailable,
    "earliest": lazy_code_motion.Earliest,
    "postponable": lazy_code_motion.Postponable,
    "latest": lazy_code_motion.Latest,
    "used": lazy_code_motion.Used,
    "affine": AffineValues,
    "ud": UseDefinitionChains,
    "du": DefinitionUseChains,
    "next-use": NextUses,
    "faint": Faint,
    "post-dominators": PostDominators,
    "points-to": PointsTo,
    "signs": Signs,
    "intervals": Intervals,
}
# In these, a statement changes only the sets that lie in the analysis's own direction from it.
ONE_WAY = frozenset(
    ANALYSES[name] for name in ("live", "reaching", "available", "busy", "constants", "copies", "ud", "du", "next-use")
)
# What a user may look for here, with the command that answers it.
_COMMANDS = {"interference": "registers", "registers": "registers", "dag": "dag", "slice": "slice"}
_COMMANDS |= {"control-dependence": "cfg", "ssa": "lower --ssa"}
# These ask only which variables are read and assigned, so `use` and `def` sets are enough for them.
_OF_VARIABLES = ("live", "reaching", "ud", "du")
SOLVERS = ("iterative", "region", "paths")


def named(name: str) -> Kind:
    if name in _COMMANDS:
        raise TaclsError(f"'{name}' is not an analysis of sets." + worded(f" Use tacls {_COMMANDS[name]}."))
    return ANALYSES[one_of("analysis", name, ANALYSES)]


def iterated(kind: Kind) -> Kind:
    """The analysis whose passes are the steps of this one."""
    return kind if issubclass(kind, Analysis) else kind.rests_on or kind


def possible_on(function: DrawnFunction) -> list[str]:
    """The analyses for which a figure without code shows enough."""
    return list(
        dict.fromkeys([*function.given, *_OF_VARIABLES * function.names_variables, "dominators", "post-dominators"])
    )


def lack_of_code(flow: Flow, kind: Kind) -> str:
    """Why the analysis cannot be done on a drawn graph. Empty if it can."""
    function = flow.function
    if not isinstance(function, DrawnFunction) or kind not in ANALYSES.values() or kind.name in possible_on(function):
        return ""
    return function.lack_of_code(kind.title)


def suited_to(flow: Flow, names: Sequence[str]) -> list[str]:
    """Those that can be done. For a figure that allows none of them, the one that it is most likely meant for."""
    kept = [name for name in names if not lack_of_code(flow, ANALYSES[name])]
    if names and not kept and isinstance(flow.function, DrawnFunction):
        return possible_on(flow.function)[:1]
    return kept


def _as_given(flow: Flow, kind: Kind) -> Kind:
    if not isinstance(function := flow.function, DrawnFunction):
        return kind
    if lack := lack_of_code(flow, kind):
        raise TaclsError(f"{lack} Choose {worded('--analysis ', 'the analysis ')}{either(possible_on(function))}.")
    is_given = kind.name in function.given and kind in ANALYSES.values()
    return on_given_sets(kind) if is_given and issubclass(kind, BitAnalysis) else kind


def equations_of(flow: Flow, kind: Kind, purpose: str) -> Analysis[Any]:
    kind = _as_given(flow, kind)
    if not issubclass(kind, Analysis):
        raise TaclsError(f"{kind.title} are not found by iterating equations, so there is no {purpose} for them.")
    return flow.get(kind)


def result_of(flow: Flow, kind: Kind, solver: str = "iterative") -> Result:
    one_of("solver", solver, SOLVERS)
    kind = _as_given(flow, kind)
    if solver == "iterative" or (solver == "region" and kind is AffineValues):
        return solution(flow, kind) if issubclass(kind, Analysis) else flow.get(kind)
    analysis = equations_of(flow, kind, f"{solver} solver")
    if solver == "paths":
        from tacls.analyse.solvers.meet_over_paths import PathSolution

        return PathSolution(analysis)
    if not isinstance(analysis, BitAnalysis):
        raise TaclsError(f"The region solver composes GEN and KILL sets, and '{kind.name}' has none.")
    from tacls.analyse.solvers.regions import RegionSolution

    return RegionSolution(analysis)


class OnGivenSets(BitAnalysis):
    """A classic analysis on the GEN and KILL sets that a question gives for each block of a drawn graph."""

    def __init__(self, flow: Flow) -> None:
        super().__init__(flow)
        assert isinstance(flow.function, DrawnFunction)
        self._given = flow.function.given[self.name]
        self.size = len(self._given.universe)

    def boundary(self) -> int:
        return self._given.boundary

    def gen_kill(self, index: int) -> tuple[int, int]:
        return self._given.at.get(index, (0, 0))

    def fact(self, member: int) -> str:
        return self._given.universe[member]


@cache
def on_given_sets(usual: type[BitAnalysis]) -> type[OnGivenSets]:
    """With the name, the direction and the meet of the usual analysis."""
    same = {key: getattr(usual, key) for key in ("name", "title", "forward", "must")}
    return type(f"Given{usual.__name__}", (OnGivenSets,), same)

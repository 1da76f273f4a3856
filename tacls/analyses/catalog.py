"""The analyses that users can ask for by name."""

from typing import Any

from tacls.analyses import code_motion
from tacls.analyses.affine import AffineValues
from tacls.analyses.available import Available
from tacls.analyses.busy import Busy
from tacls.analyses.conditional_constants import ConditionalConstants
from tacls.analyses.constants import Constants
from tacls.analyses.copies import Copies
from tacls.analyses.dominators import Dominators
from tacls.analyses.live import Live
from tacls.analyses.reaching import Reaching
from tacls.analyses.values import Partitions
from tacls.dataflow.analysis import Analysis, BitAnalysis
from tacls.dataflow.iterative import solution
from tacls.dataflow.result import Result
from tacls.represent.control_flow.flow import Flow
from tacls.support.errors import TaclsError
from tacls.support.words import unknown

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
    "will-be-available": code_motion.WillBeAvailable,
    "earliest": code_motion.Earliest,
    "postponable": code_motion.Postponable,
    "latest": code_motion.Latest,
    "used": code_motion.Used,
    "affine": AffineValues,
}
SOLVERS = ("iterative", "region", "paths")


def named(name: str) -> Kind:
    if name not in ANALYSES:
        raise TaclsError(unknown("analysis", name, ANALYSES))
    return ANALYSES[name]


def equations_of(flow: Flow, kind: Kind, purpose: str) -> Analysis[Any]:
    if not issubclass(kind, Analysis):
        raise TaclsError(f"{kind.title} are not found by iterating equations, so there is no {purpose} for them.")
    return flow.get(kind)


def result_of(flow: Flow, kind: Kind, solver: str = "iterative") -> Result:
    if solver not in SOLVERS:
        raise TaclsError(unknown("solver", solver, SOLVERS))
    if solver == "iterative" or (solver == "region" and kind is AffineValues):
        return solution(flow, kind) if issubclass(kind, Analysis) else flow.get(kind)
    analysis = equations_of(flow, kind, f"{solver} solver")
    if solver == "paths":
        from tacls.dataflow.paths import PathSolution

        return PathSolution(analysis)
    if not isinstance(analysis, BitAnalysis):
        raise TaclsError(f"The region solver composes GEN and KILL sets, and '{kind.name}' has none.")
    from tacls.dataflow.regions import RegionSolution

    return RegionSolution(analysis)

"""Why a fact holds at a point, or does not."""

from tacls.analyse.analyses.conditional_constants import ConditionalConstants
from tacls.analyse.analyses.constant_propagation import Constants
from tacls.analyse.analyses.definition_use_chains import DefinitionUseChains
from tacls.analyse.analyses.faint_variables import Faint
from tacls.analyse.analyses.intervals import Intervals
from tacls.analyse.analyses.next_uses import NextUses
from tacls.analyse.analyses.points_to import PointsTo
from tacls.analyse.analyses.signs import Signs
from tacls.analyse.analyses.use_definition_chains import UseDefinitionChains
from tacls.analyse.catalog import Kind, equations_of
from tacls.analyse.framework.analysis import BitAnalysis
from tacls.present.places import Places
from tacls.present.why.answer import Answer
from tacls.present.why.chains import why_in_du_chain, why_in_ud_chain, why_next_use
from tacls.present.why.faint import why_faint
from tacls.present.why.intervals import why_interval
from tacls.present.why.paths import member_typed, why_member
from tacls.present.why.pointers import why_points_to
from tacls.present.why.values import why_value
from tacls.represent.control_flow.flow import Flow


def why(places: Places, flow: Flow, kind: Kind, fact: str, statement: list[int], after: bool) -> Answer:
    index = statement[-1 if after else 0]
    if kind in (Constants, ConditionalConstants, Signs):
        return why_value(places, flow, kind, fact, index, after)
    if kind is Intervals:
        return why_interval(places, flow, fact, index, after)
    if kind is UseDefinitionChains:
        return why_in_ud_chain(places, flow, fact, statement)
    if kind is DefinitionUseChains:
        return why_in_du_chain(places, flow, fact, statement)
    if kind is NextUses:
        return why_next_use(places, flow, fact, index, after)
    if kind is Faint:
        return why_faint(places, flow, fact, index, after)
    if kind is PointsTo:
        return why_points_to(places, flow, fact, index, after)
    analysis = equations_of(flow, kind, "witness path")
    assert isinstance(analysis, BitAnalysis)
    return why_member(places, analysis, member_typed(places, analysis, fact, analysis.name), index, after)

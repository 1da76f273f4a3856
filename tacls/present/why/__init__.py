"""Why a fact holds at a point, or does not: as an answer, as plain data and as a table."""

from itertools import groupby

from tacls.analyse.analyses.conditional_constants import ConditionalConstants
from tacls.analyse.analyses.constant_propagation import Constants
from tacls.analyse.analyses.definition_use_chains import DefinitionUseChains
from tacls.analyse.analyses.faint_variables import Faint
from tacls.analyse.analyses.intervals import Intervals
from tacls.analyse.analyses.next_uses import NextUses
from tacls.analyse.analyses.points_to import PointsTo
from tacls.analyse.analyses.signs import Signs
from tacls.analyse.analyses.use_definition_chains import UseDefinitionChains
from tacls.analyse.catalog import Kind, equations_of, named
from tacls.analyse.framework.analysis import BitAnalysis
from tacls.present.places import Places, statements_on
from tacls.present.sets import Data
from tacls.present.tables import Cell, Row, Table
from tacls.present.why.paths import Answer, member_typed, why_member
from tacls.present.why.uses import why_faint, why_in_du_chain, why_in_ud_chain, why_next_use
from tacls.present.why.values import why_interval, why_points_to, why_value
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


def explanation(places: Places, flow: Flow, analysis: str, fact: str, line: int | str, after: bool) -> Data:
    """`line` may be one of the question's own labels."""
    indexes = statements_on(places.unit, flow, line)
    answer = why(places, flow, named(analysis), fact, indexes, after)
    steps = ({"line": places.line(at), "text": flow.instrs[at].source} | places.label(at) for at in answer.path)
    place = places.of_line(line) if isinstance(line, int) else places.named(indexes[0])
    where = f"{answer.preposition or ('after' if after else 'before')} {place}"
    return {
        "analysis": analysis,
        "fact": answer.fact,
        "line": line if isinstance(line, int) else places.line(indexes[0]),
        "holds": answer.holds,
        "reason": f"{answer.fact} {answer.verdict} {where}: {answer.reason}.",
        "path": [step for step, _ in groupby(steps)],
    }


def explanation_table(places: Places, data: Data) -> Table:
    rows: list[Row] = [[places.of_row(step), Cell([step["text"]])] for step in data["path"]]
    return Table(data["reason"], [places.heading, "Path"], rows)

"""The solver's visits one by one, each with its two equations filled in."""

from typing import Any

from tacls.analyse.catalog import Kind, equations_of, iterated
from tacls.analyse.framework.analysis import Analysis, BitAnalysis
from tacls.analyse.framework.widening import Phase, WideningAnalysis
from tacls.analyse.shared.branch_edges import outcome_on
from tacls.analyse.solvers.trace import Trace, Visit
from tacls.present.headings import headings_of
from tacls.present.places import Places
from tacls.present.sets import Data
from tacls.represent.control_flow.flow import Flow
from tacls.support import limits
from tacls.support.errors import TaclsError


def solver_steps(places: Places, flow: Flow, kind: Kind, refusal: str | None, *, whole: bool = False) -> Data:
    """Unless the equations are wanted `whole`, a set in them that is larger than any exercise's is cut."""
    data: Data = {"unavailable": refusal, "passes": 0, "truncated": False, "initial": [], "steps": []}
    if refusal:
        return data
    try:
        analysis = equations_of(flow, iterated(kind), "stepping")
        trace = Trace(analysis)
    except TaclsError as error:
        return data | {"unavailable": str(error)}
    top = places.facts(analysis.facts(trace.initial))
    data["initial"] = [{"block": block, "in": top, "out": top} for block in range(flow.graph.count)]
    previous, budget = dict.fromkeys(trace.order, top), limits.TABLE_FACTS // 10
    for number, visit in ((number, visit) for number, visits in enumerate(trace.passes, 1) for visit in visits):
        if len(data["steps"]) >= limits.SOLVER_STEPS or budget < 0:
            data["truncated"] = True
            break
        met, result = (places.facts(analysis.facts(value)) for value in (visit.met, visit.transferred))
        old, previous[visit.block] = previous[visit.block], result
        was, now, budget = set(old), set(result), budget - len(met) - len(result)
        data["steps"].append({
            "pass": number,
            "block": visit.block,
            "equations": _equations(places, analysis, visit, whole),
            "in": met if analysis.forward else result,
            "out": result if analysis.forward else met,
            "added": [fact for fact in result if fact not in was],
            "removed": [fact for fact in old if fact not in now],
            "changed": trace.calls_for_another_pass(visit),
            **({"effect": visit.effect} if visit.effect else {}),
        })  # fmt: skip
    return data | {"passes": len(trace.passes)}


def _equations(places: Places, analysis: Analysis[Any], visit: Visit[Any], whole: bool) -> list[str]:
    def shown(value: object) -> str:
        facts = analysis.facts(value)
        kept = facts if whole else facts[: limits.SHOWN_FACTS]
        more = [f"… {len(facts) - len(kept)} more"] * (len(facts) > len(kept))
        return "{" + ", ".join(places.facts(kept) + more) + "}" if facts else "∅"

    graph, meet = analysis.flow.graph, f" {analysis.meet_symbol} "
    name, (near, far) = graph.names[visit.block], ("IN", "OUT") if analysis.forward else ("OUT", "IN")

    def arriving(source: int) -> str:
        """A branch passes on only the values that take the edge."""
        tests = isinstance(analysis, WideningAnalysis) and analysis.forward
        outcome = outcome_on(graph, source, visit.block) if tests else None
        value = f"{far}[{graph.names[source]}]"
        return value if outcome is None else f"({value} if {str(outcome).lower()})"

    sides = [meet.join(arriving(source) for source, _ in visit.arriving)]
    sides += [meet.join(shown(value) for _, value in visit.arriving)] * (len(visit.arriving) > 1)
    if visit.adjustment is None:
        first = [" = ".join([f"{near}[{name}]", *filter(None, sides), shown(visit.met)])]
    else:
        phase, old, new = visit.adjustment
        sign, effect = "∇" if phase is Phase.WIDENING else "Δ", f" ({visit.effect})" if visit.effect else ""
        operation = f"{near}[{name}] {sign} new = {shown(old)} {sign} {shown(new)}"
        first = [
            " = ".join(["new", *filter(None, sides), shown(new)]),
            f"{near}[{name}] = {operation} = {shown(visit.met)}{effect}",
        ]
    if isinstance(analysis, BitAnalysis):
        gen, kill = map(shown, analysis.table_entry(graph.ranges[visit.block]))
        headings = BitAnalysis.columns | headings_of(type(analysis), analysis.flow.conventions)
        applied = f"{headings['gen']} ∪ ({near}[{name}] − {headings['kill']}) = {gen} ∪ ({shown(visit.met)} − {kill})"
    else:
        applied = f"f({near}[{name}]) = f({shown(visit.met)})"
    return [*first, f"{far}[{name}] = {applied} = {shown(visit.transferred)}"]

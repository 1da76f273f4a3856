"""The solver's visits one by one, each with its two equations filled in."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

from tacls.analyse.analyses.value_analysis import outcome_on
from tacls.analyse.catalog import Kind, equations_of, iterated
from tacls.analyse.framework.analysis import Analysis, BitAnalysis, Fact
from tacls.analyse.framework.result import Facts
from tacls.analyse.framework.widening import Phase, WideningAnalysis
from tacls.analyse.solvers.trace import Trace, Visit
from tacls.present.listings import folded
from tacls.present.places import Places
from tacls.present.sets import Data, headings_of
from tacls.represent.control_flow.flow import Flow
from tacls.support import limits
from tacls.support.errors import TaclsError


def solver_steps(
    places: Places, flow: Flow, kind: Kind, refusal: str | None, *, whole: bool = False, fold: bool = False
) -> Data:
    """Unless the equations are wanted `whole`, a set in them that is larger than any exercise's is cut."""

    @lru_cache(16)  # a step writes each of its sets several times
    def write(facts: tuple[Fact, ...], is_whole: bool) -> list[str]:
        return folded(places, flow, iterated(kind), list(facts), is_whole) if fold else places.facts(facts)

    def written(facts: Facts, is_whole: bool = True) -> list[str]:
        return write(tuple(facts), is_whole)

    data: Data = {"unavailable": refusal, "passes": 0, "truncated": False, "initial": [], "steps": []}
    if refusal:
        return data
    try:
        analysis = equations_of(flow, iterated(kind), "stepping")
        trace = Trace(analysis)
    except TaclsError as error:
        return data | {"unavailable": str(error)}
    top = places.facts(analysis.facts(trace.initial))
    initial = dict.fromkeys(("in", "out"), written(top))
    data["initial"] = [{"block": block} | initial for block in range(flow.graph.count)]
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
            "equations": _equations(written, analysis, visit, whole),
            "in": written(met if analysis.forward else result),
            "out": written(result if analysis.forward else met),
            "added": written([fact for fact in result if fact not in was], is_whole=False),
            "removed": written([fact for fact in old if fact not in now], is_whole=False),
            "changed": trace.calls_for_another_pass(visit),
            **({"effect": visit.effect} if visit.effect else {}),
        })  # fmt: skip
    return data | {"passes": len(trace.passes)}


def _equations(
    written: Callable[[Facts], list[str]], analysis: Analysis[Any], visit: Visit[Any], whole: bool
) -> list[str]:
    def shown(value: object) -> str:
        facts = written(analysis.facts(value))
        kept = facts if whole else facts[: limits.SHOWN_FACTS]
        more = [f"… {len(facts) - len(kept)} more"] * (len(facts) > len(kept))
        return "{" + ", ".join(kept + more) + "}" if facts else "∅"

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

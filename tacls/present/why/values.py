"""Why a variable has its constant or its sign: the value that each of its definitions gives."""

from tacls.analyse.analyses.def_use_chains import definitions_of
from tacls.analyse.analyses.signs import Signs
from tacls.analyse.catalog import Kind, equations_of
from tacls.analyse.solvers.iterative import solution
from tacls.present.places import Places
from tacls.present.typed_facts import normalised
from tacls.present.why.answer import Answer, variable_in
from tacls.represent.control_flow.flow import Flow

_UNKNOWN = ("NAC", "?", "{-,0,+}")


def why_value(places: Places, flow: Flow, kind: Kind, fact: str, index: int, after: bool) -> Answer:
    name, solved = variable_in(flow, fact), solution(flow, type(equations_of(flow, kind, "witness path")))

    def value(state: object) -> str:
        facts = map(str, solved.analysis.facts(state))
        return next((fact.partition("=")[2] for fact in facts if fact.startswith(f"{name}=")), "UNDEF")

    here = value(solved.at(index, after))
    sources = [index] if after and flow.instrs[index].dest == name else definitions_of(flow, index, name)
    values = [value(solved.analysis.boundary() if at is None else solved.after(at)) for at in sources]
    parts = [
        f"{each} from {'the entry' if at is None else places.named(at)}"
        for at, each in zip(sources, values, strict=True)
    ]
    reason = f"what reaches here is {', '.join(parts)}" if parts else "no path leads here"
    if here in _UNKNOWN and here not in values and len(set(values)) == 1:
        reason += ", but a call or a store on the way may change it"
    holds, verdict, asked = here not in (*_UNKNOWN, "UNDEF"), f"is {here}", normalised(fact.partition("=")[2])
    if kind is Signs:
        holds, verdict = here == asked if asked else holds, f"has the sign {here}"
    return Answer(name, holds, verdict, reason, sorted(at for at in sources if at is not None))

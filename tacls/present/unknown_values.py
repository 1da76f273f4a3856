"""Takes the variables that an analysis knows nothing about out of a set, so that one phrase can stand for them."""

from collections.abc import Sequence
from typing import NamedTuple

from tacls.analyse.analyses.intervals import UNREACHABLE
from tacls.analyse.catalog import Kind
from tacls.analyse.framework.result import Facts
from tacls.analyse.shared.effects import Effects
from tacls.analyse.shared.variables import shown_variables
from tacls.present.places import Places
from tacls.represent.control_flow.flow import Flow

_FEW = 2  # so many variables are quicker to name than to call "the others"


class State(NamedTuple):
    """What is said of one variable, of several and of all, and the symbol for where there is no room."""

    of_one: str
    of_several: str
    of_all: str
    symbol: str


class Group(NamedTuple):
    state: State
    names: Sequence[str] = ()  # without any, it is all the variables that the set does not mention
    more: int = 0  # names that there is no room for

    def showing(self, names: Sequence[str]) -> "Group":
        return Group(self.state, names, len(self.names) - len(names))


class _Unknown(NamedTuple):
    endings: tuple[str, ...]  # of the facts that say nothing
    state: State
    left_out: State | None  # of a variable that has no fact


_NAC = State("is not constant (NAC)", "are not constant (NAC)", "no variable is constant (all are NAC)", "NAC")
_UNDEF = State("is undefined", "are undefined", "every variable is undefined", "UNDEF")
_ANY_SIGN = State("may have any sign", "may have any sign", "every variable may have any sign", "any sign")
_ANYTHING = State("may hold anything", "may hold anything", "every variable may hold anything", "anything")
_ANYWHERE = State("may point anywhere", "may point anywhere", "", "anywhere")
_UNKNOWN = {
    "constants": _Unknown(("=NAC",), _NAC, _UNDEF),
    "conditional-constants": _Unknown(("=NAC",), _NAC, _UNDEF),
    "signs": _Unknown(("=?", "={-,0,+}"), _ANY_SIGN, _UNDEF),
    "intervals": _Unknown(("=[-∞, +∞]",), _ANYTHING, _ANYTHING),
    "points-to": _Unknown(("→?",), _ANYWHERE, None),
}


def grouped(places: Places, flow: Flow, kind: Kind, facts: Facts, is_whole: bool) -> tuple[Facts, list[Group]]:
    """The facts that say something, and groups for the rest. Only a whole IN or OUT set can speak of "the others"."""
    unknown = _UNKNOWN.get(kind.name)
    if unknown is None or facts == [UNREACHABLE]:
        return facts, []
    texts = places.facts(facts)
    known = [text for text in texts if not text.endswith(unknown.endings)]
    names = [text[: -len(ending)] for ending in unknown.endings for text in texts if text.endswith(ending)]
    if not is_whole or unknown.left_out is None:
        return (known, [Group(unknown.state, names)]) if len(names) > _FEW else (texts, [])
    mentioned = {*names, *(text[:at] for text in known for at in _equals_signs(text))}
    left_out = [name for name in flow.get(_scalars) if name not in mentioned]
    if unknown.state == unknown.left_out:
        names, left_out = sorted(names + left_out), []
    groups = [each for each in (Group(unknown.state, names), Group(unknown.left_out, left_out)) if each.names]
    groups.sort(key=lambda each: len(each.names))
    if groups and len(groups[-1].names) > _FEW:
        groups[-1] = Group(groups[-1].state)
    return known, groups


def _equals_signs(text: str) -> list[int]:
    """A quoted name of LLVM's may have some of its own."""
    first = text.index("=")
    return [first] if '"' not in text[:first] else [at for at, char in enumerate(text) if char == "="]


def _scalars(flow: Flow) -> list[str]:
    """An array has no fact either, but it would be wrong to call it undefined."""
    storage = flow.get(Effects).storage
    return [name for name in shown_variables(flow) if name not in storage.sizes and name not in storage.outside]


def folded(places: Places, flow: Flow, kind: Kind, facts: Facts, is_whole: bool = True) -> list[str]:
    """A set as the graph panel writes it, to be joined by commas. A few words stand for `a=NAC, b=NAC, c=NAC`."""
    informative, rows = grouped(places, flow, kind, facts, is_whole=False)
    known = places.facts(informative)
    if not rows:
        return known
    state, (first, *names) = rows[0].state, rows[0].names
    *named, last = grouped(places, flow, kind, facts, is_whole)[1]
    if last != Group(state):
        return [*known, f"{state.symbol} for {first}", *names]
    # A set leaves out what is undefined, but "the others" would take that in.
    known += [f"{name}={group.state.symbol}" for group in named for name in group.names]
    return [*known, f"the others {state.of_several}" if known else state.of_all]

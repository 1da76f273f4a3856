"""Sets as they are listed where there is little room: in a hover, at the end of a line, or in the graph panel.

A statement's own facts come first. Variables of which nothing is known are spoken of together.
"""

import re
from collections.abc import Collection, Iterable, Sequence
from itertools import chain, islice
from typing import NamedTuple, TypeVar

from tacls.analyse.analyses.value_analysis import UNREACHABLE
from tacls.analyse.catalog import Kind, result_of
from tacls.analyse.framework.analysis import BitAnalysis, Definition, Fact, Use, members
from tacls.analyse.framework.result import Facts, Result, Solution, gained_and_lost
from tacls.analyse.shared.effects import Effects
from tacls.analyse.shared.variables import shown_variables
from tacls.present.places import Places
from tacls.represent.control_flow.flow import Flow
from tacls.support import limits
from tacls.support.caching import lazy

_FEW = 2  # so many variables are quicker to name than to call "the others"
T = TypeVar("T")
LONGEST_FACT = 100  # characters
_END_OF_VARIABLE = re.compile("(?<=.)[=@→]")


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


def _grouped(places: Places, flow: Flow, kind: Kind, facts: Facts, is_whole: bool) -> tuple[Facts, list[Group]]:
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
    informative, rows = _grouped(places, flow, kind, facts, is_whole=False)
    known = places.facts(informative)
    if not rows:
        return known
    state, (first, *names) = rows[0].state, rows[0].names
    *named, last = _grouped(places, flow, kind, facts, is_whole)[1]
    if last != Group(state):
        return [*known, f"{state.symbol} for {first}", *names]
    # A set leaves out what is undefined, but "the others" would take that in.
    known += [f"{name}={group.state.symbol}" for group in named for name in group.names]
    return [*known, f"the others {state.of_several}" if known else state.of_all]


class Listing(NamedTuple):
    facts: list[str]
    more: int = 0  # facts that there is no room for
    groups: Sequence[Group] = ()


def first_of(texts: Sequence[str]) -> Listing:
    return Listing(list(texts[: limits.SHOWN_FACTS]), max(len(texts) - limits.SHOWN_FACTS, 0))


class _OfBits:
    """Names only the facts that are shown, of what may be thousands."""

    def __init__(
        self, places: Places, analysis: BitAnalysis, values: tuple[int, int], indexes: range, own: Collection[str]
    ) -> None:
        self._places, self._analysis = places, analysis
        self._before, self._after = (bits & ~analysis.hidden for bits in values)
        self._gen, self._kill = analysis.table_entry(indexes)
        self._changed = self._before ^ self._after
        self._own = self._changed | self._gen | self._kill | analysis.origins_of(own)
        self.are_equal = not self._changed  # IN and OUT

    def side(self, after: bool) -> Listing:
        return self._listing(self._after if after else self._before)

    def gained_and_lost(self) -> tuple[Listing, Listing]:
        return self._listing(self._after & self._changed), self._listing(self._before & self._changed)

    def gen_kill(self) -> tuple[Listing, Listing]:
        return self._listing(self._gen), self._listing(self._kill)

    def _listing(self, bits: int) -> Listing:
        bits &= ~self._analysis.hidden
        # Where even the statement's own facts are too many, those that change are kept.
        by_rank = chain(members(bits & self._changed), members(bits & self._own & ~self._changed))
        own = sorted(islice(by_rank, limits.SHOWN_FACTS))
        shown = [*own, *islice(members(bits & ~self._own), limits.SHOWN_FACTS - len(own))]
        return Listing(self._places.facts(map(self._analysis.fact, shown)), bits.bit_count() - len(shown))


class _OfFacts:
    def __init__(self, places: Places, kind: Kind, result: Result, indexes: range, own: Collection[str]) -> None:
        self._places, self._kind, self._result, self._indexes, self._own = places, kind, result, indexes, own
        self._before, self._after = result.around(indexes)
        self.are_equal = self._before == self._after

    @lazy
    def _changes(self) -> tuple[Facts, Facts]:
        return ([], []) if self.are_equal else gained_and_lost(self._before, self._after)

    def side(self, after: bool) -> Listing:
        return self._listing(self._after if after else self._before, is_whole=True)

    def gained_and_lost(self) -> tuple[Listing, Listing]:
        gained, lost = self._changes
        return self._listing(gained), self._listing(lost)

    def gen_kill(self) -> tuple[Listing, Listing]:
        gen, kill = self._result.gen_kill(self._indexes)
        return self._listing(gen), self._listing(kill)

    def _listing(self, facts: Facts, is_whole: bool = False) -> Listing:
        facts, groups = _grouped(self._places, self._result.flow, self._kind, facts, is_whole)
        changed = set(chain(*self._changes))
        shown = _own_first(facts, (fact for fact in facts if fact in changed or _variable_of(fact) in self._own))
        groups = [each.showing(_own_first(each.names, filter(self._own.__contains__, each.names))) for each in groups]
        return Listing(self._places.facts(shown), len(facts) - len(shown), groups)


def _own_first(every: Iterable[T], own: Iterable[T]) -> list[T]:
    first = dict.fromkeys(islice(own, limits.SHOWN_FACTS))
    return list(islice(chain(first, (each for each in every if each not in first)), limits.SHOWN_FACTS))


def _variable_of(fact: Fact) -> str:
    if isinstance(fact, Definition | Use):
        return fact.variable
    return _END_OF_VARIABLE.split(fact if isinstance(fact, str) else str(fact[0]), maxsplit=1)[0]


def listings_of(places: Places, flow: Flow, kind: Kind, indexes: range) -> _OfBits | _OfFacts:
    """Either kind lists one `side` (OUT if `after`, or else IN), what is gained and lost, and GEN and KILL."""
    result = result_of(flow, kind)
    instrs = flow.instrs[indexes.start : indexes.stop]
    own = {name for instr in instrs for name in (instr.dest, *instr.reads) if name}
    if isinstance(result, Solution) and result.bit_analysis:
        return _OfBits(places, result.bit_analysis, result.values(indexes), indexes, own)
    return _OfFacts(places, kind, result, indexes, own)

"""A statement's sets as they are listed beside it, in a hover or at the end of its line.

The statement's own facts come first. Variables of which nothing is known are spoken of together.
"""

import re
from collections.abc import Collection, Iterable, Sequence
from itertools import chain, islice
from typing import NamedTuple, Protocol, TypeVar

from tacls.analyse.catalog import Kind, result_of
from tacls.analyse.framework.analysis import BitAnalysis, Definition, Fact, Use, members
from tacls.analyse.framework.result import Facts, Result, Solution, gained_and_lost
from tacls.present.places import Places
from tacls.present.unknown_values import Group, grouped
from tacls.represent.control_flow.flow import Flow
from tacls.support import limits
from tacls.support.caching import lazy

T = TypeVar("T")
LONGEST_FACT = 100  # characters
_END_OF_VARIABLE = re.compile("(?<=.)[=@→]")


class Listing(NamedTuple):
    facts: list[str]
    more: int = 0  # facts that there is no room for
    groups: Sequence[Group] = ()


class Listings(Protocol):
    @property
    def are_equal(self) -> bool:
        """Whether IN and OUT are."""

    def side(self, after: bool) -> Listing:
        """OUT, or else IN."""

    def gained_and_lost(self) -> tuple[Listing, Listing]: ...

    def gen_kill(self) -> tuple[Listing, Listing]: ...


def listings_of(places: Places, flow: Flow, kind: Kind, indexes: range) -> Listings:
    result = result_of(flow, kind)
    instrs = flow.instrs[indexes.start : indexes.stop]
    own = {name for instr in instrs for name in (instr.dest, *instr.reads) if name}
    if isinstance(result, Solution) and result.bit_analysis:
        return _OfBits(places, result.bit_analysis, result.values(indexes), indexes, own)
    return _OfFacts(places, kind, result, indexes, own)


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
        self.are_equal = not self._changed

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
        facts, groups = grouped(self._places, self._result.flow, self._kind, facts, is_whole)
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

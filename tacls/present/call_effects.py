"""Puts a function's summary into words, each claim with its reason."""

from collections.abc import Callable, Iterable, Iterator

from tacls.analyse.calls.causes import Causes, causes_in
from tacls.analyse.calls.summaries import Summaries
from tacls.analyse.calls.termination import unproven_loops
from tacls.analyse.shared.aliases import ANYWHERE, position_of
from tacls.analyse.shared.call_sites import Call, calls_in, named_memory
from tacls.analyse.shared.call_summary import Effect, Returns, Summary
from tacls.present.places import Places
from tacls.read.document import Document
from tacls.represent.ir.expressions import source_name
from tacls.represent.ir.instructions import INDIRECT, Kind
from tacls.represent.ir.library import COPY, VOLATILE
from tacls.represent.ir.program import Unit
from tacls.support.caching import lazy
from tacls.support.words import listed

_MOST_NAMES = 6  # of globals, or of memories, that get a line each
_EFFECTS = {
    Effect.INPUT: "reads input",
    Effect.OUTPUT: "prints",
    Effect.STOPS: "may end the program",
    Effect.ALLOCATES: "may return new memory",
}
Quoter = Callable[[str], str]


def in_brief(summary: Summary) -> str:
    """As in "pure", or "writes g, prints"."""
    words = ["pure"] if summary.is_pure else ["may do anything"] if summary.is_unknown else []
    words += [f"writes {listed(sorted(summary.writes), 3)}"] * bool(summary.writes)
    words += ["writes memory"] * bool(_not_by_name(summary.stores, summary.writes))
    words += [text for effect, text in _EFFECTS.items() if effect in summary.effects]
    if summary.returns is Returns.NEVER:
        words = [*(each for each in words if each != _EFFECTS[Effect.STOPS]), "never returns"]
    return ", ".join(words)


def verdict(summary: Summary) -> str:
    """What follows the function's name."""
    if summary.is_unknown:
        return "may do anything"
    if not summary.is_pure:
        return "is not pure"
    depends = "its arguments" + " and on what it reads" * bool(summary.reads or summary.loads)
    return f"is pure: it changes nothing, and its result depends only on {depends}"


def memory_names(origins: Iterable[str], params: tuple[str, ...]) -> list[str]:
    """For tables: `*p` is what a parameter points to, and `?` is any memory."""
    names = []
    for origin in origins:
        position = position_of(origin)
        names.append(origin.removeprefix("&") if position is None else f"*{source_name(params[position])}")
    return sorted(names)


def library_claims(summary: Summary) -> list[str]:
    claims = [text for effect, text in _EFFECTS.items() if effect in summary.effects]
    for verb, memory in (("loads from", summary.loads), ("stores to", summary.stores)):
        positions = sorted(position + 1 for position in map(position_of, memory) if position is not None)
        claims += [f"{verb} what argument {position} points to" for position in positions[:_MOST_NAMES]]
        claims += [f"{verb} {name}" for name in sorted(named_memory(memory))]
    return claims + ["never returns"] * (summary.returns is Returns.NEVER)


def _not_by_name(memory: Iterable[str], variables: Iterable[str]) -> list[str]:
    return sorted(set(memory).difference(f"&{name}" for name in variables))


class Explanation:
    """`code` marks up a name of the user's, and `text` escapes a sentence that may hold one."""

    def __init__(self, document: Document, unit: Unit, places: Places, code: Quoter = str, text: Quoter = str) -> None:
        self._summaries, self._unit, self._places = document.get(Summaries), unit, places
        self._flow, self._code, self._text = document.flow(unit).cautious, code, text
        self._name = unit.function.name
        self.summary = self._summaries.of(self._name)

    @lazy
    def _calls(self) -> dict[int, Call]:
        return calls_in(self._flow, dict(self._summaries.called_by(self._unit)))

    def claims(self) -> list[str]:
        """Each goes on from "It"."""
        if reason := self._summaries.why_unknown(self._name):
            return [f"is not summarised: {self._text(reason)}"]
        causes = causes_in(self._flow, self._calls)
        if self.summary.is_unknown:
            never = [self._about_returning(causes)] if self.summary.returns is Returns.NEVER else []
            return [self._why_unknown(causes.effects[Effect.UNKNOWN]), *never]
        return [*self._effects(causes), self._about_returning(causes)]

    def _effects(self, causes: Causes) -> Iterator[str]:
        stores = {origin: causes.stores[origin] for origin in _not_by_name(causes.stores, causes.writes)}
        for verb, found, name in (
            ("reads", causes.reads, self._code),
            ("writes", causes.writes, self._code),
            ("loads from", causes.loads, self._memory),
            ("stores to", stores, self._memory),
        ):
            yield from (f"{verb} {name(each)} {self._where(found[each])}" for each in sorted(found)[:_MOST_NAMES])
            if len(found) > _MOST_NAMES:
                yield f"{verb} {len(found) - _MOST_NAMES:,} more"
        for effect, text in _EFFECTS.items():
            if effect in causes.effects:
                yield f"{text} {self._where(causes.effects[effect])}"

    def _memory(self, origin: str) -> str:
        if (position := position_of(origin)) is not None:
            return f"what {self._code(source_name(self._flow.function.params[position]))} points to"
        return "memory that could be anywhere" if origin == ANYWHERE else self._code(origin.removeprefix("&"))

    def _where(self, index: int) -> str:
        name = self._flow.instrs[index].name
        through = f", by calling {self._code(name)}" if index in self._calls and name != COPY else ""
        return f"at {self._places.named(index)}{through}"

    def _why_unknown(self, index: int) -> str:
        instr, at = self._flow.instrs[index], f"at {self._places.named(index)}"
        if instr.kind is Kind.UNKNOWN:
            return f"uses the unknown operation {self._code(instr.name)} {at}"
        if instr.kind is Kind.PARAM or not self._calls[index].summary.is_unknown:
            return f"has pushed arguments that do not match its calls, {at}"
        if instr.name == VOLATILE:
            return f"uses a volatile object {at}"
        if instr.name == INDIRECT:
            return f"makes a call through a pointer {at}"
        return f"calls {self._code(instr.name)} {at}, and {self._text(self._summaries.why_call_is_unknown(instr))}"

    def _about_returning(self, causes: Causes) -> str:
        returns = self.summary.returns
        if returns is Returns.SURELY:
            return "surely ends: it has no recursion, and any loop in it counts to a bound"
        if returns is Returns.NEVER:
            return "never returns: every path ends the program, or goes on for ever"
        if Effect.STOPS in causes.effects:
            return "may not return, for that reason"
        if self._summaries.graph.is_recursive(self._name):
            return "is not proved to end: it is recursive"
        for index in self._flow.get(unproven_loops):
            return f"is not proved to end: the loop at {self._places.named(index)} does not plainly count to a bound"
        index = next(at for at, call in self._calls.items() if call.summary.returns is not Returns.SURELY)
        callee = self._code(self._flow.instrs[index].name)
        return f"is not proved to end: neither is {callee}, which it calls at {self._places.named(index)}"

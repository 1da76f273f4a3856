"""The hover's tables. Whatever stands under IN or OUT is a member; what changes has a column of its own."""

from collections.abc import Collection, Sequence
from itertools import islice
from typing import NamedTuple

from tacls.analyse.catalog import ANALYSES, result_of
from tacls.analyse.framework.analysis import BitAnalysis, Fact, members
from tacls.analyse.framework.result import Facts, Result, Solution, gained_and_lost
from tacls.present.escaping import code_span
from tacls.present.places import Places, block_lines
from tacls.represent.control_flow.flow import Flow
from tacls.support.errors import TaclsError
from tacls.support.faults import log_fault
from tacls.support.words import shortened

_FEWEST_FACTS, _MOST_FACTS = 2, 14
_SET_WIDTH, _CHANGE_WIDTH = 44, 20  # characters, of which a fact takes three more than it has
_SHORT_TITLES = {
    "busy": "Very busy",
    "conditional-constants": "Cond. constants",
    "ud": "Use-def chains",
    "du": "Def-use chains",
    "post-dominators": "Post-dominators",
}


class Sample(NamedTuple):
    """Enough of a set to fill a cell, without naming the thousands of facts that would be cut."""

    facts: Facts  # in the set's order
    size: int
    first: Facts = ()  # those to keep when it is cut


class Sets(NamedTuple):
    before: Sample
    after: Sample
    gained: Sample
    lost: Sample


def _sampled(analysis: BitAnalysis, bits: int, first: int = 0) -> Sample:
    bits &= ~analysis.hidden
    special = list(islice(members(bits & first), _MOST_FACTS))
    some = sorted({*special, *islice(members(bits), _MOST_FACTS)})
    return Sample([analysis.fact(each) for each in some], bits.bit_count(), [analysis.fact(each) for each in special])


def _whole(facts: Facts, first: Facts = ()) -> Sample:
    return Sample(facts, len(facts), first)


def _sets(result: Result, indexes: range) -> Sets:
    if isinstance(result, Solution) and (analysis := result.bit_analysis):
        (start, end), (gens, _) = result.values(indexes), analysis.table_entry(indexes)
        in_set, out_set = (_sampled(analysis, bits, gens | start ^ end) for bits in (start, end))
        return Sets(in_set, out_set, _sampled(analysis, end & ~start), _sampled(analysis, start & ~end))
    before, after = result.around(indexes)
    gained, lost = gained_and_lost(before, after)
    return Sets(_whole(before, lost), _whole(after, gained), _whole(gained), _whole(lost))


def _gen_kill(result: Result, indexes: range) -> list[Sample]:
    if isinstance(result, Solution) and (analysis := result.bit_analysis):
        return [_sampled(analysis, bits) for bits in analysis.table_entry(indexes)]
    return [_whole(facts) for facts in result.gen_kill(indexes)]


class HoverTables:
    def __init__(self, places: Places, flow: Flow, analyses: Sequence[str], link: str | None) -> None:
        """`link` leads to the whole sets. VS Code, which takes one, draws tables with no space between the cells."""
        self._gutter = "&ensp;" if link else ""
        self._places, self._flow, self._analyses, self._link = places, flow, analyses, link
        self._is_cut = self._has_nac = False

    def _unbroken(self, text: str) -> str:
        """VS Code would wrap `4 * i` in its middle."""
        return text.replace(" ", "\u00a0") if self._link else text

    def _listed(self, sample: Sample, width: int = _SET_WIDTH) -> str:
        first = set(sample.first)
        # That a variable is not a constant says least, so those come last, and get less room.
        ranked = sorted(sample.facts, key=lambda fact: (fact not in first, fact[-4:] == "=NAC"))
        texts: dict[Fact, str] = {}
        for fact in ranked[:_MOST_FACTS]:
            text = shortened(self._places.fact(fact), 32)
            width -= (len(text) + 3) * (2 if text.endswith("=NAC") else 1)
            is_last = len(texts) + 1 == sample.size  # it takes no more room than "+1 more" would
            if width < 0 and len(texts) >= _FEWEST_FACTS and not is_last:
                break
            texts[fact] = code_span(self._unbroken(text), in_table=True)
            self._has_nac |= text.endswith("=NAC")
        shown = [texts[fact] for fact in sample.facts if fact in texts]
        if len(shown) < sample.size:
            more = f"+{sample.size - len(shown):,}\u00a0more"
            shown.append(f'[{more}]({self._link} "Show the whole sets")' if self._link else more)
            self._is_cut = True
        return ", ".join(shown) or "∅"

    def _change(self, sets: Sets) -> str:
        changes = (("gains", sets.gained), ("loses", sets.lost))
        return "; ".join(f"{verb} {self._listed(each, _CHANGE_WIDTH)}" for verb, each in changes if each.size) or "same"

    def _sides(self, sets: Sets, columns: Collection[str]) -> list[str]:
        """A chain has only one side."""
        before = self._listed(sets.before) if "in" in columns else ""
        after = self._listed(sets.after) if "out" in columns else ""
        return [before, after, self._change(sets) if before and after else ""]

    def _tables(self, indexes: range, with_gen_kill: bool) -> list[str]:
        sides, effects = [["", "IN", "OUT", self._unbroken("From IN to OUT")]], [["", "GEN", "KILL"]]
        for name in self._analyses:
            title = _SHORT_TITLES.get(name, name.replace("-", " ").capitalize())
            has_gen_kill = with_gen_kill and "gen" in ANALYSES[name].columns
            try:
                result = result_of(self._flow, ANALYSES[name])
                sets, gen_kill = _sets(result, indexes), _gen_kill(result, indexes) if has_gen_kill else []
                sides.append([title, *self._sides(sets, ANALYSES[name].columns)])
                effects += [[title, *map(self._listed, gen_kill)]] if gen_kill else []
            except TaclsError:
                sides.append([title, "*too large*", "", ""])
            except Exception:
                log_fault(f"the analysis {name}")
                sides.append([title, "*failed*", "*see the log*", ""])
        return [_table(rows, self._gutter) for rows in (sides, effects) if len(rows) > 1] + self._legend()

    def _legend(self) -> list[str]:
        notes = ["NAC means not a constant."] * self._has_nac
        notes += ["`tacls analyze` prints the whole sets."] * (self._is_cut and not self._link)
        return [" ".join(notes)] if notes else []

    def of_statement(self, statement: range) -> list[str]:
        return self._tables(statement, with_gen_kill=False)

    def of_block(self, block: int) -> list[str]:
        graph, (first, last) = self._flow.graph, block_lines(self._places.unit, self._flow, block)
        extent = self._places.extent(first, last, "–")
        extent = extent if self._places.is_numbered else f"line{'s' * (last > first)} {extent}"
        sources, targets = (
            self._listed(_whole([graph.names[at] for at in nodes[block]]))
            for nodes in (graph.predecessors, graph.successors)
        )
        lead = f"Block {code_span(graph.names[block])}, {extent}  \nPredecessors: {sources}  \nSuccessors: {targets}"
        return [lead, *self._tables(graph.ranges[block], with_gen_kill=True)]


def _table(rows: list[list[str]], gutter: str) -> str:
    headers, *body = rows
    padded = [[name + gutter * 2, *(cell + gutter for cell in cells), last] for name, *cells, last in body]
    return "\n".join(f"| {' | '.join(row)} |" for row in (headers, [":--"] * len(headers), *padded))

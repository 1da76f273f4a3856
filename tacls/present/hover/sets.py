"""The hover's sets, with a line for each. Whatever follows IN or OUT is a member; what changes is said apart."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from tacls.analyse.catalog import ANALYSES, Kind
from tacls.present.escaping import code_span
from tacls.present.listings import LONGEST_FACT, Group, Listing, first_of, listings_of
from tacls.present.places import Places, block_lines
from tacls.present.sets import headings_of
from tacls.represent.control_flow.flow import Flow
from tacls.support.errors import TaclsError
from tacls.support.faults import log_fault
from tacls.support.words import shortened

_SHORT = 24  # characters, of a fact that is kept on one line, and of a change that fits beside its set
_SHORT_TITLES = {
    "busy": "Very busy",
    "conditional-constants": "Cond. constants",
    "ud": "Use-def chains",
    "du": "Def-use chains",
    "post-dominators": "Post-dominators",
}


class Client(NamedTuple):
    """What the editor can do with a hover."""

    draws_tables: bool = False
    link: str | None = None  # leads to the whole sets


class _Line(NamedTuple):
    name: str  # such as IN
    members: str
    change: str = ""


_Section = tuple[str, list[_Line]]  # an analysis's title, and its sets


class HoverSets:
    def __init__(self, places: Places, flow: Flow, analyses: Sequence[str], client: Client) -> None:
        self._places, self._flow, self._analyses, self._client = places, flow, analyses, client
        self._is_cut = False

    def of_block(self, block: int) -> list[str]:
        graph, (first, last) = self._flow.graph, block_lines(self._places.unit, self._flow, block)
        extent = self._places.labels_in(graph.ranges[block], "–").get("number") or self._places.extent(first, last, "–")
        extent = extent if self._places.is_numbered else f"line{'s' * (last > first)} {extent}"
        sources, targets = (
            self._written(first_of([graph.names[at] for at in nodes[block]]))
            for nodes in (graph.predecessors, graph.successors)
        )
        lead = f"Block {code_span(graph.names[block])}, {extent}  \nPredecessors: {sources}  \nSuccessors: {targets}"
        return [lead, *self.paragraphs(graph.ranges[block], with_gen_kill=True)]

    def paragraphs(self, indexes: range, with_gen_kill: bool = False) -> list[str]:
        sections = []
        for name in self._analyses:
            try:
                lines = self._lines(ANALYSES[name], indexes, with_gen_kill)
            except TaclsError:
                lines = [_Line("", "*too large*")]
            except Exception:
                log_fault(f"the analysis {name}")
                lines = [_Line("", "*failed: see the log*")]
            sections.append((_SHORT_TITLES.get(name, name.replace("-", " ").capitalize()), lines))
        written = [_as_table(sections)] if self._client.draws_tables and sections else list(map(_as_lines, sections))
        return written + ["`tacls analyze` prints the whole sets."] * (self._is_cut and not self._client.link)

    def _lines(self, kind: Kind, indexes: range, with_gen_kill: bool) -> list[_Line]:
        sets = listings_of(self._places, self._flow, kind, indexes)
        if not {"in", "out"} <= kind.columns.keys():  # a chain has only one side
            return [_Line("", self._written(sets.side(after="out" in kind.columns)))]
        if sets.are_equal:
            lines = [_Line("IN = OUT", self._written(sets.side(after=True)))]
        else:
            gained, lost = sets.gained_and_lost()
            lines, below = [], []
            for name, after, verb, change in (("IN", False, "loses", lost), ("OUT", True, "gains", gained)):
                is_short = not change.groups and len(", ".join(change.facts)) <= _SHORT
                beside = f"{verb} {self._written(change)}" if is_short and change.facts else ""
                lines.append(_Line(name, self._written(sets.side(after)), beside))
                below += [] if is_short else [_Line(verb, self._written(change))]
            lines += below
        if with_gen_kill and "gen" in kind.columns:
            headings, (gen, kill) = headings_of(kind, self._flow.conventions), sets.gen_kill()
            lines += [_Line(headings["gen"], self._written(gen)), _Line(headings["kill"], self._written(kill))]
        return lines

    def _written(self, listing: Listing) -> str:
        is_alone = not listing.facts and len(listing.groups) == 1
        parts = [self._listed(listing.facts, listing.more), *(self._phrase(each, is_alone) for each in listing.groups)]
        return "; ".join(filter(None, parts)) or "∅"

    def _phrase(self, group: Group, is_alone: bool) -> str:
        state, names, more = group
        if names:
            return f"{self._listed(names, more)} {state.of_one if len(names) == 1 else state.of_several}"
        return state.of_all if is_alone else f"the others {state.of_several}"

    def _listed(self, texts: Sequence[str], more: int) -> str:
        shown = list(map(self._code, texts))
        if more or any(len(text) > LONGEST_FACT for text in texts):
            rest, link = f"+{more:,}\u00a0more" if more else "in\u00a0full", self._client.link
            shown += [f'[{rest}]({link} "Show the whole sets")'] if link else [rest] * bool(more)
            self._is_cut = True
        return ", ".join(shown)

    def _code(self, text: str) -> str:
        in_table = self._client.draws_tables
        if in_table and len(text) <= _SHORT:  # a browser would wrap `4 * i` in its middle
            text = text.replace(" ", "\u00a0")
        return code_span(shortened(text, LONGEST_FACT), in_table)


def _as_table(sections: list[_Section]) -> str:
    """Markdown's tables must have a header, but it may be empty. VS Code leaves no space between the cells."""

    gap = "  "
    rows = [
        [
            _unbroken(f"**{title}**{gap}" * (number == 0)),
            _unbroken(name + gap),
            members,
            _unbroken(change and gap + change),
        ]
        for title, lines in sections
        for number, (name, members, change) in enumerate(lines)
    ]
    return "\n".join(f"| {' | '.join(row)} |" for row in ([""] * 4, [":--"] * 4, *rows))


def _unbroken(markdown: str) -> str:
    """Keeps a cell on one line. A parser would trim any space but an entity off its ends, and code takes none."""
    return re.sub(r"(`+).*?\1(?!`)| ", lambda match: match[0] if match[1] else "&nbsp;", markdown)


def _as_lines(section: _Section) -> str:
    title, lines = section
    heading = f"**{title}** {'; '.join(line.change for line in reversed(lines) if line.change)}".rstrip()
    return "  \n".join([heading, *(f"{name}: {members}" if name else members for name, members, _ in lines)])

"""The hover's tables, with sets cut to fit a narrow box."""

from collections.abc import Iterator, Sequence
from heapq import nsmallest
from itertools import chain, islice

from tacls.analyses.catalog import ANALYSES, result_of
from tacls.dataflow.analysis import BitAnalysis, Fact, members
from tacls.dataflow.result import Facts, Result, Solution
from tacls.flow.flow import Flow
from tacls.ir.program import Unit
from tacls.report.escaping import code_span
from tacls.report.places import block_lines, fact_text
from tacls.support.faults import log_fault
from tacls.support.words import shortened

_FEW_FACTS, MOST_FACTS = 4, 8
_SHORT_TITLES = {"busy": "Very busy", "conditional-constants": "Cond. constants"}
_KILLED, _GENERATED = "~~", "**"


def _listed(unit: Unit, facts: Facts, marked: Facts = (), mark: str = "", unlisted: int = 0) -> str:
    """A long set is cut to what is marked and a few more. Variables that are NAC are only counted."""
    special = set(marked)
    shown = telling = [fact for fact in facts if fact in special or len(facts) <= _FEW_FACTS or fact[-4:] != "=NAC"]
    if len(telling) > MOST_FACTS:
        shown = nsmallest(MOST_FACTS, telling, key=lambda fact: fact not in special)
    spans = [code_span(shortened(fact_text(unit, fact), 32), in_table=True) for fact in shown]
    texts = [f"{mark}{text}{mark}" if fact in special else text for fact, text in zip(shown, spans, strict=True)]
    counts = ((len(telling) - len(shown) + unlisted, "more"), (len(facts) - len(telling), "NAC"))
    return ", ".join(texts + [f"+{count:,}\u00a0{what}" for count, what in counts if count]) or "∅"


def _listed_bits(unit: Unit, analysis: BitAnalysis, bits: int, marked: int = 0, mark: str = "") -> str:
    """The same, without naming the thousands of facts that would be cut."""
    bits &= ~analysis.hidden
    special = list(islice(members(bits & marked), MOST_FACTS))
    sample = sorted({*special, *islice(members(bits), MOST_FACTS)})
    facts: list[Fact] = [analysis.fact(member) for member in sample]
    return _listed(unit, facts, [analysis.fact(member) for member in special], mark, bits.bit_count() - len(sample))


def _cells(unit: Unit, result: Result, forward: bool, indexes: range) -> Iterator[str]:
    """IN and OUT; then GEN and KILL, which only a block's hover asks for."""
    way = 1 if forward else -1
    if isinstance(result, Solution) and (analysis := result.bit_analysis):
        (start, end), (gens, kills) = result.values(indexes)[::way], analysis.table_entry(indexes)
        sides = [
            _listed_bits(unit, analysis, start, kills & ~end, _KILLED),
            _listed_bits(unit, analysis, end, gens, _GENERATED),
        ]
        return chain(sides[::way], (_listed_bits(unit, analysis, bits) for bits in (gens, kills)))
    (source, product), (gen, kill) = result.around(indexes)[::way], result.gen_kill(indexes)
    sides = [
        _listed(unit, source, list(set(kill).difference(product)), _KILLED),
        _listed(unit, product, gen, _GENERATED),
    ]
    return chain(sides[::way], (_listed(unit, facts) for facts in (gen, kill)))


def _rows(unit: Unit, flow: Flow, analyses: Sequence[str], indexes: range, columns: int) -> list[list[str]]:
    rows = []
    for name in analyses:
        try:
            cells = list(
                islice(_cells(unit, result_of(flow, ANALYSES[name]), ANALYSES[name].forward, indexes), columns)
            )
        except Exception:
            log_fault(f"the analysis {name}")
            cells = ["*failed*", "*see the log*", "", ""][:columns]
        rows.append([_SHORT_TITLES.get(name, name.replace("-", " ").capitalize()), *cells])
    return rows


def _table(headers: list[str], rows: list[list[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in (headers, [":--"] * len(headers), *rows))


def statement_table(unit: Unit, flow: Flow, analyses: Sequence[str], statement: range) -> str:
    rows = _rows(unit, flow, analyses, statement, columns=2)
    return _table(["", "IN", "OUT"], rows) + "\n\n**Bold** is generated here; ~~struck~~ is killed." if rows else ""


def block_tables(unit: Unit, flow: Flow, analyses: Sequence[str], block: int) -> str:
    graph, (first, last) = flow.graph, block_lines(unit, flow, block)
    lines = f"lines {first}–{last}" if last > first else f"line {first}"
    sources = _listed(unit, [graph.names[at] for at in graph.predecessors[block]])
    targets = _listed(unit, [graph.names[at] for at in graph.successors[block]])
    parts = [f"Block {code_span(graph.names[block])}, {lines}  \nPredecessors: {sources}  \nSuccessors: {targets}"]
    if rows := _rows(unit, flow, analyses, graph.ranges[block], columns=4):
        parts.append(_table(["", "IN", "OUT"], [row[:3] for row in rows]))
        parts.append(_table(["", "GEN", "KILL"], [[row[0], *row[3:]] for row in rows]))
    return "\n\n".join(parts)

"""An analysis of one function as plain data: what `analyze --format json` prints, and what tables are made from."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from tacls.analyse.analyses.dominators import Dominators
from tacls.analyse.analyses.next_uses import NextUses
from tacls.analyse.analyses.reaching_definitions import DefinitionNames, Reaching
from tacls.analyse.analyses.symbolic_analysis import AffineValues
from tacls.analyse.catalog import Kind, equations_of, iterated, result_of
from tacls.analyse.framework.analysis import Analysis, BitAnalysis, Definition, Fact
from tacls.analyse.framework.result import Result
from tacls.analyse.solvers.iterative import solution
from tacls.analyse.solvers.regions import RegionSolution, Transfer
from tacls.analyse.solvers.trace import Trace, Visit
from tacls.present.places import Places, block_code, block_lines
from tacls.present.typed_facts import universe_of
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.loops import loops_of
from tacls.represent.control_flow.statement_labels import StatementLabels
from tacls.represent.control_flow.statements import by_statement, statements_of
from tacls.represent.ir.conventions import Conventions
from tacls.represent.ir.program import Unit
from tacls.support import limits
from tacls.support.audience import worded
from tacls.support.errors import TaclsError

Data = dict[str, Any]
_LONG_TABLE, _SAMPLED_ROWS = 1_000, 30
_USE_DEF = {"gen": "use", "kill": "def"}
_BY_BOOK = {
    ("dragon", "live"): _USE_DEF,
    ("dragon", "available"): {"gen": "e_gen", "kill": "e_kill"},
    ("dragon", "busy"): {"gen": "e_use", "kill": "e_kill"},
    ("appel", "live"): _USE_DEF,
}


class Request(NamedTuple):
    kind: Kind
    by: str | None = None
    solver: str = "iterative"
    trace: bool = False
    order: str = "rpo"
    bits: bool = False
    for_json: bool = False  # which has both kinds of row, and a definition as just its name and line
    own_numbers: bool = True  # a numbered listing's, instead of lines
    layout: str = "list"  # of a trace

    @property
    def by_block(self) -> bool:
        if self.trace and self.kind is NextUses:  # its passes only carry liveness from block to block
            return True
        return self.by == "block" or (issubclass(self.kind, Dominators) and (self.by is None or self.trace))


class SetsOf:
    def __init__(self, unit: Unit, flow: Flow, request: Request) -> None:
        if request.trace and request.solver != "iterative":
            raise TaclsError(f"--trace shows iteration, so it cannot go with --solver {request.solver}.")
        self._unit, self._flow, self._request = unit, flow, request
        self._places = Places(unit, request.own_numbers, request.for_json)
        self._budget = limits.TABLE_FACTS
        self._result: Result = result_of(flow, request.kind, request.solver)
        universe = universe_of(unit, self._result) if request.bits else []
        if universe is None:
            raise TaclsError(f"{request.kind.title} are not sets, so there are no bit vectors for them.")
        self._universe = universe
        self._has_numbered_definitions = (
            flow.conventions.definitions == "numbers" and iterated(request.kind) is Reaching
        )

    def _statement(self, index: int, text: str) -> Data:
        data: Data = {"line": self._places.line(index), "text": text} | self._places.label(index)
        label = self._flow.get(StatementLabels).names.get(index)
        is_wanted = (self._places.is_for_people or self._request.for_json) and not self._has_numbered_definitions
        return data | {"label": label} if label and is_wanted else data

    def _block(self, flow: Flow, block: int) -> Data:
        data: Data = {"name": flow.graph.names[block], "lines": block_lines(self._unit, flow, block)}
        return data | self._places.labels_in(flow.graph.ranges[block])

    def _too_large(self) -> TaclsError:
        advice = worded("Try --by block with a format other than json, or --why.", "A table of blocks is smaller.")
        return TaclsError(
            f"The table for {self._flow.function.name} would hold more than the limit of "
            f"{limits.TABLE_FACTS:,} facts. {advice}"
        )

    def _require_room(self, rows: Sequence[range]) -> None:
        """Filling a table up to the limit can take a minute, so one that is far too large is told by a few rows."""
        if len(rows) >= _LONG_TABLE:
            sizes = [sum(map(len, self._result.around(row))) for row in rows[:: len(rows) // _SAMPLED_ROWS]]
            # Half of the rows are at least as large as the median, whatever the others hold.
            if sorted(sizes)[len(sizes) // 2] * len(rows) // 2 > self._budget:
                raise self._too_large()

    def _sets(self, **sets: Sequence[Fact]) -> Data:
        self._budget -= sum(map(len, sets.values())) + len(sets) * len(self._universe) // 8
        if self._budget < 0:
            raise self._too_large()
        data: Data = {name.rstrip("_"): self._places.facts(facts) for name, facts in sets.items()}
        for name, facts in sets.items() if self._request.bits else ():
            present = set(facts)
            data[f"{name.rstrip('_')}_bits"] = "".join("01"[fact in present] for fact in self._universe)
        return data

    def _row(self, indexes: range) -> Data:
        (before, after), (gen, kill) = self._result.around(indexes), self._result.gen_kill(indexes)
        row = self._sets(gen=gen, kill=kill, in_=before, out=after)
        if self._request.kind is NextUses:
            uses = solution(self._flow, NextUses).after(indexes[-1])
            row |= self._sets(own=self._flow.get(NextUses).own_facts(indexes, uses))
        return row

    def statements(self) -> list[Data]:
        unit, instrs = self._unit, self._flow.instrs
        ordered = sorted(self._flow.get(statements_of), key=lambda each: unit.span(each.start)[:2])
        self._require_room(ordered)
        return [self._statement(at.start, instrs[at.start].source) | self._row(at) for at in ordered]

    def blocks(self) -> list[Data]:
        flow = self._flow
        self._require_room(flow.graph.ranges)
        return [self._block(flow, block) | self._row(indexes) for block, indexes in enumerate(flow.graph.ranges)]

    def data(self) -> Data:
        request, data = self._request, Data(name=self._flow.function.name)
        if request.for_json or not (request.by_block or request.trace):
            data["statements"] = self.statements()
        if request.for_json or (request.by_block and not request.trace):
            data["blocks"] = self.blocks()
        if request.bits:
            data["universe"] = self._places.facts(self._universe)
        if self._has_numbered_definitions:
            data["definitions"] = {
                f"d{number}": self._places.fact(Definition(self._flow.instrs[index].dest or "", index))
                for index, number in self._flow.get(DefinitionNames).numbers.items()
            }
        if request.trace:
            data["trace"] = self._trace()
        if isinstance(self._result, RegionSolution):
            data["regions"] = self._regions(self._result)
        if isinstance(self._result, AffineValues):
            data |= self._inductions(self._result)
        return data

    def _trace(self) -> Data:
        request = self._request
        flow = self._flow if request.by_block else self._flow.get(by_statement)
        analysis = equations_of(flow, iterated(request.kind), "trace")
        trace, graph = Trace(analysis, request.order), flow.graph
        nodes: dict[int, Data] = {}
        for block in trace.order:
            if request.by_block:
                nodes[block] = self._block(flow, block)
            elif code := block_code(flow, block):
                first = next(at for at in graph.ranges[block] if flow.instrs[at].is_statement)
                nodes[block] = self._statement(first, "; ".join(code))
        iterations = [
            [nodes[visit.block] | self._visit(analysis, visit) for visit in visits if visit.block in nodes]
            for visits in trace.passes
        ]
        ends = self._sets(initial=analysis.facts(trace.initial), boundary=analysis.facts(analysis.boundary()))
        ends |= self._sets(end=analysis.facts(trace.at_end))
        return {
            "order": request.order,
            "forward": analysis.forward,
            "both_sets_settle": trace.both_sets_settle,
            "in_before_out": trace.transfers_first,
            "passes": len(iterations),
            **({"narrows_from": trace.narrows_from} if trace.narrows_from else {}),
            "nodes": [node | self._gen_kill(analysis, graph.ranges[block]) for block, node in nodes.items()],
            **ends,
            "iterations": iterations,
        }

    def _visit(self, analysis: Analysis[Any], visit: Visit[Any]) -> Data:
        near, far = ("in", "out") if analysis.forward else ("out", "in")
        data = self._sets(**{near: analysis.facts(visit.met), far: analysis.facts(visit.transferred)})
        data |= {f"{near}_changed": visit.met_changed, f"{far}_changed": visit.changed}
        return data | {"effect": visit.effect} if visit.effect else data

    def _gen_kill(self, analysis: Analysis[Any], indexes: range) -> Data:
        if not isinstance(analysis, BitAnalysis):
            return {}
        gen, kill = map(analysis.facts, analysis.table_entry(indexes))
        return self._sets(gen=gen, kill=kill)

    def _regions(self, solution: RegionSolution) -> list[Data]:
        names, facts = self._flow.graph.names, solution.analysis.facts
        near, far = ("IN", "OUT") if solution.analysis.forward else ("OUT", "IN")

        def name(node: int) -> str:
            original = solution.original[node]
            return names[original] + "'" * solution.original[:node].count(original) if node != original else names[node]

        def function(to: str, transfer: Transfer) -> Data:
            return {"to": to, **self._sets(gen=facts(transfer.gen), kill=facts(transfer.kill & ~transfer.gen))}

        return [
            {
                "name": region.name,
                "kind": region.kind,
                "blocks": [name(node) for node in sorted(region.blocks)],
                "parts": [part.name for part in region.parts],
                **self._sets(in_=facts(solution.region_ins[region])),
                "transfers": [function(f"{near}[{part.name}]", each) for part, each in summary.entering.items()]
                + [function(f"{far}[{name(node)}]", each) for node, each in summary.leaving.items()],
            }
            for region, summary in solution.summaries.items()
        ]

    def _inductions(self, values: AffineValues) -> Data:
        flow = self._flow
        loops = [
            {
                "header": flow.graph.names[loop.header],
                "line": block_lines(self._unit, flow, loop.header)[0],
                **({} if self._request.for_json else {"place": self._places.named(_first_written(flow, loop.header))}),
                "count": values.count_name(loop.header),
                "trips": values.body_runs(loop),
                "induction_variables": [each._asdict() for each in values.inductions(loop)],
            }
            for loop in sorted(flow.get(loops_of).merged, key=lambda loop: loop.header)
        ]
        return {"loops": loops, **self._sets(exit=values.facts(values.at_exit()))}


def _first_written(flow: Flow, block: int) -> int:
    indexes = flow.graph.ranges[block]
    return next((at for at in indexes if flow.instrs[at].is_statement), indexes.start)


def headings_of(kind: Kind, conventions: Conventions) -> dict[str, str]:
    """What the book calls the columns, by the key that each set has in JSON."""
    return kind.columns | _BY_BOOK.get((conventions.convention, kind.name), {})

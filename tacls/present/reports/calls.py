"""The call graph of a whole file, with the summary of each function."""

from typing import Any

from tacls.analyse.calls.summaries import Summaries
from tacls.analyse.shared.call_sites import summary_at
from tacls.analyse.shared.call_summary import Effect
from tacls.present.call_effects import Explanation, in_brief, memory_names, verdict
from tacls.present.caveat import Caveat
from tacls.present.diagram import Diagram, Edge, Look, Node, Step
from tacls.present.navigation import whole_span
from tacls.present.places import Places
from tacls.present.reports.report import Report
from tacls.present.sets import Data
from tacls.present.tables import Cell, Row, Table
from tacls.read.document import Document
from tacls.represent.ir.instructions import INDIRECT
from tacls.represent.ir.program import TOP, Unit
from tacls.support.caching import Memo
from tacls.support.words import listed

_MOST_NAMES = 8  # in a sentence
_LEGEND = "Under Loads and Stores, *p is what the parameter p points to, and ? is any memory."


class Calls(Report):
    title = "Call graph"

    def __init__(self, places: Places, document: Document, root: str | None = None) -> None:
        """With a `root`, only the functions that it leads to."""
        super().__init__(places, document.flow(places.unit))
        self.heading = self.title
        self._document, self._summaries = document, document.get(Summaries)
        self._graph = graph = self._summaries.graph
        reached = graph.units if root is None else {name for group in graph.groups_from(root) for name in group}
        self._units = {name: unit for name, unit in graph.units.items() if name in reached}
        if len(self._units) > 1 and TOP in self._units and not graph.callees(self._units[TOP]):
            del self._units[TOP]  # it is mostly the declarations of globals, and no edge touches it
        self._explained: Memo[str, Explanation] = Memo(
            lambda name: Explanation(document, self._units[name], self._places_in(self._units[name]))
        )

    @classmethod
    def of(cls, document: Document, places: Places, **options: Any) -> Report:
        return cls(places, document, **options)

    @classmethod
    def caveat(cls, document: Document, places: Places) -> Caveat:
        """That of the first function which has any."""
        caveats = [Caveat(document, unit, places.is_for_people) for unit in document.units]
        return next((each for each in caveats if each.reason), caveats[0])

    def _places_in(self, unit: Unit) -> Places:
        return Places(unit, self.places.is_for_people)

    def data(self) -> Data:
        """The whole of the JSON, since the graph is that of the file."""
        return {"functions": [self._function_data(name, unit) for name, unit in self._units.items()]}

    def _function_data(self, name: str, unit: Unit) -> Data:
        summary, places = self._summaries.of(name), self._places_in(unit)
        calls = [
            {"name": callee, "defined": callee in self._units, "lines": list(map(places.line, indexes))}
            for callee, indexes in self._graph.calls_from(unit).items()
        ]
        return {
            "name": name,
            "calls": calls,
            "recursive": self._graph.is_recursive(name),
            "pure": summary.is_pure,
            "returns": summary.returns.value,
            "reads": sorted(summary.reads),
            "writes": sorted(summary.writes),
            "loads": memory_names(summary.loads, unit.function.params),
            "stores": memory_names(summary.stores, unit.function.params),
            "effects": [effect.value for effect in Effect if effect in summary.effects],
            "why": [f"It {claim}." for claim in self._explained[name].claims()],
        }

    def tables(self) -> list[Table]:
        rows: list[Row] = []
        for each in self.data()["functions"]:
            sets = (each[key] for key in ("reads", "writes", "loads", "stores"))
            touched = [Cell(["?"] if "unknown" in each["effects"] else names) for names in sets]
            called = Cell([call["name"] for call in each["calls"]])
            brief = in_brief(self._summaries.of(each["name"]))
            rows.append([Cell([each["name"]]), called, *touched, each["returns"], brief])
        headers = ["Function", "Calls", "Reads", "Writes", "Loads", "Stores", "Returns", "Summary"]
        return [Table(self.heading, headers, rows, [_LEGEND])]

    def diagram(self) -> Diagram:
        diagram = Diagram(
            self.heading,
            ["An arrow leads from a function to one that it calls. It is dashed if it is part of a recursion."],
        )
        diagram.nodes = [self._node(name, unit) for name, unit in self._units.items()]
        ids, groups = {name: number for number, name in enumerate(self._units)}, self._graph.group_of
        for name, unit in self._units.items():
            for callee, indexes in self._graph.calls_from(unit).items():
                if callee not in ids:
                    ids[callee] = len(diagram.nodes)
                    diagram.nodes.append(self._undefined_node(callee, unit, indexes[0]))
                where = listed(list(dict.fromkeys(map(self._places_in(unit).named, indexes))), _MOST_NAMES)
                why, count = f"{name} calls {callee} at {where}.", f"×{len(indexes)}" * (len(indexes) > 1)
                diagram.edges.append(Edge(ids[name], ids[callee], why, count, groups.get(callee) is groups[name]))
        diagram.start = {ids[name]: Look(state="faded") for name in self._units}
        for name, group in groups.items():
            if name == group[0] and name in self._units:
                diagram.steps.append(self._step(diagram, group, [ids[member] for member in group]))
        return diagram

    def _node(self, name: str, unit: Unit) -> Node:
        explanation = self._explained[name]
        why = " ".join([f"{name} {verdict(explanation.summary)}.", *(f"It {each}." for each in explanation.claims())])
        return Node(name, why, whole_span(self._document, unit), Look(in_brief(explanation.summary)), "box")

    def _undefined_node(self, callee: str, caller: Unit, index: int) -> Node:
        call = caller.function.instrs[index]
        if call.name == INDIRECT:
            return Node(callee, "A call through a pointer may reach any function.", look=Look("may do anything"))
        summary = summary_at(call, dict(self._summaries.called_by(caller)))
        why = self._summaries.why_call_is_unknown(call) if summary.is_unknown else f"{call.name} is in the library"
        return Node(call.name, f"{why}.", look=Look(in_brief(summary)))

    def _step(self, diagram: Diagram, group: list[str], ids: list[int]) -> Step:
        """Summaries are made callees first."""
        first = diagram.nodes[ids[0]]
        together = f"{listed(group, _MOST_NAMES)} call each other, so their summaries grow together until none changes."
        text = together if len(group) > 1 else first.why
        return Step(text, ids, {at: diagram.nodes[at].look for at in ids}, first.span)

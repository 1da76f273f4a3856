"""Where each form of SSA places φ-functions, and why."""

from tacls.analyse.queries.phi_placement import FORMS, Placement, phi_placement
from tacls.analyse.shared.variables import is_shown
from tacls.present.diagram import Diagram, Edge, Look, Step
from tacls.present.places import Places
from tacls.present.reports.report import Report
from tacls.present.sets import Data
from tacls.present.tables import Cell, Row, Table
from tacls.represent.control_flow.dominators import dominator_tree
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.loops import edges_of
from tacls.represent.ir.drawn_function import DrawnFunction
from tacls.support.errors import TaclsError
from tacls.support.words import listed, one_of, plural

_MOST_NAMES = 8  # in a sentence


class PhiFunctions(Report):
    title = "Placement of φ-functions"

    def __init__(self, places: Places, flow: Flow, form: str = "pruned") -> None:
        super().__init__(places, flow)
        self._form = one_of("form of SSA", form, FORMS)
        if isinstance(flow.function, DrawnFunction) and not flow.function.names_variables:
            raise TaclsError(f"{flow.function.lack_of_code(self.title)} Sets such as 'B1: def x' are enough.")
        # A figure that shows only assignments does not say where a variable is live.
        self._shows_no_reads = isinstance(flow.function, DrawnFunction) and not any(each.reads for each in flow.instrs)
        self._form = "minimal" if self._shows_no_reads else self._form
        self._placements = self._placed_in(self._form)

    def _placed_in(self, form: str) -> dict[str, Placement]:
        return {name: each for name, each in self.flow.get(phi_placement, form).items() if is_shown(self.flow, name)}

    def _names(self, blocks: set[int]) -> list[str]:
        return [self.flow.graph.names[block] for block in sorted(blocks)]

    def _frontier(self, block: int) -> list[str]:
        return self._names(self.flow.get(dominator_tree).frontiers.get(block, set()) - {self.flow.graph.exit})

    def _why(self, name: str) -> str:
        each = self._placements[name]
        if not each.frontier:
            return "its assignments meet no other value"
        if each.placed == each.frontier:
            return "different values of it meet there" + ", and it is live" * (self._form == "pruned")
        if self._form == "semi-pruned":
            return "no block reads it before assigning it"
        return f"it needs none in {listed(self._names(each.frontier - each.placed), _MOST_NAMES)}, where it is not live"

    def _summary(self) -> list[str]:
        counts = {form: sum(len(each.placed) for each in self._placed_in(form).values()) for form in FORMS}
        if self._shows_no_reads:
            count = plural(counts["minimal"], "φ-function")
            return [f"Minimal SSA has {count}. The other forms depend on uses, and this graph shows none."]
        others = listed([f"{form} has {count:,}" for form, count in counts.items() if form != self._form])
        return [f"{self._form.capitalize()} SSA has {plural(counts[self._form], 'φ-function')}; {others}."]

    def data(self) -> Data:
        variables = [
            {
                "name": name,
                "assigned_in": self._names(each.assigning),
                "frontier": self._names(each.frontier),
                "phis": self._names(each.placed),
                "reason": self._why(name),
            }
            for name, each in self._placements.items()
        ]
        return {"name": self.flow.function.name, "form": self._form, "variables": variables}

    def tables(self) -> list[Table]:
        graph = self.flow.graph
        variables: list[Row] = [
            [Cell([name]), *(Cell(self._names(blocks)) for blocks in each), self._why(name)]
            for name, each in self._placements.items()
        ]
        blocks: list[Row] = [
            [graph.names[block], Cell(self._frontier(block)), Cell(names)]
            for block, names in enumerate(self._by_block())
        ]
        headers = ["Variable", "Assigned in", "Iterated frontier", "φ in", "Why"]
        return [
            Table(self.heading, headers, variables, self._summary()),
            Table("By block", ["Block", "Dominance frontier", "φ for"], blocks),
        ]

    def _by_block(self) -> list[list[str]]:
        found: list[list[str]] = [[] for _ in self.flow.graph.ranges]
        for name, each in self._placements.items():
            for block in each.placed:
                found[block].append(name)
        return found

    def diagram(self) -> Diagram:
        graph, diagram = self.flow.graph, Diagram(self.heading, self._summary())
        for block, names in enumerate([*self._by_block(), [], []]):
            why = f"The dominance frontier of {graph.names[block]} is {listed(self._frontier(block)) or 'empty'}."
            diagram.nodes.append(self.block_node(block, why)._replace(look=_look(names)))
        diagram.edges = [Edge(source, target, "", outcome or "") for source, target, outcome, _ in edges_of(self.flow)]
        diagram.start = dict.fromkeys(range(graph.count), Look())
        so_far: dict[int, list[str]] = {}
        for name, each in self._placements.items():
            for block in each.placed:
                so_far.setdefault(block, []).append(name)
            assigning, frontier, placed = (listed(self._names(blocks), _MOST_NAMES) for blocks in each)
            text = f"{name} is assigned in {assigning}, whose iterated frontier is {frontier or 'empty'}. "
            text += f"It gets {f'a φ-function in {placed}' if placed else 'no φ-function'}; {self._why(name)}."
            diagram.steps.append(Step(text, sorted(each.assigning), {at: _look(so_far[at]) for at in each.placed}))
        return diagram


def _look(names: list[str]) -> Look:
    return Look(f"φ: {', '.join(names)}", state="marked") if names else Look()

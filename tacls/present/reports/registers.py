"""Register allocation: live ranges, the interference graph, its colouring, and the fewest registers that would do."""

from tacls.analyse.analyses.live_variables import Live
from tacls.analyse.registers import coloring
from tacls.analyse.registers.allocation import Allocation
from tacls.analyse.registers.interference import Conflict, Interference
from tacls.analyse.shared.variables import Mentions
from tacls.analyse.solvers.iterative import solution
from tacls.present.diagram import Diagram, Edge, Look, Node, Step
from tacls.present.places import Places
from tacls.present.reports.report import Report
from tacls.present.sets import Data
from tacls.present.tables import Cell, Row, Table
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.statements import statements_of
from tacls.represent.ir.instructions import Kind
from tacls.represent.text.source import Span
from tacls.support import limits
from tacls.support.errors import TaclsError
from tacls.support.words import consecutive, listed, plural

_RANGES_IN_A_TABLE = 16
_MARKS = "● is assigned and live, │ stays live, ○ is live before the statement but not after, × is assigned but dead."
_MOST_NAMES = 12  # in a sentence
_SEARCH = "These steps spill, but a search finds a colouring that does not. That one is the answer."


class LiveRanges:
    """They are drawn beside the code, with a column for each variable."""

    def __init__(self, places: Places, flow: Flow) -> None:
        self._places, self._flow = places, flow
        self._statements = sorted(flow.get(statements_of), key=lambda each: places.unit.span(each.start)[:2])
        graph, liveness = flow.get(Interference), solution(flow, Live)
        self._marks: dict[str, dict[int, str]] = {name: {} for name in graph.neighbours}  # by row
        room = limits.TABLE_FACTS
        for row, statement in enumerate(self._statements):
            before, after = (graph.names_in(live) for live in liveness.values(statement))
            marks = dict.fromkeys(before, "○") | dict.fromkeys(after, "│")
            for instr in (flow.instrs[index] for index in statement):
                if instr.dest and instr.dest in self._marks and instr.kind is not Kind.DECLARE:
                    marks[instr.dest] = "●" if instr.dest in after else "×"
            for name, mark in marks.items():
                self._marks[name][row] = mark
            if (room := room - len(marks)) < 0:
                raise TaclsError(f"The live ranges would hold more than the limit of {limits.TABLE_FACTS:,} facts.")

    def _line(self, row: int) -> int:
        return self._places.line(self._statements[row].start)

    def lines(self) -> dict[str, list[list[int]]]:
        """For each variable, the first and last line of each stretch of statements in which it needs its register."""
        return {
            name: [[self._line(first), self._line(last)] for first, last in consecutive(marks)]
            for name, marks in self._marks.items()
        }

    def tables(self) -> list[Table]:
        """Many variables get several tables, each with just the rows in which its own are live."""
        names = sorted(self._marks, key=lambda name: min(self._marks[name], default=0))
        title, tables = f"Live ranges: {self._flow.function.name}", list[Table]()
        for first in range(0, len(names), _RANGES_IN_A_TABLE):
            some = names[first : first + _RANGES_IN_A_TABLE]
            used = {row for name in some for row in self._marks[name]}
            rows = [self._row(at, some) for at in (range(len(self._statements)) if some == names else sorted(used))]
            headers, notes = [self._places.heading, "Statement", *some], [_MARKS] * (some[-1] == names[-1])
            tables.append(Table(f"{title}, continued" if first else title, headers, rows, notes))
        return tables

    def _row(self, row: int, names: list[str]) -> Row:
        index = self._statements[row].start
        marks = (self._marks[name].get(row, "") for name in names)
        return [self._places.short(index), Cell([self._flow.instrs[index].source]), *marks]


class Registers(Report):
    title = "Register allocation"
    needs_code = True

    def __init__(self, places: Places, flow: Flow, registers: int | None = None) -> None:
        super().__init__(places, flow)
        self._allocation = Allocation(flow, registers)
        self._graph, self._ranges = self._allocation.graph, LiveRanges(places, flow)

    def data(self) -> Data:
        allocation, graph, minimum = self._allocation, self._graph, self._allocation.minimum
        edges = sorted(graph.conflicts)
        return {
            "name": self.flow.function.name,
            "k": allocation.k,
            "variables": list(graph.neighbours),
            "in_memory": graph.in_memory,
            "ranges": self._ranges.lines(),
            "edges": [list(edge) for edge in edges],
            "edge_reasons": [self._why_edge(graph.conflicts[edge]) for edge in edges],
            "moves": [list(move) for move in graph.moves],
            "spill_costs": {name: each.cost for name, each in allocation.costs.items()},
            "steps": [
                {"action": step.action, "names": [*step.names, *step.others], "reason": _reason_for(step, allocation.k)}
                for step in allocation.steps
            ],
            "colors": allocation.colors,
            "spilled": allocation.spilled,
            "minimum": minimum.exact,
            "bounds": [minimum.at_least, minimum.at_most],
            "clique": minimum.clique,
            "best_colors": dict(sorted(minimum.colors.items())),
        }

    def tables(self) -> list[Table]:
        if not self._graph.neighbours:
            return [Table(self.heading, ["Register", "Variables"], [], self._summary())]
        edges: list[Row] = [[Cell(edge), self._why_edge(each)] for edge, each in sorted(self._graph.conflicts.items())]
        reasons = [Table("Why they interfere", ["Variables", "Reason"], edges)] * bool(edges)
        return [*self._ranges.tables(), self._graph_table(), *reasons, self._steps_table(), self._result_table()]

    def _graph_table(self) -> Table:
        graph, rows = self._graph, list[Row]()
        partners: dict[str, list[str]] = {name: [] for name in graph.neighbours}
        for target, source in graph.moves:
            partners[target].append(source)
            partners[source].append(target)
        for name, neighbours in graph.neighbours.items():
            cost, degree = self._allocation.costs[name], len(neighbours)
            counts = (degree, cost.outside_loops, cost.inside_loops, cost.cost)
            share = f"{cost.cost / degree:.2f}" if degree else ""
            rows.append(
                [Cell([name]), Cell(sorted(neighbours)), Cell(sorted(partners[name])), *map(str, counts), share]
            )
        headers = ["Variable", "Interferes with", "Moves", "Degree", "Outside loops", "In loops", "Cost", "Cost/degree"]
        parts = {"node": len(graph.neighbours), "edge": len(graph.conflicts), "move": len(graph.moves)}
        notes = [
            listed([plural(count, noun) for noun, count in parts.items()]) + ".",
            "A spill costs 1 for each read or assignment, times 10 for each loop around it.",
        ]
        return Table(f"Interference graph: {self.flow.function.name}", headers, rows, notes)

    def _steps_table(self) -> Table:
        allocation = self._allocation
        rows: list[Row] = [
            [
                str(number),
                step.action,
                Cell(list(map(_node_name, filter(None, (step.names, step.others))))),
                _reason_for(step, allocation.k),
            ]
            for number, step in enumerate(allocation.steps, 1)
        ]
        title = f"Colouring with {plural(allocation.k, 'register')}"
        return Table(title, ["Step", "Action", "Nodes", "Why"], rows, [_SEARCH] * allocation.is_from_search)

    def _result_table(self) -> Table:
        allocation = self._allocation
        rows: list[Row] = [[_register(color), Cell(names)] for color, names in _by_color(allocation.colors).items()]
        rows += [["spilled", Cell(allocation.spilled)]] if allocation.spilled else []
        return Table(self.heading, ["Register", "Variables"], rows, self._summary())

    def _summary(self) -> list[str]:
        allocation, graph, colors = self._allocation, self._graph, self._allocation.colors
        sentences = [self._about_minimum()]
        if allocation.spilled:
            spilled = listed(allocation.spilled, _MOST_NAMES)
            sentences.append(f"With {plural(allocation.k, 'register')}, the steps spill {spilled}.")
            if allocation.minimum.at_most <= allocation.k:
                groups = ("{" + ", ".join(names) + "}" for names in _by_color(allocation.minimum.colors).values())
                sentences.append(f"They need not: {listed(list(groups))} is a colouring.")
        if graph.moves:
            gone = sum(target in colors and colors[target] == colors.get(source) for target, source in graph.moves)
            sentences.append(f"A move can go if both its sides get one register: {gone} of {len(graph.moves)} can.")
        if graph.in_memory:
            names = listed(graph.in_memory, _MOST_NAMES)
            sentences.append(f"Globals, arrays and variables whose address is taken stay in memory: {names}.")
        return sentences

    def _about_minimum(self) -> str:
        minimum = self._allocation.minimum
        clique = f"{listed(minimum.clique, _MOST_NAMES)} interfere with each other"
        if minimum.exact is None:
            bounds = f"The minimum lies between {minimum.at_least} and {minimum.at_most} registers"
            return f"{bounds}: {clique}, and the graph is too large to search."
        if minimum.exact == 0:
            return "Nothing needs a register."
        if minimum.exact == 1:
            return "The minimum is 1 register: no variables interfere."
        if minimum.exact == len(minimum.clique):
            return f"The minimum is {minimum.exact} registers: {clique}."
        return f"The minimum is {minimum.exact} registers: a full search finds no colouring with {minimum.exact - 1}."

    def _why_edge(self, conflict: Conflict) -> str:
        if conflict.at is None:
            return f"{conflict.assigned} and {conflict.live} are both there at the entry"
        return f"{self.places.named(conflict.at)} assigns {conflict.assigned} while {conflict.live} is live"

    def diagram(self) -> Diagram:
        allocation, graph = self._allocation, self._graph
        ids = {name: number for number, name in enumerate(graph.neighbours)}
        diagram = Diagram(self.heading, self._summary(), directed=False)
        diagram.nodes = [
            Node(name, self._why_node(name), self._span(name), _look(allocation.colors.get(name))) for name in ids
        ]
        diagram.edges = [Edge(ids[a], ids[b], self._why_edge(each)) for (a, b), each in sorted(graph.conflicts.items())]
        diagram.edges += [
            Edge(ids[source], ids[target], f"{self.places.named(index)} copies {source} to {target}", dashed=True)
            for (target, source), index in graph.moves.items()
        ]
        diagram.start = dict.fromkeys(ids.values(), Look())
        for step in allocation.steps:
            focus, look = [ids[name] for name in (*step.names, *step.others)], _look_after(step)
            text = f"{step.action.capitalize()}: {_reason_for(step, allocation.k)}."
            diagram.steps.append(Step(text, focus, {} if look is None else dict.fromkeys(focus, look)))
        if allocation.is_from_search:
            diagram.steps.append(Step(_SEARCH, [], {at: node.look for at, node in enumerate(diagram.nodes)}))
        return diagram

    def _why_node(self, name: str) -> str:
        neighbours = listed(sorted(self._graph.neighbours[name]), _MOST_NAMES) or "nothing"
        return f"{name} interferes with {neighbours}. Spilling it costs {self._allocation.costs[name].cost:,}."

    def _span(self, name: str) -> Span | None:
        mentions = self.flow.get(Mentions)
        first = next(iter(mentions.assignments[name] or mentions.reads[name]), None)
        return None if first is None else self.places.unit.span(first)


def _by_color(colors: dict[str, int]) -> dict[int, list[str]]:
    return {color: sorted(name for name in colors if colors[name] == color) for color in sorted(set(colors.values()))}


def _look(color: int | None) -> Look:
    return Look("spilled", state="marked") if color is None else Look(_register(color), color)


def _look_after(step: coloring.Step) -> Look | None:
    if step.action == "select":
        return _look(step.color)
    if step.action == "coalesce":
        return Look(_node_name(tuple(sorted(step.names + step.others))))
    return {"simplify": Look(state="faded"), "spill": Look("may spill", state="faded")}.get(step.action)


def _register(color: int) -> str:
    return f"R{color}"


def _node_name(group: coloring.Group) -> str:
    return "&".join(group)


def _reason_for(step: coloring.Step, k: int) -> str:
    node, other, neighbours = _node_name(step.names), _node_name(step.others), plural(step.degree, "neighbour")
    if step.action == "simplify":
        return f"{node} has {neighbours}, fewer than {k}, so it goes on the stack"
    if step.action == "constrain":
        return f"{node} and {other} interfere, so the move between them stays"
    if step.action == "coalesce" and step.test == "Briggs":
        return f"{node} and {other} become one node, which has fewer than {k} neighbours of degree {k} or more (Briggs)"
    if step.action == "coalesce":
        test = f"each neighbour of one is also the other's, or has a degree under {k} (George)"
        return f"{node} and {other} become one node: {test}"
    if step.action == "freeze":
        return f"nothing can be simplified or coalesced, so {node}, which has {neighbours}, gives up its moves"
    if step.action == "spill":
        cheapest = f"{node} has the lowest cost for its degree, {step.cost:,} / {step.degree}"
        return (
            f"every node has at least {plural(k, 'neighbour')}. {cheapest}, so it goes on the stack and may be spilled"
        )
    if step.color is None:
        return f"the neighbours of {node} have all the registers, so it is spilled"
    registers = listed([_register(color) for color in step.taken], 8)
    taken = f"its neighbours have {registers}" if registers else "no neighbour has a register yet"
    return f"{node} gets {_register(step.color)}: {taken}"

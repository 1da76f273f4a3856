"""The dominator tree, the post-dominator tree, and control dependence."""

from tacls.present.diagram import Diagram, Edge, Look, Step
from tacls.present.reports.report import Report
from tacls.present.sets import Data
from tacls.present.tables import Cell, Row, Table
from tacls.represent.control_flow.control_dependence import depends_on, post_dominator_tree, tree_for
from tacls.represent.control_flow.dominators import dominator_tree
from tacls.represent.ir.instructions import Kind
from tacls.support.caching import lazy
from tacls.support.words import listed

_MOST_NAMES = 12  # in a sentence


class _Dependence(Report):
    @lazy
    def _branches(self) -> list[list[int]]:
        """For each block, those that it depends on."""
        return [depends_on(self.flow, block) for block in range(self.flow.graph.count)]

    def data(self) -> Data:
        graph, parents = self.flow.graph, self.flow.get(post_dominator_tree).idom
        blocks = [
            {
                "ipdom": graph.names[parents[block]] if parents.get(block, graph.exit) != graph.exit else None,
                "depends_on": [graph.names[branch] for branch in branches],
            }
            for block, branches in enumerate(self._branches)
        ]
        return {"name": self.flow.function.name, "blocks": blocks}

    def tables(self) -> list[Table]:
        graph, parents = self.flow.graph, self.flow.get(post_dominator_tree).idom
        rows: list[Row] = [
            [
                graph.names[block],
                graph.names[parents[block]] if block in parents else "none",
                Cell([self._with_outcome(branch, block) for branch in branches]),
            ]
            for block, branches in enumerate(self._branches)
        ]
        title = f"Post-dominators and control dependence: {self.flow.function.name}"
        return [Table(title, ["Block", "Ipdom", "Depends on"], rows, self._about_endless_loops())]

    def _about_endless_loops(self) -> list[str]:
        graph, tree = self.flow.graph, self.flow.get(post_dominator_tree)
        stuck = [graph.names[block] for block in range(graph.count) if block not in tree.idom]
        consequence = "For what they depend on, each endless loop is taken to end after its last block."
        return [f"No path leads to the exit from {listed(stuck, _MOST_NAMES)}. {consequence}"] * bool(stuck)

    def _leading_to(self, branch: int, block: int) -> list[int]:
        """The successors of the branch after which the block must run."""
        tree = tree_for(self.flow, block)
        return [successor for successor in self.flow.graph.successors[branch] if tree.dominates(block, successor)]

    def _outcome(self, branch: int, block: int) -> str:
        graph = self.flow.graph
        if branch == graph.entry or graph.last(branch).kind is not Kind.BRANCH:
            return ""
        return "true" if graph.successors[branch][0] in self._leading_to(branch, block) else "false"

    def _with_outcome(self, branch: int, block: int) -> str:
        outcome = self._outcome(branch, block)
        return self.flow.graph.names[branch] + f" ({outcome})" * bool(outcome)


class PostDominatorTree(_Dependence):
    title = "Post-dominator tree"

    def diagram(self) -> Diagram:
        graph, tree = self.flow.graph, self.flow.get(post_dominator_tree)
        rule = "A block's parent is the first block that every path from it to the exit passes."
        diagram = Diagram(self.heading, [rule, *self._about_endless_loops()])
        blocks = [block for block in tree.search.order if block != graph.entry]
        ids = {block: number for number, block in enumerate(blocks)}
        diagram.nodes = [self.block_node(block, self._why(block)) for block in blocks]
        for block in blocks[1:]:
            node = diagram.nodes[ids[block]]
            diagram.edges.append(Edge(ids[tree.idom[block]], ids[block], node.why))
            diagram.start[ids[block]] = Look(state="hidden")
            diagram.steps.append(Step(node.why, [ids[block]], {ids[block]: Look()}, node.span))
        return diagram

    def _why(self, block: int) -> str:
        graph, tree = self.flow.graph, self.flow.get(post_dominator_tree)
        if block == graph.exit:
            return "Every path ends here."
        name, parent = graph.names[block], graph.names[tree.idom[block]]
        successors = [graph.names[each] for each in graph.successors[block] if each in tree.idom]
        if len(successors) == 1:
            return f"The only way from {name} to the exit goes on to {parent}."
        return f"{name} goes to {listed(successors)}. The first node that all paths from there pass is {parent}."


class ControlDependence(_Dependence):
    title = "Control dependence"

    def diagram(self) -> Diagram:
        graph, names = self.flow.graph, self.flow.graph.names
        rule = "A branch leads to each block whose running it decides. ENTRY leads to those that always run."
        diagram = Diagram(self.heading, [rule, *self._about_endless_loops()])
        for block, branches in enumerate(self._branches):
            edges = [Edge(branch, block, self._why(branch, block), self._outcome(branch, block)) for branch in branches]
            if tree_for(self.flow, block).dominates(block, graph.entry):
                edges.insert(0, Edge(graph.entry, block, f"{names[block]} runs whenever the function does."))
            why = " ".join(edge.why for edge in edges) or f"No branch decides whether {names[block]} runs."
            diagram.nodes.append(node := self.block_node(block, why))
            diagram.edges += edges
            diagram.start[block] = Look(state="faded")
            diagram.steps.append(Step(why, sorted({block, *branches}), {block: Look()}, node.span))
        diagram.nodes.append(self.block_node(graph.entry, "The function is called."))
        return diagram

    def _why(self, branch: int, block: int) -> str:
        names = self.flow.graph.names
        way = listed([names[each] for each in self._leading_to(branch, block)])
        again = " again" * (branch == block)
        return f"If {names[branch]} goes to {way}, then {names[block]} must run{again}; otherwise it need not."


class DominatorTreeDiagram(_Dependence):
    title = "Dominator tree"

    def diagram(self) -> Diagram:
        graph, tree = self.flow.graph, self.flow.get(dominator_tree)
        blocks = [graph.entry, *graph.order]
        ids = {block: number for number, block in enumerate(blocks)}
        nodes = [self.block_node(block, "") for block in blocks]
        edges = [Edge(ids[tree.idom[block]], ids[block], "") for block in graph.order]
        return Diagram(self.heading, [], nodes=nodes, edges=edges)

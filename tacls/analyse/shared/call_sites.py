"""The calls in a function, each with its callee's summary and its arguments, which may have been pushed.

A flow that knows the summaries of its callees is called informed.
"""

from collections.abc import Mapping
from typing import NamedTuple

from tacls.analyse.shared.aliases import UNKNOWN, Aliases, Origins, position_of
from tacls.analyse.shared.call_summary import ANYTHING, Returns, Summary, library_summary
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.graph import Graph
from tacls.represent.ir.expressions import Const, Expr
from tacls.represent.ir.instructions import INDIRECT, Instr, Kind
from tacls.represent.ir.library import COPY, TAKE_A_PRINTING_FORMAT

Callees = Mapping[str, Summary]  # a function that is not among them is the library's, or unknown


class Call(NamedTuple):
    summary: Summary
    arguments: tuple[Expr, ...] | None  # in the order of the text; None if some were pushed in another block
    pushes: tuple[int, ...] = ()

    def passed(self, memory: Origins, aliases: Aliases) -> Origins:
        """In the caller's terms, the part of this memory that the callee reaches through its parameters."""
        positions = [position for origin in memory if (position := position_of(origin)) is not None]
        if not positions:
            return frozenset()
        if self.arguments is None:
            return UNKNOWN
        # Courses differ on which push is the first argument.
        given = self.arguments if self.pushes else [self.arguments[position] for position in positions]
        pointers = [each for each in given if not (isinstance(each, Const) and isinstance(each.value, str))]
        return aliases.reached_from(pointers) if pointers else frozenset()


def named_memory(memory: Origins) -> Origins:
    """The part that is the same for every call."""
    return frozenset(origin for origin in memory if position_of(origin) is None)


def call_indexes(flow: Flow) -> list[int]:
    return flow.function.indexes(Kind.CALL)


def callee_names(flow: Flow) -> tuple[str, ...]:
    return tuple(dict.fromkeys(flow.instrs[index].name for index in flow.get(call_indexes)))


def summary_at(call: Instr, callees: Callees) -> Summary:
    if call.name == INDIRECT:
        return ANYTHING
    summary = callees.get(call.name) or library_summary(call)
    return summary if (len(call.args) or call.count) in (None, summary.arity) else ANYTHING


def calls_in(flow: Flow, callees: Callees) -> dict[int, Call]:
    found, instrs = dict[int, Call](), flow.instrs
    waiting: list[int] = []  # the pushes of this block that no call has taken yet
    for index in flow.get(_pushes_and_calls):
        instr = instrs[index]
        if waiting and flow.graph.block_of[waiting[-1]] != flow.graph.block_of[index]:
            waiting = []
        if instr.kind is Kind.PARAM:
            waiting.append(index)
            continue
        summary = summary_at(instr, callees)
        count = _taken(instr, summary)
        if count > len(waiting) or summary.is_unknown:  # an unknown function may take any number
            found[index], waiting = Call(summary, None), []
        elif count:
            pushes, waiting = tuple(waiting[-count:]), waiting[:-count]
            arguments = tuple(instrs[at].args[0] for at in pushes)
            if instr.name in TAKE_A_PRINTING_FORMAT:  # the format says what it does with the other arguments
                summary = summary_at(instr.with_args(arguments, ()), callees)
            found[index] = Call(summary, arguments, pushes)
        else:
            found[index] = Call(summary, instr.args)
    return found


def unmatched_push(flow: Flow, calls: Mapping[int, Call]) -> int | None:
    """A push that may be left for the caller, or a call that may take one of the caller's."""
    steps, graph = dict[int, list[tuple[int, int]]](), flow.graph
    for index in flow.get(_pushes_and_calls):
        if step := -_taken(flow.instrs[index], calls[index].summary) if index in calls else 1:
            steps.setdefault(graph.block_of[index], []).append((index, step))
    depths = {0: 0, graph.exit: 0}
    for block in graph.order if steps else ():
        depth = depths.get(block, 0)
        for index, step in steps.get(block, ()):
            depth += step
            if depth < 0:
                return index
        if any(depths.setdefault(target, depth) != depth for target in graph.successors[block]):
            return steps.get(block, next(iter(steps.values())))[-1][0]
    return None


def _pushes_and_calls(flow: Flow) -> list[int]:
    pushes = flow.function.indexes(Kind.PARAM) if Kind.PARAM in flow.function.kinds else []
    return sorted(pushes + flow.get(call_indexes))


def _taken(call: Instr, summary: Summary) -> int:
    """How many pushed arguments it takes."""
    return 0 if call.args else summary.arity or call.count or 0


class InformedFlow(Flow):
    """It has the instructions of the plain flow. A call that never returns ends its block, and leads to the exit."""

    def __init__(self, plain: Flow, callees: Callees) -> None:
        self.plain = plain
        self.callees = callees
        self.is_cautious = plain.is_cautious
        self.dead_ends = [index for index in plain.get(call_indexes) if self._is_dead_end(index)]
        super().__init__(plain.function, graph=_ending_at(plain.graph, self.dead_ends))
        self.has_unread, self.has_unknown_effects = plain.has_unread, plain.has_unknown_effects

    @property
    def cautious(self) -> Flow:
        return self if self.plain.cautious is self.plain else self.get(_cautious)

    def _is_dead_end(self, index: int) -> bool:
        function = self.plain.function
        if summary_at(function.instrs[index], self.callees).returns is not Returns.NEVER:
            return False
        # A φ-function counts its predecessors. And the rest of a statement cannot be removed without its call.
        return Kind.PHI not in function.kinds and _ends_its_statement(self.plain, index)


def informed_calls(flow: Flow) -> dict[int, Call]:
    """In the flows of the textbook's tables, a call may do anything. But the copy of a struct is not written as one."""
    if isinstance(flow, InformedFlow):
        return calls_in(flow.plain, flow.callees)
    copies = (
        at for at in (flow.get(call_indexes) if flow.semantics.typed_memory else ()) if flow.instrs[at].name == COPY
    )
    return {at: Call(library_summary(flow.instrs[at]), flow.instrs[at].args) for at in copies if flow.instrs[at].args}


def _cautious(flow: InformedFlow) -> Flow:
    return InformedFlow(flow.plain.cautious, flow.callees)


def _ends_its_statement(flow: Flow, index: int) -> bool:
    function, instrs = flow.function, flow.instrs
    if instrs[index].range is None or (instrs[index].dest and not instrs[index].dest_range):
        return False
    if index + 1 < len(instrs) and instrs[index + 1].kind is Kind.HALT and not instrs[index + 1].source:
        return False  # lowering has ended the block already
    following = next((at for at in range(index + 1, len(instrs)) if instrs[at].is_statement), None)
    if following is None:
        return True
    own, other = function.span(index), function.span(following)
    return own[2:] <= other[:2] or other[2:] <= own[:2]


def _ending_at(graph: Graph, ends: list[int]) -> Graph:
    if not ends:
        return graph
    size = len(graph.function.instrs)
    starts = {indexes.start for indexes in graph.ranges}.union(index + 1 for index in ends if index + 1 < size)
    cut = Graph(graph.function, sorted(starts))
    # A cautious graph has edges that no jump shows, so they are carried over.
    node = [*(cut.block_of[indexes.start] for indexes in graph.ranges), cut.entry, cut.exit]
    lasts = [*(cut.block_of[indexes[-1]] for indexes in graph.ranges), cut.entry, cut.exit]
    for last, targets in zip(lasts, graph.successors, strict=True):
        cut.successors[last] = [node[target] for target in targets]
    for index in ends:
        cut.successors[cut.block_of[index]] = [cut.exit]
    return cut

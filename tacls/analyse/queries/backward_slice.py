"""A backward slice: the statements that can affect a variable's value at a statement.

It starts with the assignments that the value may come from, and the branches that decide whether the statement runs.
Each statement that is added brings in the same for everything that it reads.
"""

from collections import deque
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from tacls.analyse.shared.effects import Effects
from tacls.analyse.shared.variables import within
from tacls.represent.control_flow.control_dependence import deciding_blocks, tree_with_ways_out
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import variables
from tacls.represent.ir.instructions import CALLS, INDIRECT, Kind
from tacls.represent.ir.storage import loads_in
from tacls.support.cancel import checkpoint

MEMORY = " memory"  # all of it, which a call may read


class Dependence(NamedTuple):
    """Why a statement is in the slice."""

    kind: str  # assigns, may-change, passes or decides
    user: int  # the instruction that depends on it
    name: str = ""


class Slice:
    def __init__(self, flow: Flow, statement: list[int], name: str | None, is_read: bool) -> None:
        """For the value that the statement gives `name`, or else that it finds there. With no name, for all it does."""
        self._flow, self._graph, self._effects = flow, flow.graph, flow.get(Effects)
        self._writers, self._arguments = flow.get(_writers), flow.get(_pushed_arguments)
        self._searched: set[tuple[str, int]] = set()  # each variable with the blocks at whose end it was looked for
        self._pending = deque[int]()
        self.members: dict[int, Dependence | None] = {}  # each with its first reason; None for the start
        self.given: set[str] = set()  # variables whose value at the entry matters
        assignments = [
            index for index in statement if name is None or (flow.instrs[index].dest == name and not is_read)
        ]
        for index in assignments:
            self._include(index, None)
        if name and not assignments:
            self.start = next((index for index in statement if name in flow.instrs[index].reads), statement[0])
            self._follow(self.start, [name])
        else:
            self.start = assignments[-1]
        while self._pending:
            checkpoint()
            index = self._pending.popleft()
            self._follow(index, self._inputs_of(index))
            for push in self._arguments.get(index, ()):
                self._include(push, Dependence("passes", index))

    def _include(self, index: int, reason: Dependence | None) -> None:
        if index not in self.members:
            self.members[index] = reason
            self._pending.append(index)

    def _inputs_of(self, index: int) -> Iterator[str]:
        instr = self._flow.instrs[index]
        for arg in instr.args:
            yield from (*variables(arg), *map(self._effects.memory_of, loads_in(arg)))
        yield from sorted(self._effects.may_read.get(index, ()))
        if instr.kind in CALLS:
            yield MEMORY

    def _follow(self, user: int, names: Iterable[str]) -> None:
        graph, block = self._graph, self._graph.block_of[user]
        is_phi = self._flow.instrs[user].kind is Kind.PHI
        for name in names:
            self._find_values(name, user, graph.ranges[block].start if is_phi else user)
        # A φ-function also depends on the way that control came.
        ways = [each for each in graph.predecessors[block] if is_phi and each < graph.count]
        branches = [each for each in ways if len(graph.successors[each]) > 1]
        for each in (block, *ways):
            branches += deciding_blocks(self._flow, each, self._flow.get(tree_with_ways_out))
        for branch in filter(graph.is_reachable, branches):
            if branch != graph.entry:  # which has several edges only in a drawn graph
                self._include(graph.ranges[branch][-1], Dependence("decides", user))

    def _find_values(self, name: str, user: int, stop: int) -> None:
        """Searches backwards. Only a plain assignment hides what came before it."""
        graph, writers = self._graph, self._writers.get(name, [])
        pending = [(graph.block_of[user], stop)]
        while pending:
            block, stop = pending.pop()
            for index in reversed(within(writers, graph.ranges[block].start, stop)):
                instr = self._flow.instrs[index]
                if instr.kind is not Kind.DECLARE:
                    self._include(index, Dependence("assigns" if instr.dest == name else "may-change", user, name))
                if instr.dest == name:
                    break
            else:
                for source in filter(graph.is_reachable, graph.predecessors[block]):
                    if source == graph.entry:
                        self.given.add(name)
                    elif (name, source) not in self._searched:
                        self._searched.add((name, source))
                        pending.append((source, graph.ranges[source].stop))


def _writers(flow: Flow) -> dict[str, list[int]]:
    effects, found = flow.get(Effects), dict[str, list[int]]()
    for index, instr in enumerate(flow.instrs):
        writes_memory = instr.kind is Kind.STORE or instr.kind in CALLS
        for name in {*effects.writes(index), *[MEMORY] * writes_memory}:
            found.setdefault(name, []).append(index)
    return found


def _pushed_arguments(flow: Flow) -> dict[int, list[int]]:
    """The `param` statements of each call, taken in the order of the text."""
    found, stack = {}, list[int]()
    for index, instr in enumerate(flow.instrs):
        if instr.kind is Kind.PARAM:
            stack.append(index)
        elif instr.kind is Kind.CALL and (instr.name == INDIRECT or not instr.args):
            first = 0 if instr.count is None else max(len(stack) - instr.count, 0)
            found[index], stack = stack[first:], stack[:first]
    return found

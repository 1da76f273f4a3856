"""A function with its graph, and a cache of everything computed from the two."""

from collections.abc import Callable, Hashable
from copy import copy
from typing import Any, TypeVar

from tacls.flow.graph import Graph
from tacls.ir.instructions import Instr, Kind
from tacls.ir.program import Function
from tacls.support.cancel import checkpoint

T = TypeVar("T")


class Flow:
    def __init__(self, function: Function, starts: list[int] | None = None) -> None:
        self.function = function
        self.instrs = function.instrs
        self.semantics = function.context.semantics
        self.notation = function.context.notation
        self.graph = Graph(function, starts)
        self.broken = bool(function.lost_jumps) or function.garbled or Kind.UNREAD in function.kinds
        self._cache: dict[Hashable, Any] = {}

    def get(self, compute: Callable[..., T], *arguments: object) -> T:
        """`compute(self, *arguments)`, computed once."""
        key = (compute, *arguments)
        found: T | None = self._cache.get(key)
        if found is None:
            checkpoint()
            found = self._cache.setdefault(key, compute(self, *arguments))  # two threads must get the same one
        return found

    def has(self, compute: Callable[..., object], *arguments: object) -> bool:
        return (compute, *arguments) in self._cache

    def release(self) -> None:
        """Drop the cache. What is in it points back here, and would otherwise wait for a full collection."""
        cache, self._cache = self._cache, {}
        for value in list(cache.values()):
            if isinstance(value, Flow):
                value.release()

    @property
    def cautious(self) -> "Flow":
        """The flow that findings and rewrites rest on: text that does not parse may jump anywhere."""
        return self.get(_Cautious) if self.broken and not isinstance(self, _Cautious) else self

    @property
    def is_sound(self) -> bool:
        """Whether code can be moved from block to block."""
        return not self.broken and Kind.PHI not in self.function.kinds

    @property
    def can_restructure(self) -> bool:
        return self.notation.jumps and self.is_sound


class _Cautious(Flow):
    def __init__(self, flow: Flow) -> None:
        function = copy(flow.function)
        function.instrs = instrs = flow.instrs.copy()
        for index in function.lost_jumps:
            instrs[index] = Instr(Kind.UNREAD, text=instrs[index].text, range=instrs[index].range)
        unread = function.indexes(Kind.UNREAD)
        starts = {*(indexes.start for indexes in flow.graph.ranges), *function.landings, *unread}
        starts.update(index + 1 for index in unread if index + 1 < len(instrs))
        super().__init__(function, sorted(starts))
        if unread:
            # Nothing is known after any such line, so edges from the first of them say it all.
            graph = self.graph
            landings = {graph.block_of[index] for index in (*function.indexes(Kind.LABEL), *function.landings, *unread)}
            hub = graph.block_of[unread[0]]
            graph.successors[hub] = sorted({*graph.successors[hub], *landings})
            graph.successors[graph.entry] = sorted({0, hub})

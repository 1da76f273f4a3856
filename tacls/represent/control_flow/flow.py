"""A function with its graph, and a cache of everything computed from the two."""

from collections.abc import Callable, Hashable
from copy import copy
from typing import Any, TypeVar

from tacls.represent.control_flow.graph import Graph
from tacls.represent.control_flow.ssa_form import SsaForm
from tacls.represent.ir.conventions import NONE_CHOSEN
from tacls.represent.ir.instructions import Instr, Kind
from tacls.represent.ir.program import NO_GUESSES, Function
from tacls.support.caching import lazy
from tacls.support.cancel import checkpoint

T = TypeVar("T")
_NOTHING = Instr(Kind.NOP)
_RECENT = 4


class Flow:
    is_cautious = False
    conventions = NONE_CHOSEN

    def __init__(self, function: Function, starts: list[int] | None = None, graph: Graph | None = None) -> None:
        self.function = function
        self.instrs = function.instrs
        self.semantics = function.context.semantics
        self.notation = function.context.notation
        self.graph = graph or Graph(function, starts)
        counts_as_unread = bool(function.lost_jumps or function.as_unread or function.is_unreadable)
        self.has_unread = counts_as_unread or Kind.UNREAD in function.kinds
        # Whether some statement may change variables that it does not name.
        self.has_unknown_effects = self.has_unread or Kind.OPAQUE in function.kinds
        self._cache: dict[Hashable, Any] = {}

    def with_blocks(self, starts: list[int]) -> "Flow":
        """The same function, with blocks that start at these instructions."""
        other = Flow(self.function, starts)
        other.conventions = self.conventions
        other.graph.not_names = self.graph.not_names
        other.graph.original = self.graph.original or self.graph
        return other

    def get(self, compute: Callable[..., T], *arguments: object) -> T:
        """`compute(self, *arguments)`, computed once."""
        key = (compute, *arguments)
        found: T | None = self._cache.get(key)
        if found is None:
            checkpoint()
            found = self._cache.setdefault(key, compute(self, *arguments))  # two threads must get the same one
        return found

    def get_recent(self, compute: Callable[..., T], *arguments: object) -> T:
        """Like `get`, for arguments that edits elsewhere keep changing. Only the last few results are kept."""
        if not self.has(compute, *arguments):
            keys = self._cache.setdefault(("recent", compute), [])
            keys.append((compute, *arguments))
            if len(keys) > _RECENT and (oldest := keys.pop(0)) not in keys:
                self._cache.pop(oldest, None)
        return self.get(compute, *arguments)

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
        """The flow that findings and rewrites rest on.

        Text that does not parse may jump anywhere, and whatever the reader had to guess may be otherwise.
        """
        needs_care = self.has_unknown_effects or self.function.guesses != NO_GUESSES or self.function.gaps
        return self.get(_Cautious) if needs_care and not self.is_cautious else self

    @lazy
    def ssa_form(self) -> SsaForm:
        return SsaForm(self.graph)

    @lazy
    def is_sound(self) -> bool:
        """Whether its graph shows every path, and its instructions every change to a variable."""
        return not (self.has_unknown_effects or self.function.open_exits or self.function.guesses.entries)

    @lazy
    def can_move_code(self) -> bool:
        if self.notation.single_assignment:  # its writer can only remove instructions, and replace their operands
            return False
        return self.is_sound and (not self.graph.phis or self.ssa_form.covers_every_phi())

    @property
    def can_restructure(self) -> bool:
        return self.notation.jumps and self.can_move_code


class _Cautious(Flow):
    is_cautious = True

    def __init__(self, flow: Flow) -> None:
        function, guesses = copy(flow.function), flow.function.guesses
        function.globals = function.globals | guesses.shared
        function.inputs += tuple(sorted(guesses.given))
        function.outputs += tuple(sorted(guesses.kept))
        function.instrs = instrs = _with_more_unread(flow.function)
        if flow.has_unread or function.gaps:
            function.kinds = {instr.kind for instr in instrs}
            function.jumps = [index for index in function.jumps if instrs[index].targets]
        unread = function.indexes(Kind.UNREAD) if flow.has_unread or function.gaps else []
        starts = {*(indexes.start for indexes in flow.graph.ranges), *guesses.entries}
        if unread:
            function.landings = [index for index in function.landings if index < len(instrs)]
            starts.update(function.landings, unread, (index + 1 for index in unread if index + 1 < len(instrs)))
        super().__init__(function, sorted(starts))
        graph = self.graph
        entries = {*graph.successors[graph.entry], *(graph.block_of[index] for index in guesses.entries)}
        if unread:
            # Nothing is known after any such line, so edges from the first of them say it all.
            landings = {graph.block_of[index] for index in (*function.indexes(Kind.LABEL), *function.landings, *unread)}
            hub = graph.block_of[unread[0]]
            graph.successors[hub] = sorted({*graph.successors[hub], *landings})
            entries.add(hub)
        graph.successors[graph.entry] = sorted(entries)


def _with_more_unread(function: Function) -> list[Instr]:
    """Makes unread what an error may give another meaning. One such instruction is enough for a stretch of them."""
    instrs = function.instrs.copy()
    for index, instr in function.gaps.items():
        instrs[index] = instr
    for index in function.lost_jumps:
        instrs[index] = Instr(Kind.UNREAD, text=instrs[index].text, range=instrs[index].range)
    as_unread = set().union(*function.as_unread)
    for index in sorted(as_unread):
        instr = instrs[index]
        if instr.kind not in (Kind.LABEL, Kind.UNREAD):
            is_entered = index - 1 not in as_unread or instrs[index - 1].kind is Kind.LABEL
            instrs[index] = Instr(Kind.UNREAD, text=instr.text, range=instr.range) if is_entered else _NOTHING
    return instrs

"""Tail-recursion elimination: a function that ends by calling itself sets its parameters, and jumps to its start.

Before:
    func count(n)
        if n == 0 goto L1
        print n
        t1 = n - 1
        count(t1)
    L1: return
    end
    count(3)
After:
    func count(n)
    L2:
        if n == 0 goto L1
        print n
        t1 = n - 1
        n = t1
        goto L2
    L1: return
    end
    count(3)
"""

from collections.abc import Iterator
from typing import Self

from tacls.analyse.queries.webs import Webs
from tacls.analyse.shared.effects import Effects
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.edits import BLOCK_LABEL, Delete, Edit, Insert, LoopBack, New, SetDest, Substitute, fresh
from tacls.represent.ir.expressions import Const, Expr, Op, const, is_hidden, substituted, variables
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.storage import is_local_object
from tacls.transform.shared.calls import Arguments, Callee, arguments_of
from tacls.transform.shared.opportunity import Cost, Opportunity, Rewrite
from tacls.transform.shared.placement import goto, label, replacing_with

Move = tuple[str, str, bool]  # as in `LoopBack`


class TailCall(Opportunity):
    def __init__(self, flow: Flow, index: int, arguments: Arguments, way_out: int) -> None:
        super().__init__(flow, index)
        self._arguments = arguments
        self._saved = len(arguments.pushes) + 1 + way_out  # instructions, in each call

    @classmethod
    def find(cls, flow: Flow) -> Iterator[Self]:
        function = flow.function
        calls = function.indexes(Kind.CALL) if Kind.CALL in function.kinds else ()
        for index in (at for at in calls if flow.instrs[at].name == function.name):
            own = flow.get(Callee)
            if not own.is_ordinary or (flow.notation.jumps and not own.is_plain_code):
                return
            if own.in_memory or _lends_an_array(flow):  # the next call may still be using this one's own cells
                return
            if flow.graph.block_of[_start(flow)] in flow.graph.phis:  # they have no operand for a jump from the call
                return
            arguments, way_out = arguments_of(flow, index, function), _way_out(flow, index)
            if arguments and way_out is not None and flow.graph.is_reachable(flow.graph.block_of[index]):
                yield cls(flow, index, arguments, way_out)

    def covers(self, index: int) -> bool:
        return index == self.index or index in self._arguments.pushes

    def reason(self) -> str:
        return f"After this call to itself, {self.flow.function.name} has nothing left to do but return"

    def rewrites(self) -> Iterator[Rewrite]:
        flow, own = self.flow, self.flow.get(Callee)
        values = dict(zip(flow.function.params, self._arguments.values, strict=True))
        if not flow.notation.jumps:
            changed = {name: value for name, value in values.items() if value != name}
            moves = _one_at_a_time(changed)
            copies = sum(is_saved or not isinstance(changed[name], Op) for _, name, is_saved in moves)
            yield self._costing(copies, [LoopBack(self.index, tuple(moves))])
            return
        values = {name: value for name, value in values.items() if name in own.needed_at_start}
        values |= dict.fromkeys(own.zeroed, const(0))
        yield self._jumping(values, [])
        yield self._jumping(*self._computed_in_place(values))

    def _costing(self, copies: int, edits: list[Edit]) -> Rewrite:
        cost = Cost.MORE if copies + 1 > self._saved else Cost.FREE
        return Rewrite("Turn the tail call into a loop", edits, cost)

    def _jumping(self, values: dict[str, Expr], edits: list[Edit]) -> Rewrite:
        flow, types = self.flow, self.flow.function.param_types
        changed = {name: value for name, value in values.items() if value != name}
        news = [
            New(Kind.ASSIGN, dest, (_saved(name) if is_saved else changed[name],), type=types.get(name))
            for dest, name, is_saved in _one_at_a_time(changed)
        ]
        first = _start(flow)
        start = flow.instrs[first].name if flow.instrs[first].kind is Kind.LABEL else fresh("start")
        edits = edits + [Insert(first, label(start), (BLOCK_LABEL,))] * (start == fresh("start"))
        edits += replacing_with(self.index, [*news, goto(start)])
        return self._costing(len(news), [*edits, *map(Delete, self._arguments.pushes)])

    def _computed_in_place(self, values: dict[str, Expr]) -> tuple[dict[str, Expr], list[Edit]]:
        """`t = n - 1` becomes `n = n - 1`, where nothing needs the old n afterwards."""
        flow, webs, edits = self.flow, self.flow.get(Webs), list[Edit]()
        block, gone = flow.graph.ranges[flow.graph.block_of[self.index]], (*self._arguments.pushes, self.index)
        for name in list(values):
            value = values[name]
            if not isinstance(value, str) or value in flow.function.params or not webs.is_plain(value):
                continue
            at = next((at for at in reversed(range(block.start, self.index)) if flow.instrs[at].dest == value), None)
            later = range(self.index if at is None else at + 1, self.index + 1)
            is_needed = any(name in (flow.instrs[each].dest, *flow.instrs[each].reads) for each in later[:-1])
            is_passed = any(name in variables(each) for each in self._arguments.values)
            if at is not None and not (is_needed or is_passed) and webs.is_plain(name):
                readers = (each for each in later if value in flow.instrs[each].reads and each not in gone)
                edits += [SetDest(at, name), *(Substitute(each, value, name) for each in readers)]
                values = {other: substituted(each, {value: name}) for other, each in values.items()}
        return values, edits


def _lends_an_array(flow: Flow) -> bool:
    """In C, one that is declared in a loop ends with each round. So does a struct."""
    made = flow.function.indexes(Kind.ALLOC) if flow.get(Effects).storage.has_pointer_types else ()
    return any(is_local_object(flow.instrs[at]) and str(at) not in flow.get(Effects).aliases.secret for at in made)


def _start(flow: Flow) -> int:
    return next(at for at, instr in enumerate(flow.instrs) if instr.kind is not Kind.DECLARE)


def _way_out(flow: Flow, index: int) -> int | None:
    """How many instructions lie between the call and the end, if they only hand on its result."""
    graph, instrs = flow.graph, flow.instrs
    holder, count, at = instrs[index].dest, 0, graph.after(index)[0]
    seen: set[int] = set()
    while at is not None and at not in seen and _is_local(flow, holder):
        instr = instrs[at]
        seen.add(at)
        count += instr.weight
        if instr.kind is Kind.RETURN:
            return count if instr.args == (holder,) or _always_returns(flow, instr.args) else None
        if instr.is_copy and instr.reads == (holder,):
            holder = instr.dest
        elif instr.kind not in (Kind.LABEL, Kind.GOTO):
            return None
        at = graph.after(at)[0]
    return count if at is None and _is_local(flow, holder) and _always_returns(flow, ()) else None


def _is_local(flow: Flow, name: str | None) -> bool:
    return name is None or is_hidden(name) or flow.get(Webs).is_plain(name)


def _always_returns(flow: Flow, values: tuple[Expr, ...]) -> bool:
    """Whether every call gives this constant, or nothing if there is none."""
    own = flow.get(Callee)
    is_fixed = all(isinstance(value, Const) for value in values) and not (values and own.runs_off_its_end)
    return is_fixed and all(flow.instrs[at].args == values for at in own.returns)


def _saved(parameter: str) -> str:
    return fresh(("next", parameter))


def _one_at_a_time(values: dict[str, Expr]) -> list[Move]:
    """The parameters all change at once. Where their new values need each other's old ones, one is saved first."""

    def needs(name: str, other: str) -> bool:
        names = variables(values[name])
        return name != other and (other in names or any(map(is_hidden, names)))

    waiting, moves, saved = list(values), list[Move](), list[Move]()
    while waiting:
        free = next((name for name in waiting if not any(needs(other, name) for other in waiting)), None)
        name = free or waiting[0]
        waiting.remove(name)
        moves.append((free or _saved(name), name, False))
        saved += [] if free else [(name, name, True)]
    return moves + saved

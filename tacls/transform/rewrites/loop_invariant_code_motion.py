"""Loop-invariant code motion. What an iteration may skip stays where it is.

Before:
    # inputs: a, b, i
    L1: t = a * b
        i = i + t
        if i < 99 goto L1
    print i
After:
    # inputs: a, b, i
        t = a * b
    L1:
        i = i + t
        if i < 99 goto L1
    print i
"""

from collections.abc import Iterator
from typing import NamedTuple, Self

from tacls.analyse.analyses.conditional_constants import Certainties
from tacls.analyse.analyses.lazy_code_motion import SafelyBusy
from tacls.analyse.analyses.uninitialized_variables import Initialization
from tacls.analyse.queries.webs import Webs
from tacls.analyse.shared.effects import Effects
from tacls.analyse.shared.expression_universe import Expressions
from tacls.analyse.shared.loop_parts import writes_in
from tacls.analyse.solvers.iterative import solution
from tacls.represent.control_flow.dominators import dominator_tree
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.loops import Loop, exits_of, loops_of
from tacls.represent.ir.edits import BEFORE_BLOCK, Delete, Edit, Insert, New, Substitute, fresh
from tacls.represent.ir.expressions import Expr, Op, is_hidden, variables
from tacls.represent.ir.instructions import Kind
from tacls.transform.rewrites.loop_rotation import Rotation, rotation_of
from tacls.transform.shared.opportunity import Cost, Note, Opportunity, Rewrite
from tacls.transform.shared.placement import Placed, before_loop, copy_of, inserted, label, redirected
from tacls.transform.shared.reuse import is_whole, outermost, reading_instead, sole_web


class _Start(NamedTuple):
    """Where hoisted code goes: before the header, or before the body once the loop is rotated."""

    block: int
    always: set[int]  # the blocks that run at least once after that
    rotation: Rotation | None = None


def loop_starts(flow: Flow, loop: Loop) -> list[_Start]:
    graph, tree = flow.graph, flow.get(dominator_tree)

    def dominating(blocks: list[int]) -> set[int]:
        block, found = blocks[0], {loop.header}
        for other in blocks:
            block = tree.common_dominator(block, other)
        while block != loop.header:
            found.add(block)
            block = tree.idom[block]
        return found

    if not flow.notation.jumps:  # a `while` cannot be rotated, so one that never iterates pays once
        return [_Start(loop.header, dominating(loop.latches))]
    exits = exits_of(flow, loop)
    starts = [_Start(loop.header, dominating(loop.latches + exits))]
    rotation = flow.get(rotation_of, loop)
    if rotation and rotation.latches == loop.latches and graph.predecessors[rotation.test + 1] == [rotation.test]:
        later = [block for block in exits if block != rotation.test]
        if rotation.body == rotation.test + 1:
            starts.append(_Start(rotation.body, dominating(loop.latches + later) - starts[0].always, rotation))
    return starts


class LoopInvariant(Opportunity):
    expr: Expr

    def __init__(self, flow: Flow, index: int, expr: Expr, loop: Loop, start: _Start) -> None:
        super().__init__(flow, index, expr)
        self.loop = loop
        self.start = start

    @classmethod
    def find(cls, flow: Flow) -> Iterator[Self]:
        if not flow.can_move_code:
            return
        inputs_of, reached = flow.get(Effects).inputs_of, flow.get(Certainties).reached
        for block, loop in sorted(flow.get(loops_of).innermost.items()):
            written = flow.get(writes_in, loop).keys()
            for index in flow.graph.ranges[block] if reached[block] else ():
                instr = flow.instrs[index]
                invariant = [op for op in instr.operations if written.isdisjoint(op.args)]
                invariant = [op for op in invariant if op in instr.expressions and written.isdisjoint(inputs_of(op))]
                whole = (instr.is_literal or instr.is_copy) and written.isdisjoint(instr.reads)
                safe = [op for op in invariant if _start_for(flow, index, op, loop)]
                for expr in instr.args if whole and instr.place(instr.args[0]) else outermost(safe):
                    start = _start_for(flow, index, expr, loop)
                    if start:
                        yield cls(flow, index, expr, loop, start)

    def reason(self) -> str:
        return f"{self.show()} has the same value in every iteration of the loop"

    def evidence(self) -> list[Note]:
        names = ", ".join(dict.fromkeys(map(self.show, variables(self.expr)))) or "its value"
        return [(self.flow.graph.body(self.loop.header).start, f"nothing in this loop changes {names}")]

    def _placed(self, new: New) -> Placed | None:
        flow, rotation = self.flow, self.start.rotation
        if rotation is None:
            return before_loop(flow, self.loop, [new], self.index)
        first = flow.graph.ranges[rotation.body].start
        edits = [*rotation.edits, *inserted(first, [new], BEFORE_BLOCK, self.index)]
        if not flow.graph.last(rotation.test).falls_through:
            name = fresh(("preheader", rotation.body))
            edits += [redirected(flow, rotation.test, {rotation.body: name})]
            edits += [Insert(first, label(name), (BEFORE_BLOCK, -1))]
        return Placed(edits)

    def _is_target_spare(self) -> bool:
        """Whether the variable can be assigned where the code moves to."""
        webs, dest = self.flow.get(Webs), self.flow.instrs[self.index].dest or ""
        return webs.is_plain(dest) and not webs.is_live_before(dest, self.flow.graph.ranges[self.start.block].start)

    def _can_keep_its_target(self) -> bool:
        dest = self.flow.instrs[self.index].dest or ""
        return self._is_target_spare() and self.flow.get(writes_in, self.loop)[dest] == [self.index]

    def rewrites(self) -> Iterator[Rewrite]:
        flow, index, instr = self.flow, self.index, self.flow.instrs[self.index]
        title = f"Move {self.show()} out of the loop" + (", rotating it" if self.start.rotation else "")
        name, dest = fresh(("invariant", index, self.expr)), instr.dest or ""
        whole = is_whole(instr, self.expr)
        temporary = New(Kind.ASSIGN, name, (self.expr,), type=instr.type if whole else None)
        runs = flow.graph.block_of[index] in self.start.always
        operands = set(variables(self.expr))

        def moved(new: New, edits: list[Edit], free: bool, *changes: str) -> Iterator[Rewrite]:
            if placed := self._placed(new):
                cost = Cost.FREE if free and runs and not placed.adds_jump else Cost.MORE
                yield Rewrite(title, [*placed.edits, *edits], cost, changes=set(changes), assumes=operands)

        if whole and self._can_keep_its_target():
            new = copy_of(flow, index) if flow.notation.jumps else temporary._replace(dest=dest)
            yield from moved(new, [Delete(index)], True)
        web = sole_web(flow, index) if whole else None
        if web and web.uses and (isinstance(self.expr, Op) or not flow.notation.immediates):
            yield from moved(temporary, [Delete(index), *reading_instead(web, name)], True, dest)
        if isinstance(self.expr, Op):
            saves = (instr.weight > 1 and not whole) or not flow.notation.jumps
            yield from moved(temporary, [Substitute(index, self.expr, name)], saves)


def _start_for(flow: Flow, index: int, expr: Expr, loop: Loop) -> _Start | None:
    """Where it can be computed without adding a computation or a fault to any run."""
    for start in flow.get(loop_starts, loop):
        runs = flow.graph.block_of[index] in start.always
        if isinstance(expr, Op):
            bit = 1 << flow.get(Expressions).position[expr]
            harmless = runs and not flow.get(SafelyBusy).risky & bit
            in_test = start.rotation and flow.graph.block_of[index] == start.rotation.test
            if not in_test and (harmless or solution(flow, SafelyBusy).ins[start.block] & bit):
                return start
        elif (
            runs
            and expr not in flow.get(Initialization).maybe_unassigned
            and not is_hidden(flow.instrs[index].dest or "")
        ):
            return start
    return None

"""Moves a pure call out of a loop that changes neither its arguments nor anything that it reads.

Before:
    # inputs: a, i
    L1: t = square(a)
        i = i + t
        if i < 99 goto L1
    print i
    func square(n)
        t1 = n * n
        return t1
    end
After:
    # inputs: a, i
        t = square(a)
    L1:
        i = i + t
        if i < 99 goto L1
    print i
    func square(n)
        t1 = n * n
        return t1
    end
"""

from collections.abc import Iterator
from typing import Self

from tacls.analyse.analyses.conditional_constants import Certainties, ConditionalConstants
from tacls.analyse.analyses.uninitialized_variables import Initialization
from tacls.analyse.calls.available_calls import pure_calls
from tacls.analyse.shared.call_summary import Returns
from tacls.analyse.shared.effects import Effects
from tacls.analyse.shared.loop_parts import writes_in
from tacls.represent.control_flow.dominators import dominator_tree
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.loops import Loop, entries_of, exits_of, loops_of
from tacls.represent.ir.edits import Edit, New, fresh
from tacls.represent.ir.expressions import is_hidden, may_fault, variables
from tacls.represent.ir.instructions import CALLS, OBSERVABLE, Kind
from tacls.represent.ir.whole_calls import WHOLE_CALL, call_into
from tacls.transform.rewrites.loop_invariant_code_motion import LoopInvariant, loop_starts
from tacls.transform.shared.calls import replaced_by, shown_call, without_call
from tacls.transform.shared.opportunity import Cost, Note, Rewrite
from tacls.transform.shared.placement import copy_of
from tacls.transform.shared.reuse import reading_instead, sole_web


class InvariantCall(LoopInvariant):
    is_sure_to_run = False  # whenever the place that it moves to does

    @classmethod
    def find(cls, flow: Flow) -> Iterator[Self]:
        for index, call in flow.get(pure_calls).items() if flow.can_move_code else ():
            block = flow.graph.block_of[index]
            loop = flow.get(loops_of).innermost.get(block)
            if not (loop and call.key and flow.instrs[index].dest):
                continue
            if not call.inputs.isdisjoint(flow.get(writes_in, loop)):
                continue
            for start in (each for each in flow.get(loop_starts, loop) if block in each.always):
                found, before = cls(flow, index, WHOLE_CALL, loop, start), _run_before(flow, loop, start.block, index)
                is_entered = flow.notation.jumps or _runs_before_any_exit(flow, loop, block)
                found.is_sure_to_run = is_entered and before is not None and all(_ends(flow, at) for at in before)
                # A call that may fault or run for ever must not get ahead of anything that a user could see.
                is_unseen = found.is_sure_to_run and all(_is_quiet(flow, at) for at in before or ())
                if is_unseen or _is_harmless(flow, index):
                    yield found

    def reason(self) -> str:
        name = self.flow.instrs[self.index].name
        return f"{shown_call(self.flow, self.index)} has the same value in every iteration of the loop: {name} is pure"

    def evidence(self) -> list[Note]:
        name = self.flow.instrs[self.index].name
        header = self.flow.graph.body(self.loop.header).start
        return [(header, f"nothing in this loop changes the arguments, or what {name} reads")]

    def rewrites(self) -> Iterator[Rewrite]:
        flow, index, instr = self.flow, self.index, self.flow.instrs[self.index]
        dest, name = instr.dest or "", fresh(("invariant", index))
        copies = [copy_of(flow, at) for at in flow.get(pure_calls)[index].statements]
        if self._can_keep_its_target():
            news = copies if flow.notation.jumps else [call_into(dest, index)]
            yield from self._moved(news, without_call(flow, index))
        if not flow.notation.jumps:
            if web := sole_web(flow, index):
                yield from self._moved([call_into(name, index)], without_call(flow, index) + reading_instead(web, name))
            cost = Cost.FREE if is_hidden(dest) else Cost.SETUP
            yield from self._moved([call_into(name, index)], replaced_by(flow, index, name), cost)
        elif self._is_target_spare():
            kept = New(Kind.ASSIGN, name, (dest,), type=instr.type)
            yield from self._moved([*copies, kept], replaced_by(flow, index, name), Cost.SETUP)

    def _moved(self, news: list[New], edits: list[Edit], cost: Cost = Cost.FREE) -> Iterator[Rewrite]:
        flow, placed = self.flow, [each for each in map(self._placed, news) if each]
        if placed:
            title = f"Move {shown_call(flow, self.index)} out of the loop" + ", rotating it" * bool(self.start.rotation)
            yield Rewrite(
                title,
                list(dict.fromkeys([*(edit for each in placed for edit in each.edits), *edits])),
                cost if self.is_sure_to_run and not placed[0].adds_jump else Cost.MORE,
                changes={flow.instrs[self.index].dest},
                assumes=flow.get(pure_calls)[self.index].inputs,
            )


def _run_before(flow: Flow, loop: Loop, start: int, index: int) -> list[int] | None:
    """What may run between the start block and the instruction. None if that includes another loop."""
    graph, loops, block = flow.graph, flow.get(loops_of), flow.graph.block_of[index]
    pending, seen = [block], {block}
    while pending:
        if (current := pending.pop()) != start:
            sources = loop.blocks.intersection(graph.predecessors[current]) - seen
            seen |= sources
            pending += sources
    if not loops.reducible or any(loops.innermost[each] is not loop for each in seen):
        return None
    return [at for each in seen for at in graph.ranges[each] if each != block or at < index]


def _runs_before_any_exit(flow: Flow, loop: Loop, block: int) -> bool:
    """Where loops cannot be rotated. A test at the top is no exit the first time, if constants decide it."""
    tree, exits = flow.get(dominator_tree), set(exits_of(flow, loop))
    if all(_passes_first_test(flow, loop, entry) for entry in entries_of(flow, loop)):
        exits.discard(loop.header)
    return all(tree.dominates(block, each) for each in exits)


def _passes_first_test(flow: Flow, loop: Loop, entry: int) -> bool:
    graph, constants = flow.graph, flow.get(ConditionalConstants)
    known = constants.transfer_all(graph.ranges[loop.header], flow.get(Certainties).at_end(entry))
    outside = (target for target in graph.successors[loop.header] if target not in loop.blocks)
    return all(constants.edge(loop.header, target, known) is None for target in outside)


def _ends(flow: Flow, index: int) -> bool:
    call = flow.get(Effects).known_calls.get(index)
    return call.summary.returns is Returns.SURELY if call else flow.instrs[index].kind not in CALLS


def _is_quiet(flow: Flow, index: int) -> bool:
    call = flow.get(Effects).known_calls.get(index)
    return not call.summary.effects if call else flow.instrs[index].kind not in OBSERVABLE


def _is_harmless(flow: Flow, index: int) -> bool:
    call, maybe_unassigned = flow.get(pure_calls)[index], flow.get(Initialization).maybe_unassigned
    is_risky = any(may_fault(each) or not maybe_unassigned.isdisjoint(variables(each)) for each in call.arguments)
    return call.summary.is_harmless and not is_risky and Kind.UNDEF not in flow.function.kinds

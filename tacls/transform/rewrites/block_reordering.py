"""Code from a block's DAG: compute a value straight into the variable that it is copied to.

The statements that still need that variable's old value go first.

Before:
    read m
    read n
    p = n * 3
    s = m + n
    n = p
    print s, p, n
After:
    read m
    read n
    s = m + n
    n = n * 3
    print s, n, n
"""

from collections.abc import Iterator
from typing import Self

from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.edits import Delete, Edit, SetDest, Substitute
from tacls.represent.ir.expressions import variables
from tacls.represent.ir.instructions import Instr, Kind
from tacls.transform.shared.dependences import LocalCopy, depends_on, is_made_up, local_copy, worth
from tacls.transform.shared.opportunity import Note, Opportunity, Rewrite, notes
from tacls.transform.shared.placement import moved

_MOVABLE = (Kind.ASSIGN, Kind.STORE, Kind.PRINT, Kind.READ)


class ComputeInPlace(Opportunity):
    def __init__(self, flow: Flow, copy: LocalCopy, going_first: list[int]) -> None:
        super().__init__(flow, copy.at)
        self.copy = copy
        self.going_first = going_first

    @classmethod
    def find(cls, flow: Flow) -> Iterator[Self]:
        for index in range(len(flow.instrs)) if flow.can_move_code else ():
            copy = local_copy(flow, index)
            if copy is None or not _may_lose_its_name(flow, copy):
                continue
            if not flow.notation.jumps:
                if _can_wait_for_copy(flow, copy):
                    yield cls(flow, copy, [])
            elif copy.in_the_way or not is_made_up(copy.source.name):  # the rest is coalescing
                going_first = _going_first(flow, copy)
                if going_first is not None:
                    yield cls(flow, copy, going_first)

    def covers(self, index: int) -> bool:
        return index in (self.index, self.copy.computed_at)

    def reason(self) -> str:
        source, dest = self.show(self.copy.source.name), self.show(self.copy.dest)
        reason = f"{dest} gets the value of {source}, which is needed only in this block"
        return reason + (f"; what needs the old {dest} can go first" if self.copy.in_the_way else "")

    def evidence(self) -> list[Note]:
        return notes(self.copy.in_the_way, f"this must come before {self.show(self.copy.dest)} gets that value")

    def rewrites(self) -> Iterator[Rewrite]:
        flow, copy, source = self.flow, self.copy, self.copy.source
        edits: list[Edit] = [Substitute(at, source.name, copy.dest) for at in source.uses if at != copy.at]
        if flow.notation.jumps:
            edits += [*moved(flow, self.going_first, copy.computed_at), SetDest(copy.computed_at, copy.dest)]
            edits.append(Delete(copy.at))
        else:  # source code cannot change the target of an assignment, so the computation goes to the copy
            edits += [Delete(copy.computed_at), Substitute(copy.at, source.name, flow.instrs[copy.computed_at].args[0])]
        title = f"Compute {self.show(copy.dest)} directly, without {self.show(source.name)}"
        stretch = set(range(copy.computed_at, source.uses[-1] + 1))
        yield Rewrite(title + (", by reordering" if copy.in_the_way else ""), edits, changes=stretch, assumes=stretch)


def _may_lose_its_name(flow: Flow, copy: LocalCopy) -> bool:
    """A variable of the user's goes only if it just carries the result of an operation or a call to another."""
    source, definition = copy.source.name, flow.instrs[copy.computed_at]
    is_result = definition.kind is Kind.CALL or bool(definition.operations)
    return worth(source) <= worth(copy.dest) and (is_made_up(source) or is_result)


def _going_first(flow: Flow, copy: LocalCopy) -> list[int] | None:
    """What is in the way, with all that it depends on. None if that cannot be moved above the computation."""
    found: list[int] = []
    for at in reversed(range(copy.computed_at + 1, copy.at)):
        if at in copy.in_the_way or any(depends_on(flow, later, at) for later in found):
            instr = flow.instrs[at]
            if instr.kind not in _MOVABLE or not instr.can_be_copied or depends_on(flow, at, copy.computed_at):
                return None
            found.insert(0, at)
    return found


def _can_wait_for_copy(flow: Flow, copy: LocalCopy) -> bool:
    """Whether the computation can be moved down to the copy instead."""
    instr = flow.instrs[copy.computed_at]
    if instr.kind is not Kind.ASSIGN or not instr.place(instr.args[0]):
        return False  # what the text only implies, such as a conversion, would be lost
    if any(_updates_in_place(flow.instrs[at], copy.source.name) for at in copy.source.uses):
        return False
    return not any(depends_on(flow, at, copy.computed_at) for at in range(copy.computed_at + 1, copy.at))


def _updates_in_place(instr: Instr, name: str) -> bool:
    """`t += t` reads t once more than its text says, and that read cannot get another name."""
    written = [place for place in instr.places if place[0] == name]
    return instr.dest == name and sum(variables(arg).count(name) for arg in instr.args) > len(written)

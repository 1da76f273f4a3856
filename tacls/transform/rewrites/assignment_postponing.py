"""Code from a block's DAG: assign a variable after the last use of its old value, so that this needs no copy.

Before:
    read i
    t1 = i
    i = i + 1
    a[t1] = 0
    print i
After:
    read i
    a[i] = 0
    i = i + 1
    print i
"""

from collections.abc import Iterator
from typing import Self

from tacls.analyse.queries.webs import Web, Webs
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.edits import Delete
from tacls.represent.ir.instructions import EXITS, JUMPS, Kind
from tacls.transform.shared.dependences import depends_on, stays_in_its_block
from tacls.transform.shared.opportunity import Note, Opportunity, Rewrite, notes
from tacls.transform.shared.placement import moved
from tacls.transform.shared.reuse import reading_instead


class Postpone(Opportunity):
    expr: str

    def __init__(self, flow: Flow, index: int, original: str, saved: Web, postponed: list[int]) -> None:
        super().__init__(flow, index, original)
        self.saved = saved
        self.postponed = postponed

    @classmethod
    def find(cls, flow: Flow) -> Iterator[Self]:
        for index, instr in enumerate(flow.instrs if flow.can_restructure else ()):
            if not (instr.is_copy and instr.dest and instr.dest != instr.reads[0]):
                continue
            webs, original = flow.get(Webs), instr.reads[0]
            if webs.is_plain(instr.dest) and webs.is_plain(original):
                saved = webs.defined_at(index)
                if stays_in_its_block(saved) and (postponed := _postponed(flow, original, saved)):
                    yield cls(flow, index, original, saved, postponed)

    def covers(self, index: int) -> bool:
        return index in (self.index, self.postponed[0])

    def reason(self) -> str:
        return f"{self.saved.name} only keeps the old {self.expr}, and no statement that reads it needs the new one"

    def evidence(self) -> list[Note]:
        return notes(self.saved.uses, f"the old {self.expr} is read here")

    def rewrites(self) -> Iterator[Rewrite]:
        saved, after_last_use = self.saved, self.saved.uses[-1] + 1
        edits = [Delete(self.index), *moved(self.flow, self.postponed, after_last_use)]
        edits += reading_instead(saved, self.expr)
        stretch = set(range(self.index, after_last_use + 1))
        title = f"Assign {self.expr} later, and drop its copy {saved.name}"
        yield Rewrite(title, edits, changes=stretch, assumes=stretch)


def _postponed(flow: Flow, original: str, saved: Web) -> list[int]:
    """What assigns the original too early, with all that depends on it. Empty if that cannot wait."""
    last_use, found = saved.uses[-1], list[int]()
    if flow.instrs[last_use].kind in JUMPS | EXITS:
        return []
    for at in range(saved.definitions[0] + 1, last_use + 1):
        instr = flow.instrs[at]
        if (instr.dest == original and at != last_use) or any(depends_on(flow, at, earlier) for earlier in found):
            if at in saved.uses or instr.kind is not Kind.ASSIGN or not instr.can_be_copied:
                return []
            found.append(at)
    return found

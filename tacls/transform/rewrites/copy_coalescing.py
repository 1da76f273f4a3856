"""Copy coalescing: give both sides of a copy one name, where their values never clash.

Only a name that a compiler made up is given up, so the user's variables keep theirs.

Before:
    read a
    t1 = a + 1
    x = t1
    print x
After:
    read a
    x = a + 1
    print x
"""

from collections.abc import Container, Iterator
from typing import Self

from tacls.analyse.queries.webs import Web, Webs
from tacls.analyse.shared.variables import Mentions
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.edits import Delete, Edit, SetDest, Substitute
from tacls.transform.shared.dependences import Worth, local_copy, worth
from tacls.transform.shared.opportunity import Opportunity, Rewrite


class Coalesce(Opportunity):
    def __init__(self, flow: Flow, index: int, web: Web, kept: str) -> None:
        super().__init__(flow, index)
        self.web = web
        self.kept = kept

    @classmethod
    def find(cls, flow: Flow, made_up: Container[str] = ()) -> Iterator[Self]:
        """`made_up` are names that no person chose, although they look so: the optimiser's own, and SSA versions."""

        def rank(name: str) -> Worth:
            return min(worth(name), Worth.REGISTER) if name in made_up else worth(name)

        for index, instr in enumerate(flow.instrs if flow.can_restructure else ()):
            if not (instr.is_copy and instr.dest and instr.dest != instr.reads[0]):
                continue
            webs, dest, source = flow.get(Webs), instr.dest, instr.reads[0]
            if webs.is_plain(dest) and webs.is_plain(source):
                ways = [(webs.read_at(source, index), dest), (webs.defined_at(index), source)]
                for web, kept in ways if rank(dest) >= max(rank(source), Worth.REGISTER) else reversed(ways):
                    if rank(web.name) < Worth.CHOSEN and web.is_internal and not _interferes(flow, web, kept):
                        yield cls(flow, index, web, kept)
                        break
            # Calls and pointers reach a global without naming it, so it is followed only within a block.
            elif rank(source) < Worth.CHOSEN and (copy := local_copy(flow, index)) and not copy.in_the_way:
                yield cls(flow, index, copy.source, dest)

    def reason(self) -> str:
        return f"{self.web.name} and {self.kept} never hold different values that are both needed"

    def rewrites(self) -> Iterator[Rewrite]:
        web, instrs = self.web, self.flow.instrs
        copies = {at for at in web.definitions if instrs[at].is_copy and instrs[at].reads[0] == self.kept}
        copies |= {at for at in web.uses if instrs[at].is_copy and instrs[at].dest == self.kept}
        edits: list[Edit] = [Delete(at) for at in sorted(copies)]
        edits += [SetDest(at, self.kept) for at in web.definitions if at not in copies]
        edits += [Substitute(at, web.name, self.kept) for at in web.uses if at not in copies]
        occupied = {(self.kept, at) for at in self.flow.get(Webs).extent(web)}
        title = f"Merge {web.name} into {self.kept}"
        yield Rewrite(title, edits, changes=occupied | {web.name}, assumes=occupied | {self.kept})


def _interferes(flow: Flow, web: Web, other: str) -> bool:
    """Whether one of the two is assigned while the other is live, by anything but a copy between them."""
    webs, instrs = flow.get(Webs), flow.instrs
    for at in web.definitions:
        if webs.is_live_after(other, at) and not (instrs[at].is_copy and instrs[at].reads[0] == other):
            return True
    assignments = flow.get(Mentions).assignments[other]
    if not web.entered and not web.to_exit:
        assignments = [at for at in assignments if web.definitions[0] < at < max(web.uses, default=0)]
    return any(
        webs.holds_across(web, at) and not (instrs[at].is_copy and instrs[at].reads[0] == web.name)
        for at in assignments
    )

"""Which statements of one block must keep their order, and which of its copies can go.

A local copy is one such as `x = t`, where t is computed, copied and read for the last time all in one block.
"""

import re
from collections.abc import Iterable
from enum import IntEnum
from typing import NamedTuple

from tacls.analyse.queries.webs import Web, Webs
from tacls.analyse.shared.effects import Effects
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import is_hidden, is_temporary, may_fault
from tacls.represent.ir.instructions import CALLS, Kind

# Statements that lie further apart are not considered together, so that a long block takes linear time.
FARTHEST = 60
_SCRATCH = re.compile(r"_?(t|tmp|temp)", re.IGNORECASE)
_REGISTER = re.compile(r"[_$%]?(v|var|r|reg)_?\d+", re.IGNORECASE)


def reads_of(flow: Flow, index: int) -> set[str]:
    """Also what it may read through a pointer or in a call, and the memory that it loads from."""
    effects = flow.get(Effects)
    named = {name for arg in flow.instrs[index].args for name in effects.inputs_of(arg)}
    return named.union(effects.may_read.get(index, ()))


def writers(flow: Flow, name: str, indexes: Iterable[int]) -> list[int]:
    """Those of the instructions that may change the variable."""
    effects = flow.get(Effects)
    return [at for at in indexes if flow.instrs[at].dest == name or name in effects.may_write.get(at, ())]


def depends_on(flow: Flow, later: int, earlier: int) -> bool:
    """Whether a run could change if the two were swapped."""
    first, second = flow.instrs[earlier], flow.instrs[later]
    if first.kind in CALLS or second.kind in CALLS:  # a call may end the run
        return True
    # Input, output and stores keep their order, and nothing that may fault passes above them.
    if first.kind is not Kind.ASSIGN and (second.kind is not Kind.ASSIGN or may_fault(second.args[0])):
        return True
    effects = flow.get(Effects)
    written_first, written_second = set(effects.writes(earlier)), set(effects.writes(later))
    return bool(
        written_first & (written_second | flow.get(reads_of, later)) or written_second & flow.get(reads_of, earlier)
    )


class Worth(IntEnum):
    """Where one of two names must go, the one that is worth more stays."""

    TEMPORARY = 0  # t1, tmp
    REGISTER = 1  # v1, r2
    CHOSEN = 2  # sum, x1


def worth(name: str) -> Worth:
    if is_temporary(name) or _SCRATCH.fullmatch(name):
        return Worth.TEMPORARY
    return Worth.REGISTER if _REGISTER.fullmatch(name) else Worth.CHOSEN


def is_made_up(name: str) -> bool:
    return worth(name) < Worth.CHOSEN


class LocalCopy(NamedTuple):
    at: int
    dest: str
    source: Web
    # The statements between the computation and the copy that need the old value of `dest`, or give it another.
    in_the_way: list[int]

    @property
    def computed_at(self) -> int:
        return self.source.definitions[0]


def stays_in_its_block(web: Web) -> bool:
    """Whether it is assigned once, and read only soon after that in the same block."""
    is_local = web.is_internal and not web.entered and len(web.definitions) == 1
    return is_local and bool(web.uses) and web.uses[-1] - web.definitions[0] <= FARTHEST


def local_copy(flow: Flow, index: int) -> LocalCopy | None:
    """The copy at this instruction, if from there on its target can stand in for its source."""
    instr = flow.instrs[index]
    if not (instr.is_copy and instr.dest and instr.dest_range) or instr.dest == instr.reads[0]:
        return None
    webs, dest, source = flow.get(Webs), instr.dest, instr.reads[0]
    web = webs.read_at(source, index)
    if not (webs.is_plain(source) and stays_in_its_block(web) and _can_stand_in(flow, dest, web)):
        return None
    if flow.instrs[web.definitions[0]].kind is Kind.PHI:  # nothing can go before it, and its target is read on edges
        return None
    if writers(flow, dest, range(index + 1, web.uses[-1])):
        return None
    between = range(web.definitions[0] + 1, index)
    in_the_way = {*writers(flow, dest, between), *(at for at in between if dest in flow.get(reads_of, at))}
    return LocalCopy(index, dest, web, sorted(in_the_way))


def _can_stand_in(flow: Flow, name: str, web: Web) -> bool:
    effects = flow.get(Effects)
    if name not in effects.shared:
        return flow.get(Webs).is_plain(name)
    if is_hidden(name) or name in effects.storage.sizes:
        return False
    # As in copy propagation, no read is added of what a pointer may change, or in C a call beside it.
    return len(web.uses) == 1 or (flow.notation.jumps and name not in effects.storage.addressed)

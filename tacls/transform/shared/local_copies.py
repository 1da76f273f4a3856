"""Which copies can go: what their names are worth, and whether one variable can stand in for the other.

A local copy is one such as `x = t`, where t is computed, copied and read for the last time all in one block.
"""

import re
from enum import IntEnum
from typing import NamedTuple

from tacls.analyse.analyses.webs import Web, Webs
from tacls.analyse.shared.effects import Effects
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import is_hidden, is_temporary
from tacls.represent.ir.instructions import Kind
from tacls.transform.shared.dependences import FARTHEST, reads_of, writers

_SCRATCH = re.compile(r"_?(t|tmp|temp)", re.IGNORECASE)
_REGISTER = re.compile(r"[_$%]?(v|var|r|reg)_?\d+", re.IGNORECASE)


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

"""Which statements of one block must keep their order: the edges of the block's DAG."""

from collections.abc import Iterable

from tacls.analyse.shared.effects import Effects
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import may_fault
from tacls.represent.ir.instructions import CALLS, Kind

# Statements that lie further apart are not considered together, so that a long block takes linear time.
FARTHEST = 60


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

"""What a walk needs to know of a function. It is worked out once for each version of the function."""

from typing import NamedTuple

from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.loops import Loop, loops_of
from tacls.represent.ir.expressions import NULL, Address, Expr, Named, Op, is_hidden
from tacls.represent.ir.instructions import Instr, Kind
from tacls.represent.ir.library import GIVE_HEAP_MEMORY, LIBRARY
from tacls.represent.ir.opcodes import Opcode
from tacls.represent.ir.storage import accesses, addressed_names
from tacls.represent.ir.values import Callee

_OF_THE_HEAP = GIVE_HEAP_MEMORY | {"free"}
_GIVE_POINTERS = frozenset(name for name, each in LIBRARY.items() if each.result.endswith("[]"))
_AFTER_ARMS = (Kind.GOTO, Kind.LABEL, Kind.BRANCH)  # an arm of `?:` or `&&` assigns what is read further on
ENTRY = -1  # what comes before the first instruction


class Crossing(NamedTuple):
    left: list[str]
    entered: list[str]


class Outline:
    def __init__(self, flow: Flow) -> None:
        self.function, self.graph, self.loops = flow.function, flow.graph, flow.get(loops_of)
        instrs = (instr for instr in _with_setups(flow) if instr.touches_memory)
        self.addressed = {name for instr in instrs for name in addressed_names(instr)}
        self.global_types = dict(flow.function.context.global_types)
        self.handles_pointers = flow.get(handles_pointers)
        self.lifetimes = flow.function.lifetimes()
        # For the function and for each loop: its own blocks and the headers of the loops just inside it, in order.
        self.parts: dict[Loop | None, list[int]] = {None: [], **{loop: [] for loop in self.loops.merged}}
        for block in self.graph.order:
            loop = self.loops.innermost.get(block)
            self.parts[loop].append(block)
            if loop and loop.header == block:
                self.parts[loop.parent].append(block)
        self._last_blocks = {loop: max(loop.blocks) for loop in self.loops.merged}
        # By step from one instruction to the next: the variables in memory whose block it leaves, and enters.
        self.crossings: dict[tuple[int, int], Crossing] = {}
        self._find_crossings()
        blockless = self.addressed - self.lifetimes.keys() - self.function.globals
        self.crossings.setdefault((ENTRY, 0), Crossing([], [])).entered.extend(sorted(blockless))
        self.finished = self._finished_temporaries()

    def _find_crossings(self) -> None:
        names_in: dict[range, list[str]] = {}
        for name, stretches in self.lifetimes.items():
            for stretch in filter(None, stretches):
                names_in.setdefault(stretch, []).append(name)
        graph = self.graph
        for stretch, names in names_in.items():
            for block in graph.ranges[graph.block_of[stretch[0]] : graph.block_of[stretch[-1]] + 1]:
                first, last = max(block[0], stretch[0]), min(block[-1], stretch[-1])
                for target in graph.after(last):
                    if target is not None and target not in stretch:
                        left = (name for name in names if not self._exists(name, target))
                        self.crossings.setdefault((last, target), Crossing([], [])).left.extend(left)
                for source in (ENTRY if each is None else each for each in graph.before(first)):
                    if source not in stretch:
                        entered = (name for name in names if name in self.addressed and not self._exists(name, source))
                        self.crossings.setdefault((source, first), Crossing([], [])).entered.extend(entered)

    def _exists(self, name: str, index: int) -> bool:
        return any(index in stretch for stretch in self.lifetimes[name])

    def _finished_temporaries(self) -> dict[int, list[str]]:
        """By instruction, the hidden variables that nothing needs after it. They must not keep memory from leaking."""
        instrs, found = self.function.instrs, dict[int, list[str]]()
        assigned, mentioned = dict[str, int](), dict[str, int]()  # where that was last done

        def finish(name: str) -> None:
            index = mentioned[name]
            loop = self.loops.innermost.get(self.graph.block_of[index])
            is_read_again = loop and self.graph.block_of[assigned.get(name, 0)] not in loop.blocks
            is_an_arm = instrs[index].dest == name and (
                index + 1 == len(instrs) or instrs[index + 1].kind in _AFTER_ARMS
            )
            if not is_read_again and not is_an_arm:
                found.setdefault(index, []).append(name)

        for index, instr in enumerate(instrs):
            for name in filter(is_hidden, instr.reads):
                mentioned[name] = index
            if (dest := instr.dest) and is_hidden(dest):
                if mentioned.get(dest, index) != index:  # each statement uses the same few names again
                    finish(dest)
                assigned[dest] = mentioned[dest] = index
        for name in mentioned:
            finish(name)
        return found

    def goes_on_after(self, loop: Loop, block: int) -> bool:
        """Whether leaving the loop for this block is its usual end or a `break`, and not an early `return`."""
        graph = self.graph
        if block < graph.count and graph.last(block).kind is Kind.GOTO:
            block = graph.successors[block][0]
        return block > self._last_blocks[loop]


def handles_pointers(flow: Flow) -> bool:
    """False if it has no pointers but arrays, which it only indexes and passes on. No fault starts there."""
    function = flow.function
    arrays = {*function.params, *function.context.global_arrays}
    arrays.update(name for name, static in function.statics.items() if static.size is not None)
    pointers = {name for name, type in function.param_types.items() if type.startswith("ptr")}
    lasting = (*function.context.global_types, *((name, each.type) for name, each in function.statics.items()))
    may_be_null = {name for name, type in lasting if type.is_pointer}
    for instr in function.instrs:
        kind = instr.kind
        if instr.name in _OF_THE_HEAP or not may_be_null.isdisjoint(instr.reads):
            return True
        if kind is _ALLOC:
            arrays.add(instr.dest or "")
        elif kind is _CALL:
            if (instr.dest and instr.name in _GIVE_POINTERS) or any(_is_new_pointer(arg, arrays) for arg in instr.args):
                return True
        elif instr.args and _is_pointer(instr.args[-1], pointers):
            return True
        if instr.touches_memory and any(_root(address[0]) not in arrays for address in accesses(instr)):
            return True
    return False


_ALLOC, _CALL = Kind.ALLOC, Kind.CALL  # looking a member of an enum up takes longer than the rest of a step


def _is_pointer(value: Expr, pointers: set[str]) -> bool:
    """Or the test of one."""
    if type(value) is Op:
        op = value.op
        return op.gives.is_pointer or (op.opcode in _TESTS and _is_pointer(value.args[0], pointers))
    return value in pointers if type(value) is str else type(value) is Address or value == NULL


_TESTS = (Opcode.NOT, Opcode.TEST, Opcode.EQ, Opcode.NE)


def _is_new_pointer(value: Expr, arrays: set[str]) -> bool:
    return value == NULL or (isinstance(value, Op) and value.op.gives.is_pointer and _root(value) not in arrays)


def _root(address: Expr) -> Expr:
    while isinstance(address, Op) and address.op.stays_inside:
        address = address.args[0]
    return address


def functions_named_by(flow: Flow) -> frozenset[str]:
    """Those whose address it takes."""
    return frozenset(name for instr in _with_setups(flow) for name in _functions_in(instr))


def _with_setups(flow: Flow) -> list[Instr]:
    return [*flow.instrs, *(instr for static in flow.function.statics.values() for instr in static.setup)]


def _functions_in(instr: Instr) -> list[str]:
    operands = (*instr.args, *(arg for op in instr.operations for arg in op.args))
    parts = (each for each in operands if type(each) is Named)
    return [str(part.constant.value) for part in parts if isinstance(part.constant.value, Callee)]

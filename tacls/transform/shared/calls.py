"""What the rewrites of calls share: a call's arguments, its callee, and the edits that do without a pure call."""

from typing import NamedTuple

from tacls.analyse.analyses.live_variables import Kept
from tacls.analyse.analyses.uninitialized_variables import Initialization
from tacls.analyse.calls.available_calls import pure_calls
from tacls.analyse.shared.effects import Effects
from tacls.analyse.solvers.iterative import solution
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.edits import Delete, Edit, Insert, New, Substitute
from tacls.represent.ir.expressions import Expr, is_hidden
from tacls.represent.ir.instructions import CALLS, NOT_UNDERSTOOD, Instr, Kind
from tacls.represent.ir.program import NO_GUESSES, TOP, Function
from tacls.represent.ir.whole_calls import WHOLE_CALL
from tacls.support.caching import lazy
from tacls.support.words import shortened


class Arguments(NamedTuple):
    """Those of a call, whether it lists them or they are pushed before it."""

    values: tuple[Expr, ...]  # in the order of the parameters
    pushes: tuple[int, ...] = ()


def arguments_of(flow: Flow, index: int, callee: Function) -> Arguments | None:
    """None unless each parameter has its argument, which would have the same value if it were computed at the call."""
    call, effects, count = flow.instrs[index], flow.get(Effects), len(callee.params)
    if count > 1 and not _is_order_known(call, callee):
        return None
    if call.args or call.count not in (None, count):
        return Arguments(call.args) if len(call.args) == count else None
    pushes, written = list[int](), set[str]()
    for at in reversed(range(flow.graph.ranges[flow.graph.block_of[index]].start, index)):
        instr = flow.instrs[at]
        if len(pushes) == count or instr.kind in CALLS:
            break
        if instr.kind is Kind.PARAM:
            if not instr.can_be_copied or not written.isdisjoint(effects.inputs_of(instr.args[0])):
                return None
            pushes.append(at)
        written.update(effects.writes(at))
    if len(pushes) < count:
        return None
    ordered = pushes if flow.semantics.last_argument_first else pushes[::-1]
    return Arguments(tuple(flow.instrs[at].args[0] for at in ordered), tuple(pushes))


def _is_order_known(call: Instr, callee: Function) -> bool:
    """A run takes a guess at which argument is which. A rewrite must not make that guess a fact.

    Courses differ on which push is the first argument. The book's `call f, n` says it, and so do C-- and Decaf.
    """
    has_list = bool(callee.param_spans or callee.param_types)
    is_declared = {instr.name for instr in callee.instrs if instr.kind is Kind.DECLARE}.issuperset(callee.params)
    if call.args or callee.context.semantics.last_argument_first:
        return has_list or is_declared
    return has_list and call.count is not None


def is_fully_known(flow: Flow) -> bool:
    """Whether nothing about its variables and its jumps is a guess."""
    function = flow.function
    is_read = not function.problems and function.kinds.isdisjoint(NOT_UNDERSTOOD)
    return is_read and flow.can_move_code and function.guesses == NO_GUESSES


def statement_count(flow: Flow) -> int:
    """Its statements, as they are written."""
    lines = flow.function.lines
    return len({(lines[at], instr.range) for at, instr in enumerate(flow.instrs) if instr.is_statement})


class Callee:
    def __init__(self, flow: Flow) -> None:
        self.flow = flow
        self.function = function = flow.function
        effects, graph = flow.get(Effects), flow.graph
        has_directives = function.inputs or function.outputs or function.open_ended
        self.is_ordinary = is_fully_known(flow) and function.name != TOP and not has_directives
        declared = (instr.name for instr in flow.instrs if instr.kind is Kind.DECLARE and instr.name)
        names = {*function.names, *declared, *effects.storage.addressed}
        self.outer = names & (function.globals | effects.storage.outside)  # the same in every call
        self.locals = sorted(names - self.outer)
        self.in_memory = effects.storage.addressed - self.outer  # each call has its own cells for these
        self.assigned = {instr.dest for instr in flow.instrs if instr.dest}
        self.returns = [at for at in function.indexes(Kind.RETURN) if graph.is_reachable(graph.block_of[at])]
        ends = (block for block in graph.predecessors[graph.exit] if graph.is_reachable(block))
        self.runs_off_its_end = any(
            block == graph.entry or graph.last(block).kind not in (Kind.RETURN, Kind.HALT) for block in ends
        )
        self.always_gives_a_value = not self.runs_off_its_end and all(flow.instrs[at].args for at in self.returns)

    @lazy
    def needed_at_start(self) -> list[str]:
        """The parameters and locals that it may read before it assigns them."""
        live, position = solution(self.flow, Kept).ins[0], self.flow.get(Kept).position
        return [name for name in self.locals if name in position and live >> position[name] & 1]

    @property
    def zeroed(self) -> list[str]:
        """In C--, a call starts with each local at zero, and programs rely on that."""
        needed = self.needed_at_start if self.flow.semantics.starts_at_zero else []
        return [name for name in needed if name not in self.function.params and name not in self.in_memory]

    @lazy
    def is_plain_code(self) -> bool:
        """Whether each of its statements means the same in another function, once its locals have new names."""
        instrs, is_typed = self.flow.instrs, self.flow.semantics.mixed
        # A call does not convert an argument to its declared type, but an assignment would.
        declared = {
            instr.name for instr in instrs if instr.kind is Kind.DECLARE and (instr.count or (is_typed and instr.type))
        }
        if not declared.isdisjoint((*self.function.params, *self.outer)):
            return False
        # What it reads and never assigns may be a global that the text does not show.
        if not self.flow.semantics.starts_at_zero and any(
            read.certain for read in self.flow.get(Initialization).early_reads
        ):
            return False
        return not any(map(is_hidden, self.function.names)) and all(each.dest_range for each in instrs if each.dest)


def shown_call(flow: Flow, index: int) -> str:
    instr, call = flow.instrs[index], flow.get(pure_calls)[index]
    is_reversed = len(call.statements) > 1 and flow.semantics.last_argument_first
    arguments = ", ".join(map(flow.function.show, call.arguments[:: -1 if is_reversed else 1]))
    return shortened(f"{instr.name}({'…' if any(map(is_hidden, instr.reads)) else arguments})", 60)


def without_call(flow: Flow, index: int) -> list[Edit]:
    """Its pushes go with it."""
    return [Delete(at) for at in flow.get(pure_calls)[index].statements]


def replaced_by(flow: Flow, index: int, holder: str) -> list[Edit]:
    """Read the call's result from a variable."""
    instr = flow.instrs[index]
    if not flow.notation.jumps:  # there, a call is a part of an expression
        return [Substitute(index, WHOLE_CALL, holder)]
    return [Insert(index, New(Kind.ASSIGN, instr.dest, (holder,), type=instr.type)), *without_call(flow, index)]

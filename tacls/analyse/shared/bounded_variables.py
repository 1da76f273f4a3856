"""Which variables are worth an interval, so that the analysis that runs on every edit can leave out the rest."""

from collections.abc import Iterable

from tacls.analyse.shared.interval_arithmetic import extended_bits
from tacls.analyse.shared.recent_definitions import names_behind, recent_definitions
from tacls.analyse.shared.variables import Mentions
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import Address, Expr, Op, is_hidden
from tacls.represent.ir.instructions import Instr, Kind
from tacls.represent.ir.operators import ADD, INVERT, MUL, NEG, NEGATED, SUB
from tacls.represent.ir.types import I64, PLAIN

_COMPUTING = (Kind.ASSIGN, Kind.PHI)
_NEED_EVERY_OPERAND = frozenset({ADD, SUB, MUL, NEG, INVERT})


def branches(flow: Flow) -> list[int]:
    return [index for index in flow.function.jumps if flow.instrs[index].kind is Kind.BRANCH]


def worth_following(flow: Flow, wanted: Iterable[str] = ()) -> frozenset[str]:
    """Those that a test or a wanted variable depends on, and that something in the function may bound."""
    names = {*wanted, *(name for index in branches(flow) for name in flow.instrs[index].reads)}
    if not flow.semantics.mixed:  # or else it matters that a variable is an integer, even if it has no bound
        bounded = flow.get(_Bounded).names
        return frozenset(_with_sources(flow, names & bounded, bounded))
    return frozenset(_with_sources(flow, names, set(flow.function.names)))


def _with_sources(flow: Flow, names: set[str], among: set[str]) -> set[str]:
    assignments, pending = flow.get(Mentions).assignments, list(names)
    while pending:
        for index in assignments.get(pending.pop(), ()):
            if flow.instrs[index].kind in _COMPUTING:
                new = among.intersection(flow.instrs[index].reads) - names
                names |= new
                pending += new
    return names


def _only_passes_on(instr: Instr) -> bool:
    """Such an instruction can wait until one of its operands has a bound."""
    if instr.kind is not Kind.ASSIGN:
        return not instr.dest and instr.kind is not Kind.BRANCH
    value = instr.args[0]
    if isinstance(value, Op):
        return value.op.wrapping in _NEED_EVERY_OPERAND and isinstance(value.args[0], str)
    return isinstance(value, str)


class _Bounded:
    """A bound starts at a constant or at an operator such as `%`. Assignments and tests pass it on."""

    def __init__(self, flow: Flow) -> None:
        self._flow, self.names = flow, set[str]()
        reads = flow.get(Mentions).reads
        pending = dict.fromkeys(reversed([at for at, instr in enumerate(flow.instrs) if not _only_passes_on(instr)]))
        while pending:
            for name in self._bounded_by(pending.popitem()[0]):
                if name not in self.names:
                    self.names.add(name)
                    pending |= dict.fromkeys(reads[name])

    def _bounded_by(self, index: int) -> list[str]:
        instr = self._flow.instrs[index]
        if instr.kind is Kind.BRANCH:
            test = instr.args[0]
            # A comparison that is made just before answers for its own operands.
            is_made_before = index > 0 and self._flow.instrs[index - 1].dest == test and self._compares(index - 1)
            return [] if is_made_before or self._is_open(test) else self._tested(index)
        if instr.kind not in _COMPUTING or not instr.dest:
            return [instr.dest] if instr.dest and is_hidden(instr.dest) else []  # it matters that it is an integer
        if not self._compares(index):
            return [instr.dest] if instr.dest not in self.names and any(map(self._holds, instr.args)) else []
        if not self._is_open(instr.args[0]):
            return [instr.dest, *self._tested(index)]
        # Its result is 0 or 1, which can decide something only if it is used twice.
        mentions = self._flow.get(Mentions)
        return [instr.dest] * (len(mentions.reads[instr.dest]) > len(mentions.assignments[instr.dest]))

    def _compares(self, index: int) -> bool:
        instr = self._flow.instrs[index]
        return instr.kind is Kind.ASSIGN and isinstance(instr.args[0], Op) and instr.args[0].op in NEGATED

    def _is_open(self, test: Expr) -> bool:
        """Whether it compares two values that have no bounds."""
        return isinstance(test, Op) and test.op in NEGATED and not any(map(self._holds, test.args))

    def _tested(self, index: int) -> list[str]:
        """The operands of a comparison, or the variable that is tested for zero, with what they are copies of."""
        test, definitions = self._flow.instrs[index].args[0], self._flow.get(recent_definitions, index)
        names = names_behind(test, definitions)
        return names + [copy for copy, source in definitions.items() if source in names]

    def _holds(self, expr: Expr) -> bool:
        if isinstance(expr, str):
            return expr in self.names
        if not isinstance(expr, Op):
            return not isinstance(expr, Address)
        if expr.op.wrapping in _NEED_EVERY_OPERAND:
            return all(map(self._holds, expr.args))
        if expr.op.wrapping.is_strict:
            return extended_bits(expr.op) is not None
        return expr.op.compares or (expr.op.wrapping.type == PLAIN and not expr.op.loads) or expr.op.gives == I64

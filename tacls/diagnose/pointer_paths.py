"""The path of a pointer's fault, step by step, and the place that is reported for it."""

from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from tacls.analyse.paths.log import Fault, Mistake
from tacls.analyse.paths.outline import ENTRY
from tacls.analyse.paths.state import Turn
from tacls.analyse.paths.values import Activation, Event, Null, Object, base_of
from tacls.represent.ir.expressions import Expr, Op, is_hidden, source_name
from tacls.represent.ir.instructions import INDIRECT, Instr, Kind, Range
from tacls.represent.ir.library import COPY
from tacls.represent.ir.program import Function
from tacls.represent.ir.storage import addressed_names
from tacls.represent.text.source import Span
from tacls.support.caching import lazy
from tacls.support.words import shortened

_SHOWN_TURNS = 4
_OF_THE_HEAP = (Mistake.USE_AFTER_FREE, Mistake.DOUBLE_FREE, Mistake.LEAK)
_LAST_STEPS = {
    Mistake.NULL: "the null pointer is dereferenced here",
    Mistake.USE_AFTER_FREE: "the freed memory is used here",
    Mistake.DOUBLE_FREE: "it is freed again here",
    Mistake.USE_AFTER_BLOCK: "its address is used here",
    Mistake.RETURNS_LOCAL: "its address is returned here",
    Mistake.LEAVES_LOCAL: "the function returns here, and the address is still stored",
    Mistake.LEAK: "nothing points to the memory after this",
}


class Step(NamedTuple):
    time: int
    function: Function
    span: Span
    text: str


class Path:
    """`event` is what is reported: the fault's own instruction, or the call that was handed the bad pointer."""

    def __init__(self, fault: Fault) -> None:
        event, pointer = fault.event, fault.pointer
        while pointer is not None and (call := event.activation.call) and call.time >= fault.cause.time:
            bases = [base_of(each) for each in event.activation.arguments]
            position = next((at for at, base in enumerate(bases) if base is fault.base), None)
            if position is None:
                break
            event, pointer = call, call.activation.function.instrs[call.at].args[position - len(bases)]
        self.fault, self.event, self._pointer = fault, event, pointer
        self.function = event.activation.function
        # None at the closing brace.
        self.instr: Instr | None = self.function.instrs[event.at] if event.at < len(self.function.instrs) else None
        # Every run that gets to what is reported has the fault. For a leak, no run frees the memory.
        self.is_the_only_one = fault.is_on_every_path and not event.activation.call

    @property
    def span(self) -> Span:
        """The access through the pointer, or else the pointer, or else the whole statement."""
        if self.instr is None:
            return _span(self.event)
        accesses = [op for op in self.instr.operations if op.op.loads and op.args[0] == self._pointer]
        return _span(self.event, next(filter(None, map(self.instr.place, (*accesses, *_bases(self._pointer)))), None))

    @property
    def callee(self) -> str:
        """The function that the pointer is passed to, if any."""
        instr = self.instr
        if instr is None or instr.kind is not Kind.CALL or instr.name in (INDIRECT, COPY):
            return ""
        is_loaded_from = any(op.op.loads and op.args[0] == self._pointer for op in instr.operations)
        return "" if is_loaded_from else instr.name

    @property
    def pointer(self) -> str:
        """As it is written."""
        instrs, at, pointer = self.function.instrs, self.event.at, self._pointer
        while pointer is not None:
            *_, base = _bases(pointer)
            if isinstance(base, Op) and (where := instrs[at].place(base)):
                return shortened(" ".join(instrs[at].text[slice(*where)].split()))
            if not isinstance(base, str):
                break
            if not is_hidden(base):
                return source_name(base)
            at = next((each for each in range(at - 1, -1, -1) if instrs[each].dest == base), -1)
            if at < 0:
                break
            if instrs[at].kind in (Kind.CALL, Kind.ALLOC) and instrs[at].name and instrs[at].name != INDIRECT:
                return f"the result of {instrs[at].name}"
            # After `?:`, either arm may have given it its value.
            is_only_value = instrs[at].kind is Kind.ASSIGN and instrs[at + 1].kind is not Kind.LABEL
            pointer = instrs[at].args[0] if is_only_value else None
        return "the pointer"

    @property
    def local(self) -> str:
        """The variable that a dangling pointer points to."""
        return source_name(self.fault.base.name) if isinstance(self.fault.base, Object) else ""

    @lazy
    def steps(self) -> list[Step]:
        """In the order in which they happen."""
        last = self.fault.event
        steps = (*self._origin(), *self._example(), *self._turns(), *_calls(last))
        return sorted(dict.fromkeys((*steps, _step(last, _LAST_STEPS[self.fault.mistake]))), key=lambda step: step.time)

    def _origin(self) -> Iterator[Step]:
        mistake, _, base, cause, *_ = self.fault
        if isinstance(base, Null) and base.variable:
            yield _declaration(cause, base.variable)
            return
        if mistake is Mistake.NULL:
            is_tested = isinstance(base, Null) and base.is_tested
            yield _step(cause, "this test finds that the pointer is NULL" if is_tested else "the NULL comes from here")
        elif isinstance(base, Object) and base.made and mistake in _OF_THE_HEAP:
            yield from _calls(base.made)
            yield _step(base.made, f"{base.name} allocates the memory here")
        elif isinstance(base, Object) and base.made:
            home = base.made.activation.function.name
            yield _step(_first_mention(base.made, base.name), f"{self.local} is local to {home}")
        yield from _calls(cause)
        if mistake in (Mistake.USE_AFTER_FREE, Mistake.DOUBLE_FREE):
            is_moved = cause.activation.function.instrs[cause.at].name == "realloc"
            yield _step(
                cause, "realloc may move the memory, and free the old" if is_moved else "the memory is freed here"
            )
        elif mistake is Mistake.USE_AFTER_BLOCK:
            yield _step(cause, f"{self.local} no longer exists after this")

    def _example(self) -> Iterator[Step]:
        *_, outermost = _callers(self.fault.event.activation)
        for symbol, value in () if self.is_the_only_one else (self.fault.example or {}).items():
            if symbol.input and symbol.input.event:
                yield _step(symbol.input.event, f"suppose that this reads {value}")
            elif symbol.input and (name := symbol.input.name):
                is_pointer = outermost.function.param_types.get(name, "").startswith("ptr")
                shown = ("not NULL" if value else "NULL") if is_pointer else value
                yield _step(Event(outermost, ENTRY, -1), f"suppose that {source_name(name)} is {shown}")

    def _turns(self) -> Iterator[Step]:
        """The last few branches in the functions that are still running, and in the one that has the cause."""
        fault, found = self.fault, dict[tuple[Function, int], Turn]()
        activations, turn = {*_callers(fault.event.activation), fault.cause.activation}, fault.last_turn
        while turn and len(found) < _SHOWN_TURNS and not (self.is_the_only_one and turn.event.time < fault.cause.time):
            function, at = turn.event.activation.function, turn.event.at
            is_written = function.instrs[at].range and function.instrs[at].reads
            if is_written and turn.event.activation in activations and turn.event != fault.cause:
                found.setdefault((function, at), turn)
            turn = turn.earlier
        for turn in found.values():
            yield _step(turn.event, f"the condition is {'true' if turn.outcome else 'false'} here")


def _bases(pointer: Expr | None) -> Iterator[Expr]:
    """The address, and those that it is computed from."""
    while pointer is not None:
        yield pointer
        pointer = pointer.args[0] if isinstance(pointer, Op) and pointer.op.stays_inside else None


def _step(event: Event, text: str) -> Step:
    return Step(event.time, event.activation.function, _span(event), text)


def _span(event: Event, part: Range | None = None) -> Span:
    """Of the nearest instruction that has text of its own."""
    function = event.activation.function
    if event.at == ENTRY and function.name_span:
        return function.name_span
    if event.at >= len(function.instrs) and function.closing_span:
        return function.closing_span
    near = chain(range(min(event.at, len(function.instrs) - 1), -1, -1), range(event.at, len(function.instrs)))
    index = next((at for at in near if function.instrs[at].range), 0)
    return function.span(index, part if index == event.at else None) if function.instrs else Span(0, 0, 0, 0)


def _declaration(start: Event, name: str) -> Step:
    function = start.activation.function
    span = min((each.span for each in function.occurrences() if each.name == name), default=_span(start))
    return Step(start.time, function, span, f"{source_name(name)} starts as zero, which is NULL as a pointer")


def _first_mention(made: Event, name: str) -> Event:
    instrs = made.activation.function.instrs
    mentions = (at for at in range(made.at, len(instrs)) if name in (instrs[at].dest, *addressed_names(instrs[at])))
    return made._replace(at=next(mentions, made.at))


def _calls(event: Event) -> Iterator[Step]:
    """Those that lead to it."""
    for activation in _callers(event.activation):
        if activation.call:
            yield _step(activation.call, f"{activation.function.name} is called here")


def _callers(activation: Activation) -> Iterator[Activation]:
    """From itself outward."""
    yield activation
    while activation.call:
        yield (activation := activation.call.activation)

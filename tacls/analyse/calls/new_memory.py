"""Finds out whether a function may return the address of memory that the call itself made."""

from collections.abc import Iterator, Mapping

from tacls.analyse.shared.call_sites import Call
from tacls.analyse.shared.call_summary import Effect
from tacls.analyse.shared.effects import Effects
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import Address, Expr, Op
from tacls.represent.ir.instructions import Kind

# Places that an address can pass through, besides variables.
_NEW, _MEMORY, _RESULT = " new", " memory", " result"


def returns_new_memory(flow: Flow, calls: Mapping[int, Call]) -> int | None:
    """The statement that makes it, or else a `return`."""
    makers = [index for index, call in calls.items() if Effect.ALLOCATES in call.summary.effects]
    makers += flow.function.indexes(Kind.ALLOC) if Kind.ALLOC in flow.function.kinds else []
    if not makers and flow.get(Effects).storage.addressed <= flow.function.globals:
        return None
    goes_to = flow.get(_passes_to)
    pending, seen = [_NEW, *(flow.instrs[index].dest or _NEW for index in makers)], set[str]()
    while pending:
        if (place := pending.pop()) not in seen:
            seen.add(place)
            pending += goes_to.get(place, ())
    return [*makers, *flow.function.indexes(Kind.RETURN)][0] if _RESULT in seen else None


def _passes_to(flow: Flow) -> dict[str, set[str]]:
    addressed = flow.get(Effects).storage.addressed
    found: dict[str, set[str]] = {name: {_MEMORY} for name in addressed}
    found[_MEMORY] = set(addressed)
    for instr in flow.instrs:
        targets = {instr.dest} if instr.dest else set()
        if instr.kind is Kind.RETURN:
            targets.add(_RESULT)
        elif instr.kind in (Kind.STORE, Kind.PARAM, Kind.CALL, Kind.ALLOC):  # a callee may store it, or give it back
            found[_MEMORY] |= targets
            targets.add(_MEMORY)
        for value in instr.args[-1:] if instr.kind is Kind.STORE else instr.args:
            for source in _sources(flow, value):
                found.setdefault(source, set()).update(targets)
    return found


def _sources(flow: Flow, value: Expr) -> Iterator[str]:
    pending = [value]
    while pending:
        part = pending.pop()
        if isinstance(part, str):
            yield part
        elif isinstance(part, Address) and part.name not in flow.function.globals:
            yield _NEW
        elif isinstance(part, Op) and part.op.loads:
            yield _MEMORY
        elif isinstance(part, Op):
            pending += part.args

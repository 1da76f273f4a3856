"""What a function's statements do that a caller could notice, each with the first statement that does it."""

from collections.abc import Iterable, Mapping
from copy import copy
from typing import NamedTuple

from tacls.analyse.shared.aliases import ANYWHERE, Aliases, Origins, position_of
from tacls.analyse.shared.call_sites import Call, named_memory, unmatched_push
from tacls.analyse.shared.call_summary import Effect, public_name
from tacls.analyse.shared.effects import Effects
from tacls.analyse.shared.reachability import reachable
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import Address, Expr, Op
from tacls.represent.ir.instructions import Kind

_EFFECTS = {
    Kind.READ: Effect.INPUT,
    Kind.CHOOSE: Effect.INPUT,
    Kind.PRINT: Effect.OUTPUT,
    Kind.HALT: Effect.STOPS,
    Kind.UNKNOWN: Effect.UNKNOWN,
}
# Places that an address can pass through, besides variables.
_NEW, _MEMORY, _RESULT = " new", " memory", " result"


class Causes(NamedTuple):
    """Each dictionary gives the index of an instruction."""

    reads: dict[str, int]
    writes: dict[str, int]
    loads: dict[str, int]
    stores: dict[str, int]
    effects: dict[Effect, int]


def causes_in(flow: Flow, calls: Mapping[int, Call]) -> Causes:
    """The function's own statements come before its calls, since they are the more direct reason."""
    found = Causes._make(map(copy, flow.get(_own_causes)))
    for index, call in calls.items():
        summary = call.summary
        _note(found.reads, summary.reads, index)
        _note(found.writes, summary.writes, index)
        for memory, into in ((summary.loads, found.loads), (summary.stores, found.stores)):
            _note(into, named := named_memory(memory), index)
            if named != memory:
                _note(into, _seen_by_callers(flow, call.passed(memory, flow.get(_aliases))), index)
        for effect in summary.effects - {Effect.ALLOCATES}:
            found.effects.setdefault(effect, index)
    if (returned := returns_new_memory(flow, calls)) is not None:
        found.effects[Effect.ALLOCATES] = returned
    if (unmatched := unmatched_push(flow, calls)) is not None:
        found.effects.setdefault(Effect.UNKNOWN, unmatched)
    return found


def _note(causes: dict[str, int], names: Iterable[str], index: int) -> None:
    for name in names:
        causes.setdefault(name, index)


def _aliases(flow: Flow) -> Aliases:
    return Aliases(flow.function, flow.get(Effects).storage, parameters_apart=True)


def _own_causes(flow: Flow) -> Causes:
    function, storage, found = flow.function, flow.get(Effects).storage, Causes({}, {}, {}, {}, {})
    shared = function.globals - storage.outside
    assigned_for_others = shared | function.guesses.kept
    for index, instr in enumerate(flow.instrs):
        if instr.kind in _EFFECTS and not (instr.kind is Kind.CHOOSE and instr.name):
            found.effects.setdefault(_EFFECTS[instr.kind], index)
        if not shared.isdisjoint(instr.reads):
            _note(found.reads, (public_name(function, name) for name in instr.reads if name in shared), index)
        if instr.dest and instr.dest in assigned_for_others:
            _note(found.writes, [public_name(function, instr.dest)], index)
            if instr.dest in storage.addressed:
                _note(found.stores, _seen_by_callers(flow, frozenset({f"&{instr.dest}"})), index)
        if instr.touches_memory:
            for load in (op for op in instr.operations if op.op.loads):
                _note(found.loads, _seen_by_callers(flow, flow.get(_aliases).accessed(load.args)), index)
            if instr.kind in (Kind.STORE, Kind.FREE):
                stored = flow.get(_aliases).accessed(instr.args[:-1] or instr.args)
                _note(found.stores, _seen_by_callers(flow, stored), index)
    return found


def _seen_by_callers(flow: Flow, origins: Origins) -> list[str]:
    """Without the function's own variables and allocations, which did not exist before the call."""
    function, found = flow.function, []
    if ANYWHERE in origins or (origins and flow.semantics.numbered_memory):
        return [ANYWHERE]
    for origin in origins:
        if (position := position_of(origin)) is not None:
            # Code with jumps may have no header that lists the parameters, and then their order is a guess.
            is_listed = function.params[position] in function.param_spans or not flow.notation.jumps
            found.append(origin if is_listed else ANYWHERE)
        elif origin in flow.get(Effects).storage.outside:
            found.append(origin)
        elif origin.startswith("&") and origin[1:] in function.globals:
            found.append("&" + public_name(function, origin[1:]))
    return found


def returns_new_memory(flow: Flow, calls: Mapping[int, Call]) -> int | None:
    """If the function may return memory that the call itself made: the statement that makes it, or else a `return`."""
    makers = [index for index, call in calls.items() if Effect.ALLOCATES in call.summary.effects]
    makers += flow.function.indexes(Kind.ALLOC) if Kind.ALLOC in flow.function.kinds else []
    if not makers and flow.get(Effects).storage.addressed <= flow.function.globals:
        return None
    seen = reachable([_NEW, *(flow.instrs[index].dest or _NEW for index in makers)], flow.get(_passes_to).get)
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


def _sources(flow: Flow, value: Expr) -> list[str]:
    if isinstance(value, Op):
        return [_MEMORY] if value.op.loads else [source for arg in value.args for source in _sources(flow, arg)]
    if isinstance(value, Address):
        return [] if value.name in flow.function.globals else [_NEW]
    return [value] if isinstance(value, str) else []

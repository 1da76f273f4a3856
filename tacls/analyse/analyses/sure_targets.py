"""Sure targets: on every path to here, `p` holds the address of `x`. So `*p` is just another name for x.

Direction   forward          p = &x    p→x
Meet        ∩                p = q     p has the target of q, if that has one
OUT[ENTRY]  ∅

A cast ends such a fact, so what is loaded or stored has the type of the variable. Only a language whose pointers
have types can tell that.
"""

from tacls.analyse.framework.analysis import Analysis
from tacls.analyse.shared.effects import Effects
from tacls.analyse.shared.variables import Mentions
from tacls.analyse.solvers.iterative import solution
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import Address, Expr, Op, const
from tacls.represent.ir.instructions import Instr, Kind
from tacls.represent.ir.storage import accesses, as_is

Targets = dict[str, str]
_NONE: frozenset[str] = frozenset()
_FIRST = ((), (const(0),))  # what follows the pointer in `*p`, and in `p[0]`


def _variable_at(address: tuple[Expr, ...], targets: Targets) -> str | None:
    return _target_of(address[0], targets) if address[1:] in _FIRST else None


def _target_of(pointer: Expr, targets: Targets) -> str | None:
    if isinstance(pointer := as_is(pointer), Op):
        return targets.get(_variable_at(pointer.args, targets) or "") if pointer.op.loads else None
    return pointer.name if isinstance(pointer, Address) else targets.get(pointer) if isinstance(pointer, str) else None


def _assigned_by(instr: Instr, targets: Targets) -> str | None:
    return _variable_at(instr.args[:-1], targets) if instr.kind is Kind.STORE else instr.dest


class SureTargets(Analysis[Targets | None]):
    """A value is None until a path gets there."""

    def __init__(self, flow: Flow) -> None:
        super().__init__(flow)
        self._may_write = flow.get(Effects).may_write

    def boundary(self) -> Targets:
        return {}

    def initial(self) -> None:
        return None

    def meet(self, a: Targets | None, b: Targets | None) -> Targets | None:
        return b if a is None else a if b is None or a is b else dict(a.items() & b.items())

    def transfer(self, index: int, value: Targets | None) -> Targets | None:
        instr = self.instrs[index]
        if value is None:
            return None
        name = _assigned_by(instr, value)
        is_plain = name and instr.kind in (Kind.ASSIGN, Kind.STORE)  # it changes that variable alone
        target = _target_of(instr.args[-1], value) if is_plain else None
        changed = _NONE if is_plain else self._may_write.get(index, _NONE)
        if name in value or not value.keys().isdisjoint(changed):
            value = {each: old for each, old in value.items() if each != name and each not in changed}
        return value | {name: target} if name and target else value

    def facts(self, value: Targets | None) -> list[str]:
        return [f"{pointer}→{target}" for pointer, target in sorted((value or {}).items())]


class ByName:
    """The function's instructions, with variables in the place of the loads and stores that surely mean them."""

    def __init__(self, flow: Flow) -> None:
        self._flow, self.instrs = flow, flow.instrs
        self.stores: dict[int, str] = {}
        self._before: dict[int, Targets] = {}
        storage = flow.get(Effects).storage
        if not storage.has_pointer_types or not storage.addressed or not _has_both_ends(flow):
            return
        self.instrs, analysis = flow.instrs.copy(), flow.get(SureTargets)
        for indexes, targets in zip(flow.graph.ranges, solution(flow, SureTargets).ins, strict=False):
            for index in indexes if targets is not None else ():
                if flow.instrs[index].touches_memory:
                    self._rename(index, targets or {})
                targets = analysis.transfer(index, targets)

    def _rename(self, index: int, targets: Targets) -> None:
        instr = self.instrs[index]
        if not any(_variable_at(address, targets) for address in accesses(instr)):
            return
        self._before[index] = targets
        args = tuple(self.expression(arg, index) for arg in instr.args)
        if instr.kind is Kind.STORE and (name := _assigned_by(instr, targets)):
            self.stores[index], self.instrs[index] = name, Instr(Kind.ASSIGN, name, args[-1:])
        else:
            self.instrs[index] = instr.with_args(args, ())

    def expression(self, expr: Expr, index: int) -> Expr:
        """For one that the instruction has."""
        if index not in self._before or not isinstance(expr, Op):
            return expr
        name = _variable_at(expr.args, self._before[index]) if expr.op.loads else None
        return name or Op(expr.op, tuple(self.expression(arg, index) for arg in expr.args))

    def assignments(self, name: str) -> list[int]:
        """In order, by name or through a pointer."""
        named = self._flow.get(Mentions).assignments.get(name, [])
        return sorted([*named, *(at for at, each in self.stores.items() if each == name)]) if self.stores else named


def _has_both_ends(flow: Flow) -> bool:
    """Whether some pointer is given an address, and some pointer is followed. An argument of `scanf` is neither."""
    instrs = [instr for instr in flow.instrs if instr.touches_memory]
    is_given = any(instr.kind is Kind.ASSIGN and isinstance(instr.args[0], Address) for instr in instrs)
    return is_given and any(address[1:] in _FIRST for instr in instrs for address in accesses(instr))

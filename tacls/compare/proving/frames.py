"""What one instruction does to a state. It mirrors `interpreter/compiler.py`, and a test runs the two side by side."""

from collections.abc import Hashable
from typing import Any

import z3

from tacls.compare.proving.guards import either, negated
from tacls.compare.proving.library import Library
from tacls.compare.proving.operators import computed
from tacls.compare.proving.paths import Paths
from tacls.compare.proving.states import State
from tacls.compare.proving.values import (
    Address,
    Inexpressible,
    Partly,
    Symbolic,
    Unknown,
    is_number,
    local_in,
    require_lasting,
    truth,
    width,
)
from tacls.represent.interpreter.compiler import global_key
from tacls.represent.interpreter.objects import Objects, declared_global
from tacls.represent.ir import expressions
from tacls.represent.ir.expressions import Const, Expr, Named, Op, is_hidden
from tacls.represent.ir.instructions import NOT_UNDERSTOOD, Instr, Kind
from tacls.represent.ir.opcodes import Opcode
from tacls.represent.ir.operators import GT
from tacls.represent.ir.program import Function
from tacls.represent.ir.storage import Storage
from tacls.represent.ir.types import Type
from tacls.represent.ir.values import UNDEFINED
from tacls.support.caching import lazy


class Frames:
    """The variables of one function, in any state."""

    def __init__(self, paths: Paths, function: Function) -> None:
        self._paths, self._function, self._semantics = paths, function, paths.semantics
        self.storage = Storage(function)
        self._sized = {*self.storage.sizes, *(paths.runner.program.sizes.keys() & function.globals)}
        self.objects = Objects(function, self.storage)
        self.names, self.addressed = self.objects.names, self.objects.addressed

    def enter(self, state: State, arguments: list[Symbolic]) -> None:
        state.variables, state.trips, is_zeroed = {}, {}, self._semantics.starts_at_zero
        for name in self.names:
            if name in self._function.globals:
                continue
            if name in self.addressed:
                fill = 0 if is_zeroed or name in self._sized else None
                state.variables[name] = self._allocated(
                    name, self.storage.sizes.get(name, 1), fill, self.objects.type_of(name)
                )
            elif name in self.storage.outside:
                state.variables[name] = Address(self._paths.outside[name], 0)
            elif is_zeroed:
                state.variables[name] = 0
        for name, value in zip(self._function.params, arguments, strict=True):
            self._set(state, name, value)

    def _allocated(self, name: str, size: Symbolic, fill: Symbolic, type: Type) -> Address:
        address = self._paths.allocated(size, fill, type)
        if name in self.objects.lifetimes:
            address.region.owner, address.region.ends_early = self._function, name in self._ending_early
        return address

    @lazy
    def _ending_early(self) -> set[str]:
        """The locals of inner blocks. With a label, a jump may also lead back to any declaration."""
        function, lifetimes = self._function, self.objects.lifetimes
        if not all(map(is_hidden, function.labels)):
            return set(lifetimes)
        last = max((index for index, instr in enumerate(function.instrs) if instr.is_statement), default=0)
        starts = [index for index in function.indexes(Kind.LABEL) if index < last]
        return {name for name in lifetimes if not all(self.objects.exists(name, index) for index in (*starts, last))}

    def returned(self, state: State, expr: Expr) -> Symbolic:
        value = self.value(state, expr)
        if (local := local_in(value)) and local.owner is self._function:
            require_lasting(value)
        return value

    def _home(self, state: State, name: str) -> tuple[dict[Any, Symbolic], Hashable]:
        is_global = name in self._function.globals
        return (state.globals, global_key(self._function, name)) if is_global else (state.variables, name)

    def held(self, state: State, name: str) -> Symbolic:
        """What the name itself stands for: the address, if the variable is in memory."""
        home, key = self._home(state, name)
        return home.get(key)

    def assign(self, state: State, name: str | None, value: Symbolic) -> None:
        assert name is not None
        local = local_in(value)
        is_left_behind = local and local.ends_early and local.owner is self._function and not is_hidden(name)
        if is_left_behind or name in self._function.globals:
            require_lasting(value)
        self._set(state, name, value)

    def _set(self, state: State, name: str, value: Symbolic) -> None:
        if name in self.addressed:
            self._paths.store(state, self.held(state, name), 0, value, self.objects.type_of(name))
        else:
            home, key = self._home(state, name)
            home[key] = value

    def value(self, state: State, expr: Expr) -> Symbolic:
        if isinstance(expr, str) and expr in self.addressed:
            return self._paths.load(state, self.held(state, expr), 0, self.objects.type_of(expr))
        if isinstance(expr, str):
            return self._paths.read(state, self.held(state, expr))
        if isinstance(expr, Const | Named):
            return (expr if isinstance(expr, Const) else expr.constant).value
        if isinstance(expr, expressions.Address):
            return self.held(state, expr.name)
        if expr.op.loads:
            return self._paths.load(state, *self._address(state, expr.args), self.objects.loaded_by(expr.op))
        if expr.op.opcode is Opcode.AS_IS:
            return self._as_is(state, expr.args[0])
        if expr.op.opcode is Opcode.LITERAL:
            raise Inexpressible("the address of a string")
        if expr.op.opcode in (Opcode.KEEP, Opcode.RETYPE):
            return self.value(state, expr.args[0])
        result, is_fault = computed(expr.op, [self.operand(state, arg) for arg in expr.args], self._semantics)
        self._paths.spend(isinstance(result, z3.ExprRef), 1)
        self._paths.fault_if(state, is_fault)
        return result

    def _as_is(self, state: State, expr: Expr) -> Symbolic:
        if isinstance(expr, Op) or expr in self.addressed:
            raise Inexpressible("a copy of a struct in memory")
        return self.phi_operand(state, expr)

    def operand(self, state: State, expr: Expr) -> Symbolic:
        return self._paths.used(state, self.value(state, expr))

    def phi_operand(self, state: State, expr: Expr) -> Symbolic:
        """A φ-function passes on a variable that has no value."""
        if not isinstance(expr, str) or expr in self.addressed:
            return self.value(state, expr)
        value = self.held(state, expr)
        return (
            value._replace(otherwise=UNDEFINED) if isinstance(value, Partly) else UNDEFINED if value is None else value
        )

    def _address(self, state: State, operands: tuple[Expr, ...]) -> tuple[Symbolic, Symbolic]:
        base, *index = operands
        if index and isinstance(base, str) and base in self._sized:
            base = expressions.Address(base)
        return self.value(state, base), self.value(state, index[0]) if index else 0

    def take_result(self, state: State, instr: Instr, value: Symbolic) -> None:
        """A function that returns nothing gives an undefined value."""
        if instr.dest:
            if self._semantics.mixed and instr.type and value is not UNDEFINED:
                is_plain = not isinstance(value, Partly | Unknown)
                value = (
                    computed(instr.conversion, [value], self._semantics)[0] if is_plain else Unknown("a missing result")
                )
            self.assign(state, instr.dest, value)

    def execute(self, state: State, instr: Instr, library: Library) -> None:
        """Any instruction that neither jumps, calls nor returns."""
        kind, paths = instr.kind, self._paths
        if kind is Kind.ASSIGN:
            self.assign(state, instr.dest, self.value(state, instr.args[0]))
        elif kind is Kind.STORE:
            paths.store(state, *self._address(state, instr.args[:-1]), self.value(state, instr.args[-1]), instr.stores)
        elif kind is Kind.PARAM:
            state.pushed += (self.value(state, instr.args[0]),)
        elif kind is Kind.PRINT:
            library.print([self.value(state, arg) for arg in instr.args])
        elif kind is Kind.READ:
            self.assign(state, instr.dest, library.read(instr.type))
        elif kind is Kind.UNDEF:
            self.assign(state, instr.dest, UNDEFINED)
        elif (kind is Kind.ALLOC and instr.name) or (kind is Kind.FREE and self._semantics.typed_memory):
            raise Inexpressible(f"this call of {instr.name or 'free'}")
        elif kind is Kind.ALLOC and not declared_global(self._function, instr):
            size, *fill = (self.operand(state, arg) for arg in instr.args)
            if width(size, self._semantics.bits) > self._semantics.bits:
                raise Inexpressible("an array whose length is a wide integer")
            paths.fault_if(state, not is_number(size) or negated(truth(computed(GT, [size, 0], self._semantics)[0])))
            address = self._allocated(instr.dest or "", size, fill[0] if fill else None, instr.stores)
            paths.allocations.append((state.guard.condition, address.region))
            self._set(state, instr.dest or "", address)
        elif kind is Kind.FREE:
            self._free(state, self.operand(state, instr.args[0]))
        elif kind is Kind.DECLARE and instr.dest in self.addressed:
            self.held(state, instr.dest).region.store(state.guard, None, None)
        elif kind is Kind.DECLARE and instr.dest:
            self.assign(state, instr.dest, None)
        elif kind in NOT_UNDERSTOOD:
            raise Inexpressible("a statement that tacls does not know")

    def _free(self, state: State, pointer: Symbolic) -> None:
        if not isinstance(pointer, Address) or pointer.region.size is None:
            raise Inexpressible("freeing outside memory")
        self._paths.fault_if(state, either(pointer.region.is_freed, truth(pointer.offset)))
        pointer.region.is_freed = either(pointer.region.is_freed, state.guard.condition)

"""Which variables hold integers, and which hold addresses. TAC has no types, so only the statements can tell.

Integers            surely hold one. Algebra that is right for them is wrong for floats.
Addresses           may hold one. Adding two addresses is a fault, so the order of a sum can matter.
pointer_variables   are treated as one: they are given an address, or memory is reached through them.

These hold for the whole function. Intervals know the integers at each point, and ask here what a statement adds.
"""

from collections.abc import Callable, Container, Sequence

from tacls.analyse.analyses.uninitialized_variables import Initialization
from tacls.analyse.shared.effects import Effects
from tacls.analyse.shared.reachability import reachable
from tacls.analyse.shared.variables import COMPUTING, Mentions
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import Address, Const, Expr, Named, Op, is_hidden, subexpressions
from tacls.represent.ir.instructions import Instr, Kind
from tacls.represent.ir.opcodes import Opcode
from tacls.represent.ir.operators import (
    ADD,
    BOTH,
    EITHER,
    FLOAT_TO_BITS,
    NEGATED,
    NOT,
    POINTER_ADD,
    ROW,
    SUB,
    TEST,
    TO_CHARACTER,
    TO_INT,
    TO_INT8,
    TO_UNKNOWN,
    Operator,
)
from tacls.represent.ir.program import TOP
from tacls.represent.ir.storage import accesses
from tacls.represent.ir.types import I8, I16, PLAIN, U8, U16

_GIVES_INTEGER = frozenset({*NEGATED, NOT, BOTH, EITHER, TEST, TEST.implied, TO_INT, TO_INT.implied, FLOAT_TO_BITS})
_ON_BITS = frozenset({Opcode.AND, Opcode.OR, Opcode.XOR, Opcode.SHL, Opcode.SHR, Opcode.INVERT})
_PROMOTED = (PLAIN, I8, U8, I16, U16)  # a value of one of these is a plain integer
_READ_AN_INTEGER = ("getint", "getch", "getchar", "_ReadInteger")
_PASS_ON_ADDRESSES = (ADD, SUB, ROW)
_MEMORY = " memory"  # stands for every cell, so that a pointer can be followed through one


def trusted_type(flow: Flow, declared: str | None) -> str | None:
    """Where operators are untyped, nothing keeps a float out of what is declared to be an integer."""
    is_only_a_word = flow.semantics.mixed or (declared == "bool" and not flow.semantics.typed_values)
    return None if is_only_a_word else declared


def stated_type(flow: Flow, instr: Instr) -> str | None:
    """The type that an instruction's result has, whatever its operands hold."""
    if instr.kind is Kind.READ:
        is_integer = instr.type == "int" or not (instr.type or flow.semantics.mixed or flow.semantics.typed_values)
        return "int" if is_integer else None
    if instr.kind is Kind.CALL and instr.name in _READ_AN_INTEGER:
        return trusted_type(flow, "int")
    return trusted_type(flow, instr.type) if instr.type and instr.kind in (Kind.ASSIGN, Kind.CALL) else None


def has_unknown_type(expr: Expr, integers: Container[str]) -> bool:
    """The result of a call waits in a hidden variable. If the function is not declared, it may be a float or a long."""
    if isinstance(expr, Op):
        if expr.op.loads or expr.op.untyped in (TO_INT, TO_INT8):
            return False
        return expr.op is TO_UNKNOWN or any(has_unknown_type(arg, integers) for arg in expr.args)
    return isinstance(expr, str) and is_hidden(expr) and expr not in integers


def gives_an_integer(op: Operator, operand: Expr, integers: Container[str], is_mixed: bool) -> bool:
    """Of a plain arithmetic operator, although this operand is not known to be an integer."""
    if op.untyped in (TO_INT, TO_INT8):
        return True
    return op not in (ADD, SUB) and not has_unknown_type(operand, integers) and (op.opcode in _ON_BITS or not is_mixed)


def _spread(flow: Flow, suspects: set[str], is_innocent: Callable[[Instr], bool]) -> None:
    """Adds the target of each assignment that is not innocent, and then looks again at what reads that target."""
    reads = flow.get(Mentions).reads
    suspects.update(flow.function.names if flow.has_unknown_effects else ())
    pending = [index for index, instr in enumerate(flow.instrs) if instr.dest]
    while pending:
        instr = flow.instrs[pending.pop()]
        if instr.dest and instr.dest not in suspects and instr.type != "int" and not is_innocent(instr):
            suspects.add(instr.dest)
            pending += reads[instr.dest]


class Integers:
    """Where operators are untyped and the program has other values, a variable is judged by all its assignments."""

    def __init__(self, flow: Flow) -> None:
        self._mixed, self._typed_values = flow.semantics.mixed, flow.semantics.typed_values
        self._instrs = flow.instrs
        self._others: set[str] = set()
        if not self._mixed:
            return
        self._others.update(flow.function.params, flow.function.inputs)
        self._others.update(flow.get(Effects).shared, flow.get(Initialization).maybe_unassigned)
        _spread(flow, self._others, self._assigns_one)

    def _assigns_one(self, instr: Instr) -> bool:
        return instr.kind in COMPUTING and all(map(self.holds, instr.args))

    def is_float(self, expr: Expr) -> bool:
        """Whether some assignment in the function plainly makes it one."""
        assigned = (instr.args[0] for instr in self._instrs if instr.dest == expr and instr.kind is Kind.ASSIGN)
        parts = (part for value in (expr, *assigned) for part in subexpressions(value))
        return self._mixed and any(
            isinstance(part.value, float)
            if isinstance(part, Const)
            else isinstance(part, Op) and part.op.gives.is_float
            for part in parts
        )

    def holds(self, expr: Expr) -> bool:
        """In a typed language, ask this only of the operands of integer operators."""
        if isinstance(expr, Named):
            expr = expr.constant
        if isinstance(expr, Const):
            return type(expr.value) is int
        if not isinstance(expr, Op):
            return expr not in self._others
        if not self._mixed:
            has_integer_type = expr.op.gives in _PROMOTED and expr.op is not TO_UNKNOWN
            return expr.op in _GIVES_INTEGER or expr.op.compares or expr.op.is_strict or has_integer_type
        if expr.op in _GIVES_INTEGER:
            return not self._typed_values
        changes_type = expr.op.gives.is_float or expr.op in (TO_CHARACTER, TO_UNKNOWN)
        return not expr.op.loads and not changes_type and all(map(self.holds, expr.args))


class Addresses:
    """A variable is judged by all its assignments."""

    def __init__(self, flow: Flow) -> None:
        function, effects = flow.function, flow.get(Effects)
        # Source code is typed: its plain `+` takes only numbers, and other operators move its pointers.
        self._is_possible = flow.notation.jumps
        self._names = {name for name in function.params if function.param_types.get(name) != "int"}
        self._names |= effects.shared | function.globals
        # The inputs of a fragment that uses no memory are numbers.
        if any(instr.touches_memory for instr in flow.instrs) or function.name != TOP:
            self._names.update(function.inputs, flow.get(Initialization).maybe_unassigned, effects.storage.outside)
        _spread(flow, self._names, self._assigns_a_number)

    def _assigns_a_number(self, instr: Instr) -> bool:
        return instr.kind is Kind.READ or (instr.kind in COMPUTING and not any(map(self.may_be, instr.args)))

    def may_be(self, expr: Expr) -> bool:
        if not self._is_possible:
            return False
        if isinstance(expr, Op):
            is_one = expr.op.loads or (expr.op.gives.is_pointer and not expr.op.compares)
            return is_one or (expr.op in _PASS_ON_ADDRESSES and any(map(self.may_be, expr.args)))
        return isinstance(expr, Address) or expr in self._names


def pointer_variables(flow: Flow) -> set[str]:
    """Those that are given an address, and those from which an address that is accessed may come."""
    storage = flow.get(Effects).storage
    values: dict[Expr, list[Expr]] = {_MEMORY: list(storage.addressed)}
    for instr in flow.instrs:
        if instr.dest and instr.kind in COMPUTING:
            values.setdefault(instr.dest, []).extend(instr.args)
        elif instr.kind is Kind.STORE:
            values[_MEMORY].append(instr.args[-1])
    given_addresses = _given_addresses(flow)

    def sources(expr: Expr) -> Sequence[Expr]:
        if not isinstance(expr, Op):
            return values.get(expr, ())
        if expr.op.loads:
            return [_MEMORY]
        # In `p + i`, the address is the operand that is known to be one, or else the first.
        known = [each for each in summands(expr) if isinstance(each, Address) or each in given_addresses]
        return known or [each for each in summands(expr) if isinstance(each, str | Op)][:1]

    accessed = reachable((address[0] for instr in flow.instrs for address in accesses(instr)), sources)
    names = given_addresses.union(each for each in accessed if isinstance(each, str))
    return names - storage.outside - storage.sizes.keys() - {_MEMORY}


def summands(expr: Expr) -> tuple[Expr, ...]:
    """The operands whose address it may hold."""
    if not isinstance(expr, Op):
        return (expr,)
    keeps_first = expr.op in (SUB, POINTER_ADD) or expr.op.stays_inside or expr.op.opcode is Opcode.AS_IS
    return expr.args if expr.op is ADD else expr.args[:1] if keeps_first else ()


def _given_addresses(flow: Flow) -> set[str]:
    outside = flow.get(Effects).storage.outside
    first = [instr.dest for instr in flow.instrs if instr.dest and instr.kind is Kind.ALLOC]
    copied_to: dict[Expr, list[str]] = {}
    for instr in flow.instrs:
        if instr.dest and instr.kind in COMPUTING:
            for source in (each for value in instr.args for each in summands(value)):
                copied_to.setdefault(source, []).append(instr.dest)
                if isinstance(source, Address) or source in outside:
                    first.append(instr.dest)
    return outside.union(reachable(first, copied_to.get))

"""Where each pointer may point. One answer for the whole function, whatever the order of its statements."""

from collections.abc import Iterable

from tacls.represent.ir.expressions import Address, Expr, Op
from tacls.represent.ir.instructions import NOT_UNDERSTOOD, Instr, Kind
from tacls.represent.ir.library import COPY
from tacls.represent.ir.opcodes import Opcode
from tacls.represent.ir.operators import ADD, ADDRESS_ARITHMETIC, SUB, Operator
from tacls.represent.ir.program import Function
from tacls.represent.ir.storage import Storage
from tacls.support.caching import lazy

# A set of: "&x" for a variable, a name for outside memory, an index for an allocation, a `parameter`, and these two.
Origins = frozenset[str]
ANYWHERE, _NUMBER = "?", "#"
UNKNOWN: Origins = frozenset({ANYWHERE, _NUMBER})
_NOT_A_POINTER: Origins = frozenset({_NUMBER})
_MOST = 16
_PARAMETER = " parameter "
_STRINGS: Origins = frozenset({" literal"})
_KEEP_NO_ADDRESS = frozenset({Kind.BRANCH, Kind.FREE, Kind.ALLOC, Kind.NOP})


def parameter(position: int) -> str:
    """The origin of what a parameter points to when the function is called."""
    return f"{_PARAMETER}{position}"


def position_of(origin: str) -> int | None:
    return int(origin.removeprefix(_PARAMETER)) if origin.startswith(_PARAMETER) else None


def is_made_from_a_number(op: Operator) -> bool:
    """Whether it gives a pointer that may point to anything whose address was ever turned into a number."""
    return op.opcode is Opcode.CONVERT and op.gives.is_pointer


def _is_arithmetic(instr: Instr) -> bool:
    value = instr.args[0] if instr.kind is Kind.ASSIGN else None
    return isinstance(value, Op) and value.op.opcode.on_integers is not None and not value.op.gives.is_pointer


class Aliases:
    def __init__(self, function: Function, storage: Storage, parameters_apart: bool = False) -> None:
        """`parameters_apart` is for summaries. Two parameters may point to the same memory all the same."""
        self._function, self._storage = function, storage
        self._is_typed = storage.has_pointer_types
        assigned = {instr.dest for instr in function.instrs}
        given = {
            *function.params,
            *function.inputs,
            *function.globals,
            *storage.addressed,
            *function.names.keys() - (() if Kind.OPAQUE in function.kinds else assigned),
        }
        self._origins: dict[str, Origins] = dict.fromkeys(given, UNKNOWN)
        self._origins |= {name: frozenset({name}) for name in storage.outside}
        self._origins |= {name: frozenset({f"&{name}"}) for name, each in function.statics.items() if each.size}
        fixed = set(self._origins)
        for position, name in enumerate(function.params if parameters_apart or self._is_typed else ()):
            if name not in function.globals and name not in storage.addressed:
                self._origins[name] = frozenset({parameter(position), _NUMBER})
                fixed.discard(name)
        pending = [index for index, instr in enumerate(function.instrs) if instr.dest and instr.dest not in fixed]
        if self._is_typed:  # most statements are arithmetic, which in C gives no address whatever it reads
            numbers = {index for index in pending if _is_arithmetic(function.instrs[index])}
            for name in {function.instrs[index].dest or "" for index in numbers}:
                self._origins[name] = self._origins.get(name, frozenset()) | _NOT_A_POINTER
            pending = [index for index in pending if index not in numbers]
        readers: dict[str, list[int]] = {}
        for index in pending:
            for name in function.instrs[index].reads:
                readers.setdefault(name, []).append(index)
        pending.reverse()
        while pending:
            index = pending.pop()
            dest = function.instrs[index].dest or ""
            old = self._origins.get(dest, frozenset())
            new = old | self._assigned_by(function.instrs[index], index)
            new = UNKNOWN if len(new) > _MOST or ANYWHERE in new else new
            if new != old:
                self._origins[dest] = new
                pending += readers.get(dest, ())

    def _assigned_by(self, instr: Instr, index: int) -> Origins:
        if instr.kind is Kind.ASSIGN and self._takes_a_new_block(index):
            return frozenset({str(index - 1)})
        if instr.kind in (Kind.ASSIGN, Kind.PHI):
            return frozenset().union(*map(self._of, instr.args))
        if instr.kind is Kind.ALLOC:
            return frozenset({str(index)})
        return _NOT_A_POINTER if instr.kind in (Kind.READ, Kind.DECLARE, Kind.UNDEF) else UNKNOWN

    def _takes_a_new_block(self, index: int) -> bool:
        """As in `p = malloc(n)`, where the block waits in a hidden variable that other statements use too."""
        instr, earlier = self._function.instrs[index], self._function.instrs[index - 1]
        if not index or earlier.kind is not Kind.ALLOC or not self._is_typed:
            return False
        return instr.reads == (earlier.dest,) and all(each.op.opcode is Opcode.RETYPE for each in instr.operations)

    def _of(self, expr: Expr) -> Origins:
        if isinstance(expr, str):
            return self._origins.get(expr, frozenset())
        if isinstance(expr, Address):
            return frozenset({"&" + expr.name})
        if not isinstance(expr, Op):
            return _NOT_A_POINTER
        if expr.op.stays_inside or expr.op.opcode in (Opcode.AS_IS, Opcode.KEEP):
            return self._of(expr.args[0])
        # LLVM's `select` and `inttoptr`, among others, may give any address.
        if expr.op.is_strict or expr.op.loads or is_made_from_a_number(expr.op):
            return UNKNOWN
        if expr.op not in ADDRESS_ARITHMETIC or self._is_typed:
            return _STRINGS if expr.op.opcode is Opcode.LITERAL else _NOT_A_POINTER
        left, right = self._of(expr.args[0]), self._of(expr.args[1])
        if expr.op is ADD:  # one operand is the address, if the other is a number
            both = (left if _NUMBER in right else frozenset()) | (right if _NUMBER in left else frozenset())
            return both if _NUMBER in left & right else both - _NOT_A_POINTER
        return left | _NOT_A_POINTER if expr.op is SUB and right != _NOT_A_POINTER else left

    def accessed(self, address: tuple[Expr, ...]) -> Origins:
        """What a load or store with these address operands may touch."""
        base = address[0]
        if len(address) == 2 and isinstance(base, str) and base in self._storage.addressed:
            # Indexing a variable that was given a size means its own memory.
            return self._of(Address(base)) if base in self._storage.sizes else UNKNOWN
        return self._of(base) - _NOT_A_POINTER or UNKNOWN

    def may_overlap(self, a: Origins, b: Origins) -> bool:
        return not a.isdisjoint(b - _NOT_A_POINTER) or self._may_be_among(a, b) or self._may_be_among(b, a)

    def is_vague(self, origins: Origins) -> bool:
        """Whether it may be memory that has another origin."""
        return ANYWHERE in origins or not self._parameters.isdisjoint(origins)

    def _may_be_among(self, vague: Origins, others: Origins) -> bool:
        """In C, a parameter points to something older than the call, and no pointer can guess a secret address."""
        if not self._is_typed:
            return ANYWHERE in vague
        if ANYWHERE in vague:
            return not others <= self.secret
        return not others <= self._own and not self._parameters.isdisjoint(vague)

    @lazy
    def _parameters(self) -> Origins:
        return frozenset(map(parameter, range(len(self._function.params))))

    @lazy
    def _own(self) -> Origins:
        """What this call of the function makes."""
        locals = self._storage.addressed - self._function.globals
        return frozenset({*map(str, self._function.indexes(Kind.ALLOC)), *(f"&{name}" for name in locals)})

    @lazy
    def secret(self) -> Origins:
        """In C: the function's own memory whose address only gets into variables of which all the origins are known."""
        if not self._function.kinds.isdisjoint(NOT_UNDERSTOOD):
            return frozenset()
        told: set[str] = set()
        for index, instr in enumerate(self._function.instrs):
            values = [op.args[0] for op in instr.operations if op.op.opcode is Opcode.CONVERT and op.op.type.is_pointer]
            is_followed = instr.dest is not None and ANYWHERE not in self._of(instr.dest)
            if instr.kind is Kind.STORE:
                values.append(instr.args[-1])
            elif instr.kind is Kind.ALLOC and (not is_followed or instr.dest in self._function.globals):
                told.add(str(index))
            elif instr.kind is Kind.ASSIGN:
                told.update(() if is_followed else self._assigned_by(instr, index))
            elif instr.kind not in _KEEP_NO_ADDRESS and instr.name != COPY:
                values += instr.args
            told.update(*map(self._of, values))
        return self._own - told

    def reached_from(self, arguments: Iterable[Expr]) -> Origins:
        """What a callee may touch, if it uses one of these as an address."""
        return frozenset().union(*map(self._of, arguments)) - _NOT_A_POINTER or UNKNOWN

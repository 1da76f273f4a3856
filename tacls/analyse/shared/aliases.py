"""Where each pointer may point. One answer for the whole function, whatever the order of its statements."""

from collections.abc import Iterable

from tacls.represent.ir.expressions import Address, Expr, Op
from tacls.represent.ir.instructions import Instr, Kind
from tacls.represent.ir.opcodes import Opcode
from tacls.represent.ir.operators import ADD, ADDRESS_ARITHMETIC, SUB
from tacls.represent.ir.program import Function
from tacls.represent.ir.storage import Storage

# A set of: "&x" for a variable, a name for outside memory, an index for an allocation, a `parameter`, and these two.
Origins = frozenset[str]
ANYWHERE, _NUMBER = "?", "#"
UNKNOWN: Origins = frozenset({ANYWHERE, _NUMBER})
_NOT_A_POINTER: Origins = frozenset({_NUMBER})
_MOST = 16
_PARAMETER = " parameter "


def parameter(position: int) -> str:
    """The origin of what a parameter points to when the function is called."""
    return f"{_PARAMETER}{position}"


def position_of(origin: str) -> int | None:
    return int(origin.removeprefix(_PARAMETER)) if origin.startswith(_PARAMETER) else None


def may_overlap(a: Origins, b: Origins) -> bool:
    return ANYWHERE in a or ANYWHERE in b or not a.isdisjoint(b - _NOT_A_POINTER)


class Aliases:
    def __init__(self, function: Function, storage: Storage, parameters_apart: bool = False) -> None:
        """`parameters_apart` is for summaries. Two parameters may point to the same memory all the same."""
        self._storage = storage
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
        fixed = set(self._origins)
        for position, name in enumerate(function.params if parameters_apart else ()):
            if name not in function.globals and name not in storage.addressed:
                self._origins[name] = frozenset({parameter(position), _NUMBER})
                fixed.discard(name)
        pending = [index for index, instr in enumerate(function.instrs) if instr.dest and instr.dest not in fixed]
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
        if instr.kind in (Kind.ASSIGN, Kind.PHI):
            return frozenset().union(*map(self._of, instr.args))
        if instr.kind is Kind.ALLOC:
            return frozenset({str(index)})
        return _NOT_A_POINTER if instr.kind in (Kind.READ, Kind.DECLARE, Kind.UNDEF) else UNKNOWN

    def _of(self, expr: Expr) -> Origins:
        if isinstance(expr, str):
            return self._origins.get(expr, frozenset())
        if isinstance(expr, Address):
            return frozenset({"&" + expr.name})
        if isinstance(expr, Op) and expr.op.is_strict:  # `select` and `inttoptr`, among others, may give any address
            return self._of(expr.args[0]) if expr.op.opcode is Opcode.INSIDE else UNKNOWN
        if isinstance(expr, Op) and expr.op.loads:
            return UNKNOWN
        if not isinstance(expr, Op) or expr.op not in ADDRESS_ARITHMETIC:
            return _NOT_A_POINTER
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

    def reached_from(self, arguments: Iterable[Expr]) -> Origins:
        """What a callee may touch, if it uses one of these as an address."""
        return frozenset().union(*map(self._of, arguments)) - _NOT_A_POINTER or UNKNOWN

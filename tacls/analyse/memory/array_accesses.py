"""The loads and stores that go to an array of known size, each with its index."""

from collections.abc import Iterator
from math import gcd, prod

from tacls.analyse.memory.subscripts import DEEPEST, ZERO, Access, Array, addresses_in, moved, only_definition
from tacls.analyse.memory.typed_subscripts import TypedSubscripts
from tacls.analyse.queries.induction_variables import integer_at
from tacls.analyse.shared.effects import Effects
from tacls.analyse.shared.recent_definitions import Definitions, recent_definitions
from tacls.analyse.shared.variables import Mentions
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import Address, Const, Expr, Op, const, is_hidden
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.operators import ADD, MUL, POINTER_ADD, ROW, SHL, SUB
from tacls.represent.ir.storage import accesses, element

_WIDEST = 8  # bytes in an element
_MOST_VARIABLES = 32  # that one index is followed through


def array_accesses(flow: Flow) -> list[Access]:
    if flow.notation.single_assignment:  # an index keeps its value from the address to the access
        found = ((each, Array(each.array, each.size, each.made_at)) for each in flow.function.subscripts())
        return [Access(each.at, flow.instrs[each.at].args[0], array, each.value) for each, array in found]
    finder = TypedSubscripts(flow) if flow.semantics.typed_memory else _Finder(flow)
    return list(dict.fromkeys(finder.accesses()))


class _Finder:
    def __init__(self, flow: Flow) -> None:
        self._flow, self._effects = flow, flow.get(Effects)
        function, self._storage = flow.function, self._effects.storage
        # The sizes that declarations give, and where they are.
        self._shapes: dict[str, tuple[tuple[int, ...], int | None]] = {
            name: (shape, None) for name, shape in function.context.array_shapes if name in function.globals
        }
        self._shapes |= {name: ((each.size,), None) for name, each in function.statics.items() if each.size}
        declared: set[str] = set()
        for index in function.indexes(Kind.DECLARE) if Kind.DECLARE in function.kinds else ():
            instr = flow.instrs[index]
            if instr.name in declared or not instr.shape:
                self._shapes.pop(instr.name, None)
            else:
                self._shapes[instr.name] = instr.shape, index
            declared.add(instr.name)

    def accesses(self) -> Iterator[Access]:
        flow = self._flow
        if not (self._shapes or Kind.ALLOC in flow.function.kinds or not flow.notation.jumps):
            return
        for at, instr in enumerate(flow.instrs):
            for written, address, _ in addresses_in(instr) if instr.touches_memory else ():
                for array, index in self._indexed(at, *address):
                    yield Access(at, written, array, index)

    def _indexed(self, at: int, base: Expr, index: Expr | None = None) -> Iterator[tuple[Array, Expr]]:
        """One array for each dimension."""
        indexes, widths = [index or ZERO], [1]
        while isinstance(base, Op) and base.op is ROW:
            indexes.insert(0, base.args[1])
            widths.insert(0, integer_at(self._flow, base.args[2], at) or 1)
            base = base.args[0]
        if isinstance(base, str) and base in self._storage.outside and self._flow.notation.jumps:
            yield from self._declared(base, indexes)
            return
        is_source_code = not self._flow.notation.jumps  # TAC does not say how long a row is
        if isinstance(base, str) and base in self._storage.addressed and base in self._shapes and index:
            base = Address(base)  # `a[i]` after `DEC a 40`
        if (found := self._target(base, at, DEEPEST, True)) and (is_source_code or len(indexes) == 1):
            array, offset = found
            rows = array._replace(size=array.size // widths[0], unit="row") if len(indexes) > 1 else array
            yield rows, moved(offset, indexes[0])
        if is_source_code and isinstance(base, str):
            for level in range(1, len(indexes)):
                row = Array(f"a row of {base}", widths[level - 1] // widths[level], found and found[0].made_at)
                yield row, indexes[level]

    def _declared(self, name: str, indexes: list[Expr]) -> Iterator[tuple[Array, Expr]]:
        """In TAC, `declare int a[10]` does not say whether an index counts elements or bytes."""
        shape, at = self._shapes.get(name, ((), None))
        sizes = (prod(shape),) if len(indexes) == 1 else shape
        if prod(shape) > 1 and len(sizes) == len(indexes):  # `tacls lower` declares any array as `a[1]`
            width = self._flow.get(element_width, name)
            for level, (size, index) in enumerate(zip(sizes, indexes, strict=True)):
                title = f"a row of {name}" if level else name
                yield Array(title, size * width, at, "element" if width == 1 else "byte"), index

    def _target(self, address: Expr, at: int, depth: int, is_access: bool) -> tuple[Array, Expr] | None:
        """The array that an address points into, and its offset. Away from the access, that must be a constant."""
        if not depth:
            return None
        if isinstance(address, Address):
            shape, made_at = self._shapes.get(address.name, ((), None))
            is_reserved = address.name in self._storage.sizes or (
                made_at is None and self._flow.semantics.byte_addresses
            )
            unit = "byte" if self._flow.semantics.byte_addresses else "element"
            return (Array(address.name, shape[0], made_at, unit), ZERO) if shape and is_reserved else None
        if isinstance(address, Op) and address.op in (ADD, POINTER_ADD, SUB):
            for base, offset in (address.args, address.args[::-1])[: 1 + (address.op is ADD)]:
                amount = None if is_access else integer_at(self._flow, offset, at)
                if (is_access or amount is not None) and (found := self._target(base, at, depth - 1, is_access)):
                    step = offset if amount is None else const(amount)
                    return found[0], moved(found[1], step, address.op.untyped)
        return self._target_of_variable(address, at, depth, is_access) if isinstance(address, str) else None

    def _target_of_variable(self, name: str, at: int, depth: int, is_access: bool) -> tuple[Array, Expr] | None:
        flow = self._flow
        if name in self._shapes and not flow.notation.jumps:
            return Array(name, prod(self._shapes[name][0])), ZERO
        if name in self._effects.shared or is_hidden(name) or not flow.get(Mentions).assignments.get(name):
            return None
        recent: Definitions = flow.get(recent_definitions, at) if is_access and flow.notation.jumps else {}
        if name in recent:
            return self._target(recent[name], at, depth - 1, True)
        source = only_definition(flow, name, at)
        if source is None:
            return None
        instr = flow.instrs[source]
        if instr.kind is Kind.ALLOC:
            size = integer_at(flow, instr.args[0], source)
            return (Array(name, size, source), ZERO) if size and size > 0 else None
        return self._target(instr.args[0], source, depth - 1, False) if instr.kind is Kind.ASSIGN else None


def element_width(flow: Flow, name: str) -> int:
    """In bytes: the widest that the indexes allow. With `t = i * 4` and `a[t]`, that is 4."""
    addresses = (each for at in flow.get(Mentions).reads[name] for each in accesses(flow.instrs[at]) if len(each) == 2)
    return gcd(_WIDEST, *(_factor(flow, index, {}) for base, index in addresses if element(base, index)[0] == name))


def _factor(flow: Flow, expr: Expr, known: dict[str, int]) -> int:
    """A power of two that may divide every value of the expression. What is unknown may be a multiple of any."""
    if isinstance(expr, Const) and isinstance(expr.value, int):
        return gcd(_WIDEST, expr.value)
    if isinstance(expr, str):
        if expr not in known and len(known) < _MOST_VARIABLES:
            known[expr] = _WIDEST
            assigned = (flow.instrs[at] for at in flow.get(Mentions).assignments.get(expr, ()))
            factors = [_factor(flow, each.args[0], known) for each in assigned if each.kind is Kind.ASSIGN]
            known[expr] = gcd(_WIDEST, *factors)
        return known.get(expr, _WIDEST)
    if not isinstance(expr, Op) or expr.op not in (ADD, SUB, MUL, SHL):
        return _WIDEST
    left, right = (_factor(flow, arg, known) for arg in expr.args)
    if expr.op is SHL:
        count = expr.args[1].value if isinstance(expr.args[1], Const) else None
        right = 1 << count if isinstance(count, int) and 0 <= count < _WIDEST else _WIDEST
    return gcd(left, right) if expr.op in (ADD, SUB) else gcd(_WIDEST, left * right)

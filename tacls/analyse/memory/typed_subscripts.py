"""The subscripts of C, where memory counts bytes and a pointer may lead into the middle of an array."""

from collections.abc import Iterator
from itertools import pairwise
from math import prod
from typing import NamedTuple

from tacls.analyse.analyses.conditional_constants import Certainties
from tacls.analyse.memory.subscripts import DEEPEST, ZERO, Access, Array, addresses_in, moved, only_definition
from tacls.analyse.shared.effects import Effects
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import Const, Expr, Op, by_value, const, is_hidden, source_name
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.opcodes import Opcode
from tacls.represent.ir.operators import ADD, SUB
from tacls.represent.ir.storage import is_local_object


class _Level(NamedTuple):
    """One dimension of an access."""

    subscript: Expr
    stride: int | None  # in bytes; None for a row of variable length
    is_whole: bool = True  # False if only a member of the element is accessed


class _Target(NamedTuple):
    """An object, and a place in it."""

    name: str
    bytes: int
    made_at: int | None
    offset: int = 0


class TypedSubscripts:
    def __init__(self, flow: Flow) -> None:
        self._flow, function = flow, flow.function
        self._shapes = {name: shape for name, shape in function.context.array_shapes if name in function.globals}
        self._cells = dict(function.context.global_types)

    def accesses(self) -> Iterator[Access]:
        for at, instr in enumerate(self._flow.instrs):
            for written, address, size in addresses_in(instr) if instr.touches_memory else ():
                for array, subscript in self._indexed(at, address, size):
                    yield Access(at, written, array, subscript)

    def _number(self, expr: Expr, at: int) -> int | None:
        known = expr if isinstance(expr, Const) else self._flow.get(Certainties).value(by_value(expr), at)
        return int(known.value) if known and isinstance(known.value, int) else None

    def _levels(self, at: int, address: tuple[Expr, ...], size: int) -> tuple[Expr, list[_Level], int]:
        """The pointer that an access starts from, its dimensions from the outermost, and the bytes of one cell.

        Nothing says how long an array inside a struct is, so its dimensions are left out.
        """
        base, levels = address[0], [_Level(index, size) for index in address[1:]] or [_Level(ZERO, size)]
        is_whole = True
        while isinstance(base, Op) and base.op.opcode in (Opcode.ROW, Opcode.FIELD):
            if base.op.opcode is Opcode.FIELD:
                base, levels, is_whole, size = base.args[0], [], False, 1
                continue
            width = self._number(base.args[2], at)
            stride = abs(width) * base.op.type.size if width else None
            inner = levels.pop(0).subscript if levels and stride and levels[0].stride == stride else ZERO
            subscript = moved(inner, base.args[1], SUB if width and width < 0 else ADD)
            levels.insert(0, _Level(subscript, stride, is_whole))
            base = base.args[0]
        return base, levels, size

    def _indexed(self, at: int, address: tuple[Expr, ...], size: int) -> Iterator[tuple[Array, Expr]]:
        """One array for each dimension."""
        base, levels, cell = self._levels(at, address, size)
        if not levels:
            return
        target, (subscript, stride, is_whole) = self._target(base, at, DEEPEST, cell), levels[0]
        if target and stride and not target.offset % stride and target.bytes >= stride:
            # A block may end inside its last struct or row, if nothing uses the rest.
            count = target.bytes // stride if is_whole and len(levels) == 1 else -(-target.bytes // stride)
            array = Array(target.name, count, target.made_at, "row" if len(levels) > 1 else "element")
            yield array, moved(const(target.offset // stride), subscript)
        if isinstance(base, str) and not is_hidden(base):
            for outer, inner in pairwise(levels):
                if outer.stride and inner.stride:
                    row = Array(
                        f"a row of {source_name(base)}", outer.stride // inner.stride, target and target.made_at
                    )
                    yield row, inner.subscript

    def _target(self, address: Expr, at: int, depth: int, cell: int | None) -> _Target | None:
        """`cell` is the size of what the address points to, as long as no cast has hidden that."""
        if not depth:
            return None
        if isinstance(address, str):
            return self._target_of_variable(address, at, depth, cell)
        if not isinstance(address, Op):
            return None
        if address.op.opcode is Opcode.RETYPE:
            return self._target(address.args[0], at, depth - 1, None)
        if address.op.opcode is not Opcode.ROW:
            return None
        index, width = (self._number(each, at) for each in address.args[1:])
        found = self._target(address.args[0], at, depth - 1, address.op.type.size)
        if found is None or index is None or width is None:
            return None
        return found._replace(offset=found.offset + index * width * address.op.type.size)

    def _target_of_variable(self, name: str, at: int, depth: int, cell: int | None) -> _Target | None:
        flow = self._flow
        if (static := flow.function.statics.get(name)) and static.size:
            return _Target(name, static.size * static.type.size, None)
        if name in self._shapes:
            cell = self._cells[name].size if name in self._cells else cell
            return _Target(name, prod(self._shapes[name]) * cell, None) if cell else None
        source = None if name in flow.get(Effects).shared else only_definition(flow, name, at)
        if source is None:
            return None
        instr = flow.instrs[source]
        if instr.kind is Kind.ALLOC:
            count = self._number(instr.args[0], source)
            is_named = is_local_object(instr) and not is_hidden(name)
            title = name if is_named else f"the block from {instr.name}" if instr.name else "this object"
            return _Target(title, count * instr.stores.size, source) if count and count > 0 else None
        return self._target(instr.args[0], source, depth - 1, cell) if instr.kind is Kind.ASSIGN else None

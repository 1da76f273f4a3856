"""Which cell of memory each load and store means, as far as value numbers tell.

An address is a sum of values and a number. Two that differ only in the number are different cells, unless one is
wide enough to reach the other.
"""

from typing import NamedTuple

from tacls.analyse.analyses.global_value_numbering import ValueNumbers
from tacls.analyse.framework.analysis import grouped, members
from tacls.analyse.shared.affine_expressions import MOST_TERMS, Affine, Symbol, affine_result
from tacls.analyse.shared.aliases import Origins
from tacls.analyse.shared.effects import Effects
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import Address, Const, Expr, Op
from tacls.represent.ir.opcodes import Opcode
from tacls.represent.ir.operators import MUL, Operator
from tacls.represent.ir.storage import Access, typed_accesses
from tacls.represent.ir.types import PLAIN, POINTER, Type
from tacls.represent.ir.values import Wide
from tacls.support.caching import Memo

_WORD = 4  # bytes, where addresses count them
_AFFINE = (Opcode.ADD, Opcode.SUB, Opcode.MUL)


class Cell(NamedTuple):
    address: Affine
    origins: Origins  # the allocations that it may lie in
    type: Type = PLAIN


class Cells:
    def __init__(self, flow: Flow) -> None:
        self._bits, self._width = flow.semantics.bits, _WORD if flow.semantics.byte_addresses else 1
        self._is_typed = flow.semantics.typed_memory
        self._address_bits = POINTER.bits if self._is_typed else self._bits
        self._storage = flow.get(Effects).storage
        self._numbers = flow.get(ValueNumbers)
        self.aliases = flow.get(Effects).aliases
        self._sums: list[Affine] = []
        for node in range(len(self._numbers.of)):
            self._sums.append(self._sum(node))
        # By instruction, and then by the load or store. Code that cannot run has none.
        self.at = {
            index: {access: self._cell(index, access) for access in typed_accesses(flow.instrs[index])}
            for index in self._numbers.graph.operands
            if flow.instrs[index].touches_memory
        }
        self.universe = list(dict.fromkeys(cell for cells in self.at.values() for cell in cells.values()))
        self.bit = {cell: 1 << position for position, cell in enumerate(self.universe)}
        self._by_origins = grouped(cell.origins for cell in self.universe)
        self._by_terms = grouped(cell.address.terms for cell in self.universe)
        self._by_place = grouped((cell.address, self._size(cell)) for cell in self.universe)
        self._sizes = {size for _, size in self._by_place}
        self.within: Memo[Origins, int] = Memo(self._within)
        self.overlapping: Memo[Cell, int] = Memo(self._overlapping)  # the cells that may share a byte with it

    def loaded_by(self, index: int, load: Op) -> Cell:
        return self.at[index][Access.of_load(load)]

    def same_as(self, cell: Cell) -> int:
        """Its value can stand for theirs, so they have its type too."""
        found = members(self._by_place[cell.address, self._size(cell)])
        return sum(1 << position for position in found if self.universe[position].type == cell.type)

    def covered_by(self, cell: Cell) -> int:
        return sum(self._starting(cell, size, range(self._size(cell) - size + 1)) for size in self._sizes)

    def _overlapping(self, cell: Cell) -> int:
        near = sum(self._starting(cell, size, range(1 - size, self._size(cell))) for size in self._sizes)
        return self.within[cell.origins] & ~self._by_terms[cell.address.terms] | near

    def _starting(self, cell: Cell, size: int, distances: range) -> int:
        offset, terms = cell.address
        return sum(self._by_place.get((Affine(offset + by, terms), size), 0) for by in distances)

    def _size(self, cell: Cell) -> int:
        return cell.type.size if self._is_typed else self._width

    def in_variable(self, name: str) -> int:
        """The cells that are surely a part of a variable whose address is taken."""
        return self._by_terms.get(Affine.of(Symbol("address", 0, name)).terms, 0)

    def beside(self, index: int, pointer: tuple[Expr, ...]) -> int:
        """The cells at a known distance from where it points, which lie in the same allocation."""
        return self._by_terms.get(self._cell(index, Access(pointer, PLAIN)).address.terms, 0)

    def _within(self, origins: Origins) -> int:
        return sum(bits for other, bits in self._by_origins.items() if self.aliases.may_overlap(origins, other))

    def _cell(self, index: int, access: Access) -> Cell:
        operands, type = access.address, access.type if self._is_typed else PLAIN
        nodes, base = self._numbers.graph.operands[index], operands[0]
        address = self._sums[nodes[base]]
        if len(operands) == 2 and not self._is_typed and isinstance(base, str) and base in self._storage.addressed:
            # Indexing a variable that was given a size means its own memory. For a global, that is not known here.
            indexed = Symbol("indexed", self._numbers.of[nodes[base]], base)
            address = Affine.of(Symbol("address", 0, base) if base in self._storage.sizes else indexed)
        for offset in operands[1:]:
            address = address.plus(self._sums[nodes[offset]], type.size, self._address_bits)
        return Cell(address, self.aliases.accessed(operands), type)

    def _sum(self, node: int) -> Affine:
        op, operands, _, label = self._numbers.graph.nodes[node]
        number, found = self._numbers.of[node], None
        if number < node:
            return self._sums[number]
        if isinstance(label, Const) and type(label.value) in (int, Wide):
            return Affine(int(label.value))
        if isinstance(label, Address):
            return Affine.of(Symbol("address", 0, label.name))
        if isinstance(op, Operator) and not op.is_strict:
            found = self._result(op, [self._sums[each] for each in operands])
        return found if found and len(found.terms) <= MOST_TERMS else Affine.of(Symbol("value", number))

    def _result(self, op: Operator, operands: list[Affine]) -> Affine | None:
        if op.opcode in _AFFINE and (op.type in (PLAIN, POINTER) or op.type.is_wide):
            return affine_result(op.untyped, operands, op.type.bits if op.type.is_wide else self._bits)
        if op.opcode is Opcode.RETYPE:
            return operands[0]
        if op.opcode is Opcode.FIELD:
            return operands[0].plus(operands[1], 1, self._address_bits)
        if op.opcode is Opcode.ROW and (steps := affine_result(MUL, operands[1:], self._address_bits)):
            return operands[0].plus(steps, op.type.size, self._address_bits)
        return None

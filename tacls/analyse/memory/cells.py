"""Which cell of memory each load and store means, as far as value numbers tell.

An address is a sum of values and a number. Two that differ only in the number are different cells.
"""

from typing import NamedTuple

from tacls.analyse.analyses.global_value_numbering import ValueNumbers
from tacls.analyse.framework.analysis import grouped
from tacls.analyse.shared.affine_expressions import MOST_TERMS, Affine, Symbol, affine_result
from tacls.analyse.shared.aliases import Origins, may_overlap
from tacls.analyse.shared.effects import Effects
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import Address, Const, Expr
from tacls.represent.ir.operators import ADD, MUL, POINTER_ADD, ROW, SUB, Operator
from tacls.represent.ir.storage import accesses
from tacls.support.caching import Memo

_WORD = 4  # bytes, where addresses count them


class Cell(NamedTuple):
    address: Affine
    origins: Origins  # the allocations that it may lie in


class Cells:
    def __init__(self, flow: Flow) -> None:
        self._bits, self._width = flow.semantics.bits, _WORD if flow.semantics.byte_addresses else 1
        self._storage = flow.get(Effects).storage
        self._numbers = flow.get(ValueNumbers)
        self.aliases = flow.get(Effects).aliases
        self._sums: list[Affine] = []
        for node in range(len(self._numbers.of)):
            self._sums.append(self._sum(node))
        # By instruction, and then by the operands of the address. Code that cannot run has none.
        self.at = {
            index: {operands: self._cell(index, operands) for operands in accesses(flow.instrs[index])}
            for index in self._numbers.graph.operands
            if flow.instrs[index].touches_memory
        }
        self.universe = list(dict.fromkeys(cell for cells in self.at.values() for cell in cells.values()))
        self.bit = {cell: 1 << position for position, cell in enumerate(self.universe)}
        self._by_origins = grouped(cell.origins for cell in self.universe)
        self._by_terms = grouped(cell.address.terms for cell in self.universe)
        self._by_address = grouped(cell.address for cell in self.universe)
        self.within: Memo[Origins, int] = Memo(self._within)

    def same_as(self, cell: Cell) -> int:
        return self._by_address[cell.address]

    def overlapping(self, cell: Cell) -> int:
        """The cells that may be this one."""
        offset, terms = cell.address
        near = sum(self._by_address.get(Affine(offset + by, terms), 0) for by in range(1 - self._width, self._width))
        return self.within[cell.origins] & ~self._by_terms[terms] | near

    def beside(self, index: int, pointer: tuple[Expr, ...]) -> int:
        """The cells at a known distance from where it points, which lie in the same allocation."""
        return self._by_terms.get(self._cell(index, pointer).address.terms, 0)

    def _within(self, origins: Origins) -> int:
        return sum(bits for other, bits in self._by_origins.items() if may_overlap(origins, other))

    def _cell(self, index: int, operands: tuple[Expr, ...]) -> Cell:
        nodes, base = self._numbers.graph.operands[index], operands[0]
        address = self._sums[nodes[base]]
        if len(operands) == 2 and isinstance(base, str) and base in self._storage.addressed:
            # Indexing a variable that was given a size means its own memory. For a global, that is not known here.
            indexed = Symbol("indexed", self._numbers.of[nodes[base]], base)
            address = Affine.of(Symbol("address", 0, base) if base in self._storage.sizes else indexed)
        for offset in operands[1:]:
            address = address.plus(self._sums[nodes[offset]], 1, self._bits)
        return Cell(address, self.aliases.accessed(operands))

    def _sum(self, node: int) -> Affine:
        op, operands, _, label = self._numbers.graph.nodes[node]
        number, found = self._numbers.of[node], None
        if number < node:
            return self._sums[number]
        if isinstance(label, Const) and type(label.value) is int:
            return Affine(label.value)
        if isinstance(label, Address):
            return Affine.of(Symbol("address", 0, label.name))
        if isinstance(op, Operator) and op in (ADD, POINTER_ADD, SUB, MUL):
            found = affine_result(op.untyped, [self._sums[each] for each in operands], self._bits)
        elif op is ROW:
            base, row, width = (self._sums[each] for each in operands)
            found = base.plus(row, width.constant, self._bits)
        return found if found and len(found.terms) <= MOST_TERMS else Affine.of(Symbol("value", number))

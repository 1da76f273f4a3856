"""Lowers the statements of a listing with `# addresses: bytes`, where each load and store names a type."""

from tacls.read.parsing.grammar import Mistake, Node, ungrouped
from tacls.read.tac.reading.byte_words import CASTS, CELLS, LOADS, POINTERS, STORING, UNSIGNED, access_of
from tacls.read.tac.reading.statements import Statements
from tacls.represent.ir.expressions import Const, Expr, Named, Op, const
from tacls.represent.ir.instructions import INDIRECT, Kind
from tacls.represent.ir.operators import LITERAL
from tacls.represent.ir.types import I8, Type
from tacls.represent.ir.values import Callee
from tacls.support.words import either

_CELLS = {access_of(name): type for name, type in CELLS.items()}


def _fits(value: Expr, cell: Type) -> bool:
    number = value.value if isinstance(value, Const) else None
    return cell.is_integer and type(number) is int and cell.fitted(number) == number


class ByteStatements(Statements):
    def value(self, node: Node) -> Expr:
        node = ungrouped(node)
        kind, word = self.tokens.kinds[node.first], self.tokens.words[node.first]
        if node.kind == "access":
            return self.placed(Op(LOADS[self._cell(node)], self.address(node)), node)
        if node.kind == "cast" and kind == "CAST":
            cast = CASTS[word[1:-1]]
            self.non_integers |= cast.gives.is_float
            return self.placed(Op(cast, (self.operand(node.nodes[0]),)), node)
        if node.kind == "binary" and (op := UNSIGNED.get(self.tokens.words[node.leaves[0]])):
            return self.placed(Op(op, tuple(map(self.operand, node.nodes))), node)
        if node.kind == "literal" and kind == "NULL":
            return self.placed(POINTERS[word], node)
        if node.kind == "literal" and kind == "STRING" and self._statement.kind != "print":
            return Op(LITERAL, (super().value(node),))
        if node.kind == "unary" and word == "&":
            return self._function(node)
        if node.kind == "element" or (node.kind == "unary" and word in ("*", "**")):
            raise self._without_type(node)
        return super().value(node)

    def _function(self, address: Node) -> Expr:
        if ungrouped(address.nodes[0]).kind != "variable" or address.last != address.first + 1:
            raise Mistake("Expected a function after '&'", self.tokens.range(address))
        name, self.non_integers = self.tokens.words[address.last], True
        return self.placed(Named(name, const(Callee(name))), address)

    def _cell(self, access: Node) -> Type:
        if (cell := _CELLS.get(self.tokens.words[access.first])) is None:
            raise Mistake(f"Expected one of the types {either(list(CELLS))}", self.tokens.range(access.first))
        self.non_integers |= cell.is_float
        return cell

    def _without_type(self, node: Node) -> Mistake:
        return Mistake("Addresses count bytes here, so name the type, as in *(int32 *) p", self.tokens.range(node))

    def address(self, node: Node) -> tuple[Expr, ...]:
        if node.kind != "access":
            raise self._without_type(node)
        self.nested |= not self.is_operand(node)
        return (self.value(node.nodes[0]),)

    def _store(self, node: Node) -> None:
        super()._store(node)
        store, cell = self.instrs[-1], self._cell(node.nodes[0])
        address, value = store.args
        if cell in STORING and not _fits(value, cell):
            value = Op(STORING[cell], (value,))
        self.instrs[-1] = store.with_args((address, value), store.places).changed(stores=cell)

    def _compute(self, dest: int | str, value: Node) -> None:
        super()._compute(dest, value)
        if self.instrs[-1].kind is Kind.ALLOC:
            if self.instrs[-1].args[1:] not in ((), (const(0),)):
                raise Mistake("Addresses count bytes here, so alloc can fill only with 0", self.tokens.range(value))
            self.instrs[-1].stores = I8

    def _apply(self, node: Node, dest: int | str | None = None) -> None:
        if self.tokens.kinds[node.first] != "CALL_THROUGH":
            super()._apply(node, dest)
            return
        args = tuple(map(self.operand, (node.nodes[0].nodes[0], *node.nodes[1:])))
        self.emit(Kind.CALL, dest, args, name=INDIRECT, count=len(args) - 1)

    def _free(self, node: Node) -> None:
        """It is C's, with or without brackets."""
        super()._free(node)
        self.instrs[-1].name = "free"

    def _declare(self, node: Node) -> None:
        if any(len(declared.leaves) > 1 for declared in node.nodes):
            self._reserve(node)
        super()._declare(node)

    def _reserve(self, node: Node) -> None:
        raise Mistake("Addresses count bytes here, so memory comes from alloc", self.tokens.range(node))

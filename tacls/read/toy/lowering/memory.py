"""Lowers what brings an object into being, gives it its first value, or copies a struct as a whole."""

from collections.abc import Iterable, Iterator

from tacls.read.parsing.grammar import Node, Tokens
from tacls.read.parsing.made_up import Builder
from tacls.read.toy.meaning.expressions import Values
from tacls.read.toy.meaning.initializers import Cell, Layout
from tacls.read.toy.meaning.objects import (
    address_of,
    address_operands,
    cells_in,
    element,
    member,
    size_of,
    variables_of,
)
from tacls.read.toy.meaning.symbols import Symbol, Symbols
from tacls.read.toy.meaning.types import CType, array_of
from tacls.read.toy.meaning.values import Typed, constant, converted, operation, wrong_type, zero_of
from tacls.represent.ir.expressions import Op, const
from tacls.represent.ir.instructions import Instr, Kind, Range
from tacls.represent.ir.library import COPY, VOLATILE
from tacls.represent.ir.operators import AS_IS

_NOWHERE = (0, 0)


def keeping(names: Iterable[str]) -> Instr:
    """Says that the text needs these variables although nothing computes with them, so their values are not dead."""
    instr = Instr(Kind.NOP, args=tuple(names))
    instr.weight = 0
    return instr


def variable(symbol: Symbol) -> Typed:
    return Typed(symbol.name, symbol.type, is_object=True, is_split=symbol.is_split)


def parts_of_variable(symbol: Symbol) -> list[tuple[str, CType, int]]:
    """The IR's variables for it, each with its offset."""
    return list(variables_of(symbol.name, symbol.type)) if symbol.is_split else [(symbol.name, symbol.type, 0)]


def allocation(name: str, type: CType, is_zeroed: bool) -> Instr:
    """An array always starts as zeros. An empty struct takes a byte, so that it has an address."""
    count = cells_in(type).expr if type.size else const(1)
    zero = zero_of(type.innermost) if type.innermost.is_float else const(0)
    return Instr(Kind.ALLOC, name, (count, zero) if is_zeroed or type.lengths else (count,), stores=type.cell)


def creation(symbol: Symbol) -> Iterator[Instr]:
    """What makes it exist, without a value."""
    for name, type, _ in parts_of_variable(symbol):
        yield allocation(name, type, symbol.is_static) if type.is_aggregate else Instr(Kind.DECLARE, name)


class Objects(Builder, Values):
    """The part of lowering an expression that writes to variables and memory."""

    def __init__(self, tokens: Tokens, symbols: Symbols, statement: Range) -> None:
        super().__init__(tokens, statement)
        self.symbols = symbols
        self.is_frozen = False  # it touches a volatile object, so no fix may edit it
        self.as_text: set[Node] = set()  # each `?:` that hands a string to the library as it is

    def keep(self, names: Iterable[str]) -> None:
        self.instrs.append(keeping(names))
        self.nodes.append(None)

    def held(self, value: Typed) -> Typed:
        """The value, saved in a temporary. For an array or a struct in memory, that is its address."""
        name = self.made_up()
        self.emit(Kind.ASSIGN, name, value)
        return Typed(name, value.type, in_source=False)

    def add(self, instr: Instr, name_range: Range | None = None) -> None:
        self.instrs.append(instr.changed(text=self.tokens.text, range=self.statement, dest_range=name_range))
        self.nodes.append(None)

    def touch_volatile(self, target: Typed) -> None:
        """Makes the analyses forget what they know of it, and keep what was stored in it."""
        if target.type.is_volatile and target.is_object:
            self.is_frozen = True
            address = address_of(target, _NOWHERE)._replace(places=())
            self.emit(Kind.CALL, None, address, name=VOLATILE, count=1)

    def store(self, target: Typed, value: Typed, node: Node | None = None, where: Range | None = None) -> None:
        """`where` is where a variable is named."""
        if isinstance(target.expr, Op):
            self.emit(Kind.STORE, None, *address_operands(target), value, node=node, stores=target.type.cell)
        else:
            self.emit(Kind.ASSIGN, str(target.expr), value, node=node, dest_range=where)
        self.touch_volatile(target)

    def copy(self, target: Typed, source: Typed, where: Range) -> Typed:
        """Of a whole struct. It gives the target."""
        if source.type.record is not target.type.record or not source.type.is_complete:
            raise wrong_type(target.type, source, where)
        # Copying one member must not change where the next is found.
        target, source = (self.held(each) if isinstance(each.expr, Op) else each for each in (target, source))
        self._copy_parts(target, source)
        return target._replace(is_object=False)

    def _copy_parts(self, target: Typed, source: Typed) -> None:
        """C lets a struct be copied although some members have no value."""
        record = target.type.record
        if target.type.is_scalar:
            self.store(target, operation(AS_IS, target.type, None, source))
        elif record and (target.is_split or source.is_split):
            for name, _, _ in record.members:
                self._copy_parts(member(target, ".", name, None), member(source, ".", name, None))
        else:
            self.emit(Kind.CALL, None, target, source, size_of(target.type), name=COPY, count=3)

    def new_object(self, type: CType, is_zeroed: bool = False) -> Typed:
        self.add(allocation(name := self.made_up(), type, is_zeroed))
        return Typed(name, type.plain, in_source=False, is_object=True)

    def passed(self, value: Typed, type: CType, where: Range) -> Typed:
        """As an argument or a result. A struct travels as the address of a copy."""
        return self.copy(self.new_object(type), value, where) if type.record else converted(value, type, where)

    def split_parameter(self, symbol: Symbol) -> None:
        """Until its members are loaded, its own name holds the address of the caller's copy."""
        for name, type, _ in parts_of_variable(symbol):
            if type.is_aggregate:
                self.add(allocation(name, type, False))
        self._copy_parts(variable(symbol), variable(symbol)._replace(is_split=False))

    def initialize_aggregate(self, symbol: Symbol, initial: Node, where: Range) -> None:
        cells = Layout(self.tokens, self.evaluator(), symbol.type, initial).cells
        for name, type, offset in parts_of_variable(symbol):
            if type.is_aggregate:
                self.add(allocation(name, type, True), None if symbol.is_split else where)
            elif not any(each.offset <= offset < each.offset + each.type.size for each in cells):
                self.store(Typed(name, type), converted(constant(0), type, where))
        self.fill(variable(symbol), cells)

    def fill(self, whole: Typed, cells: list[Cell]) -> None:
        for cell in cells:
            target, type, source = _part_of(whole, cell)._replace(is_object=False), cell.type, cell.value
            if isinstance(source, Typed):
                self.store(target, source)
            elif type.record:
                self.copy(target, self.value(source), self.tokens.range(source))
            else:
                self.store(target, converted(self.value(source), type, self.tokens.range(source)))


def _part_of(whole: Typed, cell: Cell) -> Typed:
    """The rows of an array of scalars lie end to end, so one index serves."""
    if whole.type.kind == "array" and whole.type.innermost.is_scalar:
        row = whole._replace(type=array_of(cell.type, 0))
        return element(row, constant(cell.offset // cell.type.size), _NOWHERE)
    for step in cell.steps:
        whole = member(whole, ".", step, None) if isinstance(step, str) else element(whole, constant(step), _NOWHERE)
    return whole

"""Gives a static local its first value. That happens once, before the program starts."""

from tacls.read.parsing.grammar import Node, Tokens
from tacls.read.toy.lowering.memory import Objects, variable
from tacls.read.toy.meaning.expressions import Evaluator
from tacls.read.toy.meaning.initializers import Layout
from tacls.read.toy.meaning.symbols import UNKNOWN, Symbol, Symbols
from tacls.read.toy.meaning.values import Typed, type_error, zero_of
from tacls.represent.ir.expressions import Address, const, source_name, subexpressions
from tacls.represent.ir.instructions import Instr
from tacls.represent.ir.program import Static
from tacls.represent.ir.storage import loads_in


def static_of(symbol: Symbol) -> Static:
    type = symbol.type
    size = max(type.size // type.cell.size, 1) if type.is_aggregate else None
    zero = zero_of(type.innermost) if type.innermost.is_number else const(0)
    return Static(size, zero, symbol.cells.values if symbol.cells else {}, type.cell)


def first_value(symbol: Symbol, tokens: Tokens, symbols: Symbols, initial: Node) -> tuple[Instr, ...]:
    """For one that holds addresses, or values of several types."""
    out = _Constants(tokens, symbols, tokens.range(initial))
    cells = Layout(tokens, Evaluator(tokens, symbols), symbol.type, initial).cells
    out.fill(variable(symbol), cells)
    return tuple(out.instrs)


class _Constants(Objects):
    def value(self, node: Node) -> Typed:
        """A number, or the address of something that lasts."""
        value = Evaluator(self.tokens, self.symbols).value(node)
        names = (each for each in subexpressions(value.expr) if isinstance(each, str | Address))
        if value.type.record or loads_in(value.expr) or not all(map(self._lasts, names)):
            raise type_error("A static variable must start with a constant", self.tokens.range(node))
        return value._replace(places=())

    def _lasts(self, operand: str | Address) -> bool:
        symbol = self.symbols.get(source_name(operand if isinstance(operand, str) else operand.name), UNKNOWN)
        return symbol.is_static and (isinstance(operand, Address) or symbol.type.is_aggregate)

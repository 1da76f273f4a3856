"""Collects the instructions that one part of a statement becomes."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any

from tacls.read.parsing.grammar import Node, Tokens
from tacls.read.toy.meaning.constants import Evaluator, string_cells
from tacls.read.toy.meaning.effects import Changes, has_effects
from tacls.read.toy.meaning.symbols import Symbols
from tacls.read.toy.meaning.values import Typed, constant, scalar
from tacls.represent.ir.expressions import Const
from tacls.represent.ir.instructions import Instr, Kind, Range


def keeping(names: Sequence[str]) -> Instr:
    """Says that a constant expression needs these const variables, so that their values are not dead."""
    instr = Instr(Kind.NOP, args=tuple(names))
    instr.weight = 0
    return instr


class Builder(ABC):
    def __init__(self, tokens: Tokens, symbols: Symbols, statement: Range) -> None:
        self.tokens = tokens
        self.symbols = symbols
        self.statement = statement
        self.instrs: list[Instr] = []
        self.nodes: list[Node | None] = []  # the store or the condition behind each instruction
        # Stores, and arms of `?:`, whose value is not what is written there, because it is converted.
        self.converting: set[Node] = set()
        self._made_up = 0

    @abstractmethod
    def value(self, node: Node) -> Typed: ...

    def scalar(self, node: Node) -> Typed:
        return scalar(self.value(node), self.tokens.range(node))

    def emit(self, kind: Kind, dest: str | None, *operands: Typed, node: Node | None = None, **fields: Any) -> None:
        fields.setdefault("range", self.statement)
        places = tuple([place for operand in operands for place in operand.places])
        instr = Instr(
            kind, dest, tuple([each.expr for each in operands]), text=self.tokens.text, places=places, **fields
        )
        if instr.operations:  # count what the statement would take as three-address code
            instr.weight = len(instr.operations) + (kind not in (Kind.ASSIGN, Kind.BRANCH))
        self.instrs.append(instr)
        self.nodes.append(node)

    def made_up(self) -> str:
        self._made_up += 1
        return f" {self._made_up}"

    def label(self, name: str) -> None:
        self.emit(Kind.LABEL, None, name=name, range=None)

    def goto(self, name: str) -> None:
        self.emit(Kind.GOTO, None, targets=(name,), range=None)

    def held(self, value: Typed) -> Typed:
        """The value, saved in a temporary."""
        name = self.made_up()
        self.emit(Kind.ASSIGN, name, value)
        return Typed(name, value.type, dimensions=value.dimensions, in_source=False)

    def before(self, later: Node, *values: Typed) -> list[Typed]:
        """Values that are computed before `later`. Those that its side effects may change are saved now."""
        if (not later.nodes and later.kind != "apply") or not has_effects(later):
            return list(values)
        changes, result = Changes(self.tokens, self.symbols, later), []
        for value in values:
            if changes.may_affect(value.expr):
                # A C compiler may choose the other order, so no rewrite may rely on ours.
                places = tuple(place for place in value.places if not changes.may_affect(place[0]))
                value = self.held(value._replace(places=places))
            result.append(value)
        return result

    def evaluated(self, node: Node) -> tuple[Typed, Evaluator]:
        """A macro, or `sizeof`."""
        evaluator = Evaluator(self.tokens, self.symbols)
        value = evaluator.value(node)
        if evaluator.mentioned:
            self.instrs.append(keeping(list(evaluator.mentioned)))
            self.nodes.append(None)
        return value, evaluator

    def as_array(self, value: Typed) -> Typed:
        """A string, in memory of its own."""
        if value.type != "string" or not isinstance(value.expr, Const):
            return value
        cells = string_cells(value)
        array = Typed(self.made_up(), "char", dimensions=(len(cells),), in_source=False)
        self.emit(Kind.ALLOC, str(array.expr), constant(len(cells)), constant(0))
        for offset, cell in enumerate(cells[:-1]):
            self.emit(Kind.STORE, None, array, constant(offset), cell)
        return array

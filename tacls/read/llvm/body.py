"""The statements of one function, cut into blocks, and with the numbers that LLVM gives to what has no name.

A position is an index into `statements`. The head of the function is at 0.
"""

from typing import NamedTuple

from tacls.read.llvm.syntax.names import Name, number_of
from tacls.read.llvm.syntax.statements import Statement
from tacls.represent.ir.instructions import Range
from tacls.represent.text.source import Span, span_in
from tacls.support.caching import lazy


class Block(NamedTuple):
    name: str  # with its `%`; hidden if it has no label and something else has taken its number
    positions: range
    has_label: bool


class Unnamed(NamedTuple):
    """A parameter, block or value that takes a number without showing it."""

    kind: str
    position: int
    number: int


class Slip(NamedTuple):
    """A number that is not the next one."""

    position: int
    name: Name
    expected: int
    after: Unnamed | None  # what took the number before, if that does not show


class Body:
    def __init__(self, statements: list[Statement], lines: list[int]) -> None:
        self.statements = statements
        self.lines = lines  # of each statement, counting from the function's first
        self.stop = len(statements) - (statements[-1].kind == "close")
        self._forms = [statement.form for statement in statements]
        self.parameters: list[str] = []
        self.names = [statement.name for statement in statements]  # of what each defines
        self.definitions: dict[str, int] = {}  # of values and blocks, which share their names
        self.redefinitions: list[tuple[int, Name]] = []
        self.slips: list[Slip] = []  # numbers that are too low
        self.gaps: list[Slip] = []  # numbers that are too high, which LLVM allows since version 18
        self._unnamed: list[Unnamed] = []
        self._next = 0
        self._is_next_known = True
        self._number_parameters()
        starts = self._number_statements()
        labels = self._name_the_unnamed()
        self.blocks = [
            Block(labels.get(start) or self.names[start], range(start, stop), start not in labels)
            for start, stop in zip(starts, [*starts[1:], self.stop], strict=False)
        ]
        self.block_named = {block.name: number for number, block in reversed(list(enumerate(self.blocks)))}
        self.block_of = [0]
        for number, block in enumerate(self.blocks):
            self.block_of += [number] * len(block.positions)

    def span(self, position: int, part: Range | None = None) -> Span:
        tokens = self.statements[position].tokens
        return span_in(tokens.text, self.lines[position], *(part or tokens.whole))

    def positions_of(self, form: str) -> list[int]:
        """Of the instructions with this rule in the grammar, or the other statements of this kind."""
        return [at for at, each in enumerate(self._forms) if each == form] if form in self._forms else []

    def last_of(self, block: Block) -> Statement:
        return self.statements[block.positions[-1]]

    @lazy
    def unstarted_blocks(self) -> set[str]:
        """A block with no label starts after a terminator. Without that, jumps name a number that the text skips."""
        gaps = (slip for slip in self.gaps if slip.name.text == f"%{slip.expected + 1}")
        skipped = {f"%{slip.expected}" for slip in gaps if self.statements[slip.position].kind != "label"}
        jumps = (each.instruction for each in self.statements if skipped and each.instruction)
        targets = {label.text for jump in jumps for label in jump.labels}
        return (targets & skipped) - self.definitions.keys()

    def _number_parameters(self) -> None:
        head = self.statements[0]
        parameters = head.declaration.parameters if head.declaration else ()
        for name, _, _ in parameters:
            self.parameters.append(name.text if name else f"%{self._next}")
            if name is None:
                self._take_number("parameter", 0)
                self._is_next_known = False  # versions of LLVM count a mix of these differently
            else:
                self._define(0, name)
        self._is_next_known = not head.mistake

    def _number_statements(self) -> list[int]:
        """Gives the positions where blocks start."""
        starts, has_ended, definitions = [], True, self.definitions
        for position, statement in enumerate(self.statements[1 : self.stop], 1):
            if statement.kind == "label":
                starts.append(position)
            elif has_ended:
                starts.append(position)
                self._take_number("block", position)
            has_ended, name = statement.is_terminator, statement.name
            if not name:
                if statement.gives_a_value:
                    self._take_number("value", position)
                elif statement.is_obscure:
                    self._is_next_known = False
            elif name in definitions or statement.number not in (None, self._next):
                assert statement.defines
                self._define(position, statement.defines)
            else:  # the usual case of `_define`, which is worth its own lines for speed
                definitions[name] = position
                if statement.number is not None:
                    self._next, self._is_next_known = self._next + 1, True
        return starts

    def _define(self, position: int, name: Name) -> None:
        number, expected = number_of(name.text), self._next
        if name.text in self.definitions:
            self.redefinitions.append((position, name))
            self._is_next_known = False
            return
        self.definitions[name.text] = position
        if number is None:
            return
        if number != expected and self._is_next_known:
            last = self._unnamed[-1] if self._unnamed and self._unnamed[-1].number == expected - 1 else None
            (self.slips if number < expected else self.gaps).append(Slip(position, name, expected, last))
        self._next, self._is_next_known = number + 1, True

    def _take_number(self, kind: str, position: int) -> None:
        self._unnamed.append(Unnamed(kind, position, self._next))
        self._next += 1

    def _name_the_unnamed(self) -> dict[int, str]:
        """A number that is written wins over one that is implied. Gives the names of the blocks without a label."""
        labels = {}
        for kind, position, number in self._unnamed:
            name = f"%{number}" if f"%{number}" not in self.definitions else f" {kind}{position}"
            self.definitions[name] = position
            if kind == "block":
                labels[position] = name
            elif kind == "value":
                self.names[position] = name
        return labels

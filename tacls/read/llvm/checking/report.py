"""Collects the errors of one function."""

from collections.abc import Iterable, Sequence

from tacls.read.llvm.body import Body
from tacls.read.parsing.grammar import Mistake
from tacls.represent.ir.edits import Edit
from tacls.represent.ir.instructions import Range
from tacls.represent.ir.program import Function, Problem
from tacls.support.words import shortened

Related = tuple[int, Range | None, str]  # a position, a part of that statement, and what it has to do with the error


class Report:
    def __init__(self, function: Function, body: Body, indexes: list[int]) -> None:
        """`indexes` has the first instruction at or after each position, and then the number of instructions."""
        self.body = body
        self.indexes = indexes
        self._function = function

    def add(
        self,
        position: int,
        mistake: Mistake,
        related: Iterable[Related] = (),
        repair: tuple[str, Sequence[Edit]] | None = None,
        is_clear: bool = False,
    ) -> None:
        """Unless it is clear what was meant, the statement may then do anything, and so causes no warnings."""
        span = self.body.span
        notes = tuple((span(at, part), text) for at, part, text in related)
        mended = repair and (repair[0], tuple(repair[1]))
        where = span(position, mistake.range)
        problem = Problem(mistake.code, where, mistake.message, mistake.fixes, related=notes, repair=mended)
        self._function.problems.append(problem._replace(stops_runs=not is_clear))
        if not is_clear and position:
            self.doubt(range(position, position + 1))

    def doubt(self, positions: range) -> None:
        self._function.as_unread.append(range(self.indexes[positions.start], self.indexes[positions.stop]))

    def definition(self, name: str, text: str) -> Related:
        position = self.body.definitions[name]
        written = (each.range for each in self.body.statements[position].locals if each.text == name)
        return position, next(written, None), text

    def block(self, number: int) -> str:
        """What a message calls it."""
        name = self.body.blocks[number].name
        return shortened(name) if name[0] == "%" else "a block with no label" if number else "the first block"

    @property
    def count(self) -> int:
        return len(self._function.problems)

"""Finds the functions of a file, and the statements outside them."""

from typing import NamedTuple

from tacls.read.llvm.syntax.splitting import Split
from tacls.read.llvm.syntax.statements import Statement
from tacls.read.parsing.chunking import Position, between
from tacls.read.parsing.grammar import Mistake
from tacls.read.parsing.unread_text import problem
from tacls.represent.ir.program import Doubt, Problem

Placed = tuple[Statement, int]  # with its line
_CODE = ("instruction", "label", "debug", "close")
_IN_FUNCTIONS = (*_CODE, "function", "bad")


class Extent(NamedTuple):
    start: Position
    stop: Position


class Outline:
    def __init__(self, split: Split) -> None:
        self._chunks = split.chunks
        self.functions: list[Extent] = []
        self.notable: list[Placed] = []  # all that a module is made from, wherever it stands
        self.outside: list[Placed] = []  # those of them that are in no function
        self.problems: list[Problem] = []
        self.doubt: Doubt | None = None
        self._gaps: list[Extent] = []
        self._with_strangers: set[Position] = set()  # the functions that hold statements of another kind
        self._find_functions(split.notable.numbers)
        for gap in self._gaps:
            self._check_gap(gap)

    def statements_of(self, function: Extent) -> tuple[list[Statement], list[int]]:
        """With the line of each, counting from the function's first. What belongs outside functions is left out."""
        start, stop = function
        chunks = self._chunks[start.line : stop.line + 1]
        statements = [statement for chunk in chunks for statement in chunk.pieces]
        lines = [line for line, chunk in enumerate(chunks) for _ in chunk.pieces]
        after = len(chunks[-1].pieces) - stop.number if stop.line < len(self._chunks) else 0
        own = slice(start.number, len(statements) - after)
        if start not in self._with_strangers:
            return statements[own], lines[own]
        kept = [at for at in range(len(statements))[own] if statements[at].kind in _IN_FUNCTIONS]
        return [statements[at] for at in kept], [lines[at] for at in kept]

    def _find_functions(self, notable_lines: list[int]) -> None:
        opened: Position | None = None
        closed = Position(0, 0)
        misplaced: list[Placed] = []  # they are, unless it is the closing brace that is missing
        for line in notable_lines:
            for number, statement in enumerate(self._chunks[line].pieces):
                if statement.kind == "function":
                    self._end(opened, closed, Position(line, number))
                    opened, misplaced = Position(line, number), []
                elif statement.kind == "close" and opened:
                    closed = Position(line, number + 1)
                    self.functions.append(Extent(opened, closed))
                    self.problems += [_error(each, "This must stand outside every function") for each in misplaced]
                    opened = None
                elif not opened and statement.kind not in _CODE:
                    self.outside.append((statement, line))
                elif opened and statement.kind not in _IN_FUNCTIONS:
                    self._with_strangers.add(opened)
                    misplaced += [(statement, line)] * (statement.tokens.words[0] != "uselistorder")
                if statement.declaration or statement.source_variable:
                    self.notable.append((statement, line))
        self._end(opened, closed, Position(len(self._chunks), 0))

    def _end(self, opened: Position | None, closed: Position, stop: Position) -> None:
        """What lies before a new function, or before the end of the file, ends there."""
        if opened:
            self.functions.append(Extent(opened, stop))
        else:
            self._gaps.append(Extent(closed, stop))

    def _check_gap(self, gap: Extent) -> None:
        stray = next((each for each in between(self._chunks, *gap) if each[0].kind in _CODE), None)
        if stray:
            self.problems.append(_error(stray, "Expected a function, such as define i32 @main() { … }, or a global"))
            # A brace too many may have cut the function above short.
            above = [each.start.line for each in self.functions if each.stop == gap.start]
            if above and not self.doubt and any(each.kind == "close" for each, _ in between(self._chunks, *gap)):
                self.doubt = Doubt(above[0], "the braces do not match")


def _error(placed: Placed, message: str) -> Problem:
    statement, line = placed
    return problem(Mistake(message, statement.tokens.whole), statement.tokens.text, line)

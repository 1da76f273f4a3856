"""Gives labels to listings that mark the ends of an `if` or a `while`, instead of jumping."""

from tacls.read.tac.reading.lines import Line
from tacls.read.tac.reading.variants import Variants
from tacls.represent.ir.instructions import Instr, Kind
from tacls.represent.ir.program import Problem
from tacls.represent.text.source import Span

_OPENED_BY = {"else": ("if",), "endif": ("if", "else"), "do": ("while",), "endwhile": ("do", "while do")}


class Nesting:
    """Is given the lines of one function in order."""

    def __init__(self, variants: Variants) -> None:
        self._variants = variants
        self._open: list[tuple[str, int, Span]] = []  # each with the line that its labels are named after
        self._after_next: str | None = None
        self.problems: list[Problem] = []

    def linked(self, line: Line, offset: int, own: list[Instr]) -> list[Instr]:
        if self._after_next and own:
            own, self._after_next = [*own, self._label(self._after_next)], None
        block = line.block
        if block not in (*_OPENED_BY, "if", "while", "while do", "next") or not line.tokens:
            return own
        span = Span(offset, len(line.text) - len(line.text.lstrip()), offset, len(line.text.rstrip()))
        columns = span.column, span.end_column
        opener, first = "", offset
        if block in _OPENED_BY:
            if not self._open or self._open[-1][0] not in _OPENED_BY[block]:
                message = f"This {block} belongs to no {_OPENED_BY[block][0]}"
                self.problems.append(Problem("syntax-error", span, message))
                labels = [instr for instr in own if instr.kind is Kind.LABEL]
                return [*labels, self._variants.of(Instr, Kind.UNREAD, text=line.text, range=columns)]
            opener, first, _ = self._open.pop()
        top, otherwise, end = (f" {part}{first}" for part in ("top", "else", "end"))
        if block not in ("endif", "endwhile", "next"):
            self._open.append((block, first, span))

        def goto(target: str) -> Instr:
            return self._variants.of(
                Instr, Kind.GOTO, targets=(target,), target_ranges=(None,), text=line.text, range=columns
            )

        if block == "while":
            return [*own, self._label(top)]
        if block == "else":
            return [*own, goto(end), self._label(otherwise)]
        if block == "endif":
            return [*own, self._label(otherwise if opener == "if" else end)]
        if block == "endwhile":
            return [*own, goto(top), self._label(otherwise)]
        self._after_next = otherwise if block == "next" else None
        test = self._variants.changed(own[-1], targets=tuple(target and otherwise for target in own[-1].targets))
        return [*own[:-1], self._label(top), test] if block == "while do" else [*own[:-1], test]

    def unclosed(self) -> list[Instr]:
        """The labels that the open blocks still need, each of which is an error."""
        for block, _, span in self._open:
            self.problems.append(Problem("syntax-error", span, f"This {block.split()[0]} is never closed"))
        return [self._label(f" {'end' if block == 'else' else 'else'}{first}") for block, first, _ in self._open]

    def _label(self, name: str) -> Instr:
        return self._variants.of(Instr, Kind.LABEL, name=name)

"""A text that holds a drawn graph."""

import re
from collections.abc import Sequence
from typing import Any

from tacls.read.drawn.dot import read_dot
from tacls.read.drawn.figure import Figure, Piece
from tacls.read.drawn.lowering import CONTEXT, Lowering
from tacls.read.drawn.mermaid import read_mermaid
from tacls.read.drawn.recognising import notation_of
from tacls.read.drawn.typed import TypedReader
from tacls.read.front_end import Changes, Parsed
from tacls.read.parsing.directives import directive_in
from tacls.read.parsing.function_summary import program_described
from tacls.read.tac.reading.preparation import without_block_comments
from tacls.represent.ir.conventions import Conventions
from tacls.represent.ir.drawn_function import DrawnFunction
from tacls.represent.ir.edits import Unspellable
from tacls.represent.ir.program import Doubt, Occurrence, Unit
from tacls.represent.text.edited_search import EditedSearch
from tacls.represent.text.source import Source, TextEdit
from tacls.support.audience import worded
from tacls.support.caching import lazy
from tacls.support.errors import TaclsError

_COMMENTS = {"typed": "#", "dot": "//", "mermaid": "%%"}
_FORMS = {"typed": "a drawn graph", "dot": "a drawn graph in DOT", "mermaid": "a drawn graph in Mermaid"}
_KEYWORDS = "ENTRY EXIT def gen if kill print read return use"
_ABOUT_A_BLOCK = re.compile(r"\s*(?:#|//|%%)\s*(?P<name>\S.*?):\s+(?:(?:#|//|%%)\s*)?expect\b")


class DrawnProgram(Parsed):
    language = "drawn"

    def __init__(self, source: Source, previous: Parsed | None, conventions: Conventions) -> None:
        """A figure is small, so it is read anew each time."""
        super().__init__(CONTEXT, [], [])
        notation, first = notation_of(source.lines) or ("typed", 0)
        self.source, self.comment, self.only_analysed = source, _COMMENTS[notation], _FORMS[notation]
        if notation == "typed":
            figures = [TypedReader(without_block_comments(EditedSearch(source.lines, None))[0]).figure]
        else:
            figures = (read_dot if notation == "dot" else read_mermaid)(source.lines, first)
        starts = [0, *(min((each.line for each in figure.mentions), default=0) for figure in figures[1:])]
        for figure, start, stop in zip(figures, starts, [*starts[1:], len(source.lines)], strict=True):
            self._add(figure, range(start, max(stop, start + 1)), conventions)
        self.context = self.units[0].function.context
        self.start = [self.units[0].function.name] if len(self.units) == 1 else []

    def _add(self, figure: Figure, lines: range, conventions: Conventions) -> None:
        if any(unit.function.name == figure.name for unit in self.units):
            figure.name = f"graph{len(self.units) + 1}"
        texts = self.source.lines[lines.start : lines.stop]
        directives = [(at, found) for at, text in enumerate(texts) if (found := directive_in(text))]
        function = Lowering(figure, lines.start, directives, conventions.order).function
        function.last_line = len(texts) - 1
        for at, text in enumerate(texts):
            if (about := "expect" in text and _ABOUT_A_BLOCK.match(text)) and about["name"] in function.labels:
                function.block_on_line[at] = function.labels[about["name"]]
                span = Piece(text, at).group(about, "name").span
                function.mentions.append(Occurrence("label", about["name"], span))
        self.units.append(Unit(function, lines.start))
        self.remarks += figure.remarks
        if figure.errors and not self.doubt:
            self.doubt = Doubt(lines.start, f"line {figure.errors[0].span.line + 1} has an error")

    def require_runnable(self, verb: str) -> None:
        for function, _ in self.units:
            assert isinstance(function, DrawnFunction)
            if reason := function.left_out or function.guesses.doubt:
                raise TaclsError(f"To {verb} a drawn graph, tacls needs all of its code, but {reason}.")
        if len(self.units) > 1:
            raise TaclsError(f"To {verb} a drawn graph, tacls needs a text with only one graph.")
        if verb in ("optimise", "compare"):
            advice = worded("Write it as three-address code with tacls lower", "Show it as three-address code")
            raise TaclsError(f"tacls does not {verb} a drawn graph. {advice}, and {verb} that.")

    def notation(self) -> dict[str, Any]:
        return program_described(self, self.only_analysed, self._skipped_lines)

    def read_as(self, line: int) -> str | None:
        return "" if line in self._skipped_lines else None

    @lazy
    def _skipped_lines(self) -> set[int]:
        read = {line + at for function, line in self.units for at in function.lines}
        return {each.span.line for each in self.remarks if each.code == "skipped-text"} - read

    def spell(self, changes: Changes) -> list[TextEdit]:
        raise Unspellable

    def formatted(self, indent: str) -> list[str]:
        """Its layout may be a table's, or a picture's."""
        return self.source.lines

    def keywords(self) -> list[str]:
        return _KEYWORDS.split()

    def is_name(self, word: str) -> bool:
        return word.isidentifier() and word.upper() not in _KEYWORDS.upper().split()

    def renaming(self, found: Sequence[tuple[Unit, Occurrence]], new: str) -> None:
        """After an escape such as `&lt;`, the columns of a label are no longer those of its code."""
        if any(self.source.slice(each.span.shifted(unit.line)) != each.name for unit, each in found):
            raise TaclsError("This name stands in a label with escapes, so rename it by hand.")


parse = DrawnProgram

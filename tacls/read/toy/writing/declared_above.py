"""Where a file declares its outer names. Toy lets a name stand above its declaration, but C does not."""

import re
from collections.abc import Iterator

from tacls.read.toy.lowering.function import ToyFunction
from tacls.read.toy.meaning.symbols import Macro
from tacls.read.toy.meaning.top_level import TopLevel
from tacls.represent.ir.program import TOP, Unit
from tacls.represent.text.source import Span
from tacls.support.caching import lazy

_INCLUDE = re.compile(r"\s*#\s*include\b")


class OuterDeclarations:
    def __init__(self, lines: list[str], units: list[Unit], macros: list[tuple[int, Macro]], top: TopLevel) -> None:
        """Each macro comes after its line."""
        self._lines, self._units, self._macros, self._top_level = lines, units, macros, top

    def can_move_up(self, word: str, start: Span, end: Span) -> bool:
        """Whether C would read a name the same way at `end` as it does at `start`, which is further down."""
        if word in self._firsts:
            return self._firsts[word] < end
        if word in self._units[0].function.context.globals:  # only an `extern` in some function declares it
            return False
        return not any(map(_INCLUDE.match, self._lines[end.line : start.end_line]))

    @lazy
    def _firsts(self) -> dict[str, Span]:
        return {word: span for span, word in sorted(self._declarations(), reverse=True)}

    def _declarations(self) -> Iterator[tuple[Span, str]]:
        for line, macro in self._macros:
            yield Span(line, 0, line, 0), macro.tokens.words[2]
        for unit in self._units:
            assert isinstance(unit.function, ToyFunction)
            if unit.function.name == TOP:
                yield from ((span.shifted(unit.line), word) for span, word in self._outside_functions(unit.function))
            else:
                yield unit.heading, unit.function.name

    def _outside_functions(self, top: ToyFunction) -> Iterator[tuple[Span, str]]:
        with_parameters = {unit.function.name for unit in self._units if unit.function.params}
        for at, (piece, _) in enumerate(top.pieces):
            if piece.kind == "needless":  # the prototype of a library function
                yield top.piece_span(at), piece.names[0]
            for word, symbol, *_ in self._top_level.declared.get(at, ()):
                # After `int f();`, C does not convert the arguments of a call to the types that f takes.
                if not (symbol.implicit and word in with_parameters):
                    yield top.piece_span(at), word

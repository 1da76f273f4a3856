"""Takes a toy file from lines to pieces. Each step reuses its work on the last version of the text.

Comments go first. Then the directives are followed, and blank lines take their place and that of the text that they
leave out. Then macros are expanded, but for the named constants. Last, the lines are parsed.
"""

import re
from bisect import bisect_left
from collections.abc import Iterator

from tacls.read.parsing.chunking import Chunked
from tacls.read.parsing.mistakes import problem
from tacls.read.toy.meaning.symbols import Macro
from tacls.read.toy.preprocessing.comments import Uncommented
from tacls.read.toy.preprocessing.directives import Directives
from tacls.read.toy.preprocessing.lines import ExpandedLines, Macros
from tacls.read.toy.syntax.lexing import is_spliced
from tacls.read.toy.syntax.pieces import CHUNKER, ToyPiece
from tacls.represent.ir.program import Problem
from tacls.represent.text.per_line import LinesWhere
from tacls.represent.text.source import Span
from tacls.support import limits
from tacls.support.caching import lazy

_DIRECTIVE = re.compile(r"\s*#(?!\s*(?:inputs|outputs|tacls):)")


class Scan:
    directives: Directives
    expanded: ExpandedLines
    _first_try: ExpandedLines

    def __init__(self, lines: list[str], earlier: "Scan | None") -> None:
        self._unusual: LinesWhere[str] = LinesWhere(_needs_preparing, lines, earlier._unusual if earlier else None)
        unusual = self._unusual.numbers
        self._uncommented: Uncommented = Uncommented(lines, unusual, earlier._uncommented if earlier else None)
        self.unclosed_comment = self._uncommented.unclosed
        self.uncommented = lines = self._uncommented.lines
        self.extents = list(_extents(lines, unusual))  # the lines of each directive
        self.starts: list[int] = [extent.start for extent in self.extents]
        self._expand(["\n".join(lines[each.start : each.stop]) for each in self.extents], earlier)
        self.constants = self.expanded.macros.constants.symbols
        self.problems = [
            problem(mistake, self.directives.texts[at], self.starts[at]) for at, mistake in self.directives.mistakes
        ]
        if self.expanded.is_too_much:
            message = f"The macros of this file make more than the limit of {limits.EXPANDED_TOKENS_IN_FILE:,} tokens"
            self.problems.insert(0, Problem("syntax-error", Span(0, 0, 0, len(lines[0])), message))
        self.chunked: Chunked[ToyPiece] = Chunked(CHUNKER, self.expanded.lines, earlier.chunked if earlier else None)

    def _expand(self, texts: list[str], earlier: "Scan | None") -> None:
        is_same = earlier and earlier.directives.texts == texts
        if earlier and is_same and (not earlier.directives.uses_lines or earlier.starts == self.starts):
            macros = earlier._first_try.macros
        else:
            macros = Macros(Directives(texts, self.starts))
        self.directives = macros.directives
        code = self.uncommented.copy() if texts else self.uncommented
        for lines in (*self.extents, *self.left_out):
            code[lines.start : lines.stop] = [""] * len(lines)
        self._first_try = self.expanded = ExpandedLines(
            macros, code, self.starts, earlier._first_try if earlier else None
        )
        if early := frozenset(self._first_try.too_early):  # those names mean something else up there
            last = earlier.expanded.macros if earlier else macros
            is_known = last.directives is self.directives and last.used_too_early == early
            macros = last if is_known else Macros(self.directives, early)
            self.expanded = ExpandedLines(macros, code, self.starts, earlier.expanded if earlier else None)

    def lines_between(self, first: int, last: int) -> range:
        """Those after one directive, up to another or to the end."""
        return range(self.extents[first].stop, self.starts[last] if last < len(self.starts) else len(self.uncommented))

    @lazy
    def left_out(self) -> list[range]:
        """The lines of the branches that are not compiled."""
        return [self.lines_between(*pair) for group in self.directives.groups for pair in group.left_out]

    def code_on(self, lines: range) -> list[str]:
        """Without the directives among them."""
        code = self.uncommented[lines.start : lines.stop]
        for each in self.extents[bisect_left(self.starts, lines.start) : bisect_left(self.starts, lines.stop)]:
            code[each.start - lines.start : each.stop - lines.start] = [""] * len(each)
        return code

    @lazy
    def definitions(self) -> list[tuple[int, Macro]]:
        """Those of the named constants, each after its line."""
        found = self.expanded.macros.constants.found
        lines = sorted((self.starts[constant.start - 1], name) for name, constant in found.items())
        return [(line, macro) for line, name in lines if (macro := self.constants[name].macro)]


def _needs_preparing(line: str) -> bool:
    """Whether it may hold a directive, start a comment that spans lines, or be joined to the next line."""
    return "#" in line or "/*" in line or ("\\" in line and is_spliced(line))


def _extents(lines: list[str], unusual: list[int]) -> Iterator[range]:
    """Only the lines whose numbers are in `unusual` can hold a directive."""
    for first in unusual:
        if _DIRECTIVE.match(lines[first]) and not (first and is_spliced(lines[first - 1])):
            stop = first + 1
            while stop < len(lines) and is_spliced(lines[stop - 1]):
                stop += 1
            yield range(first, stop)

"""What a text of pseudo-code is made of, before any of it is lowered: its pieces, statements and functions."""

from collections.abc import Sequence
from typing import NamedTuple

from tacls.read.pseudo.actions import SLASHES
from tacls.read.pseudo.nesting import GROUPS, Nesting, Statement, within
from tacls.read.pseudo.pieces import Line, placed_pieces, read_lines
from tacls.read.pseudo.printing import Printer
from tacls.read.pseudo.recognising import dialect_of
from tacls.support.caching import lazy
from tacls.support.words import from_to, plural


class Routine(NamedTuple):
    """A function's place in the text."""

    header: int | None  # the position of its piece
    body: list[Statement]
    pieces: range


class Structure:
    def __init__(self, texts: Sequence[str]) -> None:
        self.dialect = dialect_of(texts)
        self.comment = "//" if self.dialect.is_c else "#"
        lines, self.open_comment = read_lines(texts, self.dialect)
        code = _program_in(lines)
        self.lines = lines[code]
        self.prose = [number for number, _ in (*lines[: code.start], *lines[code.stop :])]
        self.words: set[str] = set().union(*(line.words for _, line in self.lines))
        self.printer = Printer.of(self.words, self.dialect)
        self.placed = placed_pieces(self.lines)
        self.nesting = Nesting(self.placed, self.dialect)
        self.routines = _routines(self.nesting.statements)
        self.doubts = self.nesting.doubts + self._comments_that_may_divide()

    def _comments_that_may_divide(self) -> list[tuple[int, str]]:
        """As in `n := n // 2`, unless that is the line's label."""
        if self.dialect.slashes_divide:
            return []
        divisors = ((at, line, line.divisor) for at, line in self.lines if line.divisor is not None)
        lines = {at: line for at, line, divisor in divisors if self.words.issuperset(divisor)}
        pieces = ((at, each) for at, each in enumerate(self.placed) if each.line in lines) if lines else ()
        return [(at, SLASHES) for at, each in pieces if not each.label or each.label != lines[each.line].label_behind]

    @property
    def is_plain(self) -> bool:
        """Whether there is no doubt about where each statement belongs."""
        is_broken = self.open_comment or self.nesting.errors or any(each.piece.mistake for each in self.placed)
        return not (is_broken or self.doubts)

    @lazy
    def bodies_by_line(self) -> dict[int, str]:
        """In words, by the line of their heads."""
        found: dict[int, list[str]] = {}
        for statement, _ in within(self.nesting.statements):
            for head, body in zip(statement.heads, statement.bodies, strict=True):
                if body and statement.kind not in GROUPS:
                    first, last = self.placed[body[0].first].span, self.placed[body[-1].last].span
                    count = sum(each.kind not in (*GROUPS, "empty") for each, _ in within(body))
                    lines = f"line{'s' * (last.end_line > first.line)} {from_to(first.line + 1, last.end_line + 1)}"
                    words = f"{self.placed[head].piece.tokens.words[0]}: {plural(count, 'statement')} on {lines}"
                    found.setdefault(self.placed[head].line, []).append(words)
        return {line: "; ".join(words) for line, words in found.items()}


def _program_in(lines: list[tuple[int, Line]]) -> slice:
    """The question's own sentences may stand above and below it. But a step of the program may be in words too."""
    code = [at for at, (_, line) in enumerate(lines) if not line.is_prose]
    if not code:
        return slice(0, len(lines))

    def is_step(at: int, beside: int) -> bool:
        (number, line), (other, neighbour) = lines[at], lines[beside]
        is_indented = not line.label and line.column > lines[code[0]][1].column + 1
        is_wrapped = at > 0 and lines[at - 1][1].is_prose and lines[at - 1][0] == number - 1
        starts_small = line.text.lstrip()[0].islower() and not is_wrapped and line.text[-1] not in ".?:"
        is_next = abs(number - other) == 1
        return is_next and (starts_small or (at > beside and (is_indented or bool(line.label and neighbour.label))))

    first, last = code[0], code[-1]
    return slice(
        first - (first > 0 and is_step(first - 1, first)),
        last + 1 + (last + 1 < len(lines) and is_step(last + 1, last)),
    )


def _routines(statements: list[Statement]) -> list[Routine]:
    """The code outside functions comes first."""
    top = [each for each in statements if each.kind != "function" and (each.kind != "empty" or each.labels)]
    found = [Routine(None, top, range(min([top[0].first, *top[0].labels]), top[-1].last + 1))] if top else []
    functions = (each for each in statements if each.kind == "function")
    return found + [Routine(each.first, each.bodies[0], range(each.first, each.last + 1)) for each in functions]

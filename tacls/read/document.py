"""One version of a text with its caches: what the server, the command line and the optimiser all work on."""

from collections.abc import Callable, Hashable, Iterable
from typing import Any, TypeVar

from tacls.read.front_end import Lessons, Parsed
from tacls.read.languages import parse
from tacls.read.parsing.directives import conventions_in, may_choose_conventions
from tacls.represent.control_flow.as_taught import as_taught
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.statements import instructions_by_line
from tacls.represent.ir.conventions import NO_PREFERENCES, Preferences
from tacls.represent.ir.program import Function, Unit
from tacls.represent.text.per_line import LinesWhere
from tacls.represent.text.source import Source, TextEdit

T = TypeVar("T")
LineTest = Callable[[str], object]


class Document:
    """Immutable. A function whose text is the same as in `previous` keeps everything computed for it."""

    def __init__(
        self,
        language: str,
        source: Source,
        previous: "Document | None" = None,
        lessons: Lessons = (),
        preferences: Preferences = NO_PREFERENCES,
    ) -> None:
        self.lessons = lessons
        self.language = language
        self.source = source
        self.preferences = preferences
        self._scans: dict[LineTest, LinesWhere[str]] = previous._scans.copy() if previous else {}
        directed, self.ignored_directives = conventions_in(source.lines, self.lines_where(may_choose_conventions))
        self.conventions = preferences.flags.over(directed).over(preferences.settings)
        earlier = previous.program if previous else None
        self.program: Parsed = parse(language, source, earlier, lessons, self.conventions)
        self.units = self.program.units
        known = previous._flows if previous else {}
        functions = (*(unit.function for unit in self.units), *self.program.spare_functions())
        self._flows: dict[Function, Flow] = {each: known[each] for each in functions if each in known}
        self._cache: dict[Hashable, Any] = {}

    @staticmethod
    def of(
        text: str, language: str = "tac", lessons: Lessons = (), preferences: Preferences = NO_PREFERENCES
    ) -> "Document":
        return Document(language, Source.of(text), None, lessons, preferences)

    def edited(self, edits: Iterable[TextEdit]) -> "Document":
        return Document(self.language, self.source.edited(edits), self, self.lessons, self.preferences)

    def formatted(self, indent: str | None = None) -> Source:
        """`indent` is one level of indentation. The default is what is usual in the language."""
        return Source(self.program.formatted(self.program.usual_indent if indent is None else indent), self.source.ends)

    def get(self, compute: Callable[..., T], *arguments: object) -> T:
        """`compute(self, *arguments)`, computed once for this version."""
        key = (compute, *arguments)
        found: T | None = self._cache.get(key)
        return self._cache.setdefault(key, compute(self, *arguments)) if found is None else found

    def lines_where(self, test: LineTest) -> list[int]:
        """The numbers of the lines that pass a test. Those that an earlier version has tested are not tested again."""
        scan = self._scans[test] = LinesWhere(test, self.source.lines, self._scans.get(test))
        return scan.numbers

    def flow(self, unit: Unit) -> Flow:
        return self._flows.get(unit.function) or self._flows.setdefault(unit.function, Flow(unit.function))

    def taught_flow(self, unit: Unit) -> Flow:
        """The flow that tables and graphs show."""
        return self.flow(unit).get(as_taught, self.conventions)

    def release(self, *kept: "Document") -> None:
        """Free at once what the versions that are still in use do not share."""
        self._cache = {}
        for function, flow in list(self._flows.items()):
            if not any(function in other._flows for other in kept):
                flow.release()

    def unit_at(self, line: int, column: int | None = None) -> Unit | None:
        """Top-level code may surround functions, so the innermost wins. A column tells apart those on one line."""
        around = [unit for unit in self.units if unit.line <= line <= unit.line + unit.function.last_line]
        while column is not None and len(around) > 1 and around[-1].line == line:
            function = around[-1].function
            # In JSON, a function's name may come after its code.
            starts = (function.name_span, function.span(0) if function.instrs else None)
            if function.name_span is None or any(span and span[:2] <= (0, column) for span in starts):
                break
            around.pop()
        return around[-1] if around else None

    def instructions_on(self, unit: Unit, first: int, last: int) -> list[int]:
        """Those whose text touches these lines."""
        by_line = self.flow(unit).get(instructions_by_line)
        lines = range(max(first - unit.line, 0), min(last - unit.line, unit.function.last_line) + 1)
        return sorted({index for line in lines for index in by_line.get(line, ())})

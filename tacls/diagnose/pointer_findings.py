"""What the rules about pointers share. A path may cross functions, so their findings are made for the whole file."""

from collections.abc import Callable, Hashable
from typing import ClassVar

from tacls.analyse.calls.call_graph import WholeFile
from tacls.analyse.paths.log import Mistake
from tacls.analyse.paths.whole_file import pointer_faults
from tacls.diagnose.pointer_paths import Path
from tacls.diagnose.rule import Finding, Rule
from tacls.represent.ir.program import Function, Unit
from tacls.represent.text.source import Span
from tacls.support.caching import lazy
from tacls.transform.shared.opportunity import Note


class _PointerFinding(Finding):
    def __init__(self, document: WholeFile, unit: Unit, rule: "type[PointerRule]", path: Path) -> None:
        self.flow, self.index, self.span = document.flow(unit), path.event.at, path.span
        self._rule, self._path, self._line, self._lines = rule, path, unit.line, document.get(_first_lines)

    def describe(self) -> str:
        when = "" if self._path.is_the_only_one else " on the path shown"
        return f"{self._rule.title}{when}: {self._rule.describe(self._path)}"

    def evidence(self) -> list[Note]:
        """None of it is bound to this function, so `related` has it all."""
        return []

    @lazy
    def related(self) -> list[tuple[Span, str]]:
        return [(step.span.shifted(self._lines[step.function] - self._line), step.text) for step in self._path.steps]


class PointerRule(Rule):
    severity = "warning"
    title: ClassVar[str]
    mistakes: ClassVar[tuple[Mistake, ...]]

    @classmethod
    def describe(cls, path: Path) -> str:
        raise NotImplementedError

    @classmethod
    def find_in_file(cls, document: WholeFile, unit: Unit) -> list[Finding]:
        paths = document.get(_paths).get(unit.function, ())
        return [_PointerFinding(document, unit, cls, path) for path in paths if path.fault.mistake in cls.mistakes]


def pointer_findings_key(document: WholeFile, unit: Unit, is_on: Callable[[str], bool]) -> object:
    """It changes whenever an edit elsewhere changes what these rules say of the function."""
    if not any(is_on(rule.code) for rule in PointerRule.__subclasses__()):
        return None
    paths = document.get(_paths).get(unit.function, ())
    lines = document.get(_first_lines) if paths else {}
    return [(path.fault, [lines[step.function] - unit.line for step in path.steps]) for path in paths]


def _first_lines(document: WholeFile) -> dict[Function, int]:
    return dict(document.units)


def _paths(document: WholeFile) -> dict[Function, list[Path]]:
    """One cause gives one finding. What a function does wrong by itself comes before what its callers make it do."""
    found: dict[Function, list[Path]] = {}
    seen: set[Hashable] = set()
    for path in sorted(map(Path, pointer_faults(document)), key=lambda path: bool(path.fault.event.activation.call)):
        fault = path.fault
        keys: list[Hashable] = [(fault.mistake, path.event.instruction, fault.holder)]
        if fault.mistake not in (Mistake.LEAK, Mistake.RETURNS_LOCAL):
            keys.append((fault.mistake, fault.cause))
        if seen.isdisjoint(keys) and (fault.mistake, fault.event.instruction, fault.holder) not in seen:
            found.setdefault(path.function, []).append(path)
        seen.update(keys)
    return found

"""What a rule is, and what it finds."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import Any, ClassVar

from tacls.analyse.calls.call_graph import WholeFile
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.instructions import Kind, Range
from tacls.represent.ir.program import Unit
from tacls.represent.ir.whole_calls import WHOLE_CALL
from tacls.represent.text.source import Span
from tacls.support.caching import lazy
from tacls.transform.shared.opportunity import Note, Opportunity, opportunities

SEVERITIES = ("error", "warning", "information", "hint")


class Finding(ABC):
    """Its lines count from the function's first. Words are made only for findings that are shown."""

    opportunity: Opportunity | None = None

    def __init__(self, flow: Flow, index: int, part: Range | None = None) -> None:
        self.flow = flow
        self.index = index
        self.span = flow.function.span(index, part)

    @abstractmethod
    def describe(self) -> str: ...

    @abstractmethod
    def evidence(self) -> Iterable[Note]: ...

    @lazy
    def message(self) -> str:
        return self.describe()

    @lazy
    def related(self) -> list[tuple[Span, str]]:
        function = self.flow.function
        return [(function.span(_written(self.flow, index)), text) for index, text in self.evidence()]


def _written(flow: Flow, index: int) -> int:
    """The nearest instruction that has text of its own."""
    if flow.instrs[index].range:
        return index
    near = (at for distance in range(len(flow.instrs)) for at in (index + distance, index - distance))
    return next((at for at in near if 0 <= at < len(flow.instrs) and flow.instrs[at].range), index)


class Improvable(Finding):
    """A place where a rewrite applies."""

    opportunity: Opportunity

    def __init__(self, opportunity: Opportunity) -> None:
        instr = opportunity.flow.instrs[opportunity.index]
        part = instr.place(opportunity.expr) if opportunity.expr else None
        is_named = instr.kind is Kind.LABEL or opportunity.expr == WHOLE_CALL
        super().__init__(opportunity.flow, opportunity.index, instr.name_range if is_named else part)
        self.opportunity = opportunity

    def describe(self) -> str:
        return self.opportunity.reason()

    def evidence(self) -> Iterable[Note]:
        return self.opportunity.evidence()


class Rule:
    code: ClassVar[str]
    severity: ClassVar[str]
    faded: ClassVar[bool] = False
    costly: ClassVar[bool] = False  # skipped in very long functions
    kinds: ClassVar[tuple[type[Opportunity], ...]] = ()  # the rewrites that it reports
    # One cause gives one diagnostic: a statement that one of these reports is left to it.
    yields_to: ClassVar[tuple[type["Rule"], ...]] = ()

    @classmethod
    def reports(cls, opportunity: Any) -> bool:
        return True

    @classmethod
    def find(cls, flow: Flow) -> Iterable[Finding]:
        return [Improvable(each) for kind in cls.kinds for each in opportunities(flow, kind) if cls.reports(each)]

    @classmethod
    def find_in_file(cls, document: WholeFile, unit: Unit) -> list[Finding]:
        """Those in this function that depend on more of the file than what its calls do."""
        return []

    @classmethod
    def documentation(cls) -> str:
        text = "\n".join(line.removeprefix("    ") for line in (cls.__doc__ or "").rstrip().split("\n"))
        return f"## {cls.code}\n\n*{cls.severity.capitalize()}.* {text}"

    @classmethod
    def summary(cls) -> str:
        return (cls.__doc__ or "").split("\n")[0].split(". ")[0].rstrip(".")


def _findings(flow: Flow, rule: type[Rule]) -> list[Finding]:
    found = list(rule.find(flow))
    for other in rule.yields_to:
        taken = {finding.index for finding in findings(flow, other)} if found else set()
        found = [finding for finding in found if finding.index not in taken]
    return found


def findings(flow: Flow, rule: type[Rule]) -> list[Finding]:
    return flow.cautious.get(_findings, rule) if flow.function.allows_conclusions else []

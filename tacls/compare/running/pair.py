"""The two programs, ready to be run side by side."""

from collections.abc import Mapping
from typing import NamedTuple

from tacls.compare.running.differences import Contract, Difference
from tacls.compare.running.interface import Interface, instructions
from tacls.compare.running.runner import Run, Runner, Setting
from tacls.compare.running.trial import Draw, Supply, Trial
from tacls.read.document import Document
from tacls.read.parsing.directives import directive_in
from tacls.represent.interpreter.library import UndefinedFunction
from tacls.represent.interpreter.machine import NotUnderstood
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.program import Semantics
from tacls.represent.text.searching import LineSearch
from tacls.support.cancel import checkpoint

# One statement of toy may become many instructions, so AFTER gets many more steps than BEFORE took.
_SLOWER, _SPARE_STEPS, _MOST_SPARE_STEPS = 30, 20_000, 2_000_000


class Tried(NamedTuple):
    trial: Trial  # as much of it as was used
    before: Run
    after: Run | None  # None if the run does not count
    difference: Difference | None = None
    obstacle: str | None = None  # why it does not count
    took_input: bool = True

    @property
    def steps(self) -> int:
        return self.before.outcome.steps + (self.after.outcome.steps if self.after else 0)


def width_for(after: Document, before: Document) -> int:
    """A compiler's output seldom says how wide its integers are. They are then as wide as its source's."""
    lines = LineSearch(after.source.lines).texts_containing("int-bits")
    is_stated = any((directive := directive_in(line)) and directive.key == "int-bits" for line in lines)
    own = after.program.context.semantics.bits
    return own if is_stated or own != Semantics().bits else before.program.context.semantics.bits


class Pair:
    def __init__(self, before: Document, after: Document, function: str | None, fixed: Mapping[str, str]) -> None:
        """`function` runs on its own. Without one, the whole programs do."""
        self.documents, self.function = (before, after), function
        self.interface = interface = Interface(before, function)
        self.setting = Setting(interface, fixed)
        self.before = Runner(interface, self.setting, before.program.context.semantics.bits)
        self.after = self.runner_for(after)
        same_language = before.language == after.language
        prints = any(each.kind is Kind.PRINT for side in (before, after) for each in instructions(side.program))
        outputs, kept = interface.last.outputs, tuple(interface.kept_variables())
        self.contract = Contract(outputs, kept, tuple(interface.arrays), same_language, prints and not same_language)

    @property
    def steps_run(self) -> int:
        return self.before.steps_run + self.after.steps_run

    def runner_for(self, document: Document) -> Runner:
        return Runner(Interface(document, self.function), self.setting, width_for(document, self.documents[0]))

    def attempt(self, trial: Trial, draw: Draw, max_steps: int, spare_steps: int = _SPARE_STEPS) -> Tried:
        """`max_steps` is for BEFORE. `draw` makes up what the programs ask for beyond the trial."""
        checkpoint()
        supply = Supply(trial, draw)
        before = self.before.run(supply, max_steps)
        if obstacle := self._obstacle_in(before):
            return Tried(supply.used(), before, None, None, obstacle, supply.was_asked)
        steps = before.outcome.steps
        supply.end_input_soon()
        after = self.after.run(supply, 2 * steps + min(_SLOWER * steps, _MOST_SPARE_STEPS) + spare_steps)
        difference = self.contract.difference(before, after)
        if difference and difference.kind == "fault" and self._is_beyond_tacls(after):
            return Tried(supply.used(), before, None, None, _stop("AFTER", self.after, after))
        return Tried(supply.used(), before, after, difference, None, supply.was_asked)

    def _obstacle_in(self, before: Run) -> str | None:
        if before.outcome.fault:
            return (
                "BEFORE had not ended when it was stopped" if before.overran else _stop("BEFORE", self.before, before)
            )
        for name in self.contract.outputs if before.outcome.ended_in else ():
            if name not in before.variables and name not in self.contract.arrays:
                return f"BEFORE never assigns its output {name}"
        return None

    def _is_beyond_tacls(self, after: Run) -> bool:
        """A compiler may call a runtime of its own. That tacls cannot run it says nothing about the program."""
        kind = after.outcome.fault_kind
        return kind is NotUnderstood or (kind is UndefinedFunction and not self.contract.same_language)


def _stop(side: str, runner: Runner, run: Run) -> str:
    line = run.outcome.fault_line
    return f"{side} stops{'' if line is None else f' at {runner.program.place_of(line)}'}: {run.outcome.fault}"

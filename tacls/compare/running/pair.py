"""The two programs, ready to be run side by side."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from tacls.compare.running.differences import Contract, Difference, has_result
from tacls.compare.running.interface import Interface, instructions
from tacls.compare.running.lasting import Shared, shared_by
from tacls.compare.running.runner import Run, Runner, Setting
from tacls.compare.running.trial import Draw, Supply, Trial
from tacls.compare.running.trial_machine import is_in_bytes
from tacls.read.document import Document
from tacls.read.parsing.directives import directive_in
from tacls.represent.interpreter.faults import NotUnderstood, OutOfRoom
from tacls.represent.interpreter.given import settable_names
from tacls.represent.interpreter.library import UndefinedFunction
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.program import TOP, Semantics
from tacls.represent.ir.values import wrap
from tacls.represent.text.searching import LineSearch
from tacls.support import limits
from tacls.support.audience import worded
from tacls.support.cancel import checkpoint

# One statement of toy may become many instructions, so AFTER gets many more steps than BEFORE took.
_SLOWER, _SPARE_STEPS, _MOST_SPARE_STEPS = 30, 20_000, 2_000_000
_BYTES_OF_A_CELL = (4, 8)
SEES_ADDRESSES = "a program uses an address as a number, and C does not say which number that is"


class Limit(str):
    """An obstacle that is one of tacls's own limits. The report names it, however few runs it stopped."""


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
    own = after.program.context.semantics
    is_fixed = is_stated or own.typed_memory or own.bits != Semantics().bits
    return own.bits if is_fixed else before.program.context.semantics.bits


class Pair:
    def __init__(
        self,
        before: Document,
        after: Document,
        function: str | None,
        fixed: Mapping[str, str],
        calls: int = 1,
        words: Sequence[str] = (),
    ) -> None:
        """`function` runs on its own, `calls` times in a row. Without one, the whole programs do."""
        self.documents, self.function = (before, after), function
        self.interface = interface = Interface(before, function)
        self.setting = Setting(interface, fixed, calls, words)
        self.before = Runner(interface, self.setting, before.program.context.semantics.bits)
        self.shared = Shared()
        self.after = self.runner_for(after)
        given = {*interface.variables, *interface.arrays, *self.setting.fixed_names}
        shared = shared_by(self.before.lasting, self.after.lasting, given, before.language == after.language)
        self.shared = self.before.shared = self.after.shared = shared
        self.last_temporaries = sorted(interface.last_temporaries & self.after.interface.last_temporaries)
        self.contract = self._contract()
        self._missing_setup = self._why_globals_are_wrong()

    def _contract(self) -> Contract:
        (before, after), interface = self.documents, self.interface
        same_language = before.language == after.language
        old, new = (any(each.kind is Kind.PRINT for each in instructions(side.program)) for side in self.documents)
        kept = interface.kept_variables()
        if interface.is_a_library:  # the runs of its functions show whether AFTER can do without a global
            dropped = before.program.context.globals - settable_names(after.program)
            kept = [name for name in kept if name not in dropped]
        return Contract(
            interface.last.outputs,
            (*kept, *self.last_temporaries),
            tuple(interface.arrays),
            same_language,
            by_words=(old or new) and not same_language,
            printing=(old, new),
            lasting=self.shared.compared,
            is_a_call=self.function not in (None, "main"),
            is_signless=not same_language
            and any(is_in_bytes(side.program.context.semantics) for side in self.documents),
            must_free=before.language == after.language == "bril",
            exits=frozenset(label for label in interface.last.open_exits if not label.isdecimal()),
        )

    def _why_globals_are_wrong(self) -> str:
        """A function on its own is run without the code outside functions, if that does more than set up."""
        sides = ("BEFORE", self.before, self.after), ("AFTER", self.after, self.before)
        for side, runner, other in sides:
            if TOP in runner.interface.start or TOP not in runner.program.functions:
                continue
            for name, own in runner.lasting.items():
                is_needed = (own.is_array and own.declaration.is_const) or TOP in other.interface.start
                is_set_there = name in runner.program.functions[TOP].names
                if own.is_used and is_needed and is_set_there and name not in self.interface.variables:
                    return f"{side} gives {name} its value in code that a call of {self.function} does not run"
        return ""

    @property
    def steps_run(self) -> int:
        return self.before.steps_run + self.after.steps_run

    def runner_for(self, document: Document) -> Runner:
        runner = Runner(Interface(document, self.function), self.setting, width_for(document, self.documents[0]))
        runner.shared = self.shared
        return runner

    def attempt(self, trial: Trial, draw: Draw, max_steps: int, spare_steps: int = _SPARE_STEPS) -> Tried:
        """`max_steps` is for BEFORE. `draw` makes up what the programs ask for beyond the trial."""
        checkpoint()
        supply = Supply(trial, draw)
        before = self.before.run(supply, max_steps)
        if obstacle := self._obstacle_in(before, supply, max_steps):
            return Tried(supply.used(), before, None, None, obstacle, supply.was_asked)
        steps, has_ended = before.outcome.steps, supply.has_ended
        supply.end_input_soon()
        after = self.after.run(supply, 2 * steps + min(_SLOWER * steps, _MOST_SPARE_STEPS) + spare_steps)
        units = None if self.contract.same_language else _in_other_units(before, after)
        difference = self.contract.difference(before, after)
        tried = Tried(supply.used(), before, after, difference, None, supply.was_asked)
        if difference and (obstacle := units or self._why_it_shows_nothing(tried, after, difference.kind, has_ended)):
            return tried._replace(after=None, difference=None, obstacle=obstacle)
        return tried

    def _obstacle_in(self, before: Run, supply: Supply, max_steps: int) -> str | None:
        if self._missing_setup:
            return self._missing_setup
        if before.outcome.fault_kind in (RecursionError, OutOfRoom):
            return Limit(_stop("BEFORE", self.before, before))
        if before.overran:
            return Limit(f"BEFORE had not ended at the limit of {max_steps:,} steps" + worded("; see --max-steps"))
        if before.ran_out_of_input and supply.is_exhausted:
            return Limit(f"BEFORE reads more than the limit of {limits.FOUND_INPUTS:,} made-up values")
        if before.outcome.fault:
            return _stop("BEFORE", self.before, before)
        for name in self.contract.outputs if before.outcome.ended_in else ():
            if name not in before.variables and name not in self.contract.arrays:
                return f"BEFORE never assigns its output {name}"
        return None

    def _why_it_shows_nothing(self, tried: Tried, after: Run, kind: str, input_has_ended: bool) -> str | None:
        """For a run that seems to differ."""
        stop = _stop("AFTER", self.after, after)
        if tried.before.saw_addresses or after.saw_addresses:
            return Limit(f"the runs differ, but {SEES_ADDRESSES}")
        if kind == "fault" and self.is_beyond_tacls(after):
            return stop
        # `read` cannot go on at the end of the input, as a `scanf` whose result is ignored does.
        if kind == "fault" and after.ran_out_of_input and input_has_ended and not self.interface.sees_the_end:
            return stop
        if kind == "result" and not has_result(after.outcome):
            for name in self.after.interface.possible_results:
                if after.variables.get(name) == tried.before.outcome.result:
                    return f"AFTER returns no value, and tacls cannot tell whether {name} is meant to hold it"
        if kind == "unfinished" and after.outcome.fault_kind is OutOfRoom:
            return Limit(stop)
        if kind == "unfinished" and after.outcome.fault_kind is RecursionError and self._may_need_the_depth(tried):
            return Limit(stop)
        return None

    def _may_need_the_depth(self, tried: Tried) -> bool:
        """Whether recursion may stand for a long loop of BEFORE, or for a result that BEFORE has worked out ahead."""
        functions = self.before.program.functions
        has_calls = any(each.kind is Kind.CALL and each.name in functions for each in instructions(self.before.program))
        return 10 * tried.before.outcome.steps > limits.CALL_DEPTH or not (tried.took_input or has_calls)

    def is_beyond_tacls(self, after: Run) -> bool:
        """A compiler may call a runtime of its own. That tacls cannot run it says nothing about the program."""
        kind = after.outcome.fault_kind
        return kind is NotUnderstood or (kind is UndefinedFunction and not self.contract.same_language)


def _in_other_units(before: Run, after: Run) -> str | None:
    """A compiler writes `a[4*i]` for `a[i]`. An array that is made up cell by cell cannot suit both."""
    touched = before.machine.touched_cells()
    for name, new in after.machine.touched_cells().items():
        old = touched.get(name, set())
        for size in _BYTES_OF_A_CELL:
            if not new <= old and new <= {wrap(size * offset, after.machine.semantics.bits) for offset in old}:
                return f"AFTER seems to index {name} by bytes, and BEFORE by elements"
    return None


def _stop(side: str, runner: Runner, run: Run) -> str:
    line = run.outcome.fault_line
    return f"{side} stops{'' if line is None else f' at {runner.program.place_of(line)}'}: {run.outcome.fault}"

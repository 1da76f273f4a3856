"""Compares two programs: by running them, and with z3 if it is installed."""

from collections.abc import Callable, Mapping, Sequence
from importlib.util import find_spec
from typing import NamedTuple

from tacls.compare.doubts import why_nothing_is_proved, why_nothing_is_sure
from tacls.compare.entries import entries
from tacls.compare.given_trials import given_trials, hinted_trials
from tacls.compare.proof import Proof
from tacls.compare.running.interface import instructions
from tacls.compare.running.pair import Pair, Tried
from tacls.compare.running.trial import Trial
from tacls.compare.search import Search
from tacls.read.document import Document
from tacls.represent.interpreter.given import name_and_cell, require_variables, settable_names
from tacls.represent.ir.instructions import Kind
from tacls.support import limits
from tacls.support.caching import lazy

DIFFERS, PROVED, NOT_FOUND = "differs", "proved", "no-difference-found"
_FEWEST_RUNS = 100  # for one function of many
_CALLS_IN_A_ROW = 3


class Options(NamedTuple):
    inputs: Sequence[str] = ()  # each is the whole input of one run
    arguments: Sequence[str] = ()
    fixed: Mapping[str, str] = {}
    function: str | None = None
    runs: int = limits.COMPARED_RUNS
    seed: int = 0
    max_steps: int | None = None
    may_prove: bool = True


def has_z3() -> bool:
    return find_spec("z3") is not None


class Part:
    """The comparison of the whole programs, or of one function that runs on its own."""

    def __init__(self, pair: Pair, options: Options, runs: int) -> None:
        self.pair = pair
        self.search = search = Search(pair, runs, options.seed, options.max_steps)
        self.proof: Proof | None = None
        self.given_runs: list[Tried] = []
        self._run_each(given_trials(pair, options.inputs, options.arguments))
        hinted = [] if self.given_runs or search.is_over else hinted_trials(pair)
        for trial in hinted:  # one may take long, and a quick search may make it needless
            search.run_suggested(trial)
        search.explore(0.2)
        if not search.is_over and options.may_prove and has_z3():
            from tacls.compare.proving.prover import prove

            self.proof = prove(search)
        search.explore(0.2 if self.verdict == PROVED else 1)
        self._run_each(hinted)
        search.finish_long_runs()
        search.cut_inputs_short()

    def _run_each(self, trials: list[Trial]) -> None:
        for trial in trials:
            if not self.search.is_over:
                self.given_runs.append(self.search.run_given(trial))

    @property
    def verdict(self) -> str:
        if self.search.found:
            return DIFFERS
        is_proved = self.search.takes_no_input or (self.proof and self.proof.is_complete)
        return PROVED if is_proved and self.search.runs and not self.gap else NOT_FOUND

    @lazy
    def gap(self) -> str:
        return why_nothing_is_proved(self.search)

    @property
    def shows_anything(self) -> bool:
        """Whether a run that counts had anything to get wrong."""
        pair, contract = self.pair, self.pair.contract
        assigned = {instr.dest for instr in instructions(pair.before.program) if instr.kind is not Kind.DECLARE}
        has_results = contract.outputs or not assigned.isdisjoint(contract.kept)
        lasting = (pair.before.lasting[name] for name in contract.lasting)
        changes_globals = any(each.is_used and each.may_change for each in lasting)
        return bool(self.search.runs and (self.search.saw_a_result or has_results or changes_globals))

    @property
    def counted_runs(self) -> list[Tried]:
        """Those whose instructions are counted: the user's own, or else the ones that each reached something new."""
        return [tried for tried in self.given_runs if tried.after] or self.search.samples


class Comparison:
    def __init__(
        self, before: Document, after: Document, options: Options, on_progress: Callable[[str], object] = len
    ) -> None:
        self.before, self.after, self.options = before, after, options
        for document in (before, after):
            document.program.require_runnable("compare")
            document.program.require_readable()
        known_to_after = settable_names(after.program)
        require_variables(
            before.program, (each for each in options.fixed if name_and_cell(each)[0] not in known_to_after)
        )
        self.parts: list[Part] = []
        self.missing_functions: list[str] = []
        self.doubt = why_nothing_is_sure(before, after)
        if self.doubt:
            return
        functions, self.missing_functions = entries(before.program, after.program, options.function)
        runs = max(options.runs // len(functions), min(options.runs, _FEWEST_RUNS))
        for function in functions:
            on_progress(function or "running both")
            self.parts.append(part := Part(Pair(before, after, function, options.fixed), options, runs))
            if part.pair.shared.unmatched and not part.search.found:
                self._try_calls_in_a_row(function, runs)
            if self.parts[-1].search.found:
                break

    def _try_calls_in_a_row(self, function: str | None, runs: int) -> None:
        """Where the programs remember things in different ways, only a later call can show that one is wrong."""
        pair = Pair(self.before, self.after, function, self.options.fixed, _CALLS_IN_A_ROW)
        part = Part(pair, self.options._replace(may_prove=False), min(runs, _FEWEST_RUNS))
        if part.search.found:
            self.parts.append(part)

    @property
    def has_compared(self) -> bool:
        return any(part.search.found or part.shows_anything for part in self.parts)

    @property
    def verdict(self) -> str:
        verdicts = {part.verdict for part in self.parts}
        if DIFFERS in verdicts:
            return DIFFERS
        return PROVED if verdicts == {PROVED} and self.has_compared and not self.missing_functions else NOT_FOUND

    @property
    def runs(self) -> int:
        return sum(part.search.runs for part in self.parts)

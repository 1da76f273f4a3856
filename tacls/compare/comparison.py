"""Compares two programs: by running them, and with z3 if it is installed."""

from collections.abc import Callable, Mapping, Sequence
from importlib.util import find_spec
from typing import NamedTuple

from tacls.compare.entries import entries
from tacls.compare.given_trials import given_trials, hinted_trials
from tacls.compare.proof import Proof
from tacls.compare.running.pair import Pair, Tried
from tacls.compare.running.trial import Trial
from tacls.compare.search import Search
from tacls.read.document import Document
from tacls.represent.interpreter.given import name_and_cell, require_variables, settable_names
from tacls.support import limits

DIFFERS, PROVED, NOT_FOUND = "differs", "proved", "no-difference-found"
_FEWEST_RUNS = 100  # for one function of many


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

    def _run_each(self, trials: list[Trial]) -> None:
        for trial in trials:
            if not self.search.is_over:
                self.given_runs.append(self.search.run_given(trial))

    @property
    def verdict(self) -> str:
        if self.search.found:
            return DIFFERS
        is_proved = self.search.takes_no_input or (self.proof and self.proof.is_complete)
        return PROVED if is_proved and self.search.runs else NOT_FOUND

    @property
    def shows_anything(self) -> bool:
        contract, runs = self.pair.contract, (tried.before for tried in self.search.samples)
        has_results = contract.outputs or contract.kept or contract.arrays
        return bool(has_results) or any(run.output or run.outcome.result is not None for run in runs)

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
        functions, self.missing_functions = entries(before.program, after.program, options.function)
        self.parts: list[Part] = []
        runs = max(options.runs // len(functions), min(options.runs, _FEWEST_RUNS))
        for function in functions:
            on_progress(function or "running both")
            self.parts.append(Part(Pair(before, after, function, options.fixed), options, runs))
            if self.parts[-1].search.found:
                break

    @property
    def verdict(self) -> str:
        verdicts = {part.verdict for part in self.parts}
        if DIFFERS in verdicts:
            return DIFFERS
        return PROVED if verdicts == {PROVED} and not self.missing_functions else NOT_FOUND

    @property
    def runs(self) -> int:
        return sum(part.search.runs for part in self.parts)

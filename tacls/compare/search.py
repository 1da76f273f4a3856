"""Looks for an input on which two programs differ. An input that reaches something new is kept, and varied."""

from collections import Counter
from collections.abc import Hashable, Iterator
from random import Random
from typing import NamedTuple

from tacls.compare.drawing import Drawing, plainest
from tacls.compare.judging import NEVER_ENDS, Judge
from tacls.compare.running.differences import has_result
from tacls.compare.running.interface import SCANNING
from tacls.compare.running.pair import Limit, Pair, Tried
from tacls.compare.running.runner import Run
from tacls.compare.running.trial import LINE, Draw, Trial
from tacls.represent.interpreter.faults import Overrun
from tacls.support import limits
from tacls.support.caching import lazy

_STEPS_A_RUN = 1_500  # the search's budget is this for each run that it may make
_FIRST_LIMIT, _LONG_LIMIT = 10_000, 1_000_000  # steps of BEFORE on an input that was made up
_MOST_LONG_RUNS = 2
_MOST_SHORT_INPUTS = 40


class Proof(NamedTuple):
    """What z3 has shown, beyond the inputs that it gave to the search."""

    is_complete: bool = False
    bound: int | None = None  # no run differs in which no loop repeats more often than this
    reason: str = ""  # why it has shown no more
    reads_input: bool = False  # on some path


class Search:
    def __init__(self, pair: Pair, runs: int, seed: int, max_steps: int | None) -> None:
        self.pair = pair
        self.found: Tried | None = None
        self.runs = 0  # those that count
        self.obstacles: Counter[str] = Counter()  # why the others do not
        self.samples: list[Tried] = []  # runs that count, each of which reached something new
        self.stood_in: set[str] = set()
        self.takes_no_input = False  # so one run shows all that it does
        self.saw_a_result = False  # BEFORE has printed, returned or stored something, in a run that counts
        self.saw_addresses = False  # as numbers
        self.saw_other_exits = False  # the programs have left a fragment in ways that may lead to the same place
        self._drawing, self._random = Drawing(pair, seed), Random(seed)
        self._plainest = plainest(pair)
        self._max_steps = max_steps
        self._limit = max_steps or _FIRST_LIMIT
        self._runs_left, self._steps_left = runs, runs * _STEPS_A_RUN
        self._step_limit = 0, ""  # the largest that has stopped BEFORE, and the obstacle that names it
        self._pool: list[Trial] = []
        self._seen: set[Trial] = set()
        self._features: set[Hashable] = set()
        self._stopped: list[tuple[Trial, set[tuple[int, int]]]] = []  # runs that were on their way to something new
        self._judge = Judge(pair, self._drawing, max_steps)

    @property
    def is_over(self) -> bool:
        return self.found is not None or self.takes_no_input

    def run_given(self, trial: Trial) -> Tried:
        """The user's own input is worth a long wait."""
        return self._run(trial, self._plainest, self._max_steps or limits.COMPARED_STEPS)

    def run_suggested(self, trial: Trial) -> Tried:
        return self._run(trial, self._plainest, self._limit)

    def explore(self, share: float) -> None:
        """Spends this share of the runs and the steps that are left."""
        last_run, last_step = self._runs_left * (1 - share), self._steps_left * (1 - share)
        while not self.is_over and self._runs_left > last_run and self._steps_left > last_step:
            trial = self._next_trial()
            self._runs_left -= 1
            if trial and trial in self._seen:
                continue
            earlier = self.pair.steps_run
            tried = self._run(trial, self._drawing.for_one_run(), self._limit)
            setting_up = 30 * len(tried.trial) + 3 * self.pair.before.coverage.size  # counted as steps
            self._steps_left -= self.pair.steps_run - earlier + setting_up
            if not tried.took_input:
                if _may_be_slow(tried):
                    self.obstacles.clear()
                    tried = self.run_given(())
                if not tried.took_input:
                    self._runs_left, self.takes_no_input = 0, tried.after is not None
                    self._stopped.clear()
            elif _may_be_slow(tried) and not self.runs and not self._max_steps:
                self._limit = min(2 * self._limit, _LONG_LIMIT)

    def _next_trial(self) -> Trial:
        """An empty one is drawn while the programs run."""
        chance = self._random.random()
        if not self._pool or chance < 0.35:
            return ()
        if self.samples and chance < 0.6 and (swept := next(self._sweep, None)):
            return swept
        return self._drawing.changed(self._random.choice(self._pool))

    @lazy
    def _sweep(self) -> Iterator[Trial]:
        return self._drawing.swept(self.samples[0].trial)

    def finish_long_runs(self) -> None:
        """Some code is reached only by runs that take long."""
        waiting = (trial for trial, features in self._stopped if self.pair.before.coverage.is_news(features))
        for _, trial in zip(range(0 if self._max_steps else _MOST_LONG_RUNS), waiting, strict=False):
            if not self.is_over:
                self._run(trial, self._drawing.for_one_run(), _LONG_LIMIT // _MOST_LONG_RUNS)

    def cut_inputs_short(self) -> None:
        """A `scanf` whose result is ignored goes on at the end of the input, and its variable keeps the old value."""
        if SCANNING.isdisjoint(self.pair.interface.library_calls) or self.pair.interface.sees_the_end:
            return
        judge = Judge(self.pair, self._drawing, self._max_steps, ends_input=True)
        no_more_input = plainest(self.pair, ends_input=True)
        shorter = dict.fromkeys(each for tried in self.samples for each in _without_last_lines(tried.trial))
        for trial in sorted(shorter, key=len)[:_MOST_SHORT_INPUTS]:
            tried = judge.attempt(trial, no_more_input, self._limit)
            if tried.difference and not self.found:
                tried = judge.confirmed(tried, self._limit)
                self.found = tried if tried.difference else None

    def _run(self, trial: Trial, draw: Draw, max_steps: int) -> Tried:
        tried = self._judge.attempt(trial, draw, max_steps)
        before, after = (runner.coverage for runner in (self.pair.before, self.pair.after))
        old, new = before.features(), after.features() if tried.after else set()
        if tried.difference:
            tried = self._judge.confirmed(tried, max_steps)
        elif isinstance(tried.obstacle, Limit) and tried.before.outcome.fault:
            tried = self._judge.as_far_as_it_ran(tried)
        self.saw_addresses |= any(run and run.saw_addresses for run in (tried.before, tried.after))
        features = {(bool(tried.after), old_one) for old_one in old} | new
        is_new = not features <= self._features
        self._features |= features
        is_repeat = tried.trial in self._seen and max_steps <= self._limit
        self._seen.add(tried.trial)
        if tried.after:
            self.runs += not is_repeat
            self.found = tried if tried.difference else None
            self.stood_in |= tried.before.machine.stood_in
            self.saw_a_result |= _has_a_result(tried.before)
            self.saw_other_exits |= tried.before.exit != tried.after.exit
            before.keep(old)
            after.keep(new)
            self.samples += [tried] * is_new
        elif not is_repeat:
            self._note(tried, max_steps)
        if is_new and _may_be_slow(tried):
            self._stopped.append((tried.trial, old))
        elif is_new and tried.steps <= 4 * self._limit and (tried.after or draw is not self._plainest):
            self._pool.append(tried.trial)
        return tried

    def _note(self, tried: Tried, max_steps: int) -> None:
        """The limit on steps grows during a search. Its runs are counted together, under the largest."""
        obstacle = tried.obstacle or ""
        if _may_be_slow(tried) and tried.before.outcome.fault_kind is Overrun:
            most, named = self._step_limit
            if max_steps > most:
                self.obstacles[obstacle] = self.obstacles.pop(named, 0)
                self._step_limit = max_steps, obstacle
            obstacle = self._step_limit[1]
        self.obstacles[obstacle] += 1


def _may_be_slow(tried: Tried) -> bool:
    return tried.before.overran and tried.obstacle != NEVER_ENDS


def _has_a_result(run: Run) -> bool:
    has_changed_memory = any(memory.cells or memory.freed for memory in run.machine.outside.values())
    return bool(run.output or run.machine.errors or has_result(run.outcome) or run.exit or has_changed_memory)


def _without_last_lines(trial: Trial) -> Iterator[Trial]:
    lines = [at for at, item in enumerate(trial) if item.place == LINE]
    for first in lines[:_MOST_SHORT_INPUTS]:
        yield tuple(item for at, item in enumerate(trial) if at < first or item.place != LINE)

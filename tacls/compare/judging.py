"""Decides what a run shows. That takes care where one had to be stopped: it may be endless, or only slow."""

from collections.abc import Callable

from tacls.compare.drawing import Drawing, plainest
from tacls.compare.running.differences import Difference
from tacls.compare.running.endless import Repetition
from tacls.compare.running.pair import Limit, Pair, Tried
from tacls.compare.running.runner import Run
from tacls.compare.running.trial import Draw, Supply, Trial
from tacls.compare.shrinking import Shrinking
from tacls.support.caching import lazy

NEVER_ENDS = "BEFORE is in an endless loop"
_SHORT_RUN = 10_000  # steps
_PATIENCE = 2_000_000  # steps that AFTER is given before it is reported as unfinished
_SECOND_OPINIONS = 20
_SLOWDOWN = 4
_MOST_CHECKED_LOOPS, _MOST_CHECKED_OUTPUTS = 20, 100
_FIRST_CHECKED_STEPS = 200_000  # of the first stopped run that has printed anything


class Judge:
    def __init__(self, pair: Pair, drawing: Drawing, max_steps: int | None, ends_input: bool = False) -> None:
        """With `ends_input`, a program that reads more than a trial holds finds the end of the input."""
        self._pair, self._drawing = pair, drawing
        self._plainest, self._no_more_input = plainest(pair, ends_input), plainest(pair, ends_input=True)
        self._patience = max_steps or _PATIENCE
        self._ratios: list[float] = []  # the least and the greatest, of AFTER's steps to BEFORE's
        self._after_is_slow = False  # on some inputs it takes far longer than on others, and still ends
        self._checked_loops = self._checked_outputs = 0
        self._has_an_endless_run = False

    def attempt(self, trial: Trial, draw: Draw, max_steps: int) -> Tried:
        tried = self._pair.attempt(trial, draw, max_steps)
        if tried.after and not tried.after.outcome.fault:
            ratio = (tried.after.outcome.steps + 10) / (tried.before.outcome.steps + 10)
            self._ratios = [min([ratio, *self._ratios]), max([ratio, *self._ratios])]
            self._after_is_slow |= self._ratios[1] > _SLOWDOWN * self._ratios[0]
        return tried

    def confirmed(self, tried: Tried, max_steps: int) -> Tried:
        """A difference, with its smallest input. If AFTER seems only to be slow, the run does not count."""
        for _ in range(_SECOND_OPINIONS):
            if _is_unfinished(tried) and not self._after_is_slow:
                other = self.attempt((), self._drawing.for_one_run(), _SHORT_RUN)
                tried = other if other.difference and not _is_unfinished(other) else tried
        if _is_unfinished(tried) and self._after_is_slow and not self._after_never_ends(tried):
            return _too_slow(tried)
        limit = min(max_steps, 2 * tried.before.outcome.steps + _SHORT_RUN)
        tried = self._smallest(tried, lambda trial: self.attempt(trial, self._plainest, limit))
        if not _is_unfinished(tried):
            return tried
        if self._after_never_ends(tried):
            return tried._replace(difference=Difference("endless", "ends", None))
        tried = self._pair.attempt(tried.trial, self._plainest, limit, self._patience)
        self._after_is_slow |= not _is_unfinished(tried)
        return _too_slow(tried) if _is_unfinished(tried) and self._after_is_slow else tried

    def _smallest(self, tried: Tried, attempt: Callable[[Trial], Tried]) -> Tried:
        return Shrinking(tried, attempt, self._pair.before.program.context.semantics.bits).smallest()

    def as_far_as_it_ran(self, tried: Tried) -> Tried:
        """For a run of BEFORE that was stopped. A rewrite may not end an endless run, or change what it prints."""
        self._checked_loops += 1
        is_checked = self._checked_loops <= _MOST_CHECKED_LOOPS
        if is_checked and (ending := self._ending(tried.trial)).difference:
            return self._smallest(ending, self._ending)
        steps = _SHORT_RUN
        if tried.before.output:
            self._checked_outputs += 1
            is_checked = self._checked_outputs <= _MOST_CHECKED_OUTPUTS
            if self._checked_outputs == 1:
                steps = max(steps, min(tried.before.outcome.steps, _FIRST_CHECKED_STEPS))
        if is_checked and (printing := self._printing(tried.trial, steps)).difference:
            return self._smallest(printing, lambda trial: self._printing(trial, steps))
        if (self._checked_loops <= _MOST_CHECKED_LOOPS or self._has_an_endless_run) and self.is_endless(tried.trial):
            self._has_an_endless_run = True
            return tried._replace(obstacle=NEVER_ENDS)
        return tried

    def _printing(self, trial: Trial, steps: int) -> Tried:
        supply = Supply(trial, self._no_more_input)
        before = self._pair.before.run(supply, steps)
        if not (before.overran or before.ran_out_of_input):
            return Tried(supply.used(), before, None)
        after = self._pair.after.run(supply, 3 * steps)
        contract, trial = self._pair.contract, supply.used()
        difference = contract.difference_so_far(before, after, (False, False))
        if not difference and contract.difference_so_far(before, after, (True, True)):  # one has printed less
            is_whole = self._before_repetition.falls_silent(Supply(trial, self._no_more_input))
            difference = contract.difference_so_far(before, after, (is_whole, self._prints_no_more(trial, after)))
        return Tried(trial, before, after, difference)

    def _prints_no_more(self, trial: Trial, after: Run) -> bool:
        if after.overran:
            return self._after_repetition.falls_silent(Supply(trial, self._no_more_input))
        if after.ran_out_of_input or self._pair.is_beyond_tacls(after):
            return False
        return not after.outcome.fault or self.is_endless(trial)  # otherwise BEFORE may yet come to a fault too

    def _ending(self, trial: Trial) -> Tried:
        supply = Supply(trial, self._plainest)
        after = self._pair.after.run(supply, _SHORT_RUN)
        before = after if after.outcome.fault else self._pair.before.run(supply, _SHORT_RUN)
        differs = not after.outcome.fault and before.overran and self.is_endless(trial)
        return Tried(supply.used(), before, after, Difference("endless", None, "ends") if differs else None)

    def is_endless(self, trial: Trial) -> bool:
        """Whether BEFORE is sure never to end."""
        return self._before_repetition.is_endless(Supply(trial, self._plainest))

    def _after_never_ends(self, tried: Tried) -> bool:
        return self._after_repetition.is_endless(Supply(tried.trial, self._plainest))

    @lazy
    def _before_repetition(self) -> Repetition:
        return Repetition(self._pair.before)

    @lazy
    def _after_repetition(self) -> Repetition:
        return Repetition(self._pair.after)


def _is_unfinished(tried: Tried) -> bool:
    return tried.difference is not None and tried.difference.kind == "unfinished"


def _too_slow(tried: Tried) -> Tried:
    obstacle = Limit("AFTER takes far more steps than BEFORE, and was stopped at the limit on steps")
    return tried._replace(after=None, difference=None, obstacle=obstacle)

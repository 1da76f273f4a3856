"""Decides what a run shows. That takes care where one had to be stopped: it may be endless, or only slow."""

from tacls.compare.drawing import Drawing, plainest
from tacls.compare.running.differences import Difference
from tacls.compare.running.endless import Repetition
from tacls.compare.running.pair import Pair, Tried
from tacls.compare.running.trial import Draw, Supply, Trial
from tacls.compare.shrinking import Shrinking
from tacls.support.caching import lazy

_SHORT_RUN = 10_000  # steps
_PATIENCE = 2_000_000  # steps that AFTER is given before it is reported as unfinished
_SECOND_OPINIONS = 20
_SLOWDOWN = 4
_MOST_CHECKED_LOOPS = 20


class Judge:
    def __init__(self, pair: Pair, drawing: Drawing, max_steps: int | None) -> None:
        self._pair, self._drawing, self._plainest = pair, drawing, plainest(pair)
        self._patience = max_steps or _PATIENCE
        self._ratios: list[float] = []  # the least and the greatest, of AFTER's steps to BEFORE's
        self._after_is_slow = False  # on some inputs it takes far longer than on others, and still ends
        self._checked_loops = 0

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
        tried = Shrinking(tried, lambda trial: self.attempt(trial, self._plainest, limit)).smallest()
        if not _is_unfinished(tried):
            return tried
        if self._after_never_ends(tried):
            return tried._replace(difference=Difference("endless", "ends", None))
        tried = self._pair.attempt(tried.trial, self._plainest, limit, self._patience)
        self._after_is_slow |= not _is_unfinished(tried)
        return _too_slow(tried) if _is_unfinished(tried) and self._after_is_slow else tried

    def if_only_after_ends(self, tried: Tried) -> Tried:
        """For a run of BEFORE that was stopped. A rewrite may not end an endless run."""
        self._checked_loops += 1
        if self._checked_loops <= _MOST_CHECKED_LOOPS and (ending := self._ending(tried.trial)).difference:
            return Shrinking(ending, self._ending).smallest()
        return tried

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
    return tried._replace(after=None, difference=None, obstacle="AFTER was stopped, since it takes far more steps")

"""Decides what a run shows. That takes care where one had to be stopped: it may be endless, or only slow."""

import math
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from tacls.compare.drawing import PLAINEST, Drawing, plainest
from tacls.compare.running.differences import Difference
from tacls.compare.running.pair import Limit, Pair, Tried
from tacls.compare.running.runner import Run, Runner
from tacls.compare.running.trial import ARGUMENT, Draw, Item, Supply, Trial
from tacls.compare.running.trial_machine import TrialMachine
from tacls.represent.interpreter.probes import Probe
from tacls.represent.ir.instructions import JUMPS, Kind
from tacls.represent.ir.program import Function
from tacls.represent.ir.storage import Storage
from tacls.represent.ir.values import Fault, wrap
from tacls.support.caching import Memo

_SMALL_NUMBERS = sorted(range(-16, 17), key=lambda number: (abs(number), number < 0))
_MOST_STEPS_OF_SHRINKING = 2_500_000
_STEPS_A_RUN = 500  # what it costs to set one up
_STEPS_TO_FIND_A_LOOP = 10_000
# Only these leave all of the state in the function's variables.
_SIMPLE_KINDS = frozenset(
    {Kind.LABEL, Kind.ASSIGN, Kind.PRINT, Kind.GOTO, Kind.BRANCH, Kind.NOP, Kind.PHI, Kind.DECLARE}
)
NEVER_ENDS = "BEFORE is in an endless loop"
_SHORT_RUN = 10_000  # steps
_PATIENCE = 2_000_000  # steps that AFTER is given before it is reported as unfinished
_SECOND_OPINIONS = 20
_SLOWDOWN = 4
_MOST_CHECKED_LOOPS, _MOST_CHECKED_OUTPUTS = 20, 100
_FIRST_CHECKED_STEPS = 200_000  # of the first stopped run that has printed anything


def _whole(item: Item) -> int | None:
    return int(item.text) if item.type in ("int", "long", "float") and item.text.removeprefix("-").isdecimal() else None


def _weight(item: Item) -> tuple[float, int]:
    if (number := _whole(item)) is not None:
        return abs(number), number < 0
    if item.type == "float":
        size = abs(float(item.text))
        return size if math.isfinite(size) else math.inf, len(item.text)
    return (0, 0) if item.text in (PLAINEST.get(item.type), "&" + item.place) else (len(item.text), 1)


def _size(trial: Trial) -> tuple[int, list[tuple[float, int]]]:
    return len(trial), list(map(_weight, trial))


class Shrinking:
    """Makes an input that shows a difference as small as it can: fewer values first, and then plainer ones."""

    def __init__(self, first: Tried, attempt: Callable[[Trial], Tried], bits: int) -> None:
        self._best = first
        self._attempt = attempt
        self._bits = bits
        self._seen = {first.trial}
        self._steps_left = _MOST_STEPS_OF_SHRINKING

    def smallest(self) -> Tried:
        before = None
        while before is not self._best and self._steps_left > 0:
            before = self._best
            self._drop_items()
            for position in range(len(before.trial)):
                self._simplify(position)
            self._trade()
        return self._best

    def _improves(self, trial: Trial) -> bool:
        if trial in self._seen or self._steps_left <= 0:
            return False
        numbers = (_whole(item) for item in set(trial).difference(self._best.trial) if item.type == "int")
        if any(number and number != wrap(number, self._bits) for number in numbers):  # as -INT_MIN is
            return False
        self._seen.add(trial)
        tried, best = self._attempt(trial), self._best
        self._steps_left -= tried.steps + _STEPS_A_RUN + 20 * len(trial)
        assert best.difference
        # A run that was only stopped is weaker evidence than one that went wrong.
        differs = tried.difference and (tried.difference.kind != "unfinished" or best.difference.kind == "unfinished")
        if differs and _size(tried.trial) < _size(best.trial):
            self._best = tried
        return self._best is tried

    def _drop_items(self) -> None:
        length = len(self._best.trial)
        while length:
            start = 0
            while start < len(trial := self._best.trial) and self._steps_left > 0:
                kept = [item for at, item in enumerate(trial) if item.place == ARGUMENT or not 0 <= at - start < length]
                if not self._improves(tuple(kept)) or len(self._best.trial) == len(trial):
                    start += length
            length //= 2

    def _simplify(self, position: int) -> None:
        """Alone, and then together with the items that equal it, since a test may need them to stay equal."""
        for together in (False, True):
            if position >= len(trial := self._best.trial) or self._steps_left <= 0:
                return
            item = trial[position]
            twins = {at for at, each in enumerate(trial) if each.text == item.text} if together else {position}

            def works(text: object, trial: Trial = trial, twins: set[int] = twins) -> bool:
                changed = (each._replace(text=str(text)) if at in twins else each for at, each in enumerate(trial))
                return self._improves(tuple(changed))

            if not any(map(works, _plainer(item))) and (number := _whole(item)):
                _bisect(number, works)

    def _trade(self) -> None:
        """A sum may have to stay, or a count to match the values after it."""
        trial = self._best.trial
        for at in range(len(trial) - 1):
            first, second = _whole(trial[at]), _whole(trial[at + 1])
            if first and second is not None and self._steps_left > 0:
                moved = trial[at]._replace(text="0"), trial[at + 1]._replace(text=str(first + second))
                fewer = trial[at]._replace(text=str(first - 1))
                if self._improves((*trial[:at], *moved, *trial[at + 2 :])) or (
                    trial[at + 1].place != ARGUMENT and self._improves((*trial[:at], fewer, *trial[at + 2 :]))
                ):
                    return


def _plainer(item: Item) -> Iterator[str]:
    candidates = [PLAINEST.get(item.type, "0")]
    if (number := _whole(item)) is not None:
        candidates = [*map(str, _SMALL_NUMBERS), str(abs(number))]
    elif item.type == "float":
        value = float(item.text)
        candidates += ["1.0", "-1.0", "0.5", "0.1", "2.0", *map(repr, (abs(value), round(value, 0), value // 2))]
    elif item.type == "text":
        candidates += [item.text[:at] + item.text[at + 1 :] for at in range(len(item.text))]
    elif item.type == "pointer":
        candidates = ["&" + item.place] if item.place != ARGUMENT else []
    return (text for text in candidates if _weight(item._replace(text=text)) < _weight(item))


def _bisect(number: int, works: Callable[[int], bool]) -> None:
    """Towards zero. Powers of two come first, since they keep the remainders that a test may look at."""
    sign, low, high = (1 if number > 0 else -1), 0, abs(number)
    for bits in range(5, high.bit_length()):
        if any(works(sign * each) for each in (high % (1 << bits), 1 << bits)):
            high = min(high, 1 << bits)
            break
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if works(sign * middle) else (middle, high)


class _Repeats(Fault):
    pass


class Repetition(Probe):
    """Shows that a run never ends, where it comes back to a state that it was in before.

    It keeps the state at the 1st, 2nd, 4th, 8th … jump, and compares each later one with it.
    """

    def __init__(self, runner: Runner) -> None:
        self._runner = runner
        self._functions = list(runner.program.functions)
        self._in_memory = {name: Storage(each).addressed for name, each in runner.program.functions.items()}
        self._kept: object = None
        self._jumps = 0
        self._written_by_then = 0
        self._machine: TrialMachine
        self._compiled = runner.watched_by(self)

    def names(self) -> Mapping[str, Any]:
        return {"at_jump": self._at_jump, "forget": self._forget}

    def before(self, function: Function, index: int) -> list[str]:
        kind = function.instrs[index].kind
        if kind in _SIMPLE_KINDS and kind in JUMPS:
            return [f"at_jump({self._functions.index(function.name)}, {index}, locals())"]
        return self.after(function, index)

    def after(self, function: Function, index: int) -> list[str]:
        instr = function.instrs[index]
        return [] if instr.kind in _SIMPLE_KINDS and instr.dest not in self._in_memory[function.name] else ["forget()"]

    def _forget(self) -> None:
        self._kept, self._jumps = None, 0

    def _at_jump(self, function: int, index: int, frame: Mapping[str, Any]) -> None:
        state = function, index, repr(self._compiled.values(self._functions[function], frame))
        if state == self._kept:
            raise _Repeats("it comes back here with the same values, so it never ends")
        self._jumps += 1
        if self._jumps.bit_count() == 1:
            self._kept, self._written_by_then = state, self._machine.length

    def is_endless(self, supply: Supply) -> bool:
        self._forget()
        self._machine = self._runner.machine(supply, _STEPS_TO_FIND_A_LOOP)
        run = self._runner.run_on(self._compiled, self._machine, supply, _STEPS_TO_FIND_A_LOOP)
        return run.outcome.fault_kind is _Repeats

    def falls_silent(self, supply: Supply) -> bool:
        """Whether it comes to an endless loop that prints nothing."""
        return self.is_endless(supply) and self._machine.length == self._written_by_then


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
        self._repetitions = Memo(Repetition)  # by runner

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
        if _is_unfinished(tried) and self._after_is_slow and not self._is_endless(self._pair.after, tried.trial):
            return _too_slow(tried)
        limit = min(max_steps, 2 * tried.before.outcome.steps + _SHORT_RUN)
        tried = self._smallest(tried, lambda trial: self.attempt(trial, self._plainest, limit))
        if not _is_unfinished(tried):
            return tried
        if self._is_endless(self._pair.after, tried.trial):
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
        is_checked = self._checked_loops <= _MOST_CHECKED_LOOPS or self._has_an_endless_run
        if is_checked and self._is_endless(self._pair.before, tried.trial):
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
            is_whole = self._falls_silent(self._pair.before, trial)
            difference = contract.difference_so_far(before, after, (is_whole, self._prints_no_more(trial, after)))
        return Tried(trial, before, after, None if before.saw_addresses or after.saw_addresses else difference)

    def _prints_no_more(self, trial: Trial, after: Run) -> bool:
        if after.overran:
            return self._falls_silent(self._pair.after, trial)
        if after.ran_out_of_input or self._pair.is_beyond_tacls(after):
            return False
        # Unless BEFORE is endless, it may yet come to a fault too.
        return not after.outcome.fault or self._is_endless(self._pair.before, trial)

    def _ending(self, trial: Trial) -> Tried:
        supply = Supply(trial, self._plainest)
        after = self._pair.after.run(supply, _SHORT_RUN)
        before = after if after.outcome.fault else self._pair.before.run(supply, _SHORT_RUN)
        differs = not after.outcome.fault and before.overran and self._is_endless(self._pair.before, trial)
        return Tried(supply.used(), before, after, Difference("endless", None, "ends") if differs else None)

    def _is_endless(self, runner: Runner, trial: Trial) -> bool:
        """Whether the program is sure never to end."""
        return self._repetitions[runner].is_endless(Supply(trial, self._plainest))

    def _falls_silent(self, runner: Runner, trial: Trial) -> bool:
        return self._repetitions[runner].falls_silent(Supply(trial, self._no_more_input))


def _is_unfinished(tried: Tried) -> bool:
    return tried.difference is not None and tried.difference.kind == "unfinished"


def _too_slow(tried: Tried) -> Tried:
    obstacle = Limit("AFTER takes far more steps than BEFORE, and was stopped at the limit on steps")
    return tried._replace(after=None, difference=None, obstacle=obstacle)

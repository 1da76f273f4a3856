"""Which ways of an undecided test get a run of their own.

A program need not expect every input. So a loop that the input ends is not left at once, and only its first round tries
both ways of the other tests.
"""

from typing import NamedTuple

from tacls.analyse.paths.runs import Run
from tacls.analyse.paths.values import Value

_EXAMPLE_ROUNDS = 2


class Fork(NamedTuple):
    test: Value  # of nothing but input
    rounds: list[int]  # the round that each running loop is in, outermost first
    leaves: bool | None  # the outcome that leaves the innermost of them, if one does
    ends_loop: bool  # that is the loop's usual end or a `break`, and not an early `return`


def chosen_runs(run: Run, fork: Fork) -> dict[bool, Run]:
    """By outcome. No input is known to take a way that is left out."""
    test, rounds, leaves, ends_loop = fork
    takes_both = not ends_loop and all(number == 1 for number in rounds)
    if leaves is None and not takes_both:
        return {}
    is_time_to_leave = ends_loop and rounds[-1] > _EXAMPLE_ROUNDS
    first, found = bool(leaves) == is_time_to_leave, {}
    for outcome in (first, not first):
        if chosen := run.choosing(test, outcome, may_run_out=ends_loop and outcome == leaves):
            only_goes_on = ends_loop and outcome != leaves
            chosen.has_chosen_in_a_loop |= bool(rounds) and not only_goes_on
            found[outcome] = chosen
            if not takes_both:
                break
    return found

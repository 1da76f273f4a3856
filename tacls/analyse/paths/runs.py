"""Whether a path is really taken.

A run starts as one state. Where a test cannot be decided, the state splits, and the run is in one of the parts. Once
they have all joined again, the run surely gets there. A test of nothing but input is different: an example of an input
that takes one way shows that some run does.
"""

from collections.abc import Iterator, Mapping

from tacls.analyse.paths.values import Symbol, Term, Value, symbols_in
from tacls.represent.ir.meanings import meaning
from tacls.represent.ir.program import Semantics
from tacls.represent.ir.values import Fault

Example = Mapping[Symbol, int]


class Run:
    def __init__(self, semantics: Semantics) -> None:
        self._semantics = semantics
        self.states = 1  # those that it may be in. One that has ended the program still counts
        self.example: Example = {}
        self._choices: dict[Symbol, tuple[tuple[Value, bool], ...]] = {}  # the tests that each input must pass
        self.has_chosen_in_a_loop = False
        self.has_split = self.has_supposed = False
        self.summarised_loop: object = None  # its state stands for many rounds of this loop, with many inputs

    def choosing(self, test: Value, outcome: bool, may_run_out: bool) -> "Run | None":
        """A run that has come the same way, and for which the test has this outcome. None if none is found."""
        symbols = dict.fromkeys(symbols_in(test))
        start = {**{each: _first_try(each) for each in symbols}, **self.example}
        for symbol in symbols:
            choices = (*self._choices.get(symbol, ()), (test, outcome))
            for value in _tries(symbol, start[symbol], choices, may_run_out):
                example = {**start, symbol: value}
                if all(self._passes(example, *choice) for choice in choices):
                    run = Run(self._semantics)
                    run.example, run.has_chosen_in_a_loop = example, self.has_chosen_in_a_loop
                    added = {each: (*self._choices.get(each, ()), (test, outcome)) for each in symbols}
                    run._choices = self._choices | added
                    return run
        return None

    @property
    def may_suppose(self) -> bool:
        """Whether all that is not known comes from outside, and not from a join, a long loop or a choice."""
        return not (self.has_split or self.summarised_loop or self.example)

    def supposing(self) -> "Run":
        """A run that takes one way of a test that cannot be worked out. Unless that way is dead code, there is one.

        Nothing says how a second test depends on this one, so the run makes no more choices.
        """
        run = Run(self._semantics)
        run.has_supposed = True
        return run

    def _passes(self, example: Example, test: Value, outcome: bool) -> bool:
        try:
            return bool(self._value(test, example)) == outcome
        except Fault:
            return False

    def _value(self, value: Value, example: Example) -> object:
        if isinstance(value, Term):
            return meaning(value.op, self._semantics)(*[self._value(arg, example) for arg in value.args])
        return example[value] if isinstance(value, Symbol) else value


def is_of_input(test: Value) -> bool:
    return all(symbol.input for symbol in symbols_in(test))


def _first_try(symbol: Symbol) -> int:
    assert symbol.input
    return 1 if 1 in symbol.input.usual else symbol.input.usual.start


def _tries(symbol: Symbol, first: int, choices: tuple[tuple[Value, bool], ...], may_run_out: bool) -> list[int]:
    """A test changes its outcome near the constants in it."""
    assert symbol.input
    near = (constant + step for test, _ in choices[::-1] for constant in _constants_in(test) for step in (0, 1, -1))
    tries = [each for each in dict.fromkeys((first, *near, 0, 2, 3, -1)) if each in symbol.input.usual]
    return [*tries, symbol.input.at_end] if may_run_out and symbol.input.at_end is not None else tries


def _constants_in(value: Value) -> Iterator[int]:
    if isinstance(value, Term):
        for arg in value.args:
            yield from _constants_in(arg)
    elif isinstance(value, int):
        yield int(value)

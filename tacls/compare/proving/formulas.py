"""The conditions that z3 is asked about. They restate `running/differences.py` for all inputs at once."""

import sys

import z3

from tacls.compare.proving.execution import Execution
from tacls.compare.proving.guards import Condition, both, either, negated
from tacls.compare.proving.memory import Region
from tacls.compare.proving.paths import Paths
from tacls.compare.proving.starting import follow
from tacls.compare.proving.states import Piece, State
from tacls.compare.proving.unknowns import Unknowns
from tacls.compare.proving.values import (
    Address,
    Inexpressible,
    Partly,
    Symbolic,
    Unknown,
    chosen,
    integer,
    is_number,
    is_truth,
    unequal,
)
from tacls.compare.running.pair import Pair
from tacls.represent.ir.types import PLAIN
from tacls.represent.ir.values import UNDEFINED, Char

_SPACES = tuple(map(ord, " \n\t"))


class Formulas:
    def __init__(
        self, pair: Pair, bound: int, stand_ins: set[str], most_terms: int, most_trips: int = sys.maxsize
    ) -> None:
        self._contract = pair.contract
        self._bits = pair.before.program.context.semantics.bits
        self.unknowns = unknowns = Unknowns(self._bits, list(pair.before.arguments_given.values()))
        self.sides = before, after = [Paths(runner, unknowns, most_terms) for runner in (pair.before, pair.after)]
        self._executions = [follow(paths, pair.setting.fixed, bound, stand_ins, most_trips) for paths in self.sides]
        self.counts: Condition = negated(either(*before.faults))
        differences = [self._at_ends(old, new) for old in before.ends for new in after.ends]
        ends, after_ends = (either(*(state.guard.condition for state, _ in side.ends)) for side in self.sides)
        goes_wrong = either(*after.faults, both(after_ends, either(self._leaks(), self._exits_differ())))
        self.differ: Condition = either(both(ends, goes_wrong), *differences)
        self.only_one_ends: Condition = either(
            both(ends, either(*after.past_the_bound)), both(after_ends, either(*before.past_the_bound))
        )
        self.past_the_bound: Condition = either(*before.past_the_bound, *after.past_the_bound)
        self.reasons = list(before.given_up | after.given_up)
        self.given_up: Condition = either(
            *(each for side in self.sides for why in side.given_up.values() for each in why)
        )

    def _leaks(self) -> Condition:
        if not (self._contract.must_free and self.sides[1].allocations):
            return False
        old, new = (
            sum(
                (integer(both(is_made, negated(region.is_freed)), 32) for is_made, region in side.allocations),
                z3.BitVecVal(0, 32),
            )
            for side in self.sides
        )
        return z3.simplify(new > old)

    def _exits_differ(self) -> Condition:
        """Running off the end counts as an exit of its own here, so only the same jumps are proved equal."""

        def leaves_by(paths: Paths, label: str) -> Condition:
            points = (point for point, own in paths.runner.exits if own == label)
            return either(*(condition for point in points for condition in paths.reaching.get(point, ())))

        labels = sorted({label for side in self.sides for _, label in side.runner.exits})
        ways = ((leaves_by(self.sides[0], label), leaves_by(self.sides[1], label)) for label in labels)
        return either(*(either(both(old, negated(new)), both(new, negated(old))) for old, new in ways))

    def _at_ends(self, old: tuple[State, bool], new: tuple[State, bool]) -> Condition:
        reached = both(old[0].guard.condition, new[0].guard.condition)
        self.sides[0].spend(2)
        try:
            return both(reached, self._ends_differ(*old, *new))
        except Inexpressible as reason:
            self.sides[0].given_up.setdefault(str(reason), []).append(reached)
            return False

    def _ends_differ(self, old: State, old_is_seen: bool, new: State, new_is_seen: bool) -> Condition:
        outputs = self._comparable(old.output), self._comparable(new.output)
        if (old.words_read, len(outputs[0])) != (new.words_read, len(outputs[1])):
            return True
        found = [
            self._unequal(a, b) for one, other in zip(*outputs, strict=True) for a, b in zip(one, other, strict=True)
        ]
        if not self._contract.is_a_call or not (old_is_seen or new_is_seen):
            found.append(self._unequal(self._status(old), self._status(new)))
        else:
            found.append(old_is_seen != new_is_seen or self._lost_or_changed(old.result, new.result))
        for name in self._contract.variables(bool(old.output)) if old_is_seen else ():
            values = _final(self._executions[0], old, True, name), _final(self._executions[1], new, new_is_seen, name)
            found.append(self._variable_differs(name, *values))
        for name in self._contract.arrays:
            found.append(self._regions_differ(self.sides[0].outside[name], self.sides[1].outside[name]))
        return either(*found)

    def _comparable(self, output: tuple[Piece, ...]) -> list[Piece]:
        if not self._contract.by_words:
            return list(output)
        forms, pieces = self.unknowns.forms, list[Piece]()
        space = Piece(forms["byte"], _SPACES[0])
        for form, value in output:
            if isinstance(form, int) and isinstance(value, int) and form == space.form and value in _SPACES:
                pieces += [space] * (bool(pieces) and pieces[-1] is not space)
            else:
                pieces.append(Piece(form, value))
        return pieces[:-1] if pieces and pieces[-1] is space else pieces

    def _status(self, state: State) -> Symbolic:
        result = state.result
        if isinstance(result, Partly):
            return chosen(result.is_given, result.value, 0, self.sides[0].semantics)
        return 0 if result is UNDEFINED else result

    def _unequal(self, old: Symbolic, new: Symbolic) -> Condition:
        for value in (old, new):
            if isinstance(value, Unknown):
                raise Inexpressible(value.reason)
        self.sides[0].spend(isinstance(old, z3.ExprRef), 1)
        if isinstance(old, float | str | Char) and isinstance(new, float | str | Char):
            return repr(old) != repr(new)
        if not (is_number(old) and is_number(new)):
            raise Inexpressible("a result that is not an integer")
        before, after = self.sides
        if self._contract.same_language and is_truth(old, before.semantics) != is_truth(new, after.semantics):
            return True
        return isinstance(old, Char) or isinstance(new, Char) or unequal(old, new, self._bits)

    def _variable_differs(self, name: str, old: Symbolic, new: Symbolic) -> Condition:
        if isinstance(old, Address) and name in self._contract.arrays and old.region is self.sides[0].outside[name]:
            is_the_array = isinstance(new, Address) and new.region is self.sides[1].outside[name]
            return new is not None and (not is_the_array or self._unequal(old.offset, new.offset))
        is_own_array = isinstance(old, Address) and (old.region.size is not None or name in self._contract.lasting)
        if is_own_array and isinstance(new, Address):
            return either(self._unequal(old.offset, new.offset), self._regions_differ(old.region, new.region))
        return self._lost_or_changed(old, new)

    def _lost_or_changed(self, old: Symbolic, new: Symbolic) -> Condition:
        if old is None or old is UNDEFINED:
            return False
        old, had = (old.value, old.is_given) if isinstance(old, Partly) else (old, True)
        new, has = (new.value, new.is_given) if isinstance(new, Partly) else (new, True)
        return both(had, new is None or new is UNDEFINED or either(negated(has), self._unequal(old, new)))

    def _regions_differ(self, old: Region, new: Region) -> Condition:
        types = {region.type for region in (old, new)} - {None, PLAIN}
        if len(types) > 1:
            raise Inexpressible("arrays whose types differ")
        if not old.stores and not new.stores:
            return False
        cell = z3.FreshConst(z3.BitVecSort(self._bits + 1))  # z3 picks one that differs, if any does
        self.sides[0].spend(3 * (len(old.stores) + len(new.stores)))
        return self._lost_or_changed(*(region.load(None, cell)[0] for region in (old, new)))


def _final(execution: Execution, state: State, is_seen: bool, name: str) -> Symbolic:
    """The value of a variable at an end, as `Runner` finds it."""
    paths, interface = execution.paths, execution.paths.runner.interface
    if own := paths.runner.lasting.get(name):
        value, is_in_memory = state.globals[own.key], not own.is_array
    elif is_seen and name in (frames := execution.frames[interface.last.name]).names:
        value, is_in_memory = frames.held(state, name), name in frames.addressed
    elif ("global", name) in state.globals:
        program = interface.program
        value = state.globals["global", name]
        is_in_memory = name in program.context.addressed_globals and name not in program.sizes
    else:
        return None if name in interface.last.names else paths.given.get(name)
    return value.region.load(state.guard, 0)[0] if is_in_memory and isinstance(value, Address) else value

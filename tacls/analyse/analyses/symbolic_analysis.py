"""Symbolic analysis by regions (Dragon book, section 9.8).

Bottom-up, each loop's body is summarised as a map from the values at its header to those at its end. The closure
of that map is known for what the body leaves alone or steps by a constant. Top-down, the closures turn the
values at a loop's entry into formulas of its iteration count.
"""

from functools import partial
from typing import NamedTuple

from tacls.analyse.analyses.conditional_constants import Certainties
from tacls.analyse.analyses.variable_types import Integers
from tacls.analyse.framework.analysis import Fact
from tacls.analyse.framework.result import Facts, Result
from tacls.analyse.shared.affine_expressions import MOST_TERMS, Affine, Symbol, affine
from tacls.analyse.shared.effects import Effects
from tacls.analyse.shared.loop_parts import comparison_ending, runs_once_a_round, turns_of
from tacls.represent.control_flow.dominators import dominator_tree
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.loops import Loop, exits_of, loops_of
from tacls.represent.ir.expressions import is_hidden
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.operators import EQ, GE, GT, LE, LT, MIRRORED, NE, NEGATED, Operator
from tacls.support.cancel import checkpoint

State = dict[str, Affine]  # a variable that is left out has the value that it had at the start


class Induction(NamedTuple):
    name: str
    step: int
    basic: bool


def _value(state: State, name: str) -> Affine:
    return state.get(name) or Affine.of(Symbol("entry", 0, name))


class AffineValues(Result):
    name = "affine"
    title = "Affine values"

    def __init__(self, flow: Flow) -> None:
        self.flow, self._graph, self._bits = flow, flow.graph, flow.semantics.bits
        self._loops, self._tree = flow.get(loops_of), flow.get(dominator_tree)
        self._effects = flow.get(Effects)
        self._certainties = flow.get(Certainties)
        self._integers = flow.get(Integers)
        self._headed = {loop.header: loop for loop in self._loops.merged}
        self._side_entries = {target for _, target in self._loops.irreducible_edges}
        self._steps: dict[Loop, dict[str, int | None]] = {}  # for what the loop changes; None if not by a constant
        self.trips: dict[Loop, int] = {}  # how often the header runs
        self.ins: dict[int, State] = {}
        self.outs: dict[int, State] = {}
        self._exits: dict[tuple[int, int], State] = {}
        self._last_before: tuple[int, State] = 0, {}
        order = sorted(self._graph.order, key=turns_of(flow).__getitem__)
        for loop in self._loops.merged:
            self._sweep([block for block in order if block in loop.blocks], loop)
            self._steps[loop] = self._closure(loop)
        self._sweep(order, None)

    def _sweep(self, blocks: list[int], region: Loop | None) -> None:
        """Evaluate a region in terms of the values at its start."""
        self.outs, self._exits, self.trips = {self._graph.entry: {}}, {}, {}
        remaining = {loop: len(loop.blocks) for loop in self._steps}
        entries: dict[Loop, State] = {}
        for block in blocks:
            checkpoint()
            loop = self._headed.get(block)
            state = {} if region and loop is region else self._join(block, loop)
            if loop in self._steps:
                assert loop
                entries[loop], state = state, self._in_iteration(loop, state)
            self.ins[block] = state
            self.outs[block] = self.after(self._graph.ranges[block], state)
            inner = self._loops.innermost.get(block)
            for around in inner.outward() if inner else ():
                remaining[around] = remaining.get(around, 0) - 1
                if remaining[around] == 0:
                    self._leave(around, entries[around])

    def _join(self, block: int, loop: Loop | None) -> State:
        sources = [source for source in self._tree.predecessors[block] if not (loop and source in loop.blocks)]
        if block in self._side_entries or any(source not in self.outs for source in sources):
            return {name: Affine.of(Symbol("join", block, name)) for name in self.flow.function.names}
        return self._meet([self._leaving(source, block) for source in sources], block)

    def _leaving(self, source: int, target: int) -> State:
        return self._exits.get((source, target), self.outs[source])

    def _meet(self, states: list[State], block: int) -> State:
        merged = states[0].copy()
        for state in states[1:]:
            for name, _ in merged.items() ^ state.items():
                if _value(merged, name) != _value(state, name):
                    merged[name] = Affine.of(Symbol("join", block, name))
        return merged

    def _closure(self, loop: Loop) -> dict[str, int | None]:
        steps: dict[str, int | None] = {}
        for name, value in self._at_latches(loop).items():
            change = value.plus(_value({}, name), -1, self._bits)
            if change.terms or change.constant:
                steps[name] = None if change.terms else change.constant
        return steps

    def _at_latches(self, loop: Loop) -> State:
        return self._meet([self._leaving(latch, loop.header) for latch in loop.latches], ~loop.header)

    def _in_iteration(self, loop: Loop, entry: State) -> State:
        done = Affine(-1, ((Symbol("count", loop.header), 1),))  # iterations before this one
        return entry | {
            name: Affine.of(Symbol("header", loop.header, name))
            if step is None
            else _value(entry, name).plus(done, step, self._bits)
            for name, step in self._steps[loop].items()
        }

    def _leave(self, loop: Loop, entry: State) -> None:
        """Give the edges out of a finished loop their values, which no longer mention its count."""
        graph, count = self._graph, Symbol("count", loop.header)
        edges = [
            (block, target) for block in loop.blocks for target in graph.successors[block] if target not in loop.blocks
        ]
        trips = self._trip_count(loop, *edges[0]) if len(edges) == 1 else None
        values = {}
        if trips:
            self.trips[loop], values[count] = trips, Affine(trips)
            # What is not an induction variable has, at the header, its value from the end of the iteration before.
            previous = entry if trips == 1 else self._at_latches(loop)
            for name in (name for name, step in self._steps[loop].items() if step is None):
                value = _value(previous, name).substituted({count: Affine(trips - 1)}, self._bits)
                if not any(self._is_inside(symbol, loop) for symbol, _ in value.terms):
                    values[Symbol("header", loop.header, name)] = value
        for source, target in edges:
            state = self._leaving(source, target)
            state = {name: value.substituted(values, self._bits) for name, value in state.items()}
            counted = (name for name, value in state.items() if count in dict(value.terms))
            self._exits[source, target] = state | {name: Affine.of(Symbol("exit", source, name)) for name in counted}

    def _is_inside(self, symbol: Symbol, loop: Loop) -> bool:
        block = self._graph.block_of[symbol.place] if symbol.kind == "result" else symbol.place
        return symbol.kind != "entry" and (block in loop.blocks or ~block in loop.blocks)

    def _trip_count(self, loop: Loop, source: int, target: int) -> int | None:
        once = runs_once_a_round(self.flow, loop, source)
        test = self.comparison(source) if once and self._side_entries.isdisjoint(loop.blocks) else None
        if test is None:
            return None
        relation, left, right = test
        leaves_if_true = self._graph.destination(source, self._graph.last(source).targets[0]) == target
        leaves_when = relation if leaves_if_true else NEGATED[relation]
        return last_iteration(leaves_when, left, right, Symbol("count", loop.header), self._bits)

    def comparison(self, block: int) -> tuple[Operator, Affine, Affine] | None:
        """The test that ends a block, if it compares integers."""
        if (ending := comparison_ending(self.flow, block)) is None:
            return None
        index, test = ending
        if not all(map(self._integers.holds, test.args)):
            return None
        state = self.after(range(self._graph.ranges[block].start, index), self.ins[block])
        left, right = (affine(side, partial(self._operand, state, index), self._bits) for side in test.args)
        return (test.op, left, right) if left and right else None

    def _operand(self, state: State, index: int, name: str) -> Affine:
        known = self._certainties.operands.get(index, {}).get(name)
        return Affine(known.value) if known and type(known.value) is int else _value(state, name)

    def after(self, indexes: range, state: State) -> State:
        state = state.copy()
        for index in indexes:
            instr, value = self.flow.instrs[index], None
            if instr.kind is Kind.ASSIGN and self._integers.holds(instr.args[0]):
                value = affine(instr.args[0], partial(self._operand, state, index), self._bits)
            for name in self._effects.writes(index):
                state[name] = Affine.of(Symbol("result", index, name))
            if instr.dest and value and len(value.terms) <= MOST_TERMS:
                state[instr.dest] = value
        return state

    def on_edge(self, source: int, target: int, name: str) -> Affine:
        return _value(self._leaving(source, target), name)

    def at_exit(self) -> State:
        exit = self._graph.exit
        sources = self._tree.predecessors.get(exit, [])
        return self._meet([self._leaving(at, exit) for at in sources] or [{}], exit)

    def body_runs(self, loop: Loop) -> int | None:
        """One less than its header does, if the loop tests at its top."""
        trips = self.trips.get(loop)
        return trips and trips - (exits_of(self.flow, loop)[0] not in loop.latches)

    def before(self, index: int) -> State:
        """A table asks about each instruction in turn, so this goes on from the last answer if it can."""
        block = self._graph.block_of[index]
        if block not in self.ins:
            return {}
        start, state = self._last_before
        if not self._graph.ranges[block].start < start <= index:
            start, state = self._graph.ranges[block].start, self.ins[block]
        state = self.after(range(start, index), state)
        self._last_before = index, state
        return state

    def inductions(self, loop: Loop) -> list[Induction]:
        """Basic ones are stepped by the loop. Derived ones are assigned a formula of its count."""
        found = [Induction(name, step, True) for name, step in self._steps[loop].items() if step]
        for name, value in self._at_latches(loop).items():
            if (step := self.step_of(value, loop)) and self._steps[loop].get(name, 0) is None:
                found.append(Induction(name, step, False))
        return sorted(each for each in found if not is_hidden(each.name))

    def step_of(self, value: Affine, loop: Loop) -> int | None:
        """What each iteration adds to the value, if that is always the same."""
        count = Symbol("count", loop.header)
        varies = [symbol for symbol, _ in value.terms if self._is_inside(symbol, loop)]
        return dict(value.terms)[count] if varies == [count] else None

    def count_name(self, header: int) -> str:
        name = f"k{self._headed[header].depth}"
        return name if name not in self.flow.function.names else "κ" + name[1:]

    def formula(self, name: str, state: State) -> Fact | None:
        """None where it would say nothing, or speak of what lowering made up."""
        value, parts = state[name], list[str | int]()
        terms = sorted(
            value.terms, key=lambda term: self._headed[term[0].place].depth if term[0].kind == "count" else 0
        )
        for symbol, factor in terms:
            if is_hidden(symbol.name) or (symbol.name == name and value == Affine.of(symbol)):
                return None
            sign = ("-" if factor < 0 else "") if not parts else " - " if factor < 0 else " + "
            parts += [sign + (f"{abs(factor)}*" if abs(factor) != 1 else ""), *self._reference(symbol, state)]
        if not parts:
            parts.append(str(value.constant))
        elif value.constant:
            parts.append(f" {'-' if value.constant < 0 else '+'} {abs(value.constant)}")
        return (f"{name}=", *parts)

    def _reference(self, symbol: Symbol, state: State) -> list[str | int]:
        """A reference variable has the name of the variable that holds it, with a place once that has changed."""
        if symbol.kind == "count":
            return [self.count_name(symbol.place)]
        if _value(state, symbol.name) == Affine.of(symbol):
            return [symbol.name]
        if symbol.kind == "result":
            return [symbol.name + "@", symbol.place]
        return [f"{symbol.name}@{'entry' if symbol.kind == 'entry' else self._graph.names[symbol.place]}"]

    def facts(self, state: State) -> list[Fact]:
        return [fact for name in sorted(state) if not is_hidden(name) and (fact := self.formula(name, state))]

    def around(self, indexes: range) -> tuple[Facts, Facts]:
        if self._graph.block_of[indexes.start] not in self.ins:
            return [], []
        before = self.before(indexes.start)
        return self.facts(before), self.facts(self.after(indexes, before))


def last_iteration(relation: Operator, left: Affine, right: Affine, count: Symbol, bits: int) -> int | None:
    """The first iteration in which `left relation right` holds, if neither side overflows before it."""
    if any(symbol != count for side in (left, right) for symbol, _ in side.terms):
        return None
    steps = [dict(side.terms).get(count, 0) for side in (left, right)]
    start, step = left.constant + steps[0] - right.constant - steps[1], steps[0] - steps[1]
    if relation in (LT, LE):
        relation, start, step = MIRRORED[relation], -start, -step
    if relation is GT:
        relation, start = GE, start - 1
    # Now the question is when start + step × (k − 1) stands in the relation to 0.
    if {GE: start >= 0, EQ: start == 0, NE: start != 0}[relation]:
        found = 1
    elif relation is NE and step:
        found = 2
    elif step * start < 0 and (relation is GE or start % step == 0):
        found = 1 - start // step
    else:
        return None
    ends = (side.constant + factor * k for side, factor in zip((left, right), steps, strict=True) for k in (1, found))
    return found if all(-(1 << bits - 1) <= value < 1 << bits - 1 for value in ends) else None

"""Takes states through the blocks of a function, round its loops, and into the functions that it calls.

Blocks come in reverse postorder, and a loop is finished before what follows it. The first rounds of a loop are followed
one by one. After that, each round's state is joined with the last, until nothing changes.
"""

from collections.abc import Mapping
from enum import Enum, auto
from typing import Protocol

from tacls.analyse.paths.choices import Fork, chosen_runs
from tacls.analyse.paths.conditions import test_of
from tacls.analyse.paths.library_calls import LibraryCall, is_understood
from tacls.analyse.paths.log import Fault, Mistake
from tacls.analyse.paths.memory import Memory
from tacls.analyse.paths.outline import ENTRY, Outline
from tacls.analyse.paths.runs import Run, is_of_input
from tacls.analyse.paths.state import State, Turn
from tacls.analyse.paths.steps import PathEnds, Round, Shared, Steps
from tacls.analyse.paths.values import INTS, Activation, Input, Lifetime, Null, Object, Pointer, Symbol, Value, base_of
from tacls.analyse.shared.call_summary import ANYTHING, Effect, Returns, Summary
from tacls.represent.control_flow.loops import Loop
from tacls.represent.ir.instructions import INDIRECT, Instr, Kind
from tacls.represent.ir.program import TOP
from tacls.represent.ir.values import Callee
from tacls.support import limits
from tacls.support.cancel import checkpoint

_RESULT = " result"
# By the type of a parameter. A wide one may be unsigned, and a pointer is null or not.
_GIVEN = {"int": INTS, "long": range(INTS.stop)}


class Role(Enum):
    """What is known of a function's callers."""

    CALLED = auto()  # they may take care of what it relies on
    MAIN = auto()  # it starts the program
    UNUSED = auto()  # the program does not call it yet, and may give it any numbers
    EXPORTED = auto()  # the file has no main, so its callers are elsewhere, and may give it anything


class Callees(Protocol):
    def outline(self, name: str) -> Outline | None:
        """None for a function that is not to be followed."""

    def summary(self, name: str) -> Summary | None:
        """None for a function that the file surely does not define."""


class _TooLong(Exception):
    pass


class Walk(Shared):
    def __init__(self, outline: Outline, role: Role, callees: Callees) -> None:
        super().__init__(role is Role.MAIN)
        self._outline, self._role, self.callees = outline, role, callees
        size, work = len(outline.function.instrs), limits.MAIN_PATH_WORK if self.starts_program else limits.PATH_WORK
        self._care, self._most = work + 2 * size, 3 * work + limits.PATH_WORK_PER_INSTRUCTION * size

    @property
    def has_time(self) -> bool:
        """After that, no more calls are followed, and no more rounds one by one."""
        return self.time < self._care

    def check_time(self) -> None:
        checkpoint()
        if self.time > self._most:
            raise _TooLong

    def faults(self) -> list[Fault]:
        function, role = self._outline.function, self._role
        top = self.callees.outline(TOP) if self.starts_program else None  # it gives the globals their first values
        state = State({}, (), Memory({}, self.log.kept), {}, Run(function.context.semantics))
        state.started = frozenset() if role is Role.MAIN else None
        arguments: list[Value] = [self._argument(name) for name in function.params]
        try:
            for first in _Call(self, top, Activation(top.function)).run(state, []) if top else [state]:
                first.variables = {}
                call = _Call(self, self._outline, Activation(function), role)
                for last in call.run(first, arguments):
                    self.keep_all(last)
        except _TooLong:
            self.log.is_complete = False
        return self.log.shown()

    def _argument(self, name: str) -> Symbol:
        function, role = self._outline.function, self._role
        type = function.param_types.get(name, "")
        if role is Role.CALLED or type == "float" or (role is not Role.EXPORTED and type not in _GIVEN):
            return Symbol()
        usual = range(1, INTS.stop) if function.name == "main" else _GIVEN.get(type, range(2))
        return Symbol(Input(usual, None, name))

    def keep_all(self, state: State) -> None:
        """The path ends, and what it still points to has not leaked."""
        for owner in state.memory.contents:
            state.memory.keep(owner)


class _Call(Steps):
    def __init__(self, walk: Walk, outline: Outline, activation: Activation, role: Role = Role.CALLED) -> None:
        super().__init__(walk, outline, activation)
        self._walk, self._graph, self._role = walk, outline.graph, role
        self._is_uncalled = role in (Role.UNUSED, Role.EXPORTED)
        self._waiting: dict[int, list[State]] = {}  # by block
        self._returned: list[State] = []
        self.has_fallen_off = False  # on some path, it gives no result

    def run(self, state: State, arguments: list[Value]) -> list[State]:
        """In the states that it gives, the only variable is the result."""
        function = self.function
        if state.started is not None:
            for name in sorted(function.defined_globals & function.globals)[: limits.FOLLOWED_CALLEE]:
                self.start_as_zero(name, state)
        if function.statics:
            self.start_statics(state)
        self._cross(ENTRY, 0, state)
        for name, value in zip(function.params, arguments, strict=True):
            self.assign(name, value, state)
        if function.instrs:
            self._waiting[0] = [state]
        else:
            self._return(None, state)
        self._run_part(None)
        return self._joined(self._returned)

    # Blocks and loops

    def _go(self, source: int, block: int, state: State) -> None:
        if block == self._graph.exit:
            self.at = len(self.function.instrs)
            self._return(None, state)
        else:
            self.at = source
            self._cross(source, self._graph.ranges[block].start, state)
            self._waiting.setdefault(block, []).append(state)

    def _run_part(self, loop: Loop | None) -> None:
        for block in self.outline.parts[loop]:
            if block not in self._waiting:
                continue
            inner = self.outline.loops.innermost.get(block)
            if inner and inner is not loop:
                self._run_loop(inner)
            else:
                self._run_block(block, self._joined(self._waiting.pop(block)))

    def _run_loop(self, loop: Loop) -> None:
        walk, this_time, number = self._walk, object(), 0
        so_far: dict[Run | None, State] = {}
        # One loop must not use up the time of all that follows, least of all one that only computes.
        until = walk.time + limits.PATH_WORK * (3 if self.outline.handles_pointers else 1)
        while loop.header in self._waiting:
            number += 1
            going_on = []
            for state in self._joined(self._waiting.pop(loop.header)):
                run = state.run
                if run in so_far:
                    walk.time += state.size // 8
                    if not so_far[run].absorb(state):
                        if run:
                            run.states -= 1  # what it would do has been followed
                        continue
                    state = so_far[run].copy()
                elif not (state.is_sure and number <= limits.FOLLOWED_ROUNDS and walk.has_time and walk.time < until):
                    so_far[run] = state.copy()
                if run and run in so_far and all(each.loop is not run.summarised_loop for each in walk.rounds):
                    run.summarised_loop = this_time
                going_on.append(state)
            if going_on:
                self._waiting[loop.header] = going_on
                walk.rounds.append(Round(this_time, number))
                self._run_part(loop)
                walk.rounds.pop()

    def _joined(self, states: list[State]) -> list[State]:
        """One for each run, and one for all the other paths."""
        if len(states) == 1:
            return states
        by_run: dict[Run | None, State] = {}
        for state in states:
            if (first := by_run.setdefault(state.run, state)) is not state:
                self._absorb(first, state)
                if state.run:
                    state.run.states -= 1
        while len(by_run) > (limits.FOLLOWED_RUNS if self._walk.has_time else 2):
            *_, first, last = (state for run, state in by_run.items() if run)
            first, last = (first, last) if first.is_sure else (last, first)
            self._absorb(first, by_run.pop(last.run))  # what holds for both still holds for the first one's run
        return list(by_run.values())

    def _absorb(self, state: State, other: State) -> None:
        self._walk.time += state.size // 8
        state.absorb(other)

    def _run_block(self, block: int, states: list[State]) -> None:
        self._walk.check_time()
        indexes, instrs = self._graph.ranges[block], self.function.instrs
        for index in indexes:
            before, states = states, []
            for state in before:
                if index != indexes.start and (index - 1, index) in self.outline.crossings:
                    self.at = index - 1
                    self._cross(index - 1, index, state)
                self.at = index
                self._walk.time += 1
                try:
                    states += self._step(instrs[index], state)
                except PathEnds:
                    self._walk.keep_all(state)
        for state in states:
            self._go(indexes[-1], self._graph.successors[block][0], state)

    # Instructions

    def _step(self, instr: Instr, state: State) -> list[State]:
        """The states that go on to the next instruction."""
        kind = instr.kind
        value: Value | None = None
        if kind is Kind.ASSIGN:
            value = self.evaluate(instr.args[0], state)
        elif kind is Kind.BRANCH:
            self._branch(self.truth(self.evaluate(instr.args[0], state)), state)
            return []
        elif kind is Kind.STORE:
            self.store(instr, state)
        elif kind is Kind.CALL or kind is Kind.FREE or (kind is Kind.ALLOC and instr.name):
            return [self._finish(instr, result, after) for after, result in self._call(instr, state)]
        elif kind is Kind.ALLOC:
            self.make_array(instr, state)
            return [self._finish(None, None, state)]
        elif kind is Kind.RETURN:
            self._return(instr, state)
            return []
        elif kind is Kind.HALT:
            raise PathEnds
        elif kind is Kind.READ:
            value = Symbol(Input(INTS, self.event))
        elif kind is Kind.PRINT:
            for arg in instr.args:
                self.evaluate(arg, state)
        return [self._finish(instr, value, state)]

    def _cross(self, source: int, target: int, state: State) -> None:
        """Ends the variables of the blocks that this step leaves, and begins those of the ones that it enters."""
        if crossing := self.outline.crossings.get((source, target)):
            holders = self.holders([f"&{name}" for name in crossing.left], state)
            for name in crossing.left:
                self.end(name, state)
            if state.memory.dropped:
                self.find_leaks(state, holders)
            for name in crossing.entered:
                self.begin(name, state)

    def _finish(self, instr: Instr | None, value: Value | None, state: State) -> State:
        """Gives the instruction's target its value, and sees whether that has lost any memory."""
        dest, holders = instr and instr.dest, {}
        if dest:
            if dest in self.outline.addressed or type(state.variables.get(dest)) is Pointer:
                holders = self.holders([dest, f"&{dest}"], state)
            self.assign(dest, value, state)
        else:
            state.memory.drop(value)
        for name in self.outline.finished.get(self.at, ()):
            state.memory.drop(state.variables.pop(name, None))
        if dropped := state.memory.dropped:
            if all(each in state.variables.values() for each in dropped):  # as it mostly is, which spares a search
                dropped.clear()
            else:
                self.find_leaks(state, holders)
        return state

    def _branch(self, value: Value, state: State) -> None:
        block, event = self._graph.block_of[self.at], self.event
        targets = [self._graph.destination(block, target) for target in self.function.instrs[self.at].targets]
        self._finish(None, None, state)
        test = None if isinstance(value, int) else test_of(value)
        outcomes = [each for each in (True, False) if test.narrowed(state.facts, each)] if test else [bool(value)]
        is_open = len(outcomes) == 2
        runs = self._runs_for(value, targets, state) if is_open else {outcomes[0]: state.run}
        self._walk.time += is_open * state.size // 32
        for outcome, each in zip(outcomes, (state.copy(), state) if is_open else (state,), strict=True):
            if test and is_open:
                test.assume(each.facts, outcome, event)
            each.run, each.last_turn = runs.get(outcome), Turn(event, outcome, is_open, each.last_turn)
            self._go(event.at, targets[not outcome], each)

    def _runs_for(self, test: Value, targets: list[int], state: State) -> Mapping[bool, Run | None]:
        """The run that takes each way of a test that is not decided."""
        run, walk = state.run, self._walk
        if run and walk.has_time and walk.may_choose_input(state):
            if is_of_input(test):
                if chosen := chosen_runs(run, self._fork(test, targets)):
                    return chosen
            elif self._is_uncalled and not walk.rounds and run.may_suppose and any(map(_is_at_risk, state.held())):
                return {True: run.supposing(), False: run.supposing()}
        if run:
            run.states += 1
            run.has_split = True
        return {True: run, False: run}

    def _fork(self, test: Value, targets: list[int]) -> Fork:
        loop = self.outline.loops.innermost.get(self._graph.block_of[self.at])
        leaves = next((each for each in (True, False) if loop and targets[not each] not in loop.blocks), None)
        ends_loop = loop is not None and leaves is not None and self.outline.goes_on_after(loop, targets[not leaves])
        return Fork(test, [each.number for each in self._walk.rounds], leaves, ends_loop)

    # Calls

    def _call(self, instr: Instr, state: State) -> list[tuple[State, Value]]:
        walk, name, operands = self._walk, instr.name, instr.args
        if name == INDIRECT:
            callee, operands = self.evaluate(operands[0], state), operands[1:]
            if isinstance(callee, Callee):
                name = str(callee)
            else:
                self.used(callee, instr.args[0], state)
        arguments = [self.evaluate(each, state) for each in operands]
        may_follow = walk.has_time and len(self.activation.calls) < limits.FOLLOWED_CALL_DEPTH
        outline = walk.callees.outline(name) if may_follow and self._is_worth_following(name, state) else None
        if outline and len(outline.function.params) == len(arguments):
            return self._follow(outline, arguments, bool(instr.dest), state)
        summary = walk.callees.summary(name) if name != INDIRECT else ANYTHING
        if summary is None and is_understood(name, len(arguments)):
            return [(state, LibraryCall(self, state, name, operands, arguments).result())]
        self._skip(summary or ANYTHING, arguments, bool(instr.dest), state)
        return [(state, Symbol())]

    def _is_worth_following(self, name: str, state: State) -> bool:
        """Recursion on what is not known would only use up the time."""
        activation = self.activation
        while not state.is_sure:
            if activation.function.name == name:
                return False
            if activation.call is None:
                break
            activation = activation.call.activation
        return True

    def _follow(
        self, outline: Outline, arguments: list[Value], has_result: bool, state: State
    ) -> list[tuple[State, Value]]:
        variables, callers = state.variables, state.callers
        state.variables, state.callers = {}, (*callers, variables)
        callee = _Call(self._walk, outline, Activation(outline.function, self.event, tuple(arguments)))
        found = []
        for after in callee.run(state, arguments):
            result = after.variables.get(_RESULT)
            after.variables, after.callers = variables.copy(), callers
            if result is None and has_result and callee.has_fallen_off:  # anything may follow from that
                after.run = None
            found.append((after, Symbol() if result is None else result))
        return found

    def _skip(self, summary: Summary, arguments: list[Value], has_result: bool, state: State) -> None:
        """A call that is not followed."""
        self.shared.log.unfollowed.add(self.event.place)
        if summary.returns is Returns.NEVER:
            raise PathEnds
        # A function whose result is used hardly exists to end the program. That is enough for code that has no caller.
        may_stop = Effect.STOPS in summary.effects or (summary.is_unknown and not (has_result and self._is_uncalled))
        if state.run and may_stop:
            state.run.states += 1
        changes_memory = summary.is_unknown or summary.stores or summary.writes
        if changes_memory or has_result:
            state.memory.expose(arguments)
        if changes_memory:
            state.memory.forget_shared()
            state.started = None
        elif has_result:
            state.memory.expose_lasting()
        self._walk.time += state.size // 8

    def _return(self, instr: Instr | None, state: State) -> None:
        result = self.evaluate(instr.args[0], state) if instr and instr.args else None
        if instr and instr.args:
            if local := self._own_local(result):
                assert local.made
                self.shared.log.add(Fault(Mistake.RETURNS_LOCAL, self.event, local, local.made, instr.args[0]), state)
                state.memory.expose([Pointer(local, 0)])
                result = None  # its uses have the same cause
            else:
                self.shared.log.passes(self.event.place, instr.args[0])
        else:
            self.has_fallen_off = True
        if self._role is Role.EXPORTED:
            self._find_locals_left_behind(state)
        holders = self.holders(list(state.variables), state) if state.memory.contents else {}
        for value in state.variables.values():
            state.memory.drop(value)
            if (local := self._own_local(value)) and not state.memory.of(local).gone:
                state.memory.end(local, self.event)
        state.variables = {} if result is None else {_RESULT: result}
        lost = self.find_leaks(state, holders) if state.memory.dropped or self.outline.lifetimes else []
        if self._is_uncalled:
            self.shared.log.returns_without(self.event.place, lost)
        self._returned.append(state)

    def _own_local(self, value: Value | None) -> Object | None:
        if not (isinstance(value, Pointer) and isinstance(local := value.base, Object)) or self.function.name == TOP:
            return None
        is_own = local.lifetime is Lifetime.LOCAL and local.made and local.made.activation is self.activation
        return local if is_own else None

    def _find_locals_left_behind(self, state: State) -> None:
        """In a whole program, only a use shows that this is wrong: many programs leave such addresses unused."""
        for owner, contents in state.memory.contents.items() if state.is_sure else ():
            if isinstance(owner, Symbol) or owner.lifetime is Lifetime.PROGRAM:
                for local in filter(None, (self._own_local(cell.value) for cell in contents.cells.values())):
                    assert local.made
                    holder = owner.name if isinstance(owner, Object) else ""
                    fault = Fault(Mistake.LEAVES_LOCAL, self.event, local, local.made, holder=holder)
                    self.shared.log.add(fault, state)


def _is_at_risk(value: Value) -> bool:
    """Whether a test could make it go wrong."""
    base = base_of(value)
    return isinstance(base, Null) or (isinstance(base, Object) and base.lifetime is Lifetime.HEAP)

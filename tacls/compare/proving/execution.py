"""Follows all paths of a function at once. Paths that meet are merged, so tests in a row do not multiply the work."""

from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from dataclasses import replace

from tacls.analyse.shared.loop_parts import turns_of
from tacls.compare.proving.frames import Frames
from tacls.compare.proving.guards import Condition, Guard
from tacls.compare.proving.library import Exit, Library
from tacls.compare.proving.paths import Paths
from tacls.compare.proving.states import State, Trips, merge
from tacls.compare.proving.values import Inexpressible, Symbolic, truth
from tacls.compare.running.coverage import Point
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.loops import exits_of, loops_of
from tacls.represent.ir.instructions import DECAF_RUNTIME, INDIRECT, JUMPS, Instr, Kind
from tacls.represent.ir.program import Function
from tacls.represent.ir.values import UNDEFINED, Fault
from tacls.support.caching import Memo
from tacls.support.cancel import checkpoint

_DEEPEST_CALL = 60


class Execution:
    def __init__(self, paths: Paths, bound: int, stand_ins: set[str], most_trips: int) -> None:
        """A loop repeats, and a function calls itself, `bound` times.

        What the input has no say in is not counted. But no loop is followed for more than `most_trips`.
        """
        self.paths, self.bound, self.stand_ins, self.most_trips = paths, bound, stand_ins, most_trips
        self.functions = paths.runner.program.functions
        self.frames: Memo[str, Frames] = Memo(lambda name: Frames(paths, self.functions[name]))
        self.flows: Memo[str, Flow] = Memo(lambda name: Flow(self.functions[name]))
        self.running: list[tuple[str, Guard]] = []

    def merged(self, states: list[State]) -> list[State]:
        self.paths.spend(known=len(states))
        by_shape: dict[Hashable, State] = {}
        for state in sorted(states, key=lambda state: -state.guard.depth):  # so that the arms of one test meet first
            if other := by_shape.get(shape := state.shape):
                state, choices = merge(other, state, self.paths.semantics)
                self.paths.spend(3 * choices)
            by_shape[shape] = state
        return list(by_shape.values())

    @contextmanager
    def following(self, state: State) -> Iterator[None]:
        """Notes what ends a path."""
        try:
            yield
        except Fault:
            self.paths.faults.append(state.guard.condition)
        except Inexpressible as reason:
            self.paths.given_up.setdefault(str(reason), []).append(state.guard.condition)
        except Exit as exit:
            self.paths.ends.append((replace(state, result=exit.status), False))

    def call(self, function: Function, state: State, arguments: list[Symbolic]) -> list[State]:
        """The states in which it returns, with the caller's variables."""
        if len({guard for name, guard in self.running if name == function.name}) > self.bound:
            self.paths.past_the_bound.append(state.guard.condition)
            return []
        if len(self.running) > _DEEPEST_CALL:
            raise Inexpressible("deeply nested calls")
        variables, trips = state.variables, state.trips
        self.frames[function.name].enter(state, arguments)
        returned = [replace(each, variables={}, trips={}) for each in self.body(function, state)]
        return [replace(each, variables=variables.copy(), trips=trips) for each in self.merged(returned)]

    def body(self, function: Function, state: State) -> list[State]:
        self.running.append((function.name, state.guard))
        try:
            return _Call(self, function).states_at_exit(state)
        finally:
            self.running.pop()


class _Call:
    def __init__(self, execution: Execution, function: Function) -> None:
        self._execution, self._paths, self._function = execution, execution.paths, function
        self._frames, self._flow = execution.frames[function.name], execution.flows[function.name]
        self._graph = self._flow.graph
        self._waiting: dict[int, list[State]] = {}

    def states_at_exit(self, state: State) -> list[State]:
        graph = self._graph
        state.result = UNDEFINED
        self._go(state, graph.entry, graph.successors[graph.entry][0])
        turns = self._flow.get(turns_of)  # so the exits of a loop wait for each other
        while blocks := self._waiting.keys() - {graph.exit}:
            checkpoint()
            block = min(blocks, key=turns.__getitem__)
            states = self._execution.merged(self._waiting.pop(block))
            self._note(Point(self._function.name, block), *(each.guard.condition for each in states))
            for index in graph.ranges[block]:
                states = [new for old in states for new in self._step(old, index, block)]
            for each in states:
                with self._execution.following(each):
                    self._go(each, block, graph.destination(block, None))
        return self._waiting.get(graph.exit, [])

    def _note(self, point: Point, *conditions: Condition) -> None:
        self._paths.reaching.setdefault(point, []).extend(conditions)

    def _step(self, state: State, index: int, block: int) -> list[State]:
        """The states that go on to the next instruction."""
        instr, library = self._function.instrs[index], Library(self._paths, state, self._execution.stand_ins)
        self._paths.spend(known=2)
        with self._execution.following(state):
            if instr.kind is Kind.CALL:
                return self._call(state, instr, library)
            if instr.kind in JUMPS:
                self._jump(state, instr, block, library)
            elif instr.kind is Kind.RETURN:
                state.result = self._frames.returned(state, instr.args[0]) if instr.args else UNDEFINED
                self._go(state, block, self._graph.exit)
            elif instr.kind is Kind.HALT:
                self._paths.ends.append((replace(state, result=UNDEFINED), len(self._execution.running) == 1))
            elif instr.kind is Kind.PHI:
                self._frames.assign(state, instr.dest, state.variables.pop(f" phi {index}"))
                return [state]
            else:
                self._frames.execute(state, instr, library)
                return [state]
        return []

    def _jump(self, state: State, instr: Instr, block: int, library: Library) -> None:
        tests: list[Condition] = []
        if instr.kind is Kind.BRANCH:
            tests = [truth(self._frames.operand(state, instr.args[0]))]
        elif instr.kind is Kind.CHOOSE:
            choice, count = library.read(), len(instr.targets)
            tests = [choice == 0] if count == 2 else [choice % count == each for each in range(count - 1)]
        for position, (target, test) in enumerate(zip(instr.targets, [*tests, True], strict=True)):
            if test is False:
                continue
            taken = state
            if test is not True:
                self._paths.spend(4, len(state.variables) // 10)
                taken, state = map(state.under, state.guard.split(test))
            if instr.kind is Kind.BRANCH:
                self._note(Point(self._function.name, block, position == 0), taken.guard.condition)
            with self._execution.following(taken):
                self._go(taken, block, self._graph.destination(block, target))
            if test is True:
                break

    def _go(self, state: State, source: int, target: int) -> None:
        bodies = self._flow.get(_loop_bodies)
        trips = {header: each for header, each in state.trips.items() if target in bodies[header]}
        if target in bodies:
            made, guard, count = trips.get(target, Trips(0, state.guard))
            counts = guard is not state.guard or (count > 0 and target in self._flow.get(_loops_without_exit))
            trips[target] = Trips(made + counts, state.guard, count + 1)
            if trips[target].made > self._execution.bound or count > self._execution.most_trips:
                self._paths.past_the_bound.append(state.guard.condition)
                return
        state.trips = trips
        operands = dict(self._graph.phi_inputs(source, target))
        for index in self._graph.phis.get(target, ()):
            value = self._frames.phi_operand(state, operands[index]) if index in operands else UNDEFINED
            state.variables[f" phi {index}"] = value
        self._waiting.setdefault(target, []).append(state)

    def _call(self, state: State, instr: Instr, library: Library) -> list[State]:
        arguments, name = [self._frames.value(state, arg) for arg in instr.args], instr.name
        if name == INDIRECT:
            name, *arguments = arguments
            if not isinstance(name, str) or name not in self._execution.functions:
                raise Inexpressible(
                    "a method that the input chooses" if instr.count is None else "this call through a pointer"
                )
        callee = self._execution.functions.get(name)
        count = len(arguments) or instr.count
        self._paths.fault_if(state, bool(callee and count not in (None, len(callee.params))))
        if not arguments and count != 0:
            arguments = self._popped(state, len(callee.params) if callee else DECAF_RUNTIME.get(name, count))
        if callee is None:
            self._frames.take_result(state, instr, library.call(name, arguments))
            return [state]
        found = []
        for each in self._execution.call(callee, state, arguments):
            with self._execution.following(each):
                value, each.result = each.result, UNDEFINED
                self._frames.take_result(each, instr, value)
                found.append(each)
        return found

    def _popped(self, state: State, count: int | None) -> list[Symbolic]:
        start = 0 if count is None else len(state.pushed) - count
        self._paths.fault_if(state, start < 0)
        state.pushed, taken = state.pushed[:start], list(state.pushed[start:])
        return taken[::-1] if self._paths.semantics.last_argument_first else taken


def _loop_bodies(flow: Flow) -> dict[int, set[int]]:
    """By header. A cycle that is not a natural loop counts as one that is never left."""
    loops = flow.get(loops_of)
    everywhere = {target: set(range(flow.graph.count)) for _, target in loops.irreducible_edges}
    return {loop.header: loop.blocks for loop in loops.merged} | everywhere


def _loops_without_exit(flow: Flow) -> set[int]:
    """Their headers. Each of their trips counts, or following one would use up all the work that is allowed."""
    return {loop.header for loop in flow.get(loops_of).merged if not exits_of(flow, loop)}

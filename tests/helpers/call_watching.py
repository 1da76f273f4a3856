"""Watches a run, and checks that each call does only what its summary allows."""

import io

from tacls.analyse.calls.summaries import Summaries
from tacls.analyse.shared.aliases import ANYWHERE, position_of
from tacls.analyse.shared.call_summary import Effect, Returns, public_name
from tacls.represent.interpreter.compiled import Compiled
from tacls.represent.interpreter.given import arguments_for
from tacls.represent.interpreter.input import Input
from tacls.represent.interpreter.machine import Machine
from tacls.represent.interpreter.probes import Probe
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.storage import Storage
from tacls.represent.ir.values import Pointer

_INNERMOST = 6  # the calls that each event is checked against, so that deep recursion stays quick


class _Frame:
    def __init__(self, name, summary, arguments, consumed):
        self.name, self.summary, self.arguments, self.consumed = name, summary, arguments, consumed
        self.made = {}  # the memory that was allocated during the call, by its id


class _Watcher(Probe):
    def __init__(self, document):
        self.program, self.summaries = document.program, document.get(Summaries)
        self.functions = list(self.program.functions.values())
        self.outside = {function: Storage(function).outside for function in self.functions}
        self.frames, self.unclaimed, self.checked, self.machine = [], [], set(), None

    def names(self):
        return {"enter": self.enter, "leave": self.leave, "touch": self.touch, "unclaimed": self.unclaimed}

    def on_entry(self, function):
        arguments = ", ".join(f"a{number}" for number in range(len(function.params)))
        return [f"_depth = enter({self.functions.index(function)}, [{arguments}])"]

    def before(self, function, index):
        instr, shared = function.instrs[index], function.globals - self.outside[function]
        reads = [public_name(function, name) for name in instr.reads if name in shared]
        return [f"touch('reads', {reads!r})"] * bool(reads) + ["unclaimed.clear()"] * (instr.kind is Kind.CALL)

    def after(self, function, index):
        instr = function.instrs[index]
        lines = ["leave(_depth, value)"] * (instr.kind is Kind.CALL)
        if instr.dest in function.globals:
            lines.append(f"touch('writes', {[public_name(function, instr.dest)]!r})")
        return lines

    def require(self, what, is_allowed):
        for frame in self.frames[-_INNERMOST:]:
            if not frame.summary.is_unknown:
                self.checked.add(what)
                assert is_allowed(frame), f"{frame.name}: {what} outside {frame.summary}"

    def enter(self, number, arguments):
        name = self.functions[number].name
        self.frames.append(_Frame(name, self.summaries.of(name), arguments, self.machine.input.consumed))
        for memory in self.unclaimed:  # its own variables are made just before
            self.frames[-1].made[id(memory)] = memory
        self.unclaimed.clear()
        return len(self.frames)

    def leave(self, depth, result):
        while len(self.frames) > depth:
            frame = self.frames[-1]
            assert frame.summary.returns is not Returns.NEVER, frame.name
            if not frame.summary.is_unknown:
                has_read = self.machine.input.consumed > frame.consumed
                self.checked |= {"input"} if has_read else set()
                assert not has_read or Effect.INPUT in frame.summary.effects, frame.name
                is_new = isinstance(result, Pointer) and id(result.memory) in frame.made
                assert not is_new or Effect.ALLOCATES in frame.summary.effects, frame.name
            self.frames.pop()

    def touch(self, field, names):
        self.require(field, lambda frame: getattr(frame.summary, field).issuperset(names))

    def allocated(self, memory):
        self.unclaimed.append(memory)
        for frame in self.frames[-2 * _INNERMOST :]:
            frame.made[id(memory)] = memory

    def accessed(self, field, pointer):
        def is_allowed(frame):
            origins, memory = getattr(frame.summary, field), pointer.memory
            given = (frame.arguments[at] for at in map(position_of, origins) if at is not None)
            # The cell of a variable whose address is taken is also read and written by name.
            names = origins | getattr(frame.summary, {"loads": "reads", "stores": "writes"}[field])
            return (
                ANYWHERE in origins
                or id(memory) in frame.made
                or memory.name in (name.removeprefix("&").partition(" of ")[0] for name in names)
                or any(isinstance(each, Pointer) and each.memory is memory for each in given)
            )

        if isinstance(pointer, Pointer):
            self.require(field, is_allowed)


class _WatchedMachine(Machine):
    def __init__(self, watcher, words):
        def write(text):
            watcher.require("output", lambda frame: Effect.OUTPUT in frame.summary.effects)

        super().__init__(watcher.program.context.semantics, Input(io.StringIO("\n".join(words) + "\n")), write)
        self.watcher, watcher.machine = watcher, self

    def allocate(self, name, *rest):
        pointer = super().allocate(name, *rest)
        if self.watcher.frames or name not in self.watcher.program.context.globals:
            self.watcher.allocated(pointer.memory)
        return pointer

    def load(self, pointer, *rest):
        self.watcher.accessed("loads", pointer)
        return super().load(pointer, *rest)

    def store(self, pointer, *rest):
        self.watcher.accessed("stores", pointer)
        super().store(pointer, *rest)

    def free(self, pointer, *rest):
        self.watcher.accessed("stores", pointer)
        super().free(pointer, *rest)


def check_summaries(document, words, arguments=(), max_steps=20_000):
    """Gives the kinds of event that were checked."""
    watcher, program = _Watcher(document), document.program
    machine, compiled = _WatchedMachine(watcher, words), Compiled(program, watcher)
    values = arguments_for(machine, program.functions[program.start[-1]], arguments, {})
    outcome = compiled.execute(machine, program.start[-1:], {}, values, max_steps)
    if outcome.fault is None and outcome.ended_in is None:
        watcher.require("stop", lambda frame: Effect.STOPS in frame.summary.effects)
    elif outcome.fault and "--max-steps" not in outcome.fault:
        watcher.require("fault", lambda frame: not frame.summary.is_harmless)
    return watcher.checked

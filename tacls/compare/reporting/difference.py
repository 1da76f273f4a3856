"""A difference as plain data: the input, what each program does with it, and the lines behind that."""

import json
import shlex
from collections.abc import Hashable, Mapping
from typing import Any, NamedTuple

from tacls.analyse.framework.analysis import members
from tacls.compare.running.declarations import unset_arrays
from tacls.compare.running.differences import RESULT, Difference
from tacls.compare.running.interface import SCANNING
from tacls.compare.running.pair import Pair, Tried
from tacls.compare.running.runner import Run, Runner
from tacls.compare.running.trial import ARGUMENT, LINE, RETURNED, STREAMS, Supply, texts_at
from tacls.compare.running.trial_machine import TrialMachine
from tacls.present.sets import Data
from tacls.read.document import Document
from tacls.represent.control_flow.control_dependence import depends_on
from tacls.represent.interpreter.given import name_and_cell, settable_names
from tacls.represent.interpreter.probes import Probe
from tacls.represent.ir.instructions import Instr, Kind
from tacls.represent.ir.program import Function
from tacls.represent.ir.types import PLAIN, Type
from tacls.represent.ir.values import Fault, Memory, Pointer, Value
from tacls.support.audience import worded

_WIDTH = 60  # characters of a line of output that a message shows
_MOST_FOLLOWED_STEPS = 300_000
_CALL, _PUSHED = " call", " pushed"  # kept beside the variables: why this call was made, and the next one's arguments


def difference_data(pair: Pair, tried: Tried, names: tuple[str, str]) -> Data:
    difference, trial = tried.difference, tried.trial
    assert difference and tried.after
    values = {**pair.setting.fixed, **{item.place: item.text for item in trial if item.place not in STREAMS}}
    count = pair.setting.calls
    calls = f"{pair.function} is called {count} times in a row, with the same arguments. " if count > 1 else ""
    data: Data = {
        "kind": difference.kind,
        "message": calls + _message(difference, tried),
        "function": pair.function,
        "output_line": difference.position if difference.kind == "output" else None,
        "input": {
            "arguments": texts_at(trial, ARGUMENT),
            "stdin": "".join(line + "\n" for line in texts_at(trial, LINE)),
            "set": values,
            "returned": texts_at(trial, RETURNED),
        },
    }
    sides = (
        ("before", pair.before, tried.before, difference.before),
        ("after", pair.after, tried.after, difference.after),
    )
    for number, (side, runner, run, value) in enumerate(sides):
        supply, document = Supply(trial, lambda place, type: None), pair.documents[number]
        line, lines = _lines_behind(document, runner, supply, run, difference, difference.offsets[number])
        data[side] = {
            "value": value,
            "line": None if line is None else line + 1,
            "lines": [each + 1 for each in lines],
            "command": _command(pair, runner, run, tried, values, names[number]),
        }
    return data


def _quoted(line: str | None, other: str | None) -> str:
    """Around the first character that differs. The line break is shown only if nothing else tells the two apart."""
    if line is None:
        return "missing"
    if line.rstrip("\n") != (other or "\0").rstrip("\n"):
        line = line.rstrip("\n")
    first = next((at for at, (a, b) in enumerate(zip(line, other or "", strict=False)) if a != b), len(other or ""))
    start = max(min(first - _WIDTH // 2, len(line) - _WIDTH), 0)
    shown = "…" * bool(start) + line[start : start + _WIDTH] + "…" * (len(line) > start + _WIDTH)
    return json.dumps(shown, ensure_ascii=False)


def _message(difference: Difference, tried: Tried) -> str:
    kind, old, new, name, position, _ = difference
    if kind == "output":
        return f"Line {position:,} of the output is {_quoted(old, new)} in BEFORE, and {_quoted(new, old)} in AFTER."
    if kind == "fault":
        return f"BEFORE ends normally, but AFTER stops: {(new or '').partition('; give it')[0]}."
    if kind == "endless":
        ends, loops = ("BEFORE", "AFTER") if old else ("AFTER", "BEFORE")
        return f"{ends} ends, but {loops} comes back to the same place with the same values, so it never does."
    if kind == "unfinished":
        assert tried.after
        steps = f"BEFORE ends after {tried.before.outcome.steps:,} steps, but AFTER had not ended"
        if tried.after.outcome.fault_kind is RecursionError:
            return f"{steps} when it was stopped: {new}."
        return f"{steps} after {tried.after.outcome.steps:,}. " + worded(
            "If it is only slow, raise --max-steps.", "It may only be slow."
        )
    if kind == "input":
        return f"BEFORE reads {old} of the input, and AFTER reads {new}."
    if kind == "exit":
        return f"BEFORE leaves the code by a jump to {old}, and AFTER by a jump to {new}."
    if kind == "leak":
        return f"At the end, the memory of {name} is {old} in BEFORE, and {new} in AFTER."
    if kind == "result":
        return f"The result is {old} in BEFORE, and {new or 'missing'} in AFTER."
    subject = name if kind == "variable" else f"{name}[{position}]"
    return f"At the end, {subject} is {old} in BEFORE, and {'not assigned' if new is None else new} in AFTER."


def _command(pair: Pair, runner: Runner, run: Run, tried: Tried, values: dict[str, str], file: str) -> str | None:
    """For a POSIX shell. None where `tacls run` cannot make the same run."""
    program = runner.interface.program
    if program.start != runner.interface.start or tried.before.machine.stood_in or pair.setting.calls > 1:
        return None
    if runner.program.context.semantics != program.context.semantics:
        return None
    if any(name_and_cell(target)[0] in pair.shared.made_up for target in values):
        return None
    has_unset_arrays = any(unset_arrays(each, pair.interface.program) for each in program.functions.values())
    if run.outcome.fault and not run.overran and has_unset_arrays:
        return None
    words, count = texts_at(tried.trial, ARGUMENT, LINE), len(runner.argument_names)
    arguments, lines = words[:count], words[count:]
    if not runner.interface.arguments or any(word.startswith("&") for word in arguments):
        values, arguments = values | dict(zip(runner.argument_names, arguments, strict=False)), []
    arguments = list(pair.setting.words) if runner.interface.has_command_line else arguments
    known = settable_names(program)
    command = ["tacls", "run", f"./{file}" if file.startswith("-") else file]
    # Naming a cell makes a variable point to its own array, so the variables come last.
    for target in sorted(values, key=lambda target: name_and_cell(target)[1] is None):
        command += ["--set", f"{target}={values[target]}"] if name_and_cell(target)[0] in known else []
    command += ["--result"] * (tried.difference is not None and tried.difference.kind == "result")
    if run.overran and tried.difference and tried.difference.kind == "output":
        command += ["--max-steps", str(run.outcome.steps)]
    tries_to_read = runner.interface.sees_the_end or SCANNING & runner.interface.library_calls or run.ran_out_of_input
    source = shlex.join(["printf", r"%s\n", *lines]) + " | " if lines else "true | " * bool(tries_to_read)
    return source + shlex.join(command + ["--", *arguments] * bool(arguments))


class Origin(NamedTuple):
    line: int | None = None  # from 0: the last to have a hand in it
    lines: int = 0  # a set of bits: all that had


Origins = dict[Hashable, Origin]  # of a call's variables, and of the tests at the ends of its blocks


class _Site(NamedTuple):
    function: Function
    instr: Instr
    line: int | None
    block: int
    deciders: list[int]  # the blocks whose tests decide whether it runs


class _Trail(Probe):
    """Follows where each value comes from, while a program is run again."""

    def __init__(self, document: Document) -> None:
        self.now = Origin()  # of what the running instruction has read so far
        self.at_last_read = self.at_last_test = Origin()
        self.cells: Origins = {}
        self.lifetimes: dict[Memory, Origin] = {}  # of the instruction that freed it, or else allocated it
        self.shared: Origins = {}
        self.first_call: Origins = {}  # of the function that was started last
        self._sites: list[_Site] = []
        self._first_site: dict[str, int] = {}
        for unit in reversed(document.units):
            flow, self._first_site[unit.function.name] = document.flow(unit), len(self._sites)
            for block, indexes in enumerate(flow.graph.ranges):
                deciders = depends_on(flow, block)
                for index in indexes:
                    line = unit.span(index).line if flow.instrs[index].is_statement else None
                    self._sites.append(_Site(unit.function, flow.instrs[index], line, block, deciders))

    def names(self) -> Mapping[str, Any]:
        return {"enter": self._enter, "begin": self._begin, "finish": self._finish}

    def on_entry(self, function: Function) -> list[str]:
        return [f"_origins = enter({self._first_site[function.name]}, given is not None)"] * bool(function.instrs)

    def before(self, function: Function, index: int) -> list[str]:
        is_label = function.instrs[index].kind is Kind.LABEL
        return [] if is_label else [f"begin(_origins, {self._first_site[function.name] + index})"]

    def after(self, function: Function, index: int) -> list[str]:
        has_result = bool(function.instrs[index].dest)
        return [f"finish(_origins, {self._first_site[function.name] + index})"] * has_result

    def add(self, origin: Origin) -> None:
        self.now = Origin(self.now.line, self.now.lines | origin.lines)

    def _enter(self, site: int, is_first: bool) -> Origins:
        origins: Origins = dict.fromkeys((_CALL, *self._sites[site].function.params), self.now)
        self.first_call = origins if is_first else self.first_call
        return origins

    def _begin(self, origins: Origins, number: int) -> None:
        function, instr, line, block, deciders = self._sites[number]
        lines = 0 if line is None else 1 << line
        for name in (*instr.reads, *deciders, _CALL, *[_PUSHED] * (instr.kind is Kind.CALL)):
            lines |= (self.shared if name in function.globals else origins).get(name, Origin()).lines
        self.now = Origin(self.now.line if line is None else line, lines)
        if instr.kind in (Kind.BRANCH, Kind.CHOOSE):
            origins[block] = self.at_last_test = self.now
        elif instr.kind is Kind.PARAM:
            origins[_PUSHED] = Origin(line, lines | origins.get(_PUSHED, Origin()).lines)
        elif instr.kind is Kind.CALL:
            origins.pop(_PUSHED, None)

    def _finish(self, origins: Origins, number: int) -> None:
        function, instr, line, _, _ = self._sites[number]
        self.now = self.now if line is None else Origin(line, self.now.lines | 1 << line)
        (self.shared if instr.dest in function.globals else origins)[instr.dest] = self.now


class _Traced(TrialMachine):
    """Stops where the output passes `last_offset`."""

    trail: _Trail
    last_offset: int | None = None

    def load(self, pointer: Value, index: Value = 0, type: Type = PLAIN, may_be_padding: bool = False) -> Value:
        value = super().load(pointer, index, type, may_be_padding)
        self.trail.add(self.trail.cells.get(_cell(pointer, index, type), Origin()))
        return value

    def store(self, pointer: Value, index: Value, value: Value, type: Type = PLAIN) -> None:
        super().store(pointer, index, value, type)
        self.trail.cells[_cell(pointer, index, type)] = self.trail.now

    def allocate(self, name: str, size: Value, fill: Value | None = None, type: Type = PLAIN) -> Pointer:
        pointer = super().allocate(name, size, fill, type)
        self.trail.lifetimes[pointer.memory] = self.trail.now
        return pointer

    def free(self, pointer: Value, how: str = "freed") -> None:
        super().free(pointer, how)
        if isinstance(pointer, Pointer):
            self.trail.lifetimes[pointer.memory] = self.trail.now

    def _next_line(self, text: str) -> str:
        self.trail.at_last_read = self.trail.now
        return super()._next_line(text)

    def _write(self, text: str) -> None:
        super()._write(text)
        if self.last_offset is not None and self.length > self.last_offset:
            raise Fault("this is the output that differs")


def _cell(pointer: Any, index: Any, type: Type) -> Hashable:
    if not isinstance(pointer, Pointer):
        return None, pointer + index
    return pointer.memory, (pointer.offset + index * type.size) // pointer.memory.width


def _lines_behind(
    document: Document, runner: Runner, supply: Supply, run: Run, difference: Difference, offset: int
) -> tuple[int | None, list[int]]:
    """The line that made this program's side of the difference, and all the lines that led to it."""
    trail, steps = _Trail(document), run.outcome.steps
    is_cut_short = run.overran and difference.kind != "output"
    is_followed = steps <= _MOST_FOLLOWED_STEPS or is_cut_short
    steps = min(steps, _MOST_FOLLOWED_STEPS // 10) if is_cut_short else steps + 1
    machine = runner.machine(supply, 100 * steps, _Traced)
    assert isinstance(machine, _Traced)
    machine.trail, machine.last_offset = trail, offset if difference.kind == "output" else None
    again = runner.run_on(runner.watched_by(trail) if is_followed else runner.compiled, machine, supply, steps)
    origin = _origin(trail, again, difference)
    line = again.outcome.fault_line if again.outcome.fault else origin.line
    return line, sorted({*members(origin.lines), *([] if line is None else [line])})


def _origin(trail: _Trail, run: Run, difference: Difference) -> Origin:
    name, static = difference.name, difference.name.rpartition(".")[2]
    if difference.kind == "variable":
        return trail.first_call.get(name) or trail.shared.get(name) or trail.shared.get(static, Origin())
    if difference.kind == "leak":
        own = [memory for memory in trail.lifetimes if memory.name == name]
        return trail.lifetimes[min(own, key=lambda memory: memory.freed)] if own else Origin()
    if difference.kind == "memory":
        array = run.outcome.result if name == RESULT else run.variables.get(name)
        memory = array.memory if isinstance(array, Pointer) else run.machine.outside.get(name)
        found = trail.cells.get((memory, difference.position)) or trail.cells.get((None, difference.position))
        return found or Origin()
    if difference.kind == "input":
        return trail.at_last_read
    if trail.now.lines.bit_count() <= 1:  # nothing flows into it, so what matters is how the run came here
        trail.add(trail.at_last_test)
    return trail.now

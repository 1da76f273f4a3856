"""Runs a program once: to its end, as `tacls run` does, or an instruction at a time."""

import io
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial

from tacls.represent.interpreter.compiled import Compiled, Outcome
from tacls.represent.interpreter.given import arguments_for, given_values, require_variables
from tacls.represent.interpreter.input import Input
from tacls.represent.interpreter.machine import Machine
from tacls.represent.interpreter.pausing import Pausing, finished
from tacls.represent.ir.program import Function, Program
from tacls.represent.ir.values import Fault, Memory, Pointer, Value, printed
from tacls.support import limits
from tacls.support.errors import ProgramError

# Called before each instruction with the function's name, the index and the variables that have a value.
Observer = Callable[[str, int, dict[str, Value]], None]
_CAN_PAUSE = partial(Compiled, pauses=True)


def run(
    program: Program,
    input: Input | Iterable[str] = (),
    settings: Mapping[str, str] | None = None,
    arguments: Sequence[str] = (),
    max_steps: int = limits.STEPS,
    write: Callable[[str], object] | None = None,
    observe: Observer | None = None,
    compile: Callable[[Program], Compiled] = Compiled,
    write_error: Callable[[str], object] | None = None,
) -> Outcome:
    """To its end. A caller that runs one program often can give a `compile` that keeps its result."""
    compile = _CAN_PAUSE if observe else compile
    steps = started(program, input, settings, arguments, max_steps, write, compile, write_error)
    return finished(steps, lambda stack: observe and observe(*stack[-1]))


def started(
    program: Program,
    input: Input | Iterable[str] = (),
    settings: Mapping[str, str] | None = None,
    arguments: Sequence[str] = (),
    max_steps: int = limits.STEPS,
    write: Callable[[str], object] | None = None,
    compile: Callable[[Program], Compiled] = _CAN_PAUSE,
    write_error: Callable[[str], object] | None = None,
) -> Pausing[Outcome]:
    """The input may be a list of words. Output goes to `write` as it is made, or else into the outcome.

    What goes to C's `stderr` is no part of the output, and only `write_error` gets it.
    """
    program.require_runnable("run")
    program.require_readable()
    if program.units and not program.start:
        raise ProgramError("there is nothing to run: no function main, and no code outside functions")
    captured = io.StringIO()
    source = input if isinstance(input, Input) else Input(word + "\n" for word in input)
    machine = Machine(program.context.semantics, source, write or captured.write)
    machine.write_error = write_error or machine.write_error
    compiled = compile(program)
    require_variables(program, settings or {})
    given = given_values(machine, settings or {})
    values = arguments_for(machine, program.functions[program.start[-1]], arguments, given) if program.start else []
    outcome = yield from compiled.started(machine, program.start, given, values, max_steps)
    if outcome.ended_in:
        try:
            _print_outputs(machine, program.functions[outcome.ended_in], outcome.variables)
        except Fault as fault:
            outcome.fault = str(fault)
    outcome.output = captured.getvalue()
    return outcome


def _print_outputs(machine: Machine, function: Function, values: dict[str, Value]) -> None:
    for name in function.outputs:
        value = values.get(name, machine.outside.get(name))
        if value is None:
            raise Fault(f"the output {name} is never assigned")
        memory = value.memory if isinstance(value, Pointer) else value
        if isinstance(memory, Memory):
            text = "{" + ", ".join(f"{at}: {printed(cell)}" for at, cell in sorted(memory.cells.items())) + "}"
        else:
            text = printed(memory, function.context.semantics.fixed_decimals)
        machine.write(f"{name} = {text}\n")

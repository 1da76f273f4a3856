"""Gives a program its inputs and its globals, and follows it to its ends."""

import sys
from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from tacls.compare.proving.execution import Execution
from tacls.compare.proving.guards import Guard
from tacls.compare.proving.library import Library
from tacls.compare.proving.paths import Paths
from tacls.compare.proving.states import State
from tacls.compare.proving.values import Address, Inexpressible, Symbolic, Unknown
from tacls.compare.running.trial import WIDER
from tacls.represent.interpreter import decaf
from tacls.represent.interpreter.compiler import global_key
from tacls.represent.interpreter.given import given_values
from tacls.represent.interpreter.input import Input
from tacls.represent.interpreter.machine import Machine
from tacls.represent.interpreter.objects import global_arrays
from tacls.represent.ir.types import PLAIN, Type
from tacls.represent.ir.values import UNDEFINED, Pointer


def follow(
    paths: Paths, fixed: Mapping[str, str], bound: int, stand_ins: set[str], most_trips: int = sys.maxsize
) -> Execution:
    execution, runner = Execution(paths, bound, stand_ins, most_trips), paths.runner
    state = State(Guard(), result=UNDEFINED, words_read=len(runner.argument_names))
    states = []
    with execution.following(state):
        _set_globals(execution, state)
        paths.given = _inputs(paths, fixed, state)
        states = [state]
    given = dict(paths.given)
    for name in runner.interface.start:
        function, frames, earlier, states = execution.functions[name], execution.frames[name], states, []
        for state in earlier:
            with execution.following(state):
                if not given.keys() >= set(function.params):
                    raise Inexpressible("an argument that has no value")
                if name == runner.interface.last.name:
                    _make_up_globals(paths, state)
                frames.enter(state, [given[param] for param in function.params])
                for variable in frames.names:
                    if variable in given and variable not in frames.storage.outside:
                        frames.assign(state, variable, given[variable])
                states += execution.body(function, state)
        states = execution.merged([replace(state, trips={}) for state in states])
        given = {variable: value for variable, value in given.items() if variable not in function.globals}
    paths.ends += [(state, bool(runner.interface.start)) for state in states]
    return execution


def _inputs(paths: Paths, fixed: Mapping[str, str], state: State) -> dict[str, Symbolic]:
    runner, machine = paths.runner, Machine(paths.semantics, Input(()), len)
    given: dict[str, Symbolic] = {
        name: Address(paths.outside[value.memory.name], 0) if isinstance(value, Pointer) else value
        for name, value in given_values(machine, fixed).items()
    }
    for name, memory in machine.outside.items():
        for cell, value in memory.cells.items():
            paths.outside[name].store(state.guard, cell, value)
    if runner.interface.has_command_line:
        given |= dict.fromkeys(runner.interface.last.params, Unknown("the command line"))
    types = [*runner.arguments_given.values(), *["int"] * len(runner.argument_names)]
    for position, name in enumerate(runner.argument_names):
        is_typed = runner.interface.last.param_types.get(name, "any") != "any"
        if is_typed and runner.interface.arguments[name] not in (types[position], WIDER.get(types[position])):
            is_address = types[position] == "pointer"
            raise Inexpressible("an address as input" if is_address else "arguments whose types differ")
        given[name] = paths.unknowns.word(position)
    return given | {name: paths.unknowns.variable(name, type) for name, type in runner.variables_given.items()}


def _make_up_globals(paths: Paths, state: State) -> None:
    """For a function that runs on its own, as `Runner` does it."""
    runner = paths.runner
    for name, own in runner.lasting.items():
        held = state.globals[own.key]
        if runner.takes_given(name):
            value = paths.given[name]
        elif name not in runner.shared.made_up:
            continue
        elif own.is_array:
            held.region.start_again(partial(paths.unknowns.cell, name, type=own.type))
            continue
        else:
            value = paths.unknowns.variable(name, own.type)
        if isinstance(held, Address) and not own.is_array:
            held.region.store(state.guard, 0, value)
        else:
            state.globals[own.key] = value


def _set_globals(execution: Execution, state: State) -> None:
    paths, program = execution.paths, execution.paths.runner.program

    def filled(size: int, fill: Symbolic, cells: Mapping[int, Symbolic], type: Type = PLAIN) -> Address:
        address = paths.allocated(size, fill, type)
        for cell, value in cells.items():
            address.region.store(state.guard, cell, value)
        return address

    arrays, types = global_arrays(program), dict(program.context.global_types)
    for name in program.context.globals:
        value: Symbolic = program.initial.get(name, 0)
        if name in program.tables:
            table = decaf.method_table(name, program.tables[name]).memory
            value = filled(table.size or 0, None, table.cells)
        elif name in arrays:
            value = paths.allocated(*arrays[name])
        elif name in program.context.addressed_globals:
            value = filled(program.sizes.get(name, 1), value, {}, types.get(name, PLAIN))
        elif name in program.context.global_arrays:
            value = Address(paths.outside[name], 0)
        state.globals["global", name] = value
    for function in program.functions.values():
        for name, (size, zero, cells, type, _) in function.statics.items():
            value = cells.get(0, zero).value
            if size is not None or name in execution.frames[function.name].addressed:
                value = filled(size or 1, zero.value, {offset: cell.value for offset, cell in cells.items()}, type)
            state.globals[global_key(function, name)] = value
    for function in program.functions.values():
        for instr in (instr for static in function.statics.values() for instr in static.setup):
            execution.frames[function.name].execute(state, instr, Library(paths, state, execution.stand_ins))

"""Runs one of the two programs on a trial."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import NamedTuple

from tacls.compare.running.alone import starting_at
from tacls.compare.running.coverage import Coverage, Point
from tacls.compare.running.declarations import unset_arrays
from tacls.compare.running.interface import Interface
from tacls.compare.running.lasting import Key, Shared, lasting_variables
from tacls.compare.running.trial import ARGUMENT, LINE, OTHER, WIDER, Item, Supply, fitted
from tacls.compare.running.trial_machine import TrialMachine
from tacls.represent.interpreter.compiled import Compiled, Outcome
from tacls.represent.interpreter.compiler import global_key
from tacls.represent.interpreter.faults import NotUnderstood, OutOfRoom, Overrun
from tacls.represent.interpreter.given import command_line, given_values, name_and_cell
from tacls.represent.interpreter.machine import NO_MORE_INPUT, parse_value
from tacls.represent.interpreter.probes import Probe
from tacls.represent.ir.blocks import Blocks
from tacls.represent.ir.expressions import source_name
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.library import NEEDING_C_TYPES
from tacls.represent.ir.program import Function, Program
from tacls.represent.ir.values import Fault, Pointer, Value
from tacls.support import limits

_IN_OTHER_LANGUAGES = {("bool", "0"): "false", ("bool", "1"): "true", ("int", "false"): "0", ("int", "true"): "1"}


class Run(NamedTuple):
    outcome: Outcome
    output: str
    words: list[str]  # that it took, as arguments and then as input
    variables: dict[str, Value]  # at the end, globals too
    machine: TrialMachine
    exit: str | None = None  # the label outside a fragment that it jumped to

    @property
    def overran(self) -> bool:
        return self.outcome.fault_kind in (Overrun, RecursionError, OutOfRoom)

    @property
    def saw_addresses(self) -> bool:
        return self.machine.addresses.were_seen

    @property
    def ran_out_of_input(self) -> bool:
        return self.outcome.fault == NO_MORE_INPUT


class Setting(NamedTuple):
    """What holds for both programs in every run."""

    interface: Interface  # BEFORE's, which says what the inputs are
    fixed: Mapping[str, str]  # by `--set`
    calls: int = 1  # how many times in a row a function that runs on its own is called
    words: Sequence[str] = ()  # for C's `argv`

    @property
    def fixed_names(self) -> set[str]:
        return {name_and_cell(target)[0] for target in self.fixed}


class Runner:
    def __init__(self, interface: Interface, setting: Setting, bits: int) -> None:
        self.interface = interface
        self.program = _as_it_is_run(interface, bits, setting.interface.program)
        self.coverage = Coverage()
        self.steps_run = 0
        self.compiled = self.watched_by(self.coverage)
        self._setting, inputs, fixed = setting, setting.interface, setting.fixed_names
        self.fixed_names = fixed
        self.arrays = {name: type for name, type in inputs.arrays.items() if name not in fixed}
        # A fragment can stand for a function, or the other way round. Then the names say which input is which.
        takes_by_name = not interface.arguments and interface.variables.keys() & inputs.arguments.keys()
        self.arguments_given = {name: type for name, type in inputs.arguments.items() if name not in fixed}
        self.variables_given = {name: type for name, type in inputs.variables.items() if name not in fixed}
        own = [name for name in interface.arguments if name not in fixed and name not in inputs.variables]
        self.argument_names = list(self.arguments_given) if takes_by_name else own
        in_c = NEEDING_C_TYPES if inputs.program.context.semantics.typed_memory else ()
        self.stand_ins = {name: inputs.declared_type(name) or "int" for name in inputs.library_calls.difference(in_c)}
        self.exits = _exits(interface.last)
        self.lasting = lasting_variables(interface, self._first_values()) if interface.is_alone else {}
        self.shared = Shared()  # the pair sets it, once it has both runners

    def _first_values(self) -> dict[Key, Value]:
        """Of the globals and statics, once the code outside functions has set them up."""
        machine = self.machine(Supply((), lambda place, type: None), limits.COMPARED_STEPS)
        self.compiled.execute(machine, self.interface.start[:-1], {}, [], limits.COMPARED_STEPS)
        keys: list[Key] = [("global", name) for name in self.program.context.globals]
        keys += [global_key(each, name) for each in self.program.functions.values() for name in each.statics]
        return {key: self.compiled.global_value(key) for key in keys}

    def watched_by(self, probe: Probe) -> Compiled:
        return Compiled(self.program, probe, TrialMachine.call)

    def machine(self, supply: Supply, max_steps: int, kind: type[TrialMachine] = TrialMachine) -> TrialMachine:
        return kind(self.program.context.semantics, supply, self.arrays, self.stand_ins, max_steps)

    def run(self, supply: Supply, max_steps: int) -> Run:
        self.coverage.reset()
        run = self.run_on(self.compiled, self.machine(supply, max_steps), supply, max_steps)
        return run._replace(exit=next((label for at, label in self.exits if self.coverage.was_passed(at)), None))

    def run_on(self, compiled: Compiled, machine: TrialMachine, supply: Supply, max_steps: int) -> Run:
        given = given_values(machine, self._setting.fixed)
        try:
            words = self._take_inputs(machine, supply, given)
        except Fault as fault:
            return Run(Outcome(fault=str(fault), fault_kind=type(fault)), "", [], {}, machine)
        arguments = [given[name] for name in self.interface.arguments]
        if self.interface.has_command_line:
            arguments = command_line(machine, self._setting.words)[: len(self.interface.last.params)]
        start = self.interface.start + self.interface.start[-1:] * (self._setting.calls - 1)
        prepare = partial(self._set_globals, compiled, machine, supply, given)
        outcome = compiled.execute(machine, start, given, arguments, max_steps, prepare)
        self.steps_run += outcome.steps
        # A program that does not name a variable leaves it as it was.
        unnamed = {name: value for name, value in given.items() if name not in self.interface.last.names}
        variables = unnamed | compiled.global_values() | outcome.variables
        variables |= {name: compiled.global_value(each.key) for name, each in self.lasting.items()}
        return Run(outcome, "".join(machine.written), words + machine.words_read, variables, machine)

    def _set_globals(self, compiled: Compiled, machine: TrialMachine, supply: Supply, given: dict[str, Value]) -> None:
        for name, own in self.lasting.items():
            if self.takes_given(name) and name in given:
                compiled.set_global(own.key, given[name])
            elif name not in self.shared.made_up:
                continue
            elif isinstance(array := compiled.global_value(own.key), Pointer):
                machine.make_up_cells(name, own.type, array.memory)
            elif item := supply.replacing(name, own.type):
                compiled.set_global(own.key, machine.value_of(item))

    def takes_given(self, name: str) -> bool:
        """Whether a global gets its value as a variable of a fragment does, or from `--set`."""
        is_given = name in self.variables_given or name in self.fixed_names
        return is_given and name not in self.interface.arguments

    def _take_inputs(self, machine: TrialMachine, supply: Supply, given: dict[str, Value]) -> list[str]:
        """Arguments and input are one stream of words, since one language has `read` where another has parameters."""
        for name, type in (self.arguments_given | self.variables_given).items():
            if type == OTHER:
                raise NotUnderstood(f"tacls cannot make up a value for {source_name(name)}, because of its type")
        offered = [supply.nth(ARGUMENT, *each) for each in enumerate(self.arguments_given.values())]
        machine.spare_words = [item for item in offered[len(self.argument_names) :] if item]
        machine.first_line = max(len(self.argument_names) - len(offered), 0)
        offered += [supply.nth(LINE, position, "int") for position in range(machine.first_line)]
        words = []
        for name, item in zip(self.argument_names, offered, strict=False):
            if item is None:
                raise Fault(NO_MORE_INPUT)
            given[name] = self._argument(machine, name, item)
            words.append(item.text)
        for name, type in self.variables_given.items():
            if item := supply.named(name, type):
                given[name] = machine.value_of(item)
        if missing := [name for name in self.interface.arguments if name not in given]:
            raise Fault(f"the argument {missing[0]} has no value")
        return words

    def _argument(self, machine: TrialMachine, name: str, item: Item) -> Value:
        if item.type == "pointer" or self.interface.last.param_types.get(name, "any") == "any":
            return machine.value_of(item)
        type = self.interface.arguments[name]
        text = _IN_OTHER_LANGUAGES.get((type, item.text), (fitted(item, type) or item).text)
        return parse_value(text, machine.semantics, WIDER.get(type, type))


def _exits(function: Function) -> list[tuple[Point, str]]:
    """The ways in which a fragment jumps to labels outside it."""
    found = []
    for index in function.jumps if function.open_exits else ():
        instr = function.instrs[index]
        ways = {Kind.GOTO: (None,), Kind.BRANCH: (True, False)}.get(instr.kind, ())
        found += [(index, way, label) for way, label in zip(ways, instr.targets, strict=False)]
    block_of = Blocks(function).block_of if found else []
    return [
        (Point(function.name, block_of[index], way), label)
        for index, way, label in found
        if label and label in function.open_exits
    ]


def _as_it_is_run(interface: Interface, bits: int, before: Program) -> Program:
    """A copy with integers of this width, in which an array that C gives no values has none."""
    program = starting_at(interface.program, interface.last.name if interface.is_alone else None)
    program.context = program.context._replace(semantics=program.context.semantics._replace(bits=bits))
    for function, _ in program.units:
        function.context, instrs = program.context, function.instrs
        for index in unset_arrays(function, before):
            instrs[index] = instrs[index].with_args(instrs[index].args[:1], ())
    return program

"""Runs one of the two programs on a trial."""

from collections.abc import Mapping
from copy import copy
from typing import NamedTuple

from tacls.compare.running.coverage import Coverage
from tacls.compare.running.interface import Interface
from tacls.compare.running.trial import ARGUMENT, LINE, Item, Supply
from tacls.compare.running.trial_machine import TrialMachine
from tacls.represent.interpreter.compiled import Compiled, Outcome
from tacls.represent.interpreter.given import given_values, name_and_cell
from tacls.represent.interpreter.machine import NO_MORE_INPUT, Overrun, parse_value
from tacls.represent.interpreter.probes import Probe
from tacls.represent.ir.program import Program, Unit
from tacls.represent.ir.values import Fault, Value


class Run(NamedTuple):
    outcome: Outcome
    output: str
    words: list[str]  # that it took, as arguments and then as input
    variables: dict[str, Value]  # at the end, globals too
    machine: TrialMachine

    @property
    def overran(self) -> bool:
        return self.outcome.fault_kind in (Overrun, RecursionError)


class Setting(NamedTuple):
    """What holds for both programs in every run."""

    interface: Interface  # BEFORE's, which says what the inputs are
    fixed: Mapping[str, str]  # by `--set`

    @property
    def fixed_names(self) -> set[str]:
        return {name_and_cell(target)[0] for target in self.fixed}


class Runner:
    def __init__(self, interface: Interface, setting: Setting, bits: int) -> None:
        self.interface = interface
        self.program = _with_width(interface.program, bits)
        self.coverage = Coverage()
        self.steps_run = 0
        self.compiled = self.watched_by(self.coverage)
        self._setting, inputs, fixed = setting, setting.interface, setting.fixed_names
        self.arrays = {name: type for name, type in inputs.arrays.items() if name not in fixed}
        # A fragment can stand for a function, or the other way round. Then the names say which input is which.
        takes_by_name = not interface.arguments and interface.variables.keys() & inputs.arguments.keys()
        self.arguments_given = {name: type for name, type in inputs.arguments.items() if name not in fixed}
        self.variables_given = {name: type for name, type in inputs.variables.items() if name not in fixed}
        own = [name for name in interface.arguments if name not in fixed and name not in inputs.variables]
        self.argument_names = list(self.arguments_given) if takes_by_name else own

    def watched_by(self, probe: Probe) -> Compiled:
        return Compiled(self.program, probe, TrialMachine.call)

    def machine(self, supply: Supply, max_steps: int, kind: type[TrialMachine] = TrialMachine) -> TrialMachine:
        stand_ins = self._setting.interface.library_calls
        return kind(self.program.context.semantics, supply, self.arrays, stand_ins, max_steps)

    def run(self, supply: Supply, max_steps: int) -> Run:
        self.coverage.reset()
        return self.run_on(self.compiled, self.machine(supply, max_steps), supply, max_steps)

    def run_on(self, compiled: Compiled, machine: TrialMachine, supply: Supply, max_steps: int) -> Run:
        given = given_values(machine, self._setting.fixed)
        try:
            words = self._take_inputs(machine, supply, given)
        except Fault as fault:
            return Run(Outcome(fault=str(fault), fault_kind=Fault), "", [], {}, machine)
        arguments = [given[name] for name in self.interface.arguments]
        outcome = compiled.execute(machine, self.interface.start, given, arguments, max_steps)
        self.steps_run += outcome.steps
        # A program that does not name a variable leaves it as it was.
        unnamed = {name: value for name, value in given.items() if name not in self.interface.last.names}
        variables = unnamed | compiled.global_values() | outcome.variables
        return Run(outcome, "".join(machine.written), words + machine.words_read, variables, machine)

    def _take_inputs(self, machine: TrialMachine, supply: Supply, given: dict[str, Value]) -> list[str]:
        """Arguments and input are one stream of words, since one language has `read` where another has parameters."""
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
        type = self.interface.last.param_types.get(name)
        if item.type == "pointer" or type in (None, "any"):
            return machine.value_of(item)
        return parse_value(item.text, machine.semantics, type)


def _with_width(program: Program, bits: int) -> Program:
    """The same code, on integers of another width."""
    if program.context.semantics.bits == bits:
        return program
    other = copy(program)
    other.context = program.context._replace(semantics=program.context.semantics._replace(bits=bits))
    other.units = [Unit(copy(function), line) for function, line in program.units]
    for function, _ in other.units:
        function.context = other.context
    other.functions = {function.name: function for function, _ in reversed(other.units)}
    return other

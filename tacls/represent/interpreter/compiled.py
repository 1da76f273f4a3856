"""A program that is compiled once, and can then be run many times."""

from collections.abc import Callable, Generator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from types import GeneratorType
from typing import Any, NoReturn

from tacls.represent.interpreter import decaf, library
from tacls.represent.interpreter.compiler import FunctionCompiler, global_key
from tacls.represent.interpreter.explaining import explained
from tacls.represent.interpreter.faults import Overrun
from tacls.represent.interpreter.machine import Halt, Machine
from tacls.represent.interpreter.objects import global_arrays
from tacls.represent.interpreter.pausing import Call, CallStack, Frame, Pausing, finished
from tacls.represent.interpreter.probes import Probe
from tacls.represent.interpreter.typed_memory import cell_type
from tacls.represent.ir.expressions import source_name
from tacls.represent.ir.program import Function, Program
from tacls.represent.ir.types import PLAIN
from tacls.represent.ir.values import UNDEFINED, Fault, Pointer, Value, describe, truth
from tacls.support.audience import worded
from tacls.support.caching import Memo
from tacls.support.words import plural

Builtins = Callable[..., Any]  # takes the machine, the function's name and its arguments

_FILENAME = "<tacls program>"
_OPERATIONS = [name for name in vars(Machine) if not name.startswith("_")]


@dataclass
class Outcome:
    output: str = ""
    steps: int = 0
    consumed: int = 0  # bytes of input
    result: Value | None = None
    ended_in: str | None = None  # the function that was started last, unless a call ended the program
    variables: dict[str, Value] = field(default_factory=dict)  # of that function, at its end
    outside: dict[str, dict[int, Value]] = field(default_factory=dict)
    fault: str | None = None
    fault_line: int | None = None  # from 0
    fault_kind: type[Exception] | None = None

    @property
    def status(self) -> Value:
        """The result. As in C, a program that returns nothing gives 0."""
        return 0 if self.result is None or self.result is UNDEFINED else self.result


class Compiled:
    def __init__(
        self, program: Program, probe: Probe | None = None, builtins: Builtins = library.call, pauses: bool = False
    ) -> None:
        probe = probe or Probe()
        self._program = program
        self._builtins = builtins
        self._pauses = pauses
        self._names: Memo[object, str] = Memo(self._new_name)
        self._namespace: dict[str, Any] = {"UNDEFINED": UNDEFINED, "Halt": Halt, "truth": truth}
        self._functions: dict[str, FunctionCompiler] = {}
        for name, function in program.functions.items():
            self._functions[name] = FunctionCompiler(program, function, self._names.__getitem__, probe, pauses)
            code = compile("\n".join(self._functions[name].lines), f"{_FILENAME}{name!a}", "exec")
            exec(code, self._namespace)
        self._namespace.update(probe.names())
        self._units = {f"{_FILENAME}{unit.function.name!a}": unit for unit in program.units}
        self._addressed = {name: function.addressed for name, function in self._functions.items()}
        self._global_types = {name: cell_type(type) for name, type in program.context.global_types}
        self._global_arrays = global_arrays(program)
        self._machine: Machine  # of the last run

    def _new_name(self, item: object) -> str:
        name = f"n{len(self._names)}"
        self._namespace[name] = item
        return name

    def execute(
        self,
        machine: Machine,
        start: Sequence[str],
        given: Mapping[str, Value],
        arguments: list[Value],
        max_steps: int,
        prepare: Callable[[], None] | None = None,
    ) -> Outcome:
        return finished(self.started(machine, start, given, arguments, max_steps, prepare))

    def started(
        self,
        machine: Machine,
        start: Sequence[str],
        given: Mapping[str, Value],
        arguments: list[Value],
        max_steps: int,
        prepare: Callable[[], None] | None = None,
    ) -> Pausing[Outcome]:
        """Calls the functions in `start` in turn. The arguments are for the last, and `given` sets variables.

        The last may be named several times. `prepare` is called just before its first call, and may change the globals.
        """
        outcome = Outcome()
        self._reset(machine, max_steps)
        unwound: list[object] = []
        try:
            for name in self._program.functions:
                self._namespace[self._names["setup", name]]()
            for position, name in enumerate(start, 1):
                if prepare and position == start.index(start[-1]) + 1:
                    prepare()
                exchange, own_arguments = _Exchange(given), arguments if name == start[-1] else []
                result = self._namespace[self._names["function", name]](*own_arguments, exchange)
                if self._pauses:
                    result = yield from CallStack(self._frame).running(result)
                outcome.result, outcome.variables = result, self.values(name, exchange.locals)
                shared = self._program.functions[name].globals
                given = {variable: value for variable, value in given.items() if variable not in shared}
                if exchange.halted or position == len(start):
                    outcome.ended_in = name
                    break
        except Halt as halt:
            outcome.result, unwound = halt.status, _held_for_freeing(halt)
        except (Fault, NameError, RecursionError) as error:
            outcome.fault, outcome.fault_line = explained(error, self._units, self._functions)
            outcome.fault_kind, unwound = type(error), _held_for_freeing(error)
        finally:
            unwound.clear()
        outcome.steps, outcome.consumed = self._namespace["steps"], machine.input.consumed
        outcome.outside = {name: memory.cells for name, memory in machine.outside.items()}
        return outcome

    def _reset(self, machine: Machine, max_steps: int) -> None:
        def overrun() -> NoReturn:
            raise Overrun(f"stopped after {max_steps:,} steps" + worded("; see --max-steps", ", which is the limit"))

        namespace, addresses, self._machine = self._namespace, machine.addresses, machine
        namespace.update({name: getattr(machine, name) for name in _OPERATIONS})
        namespace.update(steps=0, limit=max_steps, overrun=overrun, call_decaf=partial(decaf.call, machine))
        namespace.update(method=self._method, call_builtin=partial(self._builtins, machine))
        namespace.update(function_at=self._function_at, call_pausing=self._call_pausing)
        namespace.update(number_of=addresses.number, pointer_at=addresses.pointer, ordered=addresses.ordered)
        for name in self._program.context.globals:
            namespace[self._names["global", name]] = self._initial(machine, name)
        for function in self._program.functions.values():
            for name in function.statics:
                namespace[self._names[global_key(function, name)]] = self._initial_static(machine, function, name)

    def _function_at(self, target: Value, count: int) -> Callable[..., Any]:
        """What a call through a pointer runs."""
        if not isinstance(target, str):
            place = f"to {target.memory.name}" if isinstance(target, Pointer) else "that leads nowhere"
            raise Fault(f"this calls {'a null pointer' if target == 0 else f'a pointer {place}'}, and not a function")
        function = self._program.functions.get(target)
        if function is None:
            return partial(self._call_library, target)
        if count != len(function.params):
            raise Fault(f"{target} takes {plural(len(function.params), 'argument')}, not {count}")
        own: Callable[..., Any] = self._namespace[self._names["function", target]]
        return own

    def _call_library(self, name: str, *arguments: Value) -> Any:
        work, answer = self._builtins(self._machine, str(name), *arguments), None
        if self._pauses or not isinstance(work, GeneratorType):
            return work
        try:
            while True:
                target, *operands = work.send(answer)
                answer = self._function_at(target, len(operands))(*operands)
        except StopIteration as end:
            return end.value

    def _call_pausing(self, target: Value, *arguments: Value) -> Generator[Call, Any, Any]:
        """It yields each call of the program's own functions, as the compiled code does."""
        work, answer = self._function_at(target, len(arguments))(*arguments), None
        if target in self._program.functions:
            return (yield work)
        try:
            while isinstance(work, GeneratorType):
                answer = yield from self._call_pausing(*work.send(answer))
        except StopIteration as end:
            return end.value
        return work

    def _method(self, method: Value) -> Any:
        """As a function that takes the pushed arguments."""
        if not isinstance(method, str) or method not in self._program.functions:
            raise Fault(f"{method if isinstance(method, str) else describe(method)} is not a function of this file")
        return self._namespace[self._names["method", method]]

    def _initial(self, machine: Machine, name: str) -> Value:
        context, zero = self._program.context, self._program.initial.get(name, 0)
        if name in self._program.tables:
            return decaf.method_table(name, self._program.tables[name])
        if name in self._global_arrays:
            return machine.allocate(source_name(name), *self._global_arrays[name])
        if name in context.addressed_globals:
            return machine.allocate(name, self._program.sizes.get(name, 1), zero, self._global_types.get(name, PLAIN))
        return machine.outside_array(name) if name in context.global_arrays else zero

    def _initial_static(self, machine: Machine, function: Function, name: str) -> Value:
        size, zero, cells, type, _ = function.statics[name]
        is_addressed = name in self._addressed[function.name]
        if size is None and not is_addressed:
            return cells.get(0, zero).value
        pointer = machine.allocate(source_name(name), size or 1, zero.value, cell_type(type))
        pointer.memory.cells.update((offset, cell.value) for offset, cell in cells.items())
        return pointer

    def _frame(self, call: Call, index: int) -> Frame:
        name = self._units[call.gi_code.co_filename].function.name
        return Frame(name, index, self.values(name, call.gi_frame.f_locals if call.gi_frame else {}))

    def values(self, function: str, frame: Mapping[str, Any]) -> dict[str, Value]:
        """The variables of a function that have a value, given Python's locals."""
        values = {}
        for name, variable in self._functions[function].variables.items():
            value = frame.get(variable, self._namespace.get(variable))
            if value is not None and name in self._addressed[function]:
                value = self._machine.held_by(value)
            if value is not None:
                values[name] = value
        return values

    def global_values(self) -> dict[str, Value]:
        """As the last run left them."""
        return {name: self.global_value(("global", name)) for name in self._program.context.globals}

    def global_value(self, key: tuple[str, ...]) -> Value:
        """Of a global or a static, by its `global_key`."""
        held = self._namespace[self._names[key]]
        value: Value | None = self._machine.held_by(held) if self._is_in_a_cell(key) else held
        return UNDEFINED if value is None else value

    def set_global(self, key: tuple[str, ...], value: Value) -> None:
        if self._is_in_a_cell(key):
            held = self._namespace[self._names[key]]
            self._machine.store(held, 0, value, held.memory.declared)
        else:
            self._namespace[self._names[key]] = value

    def _is_in_a_cell(self, key: tuple[str, ...]) -> bool:
        """Whether it is a scalar whose address is taken."""
        program, name = self._program, key[-1]
        if key[0] == "global":
            return name in program.context.addressed_globals and name not in program.sizes
        return name in self._addressed[key[1]] and program.functions[key[1]].statics[name].size is None


class _Exchange(dict[str, Value]):
    """Carries `--set` values into the first function, and its final state out."""

    locals: Mapping[str, Any]
    halted = False


def _held_for_freeing(error: BaseException) -> list[object]:
    """Keep this until the error is gone, and then clear it: its traceback is freed a link at a time.

    Python frees a chain of objects by recursion, and under WebAssembly nothing stops that before the stack ends.
    A traceback holds the next one inwards, and a frame holds its caller. A list is cleared from its end.
    """
    links, link = [], error.__traceback__
    while link:
        links.append(link)
        link = link.tb_next
    return [*(link.tb_frame for link in links), *reversed(links)]

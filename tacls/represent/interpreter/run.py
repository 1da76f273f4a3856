"""Sets a run up, and turns whatever stops it into a fault with a source line."""

import io
import re
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from types import TracebackType
from typing import Any, NoReturn

from tacls.represent.interpreter import decaf, library
from tacls.represent.interpreter.compiler import FunctionCompiler, global_key
from tacls.represent.interpreter.input import Input
from tacls.represent.interpreter.machine import Halt, Machine, parse_value
from tacls.represent.ir.expressions import is_hidden, source_name
from tacls.represent.ir.operators import truth
from tacls.represent.ir.program import TOP, Function, Program
from tacls.represent.ir.storage import Storage
from tacls.represent.ir.values import UNDEFINED, Fault, Memory, Pointer, Value, describe, printed
from tacls.support import limits
from tacls.support.caching import Memo
from tacls.support.errors import ProgramError, TaclsError
from tacls.support.words import plural

# Called before each instruction with the function's name, the index and the variables that have a value.
Observer = Callable[[str, int, dict[str, Value]], None]

_FILENAME = "<tacls program>"
_CELL = re.compile(r"(.+)\[(-?\d{1,18})\]")


@dataclass
class Outcome:
    output: str = ""
    steps: int = 0
    consumed: int = 0  # bytes of input
    result: Value | None = None
    variables: dict[str, Value] = field(default_factory=dict)  # of the function that ran last, at its end
    outside: dict[str, dict[int, Value]] = field(default_factory=dict)
    fault: str | None = None
    fault_line: int | None = None  # from 0

    @property
    def status(self) -> Value:
        """The result. As in C, a program that returns nothing gives 0."""
        return 0 if self.result is None or self.result is UNDEFINED else self.result


def run(
    program: Program,
    input: Input | Iterable[str] = (),
    settings: Mapping[str, str] | None = None,
    arguments: Sequence[str] = (),
    max_steps: int = limits.STEPS,
    write: Callable[[str], object] | None = None,
    observe: Observer | None = None,
) -> Outcome:
    """The input may be a list of words. Output goes to `write` as it is made, or else into the outcome."""
    program.require_readable()
    if program.units and not program.start:
        raise ProgramError("there is nothing to run: no function main, and no code outside functions")
    captured = io.StringIO()
    source = input if isinstance(input, Input) else Input(word + "\n" for word in input)
    machine = Machine(program.context.semantics, source, write or captured.write)
    outcome = _Run(program, machine, max_steps, observe).execute(settings or {}, arguments)
    outcome.output = captured.getvalue()
    return outcome


def _fault(message: str) -> NoReturn:
    raise Fault(message)


class _Run:
    def __init__(self, program: Program, machine: Machine, max_steps: int, observe: Observer | None) -> None:
        self._program = program
        self._machine = machine
        self._names: Memo[object, str] = Memo(self._new_name)
        self._namespace: dict[str, Any] = {
            name: getattr(machine, name) for name in vars(Machine) if not name.startswith("_")
        }
        self._namespace.update(UNDEFINED=UNDEFINED, Halt=Halt, truth=truth, fault=_fault, steps=0, limit=max_steps)
        self._namespace["overrun"] = lambda: _fault(f"stopped after {max_steps:,} steps; see --max-steps")
        self._namespace.update(call_method=self._call_method, call_decaf=partial(decaf.call, machine))
        self._namespace["call_builtin"] = partial(library.call, machine)
        if observe:
            self._namespace["observe"] = lambda name, index, frame: observe(name, index, self._values(name, frame))
        self._compiled: dict[str, FunctionCompiler] = {}
        for name, function in program.functions.items():
            self._compiled[name] = FunctionCompiler(program, function, self._names.__getitem__, bool(observe))
            code = compile("\n".join(self._compiled[name].lines), f"{_FILENAME}{name!a}", "exec")
            exec(code, self._namespace)
        self._addressed = {name: Storage(function).addressed for name, function in program.functions.items()}
        for name in program.context.globals:
            self._namespace[self._names["global", name]] = self._initial(name)
        for function in program.functions.values():
            for name in function.statics:
                self._namespace[self._names[global_key(function, name)]] = self._initial_static(function, name)

    def _call_method(self, method: Value) -> Any:
        if not isinstance(method, str) or method not in self._program.functions:
            raise Fault(f"{method if isinstance(method, str) else describe(method)} is not a function of this file")
        arguments = self._machine.pop_arguments(len(self._program.functions[method].params))
        return self._namespace[self._names["function", method]](*arguments)

    def _new_name(self, item: object) -> str:
        name = f"n{len(self._names)}"
        self._namespace[name] = item
        return name

    def _initial(self, name: str) -> Value:
        context, zero = self._program.context, self._program.initial.get(name, 0)
        if name in self._program.tables:
            return decaf.method_table(name, self._program.tables[name])
        if name in context.addressed_globals:
            return self._machine.allocate(name, self._program.sizes.get(name, 1), zero)
        return self._machine.outside_array(name) if name in context.global_arrays else zero

    def _initial_static(self, function: Function, name: str) -> Value:
        size, zero, cells = function.statics[name]
        is_addressed = name in self._addressed[function.name]
        if size is None and not is_addressed:
            return cells.get(0, zero).value
        pointer = self._machine.allocate(source_name(name), size or 1, zero.value)
        pointer.memory.cells.update((offset, cell.value) for offset, cell in cells.items())
        return pointer

    def _values(self, function: str, frame: Mapping[str, Any]) -> dict[str, Value]:
        values = {}
        for name, variable in self._compiled[function].variables.items():
            value = frame.get(variable, self._namespace.get(variable))
            if value is not None and name in self._addressed[function]:
                value = value.memory.cells.get(0, value.memory.fill)
            if value is not None:
                values[name] = value
        return values

    def _given(self, settings: Mapping[str, str]) -> dict[str, Value]:
        """Apply `--set` to outside memory and globals, and return the rest."""
        semantics, given = self._program.context.semantics, dict[str, Value]()
        known = {name for function in self._program.functions.values() for name in function.names}
        for target, text in settings.items():
            cell = _CELL.fullmatch(target)
            name = cell[1] if cell else target
            if name not in known:
                raise TaclsError(f"--set {target}: the program has no variable {name}")
            try:
                values = [parse_value(word.strip(), semantics) for word in text.strip("[]").split(",")]
            except Fault as fault:
                raise TaclsError(f"--set {target}: {fault}") from None
            if cell or len(values) > 1 or text.startswith("["):
                given[name] = array = self._machine.outside_array(name)
                array.memory.cells.update(enumerate(values, int(cell[2]) if cell else 0))
            else:
                given[name] = values[0]
        return given

    def _arguments(self, function: Function, words: Sequence[str], given: dict[str, Value]) -> list[Value]:
        missing = [name for name in function.params if name not in given]
        if len(words) != len(missing):
            expected = plural(len(missing), "argument") + (f" ({', '.join(missing)})" if missing else "")
            raise TaclsError(f"{function.name} takes {expected}, not {len(words)}; give them after --")
        semantics, values = function.context.semantics, dict(given)
        for name, word in zip(missing, words, strict=True):
            try:
                values[name] = parse_value(word, semantics, function.param_types.get(name))
            except Fault as fault:
                raise TaclsError(f"argument {name}: {fault}") from None
        return [values[name] for name in function.params]

    def execute(self, settings: Mapping[str, str], words: Sequence[str]) -> Outcome:
        outcome, given = Outcome(), self._given(settings)
        previous_limit = sys.getrecursionlimit()
        sys.setrecursionlimit(limits.CALL_DEPTH + 200)
        try:
            for name in self._program.start:
                function = self._program.functions[name]
                arguments = self._arguments(function, words if name == self._program.start[-1] else (), given)
                exchange = _Exchange(given)
                outcome.result = self._namespace[self._names["function", name]](*arguments, exchange)
                outcome.variables = self._values(name, exchange.locals)
                given = {name: value for name, value in given.items() if name not in function.globals}
                if exchange.halted or name == self._program.start[-1]:
                    self._print_outputs(function, outcome.variables)
                    break
        except Halt as halt:
            outcome.result = halt.status
        except (Fault, NameError, RecursionError) as error:
            outcome.fault, outcome.fault_line = self._explain(error, error.__traceback__)
        finally:
            sys.setrecursionlimit(previous_limit)
        outcome.steps, outcome.consumed = self._namespace["steps"], self._machine.input.consumed
        outcome.outside = {name: memory.cells for name, memory in self._machine.outside.items()}
        return outcome

    def _print_outputs(self, function: Function, values: dict[str, Value]) -> None:
        for name in function.outputs:
            value = values.get(name, self._machine.outside.get(name))
            if value is None:
                raise Fault(f"the output {name} is never assigned")
            memory = value.memory if isinstance(value, Pointer) else value
            if isinstance(memory, Memory):
                text = "{" + ", ".join(f"{at}: {printed(cell)}" for at, cell in sorted(memory.cells.items())) + "}"
            else:
                text = printed(memory, function.context.semantics.bril_style)
            self._machine.write(f"{name} = {text}\n")

    def _explain(self, error: Exception, traceback: TracebackType | None) -> tuple[str, int | None]:
        units = {f"{_FILENAME}{unit.function.name!a}": unit for unit in self._program.units}
        innermost = None
        while traceback:
            if traceback.tb_frame.f_code.co_filename in units:
                innermost = traceback
            traceback = traceback.tb_next
        if innermost is None:
            return str(error), None
        function, first_line = units[innermost.tb_frame.f_code.co_filename]
        index = self._compiled[function.name].origins[innermost.tb_lineno - 1]
        name = None
        if isinstance(error, NameError) and index is not None:
            variables = self._compiled[function.name].variables
            name = next(name for name, variable in variables.items() if f"'{variable}'" in str(error))
            # Python 3.11 can blame the line before, where it has fused two instructions.
            later = range(index, len(function.instrs))
            index = next((at for at in later if name in function.instrs[at].reads), index)
        line = first_line + (0 if index is None else function.span(index).line)
        if isinstance(error, RecursionError):
            return f"calls are nested deeper than the limit of {limits.CALL_DEPTH:,}", line
        if name:
            advice = f"; give it a value with --set {name}=…" if function.name == TOP else ""
            shown = "a value" if is_hidden(name) else source_name(name)
            return f"{shown} is read before it is assigned{advice}", line
        return str(error), line


class _Exchange(dict[str, Value]):
    """Carries `--set` values into the first function, and its final state out."""

    locals: Mapping[str, Any]
    halted = False

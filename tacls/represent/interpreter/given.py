"""The values that a run is given before it starts: `--set NAME=VALUE`, and the arguments of `main`."""

import re
from collections.abc import Iterable, Mapping, Sequence

from tacls.represent.interpreter.machine import NUMBERED_MEMORY, Machine, parse_value
from tacls.represent.ir.formats import as_bytes
from tacls.represent.ir.program import TOP, Function, Program
from tacls.represent.ir.types import I8, POINTER
from tacls.represent.ir.values import Fault, Value
from tacls.support.audience import worded
from tacls.support.errors import TaclsError
from tacls.support.words import plural

_CELL = re.compile(r"(.+)\[(-?\d{1,19})\]")


def name_and_cell(target: str) -> tuple[str, int | None]:
    """Of `n`, or of `a[8]`."""
    cell = _CELL.fullmatch(target)
    return (cell[1], int(cell[2])) if cell else (target, None)


def settable_names(program: Program) -> set[str]:
    names = {name for function in program.functions.values() for name in function.names}
    return names | {NUMBERED_MEMORY} if program.context.semantics.numbered_memory else names


def require_variables(program: Program, targets: Iterable[str]) -> None:
    known = settable_names(program)
    for target in targets:
        if (name := name_and_cell(target)[0]) not in known:
            raise TaclsError(f"{worded('--set ')}{target}: the program has no variable {name}")


def given_values(machine: Machine, settings: Mapping[str, str], are_wide: bool = False) -> dict[str, Value]:
    """Fills outside memory too. `q=&p` makes q point to the array p."""
    semantics = machine.semantics._replace(bits=64) if are_wide else machine.semantics
    given: dict[str, Value] = {}
    for target, text in settings.items():
        name, cell = name_and_cell(target)
        if cell is None and text.startswith("&") and len(text) > 1:
            given[name] = machine.outside_array(text[1:])
            continue
        try:
            values = [parse_value(word.strip(), semantics) for word in text.strip("[]").split(",")]
        except Fault as fault:
            raise TaclsError(f"{worded('--set ')}{target}: {fault}") from None
        if cell is not None or len(values) > 1 or text.startswith("["):
            given[name] = array = machine.outside_array(name)
            array.memory.cells.update(enumerate(values, cell or 0))
        else:
            given[name] = values[0]
    return given


def arguments_for(
    machine: Machine, function: Function, words: Sequence[str], given: Mapping[str, Value]
) -> list[Value]:
    """The words go to the parameters that `--set` has not named. A word such as `[1,2,3]` is an array."""
    if takes_a_command_line(function) and given.keys().isdisjoint(function.params):
        return command_line(machine, words)[: len(function.params)]
    missing = [name for name in function.params if name not in given]
    if len(words) != len(missing):
        raise TaclsError(_wrong_count(function, missing, len(words)))
    semantics, values = function.context.semantics, dict(given)
    for name, word in zip(missing, words, strict=True):
        if word.startswith("[") and len(word) > 1:
            values |= given_values(machine, {name: word}, are_wide=semantics.typed_memory)  # its cells are cut to fit
            continue
        if function.param_types.get(name) == "ptr<other>":
            raise TaclsError(f"argument {name}: only numbers and arrays of numbers can be given")
        try:
            values[name] = parse_value(word, semantics, function.param_types.get(name))
        except Fault as fault:
            raise TaclsError(f"argument {name}: {fault}") from None
    return [values[name] for name in function.params]


def takes_a_command_line(function: Function) -> bool:
    """Whether it is C's `main(int argc, char **argv)`, perhaps with the environment too."""
    types = [function.param_types.get(name) for name in function.params]
    return function.name == "main" and types in (["int", "ptr<other>"], ["int", "ptr<other>", "ptr<other>"])


def command_line(machine: Machine, words: Sequence[str]) -> list[Value]:
    """The count, the words after the program's name, and an empty environment."""
    argv = machine.allocate("argv", len(words) + 2, 0, POINTER)
    for position, word in enumerate(map(as_bytes, ("program", *words))):
        text = machine.allocate(f"argv[{position}]", len(word) + 1, 0, I8)
        machine.store_text(text, word)
        machine.store(argv, position, text, POINTER)
    return [len(words) + 1, argv, machine.allocate("the environment", 1, 0, POINTER)]


def _wrong_count(function: Function, missing: list[str], count: int) -> str:
    expected = plural(len(missing), "argument") + (f" ({', '.join(missing)})" if missing else "")
    problem = f"{function.name} takes {expected}, not {count}"
    example = ", ".join(f"{name}={number}" for number, name in enumerate(missing, 1))
    in_editor = f"{problem}; give the arguments as in {example}" if missing else problem
    if function.name == TOP:
        in_editor = "this program has no main, so each value needs its variable's name, as in n=1"
    return worded(f"{problem}; give them after --", in_editor)

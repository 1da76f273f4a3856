"""`tacls run`: interprets a program."""

import sys
from argparse import Namespace
from collections.abc import Iterator

from tacls.cli.console import say
from tacls.cli.inputs import named_values, readable_input
from tacls.cli.streams import encoded, write
from tacls.present.escaping import printable
from tacls.read.front_end import Parsed
from tacls.represent.interpreter import Outcome, run
from tacls.represent.interpreter.input import Input
from tacls.represent.ir.program import TOP, Program
from tacls.represent.ir.values import UNDEFINED, printed
from tacls.support import limits
from tacls.support.errors import ProgramError, TaclsError
from tacls.support.words import listed, one_of, plural


def _lines() -> Iterator[str]:
    """Read only when the program asks, and show its output so far first, so that it can be run by hand."""
    while sys.stdin:
        sys.stdout.flush()
        line = sys.stdin.buffer.readline(limits.FILE_CHARACTERS)
        if not line:
            return
        yield line.decode("utf-8-sig", "surrogateescape")


class _Screen:
    is_mid_line = False

    def show(self, text: str) -> None:
        """A C program may write any byte."""
        if text:
            self.is_mid_line = text[-1] != "\n"
        if text.isascii():
            sys.stdout.write(text)
        else:
            sys.stdout.flush()
            sys.stdout.buffer.write(encoded(text))

    def show_error(self, text: str) -> None:
        sys.stdout.flush()
        sys.stderr.flush()
        sys.stderr.buffer.write(encoded(text))
        sys.stderr.flush()


def _as_chosen(program: Program, options: Namespace) -> Program:
    """Starting at the function that the user named. In an editor, a lone function need not be named."""
    if options.function is None and not (options.in_editor and "main" not in program.start):
        return program
    # Imported here, so that an ordinary run starts without it.
    from tacls.compare.running.alone import only_offers_functions, starting_at

    name = options.function
    if name is None and only_offers_functions(program):
        name, *others = names = [each for each in reversed(program.functions) if each != TOP]
        if others:
            raise TaclsError(f"there is no main, so choose the function to run; this program has {listed(names, 8)}")
    chosen = starting_at(program, name and one_of("function", name, program.functions))
    if TOP in program.start and TOP not in chosen.start and program.context.globals:
        say(f"{name} runs on its own, so the code outside functions has not given the globals their values")
    return chosen


def _arguments(parsed: Parsed, program: Program, options: Namespace) -> list[str]:
    """For a function of C that runs on its own, they are converted to the types of its parameters."""
    words: list[str] = options.arguments
    if not (words and program.start and program.context.semantics.typed_memory) or program.start[-1] == "main":
        return words
    from tacls.compare.running.declarations import local_declarations
    from tacls.compare.running.trial import ARGUMENT, Item, fitted

    function, given = program.functions[program.start[-1]], named_values(options.set)
    declared = local_declarations(parsed, function)
    types = [declared[name].type if name in declared else None for name in function.params if name not in given]
    items = (fitted(Item(ARGUMENT, "text", word), type) for word, type in zip(words, types, strict=False))
    return [item.text for item in items if item] + words[len(types) :]


def _ending(outcome: Outcome, program: Program) -> str:
    finished = f"Finished after {plural(outcome.steps, 'instruction')}."
    if outcome.result is None or outcome.result is UNDEFINED:
        return finished
    value = printable(printed(outcome.result, program.context.semantics.fixed_decimals))
    if outcome.ended_in is None:
        return f"The program exited with {value}. {finished}"
    return f"{'The program' if outcome.ended_in == TOP else printable(outcome.ended_in)} returned {value}. {finished}"


def execute(options: Namespace) -> int:
    settings, given = named_values(options.set), readable_input(options)
    given.report_doubts()
    program, steps, screen = _as_chosen(given.document.program, options), options.max_steps or limits.STEPS, _Screen()
    arguments = _arguments(given.document.program, program, options)
    outcome = run(
        program,
        Input(_lines()),
        settings,
        arguments,
        steps,
        screen.show,
        write_error=screen.show_error,
    )
    write("")  # the rest of its output comes before any message
    if options.in_editor and screen.is_mid_line:
        write("\n", sys.stderr)
    if outcome.fault:
        where = "" if outcome.fault_line is None else f", {program.place_of(outcome.fault_line)}"
        raise ProgramError(f"{given.name}{where}: {outcome.fault}")
    if options.count:
        write(f"total_dyn_inst: {outcome.steps}\n", sys.stderr)
    if options.result:
        write(f"result: {printed(outcome.status)}\n", sys.stderr)
    if options.in_editor:
        write(_ending(outcome, program) + "\n", sys.stderr)
    return 0

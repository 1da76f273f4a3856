"""`tacls run`: interprets a program."""

import sys
from argparse import Namespace
from collections.abc import Iterator

from tacls.cli.inputs import named_values, readable_input
from tacls.cli.streams import encoded, write
from tacls.represent.interpreter import run
from tacls.represent.interpreter.input import Input
from tacls.represent.ir.values import printed
from tacls.support import limits
from tacls.support.errors import ProgramError


def _lines() -> Iterator[str]:
    """Read only when the program asks, and show its output so far first, so that it can be run by hand."""
    while sys.stdin:
        sys.stdout.flush()
        line = sys.stdin.buffer.readline(limits.FILE_CHARACTERS)
        if not line:
            return
        yield line.decode("utf-8-sig", "surrogateescape")


def _show(text: str) -> None:
    """A C program may write any byte."""
    if text.isascii():
        sys.stdout.write(text)
    else:
        sys.stdout.flush()
        sys.stdout.buffer.write(encoded(text))


def execute(options: Namespace) -> int:
    settings, given = named_values(options.set), readable_input(options)
    given.report_doubts()
    steps = options.max_steps or limits.STEPS
    outcome = run(given.document.program, Input(_lines()), settings, options.arguments, steps, _show)
    write("")  # the rest of its output comes before any message
    if outcome.fault:
        where = "" if outcome.fault_line is None else f", {given.document.program.place_of(outcome.fault_line)}"
        raise ProgramError(f"{given.name}{where}: {outcome.fault}")
    if options.count:
        write(f"total_dyn_inst: {outcome.steps}\n", sys.stderr)
    if options.result:
        write(f"result: {printed(outcome.status)}\n", sys.stderr)
    return 0

"""`tacls opt`: prints or saves the optimised program."""

import sys
from argparse import Namespace
from difflib import unified_diff

from tacls.cli.console import print_program, progress, say
from tacls.cli.inputs import STDIN, readable_input
from tacls.cli.streams import write
from tacls.present.escaping import printable
from tacls.represent.text.source import Source
from tacls.support.errors import TaclsError
from tacls.transform.optimizer.pipeline import Optimizer


def execute(options: Namespace) -> int:
    if options.write and options.file == STDIN:
        raise TaclsError("--write needs a file, not standard input")
    with progress("Optimising") as report:
        given = readable_input(options)
        units = given.units(options.function)
        optimizer = Optimizer(given.document, options.assume_no_overflow, options.function, options.explain, report)
        draft = optimizer.run(options.passes)
    for step in draft.steps:
        place = given.document.program.place_of(step.line)
        write(printable(f"{place}: [{step.pass_name}] {step.title}: {step.reason}") + "\n", sys.stderr)
    for function, _ in units:
        if function.guesses.doubt:
            say(f"{function.name} is left as it is: {function.guesses.doubt}")
    for notice in optimizer.notices:
        say(notice)
    if options.write:
        given.save(draft.document.source.text)
    if options.diff:
        print_program(_diff(given.document.source, draft.document.source, given.name))
    elif not options.write:
        print_program(draft.document.source.text)
    return 0


def _diff(old: Source, new: Source, name: str) -> str:
    before, after = (list(filter(None, map(str.__add__, each.lines, each.ends))) for each in (old, new))
    lines = unified_diff(before, after, name, name)
    return "".join(line if line[-1] in "\r\n" else f"{line}\n\\ No newline at end of file\n" for line in lines)

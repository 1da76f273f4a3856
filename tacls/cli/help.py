"""The examples at the end of each `--help`, and the parser that shows them. The tests run every one of them."""

import argparse
from collections.abc import Sequence
from typing import NamedTuple

from tacls.present.reports.catalog import REPORTS

_COMMAND_INDENT = " " * 2
_EXPLANATION_INDENT = " " * 6
_NARROWEST = 20


class Example(NamedTuple):
    command: str
    explanation: str


FIRST_STEPS = [
    Example("tacls exercise --seed 7 > practice.tac", "Make up a small program to try the commands on."),
    Example("tacls analyze practice.tac", "Show which variables are live before and after each statement."),
    Example("tacls analyze --help", "Show the options of one command, with more examples."),
]

EXAMPLES = {
    "check": [
        Example("tacls check program.tac", "List the problems in one file."),
        Example("tacls check homework/ --fix", "Make the safe fixes in every program in a folder."),
    ],
    "analyze": [
        Example("tacls analyze program.tac", "Show which variables are live before and after each statement."),
        Example(
            "tacls analyze program.tac --analysis reaching --by block --trace",
            "Show how the reaching definitions of each block are found, pass by pass.",
        ),
        Example("tacls analyze program.tac --why n --line 3", "Explain why n is live before line 3, or why it is not."),
    ],
    "cfg": [
        Example("tacls cfg program.tac", "List the basic blocks, with their successors, dominators and loops."),
        Example("tacls cfg program.tac --format dot > graph.dot", "Save the flow graph for Graphviz to draw."),
    ],
    "notation": [Example("tacls notation program.tac --lines", "Check that tacls reads each line as you meant it.")],
    "opt": [
        Example("tacls opt program.tac --explain", "Print the optimised program, and the reason for each change."),
        Example("tacls opt program.tac --passes fold,dce --diff", "Show what two chosen passes would change."),
    ],
    "run": [
        Example("tacls run program.tac --set n=5", "Run the program, with 5 as the starting value of n."),
        Example("tacls run program.bril -- 5", "Run the program, with 5 as the argument of main."),
    ],
    "lower": [
        Example("tacls lower program.toy", "Translate a toy C program into three-address code."),
        Example("tacls lower program.tac --ssa", "Print the program in SSA form."),
    ],
    "exercise": [
        Example("tacls exercise --seed 7 > sheet.tac", "Save an exercise on live variables."),
        Example("tacls exercise --seed 7 --key", "Print the same exercise with its answers."),
    ],
    "grade": [
        Example("tacls grade answers.tac --each", "Mark each answer in one file."),
        Example("tacls grade homework/ --against sheet.tac", "Score each file in a folder on the sheet's questions."),
    ],
    "compare": [
        Example("tacls compare program.tac optimised.tac", "Look for an input on which the two programs differ.")
    ],
    "fmt": [Example("tacls fmt program.tac", "Tidy the layout of the file, and save it.")],
    "explain": [
        Example("tacls explain dead-store", "Explain the rule that reports assignments that are never used."),
        Example("tacls explain", "List all the rules."),
    ],
    "serve": [Example("tacls serve --stdio", "Put this command in your editor's settings. The editor then runs it.")],
}
EXAMPLES |= {
    name: [Example(entry.command.example, entry.command.explanation)]
    for name, entry in REPORTS.items()
    if entry.command
}


class ParserWithExamples(argparse.ArgumentParser):
    """argparse's own `epilog` would run the examples together into one paragraph."""

    examples: Sequence[Example] = ()

    def format_help(self) -> str:
        import shutil
        import textwrap

        width = max(shutil.get_terminal_size().columns - 2, _NARROWEST)  # argparse leaves the same margin
        lines = ["example:" if len(self.examples) == 1 else "examples:"]
        for command, explanation in self.examples:
            lines.append(_COMMAND_INDENT + command)  # never wrapped, so that it can be copied
            lines += textwrap.wrap(
                explanation, width, initial_indent=_EXPLANATION_INDENT, subsequent_indent=_EXPLANATION_INDENT
            )
        return "\n".join([super().format_help(), *lines, ""])

"""The examples at the end of each `--help`, and the parser that shows them. The tests run every one of them."""

import argparse
from collections.abc import Mapping

from tacls.present.reports.catalog import REPORTS

_COMMAND_INDENT = " " * 2
_EXPLANATION_INDENT = " " * 6
_NARROWEST = 20

# Each example is a command line, with its explanation.
FIRST_STEPS = {
    "tacls exercise --seed 7 > practice.tac": "Make up a small program to try the commands on.",
    "tacls analyze practice.tac": "Show which variables are live before and after each statement.",
    "tacls analyze --help": "Show the options of one command, with more examples.",
}
EXAMPLES = {
    "check": {
        "tacls check program.tac": "List the problems in one file.",
        "tacls check homework/ --fix": "Make the safe fixes in every program in a folder.",
    },
    "analyze": {
        "tacls analyze program.tac": "Show which variables are live before and after each statement.",
        "tacls analyze program.tac --analysis reaching --by block --trace": (
            "Show how the reaching definitions of each block are found, pass by pass."
        ),
        "tacls analyze program.tac --why n --line 3": "Explain why n is live before line 3, or why it is not.",
    },
    "cfg": {
        "tacls cfg program.tac": "List the basic blocks, with their successors, dominators and loops.",
        "tacls cfg program.tac --format dot > graph.dot": "Save the flow graph for Graphviz to draw.",
    },
    "notation": {"tacls notation program.tac --lines": "Check that tacls reads each line as you meant it."},
    "opt": {
        "tacls opt program.tac --explain": "Print the optimised program, and the reason for each change.",
        "tacls opt program.tac --passes fold,dce --diff": "Show what two chosen passes would change.",
    },
    "run": {
        "tacls run program.tac --set n=5": "Run the program, with 5 as the starting value of n.",
        "tacls run program.bril -- 5": "Run the program, with 5 as the argument of main.",
    },
    "lower": {
        "tacls lower program.toy": "Translate a toy C program into three-address code.",
        "tacls lower program.tac --ssa": "Print the program in SSA form.",
    },
    "exercise": {
        "tacls exercise --seed 7 > sheet.tac": "Save an exercise on live variables.",
        "tacls exercise --seed 7 --key": "Print the same exercise with its answers.",
    },
    "grade": {
        "tacls grade answers.tac --each": "Mark each answer in one file.",
        "tacls grade homework/ --against sheet.tac": "Score each file in a folder on the sheet's questions.",
    },
    "compare": {"tacls compare program.tac optimised.tac": "Look for an input on which the two programs differ."},
    "fmt": {"tacls fmt program.tac": "Tidy the layout of the file, and save it."},
    "explain": {
        "tacls explain dead-store": "Explain the rule that reports assignments that are never used.",
        "tacls explain": "List all the rules.",
    },
    "serve": {"tacls serve --stdio": "Put this command in your editor's settings. The editor then runs it."},
}
EXAMPLES |= {name: {each.command.example: each.command.explanation} for name, each in REPORTS.items() if each.command}


class ParserWithExamples(argparse.ArgumentParser):
    """argparse's own `epilog` would run the examples together into one paragraph."""

    examples: Mapping[str, str] = {}

    def format_help(self) -> str:
        import shutil
        import textwrap

        width = max(shutil.get_terminal_size().columns - 2, _NARROWEST)  # argparse leaves the same margin
        lines = ["example:" if len(self.examples) == 1 else "examples:"]
        for command, explanation in self.examples.items():
            lines.append(_COMMAND_INDENT + command)  # never wrapped, so that it can be copied
            lines += textwrap.wrap(
                explanation, width, initial_indent=_EXPLANATION_INDENT, subsequent_indent=_EXPLANATION_INDENT
            )
        return "\n".join([super().format_help(), *lines, ""])

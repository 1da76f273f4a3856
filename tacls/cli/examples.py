"""The examples at the end of each `--help`. The tests run every one of them."""

from typing import NamedTuple

from tacls.present.reports.catalog import REPORTS


class Example(NamedTuple):
    command: str
    explanation: str


FIRST_STEPS = [
    Example("tacls exercise --seed 7 > practice.tac", "Make up a small program to try the commands on."),
    Example("tacls analyze practice.tac", "Show which variables are live before and after each statement."),
    Example("tacls analyze --help", "Show the options of one command, with more examples."),
]

BY_COMMAND = {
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
BY_COMMAND |= {
    name: [Example(entry.command.example, entry.command.explanation)]
    for name, entry in REPORTS.items()
    if entry.command
}

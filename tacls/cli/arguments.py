"""The commands and their flags."""

import argparse
from argparse import ArgumentParser
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from tacls import __version__
from tacls.cli.help import EXAMPLES, FIRST_STEPS, ParserWithExamples
from tacls.present.reports.catalog import REPORTS, Entry
from tacls.represent.ir.conventions import CHOICES

_REPORT_FORMATS = ["table", "json", "markdown", "latex", "csv", "dot", "mermaid"]
_LANGUAGES = ["tac", "toy", "bril", "llvm"]
_LINE = 'a line of the file, or the number of a statement, such as "(6)"'


def _names(text: str) -> list[str]:
    return [name.strip() for name in text.split(",") if name.strip()]


def _positive(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"expected a positive whole number, not '{text}'")
    return int(text)


def _count(text: str) -> int:
    return 0 if text == "0" else _positive(text)


def _line(text: str) -> int | str:
    is_label = text[:1] + text[-1:] == "()" or (text.isalnum() and not text.isdecimal() and not text.isalpha())
    return text if is_label else _positive(text)


def _encoding(text: str) -> str:
    from tacls.read.files.decoding import codec_named

    return codec_named(text)


def _add_format(command: ArgumentParser, choices: list[str]) -> None:
    command.add_argument("--format", choices=choices, default=choices[0], help="how to print it (default: %(default)s)")


def _add_function(command: ArgumentParser) -> None:
    command.add_argument("--function", metavar="NAME", help="work on this function only")


def _add_in_editor(command: ArgumentParser) -> None:
    command.add_argument("--in-editor", action="store_true", help="for editors: write messages that name no flags")


def _add_blocks(command: ArgumentParser) -> None:
    command.add_argument("--blocks", choices=CHOICES["blocks"], default="", help="choose what starts a basic block")


def _add_definitions(command: ArgumentParser) -> None:
    command.add_argument(
        "--definitions",
        choices=CHOICES["definitions"],
        default="",
        help="name each definition by its label, by its line (x@3), or by a number (d1)",
    )


def _add_reading_flags(command: ArgumentParser) -> None:
    group = command.add_argument_group("how the program is read")
    group.add_argument("--language", choices=_LANGUAGES, help="its language (default: the file's extension decides)")
    group.add_argument(
        "--encoding", metavar="NAME", type=_encoding, help="the file's encoding, such as cp1251 (default: a guess)"
    )
    group.add_argument("--convention", choices=CHOICES["convention"], help="follow the conventions of this textbook")
    command.set_defaults(convention="", blocks="", definitions="", bit_order="")


def _add_file(command: ArgumentParser) -> None:
    command.add_argument("file", metavar="FILE", help="the program's file, or - for standard input")
    _add_reading_flags(command)


def _add_paths(command: ArgumentParser) -> None:
    command.add_argument("paths", metavar="PATH", nargs="+", help="a file, a folder, or - for standard input")
    _add_reading_flags(command)


def _check(command: ArgumentParser) -> None:
    _add_paths(command)
    add = command.add_argument
    add("--select", metavar="RULES", type=_names, action="extend", help="use only these rules, separated by commas")
    add("--ignore", metavar="RULES", type=_names, action="extend", help="do not use these rules")
    add("--fix", action="store_true", help="make the safe fixes, and save the files")
    _add_format(command, ["text", "json", "sarif", "github"])


def _analyze(command: ArgumentParser) -> None:
    _add_file(command)
    add = command.add_argument
    add("--analysis", metavar="NAME", help="live (the default), reaching, available, busy, constants or another")
    add("--by", choices=["statement", "block"], help="print a row for each statement, or for each basic block")
    add("--trace", action="store_true", help="show the sets after every pass of the solver")
    add("--layout", choices=["list", "book"], help="show the passes one below another (list), or side by side (book)")
    add(
        "--order",
        choices=["rpo", "text", "reverse"],
        default="rpo",
        help="the order in which a traced pass visits the rows: depth-first (rpo, the default), from the top (text), "
        "or from the bottom (reverse)",
    )
    add(
        "--solver",
        choices=["iterative", "region", "paths"],
        default="iterative",
        help="how to solve the equations (default: %(default)s)",
    )
    add("--bits", action="store_true", help="show each set as a bit vector")
    add("--bit-order", metavar="A,B", default="", help="show bit vectors, with these facts first")
    add("--why", metavar="FACT", help="explain why this fact is in the IN set of --line, or why it is not")
    add("--line", metavar="N", type=_line, help=f"with --why: {_LINE}")
    add("--after", action="store_true", help="with --why: ask about the OUT set instead")
    _add_function(command)
    _add_blocks(command)
    _add_definitions(command)
    _add_format(command, ["table", "json", "markdown", "latex", "csv"])


def _cfg(command: ArgumentParser) -> None:
    _add_file(command)
    command.add_argument(
        "--graph",
        choices=["flow", *(name for name, entry in REPORTS.items() if entry.is_in_cfg)],
        default="flow",
        help="the graph to draw with --format dot or mermaid (default: %(default)s); "
        "calls shows which function calls which, in any format",
    )
    command.add_argument("--analysis", metavar="NAME", help="also show the IN and OUT sets of this analysis")
    _add_function(command)
    _add_blocks(command)
    _add_definitions(command)
    _add_format(command, ["text", *_REPORT_FORMATS])


def _report(entry: Entry, command: ArgumentParser) -> None:
    _add_file(command)
    add = command.add_argument
    if entry.about == "statement":
        add("--line", metavar="N", type=_line, required=True, help=f"where to start: {_LINE}")
        add("--variable", metavar="NAME", help="follow only this variable, not the whole line")
    for name, kind, help, short_flag in entry.options:
        flags = [short_flag, f"--{name}"] if short_flag else [f"--{name}"]
        if kind is bool:
            add(*flags, action="store_true", help=help)
        elif kind is int:
            add(*flags, metavar="N", type=_positive, help=help)
        else:
            add(*flags, metavar="NAME", help=help)
    _add_function(command)
    if entry.command and entry.command.takes_blocks:
        _add_blocks(command)
    _add_format(command, _REPORT_FORMATS)


def _notation(command: ArgumentParser) -> None:
    _add_file(command)
    command.add_argument("--lines", action="store_true", help="also show how each unusual line was read")
    _add_format(command, ["text", "json"])


def _opt(command: ArgumentParser) -> None:
    _add_file(command)
    add = command.add_argument
    add("--passes", metavar="A,B", type=_names, action="extend", help="run these passes instead of the usual ones")
    add("--diff", action="store_true", help="print the changes instead of the whole program")
    add("--write", action="store_true", help="save the optimised program in place of the file")
    add("--explain", action="store_true", help="list each change and its reason on standard error")
    add("--assume-no-overflow", action="store_true", help="allow changes that are right only if no integer overflows")
    _add_function(command)


def _run(command: ArgumentParser) -> None:
    _add_file(command)
    add = command.add_argument
    add(
        "--set",
        metavar="NAME=VALUE",
        action="append",
        default=[],
        help="give a variable or an array its starting value, such as n=3, a=1,2,3 or a[8]=5",
    )
    add("--function", metavar="NAME", help="run this function on its own, in place of the whole program")
    add("--count", action="store_true", help="write the number of executed instructions to standard error")
    add("--result", action="store_true", help="write the value that main returns to standard error")
    add("--max-steps", metavar="N", type=_positive, help="stop the program after this many instructions")
    _add_in_editor(command)


def _lower(command: ArgumentParser) -> None:
    _add_file(command)
    add = command.add_argument
    add("--ssa", action="store_true", help="print the program in SSA form")
    add("--form", choices=["pruned", "semi-pruned", "minimal"], help="use this form of SSA (default: pruned)")
    add("--placement", action="store_true", help="print where the φ-functions go and why, instead of the program")
    add("--function", metavar="NAME", help="with --placement: work on this function only")
    _add_blocks(command)
    add("--format", choices=_REPORT_FORMATS, help="with --placement: how to print it (default: table)")


def _exercise(command: ArgumentParser) -> None:
    add = command.add_argument
    add("file", metavar="FILE", nargs="?", help="your own program (default: tacls makes one up)")
    _add_reading_flags(command)
    add("--analysis", metavar="NAME", help="the analysis to ask about (default: live)")
    add("--by", choices=["statement", "block"], help="ask about each statement, or about each basic block")
    add("--sets", metavar="A,B", type=_names, action="extend", help="the sets to ask for: any of in, out, gen and kill")
    add("--seed", metavar="N", type=_count, help="choose the made-up program; the same number gives the same program")
    add("--size", choices=["small", "medium", "large"], help="the size of the made-up program (default: small)")
    add("--key", action="store_true", help="fill in the answers")
    add("--keep-answers", action="store_true", help="leave the answers in FILE as they are, and only add blanks")
    _add_function(command)
    _add_blocks(command)
    _add_definitions(command)
    _add_format(command, ["text", "latex", "markdown"])
    _add_in_editor(command)


def _grade(command: ArgumentParser) -> None:
    _add_paths(command)
    command.add_argument("--against", metavar="SHEET", help="mark the questions of this exercise, which you handed out")
    command.add_argument("--each", action="store_true", help="print a row for each answer, instead of each file")
    _add_format(command, ["table", "csv", "json", "markdown", "latex"])


def _compare(command: ArgumentParser) -> None:
    add = command.add_argument
    add("before", metavar="BEFORE", help="the original program: a file, a folder, or - for standard input")
    add("after", metavar="AFTER", help="what your optimiser or compiler made of BEFORE")
    _add_reading_flags(command)
    add("--after-language", choices=_LANGUAGES, help="the language of AFTER; --language then applies only to BEFORE")
    add(
        "--input",
        metavar="TEXT",
        action="append",
        default=[],
        help="try this input first, or the input in this file; you can repeat the option",
    )
    add("--set", metavar="NAME=VALUE", action="append", default=[], help="give a variable this value in every run")
    add("--function", metavar="NAME", help="run this function on its own, with any values in the globals")
    add("--runs", metavar="N", type=_count, help="make up at most this many inputs")
    add("--seed", metavar="N", type=int, default=0, help="choose the made-up inputs; another number gives others")
    add("--max-steps", metavar="N", type=_positive, help="give up on a run after this many instructions")
    add("--no-prove", action="store_true", help="only run the programs, and do not use the theorem prover z3")
    _add_format(command, ["text", "json"])
    _add_in_editor(command)


def _fmt(command: ArgumentParser) -> None:
    _add_paths(command)
    command.add_argument("--check", action="store_true", help="only list the files that would change")


def _explain(command: ArgumentParser) -> None:
    command.add_argument("rule", metavar="RULE", nargs="?", help="a rule's code, such as dead-store")


def _serve(command: ArgumentParser) -> None:
    command.add_argument(
        "--stdio", action="store_true", help="use standard input and output, as the server always does"
    )
    command.add_argument("--clientProcessId", type=int, help=argparse.SUPPRESS)


class _Command(NamedTuple):
    name: str
    add_arguments: Callable[[ArgumentParser], None]
    summary: str
    detail: str = ""  # only the command's own help shows it


_MAIN_ARGUMENTS = "To pass arguments to main, put them last, after --."
_COMMANDS = [
    _Command("check", _check, "Report errors, warnings and advice", "The exit status is 1 for an error or a warning."),
    _Command("analyze", _analyze, "Print the GEN, KILL, IN and OUT sets of a dataflow analysis"),
    _Command("cfg", _cfg, "Print the flow graph, with its dominators and loops"),
    *(_Command(name, partial(_report, each), each.command.summary) for name, each in REPORTS.items() if each.command),
    _Command("notation", _notation, "Show how tacls reads a file of three-address code"),
    _Command("opt", _opt, "Print the optimised program"),
    _Command("run", _run, "Run a program", f"It reads from standard input. {_MAIN_ARGUMENTS}"),
    _Command("lower", _lower, "Translate a program into three-address code or SSA form"),
    _Command("exercise", _exercise, "Print an exercise: a program with sets to fill in"),
    _Command("grade", _grade, "Score the answers that are written in a program's comments"),
    _Command("compare", _compare, "Check whether two programs do the same", _MAIN_ARGUMENTS),
    _Command("fmt", _fmt, "Tidy the layout of files, and save them"),
    _Command("explain", _explain, "Explain a rule of tacls check, or list the rules"),
    _Command("serve", _serve, "Start the language server for an editor"),
]


def build_parser() -> ArgumentParser:
    parser = ParserWithExamples(
        prog="tacls", description="tacls shows dataflow analysis of three-address code, toy C, Bril and LLVM IR."
    )
    parser.examples = FIRST_STEPS
    parser.set_defaults(in_editor=False)
    parser.add_argument("--version", action="version", version=f"tacls {__version__}")
    commands = parser.add_subparsers(title="commands", dest="command", metavar="COMMAND", required=True)
    for name, add_arguments, summary, detail in _COMMANDS:
        command = commands.add_parser(name, help=summary, description=f"{summary}. {detail}")
        command.examples = EXAMPLES[name]
        add_arguments(command)
    return parser


def parse_arguments(words: Sequence[str]) -> argparse.Namespace:
    words = list(words)
    cut = words.index("--") if words[:1] in (["run"], ["compare"]) and "--" in words else len(words)
    options = build_parser().parse_args(words[:cut])
    options.arguments = words[cut + 1 :]
    return options

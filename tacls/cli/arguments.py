"""The commands and their flags."""

import argparse
from collections.abc import Sequence

from tacls import __version__
from tacls.represent.ir.conventions import CHOICES

_REPORT_FORMATS = ["table", "json", "markdown", "latex", "csv", "dot", "mermaid"]
_LANGUAGES = ["tac", "toy", "bril", "llvm"]


def _names(text: str) -> list[str]:
    return [name.strip() for name in text.split(",") if name.strip()]


def _positive(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"expected a positive whole number, not '{text}'")
    return int(text)


def _count(text: str) -> int:
    return 0 if text == "0" else _positive(text)


def _line(text: str) -> int | str:
    return text if text[:1] + text[-1:] == "()" else _positive(text)


def _encoding(text: str) -> str:
    from tacls.read.files.decoding import codec_named

    return codec_named(text)


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="tacls", description="Dataflow analysis of three-address code, toy C, Bril and LLVM IR."
    )
    parser.add_argument("--version", action="version", version=f"tacls {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)

    def command(name: str, summary: str, reads: str = "") -> argparse.ArgumentParser:
        each = commands.add_parser(name, help=summary, description=summary)
        if reads == "paths":
            each.add_argument("paths", metavar="PATH", nargs="+", help="a file, a folder, or - for standard input")
        elif reads == "pair":
            each.add_argument(
                "before", metavar="BEFORE", help="the original: a file, a folder, or - for standard input"
            )
            each.add_argument("after", metavar="AFTER", help="what your optimiser or compiler made of it")
        elif reads == "optional file":
            each.add_argument("file", metavar="FILE", nargs="?", help="your own program, instead of a made-up one")
        elif reads:
            each.add_argument("file", metavar="FILE", help="a file, or - for standard input")
        if reads:
            each.add_argument("--language", choices=_LANGUAGES, help="instead of going by the extension")
            each.add_argument("--encoding", metavar="NAME", type=_encoding, help="such as cp1251, instead of a guess")
            each.add_argument("--convention", choices=CHOICES["convention"], help="follow this book's habits")
            each.set_defaults(convention="", blocks="", definitions="", bit_order="")
        return each

    serve = command("serve", "Run the language server")
    serve.add_argument("--stdio", action="store_true", help="the default, and the only transport")
    serve.add_argument("--clientProcessId", type=int, help=argparse.SUPPRESS)

    check = command("check", "Report errors, warnings and advice", "paths")
    check.add_argument("--format", choices=["text", "json", "sarif", "github"], default="text")
    check.add_argument("--select", metavar="R", type=_names, action="extend", help="only these rules")
    check.add_argument("--ignore", metavar="R", type=_names, action="extend", help="not these rules")
    check.add_argument("--fix", action="store_true", help="make the safe fixes in place")

    analyze = command("analyze", "Print GEN, KILL, IN and OUT", "file")
    analyze.add_argument(
        "--analysis", metavar="NAME", help="live (the default), reaching, available, busy, constants, …"
    )
    analyze.add_argument("--by", choices=["statement", "block"])
    analyze.add_argument("--format", choices=["table", "json", "markdown", "latex", "csv"], default="table")
    analyze.add_argument("--trace", action="store_true", help="show every iteration")
    analyze.add_argument("--layout", choices=["list", "book"], help="of the trace; book has a column pair a pass")
    analyze.add_argument("--order", choices=["rpo", "text", "reverse"], default="rpo", help="of the trace's visits")
    analyze.add_argument("--solver", choices=["iterative", "region", "paths"], default="iterative")
    analyze.add_argument("--bits", action="store_true", help="show sets as bit vectors")
    analyze.add_argument("--bit-order", metavar="A,B", default="", help="the facts that come first in a bit vector")
    analyze.add_argument("--why", metavar="FACT", help="explain why a fact holds before --line, or does not")
    analyze.add_argument(
        "--line", metavar="N", type=_line, help="a line of the file, or a statement's number such as (6)"
    )
    analyze.add_argument("--after", action="store_true", help="with --why: ask about OUT instead of IN")

    cfg = command("cfg", "Print the flow graph, dominators, control dependence, loops and regions", "file")
    cfg.add_argument("--format", choices=["text", *_REPORT_FORMATS], default="text")
    cfg.add_argument(
        "--graph",
        choices=["flow", "dominators", "post-dominators", "control-dependence", "calls"],
        default="flow",
        help="what dot and mermaid draw; calls, the call graph with summaries, suits every format",
    )
    cfg.add_argument("--analysis", metavar="NAME", help="also show its IN and OUT")

    exercise = command("exercise", "Print a program with blanks to fill, or its key", "optional file")
    exercise.add_argument("--analysis", metavar="NAME", help="what to ask about; live by default")
    exercise.add_argument("--by", choices=["statement", "block"])
    exercise.add_argument("--sets", metavar="A,B", type=_names, action="extend", help="of in, out, gen and kill")
    exercise.add_argument("--seed", metavar="N", type=_count, help="the same seed gives the same program")
    exercise.add_argument("--size", choices=["small", "medium", "large"])
    exercise.add_argument("--key", action="store_true", help="fill in the answers")
    exercise.add_argument("--format", choices=["text", "latex", "markdown"], default="text")

    grade = command("grade", "Score the answers in files", "paths")
    grade.add_argument("--against", metavar="SHEET", help="the exercise that was handed out")
    grade.add_argument("--each", action="store_true", help="a row for each answer, instead of each file")
    grade.add_argument("--format", choices=["table", "csv", "json", "markdown", "latex"], default="table")

    for each in (analyze, cfg, exercise):
        each.add_argument("--definitions", choices=CHOICES["definitions"], default="", help="what to call them")

    registers = command("registers", "Allocate registers by colouring the interference graph", "file")
    registers.add_argument(
        "-k", "--registers", metavar="N", type=_positive, help="how many; by default, as few as will do"
    )
    dag = command("dag", "Print each block's DAG, and the code that it gives back", "file")
    dag.add_argument("--simplify", action="store_true", help="fold constants, and use algebra to share more nodes")
    slice = command("slice", "Print the statements that can affect a variable at a line", "file")
    slice.add_argument("--line", metavar="N", type=_line, required=True, help="a line, or a number such as (6)")
    slice.add_argument("--variable", metavar="NAME", help="instead of the whole statement")
    for each in (registers, dag, slice):
        each.add_argument("--format", choices=_REPORT_FORMATS, default="table")

    opt = command("opt", "Print the optimised program", "file")
    opt.add_argument("--passes", metavar="A,B", type=_names, action="extend", help="instead of the default pipeline")
    opt.add_argument("--diff", action="store_true", help="print the change instead")
    opt.add_argument("--write", action="store_true", help="replace the file")
    opt.add_argument("--explain", action="store_true", help="list each rewrite and its reason on standard error")
    opt.add_argument("--assume-no-overflow", action="store_true", help="allow the unsafe rewrites")

    run = command("run", "Interpret a program. Arguments for main follow --", "file")
    run.add_argument("--set", metavar="NAME=VALUE", action="append", default=[], help="such as n=3, a=1,2,3 or a[8]=5")
    run.add_argument("--count", action="store_true", help="write the instruction count to standard error")
    run.add_argument("--result", action="store_true", help="write what main returns to standard error")
    run.add_argument("--max-steps", metavar="N", type=_positive)

    compare = command("compare", "Ask whether AFTER does what BEFORE does. Arguments for main follow --", "pair")
    compare.add_argument("--after-language", choices=_LANGUAGES, help="where it is not that of BEFORE")
    compare.add_argument("--input", metavar="TEXT", action="append", default=[], help="of one run, or a file with it")
    compare.add_argument("--set", metavar="NAME=VALUE", action="append", default=[], help="a value for every run")
    compare.add_argument("--function", metavar="NAME", help="run this function on its own")
    compare.add_argument("--runs", metavar="N", type=_count, help="the most inputs to make up")
    compare.add_argument("--seed", metavar="N", type=int, default=0, help="make up other inputs")
    compare.add_argument("--max-steps", metavar="N", type=_positive, help="how long to wait for a run")
    compare.add_argument("--no-prove", action="store_true", help="do not use z3")
    compare.add_argument("--format", choices=["text", "json"], default="text")

    notation = command("notation", "Print how a listing of three-address code was read", "file")
    notation.add_argument("--format", choices=["text", "json"], default="text")
    notation.add_argument("--lines", action="store_true", help="also show each line in the house notation")

    lower = command("lower", "Print the program as house TAC", "file")
    lower.add_argument("--ssa", action="store_true", help="in SSA form, pruned unless --form says otherwise")
    lower.add_argument("--form", choices=["pruned", "semi-pruned", "minimal"], help="of SSA")
    lower.add_argument("--placement", action="store_true", help="print where the φ-functions go and why, instead")
    lower.add_argument("--format", choices=_REPORT_FORMATS, help="of the placement")

    for each in (analyze, cfg, opt, registers, dag, slice, lower, exercise):
        each.add_argument("--function", metavar="NAME", help="only this function")
    for each in (analyze, cfg, dag, lower, exercise):
        each.add_argument("--blocks", choices=CHOICES["blocks"], default="", help="what starts a block")

    command("fmt", "Format files in place", "paths").add_argument(
        "--check", action="store_true", help="only name those that would change"
    )
    command("explain", "Print a rule's documentation, or list the rules").add_argument(
        "rule", metavar="RULE", nargs="?"
    )
    return parser


def parse_arguments(words: Sequence[str]) -> argparse.Namespace:
    words = list(words)
    cut = words.index("--") if words[:1] in (["run"], ["compare"]) and "--" in words else len(words)
    options = build_parser().parse_args(words[:cut])
    options.arguments = words[cut + 1 :]
    return options

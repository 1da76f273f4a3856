"""Writes a program in each style of pseudo-code. The style "python" is real Python."""

from itertools import count
from typing import NamedTuple

from tests.helpers.programs.expressions import INPUT, bare, binary
from tests.helpers.programs.statements import Assign, Declare, If, Loop, Print


class Style(NamedTuple):
    """Each head is followed by its body, and then by its closer."""

    becomes: str
    branch: str
    otherwise: str
    end_branch: str
    loop: str
    end_loop: str
    read: str = "read {}"
    write: str = "write {}"
    terminator: str = ""
    separator: str = ""
    equals: str = "=="
    labels: str = ""  # "blocks" or "lines"
    indent: str = "  "
    line_break: str = "\n"


_WHILE = Style(":=", "if {} then (", ") else (", ")", "while {} do (", ")", separator=";", equals="=")
_C = Style("=", "if ({}) {{", "} else {", "}", "while ({}) {{", "}", "{} = read()", "print({})", terminator=";")
_KEYWORDS = _WHILE._replace(branch="if {} then", otherwise="else", end_branch="fi", loop="while {} do", end_loop="od")
STYLES = {
    "labelled": _WHILE._replace(labels="blocks"),
    "labelled on one line": _WHILE._replace(labels="blocks", indent="", line_break=" "),
    "keywords": _KEYWORDS,
    "keywords on one line": _KEYWORDS._replace(indent="", line_break=" "),
    "flat": _KEYWORDS._replace(end_branch="end", end_loop="end", indent="", separator=""),
    "indented while": _KEYWORDS._replace(end_branch="", end_loop=""),
    "pascal": _WHILE._replace(
        branch="if {} then begin",
        otherwise="end else begin",
        end_branch="end",
        loop="while {} do begin",
        end_loop="end",
    ),
    "arrows": Style("←", "if ({}) then", "else", "", "while ({})", "end", labels="lines", indent="   "),
    "python": Style("=", "if {}:", "else:", "", "while {}:", "", "{} = int(input())", "print({})", indent="    "),
    "no colons": Style("=", "if {}", "else", "", "while {}", "", indent="\t"),
    "tip": _C._replace(read="{} = input", write="output {}"),
    "numbered c": _C._replace(labels="lines"),
}


def _rows(body, style, labels):
    def block(text):
        return f"[{text}]{next(labels)}" if style.labels == "blocks" else text

    def simple(text):
        return [block(text) + style.terminator]

    def compound(head, test, arms, closer):
        rows = [head.format(block(bare(test).replace("==", style.equals)))]
        for position, arm in enumerate(arms):
            rows += [style.otherwise] * position + [style.indent + row for row in _rows(arm, style, labels)]
        return rows + [closer] * bool(closer)

    rows = []
    for position, statement in enumerate(body, 1):
        match statement:
            case Declare(variable, value) | Assign(variable, value) if value == INPUT:
                rows += simple(style.read.format(variable))
            case Declare(variable, value) | Assign(variable, value):
                rows += simple(f"{variable} {style.becomes} {bare(value)}")
            case Print(value):
                rows += simple(style.write.format(bare(value)))
            case If(test, then, otherwise):
                rows += compound(style.branch, test, [then, otherwise] if otherwise else [then], style.end_branch)
            case Loop(_, counter, bound, step, inner):  # it counts down here
                rows += [simple(f"{counter} {style.becomes} {bound}")[0] + style.separator]
                inner = [*inner, Assign(counter, binary(counter, "-", step))]
                rows += compound(style.loop, binary(counter, ">", 0), [inner], style.end_loop)
        rows[-1] += style.separator * (position < len(body))
    return rows


def write_pseudo(program, style):
    rows = _rows(program.main.body, style, count(1))
    if style.labels == "lines":
        rows = [f"{line}: {row}" for line, row in enumerate(rows, 1)]
    return style.line_break.join(rows) + "\n"

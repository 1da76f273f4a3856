"""One random structured program, printed in each style of pseudo-code. The style "python" is real Python."""

import random
from itertools import count
from typing import NamedTuple

NAMES = "abcd"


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


def _expression(chooser, depth=2):
    if depth == 0 or chooser.random() < 0.3:
        return chooser.choice([*NAMES, *NAMES, "0", "1", "3"])
    if chooser.random() < 0.3:  # so that there are common subexpressions
        return chooser.choice(["a + b", "c - a"])
    left, right = _expression(chooser, depth - 1), _expression(chooser, depth - 1)
    return chooser.choice([f"{left} + {right}", f"{left} - ({right})", f"({left}) * 2"])


def _body(chooser, depth, counters):
    body = []
    for _ in range(chooser.randint(1, 3)):
        roll = chooser.random()
        if depth and roll < 0.3:
            test = f"{_expression(chooser, 1)} {chooser.choice(['<', '>=', '==', '!='])} {_expression(chooser, 1)}"
            arms = [_body(chooser, depth - 1, counters) for _ in range(chooser.randint(1, 2))]
            body.append(("if", test, *arms))
        elif depth and roll < 0.5:
            name = f"k{chr(97 + next(counters) % 26)}"
            inner = [*_body(chooser, depth - 1, counters), ("assign", name, f"{name} - 1")]
            body += [("assign", name, chooser.choice("023")), ("while", f"{name} > 0", inner)]
        elif roll < 0.85:
            body.append(("assign", chooser.choice(NAMES), _expression(chooser)))
        else:
            body.append(("write", _expression(chooser, 1)))
    return body


def _rows(body, style, labels):
    def block(text):
        return f"[{text}]{next(labels)}" if style.labels == "blocks" else text

    rows = []
    for position, (kind, first, *rest) in enumerate(body, 1):
        if kind in ("if", "while"):
            head, closer = (style.branch, style.end_branch) if kind == "if" else (style.loop, style.end_loop)
            rows.append(head.format(block(first.replace("==", style.equals))))
            for arm, inner in enumerate(rest):
                rows += [style.otherwise] * arm + [style.indent + row for row in _rows(inner, style, labels)]
            rows += [closer] * bool(closer)
        else:
            text = f"{first} {style.becomes} {rest[0]}" if rest else getattr(style, kind).format(first)
            rows.append(block(text) + style.terminator)
        rows[-1] += style.separator * (position < len(body))
    return rows


def random_pseudo(name, seed, parts=2):
    chooser, style, counters = random.Random(seed), STYLES[name], count()
    body = [("read", "a"), ("read", "b"), ("assign", "c", "2"), ("assign", "d", "a")]
    body += [each for _ in range(parts) for each in _body(chooser, 2, counters)]
    body += [("if", "a < b", [("write", "c")]), ("write", "a + d")]
    rows = _rows(body, style, count(1))
    if style.labels == "lines":
        rows = [f"{number}: {row}" for number, row in enumerate(rows, 1)]
    return style.line_break.join(rows) + "\n"

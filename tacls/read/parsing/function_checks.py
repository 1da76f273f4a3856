"""Checks and bookkeeping that need a whole function."""

import re
from collections.abc import Iterable

from tacls.read.parsing.directives import Directive, listed
from tacls.represent.ir.expressions import is_hidden
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.program import TOP, Function, Occurrence, Problem, Unit
from tacls.represent.text.source import Span
from tacls.support.words import nearest

_LIKE_A_LABEL = re.compile(r"\W*(?:label\s+)?\W*([\w.]+)", re.IGNORECASE)


def duplicate_functions(units: list[Unit]) -> list[Problem]:
    first: dict[str, Span] = {}
    problems = []
    for function, line in units:
        if function.name_span:
            span = function.name_span.shifted(line)
            if first.setdefault(function.name, span) != span:
                related = ((first[function.name], "first defined here"),)
                message = f"The function {function.name} is defined twice"
                problems.append(Problem("duplicate-label", span, message, related=related))
    return problems


def check_labels(function: Function, exits: Iterable[str] = ()) -> None:
    """Report duplicate and undefined labels. A jump to one of `exits` leaves the function."""
    instrs, labels = function.instrs, function.labels
    duplicated = set()
    for index in function.indexes(Kind.LABEL):
        label = instrs[index]
        if labels[label.name] != index:
            duplicated.add(label.name)
            first = labels[label.name]
            related = ((function.span(first, instrs[first].name_range), "first defined here"),)
            message = f"The label {label.name} is defined twice"
            span = function.span(index, label.name_range)
            function.problems.append(Problem("duplicate-label", span, message, related=related))
    known = (labels.keys() | exits | {None}) - duplicated
    lost = [index for index in function.jumps if not known.issuperset(instrs[index].targets)]
    function.lost_jumps = lost
    # A line that does not parse may be where the label is.
    unread_lines = (instrs[index].source for index in (function.indexes(Kind.UNREAD) if lost else ()))
    excused = {match[1] for line in unread_lines if (match := _LIKE_A_LABEL.match(line))}
    candidates = [name for name in labels if not is_hidden(name)]
    for count, index in enumerate(lost):
        for target, where in zip(instrs[index].targets, instrs[index].target_ranges, strict=True):
            if target and target not in known and target not in duplicated and target not in excused:
                guess = nearest(target, candidates[:2000], 0.5) if count < 20 else None
                what = "statement number" if target.isdecimal() else "label"
                message = f"There is no {what} {target}" + (f". Did you mean {guess}?" if guess else " to jump to")
                fixes = ((f"Change to {guess}", guess),) if guess else ()
                function.problems.append(Problem("undefined-label", function.span(index, where), message, fixes))


def apply_directives(function: Function, directives: list[tuple[int, Directive]]) -> None:
    """Give a fragment its inputs and outputs. The directives' lines count from the function's first."""
    outputs = listed(directives, "outputs")
    function.inputs, function.outputs = listed(directives, "inputs") or (), outputs or ()
    results = any(
        instr.kind is Kind.PRINT
        or (instr.kind is Kind.RETURN and instr.args)
        or (instr.kind is Kind.CALL and instr.name.lower() in ("print", "println", "printf", "write", "output"))
        for instr in function.instrs
    )
    function.open_ended = function.name == TOP and outputs is None and not results
    for line, directive in directives:
        if directive.key in ("inputs", "outputs"):
            for word, column in directive.words:
                span = Span(line, column, line, column + len(word))
                function.mentions.append(Occurrence("variable", word, span, directive.key == "inputs"))

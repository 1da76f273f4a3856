"""Programs with one token changed, as a faulty optimiser might change it."""

import random
import re

from tacls.read.document import Document
from tacls.represent.text.source import Span, TextEdit

_TOKEN = re.compile(r"[A-Za-z_][\w.]*|\d+(?:\.\d+)?|[<>=!]=|&&|\|\||<<|>>|:=|[-+*/%<>]")
_FAMILIES = [
    each.split()
    for each in (
        "+ - * /",
        "< <= > >= == !=",
        "&& ||",
        "<< >>",
        "add sub mul div",
        "lt le gt ge eq",
        "and or",
        "true false",
        "fadd fsub fmul fdiv",
        "flt fle fgt fge feq",
    )
]


def _replacements(token, function):
    if token.isdecimal():
        return [str(int(token) + 1), str(abs(int(token) - 1))]
    if token[0].isdecimal():
        return [repr(float(token) + 1)]
    for family in (*_FAMILIES, function.labels, function.names):
        if token in family:
            return [each for each in family if each != token and _TOKEN.fullmatch(each)]
    return []


def mutants(document, seed):
    """Each changes an operator, a number, a variable or a label, and has no error."""
    chooser, lines = random.Random(seed), document.source.lines
    places = {
        Span(span.line, token.start(), span.line, token.end()): unit.function
        for unit in document.units
        for index, instr in enumerate(unit.function.instrs)
        if instr.is_statement and (span := unit.span(index)).line == span.end_line
        for token in _TOKEN.finditer(lines[span.line], span.column, span.end_column)
    }
    for span in chooser.sample(list(places), len(places)):
        if choices := _replacements(document.source.slice(span), places[span]):
            text = document.source.edited([TextEdit(span, chooser.choice(choices))])
            if not (mutant := Document(document.language, text, document)).program.errors:
                yield span.line, mutant

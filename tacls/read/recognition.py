"""Tells the language of a text that has no file name to go by, such as one that was pasted."""

import re

from tacls.read.languages import parse
from tacls.represent.text.source import Source

_SAMPLE_LINES = 400
_SAMPLE_COLUMNS = 1_000

# Compilers often print the source as comments among its translation.
_COMMENT = re.compile(r"/\*(?s:.*?)(\*/|\Z)|(//|#(?!include)|^[ \t]*;).*", re.MULTILINE)

# A text in the language has each of these. TAC has no marks, since it comes in any notation.
_MARKS = {
    "llvm": [r"^[ \t]*((define|declare)\b[^@\n]*@.*\(|target (triple|datalayout) *=|source_filename *=)"],
    "bril": [r"^[ \t]*@[\w.%]+ *[({:]|\w *: *(int|bool|float|char|ptr<.*>) *= *[a-z]"],
    "toy": [r"#include|(^|\)|\belse|\bdo)[ \t]*\{|\b(while|for) *\(", ";"],
}


def recognised(text: str) -> str:
    """TAC, unless the text has the marks of another language and reads well enough in it."""
    lines = [line[:_SAMPLE_COLUMNS] for line in Source.of(text).lines[:_SAMPLE_LINES]]
    sample = Source.of("\n".join(lines))
    code = _COMMENT.sub("", sample.text)
    for language, marks in _MARKS.items():
        if all(re.search(mark, code, re.MULTILINE) for mark in marks):
            # TAC finds few errors in any text, so a program with some mistakes must not lose to it.
            errors = _lines_with_errors(language, sample)
            if 3 * errors <= sum(bool(line.strip()) for line in lines) or errors <= _lines_with_errors("tac", sample):
                return language
    return "tac"


def _lines_with_errors(language: str, source: Source) -> int:
    return len({problem.span.line for problem in parse(language, source).errors})

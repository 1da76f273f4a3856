"""What must be known before any line is read, since it decides what literals and names mean."""

import re
from functools import lru_cache

from tacls.read.front_end import Lessons
from tacls.read.parsing.directives import directive_in
from tacls.read.parsing.look_alikes import plain
from tacls.read.tac.notation import teaching
from tacls.read.tac.reading import decaf
from tacls.read.tac.reading.lines import Dialect, read_line
from tacls.read.tac.reading.names import sigils_in
from tacls.represent.ir.program import Problem, Semantics
from tacls.represent.text.edited_search import EditedSearch
from tacls.represent.text.source import Span
from tacls.support import limits

# The C-- course's simulator checks no bounds, and its test programs read a little past their arrays.
_CMM = Semantics(32, byte_addresses=True, starts_at_zero=True, read_slack=64, last_argument_first=True)
_CMM_SIGN = re.compile(r":=|#-?\d|\b(?:ARG|DEC|GLOBAL_DEC)\s")


def dialect_of(search: EditedSearch, lessons: Lessons, problems: list[Problem]) -> tuple[Semantics, Dialect]:
    """The file's own lessons come before those of the settings. Faulty directives are added to `problems`."""
    texts = search.lines
    semantics, bits, own = decaf.SEMANTICS if decaf.is_decaf(search) else Semantics(), None, []
    has_cmm_header = False
    for number in search.containing("FUNCTION", "-bits", "-style", "addresses", "otation"):
        text = plain(texts[number])
        directive = directive_in(text)
        value = directive.words[0][0] if directive and directive.words else ""
        if teaching.is_lesson(text):
            try:
                own.append(teaching.lesson_in(text))
            except ValueError as error:
                problems.append(Problem("syntax-error", Span(number, 0, number, len(text)), str(error)))
        elif directive is None:
            has_cmm_header = has_cmm_header or ("(" not in text and _is_cmm_header(text))
        elif directive.key == "addresses":
            semantics = semantics._replace(numbered_memory=semantics.numbered_memory or value == "numbers")
        elif directive.key == "print-style" and value == "bril":
            semantics = semantics._replace(typed_values=True, fixed_decimals=True)
        elif directive.key == "int-bits" and value.isdecimal() and 2 <= int(value[:9]) <= limits.INT_BITS:
            bits = int(value[:9])
        elif directive.key in ("int-bits", "print-style"):
            wanted = f"a number from 2 to {limits.INT_BITS}" if directive.key == "int-bits" else "bril"
            span = Span(number, 0, number, directive.end)
            problems.append(Problem("syntax-error", span, f"Expected {wanted} after {directive.key}:"))
    # Other compilers write `FUNCTION` too, but they assign with `=`.
    if has_cmm_header and (any(map(_CMM_SIGN.search, texts)) or not any("=" in text for text in texts)):
        semantics = _CMM._replace(typed_values=semantics.typed_values, fixed_decimals=semantics.fixed_decimals)
    semantics = semantics._replace(bits=bits or semantics.bits)
    taught: dict[str, str] = {}
    for pattern, house in (*own, *lessons):
        taught.setdefault(pattern, house)
    column, first = taught.pop(teaching.RESULT_COLUMN, None), taught.pop(teaching.FIRST_STATEMENT, None)
    spellings = tuple(teaching.spelling(*lesson) for lesson in taught.items())
    first_statement = None if first is None else int(first)
    return semantics, Dialect(
        semantics.bits,
        semantics.typed_values,
        semantics.byte_addresses,
        sigils_in(search.texts_containing(*"#%^~&")),
        spellings,
        column,
        first_statement,
    )


@lru_cache(256)
def _is_cmm_header(text: str) -> bool:
    header = read_line(text, Dialect(cmm=True)).header
    return bool(header and header.cmm)

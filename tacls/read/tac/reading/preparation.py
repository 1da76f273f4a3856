"""The steps that work on the whole text, before any line is read.

They take out `/* */` comments and Decaf's method tables, and find the dialect: what literals and names mean.
"""

import re
from functools import lru_cache

from tacls.read.front_end import Lessons
from tacls.read.parsing.directives import directive_in
from tacls.read.parsing.look_alikes import QUOTED, plain
from tacls.read.parsing.mistakes import unclosed_comment
from tacls.read.tac.notation import teaching
from tacls.read.tac.notation.frame import Frame, frame_of
from tacls.read.tac.reading.lines import Dialect, read_line
from tacls.read.tac.reading.names import sigils_in
from tacls.represent.ir.instructions import DECAF_RUNTIME
from tacls.represent.ir.program import Problem, Semantics
from tacls.represent.text.diffing import changed_stretch
from tacls.represent.text.edited_search import EditedSearch
from tacls.represent.text.source import Span
from tacls.support import limits
from tacls.support.caching import Memo

_LINE_COMMENT = r"(?://|#(?![-+]?\d)|^\s*;(?!.*\*/)).*"
_QUOTED_OR_COMMENT = re.compile(rf"{QUOTED}|{_LINE_COMMENT}|(?P<closed>/\*.*?\*/)|(?P<open>/\*.*)")

# The C-- course's simulator checks no bounds, and its test programs read a little past their arrays.
_CMM = Semantics(32, byte_addresses=True, starts_at_zero=True, read_slack=64, last_argument_first=True)
_CMM_SIGN = re.compile(r":=|#-?\d|\b(?:ARG|DEC|GLOBAL_DEC)\s")

_DECAF = Semantics(bits=32, last_argument_first=True)
DECAF_HALT = "_Halt"

_DECAF_SIGN = re.compile(rf"BeginFunc\s*\d*\s*\(|LCall\s+(?:{'|'.join((DECAF_HALT, *DECAF_RUNTIME))})\b|ACall\s")
_TABLE = re.compile(r"\s*VTable\s+([\w.$]+)\s*=(.*)", re.IGNORECASE)
_METHODS = re.compile(r"\s*((?:[\w.$]+\s*,\s*)*(?:[\w.$]+\s*)?)(;?)\s*(?:(?:#|//).*)?")


class Prepared:
    """`texts` are the lines without block comments, frame and method tables, and `stretch` is where they changed."""

    def __init__(self, lines: list[str], lessons: Lessons, previous: "Prepared | None") -> None:
        self._written: EditedSearch = EditedSearch(lines, previous._written if previous else None)
        texts, self.unclosed = without_block_comments(self._written)
        counts_bytes = any(_byte_words(texts[number]) for number in self._written.containing("addresses"))
        self.frame: Frame = Frame() if counts_bytes else frame_of(texts)
        if any(self.frame):
            alike = previous if previous and previous.frame == self.frame else None
            self._unframed: Memo[str, str] = alike._unframed if alike else Memo(self.frame.removed)
            self._unframed.trim(texts)
            texts = list(map(self._unframed.__getitem__, texts))
        self._code: EditedSearch = (
            self._written if texts is lines else EditedSearch(texts, previous._code if previous else None)
        )
        self.problems = unclosed_comment(self.unclosed)
        self.semantics, self.dialect = _dialect_of(self._code, lessons, self.problems, counts_bytes)
        self.fences = self._code.containing("```")
        texts, self.tables = _without_tables(self._code)
        self.texts: list[str] = texts
        self.stretch = self._written.stretch
        if previous and (texts is not lines or previous.texts is not previous._written.lines):
            self.stretch = changed_stretch(previous.texts, texts)


def without_block_comments(search: EditedSearch) -> tuple[list[str], tuple[int, int] | None]:
    """The lines with `/* */` comments blanked, and where one starts that never ends."""
    starts = search.containing("/*")
    lines, opened, number = search.lines.copy() if starts else search.lines, None, 0
    for start in starts:
        if start < number:  # it was inside a comment
            continue
        for number in range(start, len(lines)):
            lines[number], opened = _blanked(lines[number], number, opened)
            if not opened:
                break
        number += 1
    return lines, opened


def _blanked(line: str, number: int, opened: tuple[int, int] | None) -> tuple[str, tuple[int, int] | None]:
    """`opened` is where the comment starts that is open before the line, and the result says that for after it."""
    position = 0
    if opened:
        if "*/" not in line:
            return " " * len(line), opened
        position = line.index("*/") + 2
        line = " " * position + line[position:]
    for match in _QUOTED_OR_COMMENT.finditer(line, position):
        if match.lastgroup:
            start, end = match.span()
            line = line[:start] + " " * (end - start) + line[end:]
            if match.lastgroup == "open":
                return line, (number, start)
    return line, None


def _byte_words(text: str) -> list[str]:
    """Those of `# addresses: bytes` or `# addresses: bytes, zeros`. Any other line has none."""
    directive = directive_in(plain(text))
    words = [word for word, _ in directive.words] if directive and directive.key == "addresses" else []
    return words if words in (["bytes"], ["bytes", "zeros"]) else []


def _dialect_of(
    search: EditedSearch, lessons: Lessons, problems: list[Problem], counts_bytes: bool
) -> tuple[Semantics, Dialect]:
    """The file's own lessons come before those of the settings. Faulty directives are added to `problems`."""
    texts, is_decaf = search.lines, not counts_bytes and _is_decaf(search)
    semantics, bits, own = _DECAF if is_decaf else Semantics(), None, []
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
        elif words := _byte_words(text):
            semantics = semantics._replace(starts_at_zero=semantics.starts_at_zero or "zeros" in words)
        elif counts_bytes and directive.key in ("addresses", "int-bits", "print-style"):
            message = f"This {directive.key}: does not go with addresses: bytes"
            problems.append(Problem("syntax-error", Span(number, 0, number, directive.end), message))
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
    is_cmm = has_cmm_header and (any(map(_CMM_SIGN.search, texts)) or not any("=" in text for text in texts))
    is_cmm &= not counts_bytes
    if is_cmm:
        semantics = _CMM._replace(typed_values=semantics.typed_values, fixed_decimals=semantics.fixed_decimals)
    semantics = semantics._replace(bits=bits or semantics.bits, typed_memory=counts_bytes)
    taught: dict[str, str] = {}
    for pattern, house in (*own, *lessons):
        taught.setdefault(pattern, house)
    column, first = taught.pop(teaching.RESULT_COLUMN, None), taught.pop(teaching.FIRST_STATEMENT, None)
    spellings = tuple(teaching.spelling(*lesson) for lesson in taught.items())
    first_statement = None if first is None else int(first)
    sigils = sigils_in(search.texts_containing(*"#%^~&"))
    dialect = Dialect(semantics.bits, semantics.typed_values, is_cmm, is_decaf, sigils, typed_memory=counts_bytes)
    return semantics, dialect._replace(spellings=spellings, result_column=column, first_statement=first_statement)


@lru_cache(256)
def _is_cmm_header(text: str) -> bool:
    header = read_line(text, Dialect(cmm=True)).header
    return bool(header and header.cmm)


def _is_decaf(search: EditedSearch) -> bool:
    """Many compilers write `BeginFunc`. Only Decaf has parameters after it, `ACall`, or this runtime."""
    return bool(search.containing("BeginFunc")) and any(
        map(_DECAF_SIGN.search, search.texts_containing("BeginFunc", "Call"))
    )


def _without_tables(search: EditedSearch) -> tuple[list[str], dict[str, tuple[str, ...]]]:
    """The lines with each `VTable C = f, g ;` blanked, and the methods of each table."""
    starts = search.containing("VTable")
    texts, tables = search.lines.copy() if starts else search.lines, {}
    for number in starts:
        if not (head := _TABLE.match(texts[number])):
            continue
        rest, methods = head[2], list[str]()
        while listed := _METHODS.fullmatch(rest):
            methods += listed[1].replace(",", " ").split()
            texts[number] = ""
            number += 1
            if listed[2] or number == len(texts):
                break
            rest = texts[number]
        tables[head[1]] = tuple(methods)
    return texts, tables

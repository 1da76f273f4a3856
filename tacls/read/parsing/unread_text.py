"""What becomes of text that does not parse: an instruction that may do anything, and an error."""

import re
from collections.abc import Iterable

from tacls.read.parsing.grammar import Mistake
from tacls.represent.ir.expressions import Address
from tacls.represent.ir.instructions import Instr, Kind, Range
from tacls.represent.ir.program import Doubt, Problem
from tacls.represent.text.source import Span, span_in

_CONTROL_WORD = re.compile(
    r"\b(?:if\w*|go_?to|go|jmp|jump|br|ret|return|else|while|for|do|switch|case|break|continue|exit|halt)\b|[{}]",
    re.IGNORECASE,
)


# An assignment, even one that has lost its `=`, a quadruple of arithmetic, or a statement that a plain word starts.
_PLAIN_STATEMENT = re.compile(
    r"[*\w$.%]+(?:\[.*\])?\s*(?::\s*[\w<>]+\s*)?(?:[-+*/:]?=|←|<-)|\w+ \w+ [-+*/%] \w+\W*$|\(\s*(?:[-+*/%]|:?=)\s*,"
    r"|(?:print\w*|write|output|read|scanf?|input|param|arg|call|declare|int|float|store|free)\b",
    re.IGNORECASE,
)


def unread(text: str, where: Range, names: Iterable[str]) -> Instr:
    """Stands for text that does not parse. It may have taken the address of any name in it."""
    args = tuple(map(Address, dict.fromkeys(names)))
    return Instr(Kind.UNREAD, args=args, text=text, range=where, starts_block=_may_jump(text[where[0] : where[1]]))


def _may_jump(text: str) -> bool:
    """Whether it gets a block of its own in the flow graph. Findings assume that any unread text may jump."""
    return bool(_CONTROL_WORD.search(text)) or not _PLAIN_STATEMENT.match(text)


def problem(mistake: Mistake, text: str, line: int) -> Problem:
    return Problem(mistake.code, span_in(text, line, *mistake.range), mistake.message, mistake.fixes)


def unclosed_comment(start: tuple[int, int] | None) -> list[Problem]:
    if start is None:
        return []
    return [Problem("syntax-error", Span(*start, start[0], start[1] + 2), "This comment is never closed with */")]


# What the comment swallows may read any variable, and define any function.
UNCLOSED_COMMENT = Doubt(0, "a comment is never closed")

"""What becomes of text that does not parse: an error in the user's words, and an instruction that may do anything."""

import re
from collections.abc import Iterable

from tacls.read.parsing.grammar import END, Failure, Grammar, Mistake, Node, Tokens
from tacls.represent.ir.expressions import Address
from tacls.represent.ir.instructions import Instr, Kind, Range
from tacls.represent.ir.program import Doubt, Problem
from tacls.represent.text.source import Span, span_in
from tacls.support import limits
from tacls.support.words import either, nearest, shortened

# What to call a position, by the tokens that can stand there. The first that fits is used.
_POSITIONS = [
    ({"NUMBER", "NAME", "-"}, "a variable or a constant"),
    ({"NUMBER", "NAME", "("}, "a label"),
    ({"NUMBER", "CHARACTER"}, "a constant"),
    ({"goto", "+"}, "goto"),
    ({"goto", "then"}, "goto"),
    ({")"}, "')'"),
    ({"]"}, "']'"),
    ({":=", "(", ":"}, "'=' or a label's ':'"),
    ({END}, "the end of the statement"),
    ({";"}, "';'"),
    ({","}, "','"),
    ({"NAME"}, "a name"),
]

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


def explain(grammar: Grammar, tokens: Tokens, failure: Failure) -> Mistake:
    if failure.position < 0:
        chains = f", or has over {limits.CHAIN:,} operators in a row" if grammar.chaining else ""
        return Mistake(too_deep(limits.NESTING) + chains, tokens.whole)
    if mistake := _misspelt_keyword(grammar, tokens, failure.position):
        return mistake
    position = failure.position
    found = tokens.words[position] if position < len(tokens.words) else None
    where = tokens.range(min(position, len(tokens.words) - 1))
    if found in ('"', "'"):
        return Mistake("This quote is never closed", where)
    if position == 0:
        return Mistake(f"Expected a statement, but found '{shortened(found or '')}'", where)
    expected = grammar.expected(failure)
    wanted = next((words for needed, words in (*grammar.positions, *_POSITIONS) if needed <= expected), None)
    shown = sorted("a " + word.lower() if word.isupper() else f"'{word}'" for word in expected)
    wanted = wanted or either(shown[:3])
    previous = shortened(tokens.words[position - 1])
    previous = previous if failure.kinds[position - 1] in grammar.keywords else f"'{previous}'"
    message = f"Expected {wanted} after {previous}" + (f", but found '{shortened(found)}'" if found else "")
    if found is None and wanted in ("';'", "')'", "']'"):
        return Mistake(message, where, "syntax-error", (f"Add {wanted}", tokens.words[-1] + wanted[1]))
    return Mistake(message, where)


def _misspelt_keyword(grammar: Grammar, tokens: Tokens, position: int) -> Mistake | None:
    """A name just before the trouble that would make the statement parse if it were a keyword."""
    kinds = {word: kind for kind, word in grammar.keywords.items()}
    for index in range(min(position, len(tokens.kinds) - 1), max(position - 2, -1), -1):
        word = tokens.words[index]
        keyword = nearest(word, kinds, 0.7) if tokens.kinds[index] == "NAME" and len(word) > 1 else None
        if keyword:
            repaired = (*tokens.kinds[:index], kinds[keyword], *tokens.kinds[index + 1 :])
            if isinstance(grammar.parse_exactly(repaired), Node):
                return misspelt(word, keyword, tokens.range(index))
    return None


def unread(text: str, where: Range, names: Iterable[str]) -> Instr:
    """Stands for text that does not parse. It may have taken the address of any name in it."""
    args = tuple(map(Address, dict.fromkeys(names)))
    return Instr(Kind.UNREAD, args=args, text=text, range=where, starts_block=_may_jump(text[where[0] : where[1]]))


def _may_jump(text: str) -> bool:
    """Whether it gets a block of its own in the flow graph. Findings assume that any unread text may jump."""
    return bool(_CONTROL_WORD.search(text)) or not _PLAIN_STATEMENT.match(text)


def too_long() -> str:
    return f"This line is longer than the limit of {limits.LINE_CHARACTERS:,} characters"


def too_deep(levels: int) -> str:
    return f"This is nested deeper than the limit of {levels:,} levels"


def misspelt(word: str, keyword: str, where: Range) -> Mistake:
    message = f"Unknown word '{word}'. Did you mean {keyword}?"
    return Mistake(message, where, "syntax-error", (f"Change to {keyword}", keyword))


def problem(mistake: Mistake, text: str, line: int) -> Problem:
    return Problem(mistake.code, span_in(text, line, *mistake.range), mistake.message, mistake.fixes)


def unclosed_comment(start: tuple[int, int] | None) -> list[Problem]:
    if start is None:
        return []
    return [Problem("syntax-error", Span(*start, start[0], start[1] + 2), "This comment is never closed with */")]


# What the comment swallows may read any variable, and define any function.
UNCLOSED_COMMENT = Doubt(0, "a comment is never closed")

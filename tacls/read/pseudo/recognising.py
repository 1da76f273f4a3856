"""Tells pseudo-code from a listing and from plain C, and tells its dialects apart.

As in `recognition.py`, each line has marks, and the marks are counted. So one half-typed line decides nothing.
"""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import chain, islice, pairwise
from typing import NamedTuple

from tacls.read.parsing.look_alikes import QUOTED, plain
from tacls.read.recognition import plain_language

DIRECTIVE = "language: pseudo"
# What a question prints to name a statement: 3, 1A, S3 or d3.
LABEL = r"(?:\d{1,6}[A-Za-z]?|[^\W\d_]{1,4}_?\d{1,6})'?"
LEADING_LABEL = re.compile(
    rf"\s*(?P<label>\({LABEL}\)|\[\d+\]|{LABEL}(?=\s?:(?!=)|[.)|](?:\s|$))|\d{{1,6}}(?=\s|$|\.[^\W\d]))(?:\s?:(?!=)|[.)|])?"
)
LABEL_IN_COMMENT = re.compile(rf"(?://|/\*|#|--|\(\*)\s*(?P<label>\({LABEL}\)|{LABEL})[:.]?\s*(?:$|\*[/)]|#|//)")

_SAMPLE_LINES, _SAMPLE_COLUMNS = 300, 400
_INSISTS = re.compile(r"\s*(?:#|//|;)\s*language\s*:\s*(tac|pseudo)\b", re.IGNORECASE)
_NO_CODE = re.compile(rf"{QUOTED}|/\*.*?\*/|/\*.*|#.*|(?:^|(?<=[;{{:])|\s)\s*//(?!\s*\d+\s*:).*|^\s*[;*]\s.*")
_NO_JUMP = r"(?!.*\b(?:go ?to|jump|jmp)\b)"
_STARTS = r"(?:^|[;{}(]\s*|\b(?:do|then|else)\s+)"
_NO_VARIABLE = r"\b(?!\s*(?:[-+*/:]?=|←|<-|,|:\s*$))"
_MARKS = {
    "block": r"\[\s*(?:\w+(?:\[.*?\])?\s*(?::?=|←)[^,]*|skip\s*)\] ?(?:[\^_\d¹²³⁰-⁹₀-₉]|[lℓ]\d)",
    # The heads that C does not have, and below them those that it has.
    "worded": rf"{_STARTS}(?:while\b.+\bdo\b|if\b{_NO_JUMP}.+\bthen\b(?!\s*[\w.%]+\s*(?:$|else\b))"
    rf"|for\s+\(?\w+\s*(?::?=|←|<-|in\b|from\b)|until{_NO_VARIABLE}{_NO_JUMP}.)"
    r"|^then\s+\w+\s*(?::?=|←)|\bthen\s+(?:skip|break|continue)\b",
    "closer": r"(?:^|[\w)\];] )(?<!goto )(?:fi|od|end ?(?:if|while|for))\s*;?$",
    "colon": rf"^(?:(?:if|elif|while|for){_NO_VARIABLE}{_NO_JUMP}.*[^\s:]\s*:(?!=)|def\s+\w+\s*\(.*\)[^:]*:$)",
    "head": rf"{_STARTS}(?:(?:while|for\s*\(){_NO_VARIABLE}{_NO_JUMP}|for\s*\(\s*;|do\s*\{{|if\b{_NO_JUMP}[^;]*\{{"
    rf"|if\s*\({_NO_JUMP}.*\)\s*\w+\s*(?::?=[^=]|←|\+\+|--))|^\}}?\s*else\s*(?:\{{|$|if\b{_NO_JUMP})",
    "above a body": rf"^(?:if|while|repeat|do){_NO_VARIABLE}{_NO_JUMP}|^\w+\s.*[<>=].*(?::|\bdo|\bthen)$",
    "not C": r"^var\s+\w+.*;|\boutput\s+[^=]*;|=\s*(?:input|\?)\s*;|\b(?:if|while)\s*\(\s*(?:\*|\?|\.\.\.|…)\s*\)",
    "function": r"^(?:int|void)\s+\w+\s*\(.*\)\s*\{?$",
    "jump": r"^if\w*\b.*\b(?:go ?to|jump|jmp)\b|^(?:c?br|b[a-z]{1,3}|c?jump\w*|j[a-z]{1,3})\s+[\w%$.]",
    "listing": r"^(?:(?:push|pop)?params?\s+\w|(?:begin|end)_?func\b|label\s+\w|\([^();]*,[^;]*,[^;]*\)$)"
    r"|\bcall\s+\w+\s*,\s*\d",
    "directive of C": r"^switch\b|^(?:struct|typedef|enum)\b",
    "arrow": r":=|←|^\w+\s*<-",
    "semicolon": r"[;{]\s*\}*$",
    "assigns": r"^[^(]*[\w\]]\s*[-+*/:]?[=←]",
    "range": r"^for\b.*\bin\s+range\b",
}


class Dialect(NamedTuple):
    """What a few signs mean depends on the language that the text is like."""

    is_python: bool  # `%` and `//` round down
    is_c: bool
    slashes_divide: bool  # or else `//` always starts a comment


def recognises(lines: Sequence[str]) -> bool:
    sample = list(filter(None, map(_seen, islice(lines, _SAMPLE_LINES))))
    votes = _counted(sample)
    if votes["tac"] or votes["pseudo"]:
        return not votes["tac"]
    pairs = pairwise(sample) if votes["above a body"] else ()
    bodies = sum("above a body" in head.marks and body.column > head.column + 1 for head, body in pairs)
    is_numbered = votes["number"] > 1 or 2 * votes["numbered"] >= max(votes["assigns"], votes["semicolon"], 3)
    is_whole_program = votes["not C"] > 1 or (is_numbered and votes["function"] > 0)
    structure = votes["structure"] + votes["closer"] + bodies + is_whole_program
    # One line of structure in a listing with jumps is more likely to be a mistake.
    listing = votes["jump"] + 2 * votes["listing"]
    if structure <= min(listing, 1) or 2 * structure <= listing:
        return False
    found = plain_language(lines)
    if found is None or found.language == "tac":
        return True
    not_c = votes["not C"] or votes["block"] or 2 * votes["arrow"] > votes["assigns"] or votes["worded"] > votes["head"]
    return found.language == "toy" and bool(not_c or (is_numbered and not votes["directive of C"]))


def dialect_of(lines: Sequence[str]) -> Dialect:
    votes = _counted(filter(None, map(_seen, islice(lines, _SAMPLE_LINES))))
    is_bare = not (votes["arrow"] or votes["semicolon"] > votes["colon"])
    return Dialect(
        is_python=is_bare and bool(votes["colon"] or votes["range"]),
        is_c=bool(votes["semicolon"]) and not (votes["arrow"] or votes["colon"] or votes["worded"]),
        slashes_divide=is_bare and not votes["slashes"],
    )


class _Seen(NamedTuple):
    marks: frozenset[str]
    column: int  # where its code starts


def _counted(sample: Iterable[_Seen]) -> Counter[str]:
    return Counter(chain.from_iterable(line.marks for line in sample))


@lru_cache(4 * _SAMPLE_LINES)
def _seen(line: str) -> _Seen | None:
    """None for a line that says nothing."""
    if insists := _INSISTS.match(line):
        return _Seen(frozenset({insists[1].lower()}), 0)
    line = plain(line[:_SAMPLE_COLUMNS]).expandtabs()
    label = LEADING_LABEL.match(line)
    rest = line[label.end() if label else 0 :]
    code = _NO_CODE.sub("", rest).strip()
    if not code:
        return _Seen(frozenset({"slashes"}), 0) if rest.lstrip().startswith("//") else None
    marks = {mark for mark, pattern in _patterns() if pattern.search(code)}
    if not marks.isdisjoint(("block", "worded", "colon", "head")):
        marks.add("structure")
    if label or LABEL_IN_COMMENT.search(rest) or re.search(rf";\s+\({LABEL}\)$", code):
        marks.add("numbered")
    if label and not label["label"][0].isalpha():  # C has no such label
        marks.add("number")
    return _Seen(frozenset(marks), len(line) - len(rest.lstrip()))


@lru_cache(1)
def _patterns() -> list[tuple[str, re.Pattern[str]]]:
    return [(mark, re.compile(pattern, re.IGNORECASE)) for mark, pattern in _MARKS.items()]

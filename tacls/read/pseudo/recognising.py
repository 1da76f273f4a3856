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
from tacls.read.parsing.sentences import is_sentence
from tacls.read.recognition import INSISTS, plain_language, without_block_comments

DIRECTIVE = "language: pseudo"
# What a question prints to name a statement: 3, 1A, S3 or d3.
LABEL = r"(?:\d{1,6}[A-Za-z]?|[^\W\d_]{1,4}_?\d{1,6})'?"
LEADING_LABEL = re.compile(
    rf"\s*(?P<label>\({LABEL}\)|\[\d+\]|{LABEL}(?=\s?:(?!=)|[.)|](?:\s|$))|\d{{1,6}}(?=\s|$|\.[^\W\d]))(?:\s?:(?!=)|[.)|])?"
)
LABEL_IN_COMMENT = re.compile(rf"(?://|/\*|#|--|\(\*)\s*(?P<label>\({LABEL}\)|{LABEL})[:.]?\s*(?:$|\*[/)]|#|//)")

_SAMPLE_LINES, _SAMPLE_COLUMNS = 300, 400
_NO_CODE = re.compile(
    rf"{QUOTED}|/\*.*?\*/|/\*.*|(?<!\w)#.*|(?:^|(?<=[;{{:])|\s)\s*//(?!\s*\d+\s*:).*|^\s*(?:;|\*\s).*|\s;\s*[^\W\d][^;]*$"
    r"|(?<!\S)(?:--|\(\*)\s.*"
)
_NO_JUMP = r"(?!.*\b(?:go ?to|jump|jmp)\b)"
_STARTS = r"(?:^|(?:[;{}(]|\*/)\s*|\b(?:do|then|else|begin|repeat)\s+)"
_NO_VARIABLE = r"\b(?![-.$#@%]\w|\s*(?:[-+*/:]?=|←|<-|,|:\s*$))"
_MARKS = {
    "block": r"\[\s*(?:\w+(?:\[.*?\])?\s*(?::?=|←)[^,]*|skip\s*)\] ?(?:[\^_\d¹²³⁰-⁹₀-₉]|[lℓ]\d)",
    # The heads that C does not have, and below them those that it has.
    "worded": rf"{_STARTS}(?:while\b.+\bdo\b|if\b{_NO_JUMP}.+\bthen\b(?!\s*[\w.%]+\s*(?:$|else\b))"
    rf"|for\s+\(?\w+\s*(?::?=|←|<-|in\b|from\b)|(?:repeat\b.*\b)?until{_NO_VARIABLE}{_NO_JUMP}.)"
    r"|^(?:do|if)\b.*\s->\s*\w+\s*:=|^then\s+\w+\s*(?::?=|←)|\bthen\s+(?:skip|break|continue)\b",
    "closer": r"(?:^|[\w)\];+] )(?<!goto )(?:fi|od|end ?(?:if|while|for|loop))\s*;?$",
    "colon": rf"^(?:if|elif|while|for){_NO_VARIABLE}{_NO_JUMP}.*[^\s:]\s*:(?!=)",
    "def": r"^def\s+\w+\s*\(.*\)[^:]*:$",
    "head": rf"{_STARTS}(?:(?:while|for\s*\(){_NO_VARIABLE}{_NO_JUMP}|for\s*\(\s*;|do\s*\{{|if\b{_NO_JUMP}[^;]*\{{"
    rf"|if\s*\({_NO_JUMP}.*\)\s*\w+\s*(?::?=[^=]|←|\+\+|--))|^\}}?\s*else\s*(?:\{{|$|if\b{_NO_JUMP})",
    "above a body": rf"^(?:if|while|repeat|loop|do){_NO_VARIABLE}{_NO_JUMP}|^(?!def\b)\w+\s.*[<>=].*(?::|\bdo|\bthen)$",
    "var": rf"{_STARTS}var\s+\w+.*;",
    "not C": r"\boutput\s+[^=]*;|=\s*(?:input\s*;|\?\s*;|alloc\s)|\b(?:if|while)\s*\(\s*(?:\*|\?|\.\.\.|…)\s*\)",
    "function": r"^(?:int|void)\s+\w+\s*\(.*\)\s*(?:\{|$)",
    "jump": r"^(?:if.*\b)?(?:go ?to|jump|jmp)\b|^(?:c?br|b[a-z]{1,2}|c?jump\w*|j[a-z]{1,3})\s+[\w%$.]",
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
    sample = _sample(lines)
    votes = _counted(sample)
    if votes["tac"] or votes["pseudo"]:
        return not votes["tac"]
    pairs = list(pairwise(sample)) if votes["above a body"] or votes["def"] else []
    bodies = sum(_is_indented_below(head, body) for head, body in pairs if "above a body" in head.marks)
    is_numbered = votes["number"] > 1 or 2 * votes["numbered"] >= max(votes["assigns"], votes["semicolon"], 3)
    # These need no loop or branch.
    is_tip = votes["var"] and votes["not C"]
    is_python = any("def" in head.marks and body.column > head.column for head, body in pairs)
    is_numbered_c = is_numbered and votes["function"] and votes["semicolon"] > votes["assigns"]
    structure = votes["structure"] + bodies + any((is_tip, is_python, is_numbered_c))
    structure += votes["closer"] if structure else 0  # alone, `endif` may be a label
    # One line of structure in a listing with jumps is more likely to be a mistake.
    listing = votes["jump"] + 2 * votes["listing"]
    if structure <= min(listing, 1) or 2 * structure <= listing:
        return False
    found = plain_language(lines)
    if found is None or found.language == "tac":
        return True
    not_c = any(votes[mark] for mark in ("not C", "var", "block")) or votes["number"] > 1
    not_c |= 2 * votes["arrow"] > votes["assigns"] or votes["worded"] > votes["head"]
    is_question = is_numbered or "sentence" in sample[0].marks | sample[-1].marks
    return found.language == "toy" and (not_c or (is_question and not votes["directive of C"]))


def dialect_of(lines: Sequence[str]) -> Dialect:
    votes = _counted(_sample(lines))
    is_bare = not (votes["arrow"] or votes["semicolon"] > votes["colon"])
    return Dialect(
        is_python=is_bare and bool(votes["colon"] or votes["range"] or votes["def"]),
        is_c=bool(votes["semicolon"]) and not (votes["arrow"] or votes["colon"] or votes["worded"]),
        slashes_divide=is_bare and not votes["slashes"],
    )


class _Seen(NamedTuple):
    marks: frozenset[str]
    column: int  # where its code starts


def _sample(lines: Sequence[str]) -> list[_Seen]:
    """Compilers often print the source as a comment above its translation."""
    sample: list[_Seen | None] = []
    comment_start = None
    for line in islice(lines, _SAMPLE_LINES):
        if comment_start is not None and "*/" in line:  # one that is not closed yet hides nothing
            del sample[comment_start:]
            comment_start = None
        sample.append(_seen(line))
        if comment_start is None and "/*" in line and without_block_comments(line)[1]:
            comment_start = len(sample)
    return list(filter(None, sample))


def _is_indented_below(head: _Seen, line: _Seen) -> bool:
    """A label alone may push the code of a listing to the right."""
    return line.column > head.column + 1 and ("numbered" in head.marks or "numbered" not in line.marks)


def _counted(sample: Iterable[_Seen]) -> Counter[str]:
    return Counter(chain.from_iterable(line.marks for line in sample))


@lru_cache(4 * _SAMPLE_LINES)
def _seen(line: str) -> _Seen | None:
    """None for a line that says nothing."""
    if insists := INSISTS.match(line):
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
    if re.match(r"\W*(?:\w\W+)?[A-Z]", code) and code[-1] not in ";{}" and is_sentence(code):
        marks.add("sentence")
    if label or LABEL_IN_COMMENT.search(rest) or re.search(rf";\s+\({LABEL}\)$", code):
        marks.add("numbered")
    if label and not label["label"][0].isalpha():  # C has no such label
        marks.add("number")
    return _Seen(frozenset(marks), len(line) - len(rest.lstrip()))


@lru_cache(1)
def _patterns() -> list[tuple[str, re.Pattern[str]]]:
    return [(mark, re.compile(pattern, re.IGNORECASE)) for mark, pattern in _MARKS.items()]

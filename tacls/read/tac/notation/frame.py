"""Learns the frame of a listing: what recurs around the statement on most lines, and means nothing.

Spaces take its place, so that every column stays true.
"""

import re
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice, pairwise, product
from typing import NamedTuple

from tacls.read.parsing.look_alikes import QUOTED, plain
from tacls.read.tac.notation import prose
from tacls.read.tac.notation.sketches import SURELY, sketch_of
from tacls.read.tac.notation.vocabulary import ANY_TYPE, ASSIGNMENT_SIGNS, Role, meaning
from tacls.read.tac.reading.lines import Dialect
from tacls.read.tac.reading.names import sigils_in

_IN_FRAMES = (Role.UNKNOWN, Role.MARKER)
_SAMPLE_LINES, _FEWEST_LINES, _MOST_TOKENS = 40, 3, 16
_COUNTER = r"\d+"
_TAG = r"\[[^\W\d]\w*\](?=\s+[^\s\[])"
_TOKEN = re.compile(rf"0x\w+|{_COUNTER}|^\s*{_TAG}|[^\W\d_]+_?|[-=]>|<-|:=|\S")
_COMMENT = re.compile(r"\s*(?:#(?!\d)|//|;)")
# `x.i32`, `x(int)` and `x{-4}`. Where some are plainly types, so are the others.
_PLAIN_TYPE = re.compile(
    rf"(?<=[\w=])(?:[.:]{ANY_TYPE}\b(?!\s*[:=])|\({ANY_TYPE}\)| \({ANY_TYPE}\)(?=\s*:?=)|<{ANY_TYPE}>|\[{ANY_TYPE}\]"
    r"|\{-?\d+\})"
)
_TYPE = rf"{_PLAIN_TYPE.pattern}|(?<=[\w)\]=<>+*/&!-])(?:\.array)?[.:](?:{ANY_TYPE}|[A-Z][a-z]+|V)\b(?!\s*\()"
_BRACKETED = r"(?<![\w\]])\[(?P<kept>[^\W\d]\w*)\]"
_WRAPPER = r"Var|Variable|Id|Name|Const|Constant|Lit|Literal|Num|Int|Temp|(?<=\w )Label|Label(?=\S+:)"
_WRAPPED = rf"""\b(?:{_WRAPPER})\(["']?(?P<kept>[-\w.$]+)["']?\)"""


class Frame(NamedTuple):
    """Patterns. What the group `kept` matches stays: the statement's number, or an operand."""

    before: str = ""
    after: str = ""
    inside: tuple[str, ...] = ()

    def removed(self, text: str) -> str:
        for pattern in self.inside:
            text = re.sub(f"({pattern})|{QUOTED}", lambda match: _blanked(match) if match[1] else match[0], text)
        if self.before and (match := re.match(self.before, plain(text))):
            text = _blanked(match) + text[match.end() :]
        if self.after and (match := re.search(self.after, plain(text))):
            text = (text[: match.start()] + _blanked(match) + text[match.end() :]).rstrip()
        return text


def _blanked(match: re.Match[str]) -> str:
    kept = match.groupdict().get("kept")
    return (" " * (match.start("kept") - match.start()) + kept if kept else "").ljust(len(match[0]))


def frame_of(texts: list[str]) -> Frame:
    opening = [text for text in texts[: 5 * _SAMPLE_LINES] if _is_written(text)]
    # Some compilers print all of their code as comments of the assembly language.
    code = [text for text in opening if not _COMMENT.match(text)]
    code = code or [text for text in opening if text.lstrip()[0] == ";"]
    return _learnt(tuple(code[:_SAMPLE_LINES]))


@lru_cache(1024)
def _is_written(text: str) -> bool:
    return len(text) < 300 and not prose.is_ruler(text) and not prose.is_title(text) and bool(text.strip())


@lru_cache(64)
def _learnt(texts: tuple[str, ...]) -> Frame:
    """Of all that the lines start and end with, that whose removal makes them most like statements."""
    dialect, bare = Dialect(sigils=sigils_in(list(texts))), Frame(inside=tuple(_inside(texts)))
    texts = tuple(map(bare.removed, texts)) if bare.inside else texts
    before = [sketch_of(text, dialect).likeness for text in texts]
    if sum(likeness < SURELY for likeness in before) < max(len(texts) / 2, _FEWEST_LINES):
        return bare

    def gain(frame: Frame) -> int:
        """Nothing, unless it helps many lines. To spoil a line that the grammar read weighs most."""
        after = [sketch_of(frame.removed(text), dialect).likeness for text in texts]
        changes = [
            now - was if now > was else 3 * (now - was) * (was == SURELY)
            for now, was in zip(after, before, strict=True)
        ]
        return sum(changes) if sum(changes) >= max(sum(map(bool, after)) / 2, _FEWEST_LINES) else 0

    tokens = [_TOKEN.findall(plain(text)) for text in texts]
    frames = (Frame(*ends) for ends in product(_befores(tokens), _afters(tokens)))
    # Of equal ones, a prefix takes its closing sign along.
    best = max(frames, key=lambda frame: (gain(frame), frame.before.endswith((">", ":", "|")), -len(frame.after)))
    return best._replace(inside=bare.inside) if gain(best) else bare


def _inside(texts: tuple[str, ...]) -> Iterator[str]:
    whole = "\n".join(texts)
    if len(_PLAIN_TYPE.findall(whole)) >= _FEWEST_LINES:
        yield _TYPE
    # `[t1] := [a] + [b]`. Brackets that mean an address hold names that also stand without them.
    names = re.findall(_BRACKETED, whole)
    is_habit = len(set(names)) > 1 and len(names) > len(texts) / 2 and "[]" not in whole
    if is_habit and set(names).isdisjoint(re.findall(r"(\w+)\s*(?::?=|<-|,)", whole)):
        yield _BRACKETED
    if len(re.findall(_WRAPPED, whole)) > len(texts) / 2:
        yield _WRAPPED


def _shared(lines: list[list[str]]) -> Iterator[tuple[str, list[str]]]:
    """The tokens that most lines start with, one by one. Each is a pattern, beside its text on those lines."""
    most = max(len(lines) / 2, _FEWEST_LINES)
    for position in range(_MOST_TOKENS):
        patterns = [_pattern(line[position]) if position < len(line) else "" for line in lines]
        ((pattern, count),) = Counter(patterns).most_common(1)
        if count < most or not pattern:
            return
        lines = [line for line, own in zip(lines, patterns, strict=True) if own == pattern]
        yield pattern, [line[position] for line in lines]


def _pattern(token: str) -> str:
    if token[-1] == "]" and len(token) > 1:
        return _TAG
    return _COUNTER if token.isdecimal() else re.escape(token) + r"(?![^\W\d])" * token.isalpha()


def _is_balanced(patterns: list[str]) -> bool:
    """A bracket whose partner is not in the frame belongs to the statement."""
    brackets = (map(re.escape, pair) for pair in ("()", "[]", "{}"))
    return all(patterns.count(left) == patterns.count(right) for left, right in brackets)


def _befores(lines: list[list[str]]) -> Iterator[str]:
    """Of several counters, the statement's number is the last that always goes up by the same step."""
    yield ""
    patterns, number = list[str](), None
    for pattern, texts in _shared(lines):
        assigns = texts[0] in ASSIGNMENT_SIGNS and patterns[-1:] != [r"\]"]
        if assigns or (texts[0].isalpha() and meaning(texts[0]).role not in _IN_FRAMES):
            return
        if all(map(str.isdecimal, texts)):
            steps = Counter(int(later[:9]) - int(earlier[:9]) for earlier, later in pairwise(texts))
            ((step, count),) = steps.most_common(1)
            number = len(patterns) if step > 0 and 0 not in steps and count >= 0.7 * steps.total() else number
        patterns.append(pattern)
        if _is_balanced(patterns) and texts[0] not in "_$%@#.<":  # these may start a name or a row
            parts = (f"(?P<kept>{each})" if at == number else each for at, each in enumerate(patterns))
            yield "".join(rf"\s*{each}" for each in parts)


def _afters(lines: list[list[str]]) -> Iterator[str]:
    """Numbers alone are no frame: a jump's target stands there too."""
    yield ""
    patterns = list[str]()
    for pattern, _ in islice(_shared([line[::-1] for line in lines]), _MOST_TOKENS // 2):
        if "_" in pattern:  # part of a name
            return
        patterns.insert(0, pattern)
        is_numbers = pattern == _COUNTER or set(patterns) <= {_COUNTER, ",", r"\|", r"\-"}
        may_be_code = len(patterns) == 1 and (pattern[0].isalpha() or pattern == ">")
        if _is_balanced(patterns) and not is_numbers and not may_be_code:
            yield r"(?<=\s)" + r"\s*".join(patterns) + r"(?=\s*(?:$|# |//))"

"""Cuts text into statements, reusing the work on lines that have not changed.

Nothing marks the end of a statement in LLVM IR. Most take one line, so each line is read alone first. It is joined to
its neighbours only if it is unfinished, or cannot start a statement.
"""

import re
from enum import Enum, auto
from operator import attrgetter

from tacls.read.llvm.syntax.statements import Statement
from tacls.read.llvm.syntax.vocabulary import GRAMMAR, OPCODES
from tacls.read.parsing.grammar import Mistake, Node, Tokens
from tacls.represent.text.per_line import LinesWhere, PerLine
from tacls.represent.text.source import indentation
from tacls.support import limits
from tacls.support.caching import Memo

_OPENING, _CLOSING = frozenset("([{<"), frozenset(")]}>")
_ALWAYS_START = frozenset({"DEFINE", "DECLARE", "LABEL", "RECORD", "SETTING", "STORE", "BR", "RET", "SWITCH"})
_START_WITHOUT_RESULT = frozenset({"CALL", "TAIL", "INVOKE", "OTHER", "LOAD", "ALLOCA", "PHI"})
_NAMED = frozenset({"LOCAL", "GLOBAL", "METADATA", "COMDAT"})
_CLAUSES = ("cleanup", "catch", "filter")  # of a `landingpad`
_IN_BODY = frozenset({"instruction", "label", "debug"})
# Most of a file with debug information, and the summaries for a linker. Only the names of variables are wanted.
_PLAIN_METADATA = re.compile(r"\s*![0-9]+\s*=[^@%;]*[)}]\s*|\s*\^[0-9]+\s*=.*")
_UNSPLIT = ["PLAIN_METADATA"]  # the tokens of such a line
_LONG_GLOBAL = re.compile(r'(\s*@(?:[-\w$.]+|"[^"]*")\s*=[^"\[{<]*?\b(?:global|constant)\b)')
_LINES_OF_A_STRING = 100


class Start(Enum):
    """Whether a line starts a statement."""

    SURELY = auto()
    MAYBE = auto()
    NEVER = auto()
    EMPTY = auto()


class Chunk:
    """The statements of one line, or of several where a statement runs over a line break."""

    __slots__ = ("depth", "is_notable", "is_settled", "pieces", "start")

    def __init__(self, pieces: list[Statement], start: Start = Start.EMPTY, depth: int = 0) -> None:
        self.pieces = pieces
        self.start = start
        self.depth = depth  # how many more brackets it opens than it closes
        self.is_settled = start is not Start.NEVER and (not pieces or pieces[-1].parses)
        # Whether finding the functions and what the module declares has to look at it.
        self.is_notable = any(
            each.kind not in _IN_BODY and (each.tokens.kinds != _UNSPLIT or each.source_variable) for each in pieces
        )


_PART_OF_ANOTHER = Chunk([])


class Split:
    """One version of a text, with one chunk a line. The later lines of a long chunk get an empty one."""

    _memo: Memo[str, Chunk]
    _alone: PerLine[str, Chunk]
    _unsettled: LinesWhere[Chunk]
    notable: LinesWhere[Chunk]

    def __init__(self, lines: list[str], earlier: "Split | None") -> None:
        self._memo = earlier._memo if earlier else Memo(_chunk)
        self._alone = PerLine(self._memo.__getitem__, lines, earlier._alone if earlier else None)
        self._unsettled = LinesWhere(_is_unsettled, self._alone.values, earlier._unsettled if earlier else None)
        self.chunks = self._alone.values.copy()
        joined: list[str] = []
        done = 0
        for line in self._unsettled.numbers:
            if line >= done:
                done = self._join(lines, self.chunks, line, done, joined)
        self._memo.trim(lines + joined)
        self.notable = LinesWhere(attrgetter("is_notable"), self.chunks, earlier.notable if earlier else None)

    def _join(self, lines: list[str], chunks: list[Chunk], line: int, done: int, joined: list[str]) -> int:
        """Makes one chunk of the statement that this line is a part of, and gives the line after that."""
        first = line
        if chunks[line].start is Start.NEVER:
            first = next((at for at in range(line - 1, done - 1, -1) if chunks[at].pieces), line)
        last = chunks[first].pieces[-1]
        plain_end = _end_of(chunks, first, takes_doubtful=False)
        for stop in (_end_of_string(lines, first, last), _end_of(chunks, first, takes_doubtful=True), plain_end):
            if stop > first + 1:
                joined.append("\n".join(lines[first:stop]))
                whole = self._memo[joined[-1]]
                # A mistake on one line of a `switch` is one error. But a stray line must not spoil the one above it.
                if all(each.parses for each in whole.pieces) or (stop == plain_end and last.is_cut_short):
                    chunks[first:stop] = [whole, *[_PART_OF_ANOTHER] * (stop - first - 1)]
                    return stop
        return max(plain_end, line + 1)


def _is_unsettled(chunk: Chunk) -> bool:
    return not chunk.is_settled


def _end_of(chunks: list[Chunk], first: int, takes_doubtful: bool) -> int:
    """Just after the last line that may go on with the statement."""
    stop, depth, last = first + 1, chunks[first].depth, chunks[first]
    for line in range(first + 1, len(chunks)):
        chunk = chunks[line]
        if chunk.start is Start.EMPTY:
            continue
        is_open = depth > 0 or _goes_on(chunks[first].pieces[-1], last.pieces[-1])
        if chunk.start is Start.SURELY or (chunk.start is Start.MAYBE and not (takes_doubtful and is_open)):
            break
        stop, depth, last = line + 1, depth + chunk.depth, chunk
    return stop


def _goes_on(first: Statement, last: Statement) -> bool:
    """Whether a statement is unfinished, given what its first line and its last line so far end with."""
    words = last.tokens.words
    return last.is_cut_short or words[-1] in (",", "=") or (first.kind == "function" and "{" not in words)


def _end_of_string(lines: list[str], first: int, statement: Statement) -> int:
    if '"' not in statement.tokens.words:
        return 0
    following = range(first + 1, min(first + _LINES_OF_A_STRING, len(lines)))
    return next((line + 1 for line in following if '"' in lines[line]), 0)


def _chunk(text: str) -> Chunk:
    if _PLAIN_METADATA.fullmatch(text):
        whole = Tokens(text, _UNSPLIT, ["!"], [len(indentation(text))], [len(text)])
        return Chunk([Statement(whole, Node("setting", (), (0,), 0, 0))], Start.SURELY)
    if len(text) > limits.LINE_CHARACTERS and max(map(len, text.split("\n"))) > limits.LINE_CHARACTERS:
        return Chunk([_too_long(text)], Start.SURELY)
    tokens = GRAMMAR.tokenize(text)
    if not tokens.kinds:
        return Chunk([])
    start = _start_of(tokens)
    cuts, depth, deepest = _cuts(tokens)
    parts = [tokens.part(first, stop) for first, stop in zip(cuts, [*cuts[1:], len(tokens.kinds)], strict=True)]
    if deepest > limits.LLVM_NESTING:
        message = f"This is nested deeper than the limit of {limits.LLVM_NESTING:,} levels"
        return Chunk([Statement(tokens, Mistake(message, tokens.whole))], start)
    return Chunk([Statement(part, GRAMMAR.parse(part)) for part in parts], start, depth)


def _too_long(text: str) -> Statement:
    """A compiler writes a large array on one line. Its name is all that functions need."""
    if head := _LONG_GLOBAL.match(text):
        tokens = GRAMMAR.tokenize(head[1])
        tokens.text = text
        return Statement(tokens, Node("alias", (), (0,), 0, 0))
    message = f"This line is longer than the limit of {limits.LINE_CHARACTERS:,} characters"
    return Statement(Tokens(text, ["LONG"], [""], [0], [1]), Mistake(message, (0, 1)))


def _start_of(tokens: Tokens) -> Start:
    kinds, word = tokens.kinds, tokens.words[0]
    if kinds[0] in _ALWAYS_START or _is_assignment(tokens, 0) or (word == "target" and kinds[1:2] == ["NAME"]):
        return Start.MAYBE if kinds[0] == "LABEL" and "," in tokens.words else Start.SURELY  # `name: "x",` in metadata
    is_word = (kinds[0] == "NAME" and word not in _CLAUSES) or kinds[0] == "TAIL" or word in OPCODES
    return Start.MAYBE if is_word or word == "}" else Start.NEVER


def _is_assignment(tokens: Tokens, at: int) -> bool:
    return tokens.kinds[at] in _NAMED and tokens.words[at + 1 : at + 2] == ["="]


def _cuts(tokens: Tokens) -> tuple[list[int], int, int]:
    """Where statements start; how many brackets stay open; and how deep they go. It also marks BODY and ATTACH."""
    kinds, words = tokens.kinds, tokens.words
    cuts, depth, deepest, unmatched, ended = [0], 0, 0, 0, False
    for at, (kind, word) in enumerate(zip(kinds, words, strict=True)):
        if not depth and at > cuts[-1] and (ended or word == "}" or _starts_statement(tokens, at)):
            cuts.append(at)
        ended = not depth and (kind == "LABEL" or word == "}")
        if word == "{" and not depth and words[cuts[-1]] == "define" and _opens_body(tokens, cuts[-1], at):
            kinds[at], ended = "BODY", True
        elif word in _OPENING:
            depth += 1
            deepest = max(deepest, depth)
        elif word in _CLOSING:
            depth, unmatched = max(depth - 1, 0), unmatched + (not depth)
        elif word == "," and not depth and at + 1 < len(kinds) and kinds[at + 1] in ("METADATA", "ALIGN", "ADDRSPACE"):
            kinds[at] = "ATTACH"
    return cuts, depth - unmatched, deepest


def _starts_statement(tokens: Tokens, at: int) -> bool:
    kind = tokens.kinds[at]
    if kind in _START_WITHOUT_RESULT:
        return tokens.kinds[at - 1] not in ("EQUAL", "TAIL") and not (at == 1 and tokens.kinds[0] in ("LOCAL", "NAME"))
    return (kind in _ALWAYS_START and tokens.words[at - 1] != "=") or _is_assignment(tokens, at)


def _opens_body(tokens: Tokens, first: int, at: int) -> bool:
    """Other braces are those of a struct: the result's type, or data that is put in front of the code."""
    before = tokens.words[first:at]
    has_data = "prefix" in before or "prologue" in before
    return "GLOBAL" in tokens.kinds[first:at] and (not has_data or at + 1 == len(tokens.kinds))

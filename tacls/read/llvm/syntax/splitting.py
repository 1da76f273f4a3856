"""Where the statements of LLVM IR end.

Nothing marks that. Most take one line, so a line is joined to its neighbours only if it is unfinished, or cannot start
a statement.
"""

import re
from enum import Enum, auto
from typing import cast

from tacls.read.llvm.syntax.statements import Statement
from tacls.read.llvm.syntax.vocabulary import GRAMMAR, OPCODES
from tacls.read.parsing.chunking import Chunk, Chunked, Chunker, is_too_long
from tacls.read.parsing.grammar import Mistake, Node, Tokens
from tacls.read.parsing.mistakes import too_deep, too_long
from tacls.represent.text.source import indentation
from tacls.support import limits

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


class _Chunk(Chunk[Statement]):
    __slots__ = ("depth", "start")

    def __init__(self, text: str, pieces: list[Statement], start: Start, depth: int = 0) -> None:
        outside_bodies = (each for each in pieces if each.kind not in _IN_BODY)
        is_notable = any(each.tokens.kinds != _UNSPLIT or each.source_variable for each in outside_bodies)
        is_unsettled = start is Start.NEVER or (bool(pieces) and not pieces[-1].parses)
        super().__init__(text, pieces, is_notable, is_unsettled)
        self.start = start
        self.depth = depth  # how many more brackets it opens than it closes


class _Chunker(Chunker[Statement]):
    def chunk(self, text: str) -> _Chunk:
        if _PLAIN_METADATA.fullmatch(text):
            whole = Tokens(text, _UNSPLIT, ["!"], [len(indentation(text))], [len(text)])
            return _Chunk(text, [Statement(whole, Node("setting", (), (0,), 0, 0))], Start.SURELY)
        if is_too_long(text):
            return _Chunk(text, [_too_long(text)], Start.SURELY)
        tokens = GRAMMAR.tokenize(text)
        if not tokens.kinds:
            return _Chunk(text, [], Start.EMPTY)
        start = _start_of(tokens)
        cuts, depth, deepest = _cuts(tokens)
        parts = [tokens.part(first, stop) for first, stop in zip(cuts, [*cuts[1:], len(tokens.kinds)], strict=True)]
        if deepest > limits.LLVM_NESTING:
            return _Chunk(text, [Statement(tokens, Mistake(too_deep(limits.LLVM_NESTING), tokens.whole))], start)
        return _Chunk(text, [Statement(part, GRAMMAR.parse(part)) for part in parts], start, depth)

    def join(self, text: Chunked[Statement], line: int, done: int) -> int:
        chunks, first = cast(list[_Chunk], text.chunks), line
        if chunks[line].start is Start.NEVER:
            first = next((at for at in range(line - 1, done - 1, -1) if chunks[at].pieces), line)
        last = chunks[first].pieces[-1]
        plain_end = _end_of(chunks, first, takes_guessed=False)
        for stop in (_end_of_string(text.lines, first, last), _end_of(chunks, first, takes_guessed=True), plain_end):
            if stop > first + 1:
                whole = text.together(first, stop)
                # A mistake on one line of a `switch` is one error. But a stray line must not spoil the one above it.
                if all(each.parses for each in whole.pieces) or (stop == plain_end and last.is_cut_short):
                    text.replace(first, stop, whole)
                    return stop
        return max(plain_end, line + 1)


CHUNKER = _Chunker()


def _end_of(chunks: list[_Chunk], first: int, takes_guessed: bool) -> int:
    """Just after the last line that may go on with the statement."""
    stop, depth, last = first + 1, chunks[first].depth, chunks[first]
    for line in range(first + 1, len(chunks)):
        chunk = chunks[line]
        if chunk.start is Start.EMPTY:
            continue
        is_open = depth > 0 or _goes_on(chunks[first].pieces[-1], last.pieces[-1])
        if chunk.start is Start.SURELY or (chunk.start is Start.MAYBE and not (takes_guessed and is_open)):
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


def _too_long(text: str) -> Statement:
    """A compiler writes a large array on one line. Its name is all that functions need."""
    if head := _LONG_GLOBAL.match(text):
        tokens = GRAMMAR.tokenize(head[1])
        tokens.text = text
        return Statement(tokens, Node("alias", (), (0,), 0, 0))
    return Statement(Tokens(text, ["LONG"], [""], [0], [1]), Mistake(too_long(), (0, 1)))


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

"""Cuts a text into statements, reusing the work on lines that have not changed.

Each line is read alone first. Only a line that makes no sense alone is joined to its neighbours.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from operator import attrgetter
from typing import Generic, NamedTuple, TypeVar

from tacls.read.parsing.directives import directive_in
from tacls.read.parsing.grammar import Failure, Grammar, Mistake, Node, Tokens
from tacls.read.parsing.look_alikes import plain
from tacls.read.parsing.mistakes import explain, too_long
from tacls.represent.text.per_line import LinesWhere, PerLine
from tacls.support import limits
from tacls.support.caching import Memo, lazy

T = TypeVar("T")
P = TypeVar("P", bound="Piece")


class Chunk(Generic[T]):
    """The statements of one line, or of several where a statement runs over a line break."""

    __slots__ = ("is_notable", "is_unsettled", "pieces", "text")

    def __init__(self, text: str, pieces: list[T], is_notable: bool, is_unsettled: bool) -> None:
        self.text = text
        self.pieces = pieces
        self.is_notable = is_notable  # finding the functions, and what the file declares, has to look at it
        self.is_unsettled = is_unsettled  # it may be a part of a longer statement


class Position(NamedTuple):
    line: int  # of the chunk
    number: int  # of the piece in it


class Extent(NamedTuple):
    start: Position
    stop: Position


class Excerpt(NamedTuple, Generic[T]):
    """The text of one function, wherever in the file it stands. So it is a key for what was made of that text."""

    chunks: tuple[Chunk[T], ...]
    start: int  # pieces of the first and the last chunk
    stop: int

    @property
    def header(self) -> T:
        return self.chunks[0].pieces[self.start]

    def pieces(self) -> list[tuple[T, int]]:
        """Their lines count from the function's first."""
        return between(self.chunks, Position(0, self.start), Position(len(self.chunks) - 1, self.stop))


def between(chunks: Sequence[Chunk[T]], start: Position, stop: Position) -> list[tuple[T, int]]:
    """The pieces from `start` up to `stop`, each with its chunk's line."""
    whole_lines = enumerate(chunks[start.line : stop.line], start.line)
    pieces = [(piece, line) for line, chunk in whole_lines for piece in chunk.pieces]
    if start.line <= stop.line < len(chunks):
        pieces += [(piece, stop.line) for piece in chunks[stop.line].pieces[: stop.number]]
    del pieces[: start.number]
    return pieces


class Chunker(ABC, Generic[T]):
    """Knows where the statements of a language end."""

    @abstractmethod
    def chunk(self, text: str) -> Chunk[T]: ...

    @abstractmethod
    def join(self, text: "Chunked[T]", line: int, done: int) -> int:
        """Joins the lines of this line's statement, and gives the line after them. Those above `done` are settled."""

    @lazy
    def empty(self) -> Chunk[T]:
        return self.chunk("")


class Chunked(Generic[T]):
    """One version of a text, with one chunk a line. The later lines of a long chunk get an empty one."""

    _alone: PerLine[str, Chunk[T]]
    _unsettled: LinesWhere[Chunk[T]]
    notable: LinesWhere[Chunk[T]]

    def __init__(self, chunker: Chunker[T], lines: list[str], earlier: "Chunked[T] | None") -> None:
        self.lines, self._chunker = lines, chunker
        self._memo: Memo[str, Chunk[T]] = earlier._memo if earlier else Memo(chunker.chunk)
        self._alone = PerLine(self._memo.__getitem__, lines, earlier._alone if earlier else None)
        alone = self._alone.values
        self._unsettled = LinesWhere(attrgetter("is_unsettled"), alone, earlier._unsettled if earlier else None)
        self.chunks = alone.copy() if self._unsettled.numbers else alone
        self._joined: list[str] = []
        done = 0
        for line in self._unsettled.numbers:
            if line >= done:
                done = chunker.join(self, line, done)
        self._memo.trim(lines + self._joined if self._joined else lines)
        self.notable = LinesWhere(attrgetter("is_notable"), self.chunks, earlier.notable if earlier else None)

    def together(self, first: int, stop: int) -> Chunk[T]:
        """How these lines would be read as one."""
        self._joined.append("\n".join(self.lines[first:stop]))
        return self._memo[self._joined[-1]]

    def replace(self, first: int, stop: int, whole: Chunk[T]) -> None:
        self.chunks[first:stop] = [whole, *[self._chunker.empty] * (stop - first - 1)]

    def notable_pieces(self) -> list[tuple[int, int, T]]:
        """Each after its line and its number."""
        lines = self.notable.numbers
        return [(line, number, piece) for line in lines for number, piece in enumerate(self.chunks[line].pieces)]

    def excerpt(self, start: Position, stop: Position) -> Excerpt[T]:
        own = tuple(self.chunks[start.line : stop.line + 1])
        return Excerpt(own, start.number, stop.number if stop.line < len(self.chunks) else len(own[-1].pieces))


def is_too_long(text: str) -> bool:
    return len(text) > limits.LINE_CHARACTERS and max(map(len, text.split("\n"))) > limits.LINE_CHARACTERS


class Piece:
    """A simple statement, the head of a compound one, or a brace."""

    __slots__ = ("kind", "tokens", "tree")

    def __init__(self, tokens: Tokens, tree: Node | Failure) -> None:
        self.tokens = tokens
        self.tree = tree
        self.kind = tree.kind if isinstance(tree, Node) else "bad"

    def mistake(self, grammar: Grammar) -> Mistake:
        assert isinstance(self.tree, Failure)
        if self.tokens.kinds == ["LONG"]:
            return Mistake(too_long(), (0, 1))
        return explain(grammar, self.tokens, self.tree)


class SemicolonChunker(Chunker[P]):
    """For toy and Bril. `piece_end` says where the piece at a token ends, or None if the tokens run out first."""

    def __init__(
        self,
        grammar: Grammar,
        piece_end: Callable[[list[str], int], int | None],
        make_piece: Callable[[Tokens, Node | Failure], P],
    ) -> None:
        self._grammar = grammar
        self._piece_end = piece_end
        self._make_piece = make_piece

    def join(self, text: Chunked[P], line: int, done: int) -> int:
        lines, stop = text.lines, line + 1
        while text.chunks[line].is_unsettled and stop < len(lines):
            stop = min(2 * stop - line, len(lines))  # doubling keeps a long statement linear
            while stop < len(lines) and ";" not in lines[stop - 1]:
                stop += 1
            text.replace(line, stop, text.together(line, stop))
        return stop

    def chunk(self, text: str) -> Chunk[P]:
        if is_too_long(text):
            piece = self._make_piece(Tokens(text, ["LONG"], [""], [0], [1]), Failure(0, ()))
            return Chunk(text, [piece], is_notable=True, is_unsettled=False)
        return self._divided(self._grammar.tokenize(plain(text)))

    def _divided(self, tokens: Tokens) -> Chunk[P]:
        pieces, start, end = [], 0, 0
        while start < len(tokens.kinds):
            end = self._piece_end(tokens.words, start) or 0
            part = tokens.part(start, end or len(tokens.kinds))
            tree = self._grammar.parse(part)
            resumed = self._resume_at(part, tree) if isinstance(tree, Failure) else 0
            if resumed:
                part = part.part(0, resumed)
                tree = self._grammar.parse(part)
            pieces.append(self._make_piece(part, tree))
            start += len(part.kinds)
        if not pieces:
            return Chunk(tokens.text, [], is_notable=bool(directive_in(tokens.text)), is_unsettled=False)
        is_notable = any(piece.kind in ("open", "close", "function", "bad") for piece in pieces)
        return Chunk(tokens.text, pieces, is_notable, is_unsettled=not end)

    def _resume_at(self, tokens: Tokens, failure: Failure) -> int:
        """Where a new statement starts, if the one before it on an earlier line was left unfinished."""
        if not 0 < failure.position < len(tokens.kinds):
            return 0
        line_start = tokens.text.rfind("\n", 0, tokens.starts[failure.position])
        first = next(index for index, start in enumerate(tokens.starts) if start > line_start)
        rest = tokens.part(first, len(tokens.kinds))
        return first if first == failure.position or isinstance(self._grammar.parse(rest), Node) else 0

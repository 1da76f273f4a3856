"""Cuts toy and Bril text into statements, reusing the work on lines that have not changed."""

from collections.abc import Callable, Sequence
from operator import attrgetter
from typing import Generic, NamedTuple, Protocol, TypeVar

from tacls.read.parsing.directives import Directive, directive_in
from tacls.read.parsing.grammar import Failure, Grammar, Mistake, Node, Tokens
from tacls.read.parsing.look_alikes import plain
from tacls.read.parsing.mistakes import explain
from tacls.represent.text.per_line import LinesWhere, PerLine
from tacls.support import limits
from tacls.support.caching import Memo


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
            return Mistake(f"This line is longer than the limit of {limits.LINE_CHARACTERS:,} characters", (0, 1))
        return explain(grammar, self.tokens, self.tree)


P = TypeVar("P", bound=Piece)
T = TypeVar("T")


class Chunk(Generic[P]):
    """One line, or several where a statement runs over a line break."""

    __slots__ = ("directive", "notable", "pieces", "text", "unfinished")

    def __init__(self, text: str, pieces: list[P], unfinished: bool = False) -> None:
        self.text = text
        self.pieces = pieces
        self.unfinished = unfinished
        self.directive: Directive | None = None if pieces else directive_in(text)
        # Whether finding the functions has to look at it.
        self.notable = bool(self.directive) or any(
            piece.kind in ("open", "close", "function", "bad") for piece in pieces
        )


class Position(NamedTuple):
    line: int  # of the chunk
    number: int  # of the piece in it


class Chunker(Generic[P]):
    """`piece_end` says where the piece that starts at a token ends, or None if the tokens run out first."""

    def __init__(
        self,
        grammar: Grammar,
        piece_end: Callable[[list[str], int], int | None],
        make_piece: Callable[[Tokens, Node | Failure], P],
    ) -> None:
        self._grammar = grammar
        self._piece_end = piece_end
        self._make_piece = make_piece
        self._memo: Memo[str, Chunk[P]] = Memo(self._chunk)
        self._continuation: Chunk[P] = Chunk("", [])

    def chunked(self, lines: list[str], earlier: "Chunked[P] | None") -> "Chunked[P]":
        alone = PerLine(self._memo.__getitem__, lines, earlier.alone if earlier else None)
        unfinished = LinesWhere(attrgetter("unfinished"), alone.values, earlier.unfinished if earlier else None)
        chunks, joined = alone.values.copy() if unfinished.numbers else alone.values, []
        for first in unfinished.numbers:
            stop = first + 1
            while chunks[first].unfinished and stop < len(lines):
                stop = min(2 * stop - first, len(lines))  # doubling keeps a long statement linear
                while stop < len(lines) and ";" not in lines[stop - 1]:
                    stop += 1
                joined.append("\n".join(lines[first:stop]))
                chunks[first:stop] = [self._memo[joined[-1]], *[self._continuation] * (stop - first - 1)]
        self._memo.trim(lines + joined if joined else lines)
        notable = LinesWhere(attrgetter("notable"), chunks, earlier.notable if earlier else None)
        return Chunked(self, chunks, alone, unfinished, notable)

    def _chunk(self, text: str) -> Chunk[P]:
        if len(text) > limits.LINE_CHARACTERS and max(map(len, text.split("\n"))) > limits.LINE_CHARACTERS:
            too_long = Tokens(text, ["LONG"], [""], [0], [1])
            return Chunk(text, [self._make_piece(too_long, Failure(0, ()))])
        tokens = self._grammar.tokenize(plain(text))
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
        return Chunk(tokens.text, pieces, bool(pieces) and not end)

    def _resume_at(self, tokens: Tokens, failure: Failure) -> int:
        """Where a new statement starts, if the one before it on an earlier line was left unfinished."""
        if not 0 < failure.position < len(tokens.kinds):
            return 0
        line_start = tokens.text.rfind("\n", 0, tokens.starts[failure.position])
        first = next(index for index, start in enumerate(tokens.starts) if start > line_start)
        rest = tokens.part(first, len(tokens.kinds))
        return first if first == failure.position or isinstance(self._grammar.parse(rest), Node) else 0


class Chunked(NamedTuple, Generic[P]):
    """One version of a text. The next one starts from it, and looks only at the lines that have changed."""

    chunker: Chunker[P]
    chunks: list[Chunk[P]]  # one a line; where a chunk has several lines, the later ones get an empty one
    alone: PerLine[str, Chunk[P]]  # each line by itself
    unfinished: LinesWhere[Chunk[P]]
    notable: LinesWhere[Chunk[P]]

    def notable_pieces(self) -> list[tuple[int, int, P]]:
        """Those of the chunks that finding the functions has to look at, each after its line and its number."""
        chunks = self.chunks
        return [
            (line, number, piece) for line in self.notable.numbers for number, piece in enumerate(chunks[line].pieces)
        ]


class HasPieces(Protocol[T]):
    pieces: list[T]


def between(chunks: Sequence[HasPieces[T]], start: Position, stop: Position) -> list[tuple[T, int]]:
    """The pieces from `start` up to `stop`, each with its chunk's line."""
    whole_lines = enumerate(chunks[start.line : stop.line], start.line)
    pieces = [(piece, line) for line, chunk in whole_lines for piece in chunk.pieces]
    if start.line <= stop.line < len(chunks):
        pieces += [(piece, stop.line) for piece in chunks[stop.line].pieces[: stop.number]]
    del pieces[: start.number]
    return pieces

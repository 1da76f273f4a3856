"""Cuts toy and Bril text into statements, reusing the work on lines that have not changed."""

from collections.abc import Callable, Iterator, Sequence
from typing import Generic, NamedTuple, Protocol, TypeVar

from tacls.read.parsing.directives import Directive, directive_in
from tacls.read.parsing.grammar import Failure, Grammar, Mistake, Node, Tokens
from tacls.read.parsing.look_alikes import plain
from tacls.read.parsing.syntax_errors import explain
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

    def chunks(self, lines: list[str]) -> list[Chunk[P]]:
        """One chunk a line. Where a chunk has several lines, the later ones get an empty one."""
        chunks = list(map(self._memo.__getitem__, lines))
        joined = []
        for first in [number for number, chunk in enumerate(chunks) if chunk.unfinished]:
            stop = first + 1
            while chunks[first].unfinished and stop < len(lines):
                stop = min(2 * stop - first, len(lines))  # doubling keeps a long statement linear
                while stop < len(lines) and ";" not in lines[stop - 1]:
                    stop += 1
                joined.append("\n".join(lines[first:stop]))
                chunks[first:stop] = [self._memo[joined[-1]], *[self._continuation] * (stop - first - 1)]
        self._memo.trim(lines + joined)
        return chunks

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


class HasPieces(Protocol[T]):
    pieces: list[T]


def between(chunks: Sequence[HasPieces[T]], start: Position, stop: Position) -> Iterator[tuple[T, int]]:
    """The pieces from `start` up to `stop`, each with its chunk's line."""
    for line in range(start.line, min(stop.line + 1, len(chunks))):
        pieces = chunks[line].pieces
        if line == start.line or line == stop.line:
            pieces = pieces[start.number if line == start.line else 0 : stop.number if line == stop.line else None]
        for piece in pieces:
            yield piece, line


def notable_pieces(chunks: list[Chunk[P]]) -> list[tuple[int, int, P]]:
    """Those of the chunks that finding the functions has to look at, each after its line and its number."""
    return [
        (line, number, piece)
        for line, chunk in enumerate(chunks)
        if chunk.notable
        for number, piece in enumerate(chunk.pieces)
    ]

"""Reads a whole Bril file."""

from tacls.read.bril.functions import BrilProgram, function_of, signatures_of
from tacls.read.bril.instructions import CHUNKER, GRAMMAR, BrilPiece, with_half_typed_lines_apart
from tacls.read.bril.json_form import JsonProgram, is_json
from tacls.read.front_end import Changes, Parsed
from tacls.read.parsing.chunking import Chunk, Chunked, Extent, Position, between
from tacls.read.parsing.grammar import Mistake
from tacls.read.parsing.mistakes import problem
from tacls.represent.ir.program import Doubt, Problem, Unit
from tacls.represent.text.source import Source, TextEdit

Marks = list[tuple[int, int, BrilPiece]]
_NOT_READ = {"from": "tacls does not read Bril's imports", "struct": "tacls does not read Bril's structs"}


class TextProgram(BrilProgram):
    comment = "#"

    def __init__(self, source: Source, previous: "TextProgram | None") -> None:
        super().__init__(source)
        self.chunked: Chunked[BrilPiece] = Chunked(CHUNKER, source.lines, previous.chunked if previous else None)
        notable = self.chunked.notable_pieces()
        extents = _extents(self.chunked.chunks, notable, self.problems)
        texts = [self.chunked.excerpt(*extent) for extent in extents]
        signatures = signatures_of(text.header for text in texts)
        interface, known = hash(tuple(signatures.items())), previous.cached_functions if previous else {}
        for extent, text in zip(extents, texts, strict=True):
            if (function := known.get((text, interface))) is None:
                function = function_of(with_half_typed_lines_apart(text.pieces(), signatures), signatures)
            self.cached_functions[text, interface] = function
            self.units.append(Unit(function, extent.start.line))
        self._finish()
        self.doubt = _unmatched_brace(notable) if self.errors else None

    def spell(self, changes: Changes) -> list[TextEdit]:
        from tacls.read.bril.spelling import TextSpeller, spell

        return spell(TextSpeller, self, changes)

    def formatted(self, indent: str) -> list[str]:
        from tacls.read.writing.formatting import laid_out

        def depth(piece: BrilPiece) -> int:
            return piece.kind not in ("function", "close", "label")

        return laid_out(GRAMMAR, self.source.lines, self.chunked.chunks, indent, depth)


def parse(source: Source, previous: Parsed | None) -> Parsed:
    if is_json(source):
        return JsonProgram(source, previous if isinstance(previous, JsonProgram) else None)
    return TextProgram(source, previous if isinstance(previous, TextProgram) else None)


def _extents(chunks: list[Chunk[BrilPiece]], notable: Marks, problems: list[Problem]) -> list[Extent]:
    """From each header to just after its closing brace."""
    marks = [
        (Position(line, number), piece.kind) for line, number, piece in notable if piece.kind in ("function", "close")
    ]
    extents, start, outside = [], None, Position(0, 0)
    for position, kind in [*marks, (Position(len(chunks), 0), "end")]:
        if start:
            outside = position._replace(number=position.number + (kind == "close"))
            extents.append(Extent(start, outside))
        elif kind != "close":
            for piece, line in between(chunks, outside, position):
                message = _NOT_READ.get(piece.tokens.words[0], "Expected a function, such as @main { … }")
                problems.append(problem(Mistake(message, piece.tokens.whole), piece.tokens.text, line))
                break
        start = position if kind == "function" else None
    return extents


def _unmatched_brace(notable: Marks) -> Doubt | None:
    """Only a function has braces, so they must take turns. The doubt starts at the last that opened."""
    opened, is_open = 0, False
    for line, _, piece in notable:
        brace = piece.tokens.words[-1]
        if brace in ("{", "}"):
            if is_open == (brace == "{"):
                break
            opened, is_open = opened if is_open else line, not is_open
    else:
        if not is_open:
            return None
    return Doubt(opened, "the braces do not match")

"""Reads a whole Bril file."""

from collections.abc import Hashable, Mapping

from tacls.read.bril.functions import CONTEXT, function_of, remarks_on, signatures_of
from tacls.read.bril.instructions import GRAMMAR, KEYWORDS, BrilChunker, BrilPiece, with_half_typed_lines_apart
from tacls.read.bril.json_form import is_json, parse_json
from tacls.read.front_end import Changes, Parsed
from tacls.read.parsing.chunking import Chunk, Chunked, Position, between
from tacls.read.parsing.function_checks import duplicate_functions
from tacls.read.parsing.grammar import Mistake
from tacls.read.parsing.mistakes import problem
from tacls.represent.ir.program import Doubt, Function, Problem, Unit
from tacls.represent.text.source import Source, TextEdit

Marks = list[tuple[int, int, BrilPiece]]
_NOT_READ = {"from": "tacls does not read Bril's imports", "struct": "tacls does not read Bril's structs"}


class BrilProgram(Parsed):
    language = "bril"
    comment = "#"
    usual_indent = "  "
    chunked: Chunked[BrilPiece]
    cached_functions: dict[Hashable, Function]  # by everything that each was built from

    def spell(self, changes: Changes) -> list[TextEdit]:
        from tacls.read.bril.spelling import spell

        return spell(self.source, self.units, changes)

    def formatted(self, indent: str) -> list[str]:
        from tacls.read.writing.formatting import laid_out

        def depth(piece: BrilPiece) -> int:
            return piece.kind not in ("function", "close", "label")

        return laid_out(GRAMMAR, self.source.lines, self.chunked.chunks, indent, depth)

    def keywords(self) -> list[str]:
        return KEYWORDS

    def is_name(self, word: str) -> bool:
        return GRAMMAR.tokenize(word).names == [word]


def parse(source: Source, previous: Parsed | None) -> Parsed:
    if is_json(source):
        return parse_json(source, previous)
    previous = previous if isinstance(previous, BrilProgram) else None
    program = BrilProgram(CONTEXT, [], [])
    program.source = source
    earlier = previous.chunked if previous else None
    chunker = earlier.chunker if earlier else BrilChunker()
    program.chunked = chunker.chunked(source.lines, earlier)
    chunks, notable = program.chunked.chunks, program.chunked.notable_pieces()
    extents = _extents(chunks, notable, program.problems)
    signatures = signatures_of(chunks[start.line].pieces[start.number] for start, _ in extents)
    interface = hash(tuple(signatures.items()))
    known: Mapping[Hashable, Function] = previous.cached_functions if previous else {}
    program.cached_functions = {}
    for start, stop in extents:
        key = (tuple(chunks[start.line : stop.line + 1]), start.number, stop.number, interface)
        if (function := known.get(key)) is None:
            function = function_of(with_half_typed_lines_apart(between(chunks, start, stop), signatures), signatures)
        program.cached_functions[key] = function
        program.units.append(Unit(function, start.line))
    program.problems += duplicate_functions(program.units)
    program.remarks = remarks_on(program.units)
    program.doubt = _unmatched_brace(notable) if program.errors else None
    program.start = ["main"] if "main" in program.functions else []
    return program


def _extents(
    chunks: list[Chunk[BrilPiece]], notable: Marks, problems: list[Problem]
) -> list[tuple[Position, Position]]:
    """From each header to just after its closing brace."""
    marks = [
        (Position(line, number), piece.kind) for line, number, piece in notable if piece.kind in ("function", "close")
    ]
    extents, start, outside = [], None, Position(0, 0)
    for position, kind in [*marks, (Position(len(chunks), 0), "end")]:
        if start:
            outside = position._replace(number=position.number + (kind == "close"))
            extents.append((start, outside))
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

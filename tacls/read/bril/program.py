"""Reads a whole Bril file."""

from collections.abc import Hashable, Mapping
from functools import lru_cache

from tacls.read.bril.instructions import GRAMMAR, KEYWORDS, BrilPiece, piece_end, type_of
from tacls.read.bril.opcodes import NOTATION
from tacls.read.bril.typecheck import Signature, check_types
from tacls.read.front_end import Changes, Parsed
from tacls.read.parsing.chunking import Chunk, Chunked, Chunker, Position, between
from tacls.read.parsing.function_checks import check_labels, duplicate_functions
from tacls.read.parsing.grammar import Failure, Mistake, Node
from tacls.read.parsing.unread_text import problem, unread
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.program import Context, Doubt, Function, Problem, Semantics, Unit
from tacls.represent.text.source import Source, TextEdit, span_in

Marks = list[tuple[int, int, BrilPiece]]
_CONTEXT = Context(Semantics(bril_style=True), NOTATION)


class BrilProgram(Parsed):
    language = "bril"
    comment = "#"
    usual_indent = "  "
    chunked: Chunked[BrilPiece]

    def spell(self, changes: Changes) -> list[TextEdit]:
        from tacls.read.bril.spelling import spell

        return spell(self.source, self.units, changes)

    def formatted(self, indent: str) -> list[str]:
        from tacls.read.writing.line_formatting import laid_out

        def depth(piece: BrilPiece) -> int:
            return piece.kind not in ("function", "close", "label")

        return laid_out(GRAMMAR, self.source.lines, self.chunked.chunks, indent, depth)

    def keywords(self) -> list[str]:
        return KEYWORDS

    def is_name(self, word: str) -> bool:
        return GRAMMAR.tokenize(word).names == [word]


def parse(source: Source, previous: Parsed | None) -> BrilProgram:
    previous = previous if isinstance(previous, BrilProgram) else None
    program = BrilProgram(_CONTEXT, [], [])
    program.source = source
    earlier = previous.chunked if previous else None
    chunker = earlier.chunker if earlier else Chunker(GRAMMAR, piece_end, BrilPiece)
    program.chunked = chunker.chunked(source.lines, earlier)
    chunks, notable = program.chunked.chunks, program.chunked.notable_pieces()
    extents = _extents(chunks, notable, program.problems)
    headers = [chunks[start.line].pieces[start.number] for start, _ in extents]
    signatures = {header.tokens.words[0][1:]: found for header in headers if (found := _signature(header))}
    interface = hash(tuple(signatures.items()))
    known: Mapping[Hashable, Function] = previous.cached_functions if previous else {}
    program.cached_functions = {}
    for start, stop in extents:
        key = (tuple(chunks[start.line : stop.line + 1]), start.number, stop.number, interface)
        function = known.get(key) or _function(chunks, start, stop, signatures)
        program.cached_functions[key] = function
        program.units.append(Unit(function, start.line))
    program.problems += duplicate_functions(program.units)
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
                outside_function = Mistake("Expected a function, such as @main { … }", piece.tokens.whole)
                problems.append(problem(outside_function, piece.tokens.text, line))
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


def _parameters(header: Node) -> tuple[Node, ...]:
    return header.nodes[0].nodes if header.nodes and header.nodes[0].kind == "parameters" else ()


@lru_cache(maxsize=10_000)
def _signature(header: BrilPiece) -> Signature | None:
    if isinstance(header.tree, Failure):
        return None
    takes = tuple(type_of(header.tokens, parameter) for parameter in _parameters(header.tree))
    return Signature(takes, type_of(header.tokens, header.tree))


def _function(
    chunks: list[Chunk[BrilPiece]], start: Position, stop: Position, signatures: dict[str, Signature]
) -> Function:
    pieces = between(chunks, start, stop)
    header, tokens = pieces[0][0], pieces[0][0].tokens
    function = Function(tokens.words[0][1:], _CONTEXT)
    function.name_span = span_in(tokens.text, 0, tokens.starts[0] + 1, tokens.ends[0])
    for parameter in _parameters(header.tree) if isinstance(header.tree, Node) else ():
        name, type = tokens.words[parameter.first], type_of(tokens, parameter)
        function.params += (name,)
        function.param_spans[name] = span_in(tokens.text, 0, *tokens.range(parameter.first))
        function.param_types |= {name: type} if type else {}
    opcodes = []
    for piece, line in pieces:
        instr = piece.instr
        if instr:
            function.instrs.append(instr)
            function.lines.append(line - start.line)
            opcodes.append("" if instr.kind is Kind.UNREAD else piece.opcode)
            if instr.kind is Kind.UNREAD and not instr.name:
                mistake = piece.error or piece.mistake(GRAMMAR)
                function.problems.append(problem(mistake, piece.tokens.text, line - start.line))
    last, line = pieces[-1]
    function.last_line = span_in(last.tokens.text, line - start.line, *last.tokens.whole).end_line
    if last.kind != "close":
        message = f"Expected '}}' to end @{function.name}"
        function.problems.append(Problem("syntax-error", function.name_span, message))
        function.instrs.append(unread(last.tokens.text, last.tokens.whole, ()))
        function.lines.append(line - start.line)
        opcodes.append("")
    check_labels(function)
    check_types(function, opcodes, signatures)
    return function

"""Reads a whole toy file: finds the functions and globals, and lowers what has changed."""

from collections.abc import Hashable, Iterator, Mapping
from contextlib import suppress
from typing import NamedTuple

from tacls.ir.program import TOP, Context, Doubt, Occurrence, Problem, Unit
from tacls.languages.grammar import Mistake
from tacls.languages.lexical import without_block_comments
from tacls.languages.linking import UNCLOSED_COMMENT, apply_directives, duplicate_functions, problem, unclosed_comment
from tacls.languages.parsed import Changes, Parsed
from tacls.languages.pieces import Chunk, Chunker, Position, between, notable_pieces
from tacls.languages.toy.declarations import declared, function_symbol
from tacls.languages.toy.function import ToyFunction
from tacls.languages.toy.pieces import C_KEYWORDS, GRAMMAR, ToyPiece, piece_end
from tacls.languages.toy.printing import NOTATION
from tacls.languages.toy.recovery import unmatched_brace, unread_directive
from tacls.languages.toy.statements import Lowerer
from tacls.languages.toy.symbols import UNKNOWN, Symbol
from tacls.languages.toy.values import SEMANTICS
from tacls.text.source import Source, TextEdit, span_in

Pieces = list[tuple[ToyPiece, int]]
Marks = list[tuple[int, int, ToyPiece]]


class Definition(NamedTuple):
    """The text of one function, wherever in the file it stands."""

    chunks: tuple[Chunk[ToyPiece], ...]
    start: int  # pieces of the first and the last chunk
    stop: int
    closed: bool

    @property
    def header(self) -> ToyPiece:
        return self.chunks[0].pieces[self.start]

    def pieces(self) -> Pieces:
        return list(between(list(self.chunks), Position(0, self.start), Position(len(self.chunks) - 1, self.stop)))


class Summary(NamedTuple):
    symbol: Symbol
    names: frozenset[str]
    addressed: frozenset[str]


class ToyProgram(Parsed):
    language = "toy"
    comment = "//"
    chunker: Chunker[ToyPiece]
    chunks: list[Chunk[ToyPiece]]
    summaries: dict[Definition, Summary]
    outer: tuple[Context, dict[str, Symbol]]

    def spell(self, changes: Changes) -> list[TextEdit]:
        from tacls.languages.toy.spelling import spell

        return spell(self.source, changes)

    def formatted(self, indent: str) -> list[str]:
        from tacls.languages.toy.formatting import formatted

        return formatted(self.source.lines, self.chunks, indent)

    def keywords(self) -> list[str]:
        return sorted([*GRAMMAR.keywords.values(), "print", "input"])

    def is_name(self, word: str) -> bool:
        return GRAMMAR.tokenize(word).names == [word] and word not in ("print", "input", *C_KEYWORDS)


def parse(source: Source, previous: Parsed | None) -> ToyProgram:
    previous = previous if isinstance(previous, ToyProgram) else None
    texts, unclosed = without_block_comments(source.lines)
    chunker = previous.chunker if previous else Chunker(GRAMMAR, piece_end, ToyPiece)
    chunks = chunker.chunks(texts)
    notable = notable_pieces(chunks)
    definitions, top = _divide(chunks, notable)
    known = previous.summaries if previous else {}
    summaries = [known.get(definition) or _summary(definition) for _, definition in definitions]
    outer = _outer_scope(top, summaries)

    program = ToyProgram(outer[0], [], unclosed_comment(unclosed))
    program.source, program.chunker, program.chunks, program.outer = source, chunker, chunks, outer
    program.summaries = {definition: summary for (_, definition), summary in zip(definitions, summaries, strict=True)}
    program.initial = {name: 0.0 for name in outer[0].globals if outer[1][name].type == "double"}
    cached = previous.cached_functions if previous and previous.outer == outer else {}
    program.cached_functions = {}
    if top:
        _add_top(program, top, cached)
    for (line, definition), summary in zip(definitions, summaries, strict=True):
        function = cached.get(definition) or _function(definition, summary.symbol, *outer)
        program.cached_functions[definition] = function
        program.units.append(Unit(function, line))
    program.problems += duplicate_functions(program.units)
    if program.errors:
        program.doubt = UNCLOSED_COMMENT if unclosed else _doubt(notable, top, definitions)
    program.start = [TOP] if top else []
    if "main" in program.functions and not _has_statements(top):
        program.start.append("main")
    return program


def _doubt(notable: Marks, top: Pieces, definitions: list[tuple[int, Definition]]) -> Doubt | None:
    braces = unmatched_brace(top, [(line, definition.closed) for line, definition in definitions])
    return min(filter(None, (braces, unread_directive(notable))), default=None)


def _divide(chunks: list[Chunk[ToyPiece]], notable: Marks) -> tuple[list[tuple[int, Definition]], Pieces]:
    """The functions with their lines, and the pieces outside them."""
    marks = [mark for mark in notable if mark[2].kind in ("open", "close", "function", "bad")]
    definitions, top = [], Pieces()
    depth, start, outside = 0, None, Position(0, 0)

    def close(start: Position, stop: Position, closed: bool) -> Position:
        own = tuple(chunks[start.line : stop.line + 1])
        definitions.append((start.line, Definition(own, start.number, stop.number, closed)))
        return stop

    for position, (line, number, piece) in enumerate(marks):
        if piece.kind == "open":
            depth += 1
        elif piece.kind == "close":
            if start and depth <= 1:  # at 0, it closes a brace that the function never opened
                outside, start = close(start, Position(line, number + 1), depth == 1), None
            depth = max(depth - 1, 0)
        elif piece.kind == "function" or (not depth and piece.resembles_function and _opens(marks[position + 1 :][:1])):
            if start:
                outside = close(start, Position(line, number), False)
            top += between(chunks, outside, Position(line, number))
            start, depth = Position(line, number), 0
    if start:
        close(start, Position(len(chunks) - 1, len(chunks[-1].pieces)), False)
    else:
        top += between(chunks, outside, Position(len(chunks), 0))
    return definitions, top


def _opens(marks: Marks) -> bool:
    return any(piece.kind == "open" for _, _, piece in marks)


def _name_position(header: ToyPiece) -> int:
    return header.tokens.words.index("(") - 1


def _addressed(piece: ToyPiece) -> Iterator[str]:
    words = piece.tokens.words
    if "&" in words:
        yield from (words[at + 1] for at in range(1, len(words) - 1) if words[at] == "&" and words[at - 1] in "(,")


def _summary(definition: Definition) -> Summary:
    header = definition.header
    symbol = UNKNOWN._replace(name=definition.header.tokens.words[_name_position(definition.header)])
    if header.kind == "function":
        with suppress(Mistake):
            symbol = function_symbol(header.tokens, header.node.nodes[0])
    pieces = {piece for chunk in definition.chunks for piece in chunk.pieces}
    names = frozenset(name for piece in pieces for name in piece.names)
    return Summary(symbol, names, frozenset(name for piece in pieces for name in _addressed(piece)))


def _has_statements(top: Pieces) -> bool:
    return any(piece.kind not in ("declare", "prototype", "bad") and piece.tokens.words != [";"] for piece, _ in top)


def _outer_scope(top: Pieces, summaries: list[Summary]) -> tuple[Context, dict[str, Symbol]]:
    """The functions and globals. Among top-level statements, a variable is global if a function uses it."""
    symbols: dict[str, Symbol] = {}
    variables: dict[str, Symbol] = {}
    depth = 0
    for piece, _ in top:
        depth += (piece.kind == "open") - (piece.kind == "close")
        with suppress(Mistake):
            if piece.kind == "bad" and summaries:
                symbols |= dict.fromkeys(piece.names, UNKNOWN) | symbols
            elif piece.kind == "prototype" and piece.tokens.words[_name_position(piece)] not in ("print", "input"):
                symbol = function_symbol(piece.tokens, piece.node.nodes[0])
                symbols[symbol.name] = symbol
            elif piece.kind == "declare" and depth == 0 and summaries:
                type, *declarators = piece.node.nodes[0].nodes
                for declarator in declarators:
                    symbols.setdefault(piece.tokens.words[declarator.first], UNKNOWN)
                    variables.setdefault(piece.tokens.words[declarator.first], declared(piece.tokens, type, declarator))
    if _has_statements(top):
        for name in [name for name in variables if not any(name in summary.names for summary in summaries)]:
            del variables[name], symbols[name]
    symbols |= variables
    symbols |= {each.symbol.name: each.symbol if each.symbol.params is not None else UNKNOWN for each in summaries}
    names = frozenset(name for name in variables if symbols[name] is variables[name])
    arrays = frozenset(name for name in names if variables[name].dimensions)
    addressed = {name for piece, _ in top for name in _addressed(piece)}.union(*(each.addressed for each in summaries))
    return Context(SEMANTICS, NOTATION, names, arrays, (names - arrays) & addressed), symbols


def _add_top(program: ToyProgram, top: Pieces, cached: Mapping[Hashable, object]) -> None:
    first = top[0][1]
    pieces = [(piece, line - first) for piece, line in top]
    directives = [(line - first, chunk.directive) for line, chunk in enumerate(program.chunks) if chunk.directive]
    key = (*pieces, *directives)
    function = cached.get(key)
    if not isinstance(function, ToyFunction):
        function = ToyFunction(TOP, program.context, pieces)
        Lowerer(function, program.outer[1], None).lower([])
        function.last_line = function.piece_span(len(pieces) - 1).end_line
        apply_directives(function, directives)
        for piece, line in pieces:
            if piece.kind == "prototype":
                at = _name_position(piece)
                span = span_in(piece.tokens.text, line, *piece.tokens.range(at))
                function.mentions.append(Occurrence("function", piece.tokens.words[at], span))
    program.cached_functions[key] = function
    program.units.append(Unit(function, first))


def _function(definition: Definition, symbol: Symbol, context: Context, symbols: dict[str, Symbol]) -> ToyFunction:
    function, header = ToyFunction(symbol.name, context, definition.pieces()), definition.header
    tokens = header.tokens
    function.name_span = span_in(tokens.text, 0, *tokens.range(_name_position(header)))
    function.last_line = function.piece_span(len(function.pieces) - 1).end_line
    try:
        if header.kind != "function":
            raise header.mistake()
        nodes = header.node.nodes[0].nodes[1:]
        params = list(zip(function_symbol(tokens, header.node.nodes[0]).params or (), nodes, strict=False))
        if not all(param.name for param, _ in params):
            raise Mistake("Every parameter of a function's definition needs a name", tokens.whole)
        if len(function.pieces) < 2 or function.pieces[1][0].kind != "open":
            raise Mistake("Expected '{' or ';' after the function's parameters", tokens.range(len(tokens.words) - 1))
    except Mistake as mistake:
        function.problems.append(problem(mistake, tokens.text, 0))
        function.garbled = True
        return function
    Lowerer(function, symbols, symbol.type).lower(params)
    if not definition.closed and not function.garbled:
        function.problems.append(Problem("syntax-error", function.name_span, f"Expected '}}' to end {function.name}"))
        function.garbled = True
    return function

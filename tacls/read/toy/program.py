"""Reads a whole toy file: finds the functions and globals, and lowers what has changed."""

from collections.abc import Hashable, Mapping
from typing import NamedTuple

from tacls.read.front_end import Changes, Leftovers, Parsed
from tacls.read.parsing.chunking import Chunk, Position, between
from tacls.read.parsing.function_checks import apply_directives, duplicate_functions
from tacls.read.parsing.grammar import Mistake
from tacls.read.parsing.mistakes import UNCLOSED_COMMENT, problem, unclosed_comment
from tacls.read.toy.lowering.function import ToyFunction
from tacls.read.toy.lowering.patching import patched
from tacls.read.toy.lowering.scoping import DECLARED_TWO_WAYS
from tacls.read.toy.lowering.statements import Surroundings, lowered
from tacls.read.toy.meaning.signatures import BUILT_IN
from tacls.read.toy.meaning.symbols import Macro, Symbol
from tacls.read.toy.meaning.top_level import Summary, TopLevel, has_statements, name_position
from tacls.read.toy.meaning.values import FLOAT_TYPES
from tacls.read.toy.syntax.pieces import GRAMMAR, LATER_KEYWORDS, ToyPiece, unmatched_brace
from tacls.read.toy.syntax.preprocessor import Scan
from tacls.read.toy.syntax.unsupported import feature_of, once_for_each_feature
from tacls.represent.ir.program import TOP, Context, Doubt, Function, Occurrence, Problem, Unit
from tacls.represent.text.diffing import changed_stretch
from tacls.represent.text.source import Source, TextEdit, span_in
from tacls.support.caching import lazy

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

    def summary(self) -> Summary:
        return Summary(between(self.chunks, Position(0, self.start), Position(len(self.chunks) - 1, self.stop)))


class ToyProgram(Parsed):
    language = "toy"
    comment = "//"
    scan: Scan
    cached_functions: dict[Hashable, Function]  # by everything that each was built from
    summaries: dict[Definition, Summary]
    top_level: TopLevel
    outer: tuple[Context, dict[str, Symbol]]

    @lazy
    def errors(self) -> list[Problem]:
        """After a directive that is not read, any other error may be due to it."""
        unread = min((each.span.line for each in self.scan.directives.problems), default=len(self.source.lines))
        own, found = self.scan.directives.problems, self.every_problem()
        return once_for_each_feature(
            [each for each in found if each.span.line < unread or feature_of(each.message) or each in own]
        )

    def spell(self, changes: Changes) -> list[TextEdit]:
        from tacls.read.toy.writing.inlining import OuterDeclarations
        from tacls.read.toy.writing.spelling import spell

        outer = OuterDeclarations(self.source.lines, self.units, self.scan.directives.definitions, self.top_level)
        return spell(self.source, self.units, outer, changes)

    def leftovers(self, original: Parsed) -> Leftovers:
        from tacls.read.toy.writing.leftovers import leftovers

        return leftovers(self.source, self.units, original.functions)

    def formatted(self, indent: str) -> list[str]:
        from tacls.read.toy.writing.formatting import formatted

        return formatted(self.source.lines, self.scan.chunked.chunks, indent)

    def keywords(self) -> list[str]:
        constants = (name for name, symbol in self.outer[1].items() if symbol.role in ("constant", "literal", "macro"))
        return sorted({*GRAMMAR.keywords.values(), *BUILT_IN, *constants} - self.functions.keys())

    def is_name(self, word: str) -> bool:
        return GRAMMAR.tokenize(word).names == [word] and word not in ("print", "input", *LATER_KEYWORDS)


def parse(source: Source, previous: Parsed | None) -> ToyProgram:
    previous = previous if isinstance(previous, ToyProgram) else None
    scan = Scan(source.lines, previous.scan if previous else None)
    directives = scan.directives
    definitions, top = _divide(scan.chunked.chunks, scan.chunked.notable_pieces())
    known = previous.summaries if previous else {}
    summaries = [known.get(definition) or definition.summary() for _, definition in definitions]
    key = [piece for piece, _ in top], directives.macros, bool(summaries)
    top_level = previous.top_level if previous and previous.top_level.key == key else TopLevel(*key)
    context, symbols = outer = top_level.scope_of(summaries)

    program = ToyProgram(context, [], unclosed_comment(scan.unclosed_comment) + directives.problems)
    program.source, program.scan, program.outer, program.top_level = source, scan, outer, top_level
    program.summaries = {definition: summary for (_, definition), summary in zip(definitions, summaries, strict=True)}
    program.initial = {
        name: 0.0 for name in context.globals if symbols[name].type in FLOAT_TYPES and not symbols[name].dimensions
    }
    cached = previous.cached_functions if previous and previous.outer == outer else {}
    program.cached_functions = {}
    if top or directives.definitions:
        _add_top(program, top, cached)
    same_header = {definition.header: definition for definition in known}
    for line, definition in definitions:
        function = cached.get(definition)
        if function is None:
            was = same_header.get(definition.header)
            function = _function(program, definition, was, cached.get(was))
        program.cached_functions[definition] = function
        program.units.append(Unit(function, line))
    program.problems += duplicate_functions(program.units)
    if program.errors:
        program.doubt = UNCLOSED_COMMENT if scan.unclosed_comment else _doubt(program, top, definitions)
    program.start = [TOP] if TOP in program.functions else []
    if "main" in program.functions and not has_statements(key[0]):
        program.start.append("main")
    return program


def _doubt(program: ToyProgram, top: Pieces, definitions: list[tuple[int, Definition]]) -> Doubt | None:
    if any(each.message.endswith(DECLARED_TWO_WAYS) for each in program.errors):
        return Doubt(0, "a name is declared in two ways, and either may be the one that is meant")
    braces = unmatched_brace(top, [(line, definition.closed) for line, definition in definitions])
    reason = "a preprocessor directive that is not read may change what follows it"
    directives = (Doubt(each.span.line, reason) for each in program.scan.directives.problems)
    return min(filter(None, (braces, *directives)), default=None)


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


def _add_top(program: ToyProgram, top: Pieces, cached: Mapping[Hashable, Function]) -> None:
    defined = program.scan.directives.definitions
    first = min([line for line, _ in defined[:1]] + [line for _, line in top[:1]])
    pieces = [(piece, line - first) for piece, line in top]
    chunks, notable = program.scan.chunked.chunks, program.scan.chunked.notable.numbers
    directives = [(line - first, directive) for line in notable if (directive := chunks[line].directive)]
    macros = [(line - first, macro) for line, macro in defined]
    key = (*pieces, *directives, *macros)
    function = cached.get(key)
    if not isinstance(function, ToyFunction):
        surroundings = Surroundings(program.outer[1], declared=program.top_level.declared)
        function = lowered(lambda: ToyFunction(TOP, program.context, pieces), surroundings)
        function.mentions += [each for line, macro in macros for each in _names_in_macro(macro, line, program.outer[1])]
        ends = (function.piece_span(len(pieces) - 1).end_line if pieces else 0, *(line for line, _ in macros))
        function.last_line = max(ends)
        apply_directives(function, directives)
    program.cached_functions[key] = function
    program.units.append(Unit(function, first))


def _names_in_macro(macro: Macro, line: int, symbols: dict[str, Symbol]) -> list[Occurrence]:
    tokens = macro.tokens
    named = (at for at in range(2, len(tokens.words)) if tokens.kinds[at] == "NAME" and tokens.words[at] in symbols)
    return [
        Occurrence(
            "variable" if symbols[tokens.words[at]].is_variable else "constant",
            tokens.words[at],
            span_in(tokens.text, line, *tokens.range(at)),
            at == 2,
        )
        for at in named
    ]


def _function(program: ToyProgram, definition: Definition, was: Definition | None, old: Function | None) -> ToyFunction:
    """`was` and `old` are the function's last version, if the names outside it still mean the same."""
    header, pieces, (context, symbols) = definition.header, program.summaries[definition].pieces, program.outer
    name, symbol, signature, mistake, _ = program.top_level.functions[header]
    tokens, params = header.tokens, list(zip(symbol.params or (), signature.nodes, strict=False))
    if not all(param.name for param, _ in params):
        mistake = Mistake("Every parameter of a function's definition needs a name", tokens.whole)
    elif name in program.scan.directives.macros:
        mistake = Mistake(
            f"{name} is a macro, so it cannot be declared", tokens.range(name_position(header)), "type-error"
        )
    elif not mistake and (len(pieces) < 2 or pieces[1][0].kind != "open"):
        mistake = Mistake("Expected '{' or ';' after the function's parameters", tokens.range(len(tokens.words) - 1))
    if mistake or symbol.is_unknown:
        function = ToyFunction(name, context, pieces)
        function.problems += [problem(mistake, tokens.text, 0)] if mistake else []
        function.garbled = True
    else:
        changed = was and changed_stretch(was.chunks, definition.chunks)
        reused = patched(old, pieces, changed) if changed and isinstance(old, ToyFunction) else None
        surroundings = Surroundings(symbols, symbol.type, params)
        function = reused or lowered(lambda: ToyFunction(name, context, pieces), surroundings)
    function.name_span = span_in(tokens.text, 0, *tokens.range(name_position(header)))
    function.last_line = function.piece_span(len(pieces) - 1).end_line
    if not definition.closed and not function.garbled:
        function.problems.append(Problem("syntax-error", function.name_span, f"Expected '}}' to end {function.name}"))
        function.garbled = True
    return function

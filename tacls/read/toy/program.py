"""Reads a whole toy file: finds the functions and globals, and lowers what has changed."""

from collections.abc import Hashable, Mapping, Sequence
from typing import NamedTuple

from tacls.read.front_end import Changes, Leftovers, Parsed
from tacls.read.parsing.chunking import Chunked, Excerpt, Position, between
from tacls.read.parsing.directives import directive_in
from tacls.read.parsing.function_checks import apply_directives, duplicate_functions
from tacls.read.parsing.grammar import Mistake
from tacls.read.parsing.mistakes import UNCLOSED_COMMENT, problem, unclosed_comment
from tacls.read.toy.lowering.function import ToyFunction
from tacls.read.toy.lowering.patching import patched
from tacls.read.toy.lowering.scoping import DECLARED_TWO_WAYS
from tacls.read.toy.lowering.statements import Surroundings, lowered
from tacls.read.toy.meaning.signatures import BUILT_IN
from tacls.read.toy.meaning.symbols import Symbol
from tacls.read.toy.meaning.top_level import Summary, TopLevel, addressed_by, has_statements
from tacls.read.toy.meaning.types import CType, spelled
from tacls.read.toy.preprocessing.names import NamesInDirectives, require_complete_rename
from tacls.read.toy.preprocessing.scan import Scan
from tacls.read.toy.preprocessing.variations import Conditionals, Dependence, Seamed, Variation, of_macros
from tacls.read.toy.syntax.pieces import GRAMMAR, LATER_KEYWORDS, ToyPiece, with_expansions
from tacls.read.toy.syntax.recovery import unmatched_brace
from tacls.read.toy.syntax.unsupported import feature_of, once_for_each_feature
from tacls.read.writing.text_changes import touches
from tacls.represent.ir.edits import Unspellable
from tacls.represent.ir.program import TOP, Context, Doubt, Function, Occurrence, Problem, Unit
from tacls.represent.text.diffing import changed_stretch
from tacls.represent.text.source import Source, TextEdit, span_in
from tacls.support.caching import lazy

Pieces = list[tuple[ToyPiece, int]]
_INDEPENDENT = Dependence()


class Definition(NamedTuple):
    line: int
    text: Excerpt[ToyPiece]
    closed: bool


class ToyProgram(Parsed):
    language = "toy"
    comment = "//"
    summaries: dict[Excerpt[ToyPiece], Summary]

    def __init__(self, source: Source, previous: "ToyProgram | None") -> None:
        self.source = source
        self.scan: Scan = Scan(source.lines, previous.scan if previous else None)
        definitions, top = _divide(self.scan.chunked)
        known = previous.summaries if previous else {}
        summaries = [known.get(each.text) or Summary(each.text.pieces()) for each in definitions]
        key = [piece for piece, _ in top], self.scan.constants, bool(summaries)
        self.top_level: TopLevel = previous.top_level if previous and previous.top_level.key == key else TopLevel(*key)
        self.outer: tuple[Context, dict[str, Symbol]] = self.top_level.scope_of(summaries)
        context, symbols = self.outer
        super().__init__(context, [], unclosed_comment(self.scan.unclosed_comment) + self.scan.problems)
        self.summaries = {each.text: summary for each, summary in zip(definitions, summaries, strict=True)}
        self.initial = {name: 0.0 for name in context.globals if symbols[name].type.is_float}
        cached = previous.cached_functions if previous and previous.outer == self.outer else {}
        self.cached_functions: dict[Hashable, Function] = {}  # by everything that each was built from
        self._conditionals: Conditionals | None = None
        if self.scan.directives.groups or self.scan.directives.alternatives:
            self._conditionals = Conditionals(
                self.scan, top, self.top_level, previous._conditionals if previous else None
            )
        if self.scan.directives.own_macros:
            self.outside = Unit(NamesInDirectives(context, self.scan, symbols), 0)
        if top or self.scan.constants:
            self._add_top(top, cached)
        same_header = {text.header: text for text in known}
        for definition, summary in zip(definitions, summaries, strict=True):
            dependence = _INDEPENDENT
            if self._conditionals:
                dependence = self._conditionals.for_function(
                    summary, self.top_level.functions[summary.header].word, definition.line
                )
            function_key = definition.text if dependence == _INDEPENDENT else (definition.text, dependence)
            function = cached.get(function_key)
            if function is None:
                was = same_header.get(definition.text.header)
                function = self._function(definition, dependence, was, cached.get(was))
            self.cached_functions[function_key] = function
            self.units.append(Unit(function, definition.line))
        self.problems += duplicate_functions(self.units)
        if self.errors:
            self.doubt = UNCLOSED_COMMENT if self.scan.unclosed_comment else self._doubt(top, definitions)
        self.start = [TOP] if TOP in self.functions else []
        if "main" in self.functions and not has_statements(self.top_level.pieces):
            self.start.append("main")

    def _add_top(self, top: Pieces, cached: Mapping[Hashable, Function]) -> None:
        defined = [line for line, _ in self.scan.definitions]
        first = min(defined[:1] + [line for _, line in top[:1]])
        pieces = [(piece, line - first) for piece, line in top]
        chunks, notable = self.scan.chunked.chunks, self.scan.chunked.notable.numbers
        comments = [line for line in notable if not chunks[line].pieces]
        directives = [(line - first, directive) for line in comments if (directive := directive_in(chunks[line].text))]
        expanded = with_expansions(
            (line - first, chunks[line]) for line in sorted({*comments, *(line for _, line in top)})
        )
        variations: list[Variation] = []
        if self._conditionals and has_statements(self.top_level.pieces):
            variations = [*self._conditionals.within(0, len(chunks), first), *of_macros(expanded)]
        last_line = max(defined, default=first) - first
        key = (*pieces, *directives, *expanded, *variations, last_line)
        function = cached.get(key)
        if not isinstance(function, ToyFunction):
            seamed, addressed = Seamed(pieces, variations, 0), addressed_by(piece for piece, _ in pieces)
            declared = {seamed.position(at): each for at, each in self.top_level.declared.items()}
            surroundings = Surroundings(self.outer[1], self.top_level.type_words, declared=declared)
            function = lowered(lambda: ToyFunction(TOP, self.context, seamed.pieces, addressed), surroundings)
            function.expanded = expanded
            seamed.finish(function)
            function.last_line = max(last_line, function.piece_span(-1).end_line if pieces else 0)
            apply_directives(function, directives)
        self.cached_functions[key] = function
        self.units.append(Unit(function, first))

    def _function(
        self, definition: Definition, dependence: Dependence, was: Excerpt[ToyPiece] | None, old: Function | None
    ) -> ToyFunction:
        """`was` and `old` are the function's last version, if the names outside it still mean the same."""
        text, (context, symbols) = definition.text, self.outer
        tokens, pieces, addressed = text.header.tokens, self.summaries[text].pieces, self.summaries[text].addressed
        name, symbol, _, position, mistake, _, _, params = self.top_level.functions[text.header]
        name_range = tokens.name_range(position)
        if not all(param.word for param in params):
            mistake = Mistake("Every parameter of a function's definition needs a name", tokens.whole)
        elif not mistake and (unsized := _without_a_size(symbol.type)):
            mistake = Mistake(f"{spelled(unsized)} is not defined here", name_range, "type-error")
        elif name in self.scan.constants:
            mistake = Mistake(f"{name} is a macro, so it cannot be declared", name_range, "type-error")
        elif not mistake and (len(pieces) < 2 or pieces[1][0].kind != "open"):
            mistake = Mistake(
                "Expected '{' or ';' after the function's parameters", tokens.range(len(tokens.words) - 1)
            )
        expanded = with_expansions(enumerate(text.chunks))
        if mistake or symbol.is_unknown:
            function = ToyFunction(name, context, pieces, addressed)
            function.problems += [problem(mistake, tokens.text, 0)] if mistake else []
            function.is_unreadable = True
        else:
            seamed = Seamed(pieces, [*dependence.variations, *of_macros(expanded)] if self._conditionals else [], 2)
            is_plain = seamed.pieces is pieces and was != text and not (old and old.gaps)
            changed = was and is_plain and changed_stretch(was.chunks, text.chunks)
            reused = patched(old, pieces, addressed, changed) if changed and isinstance(old, ToyFunction) else None
            surroundings = Surroundings(symbols, self.top_level.type_words, symbol.type.inner, params)
            function = reused or lowered(lambda: ToyFunction(name, context, seamed.pieces, addressed), surroundings)
            seamed.finish(function)
        function.expanded = expanded
        function.has_other_types |= dependence.has_other_types
        function.name_span = span_in(tokens.text, 0, *name_range)
        function.closing_span = function.piece_span(-1)
        function.last_line = function.closing_span.end_line
        if not definition.closed and not function.is_unreadable:
            function.problems.append(
                Problem("syntax-error", function.name_span, f"Expected '}}' to end {function.name}")
            )
            function.is_unreadable = True
        return function

    def _doubt(self, top: Pieces, definitions: list[Definition]) -> Doubt | None:
        if any(each.message.endswith(DECLARED_TWO_WAYS) for each in self.errors):
            return Doubt(0, "a name is declared in two ways, and either may be the one that is meant")
        braces = unmatched_brace(top, [(each.line, each.closed) for each in definitions])
        reason = "a preprocessor directive that is not read may change what follows it"
        directives = (Doubt(each.span.line, reason) for each in self.scan.problems)
        return min(filter(None, (braces, *directives)), default=None)

    @lazy
    def errors(self) -> list[Problem]:
        """After a directive that is not read, any other error may be due to it."""
        unread = min((each.span.line for each in self.scan.problems), default=len(self.source.lines))
        own, found = self.scan.problems, self.every_problem()
        sure = [each for each in found if each.span.line < unread or feature_of(each.message) or each in own]
        return once_for_each_feature(self._without_fixes_in_macros(sure))

    def _without_fixes_in_macros(self, problems: list[Problem]) -> list[Problem]:
        """Such a fix would replace the whole invocation."""
        units = self.units if any(each.fixes for each in problems) else ()
        spans = [span.shifted(line) for function, line in units for span in function.expansions()]
        return [
            each._replace(fixes=()) if each.fixes and touches([each.fix_span or each.span], spans) else each
            for each in problems
        ]

    def reads_like(self, before: Parsed) -> bool:
        from tacls.read.toy.writing.frozen import has_new_expansion

        assert isinstance(before, ToyProgram)
        return super().reads_like(before) and not has_new_expansion(
            before.scan.expanded.lines, self.scan.expanded.lines
        )

    def renaming(self, found: Sequence[tuple[Unit, Occurrence]], new: str) -> None:
        if (self.scan.directives.own_macros or self.scan.directives.groups) and self.is_name(new):
            edits = (TextEdit(each.span.shifted(at.line), new) for at, each in found)
            edited = ToyProgram(self.source.edited(edits), self)
            require_complete_rename(self.scan, self.units, edited.units, found[0], new)

    def spell(self, changes: Changes) -> list[TextEdit]:
        from tacls.read.toy.writing.inlining import OuterDeclarations
        from tacls.read.toy.writing.spelling import spell

        outer = OuterDeclarations(self.source.lines, self.units, self.scan.definitions, self.top_level)
        return spell(self.source, self.units, outer, changes)

    def leftovers(self, original: Parsed) -> Leftovers:
        from tacls.read.toy.writing.leftovers import leftovers

        units = [unit for unit in self.units if not unit.function.gaps]  # other settings may use what seems unused
        try:
            return leftovers(self.source, units, original.functions)
        except Unspellable:
            return Leftovers([], [])

    def formatted(self, indent: str) -> list[str]:
        from tacls.read.toy.writing.formatting import formatted

        return formatted(self.source.lines, self.scan.chunked.chunks, self.scan.left_out, indent)

    def is_left_out(self, line: int) -> bool:
        return any(line in lines for lines in self.scan.left_out)

    def keywords(self) -> list[str]:
        constants = (
            name for name, symbol in self.outer[1].items() if symbol.role in ("constant", "literal", "macro", "typedef")
        )
        return sorted(
            {*GRAMMAR.keywords.values(), *BUILT_IN, *constants, *self.scan.directives.own_macros}
            - self.functions.keys()
        )

    def is_name(self, word: str) -> bool:
        return GRAMMAR.tokenize(word).names == [word] and word not in ("print", "input", *LATER_KEYWORDS)


def _divide(text: Chunked[ToyPiece]) -> tuple[list[Definition], Pieces]:
    """The functions, and the pieces outside them."""
    marks = [mark for mark in text.notable_pieces() if mark[2].kind in ("open", "close", "function", "bad")]
    following = [*(piece.kind for _, _, piece in marks[1:]), ""]
    definitions, top = [], Pieces()
    depth, start, outside = 0, None, Position(0, 0)

    def close(start: Position, stop: Position, closed: bool) -> Position:
        definitions.append(Definition(start.line, text.excerpt(start, stop), closed))
        return stop

    for (line, number, piece), next_kind in zip(marks, following, strict=False):
        if piece.kind == "open":
            depth += 1
        elif piece.kind == "close":
            if start and depth <= 1:  # at 0, it closes a brace that the function never opened
                outside, start = close(start, Position(line, number + 1), depth == 1), None
            depth = max(depth - 1, 0)
        elif piece.kind == "function" or (not depth and piece.resembles_function and next_kind == "open"):
            if start:
                outside = close(start, Position(line, number), False)
            top += between(text.chunks, outside, Position(line, number))
            start, depth = Position(line, number), 0
    if start:
        close(start, Position(len(text.chunks), 0), False)
    else:
        top += between(text.chunks, outside, Position(len(text.chunks), 0))
    return definitions, top


def _without_a_size(function: CType) -> CType | None:
    """A struct that the function takes or returns, although it is only declared."""
    types = (function.of, *(function.params or ()))
    return next((type for type in types if type and type.record and not type.is_complete), None)


parse = ToyProgram

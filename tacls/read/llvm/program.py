"""Reads a whole file of LLVM IR: finds its functions and the statements outside them."""

from collections.abc import Hashable, Iterator, Mapping, Sequence

from tacls.read.front_end import Changes, Parsed
from tacls.read.llvm.function import LlvmFunction, shared_occurrences
from tacls.read.llvm.lowering.values import NOTATION, SEMANTICS
from tacls.read.llvm.module import Module
from tacls.read.llvm.rows import Row
from tacls.read.llvm.syntax.names import BARE
from tacls.read.llvm.syntax.splitting import CHUNKER
from tacls.read.llvm.syntax.statements import Statement
from tacls.read.llvm.syntax.vocabulary import KEYWORDS
from tacls.read.parsing.chunking import Chunked, Excerpt, Extent, Position, between
from tacls.read.parsing.grammar import Mistake
from tacls.read.parsing.mistakes import problem
from tacls.represent.ir.program import Context, Doubt, Function, Occurrence, Problem, Unit
from tacls.represent.text.source import Source, Span, TextEdit, span_in, without_end_spaces
from tacls.support.caching import Memo
from tacls.support.words import shortened

Placed = tuple[Statement, int]  # with its line
_CODE = ("instruction", "label", "debug", "close")
_IN_FUNCTIONS = (*_CODE, "function", "bad")


class Outline:
    def __init__(self, chunked: Chunked[Statement]) -> None:
        self._chunks = chunked.chunks
        self.functions: list[Extent] = []
        self.notable: list[Placed] = []  # all that a module is made from, wherever it stands
        self.outside: list[Placed] = []  # those of them that are in no function
        self.problems: list[Problem] = []
        self.doubt: Doubt | None = None
        self._with_strangers: set[Position] = set()  # the functions that hold statements of another kind
        self._find_functions(chunked.notable.numbers)

    def statements_of(self, start: Position, text: Excerpt[Statement]) -> tuple[list[Statement], list[int]]:
        """With the line of each, counting from the function's first. What belongs outside functions is left out."""
        statements = [statement for chunk in text.chunks for statement in chunk.pieces]
        lines = [line for line, chunk in enumerate(text.chunks) for _ in chunk.pieces]
        own = slice(text.start, len(statements) - len(text.chunks[-1].pieces) + text.stop)
        if start not in self._with_strangers:
            return statements[own], lines[own]
        kept = [at for at in range(len(statements))[own] if statements[at].kind in _IN_FUNCTIONS]
        return [statements[at] for at in kept], [lines[at] for at in kept]

    def _find_functions(self, notable_lines: list[int]) -> None:
        opened: Position | None = None
        closed = Position(0, 0)
        misplaced: list[Placed] = []  # they are, unless it is the closing brace that is missing
        for line in notable_lines:
            for number, statement in enumerate(self._chunks[line].pieces):
                if statement.kind == "function":
                    self._end(opened, closed, Position(line, number))
                    opened, misplaced = Position(line, number), []
                elif statement.kind == "close" and opened:
                    closed = Position(line, number + 1)
                    self.functions.append(Extent(opened, closed))
                    self.problems += [_error(each, "This must stand outside every function") for each in misplaced]
                    opened = None
                elif not opened and statement.kind not in _CODE:
                    self.outside.append((statement, line))
                elif opened and statement.kind not in _IN_FUNCTIONS:
                    self._with_strangers.add(opened)
                    misplaced += [(statement, line)] * (statement.tokens.words[0] != "uselistorder")
                if statement.declaration or statement.source_variable:
                    self.notable.append((statement, line))
        self._end(opened, closed, Position(len(self._chunks), 0))

    def _end(self, opened: Position | None, closed: Position, stop: Position) -> None:
        """What lies before a new function, or before the end of the file, ends there."""
        if opened:
            self.functions.append(Extent(opened, stop))
        else:
            self._check_gap(Extent(closed, stop))

    def _check_gap(self, gap: Extent) -> None:
        stray = next((each for each in between(self._chunks, *gap) if each[0].kind in _CODE), None)
        if stray:
            self.problems.append(_error(stray, "Expected a function, such as define i32 @main() { … }, or a global"))
            # A brace too many may have cut the function above short.
            above = [each.start.line for each in self.functions if each.stop == gap.start]
            if above and not self.doubt and any(each.kind == "close" for each, _ in between(self._chunks, *gap)):
                self.doubt = Doubt(above[0], "the braces do not match")


def _error(placed: Placed, message: str) -> Problem:
    statement, line = placed
    return problem(Mistake(message, statement.tokens.whole), statement.tokens.text, line)


class LlvmProgram(Parsed):
    language = "llvm"
    comment = ";"
    usual_indent = "  "
    rows: Memo[Statement, Row]

    def __init__(self, source: Source, previous: "LlvmProgram | None") -> None:
        self.source = source
        self.chunked: Chunked[Statement] = Chunked(CHUNKER, source.lines, previous.chunked if previous else None)
        chunks, outline = self.chunked.chunks, Outline(self.chunked)
        self.module: Module = Module(statement for statement, _ in outline.notable)
        super().__init__(Context(SEMANTICS, NOTATION, self.module.variables), [], outline.problems)
        self._add_functions(outline, self._reuse(previous))
        for statement, line in outline.outside:
            self.problems += [problem(each, statement.tokens.text, line) for each in self.rows[statement].mistakes]
        self.problems += _defined_twice(outline.notable)
        self.outside = Unit(_Outside(self.context, outline.outside, self.module), 0)
        self.doubt, self.only_analysed = outline.doubt, "LLVM IR"
        self.start = ["main"] if "main" in self.functions else []
        if len(self.rows) > 2 * len(chunks) + 200:
            self.rows.trim([statement for chunk in chunks for statement in chunk.pieces])

    def _reuse(self, previous: "LlvmProgram | None") -> Mapping[Hashable, LlvmFunction]:
        """Gives the program the rows that still hold, and returns the functions that do."""
        module = self.module
        changed = module.changes_since(previous.module) if previous else None
        if previous and changed == set():
            self.rows = previous.rows
            return previous.cached_functions
        self.rows = Memo(lambda statement: Row(statement, module))
        if previous is None or changed is None:
            return {}
        rows = list(previous.rows.items())  # another thread may be adding to them
        stale = {each for each, _ in rows if each.globals and any(name in changed for name, _ in each.globals)}
        self.rows.update(pair for pair in rows if pair[0] not in stale)
        functions = previous.cached_functions.items()
        return {key: each for key, each in functions if stale.isdisjoint(each.body.statements)}

    def _add_functions(self, outline: Outline, known: Mapping[Hashable, LlvmFunction]) -> None:
        self.cached_functions: dict[Hashable, LlvmFunction] = {}  # by the text of each
        unknown_words: set[str] = set()
        for start, stop in outline.functions:
            key = self.chunked.excerpt(start, stop)
            if (function := known.get(key)) is None:
                statements, lines = outline.statements_of(start, key)
                function = LlvmFunction(list(map(self.rows.__getitem__, statements)), lines, self.module)
            self.cached_functions[key] = function
            self.units.append(Unit(function, start.line))
            for remark in function.remarks:
                if remark.code != "opaque-statement" or remark.message not in unknown_words:
                    self.remarks.append(remark.shifted(start.line))
                    unknown_words.add(remark.message)

    def spell(self, changes: Changes) -> list[TextEdit]:
        from tacls.read.llvm.editing import spell

        return spell(self.source, changes)

    def renaming(self, found: Sequence[tuple[Unit, Occurrence]], new: str) -> list[TextEdit]:
        from tacls.read.llvm.editing import renaming

        return renaming(self.source, self.module, found, new)

    def formatted(self, indent: str) -> list[str]:
        """Only indents. Compilers space LLVM IR as they like, and a diff against their output should stay quiet."""
        result = self.source.lines.copy()
        for number, chunk in enumerate(self.chunked.chunks):
            # A statement of several lines stays as it is, since a string may run over them. So does one with a mistake.
            if chunk.pieces and not any(each.mistake or "\n" in each.tokens.text for each in chunk.pieces):
                is_indented = chunk.pieces[0].kind in ("instruction", "debug")
                result[number] = indent * is_indented + without_end_spaces(result[number]).lstrip(" \t")
        return result

    def keywords(self) -> list[str]:
        return KEYWORDS

    def is_name(self, word: str) -> bool:
        return BARE.fullmatch(word) is not None

    def reads_like(self, before: Parsed) -> bool:
        """Nothing is inferred from the whole file, and the errors include all that a rewrite could break."""
        return len(self.errors) <= len(before.errors)


class _Outside(Function):
    """Stands for the statements outside the functions, so that their names can be found."""

    def __init__(self, context: Context, statements: list[Placed], module: Module) -> None:
        super().__init__("", context)
        self._statements, self._module = statements, module

    def occurrences(self) -> Iterator[Occurrence]:
        for statement, line in self._statements:
            yield from shared_occurrences(statement, line, self._module)


def _defined_twice(statements: list[Placed]) -> Iterator[Problem]:
    firsts: dict[str, Placed] = {}
    for placed in statements:
        declaration = placed[0].declaration
        if declaration and (first := firsts.setdefault(declaration.name.text, placed)) is not placed:
            code, message = "duplicate-value", f"{shortened(declaration.name.text)} is defined twice"
            if declaration.kind == "function":
                code, message = "duplicate-label", f"{message}. A function has one define or one declare, never both"
            yield Problem(code, _name_span(placed), message, related=((_name_span(first), "first defined here"),))


def _name_span(placed: Placed) -> Span:
    statement, line = placed
    assert statement.declaration
    return span_in(statement.tokens.text, line, *statement.declaration.name.range)


parse = LlvmProgram

"""Reads a whole file of LLVM IR."""

from collections.abc import Hashable, Iterator, Mapping, Sequence

from tacls.read.front_end import Changes, Parsed
from tacls.read.llvm.function import LlvmFunction
from tacls.read.llvm.lowering.values import NOTATION, SEMANTICS
from tacls.read.llvm.module import Module
from tacls.read.llvm.occurrences import shared_occurrences
from tacls.read.llvm.outline import Extent, Outline, Placed
from tacls.read.llvm.rows import Row
from tacls.read.llvm.syntax.names import BARE
from tacls.read.llvm.syntax.splitting import Split
from tacls.read.llvm.syntax.statements import Statement
from tacls.read.llvm.syntax.vocabulary import KEYWORDS
from tacls.read.parsing.unread_text import problem
from tacls.represent.ir.program import Context, Function, Occurrence, Problem, Unit
from tacls.represent.text.source import Source, Span, TextEdit, span_in
from tacls.support.caching import Memo
from tacls.support.words import shortened


class LlvmProgram(Parsed):
    language = "llvm"
    comment = ";"
    usual_indent = "  "
    split: Split
    module: Module
    rows: Memo[Statement, Row]

    def spell(self, changes: Changes) -> list[TextEdit]:
        from tacls.read.llvm.writing.spelling import spell

        return spell(self.source, changes)

    def renaming(self, found: Sequence[tuple[Unit, Occurrence]], new: str) -> list[TextEdit]:
        from tacls.read.llvm.writing.renaming import renaming

        return renaming(self.source, self.module, found, new)

    def formatted(self, indent: str) -> list[str]:
        from tacls.read.llvm.writing.formatting import indented

        return indented(self.source.lines, self.split.chunks, indent)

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


def parse(source: Source, previous: Parsed | None) -> LlvmProgram:
    previous = previous if isinstance(previous, LlvmProgram) else None
    split = Split(source.lines, previous.split if previous else None)
    chunks, outline = split.chunks, Outline(split)
    module = Module(statement for statement, _ in outline.notable)
    program = LlvmProgram(Context(SEMANTICS, NOTATION, module.variables), [], outline.problems)
    program.source, program.split, program.module = source, split, module
    _add_functions(program, outline, _reuse(program, previous))
    for statement, line in outline.outside:
        program.problems += [problem(each, statement.tokens.text, line) for each in program.rows[statement].mistakes]
    program.problems += _defined_twice(outline.notable)
    program.outside = Unit(_Outside(program.context, outline.outside, module), 0)
    program.doubt, program.only_analysed = outline.doubt, "LLVM IR"
    program.start = ["main"] if "main" in program.functions else []
    if len(program.rows) > 2 * len(chunks) + 200:
        program.rows.trim([statement for chunk in chunks for statement in chunk.pieces])
    return program


def _reuse(program: LlvmProgram, previous: LlvmProgram | None) -> Mapping[Hashable, Function]:
    """Gives the program the rows that still hold, and returns the functions that do."""
    module = program.module
    changed = module.changes_since(previous.module) if previous else None
    if previous and changed == set():
        program.rows = previous.rows
        return previous.cached_functions
    program.rows = Memo(lambda statement: Row(statement, module))
    if previous is None or changed is None:
        return {}
    rows = list(previous.rows.items())  # another thread may be adding to them
    stale = {each for each, _ in rows if each.globals and any(name in changed for name, _ in each.globals)}
    program.rows.update(pair for pair in rows if pair[0] not in stale)
    return {
        key: each
        for key, each in previous.cached_functions.items()
        if isinstance(each, LlvmFunction) and stale.isdisjoint(each.body.statements)
    }


def _add_functions(program: LlvmProgram, outline: Outline, known: Mapping[Hashable, Function]) -> None:
    program.cached_functions = {}
    unknown_words: set[str] = set()
    for start, stop in outline.functions:
        key = (tuple(program.split.chunks[start.line : stop.line + 1]), start.number, stop.number)
        function = known.get(key)
        if not isinstance(function, LlvmFunction):
            statements, lines = outline.statements_of(Extent(start, stop))
            function = LlvmFunction(list(map(program.rows.__getitem__, statements)), lines, program.module)
        program.cached_functions[key] = function
        program.units.append(Unit(function, start.line))
        for remark in function.remarks:
            if remark.code != "opaque-statement" or remark.message not in unknown_words:
                program.remarks.append(remark.shifted(start.line))
                unknown_words.add(remark.message)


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

"""Puts one function together from its statements: its instructions, its errors and its names.

Unlike LLVM, checking goes on after the first error. The span of a name takes in its `%` or `@`.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from tacls.read.llvm.body import Body
from tacls.read.llvm.checking.blocks import check_blocks, check_phis
from tacls.read.llvm.checking.names import check_definitions, gap_in, report_undefined
from tacls.read.llvm.checking.report import Report
from tacls.read.llvm.checking.uses import Uses
from tacls.read.llvm.lowering.instructions import lower_function
from tacls.read.llvm.lowering.memory import subscripts_of, variables_of
from tacls.read.llvm.lowering.values import NOTATION, SEMANTICS
from tacls.read.llvm.module import Module
from tacls.read.llvm.rows import Row
from tacls.read.llvm.syntax.statements import Statement
from tacls.read.llvm.syntax.types import same
from tacls.read.parsing.grammar import Mistake
from tacls.represent.ir.program import Context, Function, Occurrence, Problem, Subscript
from tacls.represent.text.source import span_in
from tacls.support.words import shortened


class LlvmFunction(Function):
    def __init__(self, rows: Sequence[Row], lines: list[int], module: Module) -> None:
        self.body = body = Body([row.statement for row in rows], lines)
        self._module = module
        head = body.statements[0].declaration
        # A global that the function does not name would only fill its tables.
        named = frozenset({name for row in rows for name in row.globals})
        super().__init__(head.name.text[1:] if head else "", Context(SEMANTICS, NOTATION, named, frozenset(), named))
        self.name_span = body.span(0, head and head.name.range)
        self.last_line = body.span(len(rows) - 1).end_line
        self.is_replaceable = bool(head and head.is_elsewhere)
        self.params = tuple(body.parameters)
        for name, parameter in zip(self.params, head.parameters if head else (), strict=True):
            self.param_spans[name] = body.span(0, parameter.name.range if parameter.name else parameter.range)
        self.variables = variables_of(body, rows, module)  # the name of each, by its pointer
        self.in_memory = named.union(self.variables.values())
        self.first_indexes = lower_function(self, body, rows, self.variables, module)
        _check_function(Report(self, body, self.first_indexes), rows, module)
        remarked = [(position, row.remark) for position, row in enumerate(rows) if row.remark]
        self.remarks = [Problem(each.code, body.span(at, each.range), each.message) for at, each in remarked]
        self.remarks += gap_in(body)

    def subscripts(self) -> Iterable[Subscript]:
        return subscripts_of(self.body, self.first_indexes, self._module) if self.body.positions_of("address") else ()

    def occurrences(self) -> Iterator[Occurrence]:
        yield from _local_occurrences(self.body, self.variables, self._module)
        for statement, line in zip(self.body.statements, self.body.lines, strict=True):
            yield from shared_occurrences(statement, line, self._module)


def _check_function(report: Report, rows: Sequence[Row], module: Module) -> None:
    body = report.body
    for position in [at for at, row in enumerate(rows) if row.mistakes]:
        for mistake in rows[position].mistakes:
            report.add(position, mistake, is_clear=mistake.code == "undefined-value")
    if body.stop == len(rows):
        head = body.statements[0]
        where = head.declaration.name.range if head.declaration else head.tokens.whole
        report.add(0, Mistake("Expected '}' to end this function", where))
    if rows[0].statement.mistake:  # its parameters are only guessed
        report.doubt(range(1, body.stop))
    check_definitions(report)
    edges = check_blocks(report)
    check_phis(report, edges, body.positions_of("phi"))
    Uses(report, rows, edges, module).check()
    for position in body.positions_of("debug"):
        for name in body.statements[position].described:
            if name.text not in body.definitions and name.text not in module.types:
                report_undefined(report, position, name, wants_label=False)
    _check_returns(report, module)


def _check_returns(report: Report, module: Module) -> None:
    body, head = report.body, report.body.statements[0].declaration
    for block in body.blocks if head and head.type else ():
        last = body.last_of(block).instruction
        if head and head.type and last and last.form == "return" and last.subject:
            wanted = head.type.parts[0]
            if not same(last.subject, wanted, module.types):
                name, given = shortened(head.name.text), shortened(last.subject.text)
                mistake = Mistake(f"{name} returns {shortened(wanted.text)}, not {given}", last.range, "type-error")
                report.add(block.positions[-1], mistake, [(0, head.name.range, "its result type is stated here")])


def _local_occurrences(body: Body, variables: Mapping[str, str], module: Module) -> Iterator[Occurrence]:
    for position, statement in enumerate(body.statements):
        for name in statement.locals:
            span, defines = body.span(position, name.range), name == statement.defines or not position
            if name.text in body.block_named:
                yield Occurrence("label", name.text, span, defines)
            elif name.text in module.types and name.text not in body.definitions:
                yield Occurrence("type", name.text, span)
            else:
                yield Occurrence("variable", variables.get(name.text, name.text), span, defines)


def shared_occurrences(statement: Statement, line: int, module: Module) -> Iterator[Occurrence]:
    """Of functions, globals and types. As in the IR, a function's name has no `@`."""
    text, declared = statement.tokens.text, statement.declaration and statement.declaration.name
    for name in statement.type_names:
        yield Occurrence("type", name.text, span_in(text, line, *name.range), name == declared)
    for name in statement.globals:
        symbol, span = module.symbols.get(name.text), span_in(text, line, *name.range)
        if symbol.kind == "function" if symbol else statement.instruction and statement.instruction.callee == name.text:
            yield Occurrence("function", name.text[1:], span, name == declared)
        else:
            kind = "variable" if name.text in module.variables else "constant"
            yield Occurrence(kind, name.text, span, name == declared)

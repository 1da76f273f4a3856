"""Puts one function together from its statements: its instructions, its errors and its names."""

from collections.abc import Iterable, Iterator, Sequence

from tacls.read.llvm.body import Body
from tacls.read.llvm.checking.functions import check_function
from tacls.read.llvm.checking.names import gap_in
from tacls.read.llvm.checking.report import Report
from tacls.read.llvm.lowering.functions import lower_function
from tacls.read.llvm.lowering.subscripts import subscripts_of
from tacls.read.llvm.lowering.values import NOTATION, SEMANTICS
from tacls.read.llvm.lowering.variables import variables_of
from tacls.read.llvm.module import Module
from tacls.read.llvm.occurrences import local_occurrences, shared_occurrences
from tacls.read.llvm.rows import Row
from tacls.represent.ir.program import Context, Function, Occurrence, Problem, Subscript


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
        check_function(Report(self, body, self.first_indexes), rows, module)
        remarked = [(position, row.remark) for position, row in enumerate(rows) if row.remark]
        self.remarks = [Problem(each.code, body.span(at, each.range), each.message) for at, each in remarked]
        self.remarks += gap_in(body)

    def subscripts(self) -> Iterable[Subscript]:
        return subscripts_of(self.body, self.first_indexes, self._module) if self.body.positions_of("address") else ()

    def occurrences(self) -> Iterator[Occurrence]:
        yield from local_occurrences(self.body, self.variables, self._module)
        for statement, line in zip(self.body.statements, self.body.lines, strict=True):
            yield from shared_occurrences(statement, line, self._module)

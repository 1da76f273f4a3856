"""Runs every check on one function. Unlike LLVM, it goes on after the first error."""

from collections.abc import Sequence

from tacls.read.llvm.checking.blocks import check_blocks
from tacls.read.llvm.checking.names import check_definitions, report_undefined
from tacls.read.llvm.checking.phis import check_phis
from tacls.read.llvm.checking.report import Report
from tacls.read.llvm.checking.uses import Uses
from tacls.read.llvm.module import Module
from tacls.read.llvm.rows import Row
from tacls.read.llvm.syntax.types import same
from tacls.read.parsing.grammar import Mistake
from tacls.support.words import shortened


def check_function(report: Report, rows: Sequence[Row], module: Module) -> None:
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

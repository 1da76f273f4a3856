import re
from argparse import Namespace
from itertools import groupby

from tacls.analyses.catalog import named
from tacls.cli.console import print_json, print_tables, progress
from tacls.cli.inputs import Input, single_input
from tacls.report.places import line_of
from tacls.report.set_tables import tables_of
from tacls.report.sets import Request, SetsOf
from tacls.report.tables import Cell, Table
from tacls.report.why import why
from tacls.support.errors import TaclsError


def execute(options: Namespace) -> int:
    if (options.why is None) != (options.line is None):
        raise TaclsError("--why FACT and --line N go together")
    name = options.analysis or (_analysis_of(options.why) if options.why else "live")
    as_json = options.format == "json"
    request = Request(named(name), options.by, options.solver, options.trace, options.order, options.bits, as_json)
    with progress("Analysing") as report:
        given, functions = single_input(options), []
        for unit in given.units(options.function) if options.why is None else ():
            report(unit.function.name)
            functions.append(SetsOf(unit, given.document.flow(unit), request).data())
    if options.why is not None:
        _explain(given, name, options)
    elif as_json:
        print_json({"analysis": name, "functions": functions})
    else:
        print_tables([table for data in functions for table in tables_of(data, request)], options.format)
    return given.report_errors()


def _analysis_of(fact: str) -> str:
    """The likeliest, going by the fact's form."""
    if re.fullmatch(r"[\w.%$']+(@[\d.]+|=.*)?", fact):
        return "reaching" if "@" in fact else "constants" if "=" in fact else "live"
    return "copies" if " = " in fact else "available"


def _explain(given: Input, name: str, options: Namespace) -> None:
    document, line = given.document, options.line - 1
    unit = document.unit_at(line)
    indexes = (
        [at for at in document.instructions_on(unit, line, line) if unit.function.instrs[at].is_statement]
        if unit
        else []
    )
    if not unit or not indexes:
        raise TaclsError(f"--line {options.line}: there is no statement on that line")
    index = indexes[-1 if options.after else 0]
    answer = why(unit, document.flow(unit), named(name), options.why, index, options.after)
    path = [step for step, _ in groupby((line_of(unit, at), unit.function.instrs[at].source) for at in answer.path)]
    summary = (
        f"{answer.fact} {answer.verdict} {'after' if options.after else 'before'} line {options.line}: {answer.reason}."
    )
    if options.format == "json":
        steps = [{"line": number, "text": text} for number, text in path]
        print_json(
            {
                "analysis": name,
                "fact": answer.fact,
                "line": options.line,
                "holds": answer.holds,
                "reason": summary,
                "path": steps,
            }
        )
    else:
        print_tables(
            [Table(summary, ["Line", "Path"], [[str(number), Cell([text])] for number, text in path])], options.format
        )

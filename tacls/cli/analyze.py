"""`tacls analyze`: prints the sets of an analysis, or why a fact holds."""

import re
from argparse import Namespace
from itertools import groupby

from tacls.analyse.catalog import named
from tacls.cli.console import print_json, print_tables, progress
from tacls.cli.inputs import Input, single_input
from tacls.present.places import Places, has_own_numbers
from tacls.present.set_tables import tables_of
from tacls.present.sets import Request, SetsOf
from tacls.present.tables import Cell, Row, Table
from tacls.present.why import why
from tacls.support.errors import TaclsError


def execute(options: Namespace) -> int:
    if (options.why is None) != (options.line is None):
        raise TaclsError("--why FACT and --line N go together")
    name = options.analysis or (_analysis_of(options.why) if options.why else "live")
    as_json = options.format == "json"
    trace, bits = options.trace or options.layout is not None, options.bits or bool(options.bit_order)
    request = Request(named(name), options.by, options.solver, trace, options.order, bits, as_json)
    request = request._replace(own_numbers=has_own_numbers(options.format), layout=options.layout or "list")
    with progress("Analysing") as report:
        given, functions = single_input(options), []
        units = given.units(options.function) if options.why is None else []
        for unit in units:
            report(unit.function.name)
            functions.append(SetsOf(unit, given.document.taught_flow(unit), request).data())
    if options.why is not None:
        _explain(given, name, options)
    elif as_json:
        print_json({"analysis": name, "functions": functions})
    else:
        pairs = zip(units, functions, strict=True)
        tables = (tables_of(unit, given.document.taught_flow(unit), data, request) for unit, data in pairs)
        print_tables([table for each in tables for table in each], options.format)
    return given.report_errors()


def _line_meant(given: Input, options: Namespace) -> int:
    """`--line 8` is a line of the file, and `--line "(6)"` is a statement's number."""
    if isinstance(options.line, int):
        return options.line - 1
    units = given.units(options.function)
    lines = [
        start + at for function, start in units for at, number in function.numbers.items() if number == options.line
    ]
    if len(lines) != 1:
        advice = "several functions have that number; add --function" if lines else "no statement has that number"
        raise TaclsError(f"--line {options.line}: {advice}")
    return lines[0]


def _analysis_of(fact: str) -> str:
    """The likeliest, going by the fact's form."""
    if re.fullmatch(r"[\w.%$']+(@[\d.()?]+|=.*)?", fact):
        return "reaching" if "@" in fact else "constants" if "=" in fact else "live"
    return "copies" if " = " in fact else "available"


def _explain(given: Input, name: str, options: Namespace) -> None:
    document, line = given.document, _line_meant(given, options)
    unit = document.unit_at(line)
    indexes = (
        [at for at in document.instructions_on(unit, line, line) if unit.function.instrs[at].is_statement]
        if unit
        else []
    )
    if not unit or not indexes:
        raise TaclsError(f"--line {options.line}: there is no statement on that line")
    index = indexes[-1 if options.after else 0]
    places = Places(unit, has_own_numbers(options.format))
    answer = why(places, document.taught_flow(unit), named(name), options.why, index, options.after)
    path = [step for step, _ in groupby((places.line(at), unit.function.instrs[at].source) for at in answer.path)]
    here = places.of_line(line + 1)
    summary = f"{answer.fact} {answer.verdict} {'after' if options.after else 'before'} {here}: {answer.reason}."
    if options.format == "json":
        print_json(
            {
                "analysis": name,
                "fact": answer.fact,
                "line": line + 1,
                "holds": answer.holds,
                "reason": summary,
                "path": [{"line": number, "text": text} for number, text in path],
            }
        )
    else:
        rows: list[Row] = [[places.extent(number, number), Cell([text])] for number, text in path]
        print_tables([Table(summary, ["No." if places.is_numbered else "Line", "Path"], rows)], options.format)

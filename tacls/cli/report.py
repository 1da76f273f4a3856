"""Prints any report of the catalogue, in any format. `tacls registers`, `tacls dag` and `tacls slice` are such."""

from argparse import Namespace

from tacls.cli.console import print_json, print_tables, progress
from tacls.cli.inputs import single_input
from tacls.cli.streams import write
from tacls.present.diagram import DRAWERS, drawn
from tacls.present.places import Places, has_own_numbers, statements_on
from tacls.present.reports.catalog import REPORTS, Entry


def execute(options: Namespace) -> int:
    return print_report(REPORTS[options.command], options, options.format)


def print_report(entry: Entry, options: Namespace, format: str) -> int:
    """Gives the exit status."""
    kind, reports = entry.load(), []
    chosen = {option.name: getattr(options, option.name, None) for option in entry.options}
    with progress("Analysing") as say_where:
        given = single_input(options)
        document, units = given.document, given.units(options.function)
        if entry.about == "file":
            units, chosen["root"] = units[:1], options.function
        elif entry.about == "statement":
            unit, line = given.statement_at(options.line, options.function)
            units = [unit]
            chosen |= {"statement": statements_on(unit, document.taught_flow(unit), line), "variable": options.variable}
        for unit in units:
            say_where(unit.function.name)
            places = Places(unit, has_own_numbers(format))
            reports.append((kind.of(document, places, **chosen), kind.caveat(document, places)))
    status = given.report_errors()
    if format == "json":
        parts = [caveat.on_data(report.data()) for report, caveat in reports]
        print_json(parts[0] if parts and entry.about == "file" else {"functions": parts})
    elif format in DRAWERS:
        write(drawn([caveat.on_diagram(report.diagram()) for report, caveat in reports], format))
    else:
        print_tables([table for report, caveat in reports for table in caveat.on_tables(report.tables())], format)
    return status

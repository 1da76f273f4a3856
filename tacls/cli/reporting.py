"""Prints a report on each function, in any format."""

from argparse import Namespace
from collections.abc import Callable

from tacls.cli.console import print_json, print_tables, progress
from tacls.cli.inputs import Input, single_input
from tacls.cli.streams import write
from tacls.present.caveat import Caveat
from tacls.present.diagram_text import DRAWERS
from tacls.present.places import Places, has_own_numbers
from tacls.present.reports.report import Report
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.program import Unit

Maker = Callable[[Places, Flow], Report]


def report_on(given: Input, unit: Unit, make: Maker, format: str) -> tuple[Report, Caveat]:
    own_numbers, document = has_own_numbers(format), given.document
    return make(Places(unit, own_numbers), document.taught_flow(unit)), Caveat(document, unit, own_numbers)


def print_reports(given: Input, reports: list[tuple[Report, Caveat]], format: str) -> int:
    """Gives the exit status."""
    status = given.report_errors()
    if format == "json":
        print_json({"functions": [caveat.on_data(report.data()) for report, caveat in reports]})
    elif format in DRAWERS:
        write(DRAWERS[format]([caveat.on_diagram(report.diagram()) for report, caveat in reports]))
    else:
        print_tables([table for report, caveat in reports for table in caveat.on_tables(report.tables())], format)
    return status


def report_on_functions(options: Namespace, make: Maker) -> int:
    with progress("Analysing") as say_where:
        given, reports = single_input(options), []
        for unit in given.units(options.function):
            say_where(unit.function.name)
            reports.append(report_on(given, unit, make, options.format))
    return print_reports(given, reports, options.format)

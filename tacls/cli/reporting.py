"""Prints a report on each function, in any format."""

from argparse import Namespace
from collections.abc import Callable

from tacls.cli.console import print_json, print_tables, progress
from tacls.cli.inputs import Input, single_input
from tacls.cli.streams import write
from tacls.present.diagram_text import DRAWERS
from tacls.present.places import Places, has_own_numbers
from tacls.present.reports.report import Report
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.program import Unit

Maker = Callable[[Places, Flow], Report]


def report_on(given: Input, unit: Unit, make: Maker, format: str) -> Report:
    return make(Places(unit, has_own_numbers(format)), given.document.taught_flow(unit))


def print_reports(reports: list[Report], format: str) -> None:
    if format == "json":
        print_json({"functions": [report.data() for report in reports]})
    elif format in DRAWERS:
        write(DRAWERS[format]([report.diagram() for report in reports]))
    else:
        print_tables([table for report in reports for table in report.tables()], format)


def report_on_functions(options: Namespace, make: Maker) -> int:
    with progress("Analysing") as say_where:
        given, reports = single_input(options), []
        for unit in given.units(options.function):
            say_where(unit.function.name)
            reports.append(report_on(given, unit, make, options.format))
    print_reports(reports, options.format)
    return given.report_errors()

"""`tacls slice`: prints the statements that can affect a variable at a line."""

from argparse import Namespace

from tacls.cli.inputs import single_input
from tacls.cli.reporting import print_reports, report_on
from tacls.present.places import Places, statements_on
from tacls.present.reports.slices import BackwardSlice
from tacls.represent.control_flow.flow import Flow


def execute(options: Namespace) -> int:
    given = single_input(options)
    unit, line = given.statement_at(options.line, options.function)

    def sliced(places: Places, flow: Flow) -> BackwardSlice:
        return BackwardSlice(places, flow, statements_on(unit, flow, line), options.variable)

    return print_reports(given, [report_on(given, unit, sliced, options.format)], options.format)

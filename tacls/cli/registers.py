"""`tacls registers`: allocates registers by colouring the interference graph."""

from argparse import Namespace

from tacls.cli.reporting import report_on_functions
from tacls.present.reports.registers import Registers


def execute(options: Namespace) -> int:
    return report_on_functions(options, lambda places, flow: Registers(places, flow, options.registers))

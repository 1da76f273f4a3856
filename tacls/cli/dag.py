"""`tacls dag`: prints the DAG of each block, and the code that it gives back."""

from argparse import Namespace

from tacls.cli.reporting import report_on_functions
from tacls.present.reports.dags import Dags


def execute(options: Namespace) -> int:
    return report_on_functions(options, lambda places, flow: Dags(places, flow, options.simplify))

"""`tacls lower`: prints a program as three-address code in the house notation, or where its φ-functions go."""

from argparse import Namespace

from tacls.cli.console import print_program, progress
from tacls.cli.inputs import readable_input
from tacls.cli.report import print_report
from tacls.present.reports.catalog import REPORTS
from tacls.support.errors import TaclsError
from tacls.transform.to_tac import as_house_tac


def execute(options: Namespace) -> int:
    if options.placement:
        return print_report(REPORTS["phi-placement"], options, options.format or "table")
    if options.format or options.function:
        raise TaclsError("--format and --function go with --placement")
    with progress("Lowering"):
        given = readable_input(options)
        text = as_house_tac(given.document, options.ssa or options.form is not None, options.form or "pruned")
    given.report_doubts()
    print_program(text)
    return 0

"""`tacls lower`: prints a program as three-address code in the house notation, or where its φ-functions go."""

from argparse import Namespace

from tacls.cli.console import print_program, progress
from tacls.cli.inputs import readable_input
from tacls.cli.reporting import report_on_functions
from tacls.present.reports.phi_functions import PhiFunctions
from tacls.support.errors import TaclsError
from tacls.transform.to_tac import as_house_tac


def execute(options: Namespace) -> int:
    form = options.form or "pruned"
    if options.placement:
        options.format = options.format or "table"
        return report_on_functions(options, lambda places, flow: PhiFunctions(places, flow, form))
    if options.format or options.function:
        raise TaclsError("--format and --function go with --placement")
    with progress("Lowering"):
        given = readable_input(options)
        text = as_house_tac(given.document, options.ssa or options.form is not None, form)
    given.report_doubts()
    print_program(text)
    return 0

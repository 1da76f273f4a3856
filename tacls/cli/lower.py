"""`tacls lower`: prints a program as three-address code in the house notation."""

from argparse import Namespace

from tacls.cli.console import print_program, progress
from tacls.cli.inputs import readable_input
from tacls.transform.to_tac import as_house_tac


def execute(options: Namespace) -> int:
    with progress("Lowering"):
        text = as_house_tac(readable_input(options).document, options.ssa)
    print_program(text)
    return 0

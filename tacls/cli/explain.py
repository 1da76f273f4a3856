"""`tacls explain`: prints a rule's documentation, or lists the rules."""

from argparse import Namespace

from tacls.cli.streams import write
from tacls.diagnose.catalog import RULES, rule_named


def execute(options: Namespace) -> int:
    if options.rule:
        write(rule_named(options.rule).documentation() + "\n")
    else:
        for code, rule in RULES.items():
            write(f"{code:24}{rule.severity:13}{rule.summary()}\n")
    return 0

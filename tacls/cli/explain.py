"""`tacls explain`: prints a rule's documentation, or lists the rules."""

import sys
from argparse import Namespace

from tacls.cli.console import print_tables
from tacls.cli.streams import write
from tacls.diagnose.catalog import RULES, rule_named
from tacls.present.tables import Row, Table


def execute(options: Namespace) -> int:
    if options.rule:
        write(rule_named(options.rule).documentation() + "\n")
    elif sys.stdout.isatty():
        rows: list[Row] = [[code, rule.severity, rule.summary()] for code, rule in RULES.items()]
        print_tables([Table("Rules", ["Rule", "Severity", "Meaning"], rows)])
    else:
        for code, rule in RULES.items():
            write(f"{code:24}{rule.severity:13}{rule.summary()}\n")
    return 0

from argparse import Namespace

from tacls.rules.catalog import RULES, rule_named


def execute(options: Namespace) -> int:
    if options.rule:
        print(rule_named(options.rule).documentation())
    else:
        for code, rule in RULES.items():
            print(f"{code:24}{rule.severity:13}{rule.summary()}")
    return 0

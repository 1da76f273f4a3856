"""Prints docs/rules.md from the rules' own documentation: `make docs`."""

from tacls.diagnose.catalog import RULES

INTRODUCTION = """# Rules

`tacls explain RULE` prints any section of this page, which `make docs` writes from the rules' source.

One cause gives one diagnostic: a dead store is not also reported as redundant, and nothing is reported inside
unreachable code. A safe fix never changes what a program does. To silence a rule on one line, end the line with
`# tacls: ignore[dead-store]` (in toy, `//`; in LLVM IR, `;`); with no list, every rule is silenced.
[Settings](settings.md) change severities everywhere.
"""


def reference():
    return "\n".join([INTRODUCTION, *(rule.documentation() + "\n" for rule in RULES.values())])


if __name__ == "__main__":
    print(reference(), end="")

"""Prints docs/rules.md from the rules' own documentation: `make docs`."""

from tacls.diagnose.catalog import RULES

INTRODUCTION = """# Rules

Each diagnostic (a message about your program) comes with the code of a rule, such as `dead-store`. Look the
code up on this page to learn what is wrong and how to mend it. `tacls explain dead-store` prints the same section in a
terminal. The [glossary](glossary.md) defines the terms.

- Each section starts with the rule's severity: error, warning, information or hint. You can change the severity, or
  turn the rule off, in the [settings](settings.md).
- A **fix** is a change that your editor offers. A **safe** fix never changes what the program does. **Fix-all** makes
  the safe fixes in a whole file, as [`tacls check --fix`](cli-options.md#check) does.
- One cause gives one diagnostic. For example, a dead store is not also reported as redundant, and nothing is reported
  inside unreachable code.
- To silence a rule on one line, end the line with `# tacls: ignore[dead-store]`. To silence every rule there, write
  `# tacls: ignore`. In toy the comment starts with `//`, and in LLVM IR with `;`.

<!-- `make docs` writes this page from the docstrings in tacls/diagnose/rules. Edit those instead. -->
"""


def reference():
    return "\n".join([INTRODUCTION, *(rule.documentation() + "\n" for rule in RULES.values())])


if __name__ == "__main__":
    print(reference(), end="")

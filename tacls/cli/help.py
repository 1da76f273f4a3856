"""A parser whose help ends with examples."""

import argparse
from collections.abc import Sequence

from tacls.cli.examples import Example

_COMMAND_INDENT = " " * 2
_EXPLANATION_INDENT = " " * 6
_NARROWEST = 20


class ParserWithExamples(argparse.ArgumentParser):
    """argparse's own `epilog` would run the examples together into one paragraph."""

    examples: Sequence[Example] = ()

    def format_help(self) -> str:
        import shutil
        import textwrap

        width = max(shutil.get_terminal_size().columns - 2, _NARROWEST)  # argparse leaves the same margin
        lines = ["example:" if len(self.examples) == 1 else "examples:"]
        for command, explanation in self.examples:
            lines.append(_COMMAND_INDENT + command)  # never wrapped, so that it can be copied
            lines += textwrap.wrap(
                explanation, width, initial_indent=_EXPLANATION_INDENT, subsequent_indent=_EXPLANATION_INDENT
            )
        return "\n".join([super().format_help(), *lines, ""])

"""Takes `/* */` comments out of three-address code."""

import re

from tacls.read.parsing.look_alikes import QUOTED

_COMMENT_OR_QUOTED = re.compile(QUOTED + r"|/\*|//|#(?![-+]?\d)|^\s*;(?!.*\*/)")


def without_block_comments(lines: list[str]) -> tuple[list[str], tuple[int, int] | None]:
    """The lines with `/* */` comments blanked, and where one starts that never ends."""
    first = next((number for number, line in enumerate(lines) if "/*" in line), None)
    if first is None:
        return lines, None
    lines, opened = lines.copy(), None
    for number in range(first, len(lines)):
        line, position = lines[number], 0
        while opened or "/*" in line:
            if not opened:
                match = _COMMENT_OR_QUOTED.search(line, position)
                if match and match[0][0] in "\"'":
                    position = match.end()
                    continue
                if not match or match[0] != "/*":
                    break
                opened, position = (number, match.start()), match.start()
            close = line.find("*/", position + 2 * (opened == (number, position)))
            end = len(line) if close < 0 else close + 2
            line = lines[number] = line[:position] + " " * (end - position) + line[end:]
            if close < 0:
                break
            opened, position = None, end
    return lines, opened

"""Takes `/* */` comments out of three-address code."""

import re

from tacls.read.parsing.look_alikes import QUOTED
from tacls.represent.text.edited_search import EditedSearch

_COMMENT_OR_QUOTED = re.compile(QUOTED + r"|/\*|//|#(?![-+]?\d)|^\s*;(?!.*\*/)")


def without_block_comments(search: EditedSearch) -> tuple[list[str], tuple[int, int] | None]:
    """The lines with `/* */` comments blanked, and where one starts that never ends."""
    starts = search.containing("/*")
    lines, opened, number = search.lines.copy() if starts else search.lines, None, 0
    for start in starts:
        if start < number:  # it was inside a comment
            continue
        for number in range(start, len(lines)):
            lines[number], opened = _blanked(lines[number], number, opened)
            if not opened:
                break
        number += 1
    return lines, opened


def _blanked(line: str, number: int, opened: tuple[int, int] | None) -> tuple[str, tuple[int, int] | None]:
    """`opened` is where the comment starts that is open before the line, and the result says that for after it."""
    position = 0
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
        line = line[:position] + " " * (end - position) + line[end:]
        if close < 0:
            break
        opened, position = None, end
    return line, opened

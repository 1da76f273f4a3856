"""Keeps the comments that stand inside text that a fix replaces."""

import re

from tacls.read.parsing.look_alikes import QUOTED
from tacls.represent.text.source import Source, Span, indentation

BLOCK_COMMENT = r"/\*[\s\S]*?\*/"


def comment_finder(comment: str) -> re.Pattern[str]:
    return re.compile(f"{QUOTED}|(?P<comment>{comment})")


def with_comments(text: str, source: Source, span: Span, finder: re.Pattern[str], gap: str) -> str:
    """`text`, followed by the comments of the span that it replaces. `gap` marks a line that may go if it is empty."""
    old, margin = source.slice(span), indentation(source.lines[span.line])
    before, after = source.lines[span.line][: span.column], source.lines[span.end_line][span.end_column :]
    result, position, last = text, 0, ""
    for match in finder.finditer(old):
        if match["comment"] and match[0] not in text:
            if "\n" in old[position : match.start()]:
                result += f"{gap}\n{margin}"
            elif (before + result).replace(gap, "")[-1:].strip():
                result += " "
            result, position, last = result + match[0], match.end(), match[0]
    if last and not last.startswith("/*"):  # it runs to the end of its line
        return f"{result}\n{margin}{gap}"
    return result + " " if last and after[:1].isalnum() else result

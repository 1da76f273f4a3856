"""Comments that tell tacls something, such as `# inputs: m, n`."""

import re
from collections.abc import Iterable
from typing import NamedTuple

_DIRECTIVE = re.compile(
    r"\s*(?:#|//|;|%%)\s*(inputs?|outputs?|int-bits|print-style|addresses)\s*:([^#/]*)", re.IGNORECASE
)


class Directive(NamedTuple):
    """A comment such as `# inputs: m, n`."""

    key: str
    words: tuple[tuple[str, int], ...]  # each with its column
    end: int


def directive_in(line: str) -> Directive | None:
    match = _DIRECTIVE.match(line)
    if match is None:
        return None
    words = tuple((word[0], match.start(2) + word.start()) for word in re.finditer(r"[^\s,;]+", match[2]))
    key = match[1].lower()
    if key in ("input", "output"):  # prose, such as "# Output: 42"
        return None
    return Directive(key, words, match.start(2) + len(match[2].rstrip()))


def listed(directives: Iterable[tuple[int, Directive]], key: str) -> tuple[str, ...] | None:
    """The names in all directives of one kind, or None if there is no such directive."""
    found = [directive for _, directive in directives if directive.key == key]
    return tuple(dict.fromkeys(word for each in found for word, _ in each.words)) if found else None

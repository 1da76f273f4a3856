"""Comments that tell tacls something, such as `# inputs: m, n`, or a course's convention, such as `# blocks: leaders`.

Prose can start with the same words, as in "# blocks: 4 in all". So a convention needs a value of the right form.
"""

import re
from collections.abc import Iterable
from typing import NamedTuple

from tacls.read.parsing.look_alikes import plain
from tacls.represent.ir.conventions import CHOICES, Conventions
from tacls.represent.ir.program import Problem
from tacls.represent.text.source import Span
from tacls.support.words import unknown

# In the singular it is prose, such as "# Output: 42".
_DIRECTIVE = re.compile(
    r"\s*(?:#|//|;|%%)\s*(inputs|outputs|int-bits|print-style|addresses)\s*:([^#/]*)", re.IGNORECASE
)

_CONVENTION = re.compile(rf"\s*(?:#|//|;|%%)\s*({'|'.join(Conventions._fields)})\s*:\s*(.*)", re.IGNORECASE)
_KEY = re.compile("|".join(spelling for key in Conventions._fields for spelling in (key[1:], key.upper())))
_REMARK = re.compile(r"\s(?:#|//)")
_NAME = re.compile(r"[\w.$%@]+")
_WHAT = {"convention": "convention", "blocks": "rule for blocks", "definitions": "way to name definitions"}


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
    return Directive(match[1].lower(), words, match.start(2) + len(match[2].rstrip()))


def listed(directives: Iterable[tuple[int, Directive]], key: str) -> tuple[str, ...] | None:
    """The names in all directives of one kind, or None if there is no such directive."""
    found = [directive for _, directive in directives if directive.key == key]
    return tuple(dict.fromkeys(word for each in found for word, _ in each.words)) if found else None


def may_choose_conventions(line: str) -> bool:
    return _KEY.search(line) is not None


def conventions_in(lines: list[str], numbers: list[int]) -> tuple[Conventions, list[Problem]]:
    """Those that the directives on these lines choose, and a remark on each directive whose word is unknown."""
    words: dict[str, str] = {}
    order: list[str] = []
    constants: list[str] = []
    remarks = []
    for number in numbers:
        if not (match := _CONVENTION.match(plain(lines[number]))):
            continue
        key, value = match[1].lower(), _REMARK.split(match[2])[0].strip()
        if key == "order":
            order += listed_facts(value)
        elif key == "constants":
            names = [name.strip() for name in value.split(",")]
            constants += names if all(map(_NAME.fullmatch, names)) else []
        elif value.lower() in CHOICES[key]:
            words[key] = value.lower()
        elif value.isalpha():
            span = Span(number, match.start(2), number, match.start(2) + len(value))
            remarks.append(Problem("ignored-directive", span, unknown(_WHAT[key], value, CHOICES[key])))
    return Conventions(**words, order=tuple(order), constants=tuple(constants)), remarks


def listed_facts(text: str) -> tuple[str, ...]:
    """As in `a + b, a * b`. Plain names may also have only spaces between them."""
    text = text.strip().removeprefix("{").removesuffix("}")
    facts = text.split() if all(map(_NAME.fullmatch, text.split())) else text.split(",")
    return tuple(filter(None, map(str.strip, facts)))

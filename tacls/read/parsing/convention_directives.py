"""Comments that choose a course's conventions, such as `# blocks: leaders`.

Prose can start with the same words, as in "# blocks: 4 in all". So only a value of the right form counts.
"""

import re

from tacls.read.parsing.look_alikes import plain
from tacls.represent.ir.conventions import CHOICES, Conventions
from tacls.represent.ir.program import Problem
from tacls.represent.text.source import Span
from tacls.support.words import unknown

_DIRECTIVE = re.compile(rf"\s*(?:#|//|;|%%)\s*({'|'.join(Conventions._fields)})\s*:\s*(.*)", re.IGNORECASE)
_KEY = re.compile("|".join(spelling for key in Conventions._fields for spelling in (key[1:], key.upper())))
_REMARK = re.compile(r"\s(?:#|//)")
_NAME = re.compile(r"[\w.$%@]+")
_WHAT = {"convention": "convention", "blocks": "rule for blocks", "definitions": "way to name definitions"}


def may_choose_conventions(line: str) -> bool:
    return _KEY.search(line) is not None


def conventions_in(lines: list[str], numbers: list[int]) -> tuple[Conventions, list[Problem]]:
    """Those that the directives on these lines choose, and a remark on each directive whose word is unknown."""
    words: dict[str, str] = {}
    order: list[str] = []
    constants: list[str] = []
    remarks = []
    for number in numbers:
        if not (match := _DIRECTIVE.match(plain(lines[number]))):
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

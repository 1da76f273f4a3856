"""Names. LLVM has several ways to write one, such as `%x`, `%"x"` and `%"\\78"`; tacls uses the plainest."""

import re
from typing import NamedTuple

from tacls.represent.ir.formats import as_bytes, as_text
from tacls.represent.ir.instructions import Range

BARE = re.compile(r"[-A-Za-z$._][-A-Za-z$._0-9]*")
_ESCAPE = re.compile(r"\\(\\|[0-9A-Fa-f]{2})")
_MOST_DIGITS = 18


class Name(NamedTuple):
    """Where a name is written. `text` starts with `%` or `@`, also for a label's definition."""

    text: str
    range: Range


def bytes_in(quoted: str) -> str:
    """What stands between the quotes, with one character for each byte."""
    return _ESCAPE.sub(lambda match: "\\" if match[1] == "\\" else chr(int(match[1], 16)), as_bytes(quoted))


def plainest(word: str) -> str:
    """Of a name with its sigil."""
    if word[1] != '"':
        return word[0] + (word[1:].lstrip("0") or "0") if word[1] == "0" and word[1:].isdecimal() else word
    name = as_text(bytes_in(word[2:-1]))
    return word[0] + (name if BARE.fullmatch(name) else f'"{"".join(map(_escaped, name))}"')


def _escaped(char: str) -> str:
    is_plain = char.isprintable() and char not in '"\\'
    return char if is_plain else "".join(f"\\{ord(byte):02X}" for byte in as_bytes(char))


def label_name(word: str) -> str:
    """Of a label's definition, such as `then:`. It may start with a digit, which a use of it must quote."""
    name = word[:-1]
    return plainest(f"%{name}" if name[0] == '"' or name.isdecimal() else f'%"{name}"')


def number_of(name: str) -> int | None:
    return int(name[1:]) if name[1:].isdecimal() and len(name) <= _MOST_DIGITS else None

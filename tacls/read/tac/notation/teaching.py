"""Spellings that the user teaches, such as `"goifnot $L $c" = "ifFalse $c goto $L"`."""

import re
from typing import NamedTuple

from tacls.read.parsing.grammar import Node
from tacls.read.tac.notation.rows import Field, is_operand, items_in
from tacls.read.tac.notation.translation import Part, Translation
from tacls.read.tac.notation.vocabulary import Role, meaning
from tacls.read.tac.reading.names import GRAMMAR, Sigils

FIRST_STATEMENT, RESULT_COLUMN = "first statement", "result column"
_HOLE = re.compile(r"(\$[A-Za-z]\w*)")
_DIRECTIVE = re.compile(r"""\s*(?:#|//|;)\s*notation\s*:\s*(?=["'])""", re.IGNORECASE)


class Spelling(NamedTuple):
    pattern: tuple[str, ...]  # words, symbols, and holes
    house: tuple[str, ...]  # text and holes by turns

    def applied(self, items: list[Field]) -> Translation | None:
        if len(items) != len(self.pattern):
            return None
        quotes_names = any(word[0] in "'\"" for word in self.pattern[:2])  # a tuple that Python printed
        filled: dict[str, Field] = {}
        for wanted, item in zip(self.pattern, items, strict=True):
            if not _HOLE.fullmatch(wanted):
                fits = wanted.lower() == item.text.lower()
            else:
                item = item.stripped("'\"") if quotes_names and " " not in item.text else item
                is_value = is_operand(item) or meaning(item.text).role is Role.BINARY
                fits = is_value and filled.setdefault(wanted, item).text == item.text
            if not fits:
                return None
        parts: list[Part] = [filled[part] if at % 2 else part for at, part in enumerate(self.house)]
        return Translation(tuple(parts))


def spelling(pattern: str, house: str) -> Spelling:
    """Raises `ValueError`, with a message for the user."""
    words = tuple(item.text for item in items_in(Field(pattern, 0), Sigils()))
    if all(map(_HOLE.fullmatch, words)):
        raise ValueError("The spelling needs a word or a symbol of its own, besides its $names")
    if missing := [hole for hole in _HOLE.findall(house) if hole not in words]:
        raise ValueError(f"{missing[0]} is in the meaning, but not in the spelling")
    with_operator = re.sub(r"(\$\w+\s+)\$\w+(?=\s+\$\w+)", r"\1+", house)
    if not isinstance(GRAMMAR.parse(GRAMMAR.tokenize(with_operator)), Node):
        raise ValueError(f"The meaning '{house}' is not a statement in the house notation")
    return Spelling(words, tuple(_HOLE.split(house)))


def check_lesson(pattern: str, house: object) -> None:
    """Raises `ValueError`, with a message for the user."""
    if not isinstance(house, str):
        raise ValueError('Expected a meaning in quotes, such as "ifFalse $c goto $L"')
    if pattern == FIRST_STATEMENT:
        if not re.fullmatch(r"[0-9]{1,9}", house):
            raise ValueError('Expected the number of the first statement, such as "0"')
    elif pattern == RESULT_COLUMN:
        if house not in ("first", "last"):
            raise ValueError('Expected "first" or "last"')
    else:
        spelling(pattern, house)


def is_lesson(text: str) -> bool:
    """A comment such as `# notation: quadruples` is only a comment."""
    return _DIRECTIVE.match(text) is not None


def lesson_in(text: str) -> tuple[str, str]:
    """Raises `ValueError`. The syntax is TOML's, so that the line can move to tacls.toml as it is."""
    import tomllib

    try:
        ((pattern, house),) = tomllib.loads(_DIRECTIVE.sub("", text, 1)).items()
    except (ValueError, RecursionError):
        raise ValueError('Expected "spelling" = "meaning" after notation:') from None
    check_lesson(pattern, house)
    return pattern, house


def lesson_line(pattern: str, house: str) -> str:
    quoted = (text.replace("\\", "\\\\").replace('"', '\\"') for text in (pattern, house))
    return '# notation: "{}" = "{}"'.format(*quoted)

"""Takes off what stands around the statement of one line. Spaces take its place, so that every column stays true."""

import re
from collections.abc import Callable

from tacls.read.tac.notation.vocabulary import ANY_TYPE, Role, meaning

_COLOUR = re.compile(r"\x1b\[[0-9;]*[A-Za-z]|(?:\\033|\\x1b|\\e|␛|\^\[)\[[0-9;]*m")
_BOX_BARS = str.maketrans("│┃║", "|||")
_MARKDOWN = re.compile(r"^\s*(?:\*\*[^*]+\*\*|[-*>•](?= +(?:\S+ ?:?= |[(`]|[^\W\d]{2,}))|\d+\.(?=\s+`))")
_IN_QUOTES = re.compile(r"\s*(?:\[\s*)?(['\"`])(?P<code>(?:(?!\1).)+)\1\s*[,\]]?\s*")
_LABEL_IN_COLUMN = re.compile(
    r"(?i)^([\s\d():]*[._$]?(?:(?:L|label_?|lab_?|lbl_?)\d+|0x[\da-f]+))(?:\t| (?=\s))(?=\s*[^\s=:])"
)
_ASIDE = rf"(?:{ANY_TYPE}|(?:line|linea|linha|ligne|ln)\W*\d+|[^\W\d]\w*(?:\s+[^\W\d]\w*){{2,}}[^()\[\]]*)"
# `(line 3)`, `[int]`, `: int`, `{ why }` and `-- why so`
_REMARK = re.compile(
    rf"""(?<=\S)\s+(?:
        [(\[<]\s*{_ASIDE}\s*[)\]>]
        | :\s*{ANY_TYPE}
        | (?<=\s\s)\{{\s*[^\W\d][^{{}}=,]*\}}
        | --\s[^\W\d]\w+\s\w.*
        | (?<=\s\s|.\t);.*
        | (?:line|ln)\s*[:=]\s*\d+
    );?\s*$""",
    re.IGNORECASE | re.VERBOSE,
)
_DECLARATION = re.compile(rf"[\W\d]*\w+\s+:\s*{ANY_TYPE}\W*", re.IGNORECASE)  # the type in `x : int` is no remark
TYPE_AT_THE_END = re.compile(rf"\s[(\[]{ANY_TYPE}[)\]]\s*$")  # the grammar takes it for an index or an argument
_DOTTED_RELATION = re.compile(r"(?i)\.([lg][te]|eq|ne)\.")  # as in Fortran
# Some books print `x : = 1`. But `Quad: = 1 %t` is a row, whose last name starts with a sign.
_SPLIT_ASSIGNMENT = re.compile(r": =(?!\s+\w+\s+%\w)")
_EMPTY_FIELDS = re.compile(r"(?:\s+(?:None|null|NULL|_))+\s*$")
_KIND = re.compile(r"\b[A-Z_]{3,}(?=\s\s+(?:if|goto|print|param|return|call)\w* \S)")
_BRACKETED_WORD = re.compile(r"(?<![\w\]])\[([A-Z_]{2,})\]:?(?!\s*\[)")
_ARROW_NOTE = re.compile(r"(?<=\S)\s+(?:←|<--|⟵)\s.*")
_SEMICOLON_NOTE = re.compile(r"\s;\s*([^\W\d]\w*)(?:[ ,]+\w+)*\W?\s*$")


def without_colours(text: str) -> str:
    return _COLOUR.sub(_blanked, text) if "[" in text else text


def _blanked(match: re.Match[str]) -> str:
    return " " * len(match[0])


def _unbracketed(word: re.Match[str]) -> str:
    return word[0] if meaning(word[1]).role is Role.UNKNOWN else f" {word[1]}".ljust(len(word[0]))


def _unquoted(text: str) -> str:
    match = _IN_QUOTES.fullmatch(text)
    return " " * match.start("code") + match["code"] if match else text


def _without_semicolon_note(text: str) -> str:
    note = _SEMICOLON_NOTE.search(text)
    return text[: note.start()] if note and meaning(note[1]).role is Role.UNKNOWN else text


# Each step comes with how much more like a statement it must make the line, if it is to be taken.
STEPS: tuple[tuple[Callable[[str], str], int], ...] = (
    (lambda text: text.translate(_BOX_BARS), 0),
    (lambda text: _unquoted(_MARKDOWN.sub(_blanked, text)), 1),
    (lambda text: _LABEL_IN_COLUMN.sub(r"\1:", text), 1),
    (lambda text: _BRACKETED_WORD.sub(_unbracketed, text), 1),
    (lambda text: text if _DECLARATION.fullmatch(text) else _REMARK.sub("", text), 0),
    (lambda text: _DOTTED_RELATION.sub(r" \1 ", text), 0),
    (lambda text: _SPLIT_ASSIGNMENT.sub(" :=", text), 1),
    (lambda text: _ARROW_NOTE.sub("", text), 2),
    (_without_semicolon_note, 2),
    (lambda text: _EMPTY_FIELDS.sub("", text), 2),
    (lambda text: _KIND.sub(_blanked, text), 1),
)

"""Takes off what notes and terminals put around a statement. Spaces take its place, so that every column stays true."""

import re

from tacls.read.tac.notation.prose import has_title_word
from tacls.read.tac.notation.vocabulary import Role, meaning
from tacls.read.tac.reading.lines import Dialect, Line, read_line

_COLOUR = re.compile(r"\x1b\[[0-9;]*[A-Za-z]|(?:\\033|\\x1b|\\e|␛|\^\[)\[[0-9;]*m")
_BOX_BARS = str.maketrans("│┃║", "|||")
_INLINE_CODE = re.compile(r"\s*(?:(?:[-*>•]|\d+\.)\s+)?`[^`]+`\s*")
_BULLET = re.compile(r"\s*(?:\*\*[^*]+\*\*|[-*>•](?= +(?:\S+ ?:?= |\(|goto|if)))")
_LABEL_IN_COLUMN = re.compile(r"\s*[._$]?(?:L|label_?|lab_?|lbl_?)\d+(?=(?:\t|\s\s)\s*(?:[^\W\d]|\())", re.IGNORECASE)
# `← why`, `-- why so`, `(why it is so)` and ` ; why so`
_NOTE = re.compile(r"(?<=\S)\s+(?:←|<--|⟵|--(?= [^\W\d]\w+ \w))\s.*|(?<=\w)\s+\((?:[^\W\d]\w*\s+){2,}[^()]*\)\s*$")
_SEMICOLON_NOTE = re.compile(r"\s;\s*([^\W\d]\w*)(?:[ ,]+\w+)+\W?\s*$")


def without_colours(text: str) -> str:
    return _COLOUR.sub(lambda match: " " * len(match[0]), text) if "[" in text else text


def undecorated(line: Line, dialect: Dialect) -> Line:
    """A second try at a line that the grammar refused."""
    text, start = line.text.translate(_BOX_BARS), line.number.end() if line.number else 0
    if _INLINE_CODE.fullmatch(text):
        text = text.replace("`", " ")
    if (bullet := _BULLET.match(text)) and text[bullet.end() :].strip():
        text = " " * bullet.end() + text[bullet.end() :]
    if (label := _LABEL_IN_COLUMN.match(text, start)) and not has_title_word(text):
        text = f"{text[: label.end()]}:{text[label.end() + 1 :]}"
    attempts = [text.replace(": =", " :=")] * (": =" in text[start:])  # as some books print it
    if note := _NOTE.search(text, start):
        attempts.append(text[: note.start()])
    if (note := _SEMICOLON_NOTE.search(text)) and meaning(note[1]).role is Role.UNKNOWN:
        attempts.append(text[: note.start()])
    for attempt in attempts:
        if (read := read_line(attempt, dialect)).instrs and not read.mistake:
            return read
    return line if text == line.text else read_line(text, dialect)

"""A change that an editor offers: its title and its text edits."""

from typing import NamedTuple

from tacls.represent.text.source import TextEdit


class Action(NamedTuple):
    title: str
    edits: list[TextEdit]
    safe: bool = False  # it is known to keep what the program does

"""Finds the lines that hold a word in one version of a text after another."""

from tacls.represent.text.diffing import changed_stretch
from tacls.represent.text.line_numbers import renumbered
from tacls.represent.text.searching import LineSearch


class EditedSearch:
    """Like `LineSearch`. What the `earlier` version was asked for is looked for only in the lines that changed."""

    def __init__(self, lines: list[str], earlier: "EditedSearch | None" = None) -> None:
        self.lines = lines
        self.stretch = changed_stretch(earlier.lines if earlier else [], lines)
        self._changed = LineSearch(lines[self.stretch.start : self.stretch.new_stop] if earlier else [])
        self._found: dict[tuple[str, ...], list[int]] = {}
        self._found_earlier: dict[tuple[str, ...], list[int]] = earlier._found if earlier else {}

    def containing(self, *words: str) -> list[int]:
        """The numbers of the lines that hold any of the words."""
        if (earlier := self._found_earlier.get(words)) is None:
            found = LineSearch(self.lines).containing(*words)
        else:
            changed = [self.stretch.start + offset for offset in self._changed.containing(*words)]
            found = renumbered(earlier, self.stretch, changed)
        return self._found.setdefault(words, found)

    def texts_containing(self, *words: str) -> list[str]:
        return [self.lines[number] for number in self.containing(*words)]

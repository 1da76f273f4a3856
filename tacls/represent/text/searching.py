"""Finds the few lines that hold a word, without a loop over all lines in Python."""

import re


class LineSearch:
    def __init__(self, lines: list[str]) -> None:
        self.lines = lines
        self._text = "\n".join(lines)

    def containing(self, *words: str) -> list[int]:
        """The numbers of the lines that hold any of the words."""
        present = [re.escape(word) for word in words if word in self._text]
        found, number, position = [], 0, 0
        for match in re.finditer(f"(?:{'|'.join(present)}).*", self._text) if present else ():
            number += self._text.count("\n", position, match.start())
            position = match.start()
            found.append(number)
        return found

    def texts_containing(self, *words: str) -> list[str]:
        return [self.lines[number] for number in self.containing(*words)]

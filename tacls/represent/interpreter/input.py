"""A run's input, which a program may read by the word, the line or the character."""

import re
from collections.abc import Iterable

from tacls.represent.ir.formats import as_bytes, as_text

SPACES = " \t\n\r\f\v"
_WORD = re.compile(f"[^{SPACES}]+")
_ANY_SPACES = re.compile(f"[{SPACES}]*")


class Input:
    """Takes a line only when it needs one, so that a program can be run by hand. It holds bytes, as C does."""

    def __init__(self, lines: Iterable[str]) -> None:
        self._lines = iter(lines)
        self._line = ""
        self._position = 0
        self.consumed = 0  # bytes
        self.has_ended = False  # something has tried to read past the end

    def peek(self) -> str:
        """The next byte, or nothing at the end of the input."""
        while self._position == len(self._line):
            line = next(self._lines, None)
            if line is None:
                self.has_ended = True
                return ""
            self._line, self._position = as_bytes(line), 0
        return self._line[self._position]

    def _take(self, data: str) -> str:
        self._position += len(data)
        self.consumed += len(data)
        return data

    def byte(self) -> str:
        return self._take(self.peek())

    def matching(self, pattern: re.Pattern[str], most: int | None = None) -> str:
        """What the pattern matches at this point of the line."""
        self.peek()
        match = pattern.match(self._line, self._position, self._position + (most or len(self._line)))
        data = self._take(match[0] if match else "")
        # C looks for more, and only the last line can lack a line break.
        self.has_ended |= len(data) != most and self._position == len(self._line) and not self._line.endswith("\n")
        return data

    def put_back(self, byte: str) -> None:
        self._line, self._position = byte + self._line[self._position :], 0
        self.consumed -= 1
        self.has_ended = False

    def skip_spaces(self) -> None:
        while self.matching(_ANY_SPACES):
            pass

    def word(self) -> str | None:
        self.skip_spaces()
        word = as_text(self.matching(_WORD))
        if word.isprintable():
            return word or None
        # Text from a web page may have no-break spaces between its numbers.
        first, *_ = word.split() or [""]
        self._take_back(word[word.index(first) + len(first) :] if first else "")
        return first or self.word()

    def _take_back(self, text: str) -> None:
        self._position -= len(as_bytes(text))
        self.consumed -= len(as_bytes(text))

    def line(self) -> str | None:
        """The rest of this line if it has a word, and otherwise the next line."""
        if rest := self._take(self._line[self._position :]).strip(SPACES):
            return as_text(rest)
        return as_text(self._take(self._line)).rstrip("\r\n") if self.peek() else None

"""Reads files however they were saved, and encodes an edited text the same way."""

import codecs
import re
from contextlib import suppress
from typing import NamedTuple

from tacls.represent.text.diffing import paired
from tacls.represent.text.source import Source
from tacls.support import limits
from tacls.support.errors import TaclsError

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
]
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_BARE_NUL = re.compile("\0(?!['\"])")  # compilers do print a NUL as a character literal


class Decoded(NamedTuple):
    text: str
    data: bytes  # as it was read
    encoding: str
    mark: bytes = b""
    utf8_lines: frozenset[int] = frozenset()  # in a file that is otherwise in a legacy encoding

    def encode(self, text: str) -> bytes:
        """The edited text. What was not edited gets the bytes that it had."""
        if text == self.text:
            return self.data
        try:
            if self.utf8_lines:
                return self.mark + self._line_by_line(text)
            if self.mark + self.text.encode(self.encoding, "surrogateescape") == self.data:
                return self.mark + text.encode(self.encoding, "surrogateescape")
        except UnicodeError:
            pass
        raise TaclsError(f"it cannot be saved as {self.encoding} without changing other text; convert it to UTF-8")

    def _line_by_line(self, text: str) -> bytes:
        old, new = Source.of(self.text), Source.of(text)
        encodings = ["utf-8" if number in self.utf8_lines else self.encoding for number in range(len(old.lines))]
        # A statement may move, so the words of an edited line say more about its encoding than its place does.
        users: dict[tuple[str, ...], set[str]] = {}
        for line, encoding in zip(old.lines, encodings, strict=True):
            users.setdefault(_foreign_words(line), set()).add(encoding)
        changed, rows = paired(old.lines, new.lines), []
        for number, (line, encoding) in enumerate(zip(old.lines, encodings, strict=True)):
            for row in changed.get(number, [line]):
                known = users.get(_foreign_words(row), {encoding})
                rows.append(row.encode(encoding if encoding in known else min(known)))
        return b"".join(row + end.encode() for row, end in zip(rows, new.ends, strict=True))


def _foreign_words(line: str) -> tuple[str, ...]:
    return tuple(re.findall(r"[^\0-\x7f]+", line))


def decode(data: bytes, encoding: str | None = None) -> Decoded:
    """A byte-order mark decides the encoding. Without one, it is the one that is given, or else a guess."""
    if len(data) > limits.FILE_CHARACTERS:
        raise TaclsError(f"the file is larger than the limit of {limits.FILE_CHARACTERS // 10**6} MB")
    decoded = _decode(data, encoding)
    controls = len(_CONTROL.findall(decoded.text))
    if _BARE_NUL.search(decoded.text) or controls > 2 + len(decoded.text) // 50:
        raise TaclsError("this is a binary file, not program text")
    return decoded


def _decode(data: bytes, given: str | None) -> Decoded:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return _guessed(data, mark) if encoding == "utf-8" else _strictly(data, encoding, mark)
    if given:
        return _strictly(data, codec_named(given), b"")
    if utf16 := _likely_utf16(data):
        with suppress(UnicodeError):
            return Decoded(data.decode(utf16), data, utf16)
    return _guessed(data, b"")


def codec_named(encoding: str) -> str:
    try:
        "a".encode(encoding)
    except (LookupError, ValueError):
        raise TaclsError(f"Unknown encoding '{encoding}'. Try one such as utf-8, cp1252, cp1251 or gbk.") from None
    name = codecs.lookup(encoding).name
    # These would add a byte-order mark that the file does not have.
    return {"utf-8-sig": "utf-8", "utf-16": "utf-16-le", "utf-32": "utf-32-le"}.get(name, name)


def _strictly(data: bytes, encoding: str, mark: bytes) -> Decoded:
    body = data[len(mark) :]
    try:
        return Decoded(body.decode(encoding), data, encoding, mark)
    except UnicodeDecodeError as error:
        line = len(Source.of(body[: error.start].decode(encoding, "replace")).lines)
        raise TaclsError(f"line {line} is not valid {encoding}: it has the byte {body[error.start]:#04x}") from None


def _likely_utf16(data: bytes) -> str | None:
    even, odd = data[::2].count(0), data[1::2].count(0)
    if max(even, odd) <= len(data) // 8 or min(even, odd) > max(even, odd) // 4:
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _guessed(data: bytes, mark: bytes) -> Decoded:
    """UTF-8, a legacy encoding, or both, as when two editors have worked on one file."""
    body = data[len(mark) :]
    with suppress(UnicodeError):
        return Decoded(body.decode(), data, "utf-8", mark)
    from tacls.read.files.guessing import legacy_encoding, survives

    lines = body.splitlines(keepends=True)
    foreign = {number: line for number, line in enumerate(lines) if not line.isascii()}
    if all(map(_is_nearly_utf8, foreign.values())):
        return Decoded(body.decode("utf-8", "surrogateescape"), data, "utf-8", mark)
    utf8 = {number for number, line in foreign.items() if survives(line, "utf-8")}
    encoding = legacy_encoding(b"".join(line for number, line in foreign.items() if number not in utf8))
    # A short line of Chinese or Korean is sometimes valid UTF-8 by chance, with stray letters below U+0800.
    if encoding in ("gb18030", "cp949"):
        utf8 -= {number for number in utf8 if survives(lines[number], encoding) and _is_stray(lines[number])}
    text = "".join(line.decode("utf-8" if number in utf8 else encoding) for number, line in enumerate(lines))
    return Decoded(text, data, encoding, mark, frozenset(utf8))


def _is_nearly_utf8(line: bytes) -> bool:
    """It may have a stray byte, or a letter that was cut in two."""
    invalid = len(line) - len(line.decode(errors="ignore").encode())
    return 10 * invalid <= sum(byte > 127 for byte in line)


def _is_stray(line: bytes) -> bool:
    return max(line.decode()) < "\u0800"


def read_file(path: str, encoding: str | None = None) -> Decoded:
    try:
        with open(path, "rb") as file:
            return decode(file.read(limits.FILE_CHARACTERS + 1), encoding)
    except OSError as error:
        raise TaclsError(f"cannot read {path}: {error.strerror}") from None
    except TaclsError as error:
        raise TaclsError(f"cannot read {path}: {error}") from None

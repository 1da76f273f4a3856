"""Reads files however they were saved, and encodes an edited text the same way.

The encoding of text that is not UTF-8 has to be guessed. A program often has just one word that is not ASCII, which is
too little for statistics alone. So a rule first keeps the encodings in which the text looks ordinary, and chardet
chooses among those.
"""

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

_ENOUGH_BYTES = 20_000
_NEARLY_AS_ORDINARY = 0.1
_ASCII = bytes(range(128))

# For each encoding, what everyday text in it is made of.
_ORDINARY = {
    # Accents inside Latin words, or a short word or sign that stands alone.
    "cp1252": rb"(?<=[A-Za-z])[\xdf-\xff]{1,2}(?![\x80-\x9f\xc0-\xff])|(?<=[A-Z])[\xc0-\xde]{1,2}(?![\x80-\xff])"
    rb"|(?<![\xc0-\xff])[\xbf-\xff][\xdf-\xff]?(?=[A-Za-z])|(?<![\x80-\xff])[\x80-\xff](?![\x80-\xff])"
    rb"|\xab\xa0|\xa0\xbb|(?<![\x80-\xff])\xa0+|(?<=[A-Za-z][\xdf-\xff])[\x85\x92\x94\xa0\xbb]",
    # Whole Cyrillic words, in small letters or in capitals.
    "cp1251": rb"(?<![A-Za-z\xc0-\xff])(?:[\xa8\xaa\xaf\xb2\xc0-\xdf]?[\xb3\xb8\xba\xbf\xe0-\xff]+"
    rb"|[\xa8\xaa\xaf\xb2\xc0-\xdf]+)(?![A-Za-z\xc0-\xff])|[\x85\x96\x97\xab\xbb]",
    # Punctuation, and the 3,755 commonest characters.
    "gb18030": rb"[\xa1-\xa3\xb0-\xd7][\xa1-\xfe]",
    # Punctuation, kana, and the first level of kanji.
    "cp932": rb"[\x81-\x83\x88-\x97][\x40-\x7e\x80-\xfc]|\x98[\x40-\x72]",
    # The 2,350 commonest syllables.
    "cp949": rb"[\xb0-\xc8][\xa1-\xfe]",
}
_WORDS = re.compile(rb"(?:[\x80-\xff][\x40-\x7e]?|[A-Za-z])+")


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
    lines = body.splitlines(keepends=True)
    foreign = {number: line for number, line in enumerate(lines) if not line.isascii()}
    if all(map(_is_nearly_utf8, foreign.values())):
        return Decoded(body.decode("utf-8", "surrogateescape"), data, "utf-8", mark)
    utf8 = {number for number, line in foreign.items() if _survives(line, "utf-8")}
    encoding = _legacy_encoding(b"".join(line for number, line in foreign.items() if number not in utf8))
    # A short line of Chinese or Korean is sometimes valid UTF-8 by chance, with stray letters below U+0800.
    if encoding in ("gb18030", "cp949"):
        utf8 -= {number for number in utf8 if _survives(lines[number], encoding) and _is_stray(lines[number])}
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


def _legacy_encoding(data: bytes) -> str:
    """One that gives back the same bytes when the text is written."""
    possible = [encoding for encoding in _ORDINARY if _survives(data, encoding)]
    if not possible:
        return "latin-1"  # every byte is a character in it
    words = b" ".join(word for word in _WORDS.findall(data) if not word.isascii())[:_ENOUGH_BYTES]
    shares = {encoding: _ordinary_share(words, encoding) for encoding in possible}
    likely = [encoding for encoding in possible if shares[encoding] >= max(shares.values()) - _NEARLY_AS_ORDINARY]
    if len(likely) == 1 or (likely[0] == "cp1252" and shares["cp1252"] == 1):
        return likely[0]
    import chardet

    found = chardet.detect(words, include_encodings=likely, compat_names=False, no_match_encoding=likely[0])["encoding"]
    return found if found in likely else likely[0]


def _survives(data: bytes, encoding: str) -> bool:
    try:
        return data.decode(encoding).encode(encoding) == data
    except UnicodeError:
        return False


def _ordinary_share(words: bytes, encoding: str) -> float:
    """Of the bytes that are not ASCII."""
    pattern = _ORDINARY[encoding]
    # Step over any other character whole, so that its second byte cannot start a match.
    other = rb"[\x80-\xff]" if encoding in ("cp1252", "cp1251") else rb"[\x80-\xff].?"
    ordinary = b"".join(re.findall(b"(" + pattern + b")|" + other, words))
    return len(ordinary.translate(None, _ASCII)) / max(len(words.translate(None, _ASCII)), 1)

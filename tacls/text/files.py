"""Reads files however they were saved, and writes them back the same way."""

import codecs
import os
import re
import stat
from typing import NamedTuple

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
_HIGH_RUN = re.compile(rb"[\x80-\xff]+")


class Decoded(NamedTuple):
    text: str
    encoding: str
    mark: bytes

    def encode(self, text: str) -> bytes:
        return self.mark + text.encode(self.encoding, "surrogateescape")


def decode(data: bytes) -> Decoded:
    if len(data) > limits.FILE_CHARACTERS:
        raise TaclsError(f"the file is larger than the limit of {limits.FILE_CHARACTERS // 10**6} MB")
    decoded = _decode(data)
    controls = len(_CONTROL.findall(decoded.text))
    if _BARE_NUL.search(decoded.text) or controls > 2 + len(decoded.text) // 50:
        raise TaclsError("this is a binary file, not program text")
    return decoded


def _decode(data: bytes) -> Decoded:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            try:
                return Decoded(data[len(mark) :].decode(encoding, "surrogateescape"), encoding, mark)
            except UnicodeError as error:
                raise TaclsError(f"the file starts as {encoding.upper()} but is not: {error}") from None
    for encoding in _guesses(data):
        try:
            text = data.decode(encoding)
        except UnicodeError:
            continue
        if text.encode(encoding) == data:  # or writing it back would change what was not edited
            return Decoded(text, encoding, b"")
    return Decoded(data.decode("latin-1"), "latin-1", b"")


def _guesses(data: bytes) -> list[str]:
    even, odd = data[::2].count(0), data[1::2].count(0)
    if max(even, odd) > len(data) // 8 and min(even, odd) < max(even, odd) // 4 + 1:
        return ["utf-16-le" if odd > even else "utf-16-be"]
    # A Western accent is one high byte among letters; a Chinese character is two.
    runs = [len(run) for run in _HIGH_RUN.findall(data)]
    chinese = 2 * runs.count(1) < sum(runs)
    return ["utf-8", "gb18030", "cp1252"] if chinese else ["utf-8", "cp1252"]


def read_file(path: str) -> Decoded:
    try:
        with open(path, "rb") as file:
            return decode(file.read(limits.FILE_CHARACTERS + 1))
    except OSError as error:
        raise TaclsError(f"cannot read {path}: {error.strerror}") from None
    except TaclsError as error:
        raise TaclsError(f"cannot read {path}: {error}") from None


def replace_file(path: str, data: bytes) -> None:
    """Replace a file atomically, keeping its mode and any link to it."""
    import tempfile

    target = os.path.realpath(path)
    try:
        mode = stat.S_IMODE(os.stat(target).st_mode)
        handle, scratch = tempfile.mkstemp(dir=os.path.dirname(target), prefix=".tacls-")
        try:
            with os.fdopen(handle, "wb") as file:
                file.write(data)
                file.flush()
                os.fsync(handle)
            os.chmod(scratch, mode)
            os.replace(scratch, target)
        except BaseException:
            os.unlink(scratch)
            raise
    except OSError as error:
        raise TaclsError(f"cannot write {path}: {error.strerror}") from None

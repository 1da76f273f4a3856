"""Standard output and error, whatever they lead to: a narrow code page, a reader that leaves, or nothing."""

import codecs
import errno
import io
import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import TextIO

from tacls.support.errors import TaclsError

_SPELL_OUT = "tacls.spell-out"
_IN_ASCII = {"∅": "{}", "∪": "U", "∩": "^", "∧": "^", "−": "-", "–": "-", "←": "<-", "→": "->", "…": "..."}
_IN_ASCII |= {"≤": "<=", "≥": ">=", "≠": "!=", "φ": "phi", "ϕ": "phi", "κ": "k", "\u00a0": " "}
_IN_ASCII |= {"●": "*", "○": "o", "×": "x", "│": "|", "├": "+", "└": "`", "─": "-"}


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    """A question mark would make different names look alike, so other characters are shown by their code."""
    assert isinstance(error, UnicodeEncodeError)
    chars = error.object[error.start : error.end]
    return "".join(_IN_ASCII.get(char) or f"\\u{ord(char):04x}" for char in chars), error.end


def prepare_streams() -> None:
    codecs.register_error(_SPELL_OUT, _spell_out)
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:  # it was closed, so nobody wants what would go there
            setattr(sys, name, open(os.devnull, "w"))  # noqa: SIM115
        stream = getattr(sys, name)
        if isinstance(stream, io.TextIOWrapper):  # a pipe gets UTF-8 whatever the locale
            stream.reconfigure(encoding=stream.encoding if stream.isatty() else "utf-8", errors=_SPELL_OUT)


def encoded(text: str) -> bytes:
    """A stray byte of a UTF-8 file goes out as it came in."""
    with suppress(UnicodeError):
        return text.encode(sys.stdout.encoding, "surrogateescape")
    return text.encode(sys.stdout.encoding, _SPELL_OUT)


def as_shown(text: str) -> str:
    """What standard output will make of the text, for working out its width."""
    return encoded(text).decode(sys.stdout.encoding, "replace")


def discard(stream: TextIO) -> None:
    """From now on. Python would otherwise try again, and complain, on the way out."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def is_reader_gone(error: OSError) -> bool:
    return isinstance(error, BrokenPipeError) or (os.name == "nt" and error.errno == errno.EINVAL)


@contextmanager
def _writing(stream: TextIO) -> Iterator[None]:
    """A reader may leave once it has seen enough, as `head` does. The command goes on to its own exit status."""
    try:
        yield
        stream.flush()
    except OSError as error:
        discard(stream)
        if stream is sys.stdout and not is_reader_gone(error):
            raise TaclsError(f"cannot write the output: {error.strerror}") from None


def write(text: str, stream: TextIO | None = None) -> None:
    write_all([text], stream or sys.stdout)


def write_all(pieces: Iterable[str], stream: TextIO) -> None:
    with _writing(stream):
        stream.writelines(pieces)


def write_bytes(data: bytes) -> None:
    with _writing(sys.stdout):
        sys.stdout.buffer.write(data)

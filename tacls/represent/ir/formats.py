"""The conversions in a format of `printf` or `scanf`, such as `%-8.2f`."""

import re

_LENGTH = r"(?P<length>hh|ll|[hlLzjt]|)"
# The last group takes any character, so that a faulty conversion is found and can be named.
PRINTF = re.compile(
    rf"%(?P<flags>[-+ #0']*)(?P<width>\*|\d{{0,9}})(?:\.(?P<precision>\*|\d{{0,9}}))?{_LENGTH}(?P<letter>.?)",
    re.ASCII | re.DOTALL,
)
SCANF = re.compile(
    rf"%(?P<skipped>\*?)(?P<width>\d{{0,9}}){_LENGTH}(?P<letter>\[\^?\]?[^\]]*\]|.?)", re.ASCII | re.DOTALL
)
INTEGERS = frozenset("diuoxX")
FLOATS = frozenset("fFeEgGaA")


def as_bytes(text: str) -> str:
    """With one character for each byte, which is how C counts. Text holds a byte that is not UTF-8 as a surrogate."""
    return text if text.isascii() else text.encode("utf-8", "surrogateescape").decode("latin-1")


def as_text(data: str) -> str:
    """The reverse of `as_bytes`."""
    return data if data.isascii() else data.encode("latin-1").decode("utf-8", "surrogateescape")

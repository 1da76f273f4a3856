"""C's 32-bit `float`, and reading a number into either width with one rounding."""

import math
import struct
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from fractions import Fraction

_PACKED = struct.Struct("<f")


class Single(float):
    """A value of C's `float`. It computes as the double that equals it."""


def single(value: float) -> Single:
    """The nearest 32-bit float."""
    try:
        return Single(_PACKED.unpack(_PACKED.pack(value))[0])
    except OverflowError:
        return Single(math.copysign(math.inf, value))


def nearest_single(exact: "Fraction | int") -> Single:
    """Rounding to a double first can land exactly between two floats. A double with an odd last bit is never there."""
    near = float(exact)
    if near != exact and not near / math.ulp(near) % 2:
        near = math.nextafter(near, math.inf if exact > near else -math.inf)
    return single(near)


def read_double(text: str) -> float:
    """Of a decimal or hexadecimal number. One that is too large is infinite."""
    try:
        return float.fromhex(text) if "x" in text.lower() else float(text)
    except OverflowError:
        return -math.inf if text.startswith("-") else math.inf


def read_single(text: str) -> Single:
    from fractions import Fraction  # it is slow to import, and most programs have no float

    near = read_double(text)
    if not near or not math.isfinite(near):
        return Single(near)
    if "x" not in text.lower():
        return nearest_single(Fraction(text))
    digits, _, exponent = text.lower().partition("p")
    whole, _, part = digits.partition(".")
    return nearest_single(int(whole + part, 16) * Fraction(2) ** (int(exponent or 0) - 4 * len(part)))


def shortest_text(value: Single) -> str:
    """The fewest digits that are read as this float again."""
    texts = (f"{value:.{digits}g}" for digits in range(1, 10))
    return repr(float(next((text for text in texts if read_single(text) == value), value)))

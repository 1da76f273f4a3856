"""C's `math.h`. Where Python raises an error, C gives an infinity or a NaN."""

import math
from collections.abc import Callable

_INVALID = -math.nan  # what x86 makes of an invalid operation; `printf` shows the sign
# Where these have a pole, and not just no value.
_POLES = {"log": 0, "log2": 0, "log10": 0, "log1p": -1}


def _whole(rounded: Callable[[float], int]) -> Callable[[float], float]:
    return lambda x: math.copysign(rounded(x), x) if math.isfinite(x) else x


def _half_away_from_zero(x: float) -> int:
    fraction, whole = math.modf(abs(x))
    return int(whole) + (fraction >= 0.5)


def nearest_long(x: float) -> int:
    """x86 gives the least `long` for a number that does not fit."""
    return int(math.copysign(1, x)) * _half_away_from_zero(x) if abs(x) < 2**63 else -(2**63)


def _fused(x: float, y: float, z: float) -> float:
    """x × y + z, with one rounding."""
    from fractions import Fraction  # it is slow to import

    if not (math.isfinite(x) and math.isfinite(y)):
        return x * y + z
    if not math.isfinite(z):
        return z
    exact = Fraction(x) * Fraction(y) + Fraction(z)
    try:
        return float(exact) if exact else x * y + z  # that has the right sign
    except OverflowError:
        return math.inf if exact > 0 else -math.inf


_OWN: dict[str, Callable[..., float]] = {
    "floor": _whole(math.floor),
    "ceil": _whole(math.ceil),
    "trunc": _whole(math.trunc),
    "round": _whole(_half_away_from_zero),
    "rint": _whole(round),
    "nearbyint": _whole(round),
    "fma": _fused,
    "tgamma": math.gamma,
    "fmin": lambda x, y: x if x < y or math.isnan(y) else y,
    "fmax": lambda x, y: x if x > y or math.isnan(y) else y,
    "fdim": lambda x, y: 0.0 if x <= y else x - y,
}


def computed(name: str, *arguments: float) -> float:
    try:
        return (_OWN.get(name) or getattr(math, name))(*arguments)
    except OverflowError:
        return _infinity(name, *arguments)
    except ValueError:
        x = arguments[0]
        if x == _POLES.get(name):
            return -math.inf
        is_pole = name == "lgamma" or (name, abs(x)) in (("pow", 0), ("tgamma", 0), ("atanh", 1))
        return _infinity(name, *arguments) if is_pole else math.nan if name in ("asin", "acos", "log10") else _INVALID


def _infinity(name: str, x: float, y: float = 0) -> float:
    keeps_sign = name in ("sinh", "atanh", "tgamma", "ldexp") or (name == "pow" and y % 2 == 1)
    return math.copysign(math.inf, x) if keeps_sign else math.inf

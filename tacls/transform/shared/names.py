"""Tells the names that a person chose from those that a compiler made up."""

import re
from enum import IntEnum

from tacls.represent.ir.expressions import is_temporary

_SCRATCH = re.compile(r"_?(t|tmp|temp)", re.IGNORECASE)
_REGISTER = re.compile(r"[_$%]?(v|var|r|reg)_?\d+", re.IGNORECASE)


class Worth(IntEnum):
    """Where one of two names must go, the one that is worth more stays."""

    TEMPORARY = 0  # t1, tmp
    REGISTER = 1  # v1, r2
    CHOSEN = 2  # sum, x1


def worth(name: str) -> Worth:
    if is_temporary(name) or _SCRATCH.fullmatch(name):
        return Worth.TEMPORARY
    return Worth.REGISTER if _REGISTER.fullmatch(name) else Worth.CHOSEN


def is_made_up(name: str) -> bool:
    return worth(name) < Worth.CHOSEN

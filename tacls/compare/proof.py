"""What z3 has shown."""

from typing import NamedTuple


class Proof(NamedTuple):
    is_complete: bool = False
    bound: int | None = None  # no run differs in which no loop repeats more often than this
    reason: str = ""  # why it has shown no more
    reads_input: bool = False  # on some path

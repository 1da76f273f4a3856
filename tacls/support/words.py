"""Helpers for messages."""

from collections.abc import Collection, Iterable, Sequence
from itertools import groupby

from tacls.support.errors import TaclsError


def nearest(word: str, candidates: Iterable[str], cutoff: float = 0.6) -> str | None:
    """The candidate that `word` is most likely a slip for."""
    from difflib import get_close_matches

    by_lower = {name.lower(): name for name in sorted(candidates) if abs(len(name) - len(word)) <= 3}
    matches = get_close_matches(word.lower(), by_lower, 1, cutoff)
    return by_lower[matches[0]] if matches else None


def unknown(what: str, word: str, known: Iterable[str]) -> str:
    names = list(known)
    guess = nearest(word, names)
    advice = f"Did you mean '{guess}'?" if guess else f"Choose from: {', '.join(names)}."
    return f"Unknown {what} '{word}'. {advice}"


def one_of(what: str, word: str, known: Collection[str]) -> str:
    """The word, or else an error that offers the known ones."""
    if word not in known:
        raise TaclsError(unknown(what, word, known))
    return word


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}{'es' if noun.endswith('s') else 's'}"


def either(choices: Sequence[str]) -> str:
    return choices[0] if len(choices) == 1 else f"{', '.join(choices[:-1])} or {choices[-1]}"


def listed(items: Sequence[str], most: int | None = None) -> str:
    """As in "a, b and c"."""
    if most is not None and len(items) > most:
        items = [*items[: most - 1], f"{len(items) - most + 1:,} more"]
    return "".join(items) if len(items) < 2 else f"{', '.join(items[:-1])} and {items[-1]}"


def shortened(text: str, width: int = 40) -> str:
    return text if len(text) <= width else text[: width - 1] + "…"


def consecutive(numbers: Iterable[int]) -> list[tuple[int, int]]:
    """The first and last of each run that counts up by one."""
    runs = (list(run) for _, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0]))
    return [(run[0][1], run[-1][1]) for run in runs]


def from_to(first: int, last: int) -> str:
    return f"{first}–{last}" if last > first else str(first)


def is_slip(typed: str, meant: str) -> bool:
    """Whether one letter added, dropped, changed or swapped with its neighbour makes the difference. Case does not."""
    short, long = sorted((typed.lower(), meant.lower()), key=len)
    at = next((at for at, char in enumerate(short) if char != long[at]), len(short))
    if len(short) != len(long):
        return short[at:] == long[at + 1 :]
    swapped = short[at : at + 2] == long[at : at + 2][::-1] and short[at + 2 :] == long[at + 2 :]
    return short[at + 1 :] == long[at + 1 :] or swapped

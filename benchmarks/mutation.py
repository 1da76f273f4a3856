"""How the fuzzers change a text."""

import random
import re
from collections.abc import Sequence

import atheris

_TOKEN = re.compile(rb"\w+|\s+|[\xc0-\xff][\x80-\xbf]*|.", re.DOTALL)


def mutated(words: Sequence[bytes], data: bytes, most: int, seed: int) -> bytes:
    """Mostly by whole tokens and lines, so that much of it still parses. A new token may be one of the words."""
    chooser = random.Random(seed)
    by_line = chooser.random() < 0.4
    parts = data.splitlines(keepends=True) if by_line else _TOKEN.findall(data)
    if not parts or chooser.random() < 0.1:
        return atheris.Mutate(data, most)
    at, new = chooser.randrange(len(parts)), chooser.choice(parts if by_line or seed % 2 else words)
    parts[at : at + chooser.choice([0, 1, 1, 4])] = [new] * chooser.choice([0, 1, 1])
    return b"".join(parts)[:most]

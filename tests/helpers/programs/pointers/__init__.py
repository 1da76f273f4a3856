"""Random C with pointers, structs, unions and all the integer types, in which names often share their memory.

A program is safe on every path, and not only on the one that it takes, so any warning of a fault in it is false:

- An expression has no side effects, so the order in which its parts are computed does not matter.
- The type of a pointer says how many elements it has room for. One with no room may be null, and is tested first.
- Each object has a level, which is higher the sooner it ends. A pointer never holds an address above its own level.
- The members of a union all have the same size, and no padding.

It needs `gcc -fwrapv -fno-strict-aliasing`. Each name that differs between programs outside their functions matches
`OWN_NAMES`, so that many programs can share one file.
"""

import re

from tests.helpers.programs.pointers.program import ProgramGenerator

OWN_NAMES = re.compile(r"\b(main|[gf]\d+|[A-Z]+\d+)\b")


def random_pointers(seed):
    return ProgramGenerator(seed).program()

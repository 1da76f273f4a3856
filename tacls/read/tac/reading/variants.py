"""Keeps the instructions that putting a function together makes, so that the next edit need not make them again."""

from collections.abc import Callable, Hashable

from tacls.represent.ir.instructions import Instr

Made = dict[Hashable, Instr]


class Variants:
    """`earlier` is what the function's last version has made. Only what is made again lives on, in `made`."""

    def __init__(self, earlier: Made) -> None:
        self._earlier = earlier
        self.made: Made = {}

    def of(self, make: Callable[..., Instr], *arguments: Hashable, **fields: Hashable) -> Instr:
        """`make(*arguments, **fields)`."""
        key = (make, *arguments, *fields.items())
        return self.made.setdefault(key, self._earlier.get(key) or make(*arguments, **fields))

    def changed(self, instr: Instr, **fields: Hashable) -> Instr:
        return self.of(Instr.changed, instr, **fields)

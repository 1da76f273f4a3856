"""The numbers that addresses stand for. An object gets one only when a program asks, as by a cast or by `%p`."""

from bisect import bisect_right

from tacls.represent.ir.values import Callee, Memory, Pointer, Value

_FIRST = 0x5555_5555_0000  # as on x86-64 Linux, it does not fit in an `int`
_ALIGNMENT = 16
_OUTSIDE_SIZE = 2**32  # the room for an array whose size is not known


class Addresses:
    def __init__(self) -> None:
        self._numbers: dict[Memory | Callee, int] = {}
        self._starts: list[int] = []
        self._objects: list[Memory | Callee] = []
        self._next = _FIRST
        self.were_seen = False  # so the run may depend on where its objects lie

    def place(self, target: Memory | Callee, alignment: int = _ALIGNMENT) -> int:
        """A gap follows each object, so that the address just past one is not that of the next."""
        if target not in self._numbers:
            start = self._numbers[target] = self._next + -self._next % max(alignment, _ALIGNMENT)
            self._starts.append(start)
            self._objects.append(target)
            self._next = start + _size(target) + _ALIGNMENT
        return self._numbers[target]

    def number(self, value: Value) -> Value:
        if not isinstance(value, Pointer | Callee):
            return value
        self.were_seen = True
        return self.place(value) if isinstance(value, Callee) else (self.place(value.memory) + value.offset) % 2**64

    def pointer(self, number: int) -> Value:
        """A number that leads to no object stays a number."""
        position = bisect_right(self._starts, number) - 1
        if position < 0:
            return number
        target, offset = self._objects[position], number - self._starts[position]
        if offset > _size(target):
            return number
        return target if isinstance(target, Callee) else Pointer(target, offset)

    def ordered(self, one: Value, other: Value) -> tuple[Value, Value]:
        """As `<` can compare them."""
        if isinstance(one, Pointer) and isinstance(other, Pointer) and one.memory is other.memory:
            return one.offset, other.offset
        return self.number(one), self.number(other)


def _size(target: Memory | Callee) -> int:
    return 0 if isinstance(target, Callee) else _OUTSIDE_SIZE if target.size is None else target.size

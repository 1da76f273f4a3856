"""The machine that a trial runs on. It takes its input and its outside memory from a supply."""

from collections import Counter
from collections.abc import Callable, Container, Iterator, Mapping
from itertools import count
from typing import Any

from tacls.compare.running.interface import type_read_by
from tacls.compare.running.trial import CELL_TYPES, LINE, OTHER, RETURNED, Item, Supply
from tacls.represent.interpreter import library
from tacls.represent.interpreter.faults import NotUnderstood, Overrun
from tacls.represent.interpreter.input import Input
from tacls.represent.interpreter.machine import Machine, parse_value
from tacls.represent.ir.formats import as_bytes
from tacls.represent.ir.library import NEEDING_C_TYPES
from tacls.represent.ir.program import Semantics
from tacls.represent.ir.types import I64, PLAIN, U64, Type
from tacls.represent.ir.values import Memory, Pointer, Value, printed
from tacls.support.audience import worded

_CHARACTERS_A_STEP = 20


class Cells(dict[int, Value]):
    """An array's cells get their first values when they are first read."""

    def __init__(self, first_value: Callable[[int], Value | None]) -> None:
        self._first_value = first_value
        self.loaded: set[int] = set()

    def get(self, offset: int, default: Any = None) -> Any:
        self.loaded.add(offset)
        return self[offset] if offset in self else self._first_value(offset)


class TrialMachine(Machine):
    def __init__(
        self,
        semantics: Semantics,
        supply: Supply,
        arrays: Mapping[str, str],
        stand_ins: Mapping[str, str],
        max_steps: int,
    ) -> None:
        """`arrays` come from the supply, and `stand_ins` may be called without a definition. Each has its type."""
        super().__init__(semantics, Input(self._lines()), self._write)
        self.written: list[str] = []
        self.errors: list[str] = []  # what goes to `stderr`
        self.write_error = self._write_error
        self.length = 0  # of what is written
        self.spare_words: list[Item] = []  # arguments that this program reads as input
        self.first_line = 0  # the lines before it are arguments of this program
        self.stood_in: set[str] = set()
        self.unfreed: Counter[str] = Counter()  # allocations, by the variable that first held them
        self._supply = supply
        self._arrays = arrays
        self._stand_ins = stand_ins
        self._calls = count()
        self._wanted = "int"
        self._read: list[str] = []
        # One call of the library can do any amount of work, so steps alone do not bound a run.
        self._work_left = max_steps

    def _lines(self) -> Iterator[str]:
        later = (self._supply.nth(LINE, position, self._wanted) for position in count(self.first_line))
        for items in (self.spare_words, later):
            for item in items:
                if item is None:
                    return
                yield self._next_line(item.text)

    def _next_line(self, text: str) -> str:
        self._read.append(text + "\n")
        return self._read[-1]

    @property
    def words_read(self) -> list[str]:
        """Spaces and line breaks do not count, since only some ways to read a number take those after it."""
        return as_bytes("".join(self._read))[: self.input.consumed].split()

    def touched_cells(self) -> dict[str, set[int]]:
        """Those of the made-up outside arrays that it has loaded or stored."""
        arrays = ((name, memory.cells) for name, memory in self.outside.items())
        return {name: {*cells, *cells.loaded} for name, cells in arrays if isinstance(cells, Cells)}

    def _spend(self, work: int) -> None:
        self._work_left -= work
        if self._work_left < 0:
            raise Overrun("stopped for the amount that it writes and stores" + worded("; see --max-steps"))

    def _write(self, text: str) -> None:
        self.written.append(text)
        self.length += len(text)
        self._spend(1 + len(text) // _CHARACTERS_A_STEP)

    def _write_error(self, text: str) -> None:
        self.errors.append(text)
        self._spend(1 + len(text) // _CHARACTERS_A_STEP)

    def _count_cells(self, count: int) -> None:
        self._spend(count)
        super()._count_cells(count)

    def value_of(self, item: Item) -> Value:
        if item.type == "pointer":
            return self.outside_array(item.text.removeprefix("&"))
        if item.type in ("bool", "char") or (item.type == "long" and self.semantics.bits < 64):
            return parse_value(item.text, self.semantics, item.type)
        is_whole = item.text.lstrip("-").isdecimal()  # where operators have no types, 2 is not 2.0
        return parse_value(item.text, self.semantics, "float" if item.type == "float" and not is_whole else None)

    def outside_array(self, name: str) -> Pointer:
        def first_value(offset: int) -> Value:
            item = self._supply.named(f"{name}[{offset}]", self._arrays[name])
            return self.value_of(item) if item else 0

        if name not in self.outside:
            type = CELL_TYPES.get(self._arrays.get(name, ""), PLAIN) if self.semantics.typed_memory else PLAIN
            self.outside[name] = Memory(name, None, 0, I64 if type is U64 and is_in_bytes(self.semantics) else type)
            self.outside[name].cells = Cells(first_value) if name in self._arrays else {}
        return Pointer(self.outside[name], 0)

    def make_up_cells(self, name: str, type: str, memory: Memory) -> None:
        """For a global or static array, in place of the values that it starts with."""
        first = memory.cells

        def first_value(offset: int) -> Value | None:
            item = self._supply.replacing(f"{name}[{offset}]", type)
            return self.value_of(item) if item else first.get(offset, memory.fill)

        memory.cells, memory.is_given = Cells(first_value), True

    def allocate(self, name: str, size: Value, fill: Value | None = None, type: Type = PLAIN) -> Pointer:
        self.unfreed[name] += 1
        return super().allocate(name, size, fill, type)

    def free(self, pointer: Value, how: str = "freed") -> None:
        super().free(pointer, how)
        if isinstance(pointer, Pointer) and pointer.memory.size is not None:
            self.unfreed[pointer.memory.name] -= 1

    def read(self, type: str | None = None) -> Value:
        self._wanted = type or ("number" if self.semantics.mixed else "int")
        return super().read(type)

    def read_line(self) -> str:
        self._wanted = "text"
        return super().read_line()

    def call(self, name: str, *arguments: Value) -> Any:
        """A call that no definition answers counts as output, and its result as input."""
        wanted = type_read_by(name, arguments)
        self._wanted = "int" if wanted == "long" and not self.semantics.typed_memory else wanted
        try:
            if is_known(name, len(arguments), self._stand_ins):
                return library.call(self, name, *arguments)
        except library.UndefinedFunction:
            if name not in self._stand_ins:
                raise
        if self._stand_ins[name] == OTHER:
            raise NotUnderstood(f"nothing defines {name}, and tacls cannot make up a result of its type")
        self.stood_in.add(name)
        self.write(f"{name}({', '.join(map(shown, arguments))})\n")
        item = self._supply.nth(RETURNED, next(self._calls), self._stand_ins[name])
        return self.value_of(item) if item else 0


def is_in_bytes(semantics: Semantics) -> bool:
    """Whether it is TAC with C's memory. That holds an `unsigned long` as the signed number with the same bits."""
    return semantics.typed_memory and semantics.bits == 64


def is_known(name: str, count: int, stand_ins: Container[str]) -> bool:
    """Whether a call means the library's function, if there is one. Tiger-IR has a `putc` of its own."""
    return name not in NEEDING_C_TYPES or name not in stand_ins or (name, count) == ("putc", 1)


def shown(value: Value) -> str:
    """An address in the program's own memory has no name that must stay."""
    if isinstance(value, Pointer):
        return printed(value) if value.memory.size is None else f"&[{value.offset // value.memory.declared.size}]"
    return printed(value) if isinstance(value, int | float | str) else "undefined"

"""The state of a run, and the operations that compiled code calls."""

import re
from collections.abc import Callable
from itertools import count, islice, takewhile

from tacls.represent.interpreter import typed_memory
from tacls.represent.interpreter.input import Input
from tacls.represent.ir.formats import as_bytes, as_text
from tacls.represent.ir.program import Semantics
from tacls.represent.ir.types import Type
from tacls.represent.ir.values import Char, Fault, Memory, Pointer, Value, describe, printed, wrap
from tacls.support import limits
from tacls.support.words import plural, shortened

_INTEGER = re.compile(r"[-+]?(0[xX][0-9a-fA-F]+|\d+)")
NO_MORE_INPUT = "the program reads more input than there is"
NUMBERED_MEMORY = "memory"  # the outside array, where any integer is an address


class NotUnderstood(Fault):
    """The run came to a statement, or a kind of input, whose meaning in this program tacls does not know."""


class Overrun(Fault):
    """The run was stopped for its length. It may have nothing wrong with it."""


class OutOfRoom(Fault):
    """The run was stopped for the memory that it holds. It may have nothing wrong with it either."""


class Halt(Exception):
    """The program ends from inside a called function."""

    def __init__(self, status: int | None = None) -> None:
        self.status = status


def _present(text: str | None) -> str:
    if text is None:
        raise Fault(NO_MORE_INPUT)
    return text


def parse_value(word: str, semantics: Semantics, type: str | None = None) -> Value:
    """A value from the input or the command line."""
    if type == "char" and len(word) == 1:
        return Char(ord(word))
    if word in ("true", "false") and type in (None, "bool"):
        return word == "true" if semantics.typed_values else int(word == "true")
    if type in (None, "int") and _INTEGER.fullmatch(word) and len(word) <= limits.LITERAL_DIGITS:
        return wrap(int(word, 16 if "x" in word.lower() else 10), semantics.bits)
    if type is None and semantics.typed_values and len(word) == 1:
        return Char(ord(word))
    try:
        number = float(word)
    except ValueError:
        raise Fault(f"'{shortened(word)}' is not a valid {type or 'number'}") from None
    if type == "float" or (type is None and (semantics.mixed or semantics.typed_values)):
        return number
    # Rewrites rely on a program with no sign of floats holding only integers.
    advice = "" if type else "; to work with floats, declare one, as in 'declare float x'"
    raise (Fault if type else NotUnderstood)(f"'{shortened(word)}' is not a valid {type or 'integer'}{advice}")


class Machine:
    def __init__(self, semantics: Semantics, input: Input, write: Callable[[str], object]) -> None:
        self.semantics = semantics
        self.input = input
        self.write = write
        self.pushed: list[Value] = []
        self.outside: dict[str, Memory] = {}
        self._cells_until_census = limits.MEMORY_CELLS
        self._read_slack = semantics.read_slack

    def outside_array(self, name: str) -> Pointer:
        return Pointer(self.outside.setdefault(name, Memory(name, None, 0)), 0)

    def allocate(self, name: str, size: Value, fill: Value | None = None) -> Pointer:
        if not isinstance(size, int) or size <= 0:
            raise Fault("the size of an allocation must be a positive integer")
        return Pointer(Memory(name, size, fill), 0)

    def free(self, pointer: Value) -> None:
        memory, offset = self._cell(pointer, 0)
        if offset:
            raise Fault("only the start of an allocation can be freed")
        memory.freed = True
        memory.clear()

    def _cell(self, pointer: Value, index: Value, slack: int = 0) -> tuple[Memory, int]:
        """`slack` moves the last offset that is allowed. It is negative for a value of several bytes."""
        if type(pointer) is int and self.semantics.numbered_memory:
            pointer = Pointer(self.outside_array(NUMBERED_MEMORY).memory, pointer)
        if type(pointer) is not Pointer:
            raise Fault(f"bad address: {describe(pointer)} is not an address")
        if not isinstance(index, int):
            raise Fault(f"bad address: the index is {describe(index)}")
        memory, offset = pointer
        offset += index
        if memory.freed:
            raise Fault(f"bad address: {memory.name} has been freed")
        if memory.size is not None and not 0 <= offset < memory.size + slack:
            raise Fault(f"bad address: offset {offset} is outside {memory.name}, whose size is {memory.size}")
        return memory, offset

    def load(self, pointer: Value, index: Value = 0) -> Value:
        memory, offset = self._cell(pointer, index, self._read_slack)
        value = memory.cells.get(offset, memory.fill)
        if value is None:
            raise Fault(f"{memory.name} is read before it is assigned")
        return value

    def store(self, pointer: Value, index: Value, value: Value) -> None:
        memory, offset = self._cell(pointer, index)
        if offset not in memory.cells:
            self._count_cell()
        memory.cells[offset] = value

    def load_bytes(self, pointer: Value, type: Type) -> Value:
        memory, offset = self._cell(pointer, 0, 1 - type.size)
        value = typed_memory.read(memory, offset, type)
        if value is None:
            raise Fault(f"{memory.name} is read before it is assigned")
        return value

    def store_bytes(self, pointer: Value, type: Type, value: Value) -> None:
        memory, offset = self._cell(pointer, 0, 1 - type.size)
        if offset not in memory.cells:
            self._count_cell()
        typed_memory.write(memory, offset, type, value)

    def _count_cell(self) -> None:
        self._cells_until_census -= 1
        if self._cells_until_census < 0:
            import gc  # Python frees what the program drops, so only Python knows what is left

            held = sum(len(item.cells) for item in gc.get_objects() if isinstance(item, Memory))
            if held + len(self.pushed) >= limits.MEMORY_CELLS:
                raise OutOfRoom(f"the program holds more than the limit of {limits.MEMORY_CELLS:,} memory cells")
            self._cells_until_census = max(limits.MEMORY_CELLS - held, limits.MEMORY_CELLS // 10)

    def push(self, value: Value) -> None:
        self._count_cell()
        self.pushed.append(value)

    def pop_arguments(self, wanted: int | None) -> list[Value]:
        wanted = len(self.pushed) if wanted is None else wanted
        if wanted > len(self.pushed):
            raise Fault(f"the call needs {plural(wanted, 'argument')} but has {len(self.pushed)}")
        start = len(self.pushed) - wanted
        arguments = self.pushed[start:]
        del self.pushed[start:]
        return arguments[::-1] if self.semantics.last_argument_first else arguments

    def read(self, type: str | None = None) -> Value:
        return parse_value(_present(self.input.word()), self.semantics, type)

    def read_line(self) -> str:
        return _present(self.input.line())

    def choose(self, choices: int) -> int:
        choice = self.read("int")
        assert isinstance(choice, int)
        return int(choice != 0) if choices == 2 else choice % choices

    def print(self, *values: Value) -> None:
        self.write(" ".join(printed(value, self.semantics.fixed_decimals) for value in values) + "\n")

    def string(self, value: Value, most: int | None = None) -> str:
        """The bytes of a literal, or of an array up to its zero. Each is one character."""
        if isinstance(value, str):
            return as_bytes(value).partition("\0")[0][:most]
        cells = (self.load(value, index) for index in islice(count(), most))
        return "".join(map(self.character, takewhile(bool, cells)))

    def character(self, value: Value) -> str:
        """The byte that a number stands for. TAC's own characters may have several."""
        if isinstance(value, Char | str):
            return as_bytes(printed(value))
        if not isinstance(value, int):
            raise Fault(f"{describe(value)} is not a character")
        return chr(value % 256)

    def write_bytes(self, data: str) -> None:
        self.write(as_text(data))

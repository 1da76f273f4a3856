"""The state of a run, and the operations that compiled code calls."""

import re
import sys
from collections.abc import Callable, Iterator
from itertools import takewhile
from typing import cast

from tacls.represent.interpreter.addresses import Addresses
from tacls.represent.interpreter.faults import BadAccess, NotUnderstood, NullPointer, OutOfRoom, Unassigned
from tacls.represent.interpreter.input import Input
from tacls.represent.interpreter.random_numbers import random_numbers
from tacls.represent.interpreter.typed_memory import TypedMemory
from tacls.represent.ir.formats import as_bytes, as_text
from tacls.represent.ir.program import Semantics
from tacls.represent.ir.types import I8, PLAIN, Type
from tacls.represent.ir.values import (
    UNDEFINED,
    Callee,
    Char,
    Fault,
    Memory,
    Pointer,
    Role,
    Value,
    describe,
    printed,
    wrap,
)
from tacls.support import limits
from tacls.support.words import plural, shortened

_LITERAL = Role.LITERAL  # looking a member up is slow
_STRETCH = 64  # bytes of a string that are read at once
_NULL_PAGE = 4096  # an address this near to 0 is a member or an element of a null pointer
_INTEGER = re.compile(r"[-+]?(0[xX][0-9a-fA-F]+|\d+)")
NO_MORE_INPUT = "the program reads more input than there is"
NUMBERED_MEMORY = "memory"  # the outside array, where any integer is an address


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
    if type == "long":  # with or without a sign
        return parse_value(word, semantics._replace(bits=65), "int")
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


def moved(pointer: Value, bytes: int) -> Value:
    """What is no address stays as it is, and stops the run when it is used."""
    return Pointer(pointer.memory, pointer.offset + bytes) if isinstance(pointer, Pointer) else pointer


class Machine:
    """Each `type` is one that `cell_type` gives. An index counts values of that type."""

    def __init__(self, semantics: Semantics, input: Input, write: Callable[[str], object]) -> None:
        self.semantics = semantics
        self.int_bits = 32 if semantics.typed_memory else semantics.bits  # of the library's `int`
        self.input = input
        self.write = write
        self.write_error: Callable[[str], object] = len  # what goes to `stderr` is dropped, unless this is replaced
        self.pushed: list[Value] = []
        self.outside: dict[str, Memory] = {}
        self.addresses = Addresses()
        self.bytes = TypedMemory(self.addresses, self._count_cells)
        self.place = ""  # of the last call that may allocate or free
        self.random_numbers = random_numbers()
        self.rest_of_tokens: Value = 0  # where `strtok` goes on
        self._literals: dict[str, Pointer] = {}
        self._cells_until_census = limits.MEMORY_CELLS
        self._sees_each_load = type(self).load is not Machine.load  # a subclass watches them
        self._read_slack = semantics.read_slack

    def cell_of(self, type: Type) -> Type:
        """How the library's functions keep a value of this type in memory."""
        return type if self.semantics.typed_memory else PLAIN

    def at_place(self, place: str) -> None:
        self.place = place

    def outside_array(self, name: str) -> Pointer:
        return Pointer(self.outside.setdefault(name, Memory(name, None, 0)), 0)

    def allocate(self, name: str, size: Value, fill: Value | None = None, type: Type = PLAIN) -> Pointer:
        if not isinstance(size, int) or size <= 0:
            raise Fault("the size of an allocation must be a positive integer")
        return Pointer(Memory(name, size * type.size, fill, type), 0)

    def declare(self, old: Pointer | None, name: str, size: Value, fill: Value | None, type: Type) -> Pointer:
        """A local array stays the same object if a jump leads back to its declaration."""
        if old is None or not isinstance(size, int) or old.memory.size != size * type.size:
            return self.allocate(name, size, fill, type)
        memory = old.memory
        memory.clear()
        memory.fill = fill
        memory.hold(type)
        return old

    def end(self, local: Pointer | None, how: str) -> None:
        if local:
            local.memory.freed, local.memory.fill, local.memory.count = how, None, 0
            local.memory.clear()

    def renew(self, local: Pointer, how: str) -> Pointer:
        """Ends a local variable, and gives the object that it will be when its block is next entered."""
        self.end(local, how)
        memory = local.memory
        return self.allocate(memory.name, (memory.size or 0) // memory.declared.size, None, memory.declared)

    def literal(self, text: str) -> Pointer:
        if text not in self._literals:
            data = as_bytes(text)
            shown = shortened(text.encode("unicode_escape").decode())
            memory = Memory(f'the string "{shown}"', len(data) + 1, 0, self.cell_of(I8))
            memory.role = Role.LITERAL
            memory.cells.update(enumerate(wrap(ord(byte), 8) for byte in data + "\0"))
            self._literals[text] = Pointer(memory, 0)
        return self._literals[text]

    def free(self, pointer: Value, how: str = "freed") -> None:
        memory, offset = self._reach(pointer, 0, 0 if self.semantics.typed_memory else 1)
        if offset:
            raise Fault("only the start of an allocation can be freed")
        self.end(Pointer(memory, 0), how)

    def _reach(self, pointer: Value, distance: int, size: int, type: Type | None = None) -> tuple[Memory, int]:
        """The object and the offset of `size` bytes that may be used."""
        if not isinstance(pointer, Pointer):
            pointer = self._as_pointer(pointer)
        memory, offset = pointer
        offset += distance
        if memory.freed:
            if not self.semantics.typed_memory:
                raise Fault(f"bad address: {memory.name} has been freed")
            problem = "use after free" if memory.role is Role.HEAP or memory.size is None else "dangling pointer"
            raise BadAccess(problem, f"uses {memory.name}, {memory.freed}")
        if memory.size is not None and not 0 <= offset <= memory.size - size:
            raise _overrun(memory, offset, size, type)
        return memory, offset

    def _as_pointer(self, value: Value) -> Pointer:
        if type(value) is int and self.semantics.numbered_memory:
            return Pointer(self.outside_array(NUMBERED_MEMORY).memory, value)
        if isinstance(value, int) and self.semantics.typed_memory:
            if abs(wrap(value, 64)) < _NULL_PAGE:
                raise NullPointer
            raise Fault(f"bad address: there is no object at {value:#x}")
        kind = f"the function {value}" if isinstance(value, Callee) else describe(value)
        raise Fault(f"bad address: {kind} is not an address")

    def _cell(self, pointer: Value, index: Value, type: Type, slack: int = 0) -> tuple[Memory, int]:
        """An object and a key. `slack` is how far past its end the access may start."""
        if isinstance(pointer, Pointer) and isinstance(index, int):  # the usual cases, as quickly as they can be
            memory, offset = pointer
            if memory.type is type:
                key = offset // memory.width + index
                if 0 <= key < memory.count and not offset % memory.width:
                    return memory, key
            elif memory.type is None:
                size = type.size
                if 0 <= (key := offset + index * size) <= memory.count - size:
                    return memory, key
        elif not isinstance(index, int):
            self._reach(pointer, 0, 0)
            raise Fault(f"bad address: the index is {describe(index)}")
        size = type.size
        memory, offset = self._reach(
            pointer, index * size if type is PLAIN else wrap(index * size, 64), size - slack, type
        )
        return memory, offset if memory.type is None else self.bytes.key(memory, offset, type)

    def load(self, pointer: Value, index: Value = 0, type: Type = PLAIN, may_be_padding: bool = False) -> Value:
        """A program may copy a struct a byte at a time, with the gaps between its members."""
        memory, key = self._cell(pointer, index, type, self._read_slack)
        value = self.bytes.read(memory, key, type) if memory.type is None else memory.cells.get(key, memory.fill)
        if value is None or (value is UNDEFINED and type is not PLAIN):
            if may_be_padding and (value or memory.type is None):
                return UNDEFINED
            raise Unassigned(memory.name)
        return value

    def store(self, pointer: Value, index: Value, value: Value, type: Type = PLAIN) -> None:
        memory, key = self._cell(pointer, index, type)
        if memory.role is _LITERAL:
            raise _read_only(memory)
        if key not in memory.cells:
            self._count_cells(1)
        if memory.type is None:
            self.bytes.write(memory, key, type, value)
        else:
            memory.cells[key] = value

    def held_by(self, variable: Pointer) -> Value | None:
        """The value of a scalar whose address is taken. Looking at it is no part of the run."""
        memory = variable.memory
        if memory.type is memory.declared:
            return memory.cells.get(0, memory.fill)
        self.bytes.as_bytes(memory)
        return self.bytes.read(memory, 0, memory.declared)

    def require_bytes(self, pointer: Value, size: int) -> tuple[Memory, int]:
        """That they can be written."""
        memory, offset = self._reach(pointer, 0, size)
        if memory.role is _LITERAL:
            raise _read_only(memory)
        return memory, offset

    def copy(self, target: Value, source: Value, size: int) -> None:
        if size:
            self.bytes.copy(*self.require_bytes(target, size), *self._reach(source, 0, size), size)

    def set(self, target: Value, byte: int, size: int) -> None:
        if size:
            self.bytes.set(*self.require_bytes(target, size), size, byte)

    def _count_cells(self, count: int) -> None:
        self._cells_until_census -= count
        if self._cells_until_census < 0:
            import gc  # Python frees what the program drops, so only Python knows what is left

            held = sum(len(item.cells) for item in gc.get_objects() if isinstance(item, Memory))
            if held + len(self.pushed) + count > limits.MEMORY_CELLS:
                raise OutOfRoom(f"the program holds more than the limit of {limits.MEMORY_CELLS:,} memory cells")
            self._cells_until_census = max(limits.MEMORY_CELLS - held, limits.MEMORY_CELLS // 10)

    def push(self, value: Value) -> None:
        self._count_cells(1)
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
        self.write(" ".join(map(self._printed, values)) + "\n")

    def _printed(self, value: Value) -> str:
        if isinstance(value, Pointer) and value.memory.role is Role.LITERAL:
            return as_text(self.string(value))
        return printed(value, self.semantics.fixed_decimals)

    def string(self, value: Value, most: int | None = None) -> str:
        """The bytes of a literal, or of an array up to its zero. Each is one character."""
        if isinstance(value, str):
            return as_bytes(value).partition("\0")[0][:most]
        return "".join(takewhile("\0".__ne__, self.stretches(value, most)))

    def stretches(self, pointer: Value, most: int | None = None) -> Iterator[str]:
        """The bytes from an address on. Each zero comes alone, and none that would stop the run is read ahead."""
        index, stop = 0, sys.maxsize if most is None else most
        while index < stop:
            yield self.character(self.byte(pointer, index) or 0)
            index += 1
            if isinstance(pointer, Pointer) and pointer.memory.type is I8 and not self._sees_each_load:
                memory, start = pointer.memory, pointer.offset + index
                keys = () if memory.is_given else range(start, start + min(stop - index, _STRETCH))
                codes = list(takewhile(bool, map(memory.cells.get, keys)))
                if codes and UNDEFINED not in codes:
                    yield bytes([code & 255 for code in cast(list[int], codes)]).decode("latin-1")
                    index += len(codes)

    def byte(self, pointer: Value, index: int = 0) -> Value:
        return self.load(pointer, index, self.cell_of(I8))

    def store_text(self, pointer: Value, data: str) -> None:
        type = self.cell_of(I8)
        for index, byte in enumerate(data):
            self.store(pointer, index, wrap(ord(byte), 8), type)

    def character(self, value: Value) -> str:
        """The byte that a number stands for. TAC's own characters may have several."""
        if isinstance(value, Char | str):
            return as_bytes(printed(value))
        if not isinstance(value, int):
            raise Fault(f"{describe(value)} is not a character")
        return chr(value % 256)

    def write_bytes(self, data: str) -> None:
        self.write(as_text(data))


def _read_only(memory: Memory) -> Fault:
    return BadAccess("a string literal cannot be changed", f"writes to {memory.name}")


def _overrun(memory: Memory, offset: int, size: int, type: Type | None) -> Fault:
    """It counts cells where the program does, and otherwise bytes."""
    total, width = memory.size or 0, memory.declared.size
    if type is PLAIN or (type is memory.declared and not offset % width):
        return Fault(f"bad address: offset {offset // width} is outside {memory.name}, whose size is {total // width}")
    part = f"byte {offset}" if size < 2 else f"bytes {offset} to {offset + size - 1}"
    return BadAccess("bad address", f"uses {part} of {memory.name}, which has {plural(total, 'byte')}")

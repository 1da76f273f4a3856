"""Loads and stores of values that cover several bytes, the lowest first, as on x86.

A value that is read as it was written stays whole. One that is read or overwritten in part is split into its bytes.
"""

import struct
from dataclasses import dataclass
from typing import cast

from tacls.represent.ir.floats import Single
from tacls.represent.ir.types import F32, F64, I8, POINTER, TRUTH, Type
from tacls.represent.ir.values import UNDEFINED, Fault, Memory, Pointer, Undefined, Value, wrap
from tacls.support import limits

_FLOAT_FORMATS = {F32: "<f", F64: "<d"}
_WIDEST = limits.INT_BITS // 8


@dataclass
class _AddressByte(Undefined):
    """An address is no number here, so its bytes can be copied, and nothing else."""

    pointer: Pointer
    position: int


def write(memory: Memory, offset: int, type: Type, value: Value) -> None:
    if memory.types.get(offset) != type:
        _split(memory, offset, type.size)
        for covered in range(offset, offset + type.size):
            memory.cells.pop(covered, None)
            memory.types.pop(covered, None)
        memory.types[offset] = type
    memory.cells[offset] = value


def read(memory: Memory, offset: int, type: Type) -> Value | None:
    """None if one of its bytes was never written."""
    if memory.types.get(offset) == type:
        return memory.cells[offset]
    _split(memory, offset, type.size)
    found = [memory.cells.get(at, memory.fill) for at in range(offset, offset + type.size)]
    if None in found:
        return None
    if type == I8:
        return found[0]
    if all(isinstance(each, int) for each in found):
        return _decoded(bytes(cast(int, each) % 256 for each in found), type)
    first = found[0]
    if type == POINTER and isinstance(first, _AddressByte) and found == _encoded(first.pointer, type):
        return first.pointer
    if any(isinstance(each, _AddressByte) for each in found):
        raise Fault(f"{memory.name} holds an address, which is read in part or as a number")
    return UNDEFINED


def _split(memory: Memory, offset: int, size: int) -> None:
    """Turns each value that overlaps these bytes into single ones."""
    for start in range(offset + size - 1, offset - _WIDEST, -1):
        type = memory.types.get(start)
        if type and type != I8 and start + type.size > offset:
            for at, byte in enumerate(_encoded(memory.cells[start], type), start):
                memory.cells[at], memory.types[at] = byte, I8
        if type and start <= offset:  # values do not overlap, so none before this one reaches here
            break


def _encoded(value: Value, type: Type) -> list[Value]:
    if isinstance(value, Pointer):
        return [_AddressByte(value, position) for position in range(type.size)]
    if isinstance(value, float):
        data = struct.pack(_FLOAT_FORMATS[type], value)
    elif isinstance(value, int):
        data = (value % (1 << type.bits)).to_bytes(type.size, "little")
    else:
        return [UNDEFINED] * type.size
    return [wrap(byte, 8) for byte in data]


def _decoded(data: bytes, type: Type) -> Value:
    if type.is_float:
        number: float = struct.unpack(_FLOAT_FORMATS[type], data)[0]
        return Single(number) if type == F32 else number
    whole = int.from_bytes(data, "little")
    return bool(whole & 1) if type == TRUTH else wrap(whole, type.bits)

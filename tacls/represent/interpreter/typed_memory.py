"""Values that cover several bytes, the lowest first, as on x86.

An object is an array of cells for as long as all its accesses have one type. The first that has another turns it into
bytes. There, a value that is read as it was written stays whole, and one that is overwritten in part is split.
"""

import struct
from collections.abc import Callable, Iterable
from typing import TypeAlias, cast

from tacls.represent.interpreter.addresses import Addresses
from tacls.represent.interpreter.faults import NotUnderstood
from tacls.represent.ir.floats import Single, single
from tacls.represent.ir.types import F32, F64, I8, I16, I32, I64, PLAIN, POINTER, TRUTH, U8, U16, U32, U64, Type
from tacls.represent.ir.values import UNDEFINED, Memory, Value, wrap

Piece: TypeAlias = tuple[int, Type, Value]  # a value, at its offset in bytes

_FLOAT_FORMATS = {F32: "<f", F64: "<d"}
_SHARED = {type: type for type in (PLAIN, I8, I16, I32, I64, U8, U16, U32, U64, F32, F64, POINTER)}
_ZEROS: dict[Type, Value] = {F32: Single(0), F64: 0.0, TRUTH: False}
_WIDEST = 8


def cell_type(type: Type) -> Type:
    """One object for all equal types, so that an access can compare them with `is`."""
    return _SHARED.setdefault(type.bare, type.bare)


class TypedMemory:
    """Offsets count bytes, and the caller has checked them. `make_room` is told of cells that are made in bulk."""

    def __init__(self, addresses: Addresses, make_room: Callable[[int], None]) -> None:
        self._addresses = addresses
        self._make_room = make_room

    def key(self, memory: Memory, offset: int, type: Type) -> int:
        """Of the cell for this access. Afterwards the object is an array of that type, or else bytes."""
        size = type.size
        if memory.type is None:
            return offset
        if memory.type is not type and self._can_adopt(memory):
            if memory.fill is not None and not memory.is_given:
                memory.fill = self._decoded([self._fill_byte(memory)] * size, type)
            if memory.size is None:  # the user gave these values, and did not say their type
                memory.cells.update({key: _as_cell(value, type) for key, value in memory.cells.items()})
            memory.hold(type)
        if memory.type is type and not offset % size:
            return offset // size
        self.as_bytes(memory)
        return offset

    def _can_adopt(self, memory: Memory) -> bool:
        """Whether nothing has settled the type of its cells yet."""
        return memory.type is PLAIN if memory.size is None else not memory.cells and not memory.is_given

    def as_bytes(self, memory: Memory) -> None:
        if memory.type is None:
            return
        if memory.is_given:
            raise NotUnderstood(f"tacls takes {memory.name} for an array of one type, and here it is used as another")
        memory.fill = self._fill_byte(memory)
        memory.cells = {key * memory.width: value for key, value in memory.cells.items()}
        memory.types = dict.fromkeys(memory.cells, memory.type)
        memory.hold(None)

    def _fill_byte(self, memory: Memory) -> Value | None:
        if not memory.fill:
            return None if memory.fill is None else 0
        return self._encoded(memory.fill, memory.type or I8)[0]

    def read(self, memory: Memory, offset: int, type: Type) -> Value | None:
        """Of an object that is bytes. None if one of them was never written."""
        if memory.types.get(offset) is type:
            return memory.cells[offset]
        found = [memory.fill] * type.size
        for start in self._overlapping(memory, offset, type.size):
            for at, byte in enumerate(self._encoded(memory.cells[start], memory.types[start]), start - offset):
                if 0 <= at < len(found):
                    found[at] = byte
        return self._decoded(found, type)

    def write(self, memory: Memory, offset: int, type: Type, value: Value) -> None:
        """To an object that is bytes."""
        if memory.types.get(offset) is not type:
            self._erase(memory, offset, type.size)
            memory.types[offset] = type
        memory.cells[offset] = value

    def _overlapping(self, memory: Memory, offset: int, size: int) -> list[int]:
        types = memory.types
        near = _present(memory, range(offset - _WIDEST + 1, offset + size))
        return [start for start in near if start >= offset or start + types[start].size > offset]

    def _erase(self, memory: Memory, offset: int, size: int) -> None:
        for start in self._overlapping(memory, offset, size):
            value, type = memory.cells.pop(start), memory.types.pop(start)
            if start < offset or start + type.size > offset + size:
                for at, byte in enumerate(self._encoded(value, type), start):
                    if not offset <= at < offset + size:
                        memory.cells[at], memory.types[at] = byte, I8

    def _keys(self, memory: Memory, offset: int, size: int) -> range:
        """Of the cells that make up these bytes. If no whole cells do, the object becomes bytes."""
        if memory.size is None and memory.type is PLAIN:
            raise NotUnderstood(f"tacls does not know how many bytes each cell of {memory.name} has")
        if offset % memory.width or size % memory.width:
            self.as_bytes(memory)
        return range(offset // memory.width, (offset + size) // memory.width)

    def set(self, memory: Memory, offset: int, size: int, byte: Value | None) -> None:
        """None takes their values away."""
        keys, type = self._keys(memory, offset, size), memory.type or I8
        value = self._decoded([byte] * memory.width, type)
        if size == memory.size and not memory.is_given:
            memory.clear()
            memory.fill = value
            return
        is_fill = not memory.is_given and byte == self._fill_byte(memory)
        if memory.type is None:
            self._erase(memory, offset, size)
        elif is_fill:
            for key in _present(memory, keys):
                del memory.cells[key]
        if not is_fill:
            self._make_room(len(keys))
            memory.cells.update(dict.fromkeys(keys, UNDEFINED if value is None else value))
            if memory.type is None:
                memory.types.update(dict.fromkeys(keys, type))

    def copy(self, target: Memory, to: int, source: Memory, start: int, size: int) -> None:
        """The two may overlap. What has no value in the source has none in the copy."""
        if size == source.size == target.size and not (source.is_given or target.is_given):  # as most structs are
            self._make_room(len(source.cells))
            target.cells, target.types, target.fill = source.cells.copy(), source.types.copy(), source.fill
            target.hold(source.type)
            return
        keys, type = self._keys(source, start, size), source.type
        self._make_room(len(keys) if source.is_given else min(len(keys), len(source.cells)))
        held = () if type is None else keys if source.is_given else _present(source, keys)
        cells = {key - keys.start: cast(Value, source.cells.get(key, source.fill)) for key in held}
        pieces = self._pieces(source, start, size) if type is None else []
        first = self.key(target, to, type) if type else to
        # Where the cells cover all of it, what they replace need only be taken away.
        byte = self._fill_byte(target if len(cells) == len(keys) else source)
        self.set(target, to, size, byte)
        if type and target.type is type:
            target.cells.update({first + key: value for key, value in cells.items()})
            return
        self.as_bytes(target)
        if type:
            pieces = [(key * type.size, type, value) for key, value in cells.items()]
        is_spelt_out = byte != target.fill  # so each of these bytes has a cell
        for offset, own, value in pieces:
            if is_spelt_out:
                self._erase(target, to + offset, own.size)
            target.cells[to + offset], target.types[to + offset] = value, own

    def _pieces(self, memory: Memory, offset: int, size: int) -> list[Piece]:
        """The values in these bytes, counted from the first. One that lies partly outside them is split."""
        found: list[Piece] = []
        for start in self._overlapping(memory, offset, size):
            value, type = memory.cells[start], memory.types[start]
            if offset <= start <= offset + size - type.size:
                found.append((start - offset, type, value))
            else:
                split = enumerate(self._encoded(value, type), start - offset)
                found += [(at, I8, byte) for at, byte in split if 0 <= at < size]
        return found

    def _encoded(self, value: Value, type: Type) -> list[Value]:
        if type is PLAIN:
            return [value]
        value = self._addresses.number(value)
        if isinstance(value, int | float) and type.is_float:
            data = struct.pack(_FLOAT_FORMATS[type], value)
        elif isinstance(value, int):
            data = (value % (1 << type.bits)).to_bytes(type.size, "little")
        else:
            return [UNDEFINED] * type.size
        return [wrap(byte, 8) for byte in data]

    def _decoded(self, found: list[Value | None], type: Type) -> Value | None:
        if type is PLAIN:
            return found[0]
        if None in found:
            return None
        if not any(found):
            return _ZEROS.get(type, 0)
        if not all(isinstance(each, int) for each in found):
            return UNDEFINED
        data = bytes(cast(int, each) % 256 for each in found)
        if type.is_float:
            number: float = struct.unpack(_FLOAT_FORMATS[type], data)[0]
            return Single(number) if type is F32 else number
        whole = int.from_bytes(data, "little")
        if type.is_pointer:
            return self._addresses.pointer(whole)
        return bool(whole & 1) if type == TRUTH else type.fitted(whole)


def _as_cell(value: Value, type: Type) -> Value:
    if isinstance(value, int | float) and type.is_float:
        return single(value) if type is F32 else float(value)
    return type.fitted(value) if isinstance(value, int) and type.is_integer else value


def _present(memory: Memory, keys: range) -> Iterable[int]:
    """Those that have a cell. It looks through whichever is shorter."""
    cells = memory.cells
    return [key for key in keys if key in cells] if len(keys) < len(cells) else [key for key in cells if key in keys]

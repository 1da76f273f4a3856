"""Values that cover several bytes of an object."""

import random
import struct

import pytest

from tacls.read.document import Document
from tacls.represent.interpreter import run
from tacls.represent.interpreter.input import Input
from tacls.represent.interpreter.machine import Machine
from tacls.represent.ir.expressions import Op
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.operators import LOAD
from tacls.represent.ir.program import Semantics
from tacls.represent.ir.types import F32, F64, I8, I16, I32, I64, POINTER
from tacls.represent.ir.values import Fault, Pointer

FORMATS = {I8: "<b", I16: "<h", I32: "<i", I64: "<q", F32: "<f", F64: "<d"}


@pytest.fixture
def machine():
    return Machine(Semantics(), Input([]), print)


def load(machine, pointer, type):
    return machine.load(pointer, 0, type)


def store(machine, pointer, type, value):
    machine.store(pointer, 0, value, type)


def at(start, offset):
    return Pointer(start.memory, offset)


@pytest.mark.parametrize("seed", range(5))
def test_overlapping_accesses_give_what_an_array_of_bytes_does(machine, seed):
    chance, oracle, start = random.Random(seed), bytearray(24), machine.allocate("u", 24, 0)
    for _ in range(400):
        type, format = chance.choice(list(FORMATS.items()))
        offset = chance.randrange(len(oracle) - type.size + 1)
        if chance.random() < 0.1:
            size = chance.randrange(len(oracle) - offset + 1)
            to = chance.randrange(len(oracle) - size + 1)
            oracle[to : to + size] = oracle[offset : offset + size]
            machine.copy(at(start, to), at(start, offset), size)
        elif chance.random() < 0.1:
            offset, byte = offset * chance.randrange(2), chance.choice((0, 1, -2))
            size = chance.choice((len(oracle) - offset, type.size))
            oracle[offset : offset + size] = [byte % 256] * size
            machine.set(at(start, offset), byte, size)
        elif chance.random() < 0.4:
            struct.pack_into(format, oracle, offset, chance.randint(-128, 127) * 3 ** (type.size - 1))
            store(machine, at(start, offset), type, struct.unpack_from(format, oracle, offset)[0])
        else:
            expected = struct.unpack_from(format, oracle, offset)[0]
            assert str(load(machine, at(start, offset), type)) == str(expected)


@pytest.mark.parametrize("seed", range(20))
def test_copies_between_objects_keep_what_is_assigned_and_what_is_not(machine, seed):
    chance = random.Random(seed)
    objects = [(machine.allocate("u", 16, fill), [fill] * 16) for fill in (0, None, None)]
    for _ in range(40):
        (target, to_bytes), (source, from_bytes) = chance.choices(objects, k=2)
        size, action = chance.choice((4, 4, 8, 16, 3)), chance.random()
        to, start = (chance.randrange(0, 17 - size, chance.choice((4, 4, 4, 1))) for _ in range(2))
        if action < 0.5:
            machine.copy(at(target, to), at(source, start), size)
            to_bytes[to : to + size] = from_bytes[start : start + size]
        elif action < 0.6:
            machine.set(at(target, to), 7, size)
            to_bytes[to : to + size] = [7] * size
        elif size == 4:
            store(machine, at(target, to), I32, number := chance.getrandbits(31))
            to_bytes[to : to + 4] = number.to_bytes(4, "little")
        if size == 4 and None in to_bytes[start : start + 4]:
            with pytest.raises(Fault, match="before it is assigned"):
                load(machine, at(target, start), I32)
        elif size == 4:
            assert struct.pack("<i", load(machine, at(target, start), I32)) == bytes(to_bytes[start : start + 4])


def test_an_access_that_ends_outside_its_object_stops_the_run(machine):
    start = machine.allocate("s", 6, 0)
    assert load(machine, at(start, 2), I32) == 0
    with pytest.raises(Fault, match="bytes 3 to 6 of s, which has 6 bytes"):
        store(machine, at(start, 3), I32, 1)


def test_padding_is_not_assigned(machine):
    start = machine.allocate("s", 8)
    store(machine, start, I8, 1)
    store(machine, at(start, 4), I32, 2)
    with pytest.raises(Fault, match="s is read before it is assigned"):
        load(machine, start, I16)


def test_an_address_can_be_copied_a_byte_at_a_time_and_is_then_a_number(machine):
    old, new, target = (machine.allocate(name, 8) for name in ("old", "new", "target"))
    store(machine, old, POINTER, at(target, 4))
    for offset in range(8):
        store(machine, at(new, offset), I8, load(machine, at(old, offset), I8))
    assert load(machine, new, POINTER) == at(target, 4)
    assert load(machine, new, I64) % 16 == 4


def test_a_run_takes_the_sizes_from_the_instructions():
    program = Document.of("p = alloc 4\n*p = 258\nq = p + 1\nx = *q\nprint x").program
    instrs = program.units[0].function.instrs
    assert instrs[1].kind is Kind.STORE
    instrs[1] = instrs[1].changed(stores=I32)
    instrs[3] = instrs[3].with_args((Op(LOAD.on(I8), ("q",)),), ())
    assert run(program).output == "1\n"

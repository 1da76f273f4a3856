"""C's `string.h` and `ctype.h`, with the results that glibc gives. Text here has one character for each byte."""

import string
from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain

from tacls.represent.interpreter import heap
from tacls.represent.interpreter.input import SPACES
from tacls.represent.interpreter.machine import Machine, moved
from tacls.represent.ir.values import Fault, Pointer, Value, wrap

_VISIBLE = string.ascii_letters + string.digits + string.punctuation
# The members of each class, and what glibc gives for one.
_CLASSES = {
    "isupper": (string.ascii_uppercase, 256),
    "islower": (string.ascii_lowercase, 512),
    "isalpha": (string.ascii_letters, 1024),
    "isdigit": (string.digits, 2048),
    "isxdigit": (string.hexdigits, 4096),
    "isspace": (SPACES, 8192),
    "isprint": (_VISIBLE + " ", 16384),
    "isgraph": (_VISIBLE, 32768),
    "isblank": (" \t", 1),
    "iscntrl": ("".join(map(chr, (*range(32), 127))), 2),
    "ispunct": (string.punctuation, 4),
    "isalnum": (string.ascii_letters + string.digits, 8),
}


def _in_class(members: str, result: int, machine: Machine, code: int) -> int:
    return result if 0 <= code < 128 and chr(code) in members else 0


def _in_case(change: Callable[[str], str], machine: Machine, code: int) -> int:
    return ord(change(chr(code))) if 0 <= code < 128 else code % 256 if -128 <= code < -1 else code


def _codes(machine: Machine, pointer: Value, most: int | None = None) -> Iterator[int]:
    return map(ord, chain.from_iterable(machine.stretches(pointer, most)))


def _copied(machine: Machine, target: Value, text: str, skipped: int = 0) -> Value:
    machine.store_text(moved(target, skipped), text + "\0")
    return target


def _strncpy(machine: Machine, target: Value, source: Value, size: int) -> Value:
    text = machine.string(source, size)
    machine.store_text(target, text)
    machine.set(moved(target, len(text)), 0, size - len(text))
    return target


def _strncat(machine: Machine, target: Value, source: Value, most: int | None = None) -> Value:
    return _copied(machine, target, machine.string(source, most), len(machine.string(target)))


def _compared(stops_at_zero: bool, machine: Machine, one: Value, other: Value, most: int | None = None) -> int:
    for left, right in zip(_codes(machine, one, most), _codes(machine, other, most), strict=True):
        if left != right or (stops_at_zero and not left):
            return left - right
    return 0


def _at(pointer: Value, position: int) -> Value:
    return 0 if position < 0 else moved(pointer, position)


def _span(machine: Machine, text: Value, listed: Value, are_members: bool) -> int:
    members = set(map(ord, machine.string(listed)))
    return next(at for at, code in enumerate(_codes(machine, text)) if not code or (code in members) != are_members)


def _strchr(machine: Machine, text: Value, wanted: int) -> Value:
    at, code = next(each for each in enumerate(_codes(machine, text)) if each[1] in (0, wanted % 256))
    return moved(text, at) if code == wanted % 256 else 0


def _strpbrk(machine: Machine, text: Value, listed: Value) -> Value:
    found = moved(text, _span(machine, text, listed, are_members=False))
    return found if machine.byte(found) else 0


def _strtok(machine: Machine, text: Value, separators: Value) -> Value:
    rest = machine.rest_of_tokens if text == 0 else text
    start = machine.rest_of_tokens = moved(rest, _span(machine, rest, separators, are_members=True))
    if not machine.byte(start):
        return 0
    end = machine.rest_of_tokens = moved(start, _span(machine, start, separators, are_members=False))
    if machine.byte(end):
        machine.store_text(end, "\0")
        machine.rest_of_tokens = moved(end, 1)
    return start


def _duplicate(function: str, machine: Machine, source: Value, most: int | None = None) -> Value:
    text = machine.string(source, most)
    return _copied(machine, heap.allocated(machine, function, len(text) + 1), text)


def _memmove(machine: Machine, target: Value, source: Value, size: int) -> Value:
    machine.copy(target, source, size)
    return target


def _memcpy(machine: Machine, target: Value, source: Value, size: int) -> Value:
    is_one_object = isinstance(target, Pointer) and isinstance(source, Pointer) and target.memory is source.memory
    if is_one_object and 0 < abs(target.offset - source.offset) < size:  # type: ignore[union-attr]
        raise Fault("memcpy is given two ranges that overlap; memmove allows that")
    return _memmove(machine, target, source, size)


def _memset(machine: Machine, target: Value, byte: int, size: int) -> Value:
    machine.set(target, wrap(byte, 8), size)
    return target


def _memchr(machine: Machine, data: Value, wanted: int, size: int) -> Value:
    return _at(data, next((at for at, code in enumerate(_codes(machine, data, size)) if code == wanted % 256), -1))


FUNCTIONS: dict[str, Callable[..., Value]] = {
    **{name: partial(_in_class, *each) for name, each in _CLASSES.items()},
    "toupper": partial(_in_case, str.upper),
    "tolower": partial(_in_case, str.lower),
    "strlen": lambda machine, text: len(machine.string(text)),
    "strnlen": lambda machine, text, most: len(machine.string(text, most)),
    "strcpy": lambda machine, target, source: _copied(machine, target, machine.string(source)),
    "strncpy": _strncpy,
    "strcat": _strncat,
    "strncat": _strncat,
    "strcmp": partial(_compared, True),
    "strncmp": partial(_compared, True),
    "strchr": _strchr,
    "strrchr": lambda machine, text, code: _at(text, (machine.string(text) + "\0").rfind(chr(code % 256))),
    "strstr": lambda machine, text, part: _at(text, machine.string(text).find(machine.string(part))),
    "strdup": partial(_duplicate, "strdup"),
    "strndup": partial(_duplicate, "strndup"),
    "strspn": partial(_span, are_members=True),
    "strcspn": partial(_span, are_members=False),
    "strpbrk": _strpbrk,
    "strtok": _strtok,
    "memcpy": _memcpy,
    "memmove": _memmove,
    "memset": _memset,
    "memcmp": partial(_compared, False),
    "memchr": _memchr,
}

"""The part of `stdio.h` that works on the standard streams and on strings. Text has one character for each byte."""

from collections.abc import Callable

from tacls.represent.interpreter.input import Input
from tacls.represent.interpreter.machine import Machine
from tacls.represent.interpreter.printf import formatted
from tacls.represent.interpreter.scanf import EOF, scanf
from tacls.represent.ir.formats import as_text
from tacls.represent.ir.library import STREAMS
from tacls.represent.ir.values import Fault, Value

_NAMES = {value: name for name, value in STREAMS.items()}


def _name(stream: Value) -> str:
    if not isinstance(stream, int) or stream not in _NAMES:
        raise Fault(f"{'a null pointer' if stream == 0 else 'this'} is not one of the streams stdin, stdout and stderr")
    return _NAMES[stream]


def _source(machine: Machine, stream: Value) -> Input:
    """A stream that is written has nothing to read."""
    return machine.input if _name(stream) == "stdin" else Input(())


def _put(machine: Machine, stream: Value, data: str, result: int) -> int:
    if _name(stream) == "stdin":
        return EOF
    (machine.write if _name(stream) == "stdout" else machine.write_error)(as_text(data))
    return result


def _fprintf(machine: Machine, stream: Value, format: Value, *values: Value) -> int:
    data = formatted(machine, format, *values)
    return _put(machine, stream, data, len(data))


def _snprintf(machine: Machine, target: Value, size: int | None, format: Value, *values: Value) -> int:
    data = formatted(machine, format, *values)
    if size != 0:
        machine.store_text(target, data[: size and size - 1] + "\0")
    return len(data)


def _putchar(machine: Machine, code: int) -> int:
    machine.write_bytes(chr(code % 256))
    return code % 256


def get_character(machine: Machine, stream: Value = STREAMS["stdin"]) -> int:
    byte = _source(machine, stream).byte()
    return ord(byte) if byte else EOF


def _ungetc(machine: Machine, code: int, stream: Value) -> int:
    if code == EOF:
        return EOF
    _source(machine, stream).put_back(chr(code % 256))
    return code % 256


def _fgets(machine: Machine, target: Value, size: int, stream: Value) -> Value:
    source, found = _source(machine, stream), list[str]()
    while len(found) < size - 1 and found[-1:] != ["\n"] and (byte := source.byte()):
        found.append(byte)
    if not found and size != 1:
        return 0
    machine.store_text(target, "".join(found) + "\0")
    return target


def _fwrite(machine: Machine, data: Value, size: int, count: int, stream: Value) -> int:
    text = "".join(machine.character(machine.byte(data, at)) for at in range(size * count))
    return max(_put(machine, stream, text, count if size else 0), 0)


def _fflush(machine: Machine, stream: Value) -> int:
    """Nothing is held back, so it only checks the stream."""
    if stream != 0:
        _name(stream)
    return 0


def _sscanf(machine: Machine, text: Value, format: Value, *targets: Value) -> int:
    return scanf(machine, Input([as_text(machine.string(text))]), format, *targets)


FUNCTIONS: dict[str, Callable[..., Value]] = {
    "fprintf": _fprintf,
    "sprintf": lambda machine, target, *rest: _snprintf(machine, target, None, *rest),
    "snprintf": _snprintf,
    "scanf": lambda machine, *rest: scanf(machine, machine.input, *rest),
    "fscanf": lambda machine, stream, *rest: scanf(machine, _source(machine, stream), *rest),
    "sscanf": _sscanf,
    **dict.fromkeys(
        ("fputc", "putc"), lambda machine, code, stream: _put(machine, stream, chr(code % 256), code % 256)
    ),
    **dict.fromkeys(("putchar", "putch"), _putchar),
    **dict.fromkeys(("fgetc", "getc", "getchar"), get_character),
    "fputs": lambda machine, text, stream: _put(machine, stream, machine.string(text), 1),
    "fwrite": _fwrite,
    "fgets": _fgets,
    "ungetc": _ungetc,
    "fflush": _fflush,
    "feof": lambda machine, stream: int(_source(machine, stream).has_ended),
}

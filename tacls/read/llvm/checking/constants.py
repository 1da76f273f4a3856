"""Whether a constant can have the type that is written in front of it."""

import math
import re
import struct
from collections.abc import Iterator

from tacls.read.llvm.syntax.names import bytes_in
from tacls.read.llvm.syntax.operands import Operand
from tacls.read.llvm.syntax.types import Definitions, Type, element_of, opened, same
from tacls.read.parsing.grammar import Mistake
from tacls.represent.ir.floats import read_double, single
from tacls.support.words import plural, shortened

# LLVM 23 rounds a number to its type. It prints one in the first form, and no earlier version reads the second.
_FROM_LLVM_23 = re.compile(r"-?[0-9]\.[0-9]{6}e[-+][0-9]{2}|[-+]?0x.*[pP].*")


def wrong(message: str, operand: Operand, replacement: str = "") -> Mistake:
    return Mistake(
        message, operand.range, "type-error", *[(f"Change to {replacement}", replacement)] * bool(replacement)
    )


def check_constant(operand: Operand, types: Definitions) -> Iterator[Mistake]:
    type, kind, word = opened(operand.type, types), operand.kind, operand.word
    if kind == "LOCAL" or type.kind == "named":
        return
    shown, stated = shortened(word), shortened(operand.type.text)
    if kind == "GLOBAL" and type.kind != "pointer":
        yield wrong(f"{shown} is an address, but it is used here as {stated}. Load its value first", operand)
    elif kind == "INTEGER" and type.kind != "integer":
        is_null = type.kind == "pointer" and word == "0"
        replacement = f"{word}.0" if type.kind == "float" and operand.integer is not None else "null" * is_null
        yield wrong(f"{shown} is an integer, but it is used here as {stated}", operand, replacement)
    elif kind == "FLOAT" and type.kind != "float":
        yield wrong(f"{shown} is a floating-point number, but it is used here as {stated}", operand)
    elif kind == "FLOAT":
        yield from _check_float(operand, type)
    elif word in ("true", "false") and type.key != "i1":
        yield wrong(f"{word} is i1, but it is used here as {stated}", operand)
    elif word == "null" and type.kind != "pointer":
        yield wrong(f"null is a pointer, but it is used here as {stated}", operand)
    elif kind == "BYTES":
        yield from _check_string(operand, type, types)
    elif kind == "aggregate":
        yield from _check_elements(operand, type, types)


def _check_float(operand: Operand, type: Type) -> Iterator[Mistake]:
    word, shown, value = operand.word, shortened(operand.word), operand.real
    if word.startswith("f0x") and 4 * (len(word) - 3) != type.count:
        yield wrong(f"{type.text} needs {type.count // 4} digits after f0x, but {shown} has {len(word) - 3}", operand)
    if type.key != "float" or value is None:
        return
    exact, rounded = read_double(word) if "." in word else value, single(value)
    if not math.isfinite(exact) or exact == rounded:
        return
    if math.isinf(rounded) or not rounded:
        yield wrong(f"{shown} is too {'large' if rounded else 'close to zero'} for a float", operand)
    elif not _FROM_LLVM_23.fullmatch(word):
        why = "LLVM does not round it" + " before version 23" * ("." in word)
        bits = f"0x{struct.pack('>d', rounded).hex().upper()}"  # which every version reads
        yield wrong(f"A float cannot hold {shown} exactly, and {why}", operand, bits)


def _check_string(operand: Operand, type: Type, types: Definitions) -> Iterator[Mistake]:
    text = operand.word[2:-1]
    holds_bytes = type.kind == "array" and opened(type.parts[0], types).key == "i8"
    # How many bytes a line break or another letter takes depends on how the file is saved.
    if not holds_bytes or (text.isascii() and "\n" not in text and len(bytes_in(text)) != type.count):
        hint = ". A line break is written \\0A" * ("\\n" in text)
        size = len(bytes_in(text))
        yield wrong(
            f"This string has {plural(size, 'byte')}, so it is [{size} x i8], not {shortened(type.text)}{hint}", operand
        )


def _check_elements(operand: Operand, type: Type, types: Definitions) -> Iterator[Mistake]:
    stated = shortened(operand.type.text)
    if type.kind not in ("array", "vector", "struct"):
        yield wrong(f"This is a list of values, but it is used here as {stated}", operand)
    elif len(operand.parts) != type.count:
        yield wrong(f"{stated} has {plural(type.count, 'element')}, but this has {len(operand.parts):,}", operand)
    else:
        for index, part in enumerate(operand.parts):
            wanted = element_of(type, index, types)
            if wanted and not same(wanted, part.type, types):
                yield wrong(
                    f"This element of {stated} must be {shortened(wanted.text)}, not {shortened(part.type.text)}", part
                )
                return
            yield from check_constant(part, types)

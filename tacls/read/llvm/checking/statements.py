"""What is wrong with one statement, given what the file declares.

An instruction must be able to take the types that it states, and a constant to have the type in front of it.
What its values really are is checked in `uses.py`.
"""

import math
import re
import struct
from collections.abc import Callable, Iterator

from tacls.read.llvm.module import Module
from tacls.read.llvm.syntax.instructions import Instruction, Operand
from tacls.read.llvm.syntax.names import bytes_in
from tacls.read.llvm.syntax.statements import Statement
from tacls.read.llvm.syntax.types import VOID, Definitions, Type, element_of, opened, same
from tacls.read.llvm.syntax.vocabulary import ON_FLOATS, ON_INTEGERS, OPCODES
from tacls.read.parsing.grammar import Mistake
from tacls.represent.ir.floats import read_double, single
from tacls.support.words import nearest, plural, shortened

Mistakes = Iterator[Mistake]
_NOUNS = {"integer": "an integer", "float": "a floating-point number", "pointer": "a pointer"}
_FOR_FLOATS = {"add": "fadd", "sub": "fsub", "mul": "fmul", "sdiv": "fdiv", "srem": "frem", "icmp": "fcmp"}
_FOR_INTEGERS = {other: opcode for opcode, other in _FOR_FLOATS.items()}
# What each takes and gives, and whether it makes it wider (1) or narrower (-1).
_CASTS = {
    "trunc": ("integer", "integer", -1),
    **dict.fromkeys(("zext", "sext"), ("integer", "integer", 1)),
    "fptrunc": ("float", "float", -1),
    "fpext": ("float", "float", 1),
    **dict.fromkeys(("fptoui", "fptosi"), ("float", "integer", 0)),
    **dict.fromkeys(("uitofp", "sitofp"), ("integer", "float", 0)),
    "ptrtoint": ("pointer", "integer", 0),
    "inttoptr": ("integer", "pointer", 0),
}

# LLVM 23 rounds a number to its type. It prints one in the first form, and no earlier version reads the second.
_FROM_LLVM_23 = re.compile(r"-?[0-9]\.[0-9]{6}e[-+][0-9]{2}|[-+]?0x.*[pP].*")


def mistakes_in(statement: Statement, module: Module) -> list[Mistake]:
    if statement.mistake:
        return [statement.mistake]
    found = list(_undeclared(statement, module))
    if statement.instruction:
        # Later ones often follow from the first.
        found += filter(None, [next(_check_instruction(statement.instruction, module.types), None)])
    elif statement.declaration and statement.declaration.value:
        found += filter(None, [next(_check_constant(statement.declaration.value, module.types), None)])
    return found


def _undeclared(statement: Statement, module: Module) -> Iterator[Mistake]:
    for name, where in statement.globals:
        if name not in module.symbols and not name.startswith("@llvm."):  # newer versions declare these themselves
            is_called = statement.instruction is not None and statement.instruction.callee == name
            advice = "A function of another file needs a declare" if is_called else "It needs a global or a declare"
            yield Mistake(f"This file has no {shortened(name)}. {advice}", where, "undefined-value")
    for name, where in statement.type_names:
        if name not in module.types:
            yield Mistake(f"This file has no type {shortened(name)}", where, "type-error")


def remark_on(instruction: Instruction, module: Module) -> Mistake | None:
    """What LLVM may accept, but is worth a word."""
    if not instruction.is_known:
        word, guess = shortened(instruction.opcode), nearest(instruction.opcode, OPCODES, 0.7)
        message = f"tacls does not know the instruction {word}, so it may do anything to memory"
        message += f". Did you mean {guess}?" if guess else ""
        return Mistake(message, instruction.opcode_range, "opaque-statement")
    callee = module.symbols.get(instruction.callee)
    if callee is None or callee.kind != "function" or callee.type is None or instruction.described:
        return None
    name, gives, wanted = shortened(callee.name.text), callee.type.parts[0], instruction.type or VOID
    found = _unsuitable_argument(callee.type, instruction, name, module.types)
    # To drop a result does no harm on any common machine, and many course compilers do it.
    if not found and wanted is not VOID and not same(gives, wanted, module.types):
        message = f"{name} returns {shortened(gives.text)}, not {shortened(wanted.text)}"
        found = Mistake(message, instruction.operands[0].range)
    return found and Mistake(found.message, found.range, "mismatched-call")


def _check_instruction(instruction: Instruction, types: Definitions) -> Mistakes:
    if instruction.result and instruction.type is VOID:
        message = f"This {instruction.opcode} gives no value, so it cannot define {shortened(instruction.result.text)}"
        yield Mistake(message, instruction.result.range, "type-error")
    if check := _CHECKS.get(instruction.form):
        yield from check(instruction, types)
    for operand in instruction.operands:
        if operand.type is VOID:
            yield _wrong("No value has the type void", operand)
        yield from _check_constant(operand, types)


def result_type(instruction: Instruction, types: Definitions) -> Type | None:
    if instruction.opcode != "extractvalue":
        return None if instruction.type is VOID else instruction.type
    type: Type | None = instruction.operands[0].type
    for index in instruction.operands[1:]:
        type = type and element_of(type, index.integer, types)
    return type


def _scalar(type: Type, types: Definitions) -> Type:
    return opened(opened(type, types).scalar, types)


def _require(kind: str, operand: Operand, what: str, types: Definitions) -> Mistakes:
    if _scalar(operand.type, types).kind not in (kind, "named"):
        yield _wrong(f"{what} must be {_NOUNS[kind]}, not {shortened(operand.type.text)}", operand)


def _arithmetic(instruction: Instruction, types: Definitions) -> Mistakes:
    opcode, type = instruction.opcode, instruction.operands[0].type
    kind = _scalar(type, types).kind
    on_floats = opcode in ON_FLOATS or opcode in ("fcmp", "fneg")
    allowed = ["float"] if on_floats else ["integer"] if opcode in ON_INTEGERS else ["integer", "pointer"]
    if opcode != "freeze" and kind not in (*allowed, "named"):
        other = {"float": _FOR_FLOATS, "integer": _FOR_INTEGERS}.get(kind, {}).get(opcode)
        advice = f". Use {other}" if other else ". Use getelementptr, or load the value first" * (kind == "pointer")
        message = f"{opcode} takes {'floating-point numbers' if on_floats else 'integers'}, not {shortened(type.text)}"
        yield Mistake(message + advice, instruction.opcode_range, "type-error")


def _cast(instruction: Instruction, types: Definitions) -> Mistakes:
    opcode, source, target = instruction.opcode, instruction.operands[0].type, instruction.type
    assert target
    old, new = _scalar(source, types), _scalar(target, types)
    why = ""
    if "named" in (old.kind, new.kind):
        return
    if opcode in _CASTS:
        takes, gives, growth = _CASTS[opcode]
        if (old.kind, new.kind) != (takes, gives):
            why = f"it turns {_NOUNS[takes]} into {_NOUNS[gives]}"
        elif growth and (new.count - old.count) * growth <= 0:
            why = f"its result must be {'wider' if growth > 0 else 'narrower'} than its operand"
    elif opcode == "bitcast" and (old.kind == "pointer") != (new.kind == "pointer"):
        why = "between a pointer and a number, use ptrtoint or inttoptr"
    elif opcode == "bitcast" and {source.kind, target.kind} <= {"integer", "float"} and old.count != new.count:
        why = "both types must have the same number of bits"
    if why:
        message = f"{opcode} cannot turn {shortened(source.text)} into {shortened(target.text)}: {why}"
        yield Mistake(message, instruction.range, "type-error")


def _condition(instruction: Instruction, types: Definitions) -> Mistakes:
    test = instruction.operands[0]
    if (type := _scalar(test.type, types)).key != "i1" and type.kind != "named":
        message = f"The condition of {instruction.opcode} must be i1, not {shortened(test.type.text)}"
        yield _wrong(f"{message}. Compare it with 0 first", test)


def _compute(instruction: Instruction, types: Definitions) -> Mistakes:
    first, *others = instruction.operands
    if instruction.opcode == "select":
        yield from _condition(instruction, types)
        if not same(others[0].type, others[1].type, types):
            both = " and ".join(shortened(each.type.text) for each in others)
            yield _wrong(f"The two values of select must have one type, but they are {both}", others[1])
    elif instruction.opcode.endswith("value"):
        yield from _indexes(first.type, others[instruction.opcode == "insertvalue" :], types)


def _indexes(type: Type, indexes: list[Operand], types: Definitions) -> Mistakes:
    for index in indexes:
        inner, shown = opened(type, types), shortened(type.text)
        if inner.kind == "struct" and (index.kind == "LOCAL" or _scalar(index.type, types).key != "i32"):
            yield _wrong(f"A field of {shown} must be chosen by a constant of type i32", index)
            return
        if inner.kind == "named" or (inner.kind == "struct" and index.integer is None):
            return
        element = element_of(inner, index.integer, types)
        if element is None:
            has = plural(inner.count, "field") + ", counted from 0" if inner.kind == "struct" else "no elements"
            yield _wrong(f"This index goes into {shown}, which has {has}", index)
            return
        type = element


def _address(instruction: Instruction, types: Definitions) -> Mistakes:
    base, *indexes = instruction.operands
    assert instruction.subject
    yield from _require("pointer", base, "The first operand of getelementptr", types)
    for index in indexes:
        yield from _require("integer", index, "An index", types)
    yield from _indexes(instruction.subject, indexes[1:], types)  # the first steps over whole values


def _access(instruction: Instruction, types: Definitions) -> Mistakes:
    yield from _require("pointer", instruction.operands[-1], f"The address of a {instruction.opcode}", types)


def _alloca(instruction: Instruction, types: Definitions) -> Mistakes:
    if instruction.subject is VOID:
        yield Mistake("No value has the type void, so alloca cannot make room for one", instruction.range, "type-error")
    for count in instruction.operands:
        yield from _require("integer", count, "The number of elements", types)


def _jump(instruction: Instruction, types: Definitions) -> Mistakes:
    if instruction.opcode == "br":
        yield from _condition(instruction, types) if instruction.operands else ()
        return
    value, *cases = instruction.operands
    yield from _require("integer", value, "The value of a switch", types)
    seen = set()
    for case in cases:
        if not same(case.type, value.type, types) or case.kind == "LOCAL":
            yield _wrong(f"A case of this switch must be a constant of type {shortened(value.type.text)}", case)
        elif case.word in seen:
            yield Mistake(f"This switch has two cases for {shortened(case.word)}", case.range, "duplicate-label")
        seen.add(case.word)


def _unsuitable_argument(function: Type, call: Instruction, subject: str, types: Definitions) -> Mistake | None:
    """Why the call's arguments do not suit a function of this type."""
    takes, given = function.parts[1:], call.operands[1:]
    if len(given) < len(takes) or (len(given) > len(takes) and not function.count):
        wanted = "at least " * function.count + plural(len(takes), "argument")
        return _wrong(f"{subject} takes {wanted}, not {len(given)}", call.operands[0])
    for wanted_type, argument in zip(takes, given, strict=False):
        if not same(wanted_type, argument.type, types):
            message = f"{subject} takes {shortened(wanted_type.text)} here, not {shortened(argument.type.text)}"
            return _wrong(message, argument)
    return None


def _call(instruction: Instruction, types: Definitions) -> Mistakes:
    if instruction.subject and not instruction.described:
        subject = f"A function of type {shortened(instruction.subject.text)}"
        yield from filter(None, [_unsuitable_argument(instruction.subject, instruction, subject, types)])


_CHECKS: dict[str, Callable[[Instruction, Definitions], Mistakes]] = {
    **dict.fromkeys(("binary", "unary", "compare"), _arithmetic),
    **dict.fromkeys(("load", "store"), _access),
    "cast": _cast,
    "compute": _compute,
    "address": _address,
    "alloca": _alloca,
    "jump": _jump,
    "call": _call,
}


def _wrong(message: str, operand: Operand, replacement: str = "") -> Mistake:
    fixes = [(f"Change to {replacement}", replacement)] if replacement else []
    return Mistake(message, operand.range, "type-error", *fixes)


def _check_constant(operand: Operand, types: Definitions) -> Iterator[Mistake]:
    type, kind, word = opened(operand.type, types), operand.kind, operand.word
    if kind == "LOCAL" or type.kind == "named":
        return
    shown, stated = shortened(word), shortened(operand.type.text)
    if kind == "GLOBAL" and type.kind != "pointer":
        yield _wrong(f"{shown} is an address, but it is used here as {stated}. Load its value first", operand)
    elif kind == "INTEGER" and type.kind != "integer":
        is_null = type.kind == "pointer" and word == "0"
        replacement = f"{word}.0" if type.kind == "float" and operand.integer is not None else "null" * is_null
        yield _wrong(f"{shown} is an integer, but it is used here as {stated}", operand, replacement)
    elif kind == "FLOAT" and type.kind != "float":
        yield _wrong(f"{shown} is a floating-point number, but it is used here as {stated}", operand)
    elif kind == "FLOAT":
        yield from _check_float(operand, type)
    elif word in ("true", "false") and type.key != "i1":
        yield _wrong(f"{word} is i1, but it is used here as {stated}", operand)
    elif word == "null" and type.kind != "pointer":
        yield _wrong(f"null is a pointer, but it is used here as {stated}", operand)
    elif kind == "BYTES":
        yield from _check_string(operand, type, types)
    elif kind == "aggregate":
        yield from _check_elements(operand, type, types)


def _check_float(operand: Operand, type: Type) -> Iterator[Mistake]:
    word, shown, value = operand.word, shortened(operand.word), operand.real
    if word.startswith("f0x") and 4 * (len(word) - 3) != type.count:
        yield _wrong(f"{type.text} needs {type.count // 4} digits after f0x, but {shown} has {len(word) - 3}", operand)
    if type.key != "float" or value is None:
        return
    exact, rounded = read_double(word) if "." in word else value, single(value)
    if not math.isfinite(exact) or exact == rounded:
        return
    if math.isinf(rounded) or not rounded:
        yield _wrong(f"{shown} is too {'large' if rounded else 'close to zero'} for a float", operand)
    elif not _FROM_LLVM_23.fullmatch(word):
        why = "LLVM does not round it" + " before version 23" * ("." in word)
        bits = f"0x{struct.pack('>d', rounded).hex().upper()}"  # which every version reads
        yield _wrong(f"A float cannot hold {shown} exactly, and {why}", operand, bits)


def _check_string(operand: Operand, type: Type, types: Definitions) -> Iterator[Mistake]:
    text = operand.word[2:-1]
    holds_bytes = type.kind == "array" and opened(type.parts[0], types).key == "i8"
    # How many bytes a line break or another letter takes depends on how the file is saved.
    if not holds_bytes or (text.isascii() and "\n" not in text and len(bytes_in(text)) != type.count):
        hint = ". A line break is written \\0A" * ("\\n" in text)
        size = len(bytes_in(text))
        message = f"This string has {plural(size, 'byte')}, so it is [{size} x i8], not {shortened(type.text)}"
        yield _wrong(message + hint, operand)


def _check_elements(operand: Operand, type: Type, types: Definitions) -> Iterator[Mistake]:
    stated = shortened(operand.type.text)
    if type.kind not in ("array", "vector", "struct"):
        yield _wrong(f"This is a list of values, but it is used here as {stated}", operand)
    elif len(operand.parts) != type.count:
        yield _wrong(f"{stated} has {plural(type.count, 'element')}, but this has {len(operand.parts):,}", operand)
    else:
        for index, part in enumerate(operand.parts):
            wanted = element_of(type, index, types)
            if wanted and not same(wanted, part.type, types):
                given = shortened(part.type.text)
                yield _wrong(f"This element of {stated} must be {shortened(wanted.text)}, not {given}", part)
                return
            yield from _check_constant(part, types)

"""Finds where annotations and operands disagree. What has no annotation, or `any`, is never wrong."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from tacls.read.bril.opcodes import ANY, LITERAL_TYPES, OPCODES, POINTER
from tacls.represent.ir.expressions import Const, const
from tacls.represent.ir.instructions import Instr, Kind
from tacls.represent.ir.program import Function, Problem
from tacls.support.words import plural

# Whether one of these is right depends only on the types of its result and of its variables.
_DECIDED_BY_TYPES = frozenset({*OPCODES, "br", "jmp", "print", "id"})
_NULL = const(0)  # what `nullptr` stands for


class Signature(NamedTuple):
    takes: tuple[str | None, ...]
    gives: str | None


def variable_types(function: Function) -> dict[str, str | None]:
    types: dict[str, str | None] = {name: function.param_types.get(name) for name in function.params}
    for instr in function.instrs:
        if instr.dest and types.setdefault(instr.dest, instr.type) != instr.type:
            types[instr.dest] = None  # reused at another type
    return types


def check_types(function: Function, opcodes: list[str], signatures: Mapping[str, Signature]) -> None:
    own = signatures.get(function.name)
    if own and not (own.gives or function.param_types or any(instr.type for instr in function.instrs)):
        own = None  # with no annotation at all, it may have a result all the same
    types = variable_types(function)
    if None in types.values():
        function.problems += _conflicts(function)
    type_of, agreeing = types.get, set()
    for index, (instr, opcode) in enumerate(zip(function.instrs, opcodes, strict=True)):
        # Most instructions differ only in their names.
        shape = (opcode, instr.type, *map(type_of, instr.reads))
        if opcode and (shape not in agreeing or opcode not in _DECIDED_BY_TYPES):
            if found := _disagreement(instr, opcode, types, own, signatures):
                function.problems.append(Problem("type-error", function.span(index, found[1]), found[0]))
                function.doubted.append(range(index, index + 1))
            else:
                agreeing.add(shape)


def _conflicts(function: Function) -> Iterator[Problem]:
    """Bril's checker rejects these, but its interpreter runs them, and so does tacls."""
    firsts = {name: (type, function.param_spans[name]) for name, type in function.param_types.items()}
    for index, instr in enumerate(function.instrs):
        if instr.dest and instr.type and instr.type != ANY:
            span = function.span(index, instr.dest_range)
            type, first = firsts.setdefault(instr.dest, (instr.type, span))
            if not _agree(type, instr.type):
                message = f"{instr.dest} is annotated {instr.type} here, but {type} earlier. A variable has one type"
                related = ((first, f"{instr.dest} is annotated {type} here"),)
                yield Problem("type-error", span, message, related=related, stops_runs=False)


def _agree(wanted: str | None, actual: str | None) -> bool:
    if wanted == actual or wanted in (None, ANY) or actual in (None, ANY):
        return True
    return bool(
        _pointee(actual) and (wanted == POINTER or (_pointee(wanted) and _agree(_pointee(wanted), _pointee(actual))))
    )


def _pointee(type: str | None) -> str | None:
    return type[4:-1] if type and type.startswith("ptr<") else None


def _disagreement(
    instr: Instr,
    opcode: str,
    types: Mapping[str, str | None],
    own: Signature | None,
    signatures: Mapping[str, Signature],
) -> tuple[str, tuple[int, int] | None] | None:
    if message := _unmatched_result(instr, own, signatures):
        return message, None
    operands = [place for place in instr.places if isinstance(place[0], str)]
    actual = [types.get(str(place[0])) for place in operands]
    takes, gives = _signature(instr, opcode, actual, own.gives if own else None, signatures)
    subject = f"@{instr.name}" if instr.kind is Kind.CALL else opcode
    if instr.kind is Kind.CALL and instr.name in signatures and len(takes) != len(actual):
        return f"{subject} takes {plural(len(takes), 'argument')}, not {len(actual)}", instr.name_range
    for wanted, type, (name, start, end) in zip(takes, actual, operands, strict=False):
        if wanted != type and not _agree(wanted, type):
            return (
                f"{subject} needs {'a pointer' if wanted == POINTER else wanted} here, but {name} is {type}",
                (start, end),
            )
    if not _agree(gives, instr.type):
        given = "a pointer" if gives == POINTER else gives
        return f"{instr.dest} is annotated {instr.type}, but {subject} gives {given}", None
    return None


def _unmatched_result(instr: Instr, own: Signature | None, signatures: Mapping[str, Signature]) -> str | None:
    """A `ret` or a call has a value just when the function has a result."""
    if instr.kind is Kind.RETURN and own:
        if own.gives and not instr.args:
            return f"This function returns {own.gives}, so ret needs a value"
        if not own.gives and instr.args:
            return "This function has no result type, so ret cannot have a value"
    elif instr.kind is Kind.CALL and (callee := signatures.get(instr.name)):
        if callee.gives and not instr.dest:
            return f"@{instr.name} returns {callee.gives}, so the call needs a variable for its result"
        if not callee.gives and instr.type:
            return f"@{instr.name} has no result type, so the call cannot have a result"
    return None


def _signature(
    instr: Instr, opcode: str, actual: list[str | None], returns: str | None, signatures: Mapping[str, Signature]
) -> tuple[tuple[str | None, ...], str | None]:
    if opcode in OPCODES:
        _, takes, gives = OPCODES[opcode]
        return takes, gives or (_pointee(actual[0]) if opcode == "load" else actual[0])
    if opcode == "const":
        assert isinstance(instr.args[0], Const)
        if instr.args[0] == _NULL and _pointee(instr.type):
            return (), None
        return (), LITERAL_TYPES[type(instr.args[0].value)]
    if opcode in ("id", "phi"):
        return (instr.type,) * len(actual), None
    if opcode == "call":
        return signatures.get(instr.name, Signature((), None))
    if opcode == "store":
        return (POINTER, _pointee(actual[0])), None
    simple = {"br": "bool", "guard": "bool", "alloc": "int", "free": POINTER, "ret": returns}
    return (simple.get(opcode),), POINTER if opcode == "alloc" else None

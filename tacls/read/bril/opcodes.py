"""Bril's operations: what each is in the IR, and the types that it takes and gives.

It is an error if annotations and operands disagree with those. What has no annotation, or `any`, is never wrong.
"""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from tacls.represent.ir import operators
from tacls.represent.ir.expressions import Const, Expr, Op, const
from tacls.represent.ir.instructions import Instr, Kind
from tacls.represent.ir.operators import Operator
from tacls.represent.ir.program import Function, Notation, Problem
from tacls.represent.ir.types import CHARACTER, F64
from tacls.represent.ir.values import Char
from tacls.support.words import plural

POINTER = "ptr"  # any pointer type
ANY = "any"
# Bril's interpreter reads a constant as a JSON number, and so rounds any integer beyond this.
_LARGEST_EXACT = 2**53
_ESCAPED = {code: "\\" + letter for code, letter in zip((0, *range(7, 14)), "0abtnvfr", strict=True)}


class Opcode(NamedTuple):
    op: Operator
    takes: tuple[str, ...]
    gives: str | None  # None if it follows from the operands


_ARITHMETIC = {"add": operators.ADD, "sub": operators.SUB, "mul": operators.MUL, "div": operators.DIV}
_COMPARISONS = {"eq": operators.EQ, "lt": operators.LT, "gt": operators.GT, "le": operators.LE, "ge": operators.GE}

OPCODES = {
    **{name: Opcode(op, ("int", "int"), "int") for name, op in _ARITHMETIC.items()},
    **{name: Opcode(op, ("int", "int"), "bool") for name, op in _COMPARISONS.items()},
    **{"f" + name: Opcode(op.on(F64), ("float", "float"), "float") for name, op in _ARITHMETIC.items()},
    **{"f" + name: Opcode(op.on(F64), ("float", "float"), "bool") for name, op in _COMPARISONS.items()},
    **{"c" + name: Opcode(op.on(CHARACTER), ("char", "char"), "bool") for name, op in _COMPARISONS.items()},
    "and": Opcode(operators.BOTH, ("bool", "bool"), "bool"),
    "or": Opcode(operators.EITHER, ("bool", "bool"), "bool"),
    "not": Opcode(operators.NOT, ("bool",), "bool"),
    "ptradd": Opcode(operators.POINTER_ADD, (POINTER, "int"), None),
    "load": Opcode(operators.LOAD, (POINTER,), None),
    "char2int": Opcode(operators.TO_INT, ("char",), "int"),
    "int2char": Opcode(operators.TO_CHARACTER, ("int",), "char"),
    "float2bits": Opcode(operators.FLOAT_TO_BITS, ("float",), "int"),
    "bits2float": Opcode(operators.BITS_TO_FLOAT, ("int",), "float"),
}
NAMES = {opcode.op: name for name, opcode in OPCODES.items()}
LITERAL_TYPES = {bool: "bool", int: "int", float: "float", Char: "char"}


def written(expr: Expr, instr: Instr | None = None) -> str:
    if isinstance(expr, Op):
        return " ".join([NAMES.get(expr.op, expr.op.symbol), *map(written, expr.args)])
    if isinstance(expr, Const):
        if isinstance(expr.value, Char):  # Bril escapes only a few control characters
            return f"'{_ESCAPED.get(expr.value, chr(expr.value))}'"
        return expr.key.lower()
    return str(expr)


def can_hold(value: Const, type: str | None) -> bool:
    """Whether a `const` with this annotation gives exactly the value."""
    if isinstance(value.value, float):
        return type != ANY  # the annotation is all that tells the interpreter that a number is a float
    return isinstance(value.value, int) and abs(value.value) <= _LARGEST_EXACT


NOTATION = Notation(written, can_hold, immediates=False, call_results_optional=False, implicit_return=True)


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


def check_types(function: Function, opcodes: Mapping[Instr, str], signatures: Mapping[str, Signature]) -> None:
    own = signatures.get(function.name)
    if own and not (own.gives or function.param_types or any(instr.type for instr in function.instrs)):
        own = None  # with no annotation at all, it may have a result all the same
    types = variable_types(function)
    if None in types.values():
        function.problems += _conflicts(function)
    type_of, agreeing = types.get, set()
    for index, instr in enumerate(function.instrs):
        opcode = opcodes.get(instr)
        # Most instructions differ only in their names.
        shape = (opcode, instr.type, *map(type_of, instr.reads))
        if opcode and (shape not in agreeing or opcode not in _DECIDED_BY_TYPES):
            if found := _disagreement(instr, opcode, types, own, signatures):
                function.problems.append(Problem("type-error", function.span(index, found[1]), found[0]))
                function.as_unread.append(range(index, index + 1))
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
            needed = "a pointer" if wanted == POINTER else wanted
            return f"{subject} needs {needed} here, but {name} is {type}", (start, end)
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

"""Operands and operations as expressions of the IR, and those as text again."""

import re

from tacls.read.llvm.module import Module
from tacls.read.llvm.syntax.instructions import Instruction
from tacls.read.llvm.syntax.operands import Operand
from tacls.represent.ir.expressions import Address, Const, Expr, Named, Op, const
from tacls.represent.ir.instructions import Instr
from tacls.represent.ir.program import Notation, Semantics
from tacls.represent.ir.sized_operators import BITS, floating, integer, width_of

# These are exactly the IR's own operators, which more analyses can see through.
_COMPARISONS = {"eq": "==", "ne": "!=", "slt": "<", "sle": "<=", "sgt": ">", "sge": ">="}
_PLAIN = {f"icmp {word} i{BITS}": op for word, op in _COMPARISONS.items()} | {"and i1": "&&", "or i1": "||"}
_SIZED = {op: name for name, op in _PLAIN.items()}
_TRUE = const(True)
_UNDEFINED = re.compile(r"\b(?:undef|poison)\b")
_ADDRESS = re.compile(r"(?:getelementptr|bitcast)\b(?!.*inttoptr)", re.DOTALL)
# The operators of constants that tacls does not compute with. The rest of such an operator is the constant's text.
_OPAQUE, _INTO_GLOBAL = "constant ", "address "


def tag(text: str) -> Const:
    """An operand that only tells operations apart, such as the type that a load reads."""
    return Const(text, text)


def is_undefined(operand: Operand) -> bool:
    return operand.kind in ("LITERAL", "aggregate", "expression") and _UNDEFINED.search(operand.word) is not None


def expression(operand: Operand, module: Module, position: int) -> Expr:
    kind, word, type = operand.kind, operand.word, operand.type.text
    if kind == "LOCAL":
        return word
    if word in module.variables:
        return Address(word)
    if (number := _number(operand)) is not None:
        return number
    text = " ".join(word.split()) if kind in ("aggregate", "expression") and '"' not in word else word
    if is_undefined(operand):  # it equals nothing, not even another one
        return Op(_OPAQUE + text, (tag(f"{position} {operand.range}"),))
    symbol = module.symbols.get(word)
    if word == "null" or (symbol and symbol.kind in ("function", "constant")):  # nothing can be stored there
        return Named(word, Const(word, f"{word} {type}"))
    is_into_one = len(operand.parts) == 1 and operand.parts[0].word in module.variables
    if is_into_one and operand.type.kind == "pointer" and _ADDRESS.match(word):
        return Op(_INTO_GLOBAL + text, (Address(operand.parts[0].word),))
    return Op(_OPAQUE + text, (tag(type),))


def as_format(operand: Operand, value: Expr, module: Module) -> Expr:
    """The value of a call's format. It is a named string if it points into a constant one, and only then."""
    is_into_one = len(operand.parts) == 1 and _ADDRESS.match(operand.word)
    name = operand.parts[0].word if is_into_one else operand.word
    if (text := module.string(name)) is not None:
        return Named(name, const(text))
    return Op(_OPAQUE + name, (tag(operand.type.text),)) if isinstance(value, Named) else value


def promising(value: Expr, instruction: Instruction) -> Expr:
    """What a load or a φ-function passes on. With a promise it is no copy, since a broken promise gives poison."""
    promises = instruction.flags + instruction.promises
    if not promises or not instruction.type:
        return value
    return Op(" ".join([instruction.opcode, *promises, instruction.type.text]), (value,))


def _number(operand: Operand) -> Const | None:
    type, word = operand.type.key, operand.word
    if bits := width_of(type):
        value = {"true": 1, "false": 0, "zeroinitializer": 0}.get(word, operand.integer)
        return None if value is None else integer(value, bits)
    return None if operand.real is None else floating(operand.real, type)


def operation(instruction: Instruction, args: tuple[Expr, ...]) -> Op:
    """Its name has all that keeps one result from standing in for another.

    With a flag it may give poison where it otherwise would not. And before LLVM 15, an `i8*` is not an `i32*`.
    """
    relation = instruction.flags[-1:] if instruction.form == "compare" else []
    flags = sorted(instruction.flags[: len(instruction.flags) - len(relation)])
    type = instruction.subject or instruction.operands[-1 if instruction.opcode == "select" else 0].type
    is_cast = instruction.form == "cast"
    name = " ".join([instruction.opcode, *flags, *instruction.promises, *relation, type.key if is_cast else type.text])
    if is_cast and instruction.type:
        name += f" to {instruction.type.text}"
    if any(isinstance(arg, Op) for arg in args):  # it may be undef, of which nothing must be concluded
        return Op(name, args)
    if name == "xor i1" and args[1] == _TRUE:
        return Op("!", args[:1])
    return Op(_PLAIN.get(name, name), args)


def literal(value: Const) -> str:
    if isinstance(value.value, float):  # LLVM wants a point in it, also before an exponent
        digits, mark, exponent = repr(float(value.value)).partition("e")
        return f"{digits}{'' if '.' in digits else '.0'}{mark}{exponent}"
    return str(value.value).lower() if isinstance(value.value, bool) else str(value.value)


def written(expr: Expr, instr: Instr | None = None) -> str:
    """Without commas, which stand between the members of a set."""
    if isinstance(expr, Const):
        return literal(expr)
    if not isinstance(expr, Op):
        return expr if isinstance(expr, str) else expr.name
    if expr.op.startswith((_OPAQUE, _INTO_GLOBAL)):
        return expr.op.partition(" ")[2]
    args = [written(arg) for arg in expr.args]
    if expr.op == "load":
        return " ".join(["load", *reversed(args)])
    if expr.op == "!":
        return " ".join(["xor i1", *args, "true"])
    head, to, result = _SIZED.get(expr.op, expr.op).partition(" to ")
    return " ".join([head, *args]) + to + result


NOTATION = Notation(written, call_results_optional=False, single_assignment=True, merges_loops=True)
SEMANTICS = Semantics(BITS, bril_style=True)  # as in Bril, a truth value is not an integer

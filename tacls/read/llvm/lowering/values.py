"""LLVM's types, operands and operations as those of the IR, and expressions of the IR as text again."""

import re
from collections.abc import Sequence
from functools import lru_cache

from tacls.read.llvm.module import Module
from tacls.read.llvm.syntax.instructions import Instruction, Operand
from tacls.represent.ir.expressions import Address, Const, Expr, Named, Op, const, typed_const
from tacls.represent.ir.instructions import Instr
from tacls.represent.ir.opcodes import Opcode
from tacls.represent.ir.operators import BOTH, EITHER, EQ, GE, GT, LE, LOAD, LT, NE, NOT, Flag, Operator, operator
from tacls.represent.ir.program import Notation, Semantics
from tacls.represent.ir.types import F32, F64, I32, OTHER, POINTER, Sort, Type
from tacls.support import limits

_OPCODES = {
    "add": Opcode.ADD, "sub": Opcode.SUB, "mul": Opcode.MUL, "sdiv": Opcode.DIV, "srem": Opcode.REM,
    "udiv": Opcode.UDIV, "urem": Opcode.UREM, "and": Opcode.AND, "or": Opcode.OR, "xor": Opcode.XOR,
    "shl": Opcode.SHL, "ashr": Opcode.SHR, "lshr": Opcode.USHR, "select": Opcode.SELECT, "getelementptr": Opcode.INSIDE,
    "fadd": Opcode.ADD, "fsub": Opcode.SUB, "fmul": Opcode.MUL, "fdiv": Opcode.DIV, "fneg": Opcode.NEG,
    **dict.fromkeys(("trunc", "sext", "sitofp", "fptosi", "fpext", "fptrunc"), Opcode.CONVERT),
    **dict.fromkeys(("zext", "uitofp", "fptoui"), Opcode.UCONVERT),
}  # fmt: skip
_INTEGER_RELATIONS = {
    "eq": Opcode.EQ, "ne": Opcode.NE, "slt": Opcode.LT, "sle": Opcode.LE, "sgt": Opcode.GT, "sge": Opcode.GE,
    "ult": Opcode.ULT, "ule": Opcode.ULE, "ugt": Opcode.UGT, "uge": Opcode.UGE,
}  # fmt: skip
_FLOAT_RELATIONS = {order + op.opcode.name.lower(): op.opcode for order in "ou" for op in (EQ, NE, LT, LE, GT, GE)}
_PROMISES = {
    "nsw": Flag.NO_SIGNED_WRAP, "nuw": Flag.NO_UNSIGNED_WRAP, "exact": Flag.EXACT, "disjoint": Flag.DISJOINT,
    "nneg": Flag.NOT_NEGATIVE, "samesign": Flag.SAME_SIGN,
}  # fmt: skip
# These are exactly the IR's plain operators, which more analyses can see through.
PLAIN_OPERATORS = {
    "icmp eq i32": EQ, "icmp ne i32": NE, "icmp slt i32": LT, "icmp sle i32": LE, "icmp sgt i32": GT,
    "icmp sge i32": GE, "and i1": BOTH, "or i1": EITHER,
}  # fmt: skip

_PLAIN_WORDS = {op: words for words, op in PLAIN_OPERATORS.items()}
_TRUE = const(True)
_UNDEFINED = re.compile(r"\b(?:undef|poison)\b")
_ADDRESS = re.compile(r"(?:getelementptr|bitcast)\b(?!.*inttoptr)", re.DOTALL)
# The operators of constants that tacls does not compute with. The rest of the symbol is the constant's text.
_OPAQUE, _INTO_GLOBAL = "constant ", "address "


def _lowered_type(key: str) -> Type:
    bits = int(key[1:]) if key[:1] == "i" and key[1:].isdecimal() else 0
    if 0 < bits <= limits.INT_BITS:
        return Type(Sort.INTEGER, bits)
    return POINTER if key.partition(" ")[0] == "ptr" else {"float": F32, "double": F64}.get(key, OTHER)


def _not_computed(symbol: str, opcode: Opcode = Opcode.OTHER) -> Operator:
    return operator(opcode, OTHER, flags=Flag.STRICT, symbol=symbol)


@lru_cache(maxsize=4_096)
def _strict_operator(word: str, promises: Sequence[str], relation: str, takes: str, gives: str) -> Operator:
    """`gives` is empty, except for a cast. The symbol has all that keeps one result from standing in for another.

    With a promise it may give poison where it otherwise would not. And before LLVM 15, an `i8*` is not an `i32*`.
    """
    symbol = " ".join(filter(None, [word, *promises, relation, takes])) + (gives and f" to {gives}")
    type, flags = _lowered_type(takes), Flag.STRICT
    opcode = {"icmp": _INTEGER_RELATIONS, "fcmp": _FLOAT_RELATIONS}.get(word, _OPCODES).get(relation or word)
    if word == "bitcast" and type == POINTER:
        opcode = Opcode.INSIDE
    if word == "fcmp" and relation.startswith("u"):
        flags |= Flag.UNORDERED
    for promise in promises:
        flags |= _PROMISES.get(promise, Flag.OTHER_PROMISE)
    return operator(opcode or Opcode.OTHER, type, _lowered_type(gives or takes), flags, symbol)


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
        return Op(_not_computed(_OPAQUE + text), (tag(f"{position} {operand.range}"),))
    symbol = module.symbols.get(word)
    if word == "null" or (symbol and symbol.kind in ("function", "constant")):  # nothing can be stored there
        return Named(word, Const(word, f"{word} {type}"))
    is_into_one = len(operand.parts) == 1 and operand.parts[0].word in module.variables
    if is_into_one and operand.type.kind == "pointer" and _ADDRESS.match(word):
        return Op(_not_computed(_INTO_GLOBAL + text, Opcode.INSIDE), (Address(operand.parts[0].word),))
    return Op(_not_computed(_OPAQUE + text), (tag(type),))


def as_format(operand: Operand, value: Expr, module: Module) -> Expr:
    """The value of a call's format. It is a named string if it points into a constant one, and only then."""
    is_into_one = len(operand.parts) == 1 and _ADDRESS.match(operand.word)
    name = operand.parts[0].word if is_into_one else operand.word
    if (text := module.string(name)) is not None:
        return Named(name, const(text))
    return Op(_not_computed(_OPAQUE + name), (tag(operand.type.text),)) if isinstance(value, Named) else value


def promising(value: Expr, instruction: Instruction) -> Expr:
    """What a load or a φ-function passes on. With a promise it is no copy, since a broken promise gives poison."""
    promises = instruction.flags + instruction.promises
    if not promises or not instruction.type:
        return value
    return Op(_not_computed(" ".join([instruction.opcode, *promises, instruction.type.text])), (value,))


def _number(operand: Operand) -> Const | None:
    type, value = _lowered_type(operand.type.key), operand.real
    if type.is_integer:
        value = {"true": 1, "false": 0, "zeroinitializer": 0}.get(operand.word, operand.integer)
    return None if value is None else typed_const(value, type)


def operation(instruction: Instruction, args: tuple[Expr, ...]) -> Op:
    flags = instruction.flags.copy()
    relation = flags.pop() if instruction.form == "compare" and flags else ""
    type = instruction.subject or instruction.operands[-1 if instruction.opcode == "select" else 0].type
    is_cast = instruction.form == "cast"
    takes, gives = type.key if is_cast else type.text, instruction.type.text if is_cast and instruction.type else ""
    op = _strict_operator(instruction.opcode, (*sorted(flags), *instruction.promises), relation, takes, gives)
    if any(isinstance(arg, Op) for arg in args):  # it may be undef, of which nothing must be concluded
        return Op(op, args)
    if op.symbol == "xor i1" and args[1] == _TRUE:
        return Op(NOT, args[:1])
    return Op(PLAIN_OPERATORS.get(op.symbol, op), args)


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
    if expr.op.symbol.startswith((_OPAQUE, _INTO_GLOBAL)):
        return expr.op.symbol.partition(" ")[2]
    args = [written(arg) for arg in expr.args]
    if expr.op is LOAD:
        return " ".join(["load", *reversed(args)])
    if expr.op is NOT:
        return " ".join(["xor i1", *args, "true"])
    head, to, result = _PLAIN_WORDS.get(expr.op, expr.op.symbol).partition(" to ")
    return " ".join([head, *args]) + to + result


NOTATION = Notation(written, call_results_optional=False, single_assignment=True, merges_loops=True)
SEMANTICS = Semantics(I32.bits, typed_values=True)

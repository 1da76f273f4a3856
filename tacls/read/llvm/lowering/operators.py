"""LLVM's operations and types, as the IR's."""

from collections.abc import Sequence
from functools import lru_cache

from tacls.represent.ir.opcodes import Opcode
from tacls.represent.ir.operators import BOTH, EITHER, EQ, GE, GT, LE, LT, NE, Flag, Operator, operator
from tacls.represent.ir.types import F32, F64, OTHER, POINTER, Sort, Type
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


def lowered_type(key: str) -> Type:
    bits = int(key[1:]) if key[:1] == "i" and key[1:].isdecimal() else 0
    if 0 < bits <= limits.INT_BITS:
        return Type(Sort.INTEGER, bits)
    return POINTER if key.partition(" ")[0] == "ptr" else {"float": F32, "double": F64}.get(key, OTHER)


def not_computed(symbol: str, opcode: Opcode = Opcode.OTHER) -> Operator:
    return operator(opcode, OTHER, flags=Flag.STRICT, symbol=symbol)


@lru_cache(maxsize=4_096)
def strict_operator(word: str, promises: Sequence[str], relation: str, takes: str, gives: str) -> Operator:
    """`gives` is empty, except for a cast. The symbol has all that keeps one result from standing in for another.

    With a promise it may give poison where it otherwise would not. And before LLVM 15, an `i8*` is not an `i32*`.
    """
    symbol = " ".join(filter(None, [word, *promises, relation, takes])) + (gives and f" to {gives}")
    type, flags = lowered_type(takes), Flag.STRICT
    opcode = {"icmp": _INTEGER_RELATIONS, "fcmp": _FLOAT_RELATIONS}.get(word, _OPCODES).get(relation or word)
    if word == "bitcast" and type == POINTER:
        opcode = Opcode.INSIDE
    if word == "fcmp" and relation.startswith("u"):
        flags |= Flag.UNORDERED
    for promise in promises:
        flags |= _PROMISES.get(promise, Flag.OTHER_PROMISE)
    return operator(opcode or Opcode.OTHER, type, lowered_type(gives or takes), flags, symbol)

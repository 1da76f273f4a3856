"""Operators with types and flags."""

import ast
import math

import pytest

from tacls.represent.ir.expressions import const
from tacls.represent.ir.meanings import fold, meaning
from tacls.represent.ir.opcodes import Opcode
from tacls.represent.ir.operators import ADD, DIV, POINTER_ADD, Flag, operator
from tacls.represent.ir.program import Semantics
from tacls.represent.ir.types import F32, F64, I8, I32, I64, TRUTH, U8, U32, U64
from tacls.represent.ir.values import Fault
from tests.helpers.commands import PROJECT


def strict(opcode, type, gives=None, flags=Flag.NONE):
    return operator(opcode, type, gives, Flag.STRICT | flags)


def test_equal_operators_are_one_object():
    assert ADD.on(F64) is operator(Opcode.ADD, F64) is not ADD
    assert ADD.on(F64).untyped is strict(Opcode.ADD, I32, flags=Flag.NO_SIGNED_WRAP).wrapping is ADD
    assert strict(Opcode.ADD, I64).wrapping is not ADD


def test_traits_depend_on_the_type():
    assert (DIV.may_fault, DIV.on(F64).may_fault) == (True, False)
    assert (ADD.commutes, POINTER_ADD.commutes) == (True, False)


@pytest.mark.parametrize(
    ("op", "operands", "result"),
    [
        (operator(Opcode.ADD, I8), (127, 1), -128),
        (operator(Opcode.SHL, I8), (1, 9), 2),
        (operator(Opcode.UDIV, I8), (-2, 2), 127),
        (operator(Opcode.ULT, I64), (1, -1), 1),
        (operator(Opcode.SUB, U32), (0, 1), 2**32 - 1),
        (operator(Opcode.NEG, U64), (1,), 2**64 - 1),
        (operator(Opcode.INVERT, U32), (0,), 2**32 - 1),
        (operator(Opcode.CONVERT, I64, U8), (-1,), 255),
        (operator(Opcode.ROW, I32), (0, 2, 3), 24),
        (ADD.on(F32), (16777216.0, 1.0), 16777216.0),
        (strict(Opcode.ADD, I8), (127, 1), -128),
        (strict(Opcode.ADD, TRUTH), (True, True), False),
        (strict(Opcode.USHR, I8), (-128, 7), 1),
        (strict(Opcode.UCONVERT, I8, I32), (-1,), 255),
        (strict(Opcode.CONVERT, TRUTH, I32), (True,), -1),
        (strict(Opcode.CONVERT, F64, I8), (-128.9,), -128),
        (strict(Opcode.DIV, F64), (1.0, 0.0), math.inf),
        (strict(Opcode.NE, F64), (math.nan, 1.0), False),
        (strict(Opcode.LT, F64, flags=Flag.UNORDERED), (math.nan, 1.0), True),
    ],
)
def test_a_run_computes_in_the_operator_s_type(op, operands, result):
    assert repr(meaning(op, Semantics(32))(*operands)) == repr(result)


@pytest.mark.parametrize(
    ("op", "operands"),
    [
        (strict(Opcode.ADD, I8, flags=Flag.NO_SIGNED_WRAP), (127, 1)),
        (strict(Opcode.SUB, I8, flags=Flag.NO_UNSIGNED_WRAP), (0, 1)),
        (strict(Opcode.SHR, I8, flags=Flag.EXACT), (3, 1)),
        (strict(Opcode.OR, I8, flags=Flag.DISJOINT), (3, 1)),
        (strict(Opcode.SHL, I8), (1, 8)),
        (strict(Opcode.REM, I8), (-128, -1)),
        (strict(Opcode.UCONVERT, F64, I8), (256.0,)),
        (strict(Opcode.ADD, F64, flags=Flag.OTHER_PROMISE), (1.0, 1.0)),
    ],
)
def test_what_stops_a_run_is_not_folded(op, operands):
    with pytest.raises(Fault):
        meaning(op, Semantics(32))(*operands)
    assert fold(op, list(map(const, operands)), Semantics(32)) is None


def test_a_folded_constant_keeps_a_wide_type():
    five = fold(operator(Opcode.CONVERT, gives=U32), [const(5)], Semantics(32))
    assert (five.value, five.value.type, five == const(5)) == (5, U32, False)
    assert fold(operator(Opcode.CONVERT, F64, U32), [const(-1.0)], Semantics(32)) is None


def decisions_by_symbol(source):
    """The lines that use an operator's symbol for anything but to print it."""
    tree = ast.parse(source)
    printed = {each.value for each in ast.walk(tree) if isinstance(each, ast.FormattedValue)}
    symbols = [each for each in ast.walk(tree) if isinstance(each, ast.Attribute) and each.attr == "symbol"]
    of_operators = [
        each for each in symbols if ast.unparse(each.value).endswith(("op", "opcode", "untyped", "wrapping"))
    ]
    return [each.lineno for each in of_operators if each not in printed]


def test_only_front_ends_go_by_an_operator_s_symbol():
    assert decisions_by_symbol("if expr.op.symbol.startswith('add'): print(f'{op.symbol}')") == [1]
    layers = ("analyse", "transform", "diagnose", "present", "compare", "serve", "cli", "represent/interpreter")
    sources = [path for layer in layers for path in (PROJECT / "tacls" / layer).rglob("*.py")]
    assert [path.name for path in sources if decisions_by_symbol(path.read_text(encoding="utf-8"))] == []

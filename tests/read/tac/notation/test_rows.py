"""Rows are cut into the same fields however they are punctuated, and words are known however they are dressed."""

import pytest

from tacls.read.tac.notation.rows import Field, row_in
from tacls.read.tac.notation.vocabulary import Role, meaning


@pytest.mark.parametrize(
    "text",
    [
        "(+, a, -1, t)",
        "+,a,-1,t",
        "+  a\t-1   t",
        "[+ a -1 t]",
        "<+, a, -1, t>",
        "('+', 'a', '-1', 't'),",
        "(+, a, -1, t,)",
        "| + | `a` | -1 | t |",
        "+ | a | -1 | t",
        "(op: +, arg1: a, arg2: -1, result: t)",
        "Quad(op='+', arg1='a', arg2=-1, result='t')",
    ],
)
def test_fields(text):
    row = row_in(Field(text, 0))
    assert [field.text for field in (row.op, *row.operands)] == ["+", "a", "-1", "t"]
    assert all(text[field.start : field.end] == field.text for field in row.operands)


@pytest.mark.parametrize("blank", ["", "_", "-", "--", "None", "NULL", "/"])
def test_empty_fields(blank):
    assert row_in(Field(f"(-, a, {blank}, t)", 0)).filled == "x_x"


@pytest.mark.parametrize(
    ("words", "role", "detail"),
    [
        ("ADD addI iadd Plus add_int", Role.BINARY, "+"),
        ("cmp_GE sge GEQ", Role.BINARY, ">="),
        ("jz IF_FALSE goifnot BEQZ JumpIfNot gotoF brfalse", Role.BRANCH, "false"),
        ("j< blt IF_LESS jl", Role.BRANCH, "<"),
        ("FUNC_START begin_func .frame", Role.FUNCTION, ""),
        ("fit for g_top s_top -5 fdiv", Role.UNKNOWN, ""),
    ],
)
def test_words(words, role, detail):
    assert {meaning(word) for word in words.split()} == {(role, detail)}

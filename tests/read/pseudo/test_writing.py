"""Fixes and formatting keep the text's own style. `fixed` also runs the program before and after."""

import pytest

from tacls.read.document import Document
from tests.helpers.fixtures import after_passes, fixed, titles
from tests.read.pseudo import text_of

DEAD, BRANCH = "Remove the dead store", "Simplify the branch"
FIXES = [
    (DEAD, "read a; while a > 0 do (a := a - 1; x := 1); write a", "read a; while a > 0 do (a := a - 1); write a"),
    (DEAD, "read a / if a then x := 1 else write a fi", "read a / if a then skip else write a fi"),
    (DEAD, "[x := 1]1; [write 2]2", "[skip]1; [write 2]2"),
    (DEAD, "if input(): /   x = 1  # why / print(2)", "if input(): /   pass  # why / print(2)"),
    (DEAD, "1: if (read()) x = 1; else print(1); / 2: print(2);", "1: if (read()) {} else print(1); / 2: print(2);"),
    (DEAD, "1: x = 1; / 2: while (read()) / 3:   print(1);", "2: while (read()) / 3:   print(1);"),
    (DEAD, "1: int x = 1, y; / 2: while (read()) print(1);", "1: int x, y; / 2: while (read()) print(1);"),
    (DEAD, "while input(): /   y = f() / print(1)", "while input(): /   f() / print(1)"),
    (
        BRANCH,
        "read a; / if 1 > 2 then /   write 1 / else /   write 2; # two /   write 3 / fi; / while a do a := 0 od",
        "read a; / write 2; # two / write 3; / while a do a := 0 od",
    ),
    (BRANCH, "if 1 > 2: /   print(1) / elif input(): /   print(2)", "if input(): /   print(2)"),
    (BRANCH, "if not 1 > 2 then write 1 else write 2; write 3", "# language: pseudo / write 1; write 3"),
    (
        "Reuse a + b",
        "1: a = read(); b = read(); / 2: if (a) / 3:   print((a + b) * (a + b));",
        "1: a = read(); b = read(); / 2: if (a) / 3:   { t1 = a + b; print(t1 * t1); }",
    ),
    (
        "Move b mod 7",
        "1. read a, b / 2. while a > 0 do / 3.   a ← a - 1 - b mod 7 * 0 / 4. print a",
        "1. read a, b /    t1 ← b mod 7 * 0 / 2. while a > 0 do / 3.   a ← a - 1 - t1 / 4. print a",
    ),
    ("Replace k", "k = -3 / if input(): /   print(k ** input())", "k = -3 / if input(): /   print((-3) ** input())"),
]


@pytest.mark.parametrize(("title", "before", "after"), FIXES)
def test_a_fix_is_written_in_the_text_s_own_style(title, before, after):
    assert fixed(text_of(before), title) == text_of(after)


REFUSALS = [
    (BRANCH, "[x := 1]1; if [x > 0]2 then [write 1]3 else [write 2]4"),  # the labels 2 and 4 would be lost
    (BRANCH, "read a / if 1 > 2 then L: write 1 fi / while a do a := 0; goto L od"),
    (DEAD, "while input(): /   a, b = 1, 2 /   print(a)"),
    (DEAD, "while input(): /   x = 1 + input() /   print(1)"),
    # Without its only colon, the text would not be like Python, and `%` would round the other way.
    (BRANCH, "a = input() / print(a % 3) / if 0: print(1)"),
]


@pytest.mark.parametrize(("title", "lines"), REFUSALS)
def test_a_fix_that_cannot_be_written_is_not_offered(title, lines):
    text = text_of(lines)
    assert Document.of(text).program.language == "pseudo"
    assert [each for each in titles(text) if each.startswith(title)] == []


def test_opt_does_not_give_an_else_to_another_if():
    text = "read a; read b; if a > 0 then if b > 0 then write 1 else if 1 > 2 then write 2 else x := 1 else write 3\n"
    assert after_passes(text) == "read a; read b; if a > 0 then if b > 0 then write 1 else skip else write 3\n"


FORMATTED = {
    "[x:=a+b]¹;while[y>a]³ do( [a:=a+1]⁴ )": "[x := a + b]¹; while [y > a]³ do ([a := a + 1]⁴)",
    "if x>0 :  # why /  y=-x / else: /       print( y )": "if x > 0:  # why /     y = -x / else: /     print(y)",
    "9: while(x){ / 10: *p=a[x]; / 11: }": "9:  while (x) { / 10:     *p = a[x]; / 11: }",
    "while x do / if y then / a:=1 / else if z then / a:=2 / fi / od": (
        "while x do /     if y then /         a := 1 /     else if z then /         a := 2 /     fi / od"
    ),
    "if (x) /   a=1; /   output a; / var b;": "if (x) /   a=1; /   output a; / var b;",  # its indentation is in doubt
}


@pytest.mark.parametrize(("before", "after"), FORMATTED.items())
def test_formatting(before, after):
    assert Document.of(text_of(before)).formatted().text == text_of(after)

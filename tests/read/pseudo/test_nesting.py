"""Where each body ends. A text is written on one line here, with " / " for a line break."""

import pytest

from tacls.read.pseudo.structure import Structure


def structure(text):
    return Structure(text.split(" / "))


def shape(text, body=None):
    """The variable that each statement starts with, and each body in brackets."""
    found = []
    for each in text.nesting.statements if body is None else body:
        inner = "|".join(shape(text, arm) for arm in each.bodies)
        names = text.placed[each.first].piece.tokens.names
        found.append(inner if each.kind in ("open", "begin") else f"({inner})" if each.bodies else "".join(names[:1]))
    return "".join(found)


PLAIN = {
    "while t do (a := 1; b := 1); c := 1": "(ab)c",
    "if t then a := 1 else b := 1; c := 1": "(a|b)c",
    "if t then a := 1; b := 1 else c := 1; d := 1 fi; e := 1": "(ab|cd)e",
    "while t do /   a := 1; /   b := 1; / c := 1": "(ab)c",
    "while t do / a := 1 / b := 1 / end while / c := 1": "(ab)c",
    "if t then / a := 1 / else if u then / b := 1 / else / c := 1 / d := 1 / fi / e := 1": "(a|(b|cd))e",
    "if t then a := 1 else if u then b := 1 fi; c := 1 fi; d := 1": "(a|(b)c)d",
    "IF t THEN a := 1 ELSIF u THEN b := 1 ELSE c := 1 END IF; d := 1": "(a|b|c)d",
    "if t then /   if u then /     a := 1 / fi fi / b := 1": "((a))b",
    "while t do / if u then / a := 1 / fi / b := 1 /      od / c := 1": "((a)b)c",
    "while (t) /   if (u) then a ← 1 /   b ← 1 / end / c ← 1": "((a)b)c",
    "begin while t do begin a := 1; b := 1 end; c := 1 end.": "(ab)c",
    "while t loop / a := 1; / b := 1; / end loop; / c := 1": "(ab)c",
    "repeat a := 1; b := 1 until t; c := 1": "(ab)c",
    "do { a = 1; while (u) b = 1; } while (t); c = 1;": "(a(b))c",
    "do /   a := 1 /   while u do /     b := 1 / while t / c := 1": "(a(b))c",
    "do t -> a := 1; b := 1 od; c := 1": "(ab)c",
    "for i ← 1 to n /  do a ← 1 /     if t /      then b ← 1 /           c ← 1 / e ← 1": "(a(bc))e",
    "if t: /   if u: /     a = 1 / else: /   b = 1 / c = 1": "((a)|b)c",
    "if t: a = 1; b = 1 / c = 1": "(ab)c",
    "if (t) a = 1; b = 1;": "(a)b",
    "if (t) / a = 1; / b = 1;": "(a)b",
    "if (t) / { / a = 1; / } / else / { b = 1; } / c = 1;": "(a|b)c",
    "if (t > 1 && /     u > 1) /   a = 1; / b = 1;": "(a)b",
    "8: a = 1 / 9: while t / 10:   b = 1 / 11: c = 1": "a(b)c",
    "8.  while t / 9.    b = 1 / 10. c = 1": "(b)c",
    "8. while t / 9.    a = 1 / 10.   b = 1 / 11. c = 1": "(ab)c",
    "while t: /   a = 1 / L1: b = 1 / goto L1": "(a)bL1",
    "f(x) { a = 1; } / main() / { f(1); }": "(a)(f)",
    "procedure f(x); / var a: integer; /     b: integer; / begin c := 1 end; / d := 1": "(abc)d",
    "while t do /   end := 1; /   done := end + od; / to := 1": "(enddone)to",
}


@pytest.mark.parametrize(("text", "expected"), PLAIN.items())
def test_the_text_shows_where_a_body_ends(text, expected):
    read = structure(text)
    assert (shape(read), read.is_plain) == (expected, True)


DOUBTFUL = {
    "while a > 0 do b := 1; a := 0; c := 1": "(ba)c",  # the loop could never end otherwise
    "while a > 0 do a := 0; b := 1": "(a)b",
    "if t then a := 1; b := 1": "(a)b",
    "while t do / a := 1; / b := 1": "(a)b",
    "if (t) /   a = 1; /   b = 1; / c = 1;": "(ab)c",
    "if (t) /   a = 1; /   b = 1; / while (u) { c = 1; }": "(a)b(c)",  # it has braces, so it is C
    "{ if (t) /   if (u) a = 1; / else b = 1; }": "((a|b))",
    "while (t); /   a = 1;": "()a",
    "while t: /     a = 1 /   b = 1": "(ab)",
}


@pytest.mark.parametrize(("text", "expected"), DOUBTFUL.items())
def test_of_two_readings_the_likelier_is_taken_and_doubted(text, expected):
    read = structure(text)
    assert (shape(read), len(read.nesting.doubts), read.nesting.errors) == (expected, 1, [])


WRONG = {
    "while t do (a := 1; b := 1": "This '(' has no ')'",
    "while (t) { a = 1; ) ": "This '{' has no '}'",
    "a := 1 od": "This 'od' closes nothing",
    "while t do / a := 1 / od / while u do / b := 1 / c := 1": "This has no 'od', and no indented body",
    "while t: / a = 1": "Expected an indented body after this",
    "a := 1; while t do": "Expected a statement after this",
    "repeat a := 1": "This 'repeat' has no 'until'",
    "if u: /   b = 1 / while t: /   a = 1 / else: /   b = 1": "This 'else' has no 'if' before it",
    "if t: /   a = 1 / b = 1 / else: /   c = 1": "This does not follow the body of an 'if'",
    "begin " * 1001 + "a := 1" + " end" * 1001: "This is nested deeper than the limit of 1,000 levels",
}


@pytest.mark.parametrize(("text", "message"), WRONG.items(), ids=WRONG.values())
def test_a_body_that_cannot_be_found_is_an_error(text, message):
    assert min(structure(text).nesting.errors)[1] == message

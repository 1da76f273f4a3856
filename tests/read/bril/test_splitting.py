"""A half-typed line has an error of its own, and the next line is read as before."""

import pytest

from tacls.represent.ir.instructions import Kind
from tests.helpers.fixtures import document, findings, fixed, printed

TYPED = ["z: ptr<int> = alloc a;", "z: int = const 1;", "z: int = call @f a;", "print a b;", "br c .l .l;", ".m:"]
BELOW = ["jmp .l;", "print b;", "ret;", "call @g a;", "x: int = add a b;", "x = id a;", "store p a;", ".k:"]
CALLED = "@f(n: int): int { ret n; }\n@g(n: int) {}\n"


def program(*lines):
    return "\n".join(["@main(a: int, b: int, c: bool, p: ptr<int>) {", *lines, ".l:", "}", CALLED])


@pytest.mark.parametrize("below", BELOW)
def test_no_prefix_of_a_line_takes_the_next(below):
    for typed in {line[:length] for line in TYPED for length in range(1, len(line))}:
        read = document(program(typed, below), "bril").program
        first, second, _ = read.functions["main"].instrs
        assert [each.span.line for each in read.errors] == [1], typed
        assert (first.kind, second.source) == (Kind.UNREAD, below.removesuffix(";")), typed


def test_the_error_asks_for_the_semicolon_and_the_fix_adds_it():
    text = program("print a", "print b", "print c;")
    assert findings(text, "bril") == [(2, "syntax-error"), (3, "syntax-error")]
    assert fixed(text, "Add ';'", "bril") == program("print a;", "print b", "print c;")


def test_a_half_typed_header_leaves_the_next_function():
    read = document("@h(a: int,\n" + CALLED, "bril").program
    assert {each.span.line for each in read.errors} == {0}
    assert read.functions["f"].params == ("n",)


@pytest.mark.parametrize(
    "lines",
    [
        "x: int = add|one|one;|print x;",
        "x:|int = add one one;|print|x|;",
        "x: int =|call @twice|one;|print x;",
        "ret: int = id one;|x: int = add one|ret;|print x;",
        "print: int = add one one;|print # a comment;||print;",
        "x: int = add one one;|jmp|.l;|.l|:|print x;",
    ],
)
def test_an_instruction_may_span_lines(lines):
    twice = "@twice(\n  free: int\n): int {\n  m: int = add free\n  free;\n  ret m;\n}\n"
    text = "@main {\none: int = const 1;\n" + lines.replace("|", "\n") + "\n}\n" + twice
    assert printed(text, "bril") == ["2"]

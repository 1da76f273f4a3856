import pytest

from tacls.diagnostics import diagnose
from tests.fixtures import after_passes, document, findings, fixed, printed


def in_main(*lines):
    return "@main {\n" + "".join(f"  {line}\n" for line in lines) + "}\n"


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("a = const 9223372036854775807; b = add a a; c = lt b a; print b c;", "-2 true"),
        ("a: float = const 1; b: float = const 0; c: float = fdiv a b; print a c;", "1.00000000000000000 Infinity"),
        ("a: float = const 1e10; print a;", "1.00000000000000000e+10"),
        ("c: char = const 'a'; i: int = char2int c; print c i;", "a 97"),
        ("a: float = const 2.0; i: int = float2bits a; print i;", "4611686018427387904"),
        ("n = const 2; p: ptr<int> = alloc n; store p n; v: int = load p; free p; print v;", "2"),
        ("a = const 1; set b a; .next: b: int = get; print b;", "1"),
        (".top: a = const 1; jmp .next; .next: b: int = phi a .top; print b;", "1"),
    ],
)
def test_meaning(body, expected):
    assert printed(in_main(body), "bril") == expected.split()


@pytest.mark.parametrize(
    ("body", "code", "message"),
    [
        ("a: int = const true;", "type-error", "a is annotated int, but const gives bool"),
        ("a: int = const 1; .l: br a .l .l;", "type-error", "br needs bool here, but a is int"),
        ("a: int = const 1; call @main a;", "type-error", "@main takes 0 arguments, not 1"),
        ("a: int = add;", "syntax-error", "Expected 2 arguments after add"),
        ("jmp;", "syntax-error", "Expected a label after jmp"),
        ("jmp .dnoe; .done:", "undefined-label", "There is no label dnoe. Did you mean done?"),
    ],
)
def test_errors(body, code, message):
    found = diagnose(document(in_main(body), "bril"))
    assert [(each.code, each.message) for each in found if each.severity == "error"] == [(code, message)]


def test_an_unknown_opcode_has_unknown_effects():
    body = ["n = const 1;", "p = alloc n;", "a = load p;", "x = mystery p;", "b = load p;", "print a b;"]
    assert findings(in_main(*body), "bril") == []
    assert after_passes(in_main(*body), None, "bril") == in_main(*body)


def test_a_folded_value_becomes_a_const_and_keeps_its_annotation():
    before = in_main("a: int = const 6;", "b: int = mul a a; # square", "c = lt a b;", "print a b c;")
    assert fixed(before, "Fold to 36", "bril") == before.replace("mul a a", "const 36")
    assert fixed(before, "Fold to true", "bril") == before.replace("lt a b", "const true")

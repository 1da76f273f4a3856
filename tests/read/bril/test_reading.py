import pytest

from tacls.diagnose.checking import diagnose
from tests.helpers.commands import output
from tests.helpers.exercise import exercise
from tests.helpers.fixtures import after_passes, document, findings, fixed, printed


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
        ("k: any = const 7; n: int = add k k; p: ptr<any> = alloc n; store p k; q: ptr<int> = id p; print n;", "14"),
        ("m: float = const -0; n: float = const -0.0; print m n;", "0.00000000000000000 -0.00000000000000000"),
        ("const: int = const 1; true = id const; int: int = add const true; print const int;", "1 2"),
        ("p: ptr<int> = const nullptr; nullptr: ptr<int> = id p; print nullptr;", "0"),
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
        ("a: int = const 1; ret a;", "type-error", "This function has no result type, so ret cannot have a value"),
        ("} @f: int { ret;", "type-error", "This function returns int, so ret needs a value"),
        ("} @f(a: bool): int { ret a;", "type-error", "ret needs int here, but a is bool"),
        ("a: int = call @main;", "type-error", "@main has no result type, so the call cannot have a result"),
        ("} @f: int { call @f;", "type-error", "@f returns int, so the call needs a variable for its result"),
        (
            "} @f(a: int) { a: bool = lt a a;",
            "type-error",
            "a is annotated bool here, but int earlier. A variable has one type",
        ),
        ("a: int = add;", "syntax-error", "Expected 2 arguments after add"),
        ("const a;", "syntax-error", "const needs a variable for its result, and a constant"),
        ("p: ptr<int> = const 1;", "type-error", "p is annotated ptr<int>, but const gives int"),
        ('} from "a.bril" import @f; @g {', "syntax-error", "tacls does not read Bril's imports"),
        ("jmp;", "syntax-error", "Expected a label after jmp"),
        ("jmp .dnoe; .done:", "undefined-label", "There is no label dnoe. Did you mean done?"),
    ],
)
def test_errors(body, code, message):
    found = diagnose(document(in_main(body), "bril"))
    assert [(each.code, each.message) for each in found if each.severity == "error"] == [(code, message)]


def test_an_unknown_opcode_has_unknown_effects():
    body = ["n = const 1;", "p = alloc n;", "a = load p;", "x = mystery p;", "b = load p;", "print a b;"]
    assert findings(in_main(*body), "bril", hints=True) == [(5, "opaque-statement")]
    assert after_passes(in_main(*body), None, "bril") == in_main(*body)


def test_a_null_pointer_and_the_integer_zero_are_kept_apart():
    body = "z: int = const 0; p: ptr<int> = const nullptr; q: ptr<int> = id p; y: int = add z z; print z p q y;"
    assert document(after_passes(in_main(body), None, "bril"), "bril").program.errors == []


def test_a_folded_value_becomes_a_const_and_keeps_its_annotation():
    before = in_main("a: int = const 6;", "b: int = mul a a; # square", "c = lt a b;", "print a b c;")
    assert fixed(before, "Fold to 36", "bril") == before.replace("mul a a", "const 36")
    assert fixed(before, "Fold to true", "bril") == before.replace("lt a b", "const true")


def test_a_function_without_annotations_may_return_a_value():
    assert printed("@main { a = const 2; b = call @f a; print b; }\n@f(a) { ret a; }", "bril") == ["2"]


def test_a_variable_of_two_types_is_an_error_that_does_not_stop_a_run():
    text = in_main("a: int = const 1;", "print a;", "a: bool = const true;", "print a;")
    assert findings(text, "bril") == [(4, "type-error")]
    assert output("run", "-", "--language", "bril", stdin=text) == "1\ntrue\n"
    assert output("opt", "-", "--language", "bril", stdin=text) == text


@pytest.mark.parametrize(
    ("body", "folded"),
    [
        ("k: int = const 100000001; x: int = mul k k;", None),
        ("k: int = const -100000001; j: int = const 100000001; x: int = mul k j;", None),
        ("k: int = const 4503599627370496; x: int = add k k;", "x: int = const 9007199254740992;"),
        ("k: float = const 1.25; x: any = fadd k k;", None),
    ],
)
def test_folding_makes_only_constants_that_brils_interpreter_reads_exactly(body, folded):
    before = in_main(body, "print x;")
    assert after_passes(before, None, "bril") == in_main(folded or body, "print x;")
    assert bool(findings(before, "bril")) == bool(folded)


def test_a_loop_that_copies_a_variable_with_no_value_breaks_no_feature():
    text = "@main { .top: i: int = id unset; go: bool = eq i i; print i; br go .top .out; .out: }"
    for variation in range(25):  # each tries another sample of the features
        exercise(text + "\n" * variation, "bril")

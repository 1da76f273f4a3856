"""The mistakes that LLVM's verifier refuses. Where LLVM is installed, it must agree."""

import pytest

from tacls.diagnose.checking import diagnose
from tacls.read.document import Document
from tests.helpers.llvm import complaint, every_fix, needs_llvm
from tests.read.llvm import TOUR, body_of, function

DIAMOND = "entry: br i1 %c, label %then, label %done | then: %x = add i32 %a, 1 | br label %done | done: "
# Lines are parted by bars. Each mistake has its line, its rule, and some of its message.
MISTAKES = {
    DIAMOND + "ret i32 %x": (4, "undominated-use", "the path %entry → %done gets there without it"),
    DIAMOND + "%y = phi i32 [ %x, %entry ], [ %x, %then ] | ret i32 %y": (4, "undominated-use", "the end of %entry"),
    "%y = add i32 %x, 1 | %x = add i32 %a, 1 | ret i32 %y": (1, "undominated-use", "above its definition"),
    "%x = add i32 %x, 1 | ret i32 %x": (1, "undominated-use", "in its own definition"),
    DIAMOND + "%y = phi i32 [ %x, %then ] | ret i32 %y": (4, "phi-mismatch", "no value for %entry"),
    DIAMOND + "%y = phi i32 [ 1, %then ], [ 2, %done ] | ret i32 %y": (4, "phi-mismatch", "from %entry and %then"),
    DIAMOND + "call i32 @other() | %y = phi i32 [ 1, %then ], [ 2, %entry ] | ret i32 %y": (5, "phi-mismatch", "top"),
    "e: br i1 %c, label %d, label %d | d: %y = phi i32 [ 1, %e ] | ret i32 %y": (2, "phi-mismatch", "has 2 edges"),
    "e: br i1 %c, label %d, label %d | d: %y = phi i32 [1, %e], [2, %e] | ret i32 %y": (2, "phi-mismatch", "different"),
    "t: ret i32 1 | br label %d | d: %y = phi i32 [ 1, %t ] | ret i32 %y": (3, "phi-mismatch", "block of its own, %0"),
    "store i32 1, ptr %p | next: ret i32 0": (1, "missing-terminator", "to end %0"),
    "br label %next | next:": (2, "missing-terminator", "to end %next"),
    "br i1 %c, label %1, label %2 | call void (...) @use() | %3 = call i32 @other() | ret i32 %3": (
        3,
        "missing-terminator",
        "block %2",
    ),
    "ret i32 0 | store i32 1, ptr %p": (2, "code-after-terminator", "needs a terminator"),
    "br label %n | br label %n | n: %1 = add i32 %a, 1 | ret i32 %1": (2, "code-after-terminator", "takes a number"),
    "%x = add i32 %a, 1 | %x = add i32 %a, 2 | ret i32 %x": (2, "duplicate-value", "%x is defined twice"),
    "br label %x | x: %x = add i32 %a, 2 | ret i32 %x": (2, "duplicate-value", "both a block and a value"),
    "br label %x | x: ret i32 0 | x: ret i32 1": (3, "duplicate-label", "%x is defined twice"),
    "%0 = add i32 %a, 1 | %1 = add i32 %0, 1 | ret i32 %1": (1, "misnumbered-value", "first block has no label"),
    "call i32 @other() | %1 = add i32 %a, 1 | ret i32 %1": (2, "misnumbered-value", "result has no name"),
    "%2 = add i32 %a, 1 | %1 = add i32 %2, 1 | %3 = add i32 %1, 1 | ret i32 %3": (2, "misnumbered-value", "must be %3"),
    "e: br label %e": (1, "jump-to-entry", "first block"),
    "ret i32 %nothing": (1, "undefined-value", "no value %nothing"),
    "br label %dnoe | done: ret i32 0": (1, "undefined-label", "Did you mean %done?"),
    "br label %a": (1, "undefined-label", "%a is a value"),
    "%x = call i32 @getint() | ret i32 %x": (1, "undefined-value", "needs a declare"),
    "ret i32 %c": (1, "type-error", "%c is i1, but it is used here as i32. Convert it with zext"),
    "%x = alloca i32 | ret i32 %x": (2, "type-error", "load the value first"),
    "ret i32 @g": (1, "type-error", "Load its value first"),
    "ret i32 0 | @k = global i32 0": (2, "syntax-error", "outside every function"),
    "ret void": (1, "type-error", "@f returns i32, not void"),
    "br i32 %a, label %x, label %x | x: ret i32 0": (1, "type-error", "must be i1"),
    "%x = add double 1.0, 2.0 | ret i32 0": (1, "type-error", "Use fadd"),
    "%x = fcmp olt i32 %a, %b | ret i32 0": (1, "type-error", "Use icmp"),
    "store double 1, ptr %p | ret i32 0": (1, "type-error", "1 is an integer"),
    "store float 0.1, ptr %p | ret i32 0": (1, "type-error", "cannot hold 0.1 exactly"),
    "store float 0x3FB999999999999A, ptr %p | ret i32 0": (1, "type-error", "LLVM does not round it"),
    "store float 1.000000e+39, ptr %p | ret i32 0": (1, "type-error", "too large for a float"),
    "store float 1.000000e-50, ptr %p | ret i32 0": (1, "type-error", "too close to zero"),
    "store double f0x3F8CCCCD, ptr %p | ret i32 0": (1, "type-error", "needs 16 digits"),
    "store i32 +inf, ptr %p | ret i32 0": (1, "type-error", "is a floating-point number"),
    "store ptr 0, ptr %p | ret i32 0": (1, "type-error", "used here as ptr"),
    "store i32 1, i32 %a | ret i32 0": (1, "type-error", "must be a pointer"),
    'store [3 x i8] c"a\\n\\00", ptr %p | ret i32 0': (1, "type-error", "has 4 bytes"),
    'store [1 x i32] c"a", ptr %p | ret i32 0': (1, "type-error", "so it is [1 x i8]"),
    "%x = alloca [2 x void] | ret i32 0": (1, "type-error", "cannot hold one"),
    "store [3 x i8] [i8 1, i8 2], ptr %p | ret i32 0": (1, "type-error", "has 3 elements"),
    "%x = zext i32 %a to i32 | ret i32 %x": (1, "type-error", "must be wider"),
    "%x = bitcast ptr %p to i32 | ret i32 %x": (1, "type-error", "ptrtoint"),
    "%x = select i1 %c, i32 1, i8 2 | ret i32 0": (1, "type-error", "one type"),
    "%x = getelementptr i32, ptr %p, i32 0, i32 1 | ret i32 0": (1, "type-error", "has no elements"),
    "%x = getelementptr {i8, i8}, ptr %p, i32 0, i32 2 | ret i32 0": (1, "type-error", "has 2 fields"),
    "%x = extractvalue {i8, i32} undef, 0 | ret i32 %x": (2, "type-error", "%x is i8"),
    "%x = call void (...) @use() | ret i32 0": (1, "type-error", "gives no value"),
    "call void (i32, ...) @use(i8 1) | ret i32 0": (1, "type-error", "takes i32 here"),
    "%x = alloca %T | ret i32 0": (1, "type-error", "no type %T"),
    "switch i32 %a, label %x [ i32 1, label %x i32 1, label %x ] | x: ret i32 0": (1, "duplicate-label", "two cases"),
}
VALID = [
    "ret i32 0 | dead: %x = add i32 %x, %y | %y = add i32 %x, 1 | ret i32 %x",
    "br label %n | br label %n | n: %2 = add i32 %a, 1 | ret i32 %2",
    "e: br label %l | l: %i = phi i32 [ 0, %e ], [ %j, %l ] | %j = add i32 %i, 1 | br label %l",
    "store i32 1, i8* %p | %x = load i64, i32* @g | ret i32 4294967296",
    "%x = call i64 @other(i8 1) | ret i32 0",
    '%"1" = add i32 %a, 1 | %1 = add i32 %"1", 1 | ret i32 %01',
    "%x = add i32 %a, %a | ret i32 %x | uselistorder i32 %a, { 1, 0 }",
    "store float 0x3FB99999A0000000, ptr %p | store float 0.5, ptr %p | ret i32 0",
]
# LLVM 16 refuses these, and clang 23 takes them.
VALID_LATER = [
    "%2 = add i32 %a, 1 | %5 = add i32 %2, 1 | ret i32 %5",
    "%7 = add i32 %a, 1 | add i32 %7, 1 | br label %20 | 20: ret i32 %8",
    *(
        f"store {constant}, ptr %p | ret i32 0"
        for constant in (
            "float 1.000000e-01",
            "float 1.401300e-45",
            "<4 x float> <float +inf, float -qnan, float +snan(0x200000), float -nan(0x12)>",
            "double -0x1.8p+1",
            "x86_fp80 f0x3FFDAAAAAAAAAAAAAAAB",
        )
    ),
]


def program(text):
    return function(text.replace(" | ", "\n"))


@pytest.mark.parametrize("text", MISTAKES)
def test_one_mistake_gives_one_error(text):
    line, code, words = MISTAKES[text]
    (found,) = [each for each in diagnose(program(text)) if each.severity == "error"]
    assert (found.span.line, found.code) == (line, code)
    assert words in found.message


@pytest.mark.parametrize("text", VALID + VALID_LATER)
def test_what_is_odd_but_valid_has_no_error(text):
    assert program(text).program.errors == []


@needs_llvm
def test_llvm_agrees():
    assert [text for text in MISTAKES if not complaint(program(text).source.text)] == []
    assert [text for text in VALID if complaint(program(text).source.text)] == []


def test_every_mistake_of_a_file_is_found():
    found = diagnose(Document.of(TOUR.with_name("mistakes.ll").read_text(), "llvm"))
    codes = ["undominated-use", "phi-mismatch", "missing-terminator", "misnumbered-value", "type-error"]
    assert [each.code for each in found] == codes
    assert [(span.line + 1, text) for span, text in found[0].related] == [
        (9, "%double is defined here"),
        (7, "the path that skips the definition goes to %done here"),
    ]


def test_one_mistake_does_not_hide_another():
    twice = "%y = phi i32 [ 1, %then ] | %y = add i32 %x, 1 | br label %nowhere"
    codes = {each.code for each in program(DIAMOND + twice).program.errors}
    assert codes == {"phi-mismatch", "duplicate-value", "undominated-use", "undefined-label"}


def test_an_invoke_has_no_result_where_it_unwinds():
    body = "%x = invoke i32 @other() to label %a1 unwind label %a2\na1: ret i32 %x\na2: landingpad i8\nret i32 %x"
    assert [(each.span.line, each.code) for each in function(body).program.errors] == [(4, "undominated-use")]


@pytest.mark.parametrize(
    "rest, code",
    [
        ("declare i32 @f()", "duplicate-label"),
        ("@g = global i8 1", "duplicate-value"),
        ("@k = global i32", "syntax-error"),
        ("@k = global ptr @nothing", "undefined-value"),
        ("ret void", "syntax-error"),
    ],
)
def test_mistakes_outside_functions(rest, code):
    assert [(each.span.line, each.code) for each in function("ret i32 0", rest=rest).program.errors] == [(7, code)]


def test_a_call_that_does_not_suit_its_function_is_only_a_warning():
    (found,) = diagnose(program("%x = call i32 @other(i32 1) | ret i32 %x"))
    assert (found.code, found.severity, found.message) == (
        "mismatched-call",
        "warning",
        "@other takes 0 arguments, not 1",
    )


@pytest.mark.parametrize(
    "text, mended",
    [
        (
            "%5 = add i32 %a, 1 | br label %3 | 3: %2 = add i32 %5, 1 | ret i32 %2",
            "%1 = add i32 %a, 1 | br label %2 | 2: %3 = add i32 %1, 1 | ret i32 %3",
        ),
        (
            "%0 = call i32 @other() | call i32 @other() | ret i32 %0",
            "%1 = call i32 @other() | call i32 @other() | ret i32 %1",
        ),
        ("store i32 1, ptr %p ; one | next: ret i32 0", "store i32 1, ptr %p ; one | br label %next | next: ret i32 0"),
        (
            "br label %n | br label %n | n: %1 = call i32 @other() | ret i32 %1",
            "br label %n | n: %1 = call i32 @other() | ret i32 %1",
        ),
        ("store float 0.1, ptr %p | ret i32 0", "store float 0x3FB99999A0000000, ptr %p | ret i32 0"),
    ],
)
def test_a_repair_leaves_no_error(text, mended):
    before = program(text)
    after = before.edited(every_fix(before)[0][1].edits)
    assert (" | ".join(body_of(after)), after.program.errors) == (mended, [])


@pytest.mark.parametrize(
    "text",
    [
        "%5 = add i32 %a, %1 | ret i32 %5",  # renumbering would give %1 a meaning
        "%5 = add i32 %a, 1 | %5 = add i32 %a, 2 | ret i32 %5",
        "br label %n | %x = add i32 %a, 1 | n: ret i32 %x",
    ],
)
def test_no_repair_guesses(text):
    assert program(text).program.errors
    assert every_fix(program(text)) == []

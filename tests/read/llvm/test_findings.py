"""Warnings and advice, and their fixes."""

import pytest

from tacls.diagnose.checking import diagnose
from tacls.diagnose.fixes.fix_all import fix_all
from tacls.diagnose.fixes.quick_fixes import ignoring
from tacls.diagnose.settings import Settings
from tacls.read.document import Document
from tacls.transform.refactorings import refactorings
from tests.helpers.llvm import complaint, every_fix, needs_llvm
from tests.read.llvm import TOUR, body_of, function, sample

REST = """
    @n = constant [3 x i8] c"%n\\00"
    declare i32 @printf(ptr, ...)
    @d = constant [3 x i8] c"%d\\00"
    @escaped = constant [5 x i8] c"%\\2D5\\6E\\00"
    @listed = constant [3 x i8] [i8 37, i8 110, i8 0]
    @abs = alias i32 (i32), ptr @square
    declare i32 @log(i32)
    declare i32 @putint(ptr)
    declare i32 @puts(ptr)
    declare double @sqrt(double)
    declare double @fabs(double)
    define weak i32 @weak() { ret i32 1 }
    declare void @exit(i32)
    declare void @llvm.lifetime.start.p0(i64, ptr)
    define i32 @square(i32 %n) { %1 = mul i32 %n, %n ret i32 %1 }
    define void @thrower() { call void (...) @use() unreachable }
    define void @catcher() personality ptr @other {
      invoke void @thrower() to label %a unwind label %b
      a: unreachable
      b: %1 = landingpad i8 cleanup ret void
    }"""
USE, PRINT = "call void (...) @use", "call i32 (ptr, ...) @printf"
# Lines are parted by bars. Each program has its findings by line, and what fix-all makes of it.
FOUND = {
    "%1 = alloca i32 | %2 = add i32 %a, 1 | store i32 %2, ptr %1 | %3 = call i32 @other() | ret i32 %3": (
        {3: "dead-store"},
        "%1 = alloca i32 | %2 = call i32 @other() | ret i32 %2",
    ),
    "store i32 1, ptr @g | store i32 2, ptr @g | ret i32 0": ({1: "dead-store"}, "store i32 2, ptr @g | ret i32 0"),
    "%x = alloca i32 | %1 = load i32, ptr %x | ret i32 %1": ({2: "uninitialized-use"}, None),
    "%x = alloca i32 | store i32 %a, ptr %x | %1 = load i32, ptr %x | ret i32 %1": (
        {3: "redundant-expression"},
        "%x = alloca i32 | ret i32 %a",
    ),
    "%1 = load i32, ptr @g | store i32 1, ptr @h | %2 = load i32, ptr @g | %3 = sub i32 %1, %2 | ret i32 %3": (
        {3: "redundant-expression"},
        "%1 = load i32, ptr @g | store i32 1, ptr @h | %2 = sub i32 %1, %1 | ret i32 %2",
    ),
    "%1 = load i32, ptr %p | %2 = load i32, ptr %p | %3 = sub i32 %1, %2 | ret i32 %3": (
        {2: "redundant-expression"},
        "%1 = load i32, ptr %p | %2 = sub i32 %1, %1 | ret i32 %2",
    ),
    "%1 = add nsw i32 %a, %b | %2 = add nsw i32 %b, %a | %3 = sub i32 %1, %2 | ret i32 %3": (
        {2: "redundant-expression"},
        "%1 = add nsw i32 %a, %b | %2 = sub i32 %1, %1 | ret i32 %2",
    ),
    "%1 = call i32 @square(i32 %a) | %2 = call i32 @square(i32 %a) | %3 = sub i32 %1, %2 | ret i32 %3": (
        {2: "redundant-expression"},
        "%1 = call i32 @square(i32 %a) | %2 = sub i32 %1, %1 | ret i32 %2",
    ),
    "%1 = add i8 127, 1 | %2 = zext i8 %1 to i32 | ret i32 %2": (
        {1: "constant-expression", 2: "constant-expression"},
        "ret i32 128",
    ),
    f"%1 = fmul double 1.0e8, 1.0e8 | {USE}(double %1) | ret i32 0": (
        {1: "constant-expression"},
        f"{USE}(double 1.0e+16) | ret i32 0",
    ),
    f"%1 = fadd float f0x3FC00000, 1.000000e-01 | %2 = fmul double f0x4000000000000000, 0x1.8p1 | {USE}(float %1, "
    "double %2) | ret i32 0": (
        {1: "constant-expression", 2: "constant-expression"},
        f"{USE}(float 1.600000023841858, double 6.0) | ret i32 0",
    ),
    "%1 = add i32 %a, 2 | %8 = add i32 %a, 1 | %9 = sub i32 %8, %b | ret i32 %9": (
        {1: "dead-store", 2: "numbering-gap"},
        "%1 = add i32 %a, 1 | %2 = sub i32 %1, %b | ret i32 %2",
    ),
    f"store i32 1, ptr @g | {PRINT}(ptr @d, ptr %p) | %2 = load i32, ptr @g | ret i32 %2": (
        {3: "constant-expression"},
        f"store i32 1, ptr @g | {PRINT}(ptr @d, ptr %p) | ret i32 1",
    ),
    f"%1 = call double @fabs(double 1.0), !nosanitize !{{}} | %2 = call double @fabs(double 1.0) | "
    f"{USE}(double %2) | ret i32 0": (
        {2: "redundant-expression"},
        f"%1 = call double @fabs(double 1.0), !nosanitize !{{}} | {USE}(double %1) | ret i32 0",
    ),
    "%1 = udiv i64 1, 0 | %2 = trunc i64 %1 to i32 | ret i32 %2": ({1: "division-by-zero"}, None),
    "br i1 true, label %2, label %1 | 1: br label %2 | 2: %3 = phi i32 [ %b, %1 ], [ %a, %0 ] | ret i32 %3": (
        {1: "constant-condition", 2: "unreachable-code"},
        "br label %1 | 1: %2 = phi i32 [ %a, %0 ] | ret i32 %2",
    ),
    f"call void @exit(i32 1) | {USE}() | ret i32 0": ({2: "unreachable-code"}, "call void @exit(i32 1) | ret i32 0"),
    "%1 = and i32 %a, 7 | %2 = icmp slt i32 %1, 8 | br i1 %2, label %y, label %n | n: unreachable | y: ret i32 0": (
        {3: "constant-condition"},
        "br label %y | n: unreachable | y: ret i32 0",
    ),
    "%t = alloca [4 x i32] | %e = getelementptr [4 x i32], ptr %t, i32 0, i32 4 | store i32 1, ptr %e | ret i32 0": (
        {3: "index-out-of-bounds"},
        None,
    ),
    "%x = frobnicate i32 %a | %y = frobnicate i32 %a | ret i32 %y": ({1: "opaque-statement"}, None),
}
ARMS = "label %x, label %y | x: ret i32 0 | y: ret i32 1"
BOTH = f"{USE}(i32 %1, i32 %2) | ret i32 0"
QUIET = [
    "%1 = call i32 @other() | call i32 @square(i32 %a) | ret i32 0",
    "call void @exit(i32 1) | unreachable",
    "call void @exit(i32 1) | br label %l | l: unreachable",
    f"call void @catcher() | {USE}() | ret i32 0",
    # Poison and undef
    f"%1 = add nsw i32 2147483647, 1 | %2 = shl i32 1, 32 | {BOTH}",
    f"%1 = sdiv i32 -2147483648, -1 | %2 = udiv exact i32 7, 2 | {BOTH}",
    f"%1 = mul i32 undef, 0 | %2 = mul i32 undef, 0 | {BOTH}",
    f"%1 = add nsw i32 %a, %b | %2 = add i32 %a, %b | {BOTH}",
    f"%1 = load i32, ptr %p, !range !{{i32 0, i32 2}} | %2 = load i32, ptr %p | {BOTH}",
    f"%1 = load i32, ptr %p, !range !{{i32 0, i32 2}} | %2 = load i32, ptr %p, !range !{{i32 0, i32 9}} | {BOTH}",
    f"%1 = load i32, ptr @g, !range !{{i32 0, i32 2}} | %2 = load i32, ptr @g | {BOTH}",
    f"%1 = load float, ptr %p, !nofpclass !{{i32 3}} | %2 = load float, ptr %p | {USE}(float %1, float %2) | ret i32 0",
    "%x = load float, ptr %p | %1 = fdiv float %x, 3.0, !fpmath !{float 2.5} | %2 = fdiv float %x, 3.0 | "
    f"{USE}(float %1, float %2) | ret i32 0",
    "%x = load float, ptr %p | br label %l | l: %y = phi nnan float [ %x, %0 ] | %1 = fneg float %y | "
    f"%2 = fneg float %x | {USE}(float %1, float %2) | ret i32 0",
    f"br i1 undef, {ARMS}",
    f"%1 = add nsw i32 2147483647, 1 | %2 = icmp slt i32 %1, 0 | br i1 %2, {ARMS}",
    f"%1 = or i1 poison, true | br i1 %1, {ARMS}",
    f"%1 = and i32 undef, 0 | %2 = icmp eq i32 %1, 0 | br i1 %2, {ARMS}",
    # Widths and signs
    f"%1 = icmp ult i32 %a, 0 | br i1 %1, {ARMS}",
    f"%1 = load i64, ptr %p | %2 = icmp slt i64 %1, 3000000000 | br i1 %2, {ARMS}",
    "store i8 1, ptr %p | %1 = load i32, ptr %p | ret i32 %1",
    f"%1 = bitcast i8* %p to i32* | %2 = bitcast i8* %p to i64* | {USE}(i32* %1, i64* %2) | ret i32 0",
    # Calls that only look harmless
    f"%1 = call i32 @log(i32 %a) | %2 = call i32 @log(i32 %a) | {BOTH}",
    f"%1 = call i32 @weak() | %2 = call i32 @weak() | {BOTH}",
    *(
        f"store i32 1, ptr @g | {call} | %2 = load i32, ptr @g | ret i32 %2"
        for call in (
            *(f"{PRINT}(ptr {format}, ptr @g)" for format in ("@n", "@escaped", "@listed", "%p")),
            "call i32 @abs(i32 1)",
            "call i32 @putint(ptr @g)",
        )
    ),
    # %p may point to errno.
    "%1 = load i32, ptr %p | call double @sqrt(double -1.0) | %3 = load i32, ptr %p | %4 = sub i32 %1, %3 | ret i32 %4",
    "%1 = load i32, ptr %p | call i32 @puts(ptr @d) | %3 = load i32, ptr %p | %4 = sub i32 %1, %3 | ret i32 %4",
    f"%1 = call double @sqrt(double -1.0) | store i32 0, ptr %p | %2 = call double @sqrt(double -1.0) | "
    f"{USE}(double %1, double %2) | ret i32 0",
    # Memory
    f"%1 = load volatile i32, ptr %p | %2 = load volatile i32, ptr %p | {BOTH}",
    f"%1 = load i32, ptr @g | store i32 1, ptr %p | %2 = load i32, ptr @g | {BOTH}",
    f"%1 = load i32, ptr %p | fence seq_cst | %2 = load i32, ptr %p | {BOTH}",
    "store i32 1, ptr @g | %1 = load i32, ptr %p | store i32 2, ptr @g | ret i32 %1",
    "%x = alloca i32 | %s = select i1 %c, ptr %p, ptr %x | store i32 1, ptr %x | "
    "store i32 2, ptr %s | %1 = load i32, ptr %x | ret i32 %1",
    "%t = alloca [2 x [2 x i8]] | %e = getelementptr [2 x [2 x i8]], ptr %t, i32 0, i32 0, i32 3 | "
    "store i8 1, ptr %e | ret i32 0",
    "%t = alloca [9 x i32] | %e = getelementptr [4 x i32], ptr %t, i32 0, i32 4 | store i32 1, ptr %e | ret i32 0",
    "%t = alloca [4 x i32] | %e = getelementptr [4 x i32], ptr %t, i32 0, i32 4 | store ptr %e, ptr %p | ret i32 0",
]


def program(text):
    return function(text.replace(" | ", "\n"), rest=REST)


@pytest.mark.parametrize("text", FOUND)
def test_findings_and_fixes(text):
    document, (expected, fixed) = program(text), FOUND[text]
    found = diagnose(document)
    assert {each.span.line: each.code for each in found} == expected
    assert " | ".join(body_of(fix_all(document, Settings()))) == (fixed or text)
    assert bool(every_fix(document)) == bool(fixed)


@pytest.mark.parametrize("text", QUIET)
def test_nothing_is_concluded(text):
    assert [each.message for each in diagnose(program(text))] == []


@needs_llvm
def test_llvm_takes_the_fixed_programs():
    assert [fixed for _, fixed in FOUND.values() if fixed and complaint(program(fixed).source.text)] == []


def test_the_tour_s_findings_say_why():
    found = diagnose(Document.of(TOUR.read_text(), "llvm"))
    assert [(each.span.line + 1, each.message, [span.line + 1 for span, _ in each.related]) for each in found] == [
        (14, "The value assigned to %sum is never used", [15]),
        (25, "This load is redundant: %0 already has the value of %i", [20, 16, 32]),
        (36, "%last may be uninitialised: some path to here does not assign it", [13, 22, 27]),
        (44, "mul i32 2 5 is always 10", []),
    ]


def test_a_loop_that_runs_past_its_array():
    document = function("""
        %t = alloca [4 x i32]
        %i = alloca i32
        store i32 0, ptr %i
        br label %test
        test: %1 = load i32, ptr %i
        %2 = icmp sle i32 %1, 4
        br i1 %2, label %body, label %done
        body: %3 = sext i32 %1 to i64
        %4 = getelementptr [4 x i32], ptr %t, i64 0, i64 %3
        store i32 0, ptr %4
        %5 = add nsw i32 %1, 1
        store i32 %5, ptr %i
        br label %test
        done: ret i32 0""")
    ((line, message),) = [(each.span.line, each.message) for each in diagnose(document)]
    assert line == 10 and "past the end of %t" in message and "%i = 4" in message


def test_a_new_lifetime_has_no_value():
    start = "call void @llvm.lifetime.start.p0(i64 4, ptr %x)"
    found = diagnose(program(f"%x = alloca i32 | store i32 1, ptr %x | {start} | %1 = load i32, ptr %x | ret i32 %1"))
    assert [each.code for each in found] == ["dead-store", "uninitialized-use"]


def test_renumbering_takes_in_implied_numbers_and_llvm_s_comments():
    fixed = fix_all(Document.of(sample("version3"), "llvm"), Settings()).source.text
    assert "  br i1 %4, label %5, label %8\n\n; <label>:5  " in fixed
    assert "; preds = %5, %2\n  %9 = phi i32 [ %7, %5 ], [ 0, %2 ]\n" in fixed


def test_debug_information_neither_keeps_a_value_nor_names_one_that_is_gone():
    fixed = fix_all(Document.of(sample("version19"), "llvm"), Settings()).source.text
    assert "!DIArgList(i64 %5, <2 x i32> undef)" in fixed
    assert "%10 = icmp samesign ult i32 %0, 2" in fixed


@pytest.mark.parametrize(
    "text",
    [
        "%1 = add i32 1, 1 | indirectbr ptr blockaddress(@f, %2), [label %2] | 2: ret i32 %1",
        "%1 = add i32 1, 1 | store i32 %1, ptr %p | ret i32 %c",
        "%1 = call range(i32 0, 2) i32 @square(i32 %a) | %2 = call i32 @square(i32 %a) | " + BOTH,
        "%1 = call i32 @square(i32 %a), !range !{i32 5, i32 9} | %2 = call i32 @square(i32 %a) | " + BOTH,
    ],
)
def test_a_fix_that_is_not_sure_is_withheld(text):
    document = program(text)
    assert diagnose(document)
    assert [fix.title for each, fix in every_fix(document) if each.severity != "error"] == []


def test_no_other_rewrite_is_offered():
    document = Document.of(TOUR.read_text(), "llvm")
    assert list(refactorings(document, document.units[0], list(range(20)))) == []


def test_a_finding_can_be_ignored():
    document = program("%x = add i32 %a, 1 | ret i32 0")
    ignored = document.edited(ignoring(document, diagnose(document)[0]).edits)
    assert (body_of(ignored)[0], diagnose(ignored)) == ("%x = add i32 %a, 1  ; tacls: ignore[dead-store]", [])

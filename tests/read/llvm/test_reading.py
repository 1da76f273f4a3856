"""What is read, and what the tables then say."""

import json
import random
import subprocess
import sys

import pytest

from tacls.analyse.catalog import ANALYSES
from tacls.diagnose.checking import diagnose
from tacls.read.document import Document
from tacls.represent.text.source import Span, TextEdit
from tacls.support import limits
from tests.helpers.commands import function_data, output, sets, tacls
from tests.helpers.exercise import exercise
from tests.helpers.llvm import own_shapes
from tests.read.llvm import TOUR, function, sample


def messages(document):
    return [each.message for each in document.program.errors]


@pytest.mark.parametrize("name", ["version3", "version19", "free_form"])
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_each_dialect_is_read_without_a_remark(name, newline):
    program = Document.of(sample(name).replace("\n", newline), "llvm").program
    assert (program.errors, program.remarks) == ([], [])


def test_blocks_with_no_label_get_llvm_s_numbers():
    assert own_shapes(Document.of(sample("version3"), "llvm")) == [({"2": None, "6": "2", "10": "2"}, {})]


def test_variables_have_their_source_names():
    assert Document.of(sample("version3"), "llvm").units[0].function.variables == {"%3": "count"}
    assert Document.of(sample("version19"), "llvm").units[0].function.variables == {"%3": "x", "%4": "x'"}


@pytest.mark.parametrize(
    "use",
    [
        "call void (...) @use(ptr %x)",
        "store ptr %x, ptr %p",
        "%y = load i8, ptr %x",
        "%y = load volatile i32, ptr %x",
        "%y = getelementptr i32, ptr %x, i32 0",
        "%y = atomicrmw add ptr %x, i32 1 seq_cst",
        "%y = frobnicate i32 1, %x",
        "%y = call i32 @_setjmp(ptr %p)",
    ],
)
def test_an_alloca_that_escapes_is_no_variable(use):
    body = "%x = alloca i32\nstore i32 1, ptr %x\n{}\nret i32 0"
    assert function(body.format("")).units[0].function.variables == {"%x": "%x"}
    assert function(body.format(use)).units[0].function.variables == {}


def test_a_phi_reads_its_operand_on_the_edge():
    text = function("""
        entry: br i1 %c, label %then, label %done
        then: br label %done
        done: %x = phi i32 [ %a, %entry ], [ %b, %then ]
        ret i32 %x""").source.text
    blocks = function_data("analyze", "-", "--language", "llvm", "--analysis", "live", "--by", "block", stdin=text)
    assert [(each["in"], each["out"]) for each in blocks["blocks"]] == [
        (["%a", "%b", "%c"], ["%a", "%b"]),
        (["%b"], ["%b"]),
        ([], []),
    ]


def test_the_sets_of_the_tour():
    reaching = sets(TOUR, "--function", "squares", "--analysis", "reaching", "--by", "statement")
    assert {each for each in reaching[20][0] if each.startswith(("%sum", "%i"))} == {
        "%sum@15",
        "%i@16",
        "%sum@30",
        "%i@32",
    }
    assert (
        "%i=[0, 2147483646]"
        in sets(TOUR, "--function", "squares", "--analysis", "intervals", "--by", "statement")[25][0]
    )


def test_loops_with_one_header_are_one_loop_as_in_llvm():
    document = function("""
        entry: br label %head
        head: br i1 %c, label %head, label %tail
        tail: br i1 %c, label %head, label %done
        done: ret i32 0""")
    assert own_shapes(document)[0][1] == {"head": ({"head", "tail"}, 1)}


@pytest.mark.parametrize("fact", ["mul i32 %2 %2", "mul i32 %2, %2"])
def test_why_takes_an_expression_with_or_without_its_commas(fact):
    assert "line 26" in output("analyze", TOUR, "--analysis", "available", "--why", fact, "--line", 30)


def test_every_table_and_report_works():
    text = sample("free_form")
    for words in [*(["analyze", "--analysis", name] for name in ANALYSES), ["cfg"], ["registers"], ["dag"]]:
        assert json.loads(output(*words, "-", "--language", "llvm", "--format", "json", stdin=text))["functions"]
    assert "%sum = add i32 %sum %last" in output("dag", TOUR)
    assert "store i32 %5, ptr %sum" in output("slice", TOUR, "--line", 39)


def test_an_exercise_can_be_set_and_graded(tmp_path):
    key = tmp_path / "key.ll"
    key.write_text(output("exercise", TOUR, "--analysis", "available", "--key"))
    assert "; expect available-out: icmp slt i32 %0 %n" in key.read_text()
    assert "100%" in output("grade", key)


def test_a_quoted_name_stays_text():
    text = function('"<b>|`x`\\22{": %"$(a) | _b_" = add i32 %a, 1\nret i32 %"$(a) | _b_"').source.text

    def shown(command, format):
        return output(command, "-", "--language", "llvm", "--format", format, stdin=text)

    assert r"\<b\>\|\`x\`" in shown("cfg", "markdown")
    assert "<b>" not in shown("cfg", "mermaid")
    assert "$(a)" not in shown("analyze", "latex")


@pytest.mark.parametrize(
    "command, verb", [("run", "run"), ("opt", "optimise"), ("lower", "lower"), ("compare", "compare")]
)
@pytest.mark.parametrize("name", ["tour.ll", "mistakes.ll"])
def test_commands_that_need_a_meaning_refuse(command, verb, name):
    finished = tacls(command, *[TOUR.with_name(name)] * (1 + (command == "compare")))
    assert finished == (2, "", f"tacls: tacls does not {verb} LLVM IR. It only checks and analyses it.\n")


def test_a_folder_gives_its_llvm_files_only_on_request(tmp_path):
    (tmp_path / "a.ll").write_text("define void @f() {\n}\n")
    (tmp_path / "b.tac").write_text("print 1\n")
    assert tacls("check", tmp_path)[:2] == (0, "0 findings in 1 file.\n")
    finished = tacls("check", tmp_path, "--language", "llvm")
    assert finished.status == 1 and finished.out.endswith("1 finding in 1 file.\n")


def test_other_languages_do_not_load_this_one():
    script = "import sys, tacls.cli; tacls.cli.main(['check', '-']); print([m for m in sys.modules if '.llvm.' in m])"
    assert subprocess.check_output([sys.executable, "-c", script], input=b"print 1").endswith(b"[]\n")


def test_formatting_only_indents():
    text = '@s = constant [3 x i8] c"a\n b"\n define void @f() {\n  a:  ; here  \n\t\tret  void\n  }'
    expected = '@s = constant [3 x i8] c"a\n b"\ndefine void @f() {\na:  ; here\n  ret  void\n}'
    assert Document.of(text, "llvm").formatted().text == expected


@pytest.mark.parametrize(
    "line, message",
    [
        ("%x = add i32 %a", "Expected ',' after '%a'"),
        ("%x = add %a, 1", "Expected a value after '%a', but found ','"),
        ("%x = add int 1, 2", "Expected a type after 'int', but found '1'"),
        ("%x = call i32 @other(", "Expected a type after '('"),
        (
            "%x = icmp lt i32 %a, 1",
            "icmp has no condition 'lt'. It takes eq, ne, slt, sle, sgt, sge, ult, ule, ugt or uge",
        ),
        ("%x = load ptr %p", "Expected a type and then a pointer, as in load i32, ptr %p"),
        ("%x", "Expected '=' after '%x'"),
        ("%x = alloca " + "[1 x " * 101 + "i8" + "]" * 101, "This is nested deeper than the limit of 100 levels"),
    ],
)
def test_a_broken_line_is_one_error_and_causes_no_warning(line, message):
    document = function(f"%v = alloca i32\nstore i32 1, ptr %v\n{line}\ncall void (...) @use(i32 %x)\nret i32 %x")
    assert [(each.span.line, each.message) for each in diagnose(document)] == [(3, message)]


def test_a_broken_case_is_one_error():
    document = function("switch i32 %a, label %x [\ni32 1 label %x\ni32 2, label %x\n]\nx: ret i32 0")
    assert [each.span.line for each in diagnose(document)] == [2]


def test_braces_that_do_not_match():
    assert messages(Document.of("define void @f() {\nret void\ndefine void @g() {\nret void\n}", "llvm")) == [
        "Expected '}' to end this function"
    ]
    cut_short = function("%x = add i32 %a, 1\n}\nret i32 %x")
    assert {each.severity for each in diagnose(cut_short)} == {"error"}


def test_an_array_on_a_line_that_is_too_long_is_no_error():
    count = limits.LINE_CHARACTERS // 5
    rest = f"@big = global [{count} x i8] [{', '.join(['i8 1'] * count)}]"
    assert diagnose(function("%x = load i32, ptr @big\nret i32 %x", rest=rest)) == []


def test_an_edit_keeps_the_other_functions():
    before = Document.of(TOUR.read_text(), "llvm")
    after = before.edited([TextEdit(Span(43, 19, 43, 20), "3")])
    assert [old.function is new.function for old, new in zip(before.units, after.units, strict=True)] == [True, False]


def test_a_new_signature_is_seen_by_its_callers_alone():
    before = function("%x = call i32 @other()\nret i32 %x", rest="define void @k() { ret void }")
    after = before.edited([TextEdit(Span(7, 19, 7, 19), "i8")])
    assert [old.function is new.function for old, new in zip(before.units, after.units, strict=True)] == [False, True]
    assert [each.code for each in diagnose(after)] == ["mismatched-call"]


@pytest.mark.parametrize("name", ["version3", "version19", "free_form"])
def test_edits_give_what_a_fresh_reading_gives(name):
    def results(document):
        return [(each.code, each.span, each.message, each.related) for each in diagnose(document)]

    chooser, document = random.Random(name), Document.of(sample(name), "llvm")
    for step in range(24):
        lines = document.source.lines
        line = chooser.randrange(len(lines))
        start, stop = sorted(chooser.randint(0, len(lines[line])) for _ in range(2))
        typed = chooser.choice(["", "\n", "}", '"', "%3", "[", ", ", "ret void\n", "i64", chooser.choice(lines) + "\n"])
        edited = document.edited([TextEdit(Span(line, start, line, stop), typed)])
        assert results(edited) == results(Document.of(edited.source.text, "llvm"))
        if step % 4 == 0:
            exercise(edited.source.text, "llvm")
            document = edited

"""A small part of `benchmarks/against_llvm.py`, and folding compared with LLVM's."""

import random
import re
import subprocess

import pytest

from tacls.analyse.analyses.conditional_constants import Certainties
from tacls.diagnose.fixes.fix_all import fix_all
from tacls.diagnose.settings import Settings
from tacls.read.document import Document
from tacls.read.llvm.lowering.values import literal
from tests.helpers.llvm import INPUT, check_mistakes, check_reading, compiled, compiled_random_c, every_fix, needs_llvm
from tests.helpers.programs.llvm import RELATIONS, WIDTHS, edgy_number, random_llvm
from tests.read.llvm import TOUR, sample

pytestmark = needs_llvm


@pytest.mark.parametrize("seed, flags", [(0, ["-O0", "-g"]), (13, ["-O2"])])
def test_clang_s_output(lli, seed, flags):
    document = check_reading(compiled_random_c(seed, "-fwrapv", *flags))
    verified, run = lli.check_fixes(document, [fix for _, fix in every_fix(document)[:1]], INPUT)
    assert verified == run > 0


@pytest.mark.parametrize("seed", range(3))
def test_random_programs_print_the_same_after_fixes(lli, seed):
    verified, run = lli.check_fixes(check_reading(random_llvm(seed)), [], INPUT)
    assert verified == run == 1


def test_each_fix_of_the_tour(lli):
    document = check_reading(TOUR.read_text())
    assert lli.check_fixes(document, [fix for _, fix in every_fix(document)]) == (4, 4)


@pytest.mark.parametrize(
    "body, expected",
    [
        ('errno = 0; double r = log(-argc); printf("%d %d", errno == EDOM, r == r);', b"1 0"),
        ('signgam = 5; double r = lgamma(-0.5 * argc); printf("%d %d", signgam, r > 0);', b"-1 1"),
        ('errno = 0; double a = wrapped(-argc); errno = 0; a += wrapped(-argc); printf("%d", errno == EDOM);', b"1"),
        ('static char f[] = "ab%d"; f[3] = 110; count = 7; printf(f, &count); printf("%d", count);', b"ab2"),
    ],
)
def test_fixes_allow_for_what_the_library_changes(lli, body, expected):
    headers = "".join(f"#include <{name}.h>\n" for name in ("errno", "math", "stdio"))
    source = f"{headers}int count;\n__attribute__((noinline)) double wrapped(double x) {{ return log(x); }}\n"
    for level in ("-O0", "-O1"):
        text = compiled(f"{source}int main(int argc, char **argv) {{ {body} return 0; }}", "-xc", "-fno-builtin", level)
        assert lli.outcome(fix_all(Document.of(text, "llvm"), Settings()).source.text) == (0, expected)


def test_free_form_text():
    check_reading(sample("free_form"))


def test_seeded_mistakes():
    assert len(check_mistakes(random_llvm(0), random.Random(1))) >= 7


def _operations(chooser):
    """Each as the type of its result, and its text."""
    for _ in range(600):
        bits, wider = sorted(chooser.sample(sorted(set(WIDTHS)), 2))
        a, b, c = edgy_number(chooser, bits), edgy_number(chooser, bits), edgy_number(chooser, wider)
        x, y = chooser.choices(["0.0", "-0.0", "1.5", "-3.25", "16777216.0", "0x3FB99999A0000000", "255.5"], k=2)
        real, opcode = chooser.choice(["float", "double"]), chooser.choice
        yield chooser.choice(
            [
                (f"i{bits}", f"{opcode(['add', 'sub', 'mul', 'and', 'or', 'xor'])} i{bits} {a}, {b}"),
                (f"i{bits}", f"{opcode(['sdiv', 'udiv', 'srem', 'urem', 'shl', 'lshr', 'ashr'])} i{bits} {a}, {b}"),
                ("i1", f"icmp {opcode(RELATIONS)} i{bits} {a}, {b}"),
                (f"i{wider}", f"{opcode(['zext', 'sext'])} i{bits} {a} to i{wider}"),
                (f"i{bits}", f"trunc i{wider} {c} to i{bits}"),
                (real, f"{opcode(['fadd', 'fsub', 'fmul', 'fdiv'])} {real} {x}, {y}"),
                ("i1", f"fcmp {opcode(['oeq', 'une', 'olt', 'uge'])} {real} {x}, {y}"),
                (real, f"{opcode(['sitofp', 'uitofp'])} i{bits} {a} to {real}"),
                (f"i{wider}", f"{opcode(['fptosi', 'fptoui'])} {real} {x} to i{wider}"),
            ]
        )


def _folded_by_llvm(lines):
    text = "\n".join(["define void @f(ptr %p) {", *lines, "ret void }"])
    printed = subprocess.check_output(["opt-16", "-S", "-passes=instsimplify"], input=text, text=True)
    return re.findall(r"store volatile \w+ (\S+),", printed)


def test_folding_gives_what_llvm_gives_or_nothing():
    operations = list(_operations(random.Random(1)))
    lines = [f"%v{at} = {text} store volatile {type} %v{at}, ptr %p" for at, (type, text) in enumerate(operations)]
    document = Document.of("\n".join(["define void @f(ptr %p) {", *lines, "ret void }"]), "llvm")
    flow = document.flow(document.units[0])
    values = [flow.get(Certainties).value(each.args[0], at) for at, each in enumerate(flow.instrs) if each.dest]
    # LLVM prints ours too, so that both are written alike.
    written = [literal(value) if value else "poison" for value in values]
    ours = _folded_by_llvm(
        f"store volatile {type} {text}, ptr %p" for (type, _), text in zip(operations, written, strict=True)
    )
    pairs = zip(operations, ours, _folded_by_llvm(lines), strict=True)
    assert [(text, own, theirs) for (_, text), own, theirs in pairs if own not in (theirs, "poison")] == []
    assert sum(map(bool, values)) > 500

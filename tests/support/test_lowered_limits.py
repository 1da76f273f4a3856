"""Each limit is lowered until a tiny program is past it. `test_limits.py` tries large programs at the real limits."""

import pytest

from tacls.analyse.catalog import ANALYSES
from tacls.analyse.framework.result import Solution
from tacls.present.places import Places
from tacls.present.steps import solver_steps
from tacls.read.document import Document
from tacls.read.tac.notation.sketches import sketch_of
from tacls.support import limits
from tacls.support.errors import TaclsError
from tests.helpers.commands import tacls

SUM = "read a\nread b\nc = a + b\nprint c\n"
LOOP = "i = 0\nL: print i\ni = i + 1\nif i < 4 goto L\n"
LONG_LOOP = "i = 0\nL: read x\nprint x\ni = i + 1\nif i < 400 goto L\n"
NEST = "A: read a\nB: read b\nif b goto A\nif a goto B\n"
CALL = "func f(n)\nprint n\nreturn\nend\nfunc main()\ncall f(1)\ncall f(2)\nend\n"
GUARDED = "read c\nif c == 0 goto A\nx = 1\nA: if c == 0 goto B\nprint x\nB: nop\n"
IN_RANGE = "read x\nif x < 5 goto L\nif x > 2 goto L\nprint 1\nL: print 2\n"
SLIP = "read a  # expect live-out: {}\nprint a\n"
WIDE = "define i64 @f() {\n%a = add i64 20, 22\nret i64 %a\n}\n"
BLOCKS = (
    "define i32 @f(i1 %c) {\ne:\nbr i1 %c, label %a, label %b\na:\n%x = add i32 1, 2\nbr label %b\nb:\nret i32 %x\n}\n"
)

# The limit, its lowered value, a command and its program, and what is printed only past the limit.
APPEARING = [
    ("FOREIGN_LINE_CHARACTERS", 5, "notation", "(+, a, b, c)\n(*, c, c, d)\n", "Errors"),
    ("INT_BITS", 16, "check", "# int-bits: 32\nprint 1", "from 2 to 16"),
    ("LINE_CHARACTERS", 30, "run --language toy", 'printf("%31d", 1);', "a width in printf"),
    ("STEPS", 5, "run", LOOP, "--max-steps"),
    ("MEMORY_CELLS", 20, "run", "i = 0\nL: a[i] = 0\ni = i + 1\nif i < 99 goto L", "limit of 20 memory cells"),
    ("FOLLOWED_STATEMENTS", 1, "check", GUARDED, "possibly-uninitialized"),
    ("COSTLY_PASS_STATEMENTS", 2, "opt", SUM, "has over 2 instructions"),
    ("OPTIMIZER_ROUNDS", 0, "opt", "x = 1\nprint x", "limit of 0 rounds"),
    ("INLINED_STATEMENTS", 1, "opt --passes inline", CALL, "call f(1)"),
    ("UNROLLED_STATEMENTS", 2, "opt --passes unroll", LOOP, "goto L"),
    ("GROWTH_STEPS", 0, "opt", LOOP, "goto L"),
    ("GROWTH_OF_NAMED_PASSES", 0, "opt --passes unroll", LOOP, "stays within"),
    ("SMALL_PROGRAM_LINES", 0, "opt --passes unroll", LOOP.replace("4", "60"), "stays within"),
    ("DEPTH_SEARCH_STEPS", 0, "cfg", NEST, "at most 2"),
    ("TABLE_FACTS", 3, "analyze", SUM, "limit of 3 facts"),
    ("TABLE_FACTS", 3, "analyze --analysis intervals", LOOP + SUM, "limit of 3 facts"),
    ("TABLE_FACTS", 1, "registers", SUM, "limit of 1 facts"),
    ("TRACE_VISITS", 2, "analyze --trace", LOOP, "limit of 2 rows"),
    ("REGISTER_VARIABLES", 2, "registers", SUM, "limit of 2 variables"),
    ("DAG_STATEMENTS", 2, "dag", SUM, "limit"),
]
# The same, with what is printed only within the limit.
VANISHING = [
    ("INT_BITS", 32, "analyze --language llvm --analysis constants", WIDE, "42"),
    ("LLVM_PATHS", 0, "check --language llvm", BLOCKS, "→"),
    ("RANGE_WORK", 1, "check", IN_RANGE, "unreachable"),
    ("COSTLY_RULE_STATEMENTS", 2, "check", IN_RANGE, "unreachable"),
    ("PARTLY_UNROLLED_STATEMENTS", 1, "opt --passes unroll", LONG_LOOP, "i = i + 1\nread x"),
    ("EXPLAINED_SLIPS", 0, "check", SLIP, "on a path"),
    ("EXPLAINED_SLIPS", 0, "grade --format json", SLIP, "on a path"),
]
CASES = [(*case, True) for case in APPEARING] + [(*case, False) for case in VANISHING]


def printed(*words, stdin):
    finished = tacls(*words, stdin=stdin)
    return finished.out + finished.err


@pytest.mark.parametrize(("name", "value", "words", "text", "part", "appears"), CASES, ids=[case[0] for case in CASES])
def test_lowered_limit(monkeypatch, name, value, words, text, part, appears):
    within = printed(*words.split(), "-", stdin=text)
    monkeypatch.setattr(limits, name, value)
    sketch_of.cache_clear()
    past = printed(*words.split(), "-", stdin=text)
    sketch_of.cache_clear()
    assert (part in within, part in past) == (not appears, appears), within + past


@pytest.mark.parametrize(
    ("name", "value", "flags", "text", "part"),
    [
        ("COMPARED_RUNS", 3, ["--no-prove"], SUM, "3 runs"),
        ("COMPARED_STEPS", 5, ["--no-prove", "--runs", "0", "--input", "1"], "read n\n" + LOOP, "did not count"),
        ("FOUND_INPUTS", 1, ["--no-prove", "--runs", "3"], SUM, "made-up values"),
        ("SOLVED_OPERATIONS", 1, ["--runs", "3"], SUM + "d = c * a\ne = d - b\nprint e", "too large"),
    ],
    ids=lambda each: each if str(each).isupper() else "",
)
def test_lowered_limit_of_compare(monkeypatch, tmp_path, name, value, flags, text, part):
    if "--no-prove" not in flags:
        pytest.importorskip("z3")
    (tmp_path / "after.tac").write_text(text)
    monkeypatch.setattr(limits, name, value)
    assert part in printed("compare", "-", tmp_path / "after.tac", *flags, stdin=text)


def test_a_text_in_an_editor_is_counted_in_characters(monkeypatch):
    monkeypatch.setattr(limits, "FILE_CHARACTERS", 5)
    assert Document.of("变量=1").units
    with pytest.raises(TaclsError, match="limit of 5 characters"):
        Document.of("x = 10")


def test_a_table_that_is_far_too_large_is_refused_from_a_few_rows(monkeypatch):
    rows, around = [], Solution.around
    monkeypatch.setattr(Solution, "around", lambda self, indexes: rows.append(indexes) or around(self, indexes))
    monkeypatch.setattr(limits, "TABLE_FACTS", 500)
    assert "limit of 500 facts" in printed("analyze", "-", stdin="print a\n" * 1_000)
    assert len(rows) < 40


def test_the_panel_stops_stepping(monkeypatch):
    monkeypatch.setattr(limits, "SOLVER_STEPS", 2)
    (unit,) = (document := Document.of(LOOP)).units
    data = solver_steps(Places(unit), document.flow(unit), ANALYSES["live"], None)
    assert (len(data["steps"]), data["truncated"]) == (2, True)

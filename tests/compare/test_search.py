"""What is found by running the programs, without z3."""

from itertools import islice

import pytest

from tacls.read.document import Document
from tacls.support.errors import TaclsError
from tacls.transform.to_tac import as_house_tac
from tests.helpers.behaviour import Baseline, observed, optimized, outcome, random_document
from tests.helpers.comparing import input_of, searched
from tests.helpers.mutants import mutants

SUM = "read n; s = 0; i = 0; L: if i >= n goto E; read v; s = s + v; i = i + 1; goto L; E: print s"


@pytest.mark.parametrize(
    ("before", "after", "kind", "smallest"),
    [
        ("read x; y = x / 2; print y", "read x; y = x >> 1; print y", "output", "-1"),
        ("read x; y = x + 1; z = y > x; print z", "read x; print 1", "output", str(2**63 - 1)),
        ("read x; y = x > 4711; print y", "read x; y = x >= 4711; print y", "output", "4711"),
        ("read x; y = x > 900; print y", "read x; print 0", "output", "901"),
        (SUM, SUM.replace("s + v", "v"), "output", "2 1 0"),
        ("read x; print 1", "read x; print 1; print 1", "output", "0"),
        (
            "read x; if x == 0 goto E; y = 6 / x; print y; E:",
            "read x; y = 6 / x; if x == 0 goto E; print y; E:",
            "fault",
            "0",
        ),
        ("read x; read y; print x", "read x; print x", "input", "0 0"),
        ("read x; print x", "read x; read y; print x", "input", "0 0"),
        ("func main(n); return n; end", "func main(n); return 0; end", "result", "1"),
        ("# outputs: y; y = x + x", "y = x * x", "variable", "x=1"),
        ("t1 = a + 1; u = t1; w = 2", "w = 2", "variable", "a=0"),
        ("a[i] = 1; print 0", "print 0", "memory", "i=0"),
        ("a[0] = 0; print 0", "print 0", "memory", "a[0]=1"),
        ("a[i] = 1; x = a[j]; print x", "x = a[j]; a[i] = 1; print x", "output", "i=0 j=0"),
        ("*p = 1; x = *q; print x", "x = *q; *p = 1; print x", "output", "p=&p q=&p"),
        ("declare float x; read x; y = x * 0; print y", "declare float x; read x; print 0.0", "output", "-1"),
        ("read x; print x", "read x; L: if x == 2 goto L; print x", "endless", "2"),
        ("read x; L: if x == 2 goto L; print x", "read x; print x", "endless", "2"),
        (
            "read n; L: n = n - 1; if n > 0 goto L; print 1",
            "read n; L: n = n + 1; if n > 0 goto L; print 1",
            "unfinished",
            "0",
        ),
        ("param x; call f, 1; print 0", "param 0; call f, 1; print 0", "output", "x=1"),
        ("x = f(); y = f(); z = x - y; print z", "x = f(); y = f(); print 0", "output", ""),
        ("if ? goto L; print 1; L: print 2", "if ? goto L; L: print 2", "output", "0"),
    ],
)
def test_a_difference_and_its_smallest_input(before, after, kind, smallest):
    data = searched(before, after)
    assert (data["verdict"], data["difference"]["kind"], input_of(data)) == ("differs", kind, smallest)


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("read x; y = 6 / x; print 1", "read x; print 1"),  # the fault of an unused computation may go
        ("read x; y = x / x; print y", "read x; print 1"),
        ("t1 = a + 1; x = t1", "x = a + 1"),  # a temporary is no result
        ("# outputs: x; y = a; x = y", "x = a"),
        ("read x; print x", "read x; spill[0] = x; y = spill[0]; print y"),
        (
            "read n; n = n & 1048575; print n",
            "read n; n = n & 1048575; i = 0; L: i = i + 1; if i <= n goto L; i = i - 1; print i",
        ),
        ("read x; print x", "read x; FLUSH x; print x"),  # tacls cannot run AFTER, which says nothing about AFTER
    ],
)
def test_what_is_no_difference(before, after):
    assert searched(before, after)["verdict"] == "no-difference-found"


def test_coverage_leads_through_one_test_after_another():
    tests = "".join(f"read x; if x != {number} goto E; " for number in (31, 47, 59, 83))
    assert input_of(searched(tests + "print 1; E:", tests + "print 2; E:", runs=6_000)) == "31 47 59 83"


def test_it_finds_how_much_input_to_give():
    text = "i = 0; L: read x; i = i + 1; if i < 150 goto L; print {}"
    assert input_of(searched(text.format("x"), text.format(0))).split() == ["0"] * 149 + ["1"]


def test_a_program_that_never_stops_reading_gets_a_short_input():
    assert len(input_of(searched("read x; print 1", "L: read x; goto L")).split()) < 10


def test_input_that_ends_and_input_of_characters():
    count = "int main() { int n = 0, c; while ((c = getchar()) != -1) if (c == 'q') n++; printf(\"%d\", n); }"
    data = searched(count, count.replace("n++", "n--"), ("toy", "toy"))
    assert data["difference"]["input"]["stdin"] == "q\n"


def test_runs_that_do_not_count_are_no_evidence():
    data = searched("read x; y = x / 0; print y", "print 5")
    assert (data["verdict"], data["runs"], data["instructions"]) == ("no-difference-found", 0, None)
    assert "Nothing was compared" in data["summary"]
    assert data["skipped"][0]["reason"] == "BEFORE stops at line 2: division by zero"


def test_one_run_settles_a_program_without_input():
    text = "i = 0; L: i = i + 1; if i < 50000 goto L; print i"
    assert [searched(text, after)["verdict"] for after in ("print 50000", "print 50001")] == ["proved", "differs"]


def test_the_lines_that_no_run_reached():
    text = "read x; y = x * 7; if y != 864197523 goto E; print 1; print 2; E: print 3"
    assert searched(text, "read x; print 3")["unreached"] == {"before": [4, 5], "after": []}


def test_the_lines_behind_a_difference_follow_memory_and_calls():
    text = "func f(v); w = v {} 2; return w; end; read x; z = 5; a[0] = x; y = a[0]; r = f(y); print z; print r"
    found = searched(text.format("*"), text.format("+"))["difference"]
    assert (found["output_line"], found["after"]["line"], found["after"]["lines"]) == (2, 11, [2, 3, 5, 7, 8, 9, 11])


def test_given_input_and_fixed_values():
    before, after = "read x; y = x * 7; z = y == 864197523; print z", "read x; print 0"
    assert searched(before, after)["verdict"] == "no-difference-found"
    assert input_of(searched(before, after, inputs=["5", "123456789"], runs=0)) == "123456789"
    assert searched("y = x * n; print y", "y = x + x; print y", fixed={"n": "2"})["verdict"] == "no-difference-found"
    assert input_of(searched("y = x * n; print y", "y = x + x; print y", fixed={"n": "3"})) == "n=3 x=1"
    with pytest.raises(TaclsError, match="no variable m"):
        searched("print n", "print n", fixed={"m": "1"})


def test_a_given_input_that_does_not_count_is_named():
    notes = searched("read x; print x", "read x; print x", inputs=["no-such-file.txt"])["notes"]
    assert "An input that you gave did not count" in notes[0]
    assert "'no-such-file.txt' is not a valid number" in notes[0]


def test_without_main_each_uncalled_function_runs_on_its_own():
    text = "int total; int twice(int v) { return v + v; } void add(int a[], float w) { total = twice(a[1]) * w; }"
    data = searched(text, text.replace("a[1]", "a[0]"), ("toy", "toy"))
    assert (data["difference"]["function"], data["difference"]["kind"]) == ("add", "variable")
    lost = searched(text + " int other() { return 1; }", text, ("toy", "toy"))
    assert lost["verdict"] == "no-difference-found"
    assert any("lacks other" in note for note in lost["notes"])


C_SOURCE = 'int main() { int a, b; scanf("%d %d", &a, &b); printf("%d %d", a * b, a < b); return 0; }'
AS_TAC = "read a; read b; t = a * b; print t; u = a < b; print u"
AS_BRIL = "@main(a: int, b: int) { t: int = mul a b; u: bool = lt a b; print t u; }"


@pytest.mark.parametrize(("text", "language", "slip"), [(AS_TAC, "tac", ("<", "<=")), (AS_BRIL, "bril", ("lt", "le"))])
def test_a_compiler_s_output_against_its_source(text, language, slip):
    right = searched(C_SOURCE, text, ("toy", language))
    assert right["verdict"] == "no-difference-found"
    assert any("BEFORE's 32 bits" in note for note in right["notes"])
    assert input_of(searched(C_SOURCE, text.replace(*slip), ("toy", language))) == "0 0"


def test_a_stated_width_is_kept():
    assert searched(C_SOURCE, "# int-bits: 64; " + AS_TAC, ("toy", "tac"))["verdict"] == "differs"


def test_arguments_can_be_input_or_variables():
    for after in (AS_TAC, AS_TAC.removeprefix("read a; read b; ")):
        assert searched(AS_BRIL, after, ("bril", "tac"))["verdict"] == "no-difference-found"
        assert searched(AS_BRIL, after.replace("*", "+"), ("bril", "tac"))["verdict"] == "differs"


@pytest.mark.parametrize("language", ["tac", "toy", "bril", "c"])
def test_random_programs_equal_what_tacls_makes_of_them(language):
    for seed in range(4):
        document = random_document(language, seed)
        for after in (optimized(document), Document.of(as_house_tac(document, ssa=bool(seed % 2)))):
            assert searched(document, after, runs=40)["difference"] is None, seed


@pytest.mark.parametrize("language", ["tac", "toy", "bril"])
def test_mutants_that_other_inputs_expose_are_caught(language):
    verdicts = []
    for seed in range(6):
        baseline = Baseline(random_document(language, seed), runs=2)
        for _, mutant in islice(mutants(baseline.document, seed), 5):
            if any(observed(outcome(mutant, words)) != observed(result) for words, result in baseline.runs):
                verdicts.append(searched(baseline.document, mutant, runs=1_500)["verdict"])
    assert len(verdicts) >= 4
    assert set(verdicts) == {"differs"}

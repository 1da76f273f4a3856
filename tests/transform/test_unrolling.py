"""Loop unrolling."""

import pytest

from tests.helpers.fixtures import after_passes, document, fixed, lines, outcome


def steps(text, language="tac"):
    return outcome(document(text, language), ["1"] * 400).steps


@pytest.mark.parametrize(
    "loop",
    [
        "L: if i >= {} goto M; print i; i = i + 1; goto L; M: print 9",
        "L: print i; i = i + 1; if i < {} goto L",
        "L: print 8; if i == {} goto M; print i; i = i + 1; goto L; M: print 9",
        "L: read x; if x goto K; print i; K: i = i + 1; if i < {} goto L",
    ],
)
@pytest.mark.parametrize("count", [1, 3, 200])
def test_each_form_of_loop_runs_fewer_instructions(loop, count):
    text = lines("i = 0; " + loop.format(count))
    result = after_passes(text, "unroll")
    assert steps(result) < steps(text)
    assert ("goto L\n" in result) == (count == 200)


def test_a_short_loop_folds_away():
    assert after_passes(lines("s = 0; i = 1; L: s = s + i; i = i + 1; if i <= 10 goto L; print s")) == "print 55\n"


@pytest.mark.parametrize(("padding", "count", "stays"), [(0, 200, True), (0, 9, True), (50, 200, True), (50, 9, False)])
def test_the_pipeline_leaves_long_loops_and_those_of_short_programs(padding, count, stays):
    text = lines("print 1; " * padding + f"i = 0; L: print i; i = i + 1; if i < {count} goto L")
    assert (after_passes(text) == text) == stays


def test_bril():
    text = """
        @main {
          i: int = const 0;
          one: int = const 1;
          two: int = const 2;
        .top:
          c: bool = lt i two;
          br c .body .done;
        .body:
          print i;
          i: int = add i one;
          jmp .top;
        .done:
        }
    """
    result = fixed(text, "Unroll the loop completely", "bril")
    assert (result.count("print i;"), "br " in result) == (2, False)


@pytest.mark.parametrize(
    "loop",
    [
        "read n; L: print i; i = i + 1; if i < n goto L",
        "L: if ? goto M; i = i + 1; if i < 3 goto L; M: print i",
        "L: print i; i = i + 1; if i < 101 goto L",
        "L: goto T; B: print i; i = i + 1; goto L; T: if i < 200 goto B; print 7",
        "L: read i; i = i + 1; if i < 3 goto L; print i",
    ],
)
def test_refusal(loop):
    text = lines("i = 0; " + loop)
    assert after_passes(text, "unroll") == text


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("for (int i = 0; i < 2; i++) print(i);", "{ int i = 0; print(i); i++; print(i); i++; }"),
        (
            "int i = 0; while (i < 2) { int j = i++; print(j); }",
            "int i = 0; " + " ".join(["{ int j = i++; print(j); }"] * 2),
        ),
        ("int i = 0; do { print(i); i += 1; } while (i < 2);", "int i = 0; print(i); i += 1; print(i); i += 1;"),
        (
            "for (int i = 0; i < 202; i++) { int j = i; print(j); }",
            "for (int i = 0; i < 202; i++) { { int j = i; print(j); } i++; { int j = i; print(j); } }",
        ),
    ],
)
def test_toy(before, after):
    assert " ".join(after_passes(f"int main() {{ {before} }}", "unroll", "toy").split()) == f"int main() {{ {after} }}"


def test_toy_keeps_comments():
    text = "int main() {\n    for (int i = 0; i < 2; i++) { // twice\n        print(i); /* shown */\n    }\n}\n"
    result = after_passes(text, "unroll", "toy")
    assert ("for" in result, result.count("// twice"), result.count("/* shown */")) == (False, 1, 1)


@pytest.mark.parametrize(
    "body",
    [
        "for (int i = 0; i < N; i++) print(i);",
        "int n = N; for (int i = n; i < 3; i++) print(i);",
        "int i = 0; while (i++ < 3) print(i);",
        "for (int i = 0; i < 3; i++) { if (input()) continue; print(i); }",
        "for (int i = 0; i < 3; i++) { static int n; print(n++); }",
    ],
)
def test_toy_refusal(body):
    text = f"#define N 2\nint main() {{ {body} }}"
    assert after_passes(text, "unroll", "toy") == text

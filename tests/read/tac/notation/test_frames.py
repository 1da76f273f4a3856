"""What recurs around the statements of a listing means nothing, and no fix damages it."""

import pytest

from tacls.transform.to_tac import as_house_tac
from tests.helpers.commands import output
from tests.helpers.fixtures import after_passes, document, findings, printed, titles
from tests.read.tac.notation.test_reading import read, text_of

NUMBERED = ["t1 = 9", "k = 0", "k = k + 2", "t2 = k * k", "if k < 5 goto 3", "print t2"]
FRAMES = [
    "[TAC] {n}: {code}",
    "INFO:codegen:{n} {code}",
    "{n} - {code}",
    "{n} | {code}",
    "IR[{n}] => {code}",
    "{n}  (line {line})  {code}",
    "{line}  #{n}  {code}",
    "{n}: {code}  [line {line}]",
    "emit> {n}: {code} .",
    ";{n}: {code}",
]


def framed(frame):
    return "\n".join(frame.format(n=n, line=10 + n // 2, code=code) for n, code in enumerate(NUMBERED, 1))


@pytest.mark.parametrize("frame", FRAMES)
def test_a_frame_means_nothing(frame):
    assert as_house_tac(document(framed(frame))) == as_house_tac(document(framed("{n}: {code}")))


@pytest.mark.parametrize("frame", FRAMES)
def test_a_removed_statement_takes_its_frame_along_and_the_jumps_follow(frame):
    kept = [code.replace("goto 3", "goto 2") for code in NUMBERED[1:]]
    expected = [frame.format(n=n, line=10 + (n + 1) // 2, code=code) for n, code in enumerate(kept, 1)]
    assert after_passes(framed(frame), "dce").split("\n") == expected
    assert printed(after_passes(framed(frame))) == ["36"]


@pytest.mark.parametrize(
    "lines",
    [
        "a.i32 :=.i32 2.i32;; t1.i32 :=.i32 a.i32 *.i32 a.i32;; print t1.i32",
        "a(int) = 2;; t1(int) = a(int) * a(int);; print t1(int)",
        "a<int> = 2;; t1<int> = a<int> * a<int>;; print t1<int>",
        "[a] := 2;; [t1] := [a] * [a];; print [t1]",
        "Var(a) = Const(2);; Temp(t1) = Var(a) * Var(a);; print Temp(t1)",
    ],
)
def test_a_frame_around_each_operand(lines):
    assert as_house_tac(read(lines)) == "a = 2\nt1 = a * a\nprint t1\n"
    assert output("opt", "-", stdin=text_of(lines)) == text_of(lines)


def test_no_line_is_added_without_its_frame_and_formatting_leaves_it():
    text = text_of("[ir] read a;; [ir] x = a + a * 2;; [ir] (+,x,1,y);; [ir] print y")
    assert "Split into temporaries" not in titles(text)
    assert output("fmt", "-", stdin=text).rstrip() == text


@pytest.mark.parametrize(
    ("lines", "output"),
    [
        ("t1 = ADD 1, 2;; t2 = ADD t1, 2;; t3 = ADD t2, 2;; print t3", "7"),
        ("# x = 1;; # x = 2;; # x = 3;; ; x = 4;; print 5", "5"),
        ("p = alloc 2;; t1 = p + 0;; [t1] = 4;; t2 = [t1];; t3 = [t1];; print t3", "4"),
    ],
)
def test_what_the_statements_share_is_no_frame(lines, output):
    assert printed(text_of(lines)) == output.split()


def test_a_variable_at_the_end_of_most_lines_is_no_frame():
    assert findings("read x\nprint x x\nprint x\nprint x") == [(2, "syntax-error")]

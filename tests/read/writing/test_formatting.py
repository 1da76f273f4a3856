import pytest

from tests.helpers.commands import output, tacls


@pytest.mark.parametrize(
    ("language", "before", "after"),
    [
        (
            "tac",
            "func f(a,b)\nx:=a+  b  # sum\nL1:if x<0 goto L1\nend  ",
            "func f(a, b)\n    x := a + b  # sum\nL1: if x < 0 goto L1\nend",
        ),
        ("tac", "100 (j<,a,b,100)\n101 (:=,#1,_,x)\n", "100 (j<, a, b, 100)\n101 (:=, #1, _, x)\n"),
        ("tac", "x=a- -1\r\ny=  = 2\r\n", "x = a - -1\r\ny=  = 2\r\n"),
        (
            "toy",
            "int f(int a){\nif(a)\nreturn -a; // no\nreturn a[0]++;\n}",
            "int f(int a) {\n    if (a)\n        return -a; // no\n    return a[0]++;\n}",
        ),
        (
            "bril",
            "@f(a:int){\n   .l:\np : ptr< int >=alloc  a ; # c\n}",
            "@f(a: int) {\n.l:\n  p: ptr<int> = alloc a; # c\n}",
        ),
    ],
)
def test_formatting_keeps_comments_and_notation(language, before, after):
    for text in (before, after):
        assert output("fmt", "-", "--language", language, stdin=text) == after


def test_check_only_names_the_files(tmp_path):
    path = tmp_path / "a.tac"
    path.write_text("x=1\n")
    assert tacls("fmt", "--check", tmp_path)[:2] == (1, f"Would reformat {path}\n")
    assert path.read_text() == "x=1\n"
    output("fmt", tmp_path)
    assert tacls("fmt", "--check", tmp_path) == (0, "", "")

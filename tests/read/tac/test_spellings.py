"""Every spelling means what the house notation means."""

import pytest

from tacls.diagnose.checking import diagnose
from tacls.transform.to_tac import as_house_tac
from tests.helpers.commands import function_data, output, sets, tacls
from tests.helpers.fixtures import document, findings, fixed, printed

SPELLINGS = {
    "x = y": [
        "x := y",
        "x ← y",
        "x=y;",
        "x＝y",
        "x\u00a0=\ty",
        "(:=, y, _, x)",
        "(=, y, , x)",
        "x = y  // c",
        "x = y  ;;; x = 0",
        "x = /* c */ y",
    ],
    "x = -y": ["x = minus y", "x = − y", "(-, y, _, x)", "(uminus, y, -, x)"],
    "x = !y": ["x = not y", "x = NOT y"],
    "x = y * 5": ["x = y × 5", "x := y * #5", "x = y * 0x5", "(*, y, 5, x)", "x = y * 5 #6 is a comment"],
    "x = y % -5": ["x = y mod -5", "x := y % #-5"],
    "x = y != z": ["x = y <> z", "x = y ≠ z"],
    "x = y && z": ["x = y and z"],
    "x = 1": ["x = true", "(7) x = 1", "7) x = 1", "7） x = 1", "7: x = 1", "7. x = 1", "100 x = 1", "B2 (7) x = 1"],
    "x = a[i]": ["(=[], a, i, x)", "x = a [ i ]", "x <- a[i]"],
    "x = p[4]\np[8] = x": ["x = *(p + 4);\n*(p + 8) = x;"],
    "L: goto L": ["L： goto L", "LABEL L :\nGOTO L", "label L\njmp L", "L:\n(j, , , L)"],
    "L: if a <= b goto L": [
        "L: IF a ≤ b GOTO L",
        "L: if (a<=b) goto L",
        "L: ifTrue a <= b goto L",
        "L: (j<=, a, b, L)",
    ],
    "L: if c goto L": ["L: (jnz, c, -, L)"],
    "L: ifFalse c goto L": [
        f"L: {test} goto L" for test in ("if False c", "if_false c", "ifnot c", "if not c", "if !c", "ifz c")
    ],
    "A: if c goto A else goto B\nB:": ["A: if(c, A, B)\nB:", "A: if c goto A else B\nB: ;"],
    "read x": ["scan x", "input x", "READ x"],
    "print x": ["write x", "output x", "WRITE x", "print(x)", "; a comment\n-----\n.code\nprint x"],
    "return x": ["ret x"],
    "halt": ["exit"],
    "param a\nx = call f, 1": [
        "arg a\nx = call f, 1",
        "PushParam a;\nx = LCall f, 1;\nPopParams 4;",
        "PushParam a\nx = call(f, 1)",
    ],
    "func f(a)\nreturn a\nend": [
        "func f(a):\nreturn a\nendfunc",
        "begin_func f\nreturn a\nend_func",
        "func_begin f\nparam a\nreturn a\nfunc_end",
        "Prog f\nreturn a\nEndProg",
        "f:\nBeginFunc 8\nPopParam a\nreturn a\nEndFunc",
    ],
}


@pytest.mark.parametrize(("house", "other"), [(house, other) for house in SPELLINGS for other in SPELLINGS[house]])
def test_spelling(house, other):
    assert as_house_tac(document(other)) == as_house_tac(document(house))


def test_keywords_can_be_names():
    assert printed("end = 3\nlabel: read = end + 1\n结果 = read\nprint 结果") == ["4"]


def test_a_number_starts_a_block_only_when_jumped_to():
    blocks = function_data("cfg", "-", stdin="(1) a = 1\n(2) b = 2\n(3) if ? goto (2)\n(4) goto (5)")["blocks"]
    assert [(block["name"], block["lines"], block["exits"]) for block in blocks] == [
        ("B1", [1, 1], False),
        ("B2", [2, 3], False),
        ("B3", [4, 4], True),
    ]


def test_block_names_avoid_labels():
    assert [each["name"] for each in function_data("cfg", "-", stdin="nop\nB1: nop")["blocks"]] == ["B2", "B1"]


def test_a_name_shared_with_the_top_level_is_global_and_a_temporary_is_not():
    assert printed("g = 1\nt1 = 5\nf()\nprint g, t1\nfunc f()\ng = 2\nt1 = 6\nend") == ["2", "5"]


def test_called_labels_are_functions():
    assert printed("twice:\nparam v\nr = v + v\nreturn r\nmain:\nparam 4\nx = call twice, 1\nprint x") == ["8"]


def test_c_minus_minus():
    program = """
        FUNCTION sub :
        PARAM a
        PARAM b
        c := a - b
        RETURN c
        FUNCTION main :
        DEC v 8
        p := &v + #4
        *p := #2147483647
        ARG #-1
        ARG *p
        r := CALL sub
        WRITE r
        WRITE unassigned
        RETURN #0
    """
    assert printed(program) == ["-2147483648", "0"]


def test_an_array_of_several_dimensions():
    assert printed("i = 1\na[i][2] = 5\na[2][i] = 6\nx = a[1, 2]\nprint x, a[2][1], a[0][3]") == ["5", "6", "0"]


def test_arithmetic():
    assert printed("a = -7 / 2\nb = -7 % 2\nc = 7. / 2\nd = 1 << 65\nprint a, b, c, d") == ["-3", "-1", "3.5", "2"]
    assert printed("# int-bits: 8\nx = 127 + 1\nprint x") == ["-128"]


def test_phi_functions_read_together():
    program = "A: n = 0\nB: x = phi(1, y)\ny = phi(B: x, A: 2)\nprint x, y\nn = n + 1\nif n < 2 goto B"
    assert printed(program) == ["1", "2", "2", "1"]


def test_nothing_is_live_at_the_exit_but_outputs():
    assert sets("-", stdin="x = 1\ny = 2")[2][1] == set()
    assert sets("-", stdin="# outputs: x\nx = 1\ny = 2")[3][1] == {"x"}


def test_a_fragment_with_no_result_keeps_its_named_values():
    assert findings("# inputs: a\nt1 = a\nx = 1\nx = a + 2") == [(2, "dead-store"), (3, "dead-store")]
    assert output("opt", "-", stdin="# inputs: a\nt1 = a + 1\nx = t1\n") == "# inputs: a\nx = a + 1\n"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("goto", "Expected a label after goto"),
        ("x =", "Expected a variable or a constant after '='"),
        ("x = a[i", "Expected ']' after 'i'"),
        ("L: if a < b L", "Expected goto after 'b', but found 'L'"),
        ("x = a - - b", "'-' stands twice"),
        ('print "open', "This quote is never closed"),
        ("/* open", "This comment is never closed with */"),
        ("L: gto L", "Unknown word 'gto'. Did you mean goto?"),
        ("loop: goto lop", "There is no label lop. Did you mean loop?"),
        ("# int-bits: many", "Expected a number from 2 to 1024 after int-bits:"),
    ],
)
def test_errors_teach(text, message):
    assert [each.message for each in diagnose(document(text)) if each.severity == "error"] == [message]


def test_repairs():
    assert fixed("top: nop\ngoto", "Jump to top") == "top: nop\ngoto top"
    assert fixed("loop: goto lop", "Change to loop") == "loop: goto loop"
    assert fixed("L: gto L", "Change to goto") == "L: goto L"


@pytest.mark.parametrize("broken", ["x =", "x = = 1", "if x", "@@@", "goto"])
def test_a_half_typed_line_does_not_light_up_the_file(broken):
    text = f"k = 1\n{broken}\nprint x\ny = k + 1\nprint y\nreturn\nL: print 2"
    assert findings(text) == [(2, "syntax-error")]
    assert tacls("check", "-", "--fix", stdin=text).out == text


def test_an_open_backtick_starts_no_string():
    assert findings("`: if 1 >= 0 goto L\nL: nop") == [(1, "syntax-error")]

"""Each kind of notation means what the house notation means. In the tables, `;;` parts the lines."""

import pytest

from tacls.diagnose.checking import diagnose
from tacls.transform.to_tac import as_house_tac
from tests.helpers.commands import function_data, sets, tacls
from tests.helpers.fixtures import document, findings, fixed, printed


def text_of(lines):
    return "\n".join(line.strip() for line in lines.split(";;"))


def read(lines):
    found = document(text_of(lines))
    assert [problem.message for problem in found.program.errors] == []
    return found


SAME = {
    "u = m * n;; r = u": [
        "| # | op | arg1 | arg2 | result |;; |---|---|---|---|---|;; | 0 | * | m | n | u |;; | 1 | = | u | | r |",
        "Result | Op | Arg1 | Arg2;; u | * | m | n;; r | = | u |",
        "1: *,m,n,u;; 2: ASSIGN    r    u",
        "(1, *, m, n, u);; (2, =, u, NULL, r)",
        "('*', 'm', 'n', 'u');; ('=', 'u', None, 'r')",
        "(Mul *, m, n, u,);; (=, r, u, _)",
        "mult m, n => u;; i2i u => r",
        "MUL u, m, n  ; u = m * n;; MOV r, u",
        "u = MUL m, n;; r = LOAD u",
        "u = * m n;; r = u INT",
        "m * n -> u;; r : = u",
        "u∶=m·n;; r ≔ u",
        "\x1b[32mu\x1b[0m = m * n;; r = u   ← the result",
        "Notes on this step:;; ```;; u = m * n;; r = u;; ```;; So r is the product.;; r = 0",
        "Listing made by our compiler;; - u = m * n;; - `r = u`;; Temporaries in all: 0",
        "Quad: * m n u;; Quad: = u  r",
        "0~*~m~n~u;; 1~:=~u~None~r",
        "Our table,,,,;; ,,,,;; No,Op,Arg1,Arg2,Result,Remark;; 0,*,m,n,u,fine;; ,,,,;; 1,=,u,,r,fine",
        '"0","*","m","n","u";; "1","=","u","","r"',
        "['0', '*', 'm', 'n', 'u'];; ['1', '=', 'u', '', 'r']",
        "*;m;n;u;; =;u;_;r",
        "op: * arg1: m arg2: n result: u;; op: = arg1: u result: r",
        "quad# opcode result arg1 arg2 label line;; 1: MUL u m n 0 7;; 2: ASSIGN r u 0 8",
        "| Op | Arg1 | Arg2 | Result | Meaning |;; | * | m | n | u | times |;; | = | u | | r | copy |",
        "('MUL_OP', 'm', 'n', 'u');; ('=', 'r', 'u', ' ')",
        "mul u = m, n;; assign r = u",
        "let u = m * n  (line 1);; let r = u  [int]",
        '[{"op": "*", "arg1": "m", "arg2": "n", "result": "u"},;; {"op": "=", "arg1": "u", "result": "r"}]',
        "MUL lhs=m rhs=n dst=u;; MOVE src=u dst=r",
        "[*] [m] [n] [u];; [=] [u] [] [r]",
        "MULTIPLICAR m BY n INTO u;; ASIGNAR u INTO r",
        "BINOP u, m, *, n;; r = u None",
        "Symbol table:;; b int;; u int;; Intermediate code:;; u = m * n;; r = u;; [IR] all done",
    ],
    "k = 0;; top:;; c = k < 3;; ifFalse c goto fin;; k = k + 1;; goto top;; fin:": [
        "(ASSIGN, 0, _, k);; (LABEL, _, _, top);; (LT, k, 3, c);; (IF_FALSE, c, _, fin);; (ADD, k, 1, k)"
        ";; (GOTO, top, _, _);; (LABEL, _, _, fin)",
        "assignw k 0;; @label top;; lt c k 3;; goifnot fin c;; add k k 1;; goto top;; @label fin",
        "k = 0;; top;; c = k LT 3;; if c is false go to fin;; k++;; jump to top;; fin",
        "k = 0;; #top:;; c = k < 3;; si no c ir a fin;; k = k + 1;; [GOTO]:top;; --- fin ---",
        "k = 0;; MARK top;; c = k < 3;; JZ: c, fin;; k = k + 1;; goto <top>;; MARK fin",
        "Assign(k, 0);; Label(top);; Less(c, k, 3);; IfFalse(c, fin);; Add(k, k, 1);; Goto(top);; Label(fin)",
        "k = 0;; Label: top;; c = k < 3;; BEQZ c, fin;; k += 1;; Goto: top;; Label: fin",
    ],
    "A: if k > 2 goto A": [
        "A: if (k > 2) { goto A }",
        "A: IF k GT 2 THEN A",
        "A: if k > 2 goto A:",
        "A: (k > 2) IFGOTO A",
        "A: goto A if k > 2",
        "A: brgt, A, k, 2",
        "A: ifgoto A > k 2",
        "A: (>, k, 2, A)",
    ],
    "A: ifFalse k goto A": ["A: IfZero k Goto A", "A: IF_NOT k GOTO A", "A: if-false k goto(A)", "A: JF k A"],
    "A: if k goto A else goto B;; B:": ["A: cbr k -> A, B;; B:", "A: IF k THEN A ELSE B;; B:", "A: br k, A, B;; B:"],
    "param k;; r = call f, 1;; show(k);; call g": [
        "param k;; call f 1, r;; LCall show k;; call, g",
        "(param, k, _, _);; (call, f, 1, r);; call, show, k;; (call, g, None, None)",
        "push k;; call f, 1, r;; CALL show(k);; CallStart;; call g",
    ],
    "func twice(w);; return w;; end": [
        "func twice int params: int w;; return w;; endfunc",
        "function twice(int):;; param int w;; return w;; end function twice",
        "function twice(int):;; param w;; return w;; end",
        "#start_function;; int twice(int w):;; float-list:;; return, w;; #end_function",
        "(proc, twice, -, -);; (ret, w, -, -);; (endproc, -, -, -)",
        "int twice(int w) {;; return w;; }",
        "twice:;; func begin;; w = popparam;; return w;; func end",
        "=== Function: twice ===;; FPARAM w;; RET w",
    ],
    "read a;; read b;; print a;; print b;; halt": [
        "start;; in a;; read_int b;; out a;; write_nl b;; STOP",
        "cin >> a;; b <- input;; cout << a;; PRINT, b, int;; halt",
        "GET,a,null,null;; scanf(b);; PUT,a,null,null;; println b;; (sys, _, _, _)",
    ],
    "declare int k;; k = 2;; declare int buf[];; buf[0] = k": [
        "int k = 2;; entero buf[8];; buf[0] = k",
        "k: int = 2;; DECLARE_ARRAY int buf[8];; buf[0] = k",
    ],
    "(1) k = 0;; (2) if k < 3 goto 4;; (3) goto 6;; (4) k = k + 1;; (5) goto 2;; (6) print k": [
        "k = 0;; if k < 3 goto 4;; goto 6;; k = k + 1;; goto 2;; print k",
        "k = 0;; if k < 3 goto 3;; goto 5;; k = k + 1;; goto 1;; print k",
        "(=,0,_,k);; (j<,k,3,103);; (j,_,_,105);; (+,k,1,k);; (j,_,_,101);; (print,k,_,_)",
    ],
}


@pytest.mark.parametrize(("house", "other"), [(house, other) for house in SAME for other in SAME[house]])
def test_same_meaning(house, other):
    found = read(other)
    assert as_house_tac(found) == as_house_tac(read(house))
    assert found.program.notation()["opaque"] == []


@pytest.mark.parametrize(
    ("lines", "output"),
    [
        (
            "loadI 3 => r1;; loadI 0 => r0;; top: subI r1, 1 => r1;; cmp_GT r1, r0 => r2"
            ";; cbr r2 -> top, fin;; fin: write r1",
            "0",
        ),
        (
            "loadI 1024 => r0;; loadI 7 => r1;; storeAI r1 => r0, 4;; loadAI r0, 4 => r2"
            ";; store r2 => r0;; output 1024",
            "7",
        ),
        ("(0) (*, 2, 3);; (1) (minus, (0), );; (2) (=, r, (1));; (3) print (1)", "-6"),
        ("(+, 2, 3);; (*, (0), (0));; (print, (1))", "25"),
        ("1 out `a b`;; 2 print('c')", "a b c"),
        ("void main():;; int-list: v[3];; assign, v, 3, 7;; array_load, x, v, 2;; call, puti, x", "7"),
        ("p->x = 3;; q = p;; q->y = 4;; t1 = p->x + p->y;; print t1", "7"),
        ("r.w = 2;; r.h = 3;; x = area(r);; print x;; func area(s);; t1 = s.w * s.h;; return t1;; end", "6"),
        ("SETATTR self, n, 5;; GETATTR t1, self, n;; print t1", "5"),
        ("p = NULL;; if p == NULL goto L;; print 1;; L: print 2", "2"),
        ("k = 2;; k < 3;; BZ L;; print 1;; L: k > 3;; BZ M;; print 2;; M: print 3", "1 3"),
        ("goto label 2;; label 1:;; print 1;; label 2:;; print 2", "2"),
        ("func f;; popparam n;; return n;; end;; pushparam 4;; call f;; popparam y;; print y", "4"),
        ("k = 1;; HOP B;; A: print 1;; HOP C;; B: if k goto A;; C: print 2", "1 2"),
        ("(imed, t1, , 4);; (store, a, , t1);; (load, t1, , a);; (+, t2, t1, t1);; (out, t2, , )", "8"),
        ("TAC(TAC_MUL, u, 3, 2);; TAC(TAC_MOVE, r, u, 0);; TAC(TAC_PRINT, r, 0, 0)", "6"),
        ("#include <stdio.h>;; int main() {;; int t1; int t2; ;; t1 = 2; ;; L1: t2 = t1 * 3; ;; print t2; ;; }", "6"),
        ("#L1: k = 1  [int];; if k goto #L2;; goto #L1;; #L2: print k", "1"),
        ("Quad: 1 = 0 _ k;; Quad: 2 + k 1 k;; Quad: 3 j< k 3 2;; Quad: 4 out k _ _", "3"),
        ("Quad: = 5 h;; Quad: + h h %t0;; Quad: = 1 %t1;; Quad: + %t0 %t1 %t2;; print %t2", "11"),
        ("func f starts;; return 4;; func f ends;; func main starts;; t = call f, 0;; print t;; func main ends", "4"),
        ("1: [ASSIGN, 4, k];; 2: [COPY, k, n];; 3: [ADD, k, n, m];; 4: [OUT, m];; 5: [OUT, n]", "8 4"),
        ("const t1, 250;; add t2, t1, 1;; print t2", "251"),
        ("Instr 1: ASSIGN y, 7;; Instr 2: JUMP 4;; Instr 3: PRINT 1;; Instr 4: PRINT y", "7"),
        ("ASSIGN: b 5;; *TOP;; c = b (int);; IF c .LT. 2 GOTO *TOP;; Quad(print, c, None, None)", "5"),
        ("x : int;; x = 1;; print x", "1"),
        ("n : Whole;; n := 2;; print n", "2"),
        ("1: jump 7;; 2: funcstart f;; 3: funcstart g;; 4: out 1;; 5: funcend g;; 6: funcend f;; 7: call g", "1"),
        ("x = 4;; method_get:;; return x;; y = call method_get;; print y", "4"),
        ("loadI 0 => %vr1;; cbr %vr1 -> .L1;; iwrite %vr1;; .L1: nop", "0"),
        ("k = 3;; #T0 = k * 2;; PRINT #T0", "6"),
        ("buf@<1,1> = 1;; ^0 = 2;; 004(Rx) := 3;; %3 = ^0 + 004(Rx);; print %3, buf@<1,1>", "5 1"),
        ("xs = [1, 2, 3];; print xs[2]", "3"),
        ("MOV R0, 2;; L: ADD R0, 5;; CMP R0, 10;; JLE L;; OUT R0", "12"),
        (
            "(= 0 _ i);; (wh _ _ _);; (< i 3 t1);; (do t1 _ _);; (if i _ _);; (out i _ _);; (el _ _ _);; (out 9 _ _)"
            ";; (ie _ _ _);; (+ i 1 i);; (we _ _ _)",
            "9 1 2",
        ),
        ("t1 = 0;; if t1;; GOTO A;; print 1;; A: print 2", "1 2"),
        ("seven:;; ret 7;; main:;; v0 = 1;; print v0;; call seven;; print v0", "1 7"),
        (
            "begin_block,f,_,_;; *,x,x,T_1;; ret,T_1,_,_;; end_block,f,_,_"
            ";; par,3,CV,_;; par,T_2,RET,_;; call,f,_,_;; out,T_2,_,_",
            "9",
        ),
        (
            "_get:;; BeginFunc 0;; Return total;; EndFunc"
            ";; main:;; BeginFunc 4;; total = 9;; t1 = LCall _get;; print t1;; EndFunc",
            "9",
        ),
        ("goto over;; double:;; t1 = n + n;; return t1;; over: param 4;; x = call double, 1;; print x", "8"),
        ("double:;; t1 = n + n;; return t1;; param 4;; x = call double, 1;; print x", "8"),
        ("FUNCTION main:;; param 4;; x = call same, 1;; print x;; FUNCTION same:;; return n", "4"),
    ],
)
def test_it_runs_as_its_author_meant(lines, output):
    assert printed(text_of(lines)) == output.split()


def test_a_member_is_a_part_of_its_structure():
    rows = function_data("analyze", "-", stdin="read p\np.x = k\nt1 = p.x\nmain.y = t1")["statements"]
    assert [(row["gen"], row["kill"]) for row in rows[1:]] == [(["k", "p"], []), (["p"], ["t1"]), (["t1"], ["main.y"])]


def test_an_unknown_word_assigns_the_field_that_would_otherwise_have_no_value():
    rows = function_data("analyze", "-", stdin="(+, a, a, t1)\n(keep, t1, _, _)\n(fetch, t2, _, _)\n(+, t2, 1, b)")[
        "statements"
    ]
    assert [(row["gen"], row["kill"]) for row in rows[1:3]] == [(["t1"], []), ([], ["t2"])]


def test_an_unknown_word_is_not_taken_to_assign_what_a_loop_assigns():
    text = "L: emit k\nk = k + 1\ngoto L\n"
    assert tacls("opt", "-", stdin=text).out == text


def test_a_word_for_an_empty_field_is_no_variable():
    rows = function_data("analyze", "-", stdin="(-, m, None, u)\n(param, u, _, _)\n(call, show, 1, None)")["statements"]
    assert [(row["gen"], row["kill"]) for row in rows] == [(["m"], ["u"]), (["u"], []), ([], [])]


def test_a_comment_that_looks_like_code_stays_a_comment():
    assert printed("x = 1\n#x = 2\ny = x // half\nprint y #x") == ["1"]


def test_an_opaque_statement_reads_its_operands_and_gets_one_hint_a_word():
    text = "k = 4\nj = 5\npush k\npush j\nsyscall 1\nprint k"
    assert sets("-", stdin=text)[4] == ({"j", "k"}, {"k"})
    assert findings(text, hints=True) == [(3, "opaque-statement"), (5, "opaque-statement")]
    assert len(function_data("cfg", "-", stdin=text)["blocks"]) == 1
    assert "line 3: tacls does not know what push does" in tacls("run", "-", stdin=text).err


@pytest.mark.parametrize(
    "line",
    [
        "t1 = a**b",
        "(HYPOT, a, b, t1)",
        "hypot a, b => t1",
        "t1 = a ? b : 0",
        "t1 = a // b",
        "t1 = a .. b",
        "hypot t1 a b",
    ],
)
def test_an_unknown_operator_still_assigns(line):
    row = function_data("analyze", "-", stdin=f"read a\nread b\n{line}\nprint t1")["statements"][2]
    assert (row["gen"], row["kill"]) == (["a", "b"], ["t1"])


@pytest.mark.parametrize("line", ["c = a // b", "c = a ? b : 0", "c = (Point) a", "JNE a, L"])
def test_an_unknown_operator_or_test_kills_nothing_else_in_the_tables(line):
    text = f"read a\nread b\nx = a + b\n{line}\nL: y = a + b\nprint x, y\n"
    assert sets("-", "--analysis", "available", stdin=text)[5][0] == {"a + b"}
    assert tacls("opt", "-", stdin=text).out == text


@pytest.mark.parametrize("line", ["x = a ** b", "x = a**2", "(POW, a, b, x)", "(**, a, 2, x)"])
def test_a_power_is_an_operator(line):
    text = f"read a\nb = 2\ny = a + b\n{line}\nprint x\nprint y"
    assert sets("-", "--analysis", "available", stdin=text)[4][1] >= {"a + b"}
    for each in (text, tacls("opt", "-", stdin=text).out):
        assert printed(each, words="-7") == ["49", "-5"]


def test_a_square_becomes_a_product_but_a_negative_power_stays():
    assert tacls("opt", "-", stdin="read a\nx = a ** 2\nprint x").out == "read a\nx = a * a\nprint x"
    text = "x = 2 ** -1\nprint x"
    assert tacls("opt", "-", stdin=text).out == text
    assert "a negative power" in tacls("run", "-", stdin=text).err


def test_two_stars_before_a_name_can_still_load():
    text = "a = 3\np = &a\nq = &p\nx = a **p\ny = **q\nprint x\nprint y"
    assert tacls("run", "-", stdin=text).out.split() == ["9", "3"]
    assert "Expected brackets" in tacls("check", "-", stdin="read a\nx = -a ** 2").out


def test_an_unknown_word_with_a_label_may_jump():
    blocks = function_data("cfg", "-", stdin="read k\nwhenever k L1\nprint 1\nL1: print 2")["blocks"]
    assert sorted(blocks[0]["successors"]) == ["B2", "L1"]


def test_a_target_outside_a_fragment_is_an_exit():
    text = "# inputs: m, n\n10: if m < n goto Yes\n11: goto No\n"
    assert (findings(text), tacls("opt", "-", stdin=text).out) == ([], text)
    assert [block["exits"] for block in function_data("cfg", "-", stdin=text)["blocks"]] == [True, True]


def test_lowering_gives_no_new_label_the_name_of_an_exit():
    assert not document(as_house_tac(read("1: read a;; 2: if a goto 1;; 3: goto L1"))).program.errors


@pytest.mark.parametrize(
    "lines", ["loop: goto lop", "L1: x = 1;; L2: goto L3", "1: nop;; 5: goto 3", "func f();; goto Out;; end"]
)
def test_a_target_that_looks_like_a_typo_is_an_error(lines):
    assert "undefined-label" in [code for _, code in findings(text_of(lines))]


@pytest.mark.parametrize(
    ("lines", "title", "mended"),
    [
        ("read x;; prnt x;; print 1", "Change to print", "print x"),
        ("L1: read x;; L2;; if x goto L2;; goto L1", "Add ':'", "L2:"),
        ("MULT 2 3 t1;; MUTL t1 3 t2;; MULT t2 3 t3", "Change to MULT", "MULT t1 3 t2"),
        ("(+, 2, 3, t1);; (+, t1, 3, t2;; (print, t2, _, _)", "Add ')'", "(+, t1, 3, t2)"),
    ],
)
def test_a_typo_in_a_regular_file_is_an_error_with_its_fix(lines, title, mended):
    assert (2, "syntax-error") in findings(text_of(lines))
    assert fixed(text_of(lines), title).split("\n")[1] == mended


@pytest.mark.parametrize(
    "line", ["x 5", "x", "y = x 2", "print x x", "x < 1 goto L", "(+, x, 1)", "(+, 1, x, 2)", "pri"]
)
def test_a_slip_is_not_taken_for_a_notation(line):
    assert findings(f"L: read x\n{line}\nprint x\ngoto L") == [(2, "syntax-error")]


def test_a_symbol_is_no_part_of_a_name():
    (error,) = [each for each in diagnose(document("x = a⊕b")) if each.severity == "error"]
    assert error.message == "'⊕' (U+2295) is not an operator, and cannot be part of a name"


def test_skipped_text_is_shown_as_skipped():
    text = "Symbol Table\nk int\nIntermediate Code\nk = 1\nprint k\nCompilation finished successfully."
    assert [line for line, code in findings(text, hints=True) if code == "skipped-text"] == [1, 6]


@pytest.mark.parametrize("target", ["²", "②"])
def test_a_jump_to_a_digit_that_is_no_number_is_an_error(target):
    text = f"100 (=, 0, _, i)\n101 (+, i, 1, i)\n102 (j<, i, 9, {target})\n103 (print, i, _, _)"
    assert findings(text) == [(3, "undefined-label")]

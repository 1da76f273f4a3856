"""What a text means, and which texts are pseudo-code. " / " stands for a line break."""

import random

import pytest

from tacls.read.document import Document
from tacls.read.languages import language_of
from tacls.represent.ir.instructions import Instr, Kind
from tacls.represent.text.source import Span, TextEdit
from tests.helpers.behaviour import optimized, outcome
from tests.helpers.commands import function_data, output
from tests.helpers.fixtures import findings, printed
from tests.helpers.programs import random_pseudo
from tests.read.pseudo import printed_by_python, text_of


def program(lines):
    text = text_of(lines)
    return Document.of(text, language_of("question.txt", text)).program


RUNS = {
    "var x, y; x = input; y = 1; / while (x > 1) { y = y * x; x = x - 1; } / output y;": "24",
    "f(p) { *p = *p * 2; return 0; } / main() { var p, q, r; p = alloc 5; q = &p; r = f(*q); output **q; }": "10",
    "s := 0; for i := 9 downto 1 by 4 do s := s * 10 + i od; write s": "951",
    "read(n); repeat n := n div 2 until n = 0 ∨ n ≥ 9; write(n, 7 mod 4, 2^3)": "0 3 8",
    "x <- 0 / if x<-1 then x <- 5 else x <- 6 fi / print x": "6",
    "x := 0 / L1: x := x + 1 / if x < 3 goto L1 / while x <> 5 do x++ od / print x": "5",
    "1. x = 1, y = 2 / 2. if (x < y) go to 5 / 3. while (x < y) / 4.    x += 1 / 5. print x": "1",
    "while (*) { print(1); } / if (...) print(2); else print(3); / x = ?; output x;": "1 3 7",
    "for i := 1 to 2 do for j := 1 to 2 do A[i, j] := 10 * i + j od od; write A[1][2], A[2, 1]": "12 21",
    "procedure bump / begin n := n + 1 end; / n := 1; while n < 3 do call bump; write n": "3",
    "program p; / var a: array[1..3] of integer; / begin a[3] := 2; if a[3] > 1 then writeln(1) end.": "1",
    "1 #define N 3 / 2 int g; / 3 int f(int); / 4 int f(int k) { g += k; return g; } / 5 int main(void) { / "
    "6   int a[] = {5, 6}; / 7   for (int i = 0, j = 1; i < N; i++) { if (i == j) continue; f(a[j]); } / "
    '8   printf("%d %d", g, 2147483647 + 1); / 9 }': "12 -2147483648",
    "input := 1; end := 2; while input < end do input := input + 1 od; output input": "2",
    "What does this print? / ``` / x := 2; /* a / note */ while x > 0 do x := x - 1 -- down / write x / ```": "0",
    "i := 0 / while [i < 2 ∧ A[i] = 0]1 do [i := i + 1]2; / [write i]3": "2",
    "f(n) { / var r; / r = 1; / while (n > 0) { r = r * 2; n = n - 1; } / return r; / } / print(f(3));": "8",
    "Consider this C code: / for (i = 0; i < 3; i++) { / print(i); / } / What is printed when i = 1?": "0 1 2",
    "x <- 0; / while x < 3 loop x <- x + 1 pool; / print x": "3",
    '1: int x; / 2: scanf("%d", &x); / 3: while (x > 1) x--; / 4: print(x);': "1",
    "Algorithm 1: Sum / Input: none / Output: s / s ← 0 / for i ← 1 to 3 do s ← s + i / write s": "6",
    "for i = 1 to 2 / print i / next i / print 0": "1 2 0",
    "procedure f(a: integer) returns integer / begin if a > 0 then return 1 fi end / write f(2)": "1",
}


@pytest.mark.parametrize(("lines", "expected"), RUNS.items())
def test_what_it_prints(lines, expected):
    read = program(lines)
    assert (read.language, [each.function.guesses.doubt for each in read.units if each.function.guesses.doubt]) == (
        "pseudo", []
    )  # fmt: skip
    for text in (text_of(lines), output("lower", "-", stdin=text_of(lines))):
        assert printed(text, words="4 0 0 7") == expected.split()


PYTHON = [
    "for a in range(-4, 5, 3): /   print(a // 3, a % 3, a // -2, a % -2, -a ** 2)",
    "n = 3 / for i in range(n): /   n = n - 1 /   print(i) / print(n)",
    "i = 7 / for i in range(0): pass / print(i) / for i in range(3, 0, -1): /   i = i * 2 /   print(i) / print(i)",
    "def gcd(a: int, b: int) -> int: /   while b: /     a, b = b, a % b /   return a / print(gcd(12, 18))",
    "def f(): /   global g /   g += 1 /   x = 5 /   return g + k / g = x = k = 1 / print(g + f() + g, x)",
    "a = [3, 0] / i = 0 / while i < 2 and not a[i] == 0: /   i += 1 / if i > 1 or 6 // a[0] == 2: print(i)",
    "x = int(input()) / while True: /   if x > 9: break /   elif x % 2: x *= 2 /   else: x += 1 / print(x)",
]


@pytest.mark.parametrize("lines", PYTHON)
def test_indented_code_runs_as_python_does_and_so_does_what_opt_makes_of_it(lines):
    text = text_of(lines)
    expected = printed_by_python(text, ["4"])
    assert printed(text, words="4") == expected
    assert printed_by_python(optimized(Document.of(text)).source.text, ["4"]) == expected


LABELS = {
    "(1A) x = 1; / (1B) if (x) / (2)    y = 2;": ["(1A)", "(1B)", "(2)"],
    "S1: x = 1; / S2: while (x) { / S3:   x--; / }": ["S1", "S2", "S3"],
    "x = 1;  // 7 / while (x) {  // 8 /   x--;  /* 9 */ / }": ["7", "8", "9"],
    "x = 1;   (1) / if (x) x = 2;   (2)": ["(1)", "(2)", "(2)"],
    "1 int main() / 2 { / 3   int x = 1; / 4   return x; / 5 }": ["3", "4"],
    "1: x := 5; 2: y := 1; / 3: while x > 1 do { 4: x := x - 1 }": ["1", "2", "3", "4"],
    "[x := 1]ℓ1; [y := a[x]] 2; [skip]₃; [x := 1]^(4')": ["l1", "2", "3", "4'"],
    "x = 1 / while x < 3: /   x += 1 / print(x)  # 3": [None] * 4,
}


@pytest.mark.parametrize(("lines", "expected"), LABELS.items())
def test_rows_carry_the_question_s_labels(lines, expected):
    assert [row.get("number") for row in function_data("analyze", "-", stdin=text_of(lines))["statements"]] == expected


def test_a_worded_label_names_its_definition():
    text = text_of("/* d1 */ i := 1; / do / /* d2 */   i := i + 1 / while i < 9")
    rows = output("analyze", "-", "--analysis", "reaching", stdin=text).splitlines()[3:]
    assert [row.split("  ")[0] for row in rows] == ["d1", "d2", "line 4"]
    assert "d1, d2" in rows[1]


def test_a_counting_loop_has_the_three_rows_that_the_books_give_it():
    rows = function_data("analyze", "-", stdin="for i := 1 to n do s := s + i od")["statements"]
    assert [row["text"] for row in rows] == ["i := 1", "i <= n", "i := i + 1", "s := s + i"]


NOT_PSEUDO = {
    "x := a + b * c; y := x": "tac",
    "read x / if x > 0 then L1 else L2 / L1: x = 1 / L2: print x": "tac",
    "if (m < n) { goto J } / J: print m": "tac",
    "L: x = x + 1 / while x / if x < 9 goto L": "tac",
    "[:=\t1\tNULL\tx] / [print\tx\tNULL\tNULL]": "tac",
    "while.cond: / t = i < 9 / br t, while.body, endwhile / while.body: / i = i + 1 / endwhile: / print i": "tac",
    "/* / while (i < 9) { /   i++; / } / */ / i = 9 / print i": "tac",
    "L: if i > 9 goto M ; while (i <= 9) / i = i + 1 ; while (0) / goto L / M: print i": "tac",
    "def f(a: int) -> int: /   t0 = a < 1 /   if not t0 jump else0 /   return a / else0: /   return 1": "tac",
    "WHILE#1: / JMPF T0 ELSE#1 / x = 1 / JMP WHILE#1 / ELSE#1: / x = 2 / FI#1: / print x": "tac",
    "# language: tac / while x > 0 do x := x - 1 od": "tac",
    "int main() { / int x = 1;  // 1 / while (x) x--; / print(x);  // 0 / return 0; / }": "toy",
    "x = 1; / while x / if (x) { x = 2; } / y = 1;": "toy",
}


@pytest.mark.parametrize(("lines", "language"), NOT_PSEUDO.items())
def test_listings_and_plain_c_keep_their_readers(lines, language):
    assert program(lines).language == language


ERRORS = {
    "x := 1 / whle x < 3 do /   x := x + 1 / od": (2, "Unknown word 'whle'. Did you mean while?"),
    "i = 3 / while i > : /   i = i - 1 / print(i)": (2, "Expected a variable or a constant after '>'"),
    "1: u = 4; / 2: if (u > / 3:    u = 1; / 4: print(u);": (2, "Expected a variable or a constant after '>'"),
    "while x do /   x := x + /      y := 2 / od": (2, "Expected a variable or a constant after '+'"),
    "[x := 1]1; / [y := 2": (2, "This '[' is never closed"),
    "while x do x := 0 od / break": (2, "This 'break' is not inside a loop"),
    "while 1 do goto L od": (1, "There is no label L to jump to"),
    "while x do skip od /* / y := 1": (1, "This comment is never closed with */"),
    "var r; / if (r.f) { output 1; }": (2, "tacls does not read records, fields or methods in pseudo-code"),
    "for x in xs: /   print(x)": (1, "tacls does not read a loop over anything but a range of numbers in pseudo-code"),
    "if 0 < x < 9: /   print(x)": (1, "Write a chain of comparisons with 'and', as in 'a < b and b < c'"),
    "if x & 1 == 0: /   print(x)": (1, "Add brackets: languages differ on whether '&' or a comparison binds tighter"),
    "if x > 0 -> y := 1 / [] x < 1 -> y := 2 / fi": (
        2,
        "tacls does not read a choice between guarded commands in pseudo-code",
    ),
    "for i := 1 to 9 by k do skip od": (1, "The step of this loop must be a whole number other than 0"),
}


@pytest.mark.parametrize(("lines", "expected"), ERRORS.items())
def test_a_mistake_is_one_error_that_names_its_cause(lines, expected):
    read = program(lines)
    assert [(each.span.line + 1, each.message) for each in read.errors] == [expected]
    assert [code for _, code in findings(text_of(lines))] == [read.errors[0].code]


def test_a_half_typed_line_may_do_anything():
    assert Kind.UNREAD in program("x := 1; / while x > 0 do /   y := / od").units[0].function.kinds


DOUBTS = {
    "x = 7 / if x: /   print(x / 2)": "'/' may give a whole number",
    "x = 7 / while x > 0 /   x = x // 2": "'//' may divide, or start a comment",
    "n := 7; / while n > 0 do /   n := n // 2 / od": "'//' may divide, or start a comment",
    "def write(x): /   if x: return 1 / write(2)": "write is both a keyword and a function",
    "x = 0 / if x: /   print(x or 5)": "'and' or 'or' may give a truth value",
    "1: x = 1; / 2: if (x = 0) x = 2;": "'=' may compare",
    "n := 3; for i := 1 to n do n := 0 od": "its bound changes in the loop",
    "1: int x = 1; / 2: while (x) { int x = 0; }": "x may be a new variable",
    "1: float x = 1; / 2: while (x) x = 0;": "no type float",
    "get(x); while x > 0 do x := 0 od": "may read input into its argument",
    "x := 1; while x > 0 do ... od": "some of its code is left out",
    "function f(n) / begin if n > 0 then f := 1 end": "f is both a variable and a function",
    "procedure f(var n) / begin if n > 0 then n := 1 end": "'var' parameter",
    "x := 1; while x > 0 do y := 1; x := 0": "may be inside the body before it",
}


@pytest.mark.parametrize(("lines", "reason"), DOUBTS.items())
def test_a_text_with_two_readings_says_so_and_is_left_alone(lines, reason):
    text = text_of(lines).replace("x\n2", "x / 2")
    assert reason in output("analyze", "-", stdin=text).splitlines()[0]
    assert {code for _, code in findings(text)} == {"unsure-reading"}
    assert optimized(Document.of(text)).source.text == text


def test_a_name_that_two_procedures_assign_may_be_shared():
    text = text_of("procedure f / begin x := 1; write 0 end; / x := 0; while y > 0 do f(); write x")
    assert "dead-store" not in [code for _, code in findings(text)]


def test_a_program_that_reads_no_input_gets_it_from_the_question():
    assert findings("if p > 0 then x := 1 fi; write x") == [(1, "possibly-uninitialized")]
    assert findings("read q; if p > q then write 1 fi") == [(1, "uninitialized-use")]
    assert findings("var p; if (p > 0) { output 1; }") == [(1, "uninitialized-use")]


def test_notation_says_how_far_each_body_goes():
    said = output("notation", "-", "--lines", stdin=text_of("while x > 0: /   y = 1 /   x = 0 / print(y)"))
    assert "pseudo-code like Python" in said
    assert "while: 2 statements on lines 2–3" in said


def reading(document):
    functions = [
        (
            (line, function.name, function.lines, function.own_labels, function.guesses, function.globals),
            [[getattr(instr, slot) for slot in Instr.__slots__] for instr in function.instrs],
        )
        for function, line in document.units
    ]
    return functions, document.program.errors, document.program.remarks


@pytest.mark.parametrize("style", ["labelled", "python", "numbered c"])
def test_an_edited_text_is_read_as_a_new_one_and_stays_pseudo_code(style):
    chooser, document = random.Random(style), Document.of(random_pseudo(style, 0))
    for _ in range(25):
        line = chooser.randrange(len(document.source.lines) - 1)
        column = chooser.randint(0, len(document.source.lines[line]))
        typed = chooser.choice(["", " while ", "(", "\ndef f(x):", " od", "  ", "/*"])
        edited = document.edited([TextEdit(Span(line, column, line, len(document.source.lines[line])), typed)])
        assert edited.program.language == "pseudo"
        assert reading(edited) == reading(Document.of(edited.source.text))


def test_a_function_outlives_an_edit_to_another():
    before = Document.of(text_of("def f(x): /   x += 1 /   return x / def main(): /   print(f(1))"))
    after = before.edited([TextEdit(Span(4, 10, 4, 11), "2")])
    assert after.program.functions["f"] is before.program.functions["f"]
    assert outcome(after, []).output == "3\n"


@pytest.mark.parametrize("header", ["SUM(A, n)", "ARRAY-SUM(A, n)", "function sum(A, n)"])
def test_only_the_body_of_a_function_may_be_numbered(header):
    text = text_of(f"{header} / 1  s = 0 / 2  for i = 1 to n / 3      s = s + A[i] / 4  return s")
    (unit,) = Document.of(text).units
    assert (unit.function.params, findings(text)) == (("A", "n"), [])
    assert "for: 1 statement on line 4" in output("notation", "-", "--lines", stdin=text)


@pytest.mark.parametrize(
    ("lines", "line"),
    [
        ("while x > 0 do /   x := x - 1 /   Add one to y", 3),
        ("set the total to zero / while x > 0 do x := x - 1 od", 1),
        ("1. while x > 0 do / 2.   x := x - 1 / 3. Add one to y", 3),
    ],
)
def test_a_step_in_words_is_not_skipped_as_a_sentence(lines, line):
    assert [each.span.line + 1 for each in program(lines).errors] == [line]


@pytest.mark.parametrize(
    ("sentence", "live"),
    [("Assume that y is live on exit.", ["y"]), ("All variables are live at the end.", ["x", "y"]), ("Is y live?", [])],
)
def test_a_sentence_may_say_what_is_live_at_the_exit(sentence, live):
    text = text_of(f"if x > 0 then y := 1 fi; / write x / {sentence}")
    assert function_data("analyze", "-", stdin=text)["statements"][-1]["out"] == live
    assert ("y := 1" in optimized(Document.of(text)).source.text) == bool(live)


def test_a_sentence_that_names_no_variable_raises_a_doubt():
    text = text_of("if x > 0 then y := 1 fi; / write x / Both of them are live on exit.")
    assert findings(text) == [(3, "unsure-reading")]


def test_a_legend_speaks_of_statements_where_they_have_labels():
    assert "x in statement 6." in output("analyze", "-", "--analysis", "du", stdin="[x := 1]1; [y := x]2")
    assert "x on line 6." in output("analyze", "-", "--analysis", "du", stdin="while x do x := 0 od")


def test_a_function_of_the_program_that_is_named_get_is_just_called():
    assert findings(text_of("def get(a): /     print(a) / x = input() / get(x)")) == []


def test_a_stray_indent_does_not_make_a_function_of_a_call():
    assert list(program("show(x) /    y = 1 / while x > 0 /    x = x - y").functions) == ["<top>"]

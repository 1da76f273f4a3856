import pytest

from tacls.diagnose.checking import diagnose
from tacls.diagnose.fixes.quick_fixes import quick_fixes
from tests.helpers.commands import function_data, output, tacls
from tests.read.drawn.figures import column, drawn, edges, messages

ARROWS = "\nB1 -> B2 -> B3 -> B2\nB2 -> B4\n"
# Figure 9.13 of the Dragon book.
SEVEN = "\nENTRY -> B1 -> B2 -> B3 -> B4 -> B2\nB2 -> B4 -> EXIT\n"
REACHING_IN = {"B1": "", "B2": "d1, d2, d3, d5, d6, d7", "B3": "d3, d4, d5, d6", "B4": "d3, d4, d5, d6"}
COUNTING = "B1: i = 0; s = 0\nB2: {}\nB3: s = s + i; i = i + 1\nB4: print s\nB1 -> B2\nB3 -> B2\n"


def test_arrows_and_not_the_order_of_the_text_give_the_edges():
    text = "B1: a = 1\nB2: b = a + n\nB3: a = b * 2\nB4: print b" + ARROWS
    assert column(text, "in") == {"B1": "n", "B2": "a, n", "B3": "b, n", "B4": "b"}


@pytest.mark.parametrize(
    "sets",
    [
        "B1: def x\nB2: use x; def z\nB3: use y, z; def x\nB4: use z",
        "B1: def = {x}, use = {}\nB2: def = {z}, use = {x}\nB3:\n def: x\n use: y z\nB4: use={z} def=∅",
        "USE[B2] = {x}  DEF[B2] = {z}\nUSE[B3] = {y, z}\nuse(B4) = {z}\nDEF[B1] = {x}\ndef_B3 = {x}",
        "B1: VarKill {x}\nB2: UEVar {x} VarKill {z}\nB3: UEVar {y,z} VarKill {x}\nB4: UEVar {z}",
        "B1: def(x)\nB2: use(x); def(z)\nB3: use(y, z); def(x)\nB4: use(z)",
        "B1: kill x\nB2: gen x; kill z\nB3: gen y, z; kill x\nB4: gen z",
        "Block  use   def\nB1     -     x\nB2     x     z\nB3     y, z  x\nB4     z     -",
        "block def use\nB1 {x} {}\nB2 {z} {x}\nB3 {x} {y, z}\nB4 ∅ {z}",
        "| Block | USE[B] | DEF[B] |\n|--|--|--|\n| B1 | | x |\n| B2 | x | z |\n| B3 | y, z | x |\n| B4 | z | |",
        "     B1   B2   B3      B4\nuse  {}   {x}  {y, z}  {z}\ndef  {x}  {z}  {x}     {}",
        "Block   use    def   IN   OUT\nB1             x\nB2      x      z\nB3      y z    x\nB4      z",
        "Block\tuse\tdef\nB1\t\tx\nB2\tx\tz\nB3\ty, z\tx\nB4\tz\t",
        "B1: x = ...\nB2: z = ... x ...\nB3: ... = y + z; x = …\nB4: ... = z",
        "B1: x =\nB2: = x; z =\nB3: = y; = z; x = ?\nB4: = z",
    ],
)
def test_liveness_from_what_a_question_gives(sets):
    assert column(sets + ARROWS, "in") == {"B1": "y", "B2": "x, y", "B3": "y, z", "B4": "z"}
    assert diagnose(drawn(sets + ARROWS)) == []


@pytest.mark.parametrize(
    "blocks",
    [
        "B1: gen {d1, d2, d3} kill {d4, d5, d6, d7}\nB2: gen d4 d5; kill d1 d2 d7\n"
        "gen(B3) = {d6}, kill(B3) = {d3}\nB4:\n  gen = {d7}\n  kill = {d1, d4}",
        "Block  GEN       KILL\nB1  111 0000  000 1111\nB2  000 1100  110 0001\nB3  000 0010  001 0000\n"
        "B4  000 0001  100 1000",
        "B1: gen {d1..d3} kill {d4, ..., d7}\nB2: gen {d4-d5} kill {d1, d2, d7}\n"
        "B3: gen d6 kill d3\nB4: gen d7 kill d1 d4",
        "B1: gen <1,1,1,0,0,0,0> kill <0,0,0,1,1,1,1>\nB2: gen [0,0,0,1,1,0,0] kill 1100001\n"
        "B3: gen 0000010 kill 0010000\nB4: gen 0000001 kill 1001000",
        "B1: i = m - 1 (d1); j = n (d2); a = u1 (d3)\nB2: i++ [d4]; j-- [d5]\nB3: a = u2 (d6)\nB4: i = u3 (d7)",
        "B1:\nd1: i = m - 1\nd2: j = n\nd3: a = u1\nB2: d4: i = i + 1; d5: j = j - 1\nB3: d6: a = u2\nB4: d7: i = u3",
    ],
)
@pytest.mark.parametrize("solver", ["iterative", "region"])
def test_reaching_definitions_have_the_question_s_own_names(blocks, solver):
    table = output("analyze", "-", "--analysis", "reaching", "--by", "block", "--solver", solver, stdin=blocks + SEVEN)
    rows = {line.split()[0]: line for line in reversed(table.splitlines()) if line.startswith("B")}
    assert all(f"  {facts or '∅'}  " in rows[name] for name, facts in REACHING_IN.items())


def test_given_sets_of_expressions_meet_by_intersection():
    text = "A: e_gen {a+b, c*d}\nB: e_kill {a + b}\nC: e_gen {x-1}\nD:\nA -> B, C\nB, C -> D"
    assert column(text, "in", "available") == {"A": "", "B": "a+b, c*d", "C": "a+b, c*d", "D": "c*d"}
    busy = "A: kill {c*d}\nB: gen {a+b, c*d}\nC: gen {a+b, c*d, x-1}\nA -> B, C"
    assert (column(busy, "out", "busy")["A"], column(busy, "in", "busy")["A"]) == ("c*d, a+b", "a+b")


@pytest.mark.parametrize(
    ("blocks", "facts"),
    [
        ("A: gen {10}\nB: gen {11}; kill {01}", "10, 11"),
        ("A: gen {x = 1, y = 2}\nB: kill {x=1}", "y = 2"),
        ("A: gen {(x,1), (y,2)}\nB: gen {(x,3)}; kill all", "(x,3)"),
    ],
)
def test_a_fact_may_be_any_text(blocks, facts):
    assert column(f"{blocks}\nA -> B", "out", "reaching")["B"] == facts


def test_the_default_analysis_is_the_one_that_the_figure_allows():
    assert output("analyze", "-", stdin="A: gen d1\nB: kill d1\nA -> B").startswith("Reaching definitions")
    assert output("analyze", "-", stdin="A -> B").startswith("Dominators")


@pytest.mark.parametrize(
    ("text", "command"),
    [
        ("A -> B", "analyze - --analysis live"),
        ("A -> B", "lower - --placement"),
        ("A: gen d1\nA -> B", "analyze - --analysis available"),
        ("A: gen d1\nA -> B", "analyze - --analysis live --trace"),
        ("A: gen a+b\nA -> B", "analyze - --analysis reaching"),
        *(
            ("A: def x\nB: use x\nA -> B", command)
            for command in ("analyze - --analysis constants", "registers -", "dag -", "run -", "opt -", "lower -")
        ),
        ("A: x = ...\nB: print x\nA -> B", "run -"),
        (COUNTING.format("if i < 4") + "B2 -> B3, B4", "run -"),
    ],
)
def test_what_needs_code_says_so(text, command):
    finished = tacls(*command.split(), stdin=text)
    assert (finished.status, finished.out) == (2, "")
    assert "needs code" in finished.err or "needs all of its code" in finished.err


@pytest.mark.parametrize(
    ("test", "arrows"),
    [
        ("if i < 4", "B2 -> B4 (F), B3 (T)"),
        ("if (i < 4)", "B2 -> B4 (F), B3 (T)"),
        ("while (i < 4) {", "B2 -> B4 (F), B3 (T)"),
        ("until (i >= 4)", "B2 -> B4 (T), B3 (F)"),
        ("t = i - 5; t < -1", "B2 -> B4 (F), B3 (T)"),
        ("i >= 4?", "B2 -> B3\nB2 -yes-> B4"),
        ("!(i < 4)", "B2 -> B3 (no), B4 (yes)"),
        ("if i = 4 then", "B2 -> B4 if true, B3 otherwise"),
        ("if i >= 4 goto B4", "B2 -> B3"),
        ("ifFalse i < 4 goto B4", "B2 -> B4, B3"),
        ("if i < 4 goto B3; goto B4", ""),
        ("", "B2 -> B4 (i >= 4), B3 (i < 4)"),
    ],
)
def test_a_figure_with_all_of_its_code_runs(test, arrows):
    text = COUNTING.format(test) + arrows
    assert output("run", "-", stdin=text) == "6\n"
    assert output("run", "-", stdin=output("lower", "-", stdin=text)) == "6\n"


def test_a_test_whose_arrows_have_no_labels_decides_nothing():
    text = "A: x = 1; if x > 0\nB: y = 2\nC: y = 3\nD: print y\nA -> B, C\nB, C -> D"
    assert column(text, "in", "conditional-constants")["D"] == "x=1, y=NAC"
    assert column(text, "out", "available")["A"] == ""
    assert diagnose(drawn(text)) == []


def test_findings_need_all_of_the_code_and_have_no_fix():
    whole = drawn("A: x = 1\nB: x = n + 1; print x\nA -> B")
    (finding,) = diagnose(whole)
    assert (finding.code, list(quick_fixes(whole, finding))) == ("dead-store", [])
    for gap in ("C:", "C: ...", "C: def y"):
        assert diagnose(drawn(f"A: x = 1\n{gap}\nB: x = n; print x\nA -> C -> B")) == []


def test_phi_placement_from_def_sets_alone_is_minimal():
    data = function_data("lower", "-", "--placement", stdin="B1: def x\nB2:\nB3: def x, y\nB4:" + ARROWS)
    assert (data["form"], [each["phis"] for each in data["variables"]]) == ("minimal", [["B2"], ["B2"]])


@pytest.mark.parametrize(
    ("text", "fact"),
    [
        ("B1:\n(1) x = 1\n(2) y = x\nB2:\n(3) print y\nB1 -> B2", "x@(1), y@(2)"),
        ("B1: (1) x = 1; (2) y = x\nB2: (3) print y\nB1 -> B2", "x@(1), y@(2)"),
        ("Liveness\n1. x = 1\n2. y = x\n3. print y\n1 -> 2 -> 3", "x@(1), y@(2)"),
        ("1:\n(1) x = 1\n(2) y = x\n2:\n(3) print y\n1 -> 2", "x@(1), y@(2)"),
        ("s1: x = 1\ns2: y = x\ns3: print y\ns1 -> s2 -> s3", "s1, s2"),
    ],
)
def test_facts_carry_the_numbers_of_the_question(text, fact):
    assert output("analyze", "-", "--analysis", "reaching", stdin=text).splitlines()[-1].endswith(fact)


def test_sets_that_may_be_meant_as_statements_get_a_remark():
    assert "reads x before it assigns it" in messages("A: def x; use x\nA -> B")[0]
    assert messages("A: def = {x}; use = {x}\nB:\nA -> B") == []


def test_code_wins_over_the_sets_beside_it():
    text = "A: d1: x = 1; gen = {d9}\nB: print x\nA -> B"
    assert (edges(text), messages(text)) == ("A>B B>EXIT", ["Skipped: the sets of A come from its code"])
    assert "Give sets for every block" in messages("A: x = 1\nB: gen {d2}\nA -> B")[0]


def test_a_row_with_a_cell_too_few_is_an_error():
    assert "write {} for an empty one" in messages("Block  use  def\nB1 x\nB2     x    y\nB1 -> B2")[0]


@pytest.mark.parametrize("blocks", ["A: x = 1\nB: y = 2", "A: def x\nB: def y", "A: gen {} kill {x}\nB: kill {y}"])
@pytest.mark.parametrize(
    "stated",
    [
        "# outputs: x, y",
        "Assume that only x and y are live on exit. Which are live in A?",
        "At the exit, x and y are live.",
        "Live on exit: x, y",
        "OUT[B] = {x, y}",
    ],
)
def test_the_question_may_say_what_is_live_at_the_exit(blocks, stated):
    assert column(f"{blocks}\nA -> B\n{stated}", "out") == {"A": "x", "B": "x, y"}


@pytest.mark.parametrize(
    "line",
    [
        "Assume that all of them are live on exit.",
        "There is also the edge B -> A in this graph.",
        "The variable is defined in A and B.",
        "OUT[ENTRY] = {d0}",
        "A -> B (x = 2)",
        "B: gen = 4",
        "B: use z",
        "B: float f = x / 2",
        "Dominator tree:\nA -> B",
    ],
)
def test_what_may_change_the_figure_and_is_not_read_raises_a_doubt(line):
    assert (
        "may be wrong" in function_data("analyze", "-", stdin=f"A: x = 1; x < 2?\nB: y = x\nA -> B\n{line}")["warning"]
    )


def test_a_sentence_may_say_where_a_variable_is_defined():
    data = function_data("lower", "-", "--placement", stdin="The variable x is defined in B1 and B3." + ARROWS)
    assert [(each["name"], each["phis"]) for each in data["variables"]] == [("x", ["B2"])]


@pytest.mark.parametrize(
    ("line", "cause"), [("B1: goto B9", "no block B9"), ("B1: return\nB1 -> B2", "tacls keeps the arrow")]
)
def test_code_that_disagrees_with_the_arrows_is_pointed_out(line, cause):
    assert cause in messages(f"B0: x = 1\n{line}\nB2: print x\nB0 -> B1, B2")[0]


@pytest.mark.parametrize(
    ("statement", "reads", "assigns"),
    [
        ("float f = a", "a", "f"),
        ("int x, y", "", "x, y"),
        ("++i", "i", "i"),
        ("x -= a * b", "a, b, x", "x"),
        ("a[i] += k", "a, i, k", ""),
        ("x = y = z", "z", "x, y"),
        ("x := y div 2", "y", "x"),
        ("z = 2p + 1", "p", "z"),
        ("x = input", "", "x"),
        ("var x, y", "", "x, y"),
        ('scanf("%d %d", &x, &a[x])', "a", "x"),
        ("entry", "", ""),
        ("read(x, y)", "", "x, y"),
        ("use(x); x = 1; use(y)", "x, y", "x"),
        ("x = 1; use(x)", "", "x"),
    ],
)
def test_code_need_not_be_three_address_code(statement, reads, assigns):
    text = f"A: {statement}\nB: print 1\nA -> B"
    assert (messages(text), column(text, "gen")["A"], column(text, "kill")["A"]) == ([], reads, assigns)


def test_such_code_runs_and_lowers():
    text = "A: int x, y; x = y = 3\nB: ++x; y *= 2x + 1; print y\nA -> B"
    assert output("run", "-", stdin=text) == output("run", "-", stdin=output("lower", "-", stdin=text)) == "27\n"


def test_all_variables_may_be_live_at_the_exit():
    assert column("A: x = n\nB: print 1\nA -> B\nAll variables are live on exit.", "out")["B"] == "n, x"


@pytest.mark.parametrize(
    "sentence", ["Show that x is live on exit.", "Note that x is live at the end of the loop.", "Is x live on exit?"]
)
def test_other_sentences_about_liveness_give_no_outputs(sentence):
    assert column(f"A: x = 1\nB: print 1\nA -> B\n{sentence}", "out")["B"] == ""


def test_a_figure_with_no_way_out_is_not_a_whole_program():
    assert diagnose(drawn("A: x = n\nB: y = x\nA -> B -> A")) == []


@pytest.mark.parametrize(
    "text",
    [
        "B1 [x = 1; y = 2]\nB2 [x = x + y]\nB1 -> B2 -> B2",
        "B1 (preds: none; succs: B2)\n  x = 1; y = 2\nB2 (preds: B1, B2; succs: B2)\n  x = x + y",
        "Entry\n  |\n  v\nB1: x = 1; y = 2\n  ↓\nB2: x = x + y\nB2 -> B2",
        "B1: x = 1; y = 2\nB2: x = x + y\nB1 -> B2\nB2 loops back to B2.",
    ],
)
def test_other_ways_to_copy_boxes_and_arrows(text):
    assert (edges(text), messages(text), column(text, "in")) == ("B1>B2 B2>B2", [], {"B1": "", "B2": "x, y"})


def test_a_name_alone_is_the_test_of_a_block_with_two_arrows():
    assert column("A: x = 1\nB: c\nC: print x\nA -> B -> A, C", "in") == {"A": "c", "B": "c, x", "C": "x"}


def test_numbered_nodes_may_be_the_entry_and_the_exit():
    text = "1: entry\n2: x := x + y\n3: exit\n1 -> 2 -> 2, 3"
    assert (edges(text), messages(text)) == ("1>2 2>2,3 3>EXIT", [])


@pytest.mark.parametrize("statement", ["x = p->next", "p.next = 1", "if p->next > 0", "x = p->type"])
def test_a_field_raises_a_doubt_and_no_finding_about_its_record(statement):
    (finding,) = diagnose(drawn(f"A: p = q\nB: {statement}\nA -> B -> A, B"))
    assert "may be a field" in finding.message

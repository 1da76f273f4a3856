import pytest

from tacls.read.document import Document
from tests.helpers.commands import function_data, output
from tests.read.drawn.figures import drawn, edges, messages

LOOP = "1>2 2>3,4 3>2 4>EXIT"


@pytest.mark.parametrize(
    "text",
    [
        "1 -> 2\n2 -> 3, 4\n3 -> 2",
        "1 -> 2 -> 3 -> 2 -> 4",
        "1→2, 2→3, 2→4, 3→2",
        "1 --> 2; 2 => {3, 4}; 3 ⟶ 2",
        "1->2 2->3 2->4 3->2",
        "1 -> 2\n2 -> 3 4\n3 -> 2\n4 -> ∅",
        "1, 3 -> 2\n2 -> 3 and 4",
        "1 -> 2\n2 <-> 3\n2 -> 4",
        "(1) -> (2)\n(2) -> (3), (4)\n(3) -> (2)",
        "Block 1 -> Block 2\nBlock 2 -> Block 3, Block 4\nBlock 3 -> Block 2",
        "- 1 -> 2\n- 2 -> 3\n- 2 -> 4\n- 3 -> 2 (back edge)",
        "1 -> 2\n2 -> 3 (true), 4 (false)\n3 -> 2",
        "1 -> 2\n2 -T-> 3\n2 --no--> 4\n3 -> 2",
        "1 -> 2\n2 -> 3 [T]\n2 -> 4: false\n3 -> 2",
        "Edges: (1,2), (2,3), (2,4), (3,2).",
        "G = (V, E)\nV = {1, 2, 3, 4}, E = {(1,2), (2,3),\n(2,4), (3,2)}",
        "Consider the graph with edges 1->2, 2->3, 2->4 and 3->2.",
        "<1,2> <2,3> <2,4> <3,2>",
        "1 goes to 2.\n2 goes to 3 and 4.\n3 to 2",
        "n   succ   use   def\n1   2            a\n2   3,4    a\n3   2\n4          a",
        "1 -> 2\n2 -> 3\n  -> 4\n3 -> 2",
        "Block 1:\nBlock 2:\nBlock 3:\nBlock 4:\nB1 -> B2 -> B3 -> B2 -> B4",
        "1 2\n2 3\n2 4\n3 2",
        "1: 2\n2: 3, 4\n3: 2\n4: -",
        "1: 2\n2: 3 4\n3: 2\n4:",
        "{1: [2], 2: [3, 4], 3: [2], 4: []}",
        "succ(1) = {2}\nsucc(2) = {3, 4}\nsucc[3] = 2\nsucc(4) = ∅",
        "pred(1) = {}\npred(2) = {1, 3}\npred(3) = {2}\npred(4) = {2}",
        "1:\n  successors: 2\n2:\n  successors: 3, 4\n3:\n  -> 2\n4:",
        "Node  Successors\n1     2\n2     3, 4\n3     2\n4     -",
        "| From | To |\n|---|---|\n| 1 | 2 |\n| 2 | 3 |\n| 2 | 4 |\n| 3 | 2 |",
        "Entry -> 1 -> 2 -> 3 -> 2\n2 -> 4 -> EXIT",
        "Question 3 (10 points)\nFind the loops of this graph.\n```\n1->2\n2->3,4\n3->2\n```\n(a) Is 3 -> 2 a loop?",
        "１ －＞ ２\n2 —> 3，4\n3 -> 2",
    ],
)
def test_every_way_to_write_the_edges_gives_the_same_graph(text):
    assert edges(text) == LOOP
    assert drawn(text).units[0].function.guesses.doubt == ""


@pytest.mark.parametrize(
    "text",
    [
        "B1: x = 1\nB2: x = x + 1\nB3: print x\nB1 -> B2\nB2 -> B2, B3",
        "B1 -> B2 -> B2 -> B3\nB1:\n x = 1\nB2:\n x = x + 1\nB3:\n print x",
        "B1: x = 1 -> B2\nB2: x = x + 1; -> B2, B3\nB3: print x",
        "B1\nx = 1\n→ B2\n\nB2\nx = x + 1\nT -> B2\nF -> B3\n\nB3\nprint x",
        "[B1] x = 1\n[B2] x = x + 1\n[B3] print x\nEdges:\nB1 -> B2 -> B2 -> B3",
        "B1 { x = 1 }\nB2 {\n x = x + 1\n}\nB3 { print x }\nB1 -> B2 -> B2 -> B3",
        "B1  x = 1\nB2  x = x + 1\nB3  print x\nB1 -> B2 -> B2 -> B3",
        "Block B1 (entry):\nx = 1\nsucc: B2\nBlock B2:\nx++\ntrue: B2\nfalse: B3\nBlock B3 (exit):\nprint x",
        "B1: x = 1\nB2: x += 1; if x < 9 goto B2\nB3: print x\nB1 -> B2 -> B3",
        "B1 -> B2:\n x = 1\nB2 -> B2, B3:\n x = x + 1\nB3: [print x]",
        "B1 (succ: B2)\n x = 1\nB2 (succ: B2, B3)\n x = x + 1\nB3 = {y[x] = 0; print x}",
        "+-------+\n| B1    |\n| x = 1 |\n+-------+\n| B2  |\n| x++ |\n+-----+\nB1 -> B2 -> B2 -> B3",
        "基本块 B1：x = 1\n基本块 B2：x = x + 1\n流图的边：B1→B2，B2→B2，B2→B3",
        "<B1> x = 1\nB2) x = x + 1\nB3. print x\n1 -> 2 -> 2 -> 3",
        "B1 - x = 1\nB2 - x = x + 1\nB1 -> B2 -> B2 -> B3",
        "Block | Code | Successors\nB1 | x = 1 | B2\nB2 | x = x + 1 | B2, B3\nB3 | print x | -",
    ],
)
def test_every_way_to_write_the_blocks_gives_the_same_graph(text):
    assert edges(text) == "B1>B2 B2>B2,B3 B3>EXIT"
    assert [instr.dest for instr in drawn(text).units[0].function.instrs if instr.dest] == ["x", "x"]


def test_blocks_keep_their_names_in_dominators_and_loops():
    data = function_data("cfg", "-", stdin="A -> B\nB -> C, D\nC -> E\nD -> E\nE -> B, F")
    blocks = {block["name"]: block for block in data["blocks"]}
    assert [block["idom"] for block in blocks.values()] == [None, "A", "B", "B", "B", "E"]
    assert {name: block["frontier"] for name, block in blocks.items() if block["frontier"]} == {
        "B": ["B"], "C": ["E"], "D": ["E"], "E": ["B"]
    }  # fmt: skip
    assert [loop["blocks"] for loop in data["loops"]] == [["B", "C", "D", "E"]]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("A -> B -> A", "A>B B>A"),
        ("B2 -> B3\nB1 -> B2", "B1>B2 B2>B3 B3>EXIT"),
        ("A -> B -> C -> A\nENTRY -> B", "B>C A>B C>A"),
        ("A -> B -> C -> A\nThe entry node is C.", "C>A A>B B>C"),
        ("A -> B -> C -> A\nentry: C\nexit: B", "C>A A>B B>C,EXIT"),
        ("A -> B -> C -> A\nstart = B", "B>C A>B C>A"),
        ("loop -> done, loop\nstart -> loop", "start>loop loop>done,loop done>EXIT"),
        ("ENTRY: x = 1\nEXIT: print x\nENTRY -> EXIT", "Entry>Exit Exit>EXIT"),
        ("head: body, done\nbody: head\ndone:", "head>body,done body>head done>EXIT"),
        ("A -> B, C", "A>B,C B>EXIT C>EXIT"),
    ],
)
def test_the_entry_is_the_one_that_is_stated_or_evident(text, expected):
    assert (edges(text), messages(text)) == (expected, [])


def test_entry_may_have_several_arrows():
    data = function_data("cfg", "-", stdin="ENTRY -> A, B\nA -> C\nB -> C")
    assert [block["dominators"] for block in data["blocks"]] == [["A"], ["B"], ["C"]]


def test_every_view_follows_all_arrows_from_entry():
    text = "A: print x\nB: print y, z\nENTRY -> A, B"
    assert "y         x, z" in output("registers", "-", stdin=text)
    assert function_data("analyze", "-", "--analysis", "signs", stdin=text)["blocks"][1]["in"] == ["x=?", "y=?", "z=?"]
    assert "n0_2 -> n0_1" in output("cfg", "-", "--graph", "control-dependence", "--format", "dot", stdin=text)
    assert "has 1 of 2 statements" in output("slice", "-", "--line", 1, stdin=text)


def test_the_notation_is_named_with_the_lines_that_were_skipped():
    summary = output("notation", "-", stdin="Find the loops of this graph.\nA -> B")
    assert "a drawn graph" in summary and "Skipped:         line 1" in summary


@pytest.mark.parametrize("text", ["C -> A -> B -> C", "B1 -> B2 -> B1\nB5 -> B2", "Q -> R\nP -> R"])
def test_an_entry_that_is_in_doubt_is_said_to_be(text):
    assert "nothing shows whether the graph starts at" in function_data("cfg", "-", stdin=text)["warning"]
    assert "add an arrow from ENTRY" in messages(text)[0]


def test_an_unreachable_block_stays_in_the_graph():
    text = "B1 -> B2\nB3 -> B2"
    assert (edges(text), messages(text)) == ("B1>B2 B2>EXIT B3>B2", ["No arrow leads to B3, so it is unreachable"])


@pytest.mark.parametrize(("slip", "meant"), [("B33", "B3"), ("b3", "B3")])
def test_an_arrow_to_a_misspelt_block_gets_a_remark_and_a_fix(slip, meant):
    program = drawn(f"B1: x = 1\nB2: y = x\nB3: print y\nB1 -> B2\nB2 -> {slip}").program
    assert [each.fixes for each in program.remarks] == [((f"Change to {meant}", meant),)]
    assert program.units[0].function.guesses.doubt == f"{slip} may be a slip for {meant}"


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("B2 ->", "Expected the name of a block after this"),
        ("B2 -> B1,", "Expected the name of a block after this"),
        ("B2 -> B1 + 3", "Expected only names of blocks"),
        ("B2 -", "Expected an arrow"),
        ("↘ B2", "Expected an arrow"),
        ("z = 3", "This code is in no block"),
        ("B3: y = x +", "Expected"),
        ("B3: y =", "Expected a value after ="),
        ("B3: use {x, y", "brackets"),
        ("B3: if x <", "Expected a condition"),
        ("B3: goto B1; y = 2", "more code after it"),
    ],
)
def test_a_half_typed_line_gives_one_error(line, cause):
    (error,) = drawn(f"B1: x = 1\nB2: print x\nB1 -> B2\n{line}").program.errors
    assert (error.span.line, cause in error.message) == (3, True), error.message


@pytest.mark.parametrize(
    "text",
    [
        "L0: loadI 1 => r1\ncbr r1 -> L1, L2\nL1: jumpI -> L2\nL2: nop",
        "L1: nop\nbr -> L1",
        "a + b -> t1\nt1 -> x\nx -> y\nprint y",
        "1: 5 -> x\n2: x -> y\n3: x + y -> z\n4: print z",
        "a -> b\nb -> c\nc -> d\nprint d",
        "L1: p = p->next\nif p goto L1",
        "# B1 -> B2\nB1: x = 1\nB2: print x",
        "# language: tac\nB1: x = 1\nB2: print x\nB1 -> B2",
        "1: print x\n2: goto 1",
        "(LABEL,L4)\n(SUB,n,1,n)\n(GOTO,L4)",
        "0: begin_block,f,_,_\n1: jump,_,_,0",
        "L1: return\nL2: halt",
        "",
    ],
)
def test_a_listing_with_arrows_of_its_own_stays_a_listing(text):
    assert Document.of(text).program.language == "tac"


@pytest.mark.parametrize(
    "text", ["def f(x):\n  return x + 1\ndef main():\n  print(f(1))", "# language: pseudo\nA -> B\nB -> C"]
)
def test_pseudo_code_is_not_taken_for_a_graph(text):
    assert Document.of(text).program.language != "drawn"


def test_a_list_of_edges_stays_a_graph_while_its_blocks_are_filled_in():
    line = "head: x = y + 1"
    assert all(drawn(f"head -> body\nbody -> head\n{line[:end]}").units for end in range(len(line) + 1))


def test_the_arrows_may_follow_much_code():
    assert edges("B1:\n" + "x = 1\n" * 2500 + "B2: print x\nB1 -> B2") == "B1>B2 B2>EXIT"

"""Tables follow a course's conventions, and are as they always were without them."""

import json
import re

import pytest
from hypothesis import given, settings

from tacls import api
from tests.helpers.commands import function_data, output, sets, tacls
from tests.helpers.fixtures import printed
from tests.helpers.graphs import programs, text_of

EVERY_LINE = "L1: s = 0\nL2: k = 9\nL3: k = k - 1\nL4: if k > 0 goto L3\nL5: print s\n"
DEFINITIONS = "d1: u = 4\nd2: v = u + 1\nprint v\n"
FIGURE = "B1: x = 1\nB2: y = 2\nB3: print x, y\n"
SUM_LOOP = "# constants: N\na = 0\nL: b = a + 1\nc = c + b\na = b * 2\nif a < N goto L\nreturn c\n"


def blocks(text, *words):
    return {each["name"]: each["lines"] for each in function_data("cfg", "-", *words, stdin=text)["blocks"]}


def table(text, *words):
    """The heading and the rows."""
    lines = output("analyze", "-", *words, stdin=text).splitlines()
    return [re.split(r"  +", line) for line in (lines[1], *lines[3:])]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (EVERY_LINE, {"L1": [1, 2], "L3": [3, 4], "L5": [5, 5]}),
        (DEFINITIONS, {"B1": [1, 3]}),
        ("S1: x = 1\nprint x\nS2: y = 2\nS3: z = 3\n", {"S1": [1, 4]}),
        ("B1: d1: x = 1\nd2: y = 2\nB2: d3: x = y\nprint x\n", {"B1": [1, 2], "B2": [3, 4]}),
        ("D1: x = 1\nD2: x = x + 1\nif ? goto D2\n", {"B1": [1, 1], "D2": [2, 3]}),
        (FIGURE, {"B1": [1, 1], "B2": [2, 2], "B3": [3, 3]}),
        ("A: x = 1\nB: y = 2\n", {"A": [1, 1], "B": [2, 2]}),
        ("L1: x = 1\ny = 2\nL2: z = 3\n", {"L1": [1, 2], "L2": [3, 3]}),
        ("L1:\nx = 1\nL2:\ny = 2\n", {"L1": [1, 2], "L2": [3, 4]}),
    ],
)
def test_labels_that_only_name_statements_start_no_block(text, expected):
    assert blocks(text) == expected


def test_a_compiler_s_labels_do_not_name_definitions():
    text = "L1: L3: x = 1\ngoto L4\nL4: y = 2\ngoto L1\n"
    assert table(text, "--analysis", "reaching")[1][:3] == ["1", "x = 1", "x@1"]


def test_a_directive_or_a_flag_settles_the_blocks():
    assert len(blocks(EVERY_LINE + "# blocks: labels")) == 5
    assert blocks(FIGURE + "# Blocks: leaders") == {"B1": [1, 3]}
    assert len(blocks("x = 1\ny = 2\nL: print x\nprint y\n# blocks: statements")) == 4
    assert len(blocks(FIGURE + "# blocks: leaders", "--blocks", "labels")) == 3
    assert len(blocks("// blocks: statements\nx = 1;\ny = 2;", "--language", "toy")) == 2


@settings(max_examples=25)
@given(programs())
def test_a_label_on_every_line_changes_no_block_and_no_set(lines):
    plain = text_of(lines)
    labelled = "".join(f"L{at}: {line}\n" for at, line in enumerate(lines)) + plain.splitlines()[-1]
    assert list(blocks(labelled).values()) == list(blocks(plain).values())
    for analysis in ("live", "reaching"):
        assert sets("-", "--analysis", analysis, stdin=labelled) == sets("-", "--analysis", analysis, stdin=plain)


def test_a_phi_function_reads_on_its_edge_when_each_statement_is_a_block():
    text = "A: x1 = 1\nif ? goto C\nB: x2 = 2\nprint 0\nC: x3 = phi(A: x1, B: x2)\nprint x3\n"
    assert sets("-", "--blocks", "statements", stdin=text) == sets("-", stdin=text)


def test_a_label_that_names_a_statement_is_not_called_unused():
    assert "unused-label" not in output("check", "-", stdin=DEFINITIONS)
    assert "unused-label" in output("check", "-", stdin=FIGURE)


def test_tables_call_a_definition_by_its_label_and_programs_get_its_line():
    words = ("--analysis", "reaching", "--by", "block")
    assert table(DEFINITIONS, *words)[1] == ["B1", "1-3", "d1, d2", "∅", "∅", "d1, d2"]
    assert table(DEFINITIONS, *words[:2])[1][:3] == ["1", "d1: u = 4", "d1"]
    assert table(DEFINITIONS, *words, "--definitions", "lines")[1][2] == "u@1, v@2"
    assert table(FIGURE, *words)[1][2] == "x@1"
    assert sets("-", *words, stdin=DEFINITIONS)[3][0] == {"u@1", "v@2"}
    assert sets("-", *words, "--definitions", "labels", stdin=DEFINITIONS)[3][0] == {"d1", "d2"}
    assert "u@1, v@2" in output("analyze", "-", *words, "--format", "csv", stdin=DEFINITIONS)


def test_definitions_are_numbered_on_request_in_the_order_of_the_text():
    text = "for (i = 0; i < 9; i++)\n  s = i;\n// definitions: numbers"
    data = function_data("analyze", "-", "--language", "toy", "--analysis", "reaching", stdin=text)
    assert data["definitions"] == {"d1": "i@1", "d2": "i@1", "d3": "s@2"}
    assert data["statements"][-1]["gen"] == ["d3"]


@pytest.mark.parametrize("fact", ["d1", "u@1", "(u, 1)"])
def test_why_takes_any_name_of_a_definition(fact):
    words = ("analyze", "-", "--why", fact, "--line", 3)
    assert output(*words, stdin=DEFINITIONS).startswith("d1 reaches the point before line 3")


@pytest.mark.parametrize(
    ("text", "words", "universe"),
    [
        ("# order: w, c\nc = w + 1", (), ["w", "c"]),
        ("# order：w，c\nc = w + 1", (), ["w", "c"]),
        ("# order: z w\nc = w + z", (), ["z", "w", "c"]),
        ("# order: c, w\nc = w + 1", ("--bit-order", "w"), ["w", "c"]),
        ("# order: a, a/b\nx = a + b\ny = a / b", ("--analysis", "available"), ["a / b", "a + b"]),
        ("# order: d2, d1\nx = 1\ny = 2", ("--analysis", "reaching"), ["y@3", "x@2"]),
    ],
)
def test_the_order_of_bits(text, words, universe):
    data = function_data("analyze", "-", "--bits", *words, stdin=text)
    assert data["universe"] == universe
    assert data["blocks"][0]["gen_bits"] == "".join("01"[each in data["blocks"][0]["gen"]] for each in universe)


def test_a_symbolic_constant_is_in_no_set_and_needs_no_value():
    text = "k = 0\nL: k = k + 2\nif k < MAX goto L\nprint k\n"
    named = text + "# constants: MAX, k"  # k is assigned, so it is no constant
    assert sets("-", stdin=text)[3][0] == {"k", "MAX"}
    assert sets("-", stdin=named)[3][0] == {"k"}
    assert sets("-", "--analysis", "constants", stdin="x = N + 1\n# constants: N")[1][1] == {"x=NAC"}
    assert (tacls("check", "-", stdin=text).status, tacls("check", "-", stdin=named).status) == (1, 0)
    assert output("run", "-", "--set", "MAX=5", stdin=output("opt", "-", stdin=named)) == "6\n"


@pytest.mark.parametrize("prose", ["constants: MAX is the bound", "blocks: 3 in all", "order: as in the book"])
def test_prose_is_no_directive(prose):
    text = "B1: k = 0\nB2: print k, MAX\n"
    assert tacls("analyze", "-", "--bits", stdin=f"{text}# {prose}") == tacls("analyze", "-", "--bits", stdin=text)


def test_an_unknown_word_in_a_directive_is_named():
    text = "# convention: apel\nprint 1"
    assert "1:15: Unknown convention 'apel'. Did you mean 'appel'?" in tacls("analyze", "-", stdin=text).err
    assert [each["code"] for each in json.loads(output("check", "-", "--format", "json", stdin=text))] == [
        "ignored-directive"
    ]


def test_nielson_has_definitions_at_the_entry_and_in_their_own_kill():
    text = "if ? goto J\nv = 1\nJ: print v\n"
    rows = function_data("analyze", "-", "--analysis", "reaching", "--convention", "nielson", stdin=text)["statements"]
    assert (rows[2]["in"], rows[1]["kill"]) == (["v@?", "v@2"], ["v@?", "v@2"])
    reason = output("analyze", "-", "--convention", "nielson", "--why", "v@?", "--line", 3, stdin=text)
    assert "nothing since the entry assigns the variable" in reason


def test_nielson_allows_expressions_inside_conditions():
    text = "if k > m + n goto J\nk = 0\nJ: print k\n"
    assert sets("-", "--analysis", "available", "--convention", "nielson", stdin=text)[3][0] == {"m + n"}
    assert tacls("analyze", "-", "--convention", "nielson", stdin="x = a - - b + c").status == 1


def test_nested_expressions_run_and_are_optimised():
    text = "# convention: nielson\nread a\nb = a + 1\nc = 2 - (b - a) * (a + 1)\nd = a * (b + a)\nprint c, d\n"
    for command in ("opt", "lower"):
        rewritten = output(command, "-", stdin=text)
        assert rewritten != text
        assert printed(rewritten, words="3") == printed(text, words="3") == ["-2", "21"]


@pytest.mark.parametrize("expression", ["(a < b) * 1 - 3", "(a - b) / 1 * a"])
def test_a_rewrite_inside_a_nested_expression_keeps_its_grouping(expression):
    text = f"# convention: nielson\nread a\nread b\nprint {expression}\n"
    assert printed(output("opt", "-", stdin=text), words="2 7") == printed(text, words="2 7")


def test_use_and_def():
    text = "i = i + 1\nj = 2\n"
    assert table(text, "--by", "block")[1][2:4] == ["i", "i, j"]
    for book, defined in (("appel", "i, j"), ("dragon", "j")):
        heading, row = table(text, "--by", "block", "--convention", book)
        assert (heading[2:4], row[2:4]) == (["use", "def"], ["i", defined])


@pytest.mark.parametrize(
    ("book", "order", "passes"), [("default", "reverse", 2), ("appel", "reverse", 3), ("appel", "text", 7)]
)
def test_the_count_of_passes(book, order, passes):
    words = ("--trace", "--order", order, "--convention", book)
    assert function_data("analyze", "-", *words, stdin=SUM_LOOP)["trace"]["passes"] == passes


def test_the_book_s_layout_has_a_pair_of_columns_for_each_pass():
    text = "B1: i = 0\nB2: i = i + 1\nif ? goto B2\n"
    assert table(text, "--analysis", "reaching", "--by", "block", "--layout", "book")[:3] == [
        ["Block", "Lines", "GEN", "KILL", "IN 1", "OUT 1", "IN 2", "OUT 2"],
        ["B1", "1", "i@1", "i@2", "∅", "i@1 *", "∅", "i@1"],
        ["B2", "2-3", "i@2", "i@1", "i@1 *", "i@2 *", "i@1, i@2 *", "i@2"],
    ]


def test_many_passes_go_on_in_a_second_table():
    shown = output("analyze", "-", "--layout", "book", "--order", "text", stdin="nop\n" * 10 + "print x")
    assert re.findall(r"IN (\d+)\b(?! are)", shown) == [str(number) for number in range(1, 13)]
    assert "continued" in shown


def test_a_flag_overrides_a_directive_which_overrides_the_settings(tmp_path):
    (tmp_path / "tacls.toml").write_text('convention = "dragon"')
    path = tmp_path / "a.tac"

    def defined(text, *words):
        path.write_text(text)
        return function_data("analyze", path, *words)["blocks"][0]["kill"]

    assert defined("i = i + 1") == api.load(path).functions[0].analyze("live")["blocks"][0]["kill"] == []
    assert defined("i = i + 1\n# convention: appel") == ["i"]
    assert defined("i = i + 1\n# convention: appel", "--convention", "dragon") == []
    assert "def" in api.parse("i = 1", convention="appel").functions[0].table("live", layout="book")

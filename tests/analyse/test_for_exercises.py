"""The analyses that only exercises ask for, against naive definitions and on examples worked out here."""

import json
from itertools import product
from operator import and_, or_

import networkx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tacls.analyse.lattices.sign import sign_of, signs_of_operation
from tacls.present.hover.markdown import hover
from tacls.read.document import Document
from tacls.read.parsing.symbols import BY_SYMBOL
from tacls.represent.ir.meanings import meaning
from tacls.represent.ir.program import Semantics
from tacls.represent.ir.values import Fault
from tacls.support import limits
from tests.helpers.commands import function_data, output, sets, tacls
from tests.helpers.graphs import naive, programs, reached, successors_of, text_of

TWO_DEFINITIONS = "v = 1\nif ? goto J\nv = 2\nJ: print v\n"
IN_SSA = (
    "A: w0 = 0\nk0 = 0\nL: w1 = phi(A: w0, L: w2)\nk1 = phi(A: k0, L: k2)\nw2 = w1 + 1\nk2 = k1 + 1\nif k2 < 9 goto L\n"
)


def solved(analysis, text, *words):
    return sets("-", "--analysis", analysis, *words, stdin=text)


def why(analysis, text, fact, line, *words):
    words = ("analyze", "-", "--analysis", analysis, "--why", fact, "--line", line, "--format", "json", *words)
    return json.loads(output(*words, stdin=text))


def linked(lines):
    """Each definition and read, as lines from 1, with a path between them that does not assign the variable."""
    successors = successors_of(lines)
    for at, line in enumerate(lines):
        passable = {each: after for each, after in successors.items() if lines[each].dest != line.dest}
        for use in reached(passable | {"start": successors[at]}, "start") - {"start", len(lines)}:
            if line.dest in lines[use].reads:
                yield line.dest, at + 1, use + 1


@given(programs())
def test_chains_link_what_a_clear_path_links(lines):
    links, text = set(linked(lines)), text_of(lines)
    assert {(fact, use) for use, (facts, _) in solved("ud", text).items() for fact in facts} == {
        (f"{name}@{definition}", use) for name, definition, use in links
    }
    assert {(definition, fact) for definition, (_, facts) in solved("du", text).items() for fact in facts} == {
        (definition, f"{name}@{use}") for name, definition, use in links
    }


def test_chains_through_a_phi_function():
    assert solved("ud", IN_SSA)[3][0] == {"w0@1", "w2@5"}
    assert solved("du", IN_SSA)[6][1] == {"k2@4", "k2@7"}


def test_signs_and_pointers_through_a_phi_function():
    text = "A: p = &a\nx = 1\nif ? goto C\nB: q = &b\ny = 2\nC: r = phi(A: p, B: q)\nz = phi(A: x, B: y)\n"
    assert solved("points-to", text)[7][1] >= {"r→a", "r→b"}
    assert "z=+" in solved("signs", text)[7][1]


def test_why_a_chain_has_a_link():
    assert [step["line"] for step in why("ud", TWO_DEFINITIONS, "v@1", 4)["path"]] == [1, 2, 4]
    assert why("du", TWO_DEFINITIONS, "v@4", 3)["holds"]
    assert why("ud", TWO_DEFINITIONS, "v@1", 2)["reason"].endswith("this statement does not read v.")
    assert not why("du", "v = 1\nv = 2\nprint v", "v@3", 1)["holds"]


def test_the_steps_of_a_chain_are_those_of_the_sets_that_it_is_read_off():
    ud, reaching = (
        function_data("analyze", "-", "--analysis", each, "--trace", stdin=TWO_DEFINITIONS)
        for each in ("ud", "reaching")
    )
    assert ud["trace"] == reaching["trace"]


@given(programs())
def test_next_use(lines):
    text = text_of(lines)
    live = naive(lines, False, set(), set(), or_, lambda at, line, out: line.reads | (out - {line.dest}), True)
    actual = solved("next-use", text)
    for block in function_data("cfg", "-", stdin=text)["blocks"]:
        first, last = block["lines"][0], min(block["lines"][1], len(lines))
        for line in range(first, last + 1):
            later = range(line + 1, last + 1)
            nearest = {
                name: next((at for at in later if name in lines[at - 1].reads), "later") for name in live[line][1]
            }
            assert actual[line][1] == {f"{name}@{at}" for name, at in nearest.items()}


def test_next_use_as_the_book_attaches_it_to_a_statement():
    text = "t1 = m + n\nq = t1 * m\n"
    rows = function_data("analyze", "-", "--analysis", "next-use", stdin=text)["statements"]
    assert rows[0]["own"] == ["t1@2", "m@2", "n@never"]
    assert solved("next-use", text, "--convention", "dragon")[2][1] == {"m@later", "n@later", "q@later"}
    assert [why("next-use", text, fact, 1, "--after")["holds"] for fact in ("m@2", "m@3", "n")] == [True, False, False]


@pytest.mark.parametrize(("analysis", "holds"), [("next-use", True), ("faint", False)])
def test_why_takes_a_global_that_the_function_never_names(analysis, holds):
    assert why(analysis, "global g\nfunc f()\ncall f\nend", "g", 3)["holds"] == holds


def with_a_print(lines):
    return text_of(lines) + "print a\n"


@given(programs())
def test_faint(lines):
    names = {name for line in lines for name in (line.dest, *line.reads) if name} | {"a"}

    def transfer(at, line, faint):
        return faint if line.dest in faint or not line.dest else (faint | {line.dest}) - line.reads

    actual = solved("faint", with_a_print(lines))
    for line, expected in naive(lines, False, names, names - {"a"}, and_, transfer).items():
        assert actual[line] == expected
    for name in names:
        answer = why("faint", with_a_print(lines), name, 1)
        assert answer["holds"] == (name in actual[1][0])
        assert answer["holds"] or answer["path"][-1]["text"] == "print a"


def test_a_variable_that_only_feeds_itself_is_live_but_faint():
    text = "w = 0\nL: w = w + 1\nif ? goto L\nprint 1"
    assert (solved("live", text)[2][0], solved("faint", text)[2][0]) == ({"w"}, {"w"})
    assert solved("faint", IN_SSA)[2][1] == {"w0", "w1", "w2", "k1", "k2"}
    assert (
        function_data("analyze", "-", "--analysis", "faint", "--bits", stdin="x = y\nprint x")["blocks"][0]["in_bits"]
        == "10"
    )


@given(programs())
def test_post_dominators(lines):
    text = text_of(lines)
    graph = networkx.DiGraph((edge["from"], edge["to"]) for edge in function_data("cfg", "-", stdin=text)["edges"])
    graph.add_node("EXIT")
    blocks = function_data("analyze", "-", "--analysis", "post-dominators", stdin=text)["blocks"]
    for block, other in product(blocks, repeat=2):
        without = networkx.restricted_view(graph, [other["name"]], [])
        can_avoid = block is not other and networkx.has_path(without, block["name"], "EXIT")
        assert (other["name"] in block["in"]) == (not can_avoid)


SAMPLES = {"-": [-1, -2, -3], "0": [0], "+": [1, 2, 3]}


@pytest.mark.parametrize("op", ["+", "-", "*", "/", "%", "&&", "||", "<", "<=", ">", ">=", "==", "!=", "neg", "~", "!"])
def test_the_rules_of_signs_are_those_of_numbers(op):
    for signs in product("-0+", repeat=1 if op in ("neg", "~", "!") else 2):
        try:
            results = {meaning(BY_SYMBOL[op], Semantics())(*values) for values in product(*map(SAMPLES.get, signs))}
        except Fault:
            results = set()
        assert set(signs_of_operation(BY_SYMBOL[op], *signs)) == set(map(sign_of, results))


@given(programs())
def test_signs(lines):
    """Every literal here is positive, and the only operator is +."""

    def meet(a, b):
        return {name: "?" if "?" in (a.get(name), b.get(name)) else "+" for name in a | b}

    def transfer(at, line, signs):
        operands = [signs.get(each) if each.isalpha() else "+" for each in line.operands]
        result = None if None in operands else "?" if "?" in operands else "+"
        return {name: sign for name, sign in (signs | {line.dest: result}).items() if name and sign}

    text = text_of(lines)
    actual = solved("signs", text)
    for line, pair in naive(lines, True, {}, dict.fromkeys(solved("live", text)[1][0], "?"), meet, transfer).items():
        assert actual[line] == tuple({f"{name}={sign}" for name, sign in side.items()} for side in pair)


def test_nielson_keeps_sets_of_signs():
    text = "x = 0\nif ? goto J\nx = 5\nJ: y = x + 1\nz = -y\n"
    assert solved("signs", text)[5][1] == {"x=?", "y=?", "z=?"}
    assert solved("signs", text, "--convention", "nielson")[5][1] == {"x={0,+}", "y={+}", "z={-}"}
    assert why("signs", text, "x", 4)["reason"] == (
        "x has the sign ? before line 4: what reaches here is + from line 3, 0 from line 1."
    )


def test_signs_refuse_a_function_that_is_too_large(monkeypatch):
    monkeypatch.setattr(limits, "TABLE_FACTS", 1)
    assert "is more than the limit" in tacls("analyze", "-", "--analysis", "signs", stdin="x = y").err
    assert "**Signs**  \n*too large*" in hover(Document.of("x = y"), 0, 0, ["signs"]).markdown


_POINTER_STATEMENTS = st.tuples(
    st.sampled_from(["{} = &{}", "{} = &{}", "{} = {}", "{} = *{}", "*{} = {}"]), *[st.sampled_from("abcd")] * 2
)


def after_statement(form, left, right, pairs):
    def targets(name):
        return {target for pointer, target in pairs if pointer == name}

    value = {right} if "&" in form else targets(right)
    value = {each for cell in value for each in targets(cell)} if "= *" in form else value
    written = targets(left) if form[0] == "*" else {left}
    kept = {pair for pair in pairs if len(written) > 1 or pair[0] not in written}
    return kept | set(product(written, value))


@given(programs(), st.lists(_POINTER_STATEMENTS, min_size=14, max_size=14))
def test_points_to(lines, statements):
    """Each variable starts by pointing to itself, so no pointer is ever undefined."""
    rows = text_of(lines).splitlines()
    for at, (line, (form, left, right)) in enumerate(zip(lines, statements, strict=False)):
        rows[at] = rows[at].replace(str(line), form.format(left, right)) if line.dest else rows[at]
    start = {(name, name) for name in "abcd"}

    def transfer(at, line, pairs):
        is_reached = {pointer for pointer, _ in pairs} == set("abcd")
        return after_statement(*statements[at], pairs) if line.dest and is_reached else pairs

    actual = solved("points-to", "\n".join(["a = &a; b = &b; c = &c; d = &d", *rows]))
    for line, pair in naive(lines, True, set(), start, or_, transfer).items():
        assert actual[line + 1] == tuple({f"{pointer}→{target}" for pointer, target in side} for side in pair)


def test_memory_that_stands_for_many_cells_is_updated_weakly():
    text = "h = alloc 2\n*h = &a\nq = h + 1\n*q = &b\nr = *h\n"
    assert {fact for fact in solved("points-to", text)[5][1] if fact[0] == "r"} == {"r→a", "r→b"}
    assert "given h→alloc@1, alloc@1→a and alloc@1→b" in why("points-to", text, "r->a", 5, "--after")["reason"]


def test_two_allocations_on_one_line_have_different_names():
    assert solved("points-to", "p = alloc 1; q = alloc 1\nnop")[2][0] == {"p→alloc@1", "q→alloc2@1"}


def test_a_pointer_from_outside_may_point_anywhere():
    text = "func f(p, n)\nx = &a\ny = &x\nq = p + n\n*q = &b\nz = *q\n*z = 1\nend"
    assert solved("points-to", text)[6][1] >= {"p→?", "q→?", "x→a", "x→b", "z→?"}
    assert not any(fact[0] == "n" for fact in solved("points-to", text)[6][1])
    assert "x→?" in solved("points-to", "x = &a\ny = &x\ncall f\nprint *x")[4][0]


@pytest.mark.parametrize("analysis", ["ud", "du", "next-use", "faint", "post-dominators", "points-to", "signs"])
@pytest.mark.parametrize("format", ["table", "markdown", "latex", "csv"])
def test_every_format_with_and_without_steps(analysis, format):
    for words in ((), ("--by", "block"), ("--trace",), ("--layout", "book")):
        words = ("analyze", "-", "--analysis", analysis, "--format", format, *words)
        assert "sample" in output(*words, stdin=f"func sample()\n{IN_SSA}end")

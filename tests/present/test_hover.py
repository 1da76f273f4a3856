"""What the hover says, read as a student would."""

import re

import pytest

from tacls.analyse.catalog import ANALYSES, result_of
from tacls.present.hover.markdown import hover
from tacls.present.places import Places
from tacls.read.document import Document
from tacls.represent.control_flow.statements import statements_of
from tests.helpers.behaviour import random_document


def hovered(marked, language="tac", analyses=("live",)):
    """At the ^."""
    *above, before = marked[: marked.index("^")].split("\n")
    document = Document.of(marked.replace("^", ""), language)
    return hover(document, len(above), len(before), analyses).markdown


@pytest.mark.parametrize("language", ["tac", "bril"])
@pytest.mark.parametrize("name", ["live", "reaching", "available", "busy", "constants"])
def test_a_cell_lists_only_members_and_counts_the_rest(language, name):
    document = random_document(language, 3)
    unit = document.units[0]
    flow, places = document.flow(unit), Places(unit)
    for statement in flow.get(statements_of):
        text = hover(document, *unit.span(statement.start)[:2], [name]).markdown
        *_, row = (line for line in text.splitlines() if line.startswith("| "))
        before, after = (set(places.facts(each)) for each in result_of(flow, ANALYSES[name]).around(statement))
        _, in_cell, out_cell, change = re.split(r" \| ", row)
        gained, _, lost = change.partition("loses")
        for cell, facts in ((in_cell, before), (out_cell, after), (gained, after - before), (lost, before - after)):
            listed = {each.replace("\\|", "|") for each in re.findall("`([^`]+)`", cell)}
            more = re.search(r"\+(\d+).more", cell)
            assert {each for each in listed if "…" not in each} <= facts, text
            assert len(listed) + int(more[1] if more else 0) == len(facts), text
            assert listed or not facts, text
            assert not re.search(r"~~|\*\*`", cell), text


@pytest.mark.parametrize(
    ("marked", "lead"),
    [
        (
            "read a\n^x = a\nprint x",
            "`x` is **live** after this line: its next use is on line 3. It gets its value here.",
        ),
        (
            "read a\nprint ^a",
            "`a` is **not live** after this line: no path from here reads this value. Its value comes from line 1.",
        ),
        ("x = 1\nif ? goto L\nx = 2\nL: print ^x", "Its value comes from line 1 or line 3. Its range is `[1, 2]`."),
        ("if ? goto L\nx = 2\nL: print ^x", "Its value comes from line 2. Some path does not assign it."),
        ("read a\nprint a ^* 2", "`a * 2` is **not available** before this line: nothing else computes it."),
        ("print ^x", "Nothing assigns it before this line."),
        ("func f(a)\nreturn ^a\nend", "Its value comes from the caller."),
        ("# outputs: x\n^x = 1", "it is needed after the exit. It gets its value here. It is always `1`."),
        ("global g\ng = 1\nf()\nprint ^g", "Its value comes from line 2. A call or a pointer may also assign it."),
        (
            "read i\nL: i = ^i - 2\ngoto L",
            "on this line, next time round. Its value comes from line 1 or this line, the time before. "
            "It falls by 2 each time round the loop.",
        ),
        ("# note\n(5) read a\n(6) print ^a\n(7) print a", "its next use is at (7). Its value comes from (5)."),
    ],
)
def test_the_lead(marked, lead):
    assert hovered(marked).split("\n\n")[0].replace("  \n", " ").endswith(lead)


def test_a_declaration_gives_no_value():
    assert "It has no value yet." in hovered("int f() { int ^x; x = 1; return x; }", "toy")


def test_variables_that_are_not_constants_are_named_and_explained():
    text = hovered("".join(f"read v{n}\n" for n in range(9)) + "^nop", analyses=["constants"])
    assert "| Constants | `v0=NAC`, `v1=NAC`, " in text
    assert "NAC means not a constant." in text


def test_it_says_why_nothing_is_checked():
    first_line = hovered("#define A(x) x\nint f() { ^return 1; }", "toy").split("\n")[0]
    assert first_line.startswith("**Warning: a preprocessor")
    assert first_line.endswith("Nothing is checked here.**")

"""What the hover says, read as a student would."""

import re

import pytest

from tacls.analyse.catalog import ANALYSES, result_of
from tacls.analyse.shared.variables import shown_variables
from tacls.present.hover.markdown import hover
from tacls.present.hover.sets import Client
from tacls.present.places import Places
from tacls.read.document import Document
from tacls.represent.control_flow.statements import statements_of
from tacls.support import limits
from tests.helpers.behaviour import random_document


def hovered(marked, language="tac", analyses=("live",)):
    """At the ^."""
    *above, before = marked[: marked.index("^")].split("\n")
    document = Document.of(marked.replace("^", ""), language)
    return hover(document, len(above), len(before), analyses).markdown


def lines_of(text):
    """What follows each name such as IN or gains, in either form of the hover."""
    text = text.replace("&nbsp;&nbsp;", "").replace("&nbsp;", " ").replace("\u00a0", " ").replace("\\|", "|")
    rows = re.findall(r"^\| [^|]* \| (.+?) \| (.+) \| (?:(?:gains|loses) .*)? \|$", text, re.M)
    found = dict(rows or re.findall(r"^(IN = OUT|IN|OUT|gains|loses): (.*?) *$", text, re.M))
    found |= dict(re.findall(r"(gains|loses) (`.*?`)(?:;| *\|?$)", text, re.M))
    return found | dict.fromkeys(("IN", "OUT") if "IN = OUT" in found else (), found.get("IN = OUT"))


def facts_in(words, variables):
    """The set that a reader takes the words for."""
    facts, unnamed = set(), set(variables)
    for part in words.split("; "):
        named = re.findall("`([^`]+)`", part)
        if "(NAC)" in part or "all are NAC" in part:
            facts |= {f"{name}=NAC" for name in named or unnamed}
        elif "any sign" in part:
            facts |= {f"{name}=?" for name in named or unnamed}
        elif "undefined" not in part:
            facts |= set(named)
        unnamed -= {each.partition("=")[0] for each in named}
    return facts


@pytest.mark.parametrize("client", [Client(), Client(draws_tables=True)], ids=["lines", "table"])
@pytest.mark.parametrize("language", ["tac", "bril"])
@pytest.mark.parametrize(
    "name", ["live", "reaching", "available", "busy", "constants", "conditional-constants", "signs"]
)
def test_the_words_give_exactly_the_sets(language, name, client, monkeypatch):
    monkeypatch.setattr(limits, "SHOWN_FACTS", 1000)
    document = random_document(language, 3)
    unit = document.units[0]
    flow, places = document.flow(unit), Places(unit)
    of_arrays = {"A=NAC", "B=NAC", "A=?", "B=?"}  # some analyses list them, and some do not
    for statement in flow.get(statements_of):
        text = hover(document, *unit.span(statement.start)[:2], [name], client).markdown
        before, after = (set(places.facts(each)) for each in result_of(flow, ANALYSES[name]).around(statement))
        lines = lines_of(text)
        for side, facts in (("IN", before), ("OUT", after), ("gains", after - before), ("loses", before - after)):
            assert facts_in(lines.get(side, ""), shown_variables(flow)) ^ facts <= of_arrays, text


@pytest.mark.parametrize(("size", "ending"), [(40, "`v37@38`"), (41, "`v37@38`, +1 more")])
def test_forty_facts_are_shown_with_the_statements_own_first(size, ending):
    text = "".join(f"read v{n}\n" for n in range(size - 1)) + f"^x = v{size - 2}"
    after = lines_of(hovered(text, analyses=["reaching"]))["OUT"]
    assert after.startswith(f"`v{size - 2}@{size - 1}`, `x@{size}`, `v0@1`, ")
    assert after.endswith(ending)


def test_what_a_statement_changes_is_kept_when_even_its_own_facts_are_too_many():
    text = "".join(f"if ? goto L{n}\ni = {n}\nL{n}: nop\n" for n in range(50)) + "^x = i"
    assert lines_of(hovered(text, analyses=["reaching"]))["OUT"].endswith("`x@151`, +11 more")


def test_a_long_change_is_listed_in_full_on_a_line_of_its_own():
    text = "read i\n" + "".join(f"print i + {n}\n" for n in range(9)) + "^read i"
    assert f"\nloses: {', '.join(f'`i + {n}`' for n in range(9))}" in hovered(text, analyses=["available"])


def test_a_very_long_fact_leads_to_the_whole_set():
    document = Document.of(f"read {'v' * 200}")
    assert "…`, [in\u00a0full](there " in hover(document, 0, 0, ["reaching"], Client(link="there")).markdown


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


READS = "read a\nread b\nread c\n"


@pytest.mark.parametrize(
    ("name", "marked", "after"),
    [
        ("constants", READS + "j = 1\n^k = 8", "`k=8`, `j=1`; the others are not constant (NAC)"),
        ("constants", READS + "^k = 8\nt = k", "`k=8`; `t` is undefined; the others are not constant (NAC)"),
        ("constants", "^read x\n" + READS, "`x` is not constant (NAC); the others are undefined"),
        ("constants", READS + "^nop", "no variable is constant (all are NAC)"),
        ("constants", "^nop\n" + READS, "every variable is undefined"),
        ("signs", READS + "^k = 8", "`k=+`; the others may have any sign"),
        ("intervals", READS + "^k = 8\nt = k", "`k=[8, 8]`; the others may hold anything"),
        ("intervals", READS + "return\n^k = 8", "`unreachable`"),
        ("points-to", "func f(a, b, c)\n*a = 1\n*b = 1\n^*c = 1\nend", "`c`, `a`, `b` may point anywhere"),
    ],
)
def test_what_is_not_known_is_said_once(name, marked, after):
    assert lines_of(hovered(marked, analyses=[name]))["OUT"] == after


def test_it_says_why_nothing_is_checked():
    first_line = hovered("#pragma pack(1)\nint f() { ^return 1; }", "toy").split("\n")[0]
    assert first_line.startswith("**Warning: a preprocessor")
    assert first_line.endswith("Nothing is checked here.**")

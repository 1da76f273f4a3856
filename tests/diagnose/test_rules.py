import re

import pytest

from tacls.diagnose.catalog import RULES
from tacls.diagnose.checking import diagnose
from tacls.diagnose.fixes.fix_all import fix_all
from tacls.diagnose.fixes.quick_fixes import ignoring, quick_fixes
from tacls.diagnose.settings import Settings
from tests.helpers.behaviour import Baseline
from tests.helpers.commands import PROJECT
from tests.helpers.fixtures import document, findings, fixed
from tests.helpers.rule_reference import reference

EXAMPLES = {
    code: found for code in RULES if (found := re.search(r"```(\w+)\n(.*?)```", RULES[code].documentation(), re.S))
}


def test_the_reference_page_is_current():
    assert (PROJECT / "docs/rules.md").read_text() == reference(), "Run make docs"


@pytest.mark.parametrize("code", sorted(RULES.keys() - {"limit-reached", "wrong-answer"}))  # tests/grade has that
def test_the_documented_example_is_reported_and_its_fix_mends_it(code):
    before = document(EXAMPLES[code][2], EXAMPLES[code][1])
    diagnostic = next(each for each in diagnose(before) if each.code == code)
    fixes = list(quick_fixes(before, diagnostic))
    assert bool(fixes) == ("**Fix" in RULES[code].documentation())
    for fix in fixes:
        after = before.edited(fix.edits)
        assert code not in [each.code for each in diagnose(after)], fix.title
        assert fix.safe == ("(safe)" in RULES[code].documentation())
        if fix.safe:
            Baseline(before).check(after, fix.title)
    if ignore := ignoring(before, diagnostic):
        assert diagnostic.span not in [each.span for each in diagnose(before.edited(ignore.edits)) if each.code == code]


MARKED = [
    """
    read a
    t1 = a * a      # dead-store
    t2 = t1 + 1     # dead-store
    i = 0           # dead-store
    L: i = i + 1    # dead-store
    if ? goto L
    print a
    """,
    """
    read a
    x = a + 1
    y = a + 1       # dead-store
    print x
    """,
    """
    k = 0
    if k goto L     # constant-condition
    return k
    L: x = 1 / 0    # unreachable-code
    y = u
    print y
    """,
    """
    print c         # uninitialized-use
    print c
    x = a[0]
    print x
    """,
    """
    k = 1
    if k == 0 goto L    # constant-condition
    x = f()
    L: print x
    """,
    """
    x = 1.5 / 0
    y = 1 % 0       # division-by-zero
    z = 1           # tacls: ignore[dead-store]
    print x, y
    """,
]


@pytest.mark.parametrize("text", MARKED)
def test_each_marked_line_gets_its_one_finding(text):
    marks = enumerate((re.search(r"# ([a-z-]+)$", line) for line in text.lstrip("\n").split("\n")), 1)
    assert findings(text) == [(line, mark[1]) for line, mark in marks if mark]


def test_a_literal_endless_loop_is_not_a_constant_condition():
    assert findings("while (1) { if (input()) break; }", "toy") == []


def reasons(text, code):
    diagnostic = next(each for each in diagnose(document(text)) if each.code == code)
    return [(span.line + 1, note) for span, note in diagnostic.related]


def test_findings_say_why():
    assert reasons("x = 1\nx = f()\nprint x", "dead-store") == [(2, "x is overwritten here before any read")]
    assert (2, "the path that skips the assignment finds the condition true here") in reasons(
        "read n\nif n goto L\nx = 1\nL: print x", "possibly-uninitialized"
    )
    diamond = "read a\nif a goto L\nprint a + 1\ngoto M\nL: print a + 1\nM: print a + 1"
    assert sorted(reasons(diamond, "redundant-expression")) == [(line, "a + 1 is computed here") for line in (3, 5)]
    assert reasons("n = 0\nread a\nprint a / n", "division-by-zero") == [(1, "n is 0 from here")]


def test_fix_all_leaves_ignored_lines_and_guesses():
    text = "x = 1  # tacls: ignore\ny = 2\nprint u\n"
    assert fix_all(document(text), Settings()).source.text == text.replace("y = 2\n", "")


def test_a_dead_store_goes_together_with_the_dead_load_that_reads_it():
    text = "a = 1\np = &a\nb = *p\nprint 0\n"
    assert fixed(text, "Remove the dead store to a") == "p = &a\nprint 0\n"

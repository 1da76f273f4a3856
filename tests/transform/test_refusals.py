"""Where a rewrite would be wrong, it is not made."""

from textwrap import dedent

import pytest

from tests.helpers.fixtures import after_passes, findings, titles

REFUSALS = {
    "a store may change a load through a parameter": (
        "cse,gvn",
        "func main(a, b); x = a[0]; b[0] = 1; y = a[0]; print x, y; end",
    ),
    "a call may change a load": ("cse,gvn", "x = a[0]; g(); y = a[0]; print x, y"),
    "a call may change a global": ("fold", "global g; g = 1; f(); print g"),
    "a pointer may change a variable": ("fold", "x = 1; p = &x; *p = 2; print x"),
    "a pointer may read a variable": ("dce", "p = &x; x = 1; print *p"),
    "input and calls are never the same twice": ("cse,gvn", "read a; read b; c = f(); d = f(); print a, b, c, d"),
    "allocations are never the same twice": ("cse,gvn", "p = alloc 1; q = alloc 1; print p == q"),
    "an operand changed": ("cse,gvn", "read a; x = a + 1; read a; y = a + 1; print x, y"),
    "the source of a copy changed on one path": ("copy-prop", "read y; x = y; if ? goto L; read y; L: print x"),
    "both sides of the copy are needed": ("coalesce", "read a; b = a; L: a = a + 1; print a, b; if ? goto L"),
    "division by zero": ("fold", "x = 1 / 0; print x"),
    "an unassigned name may be an input": ("fold", "if ? goto L; x = 10; L: print x"),
    "floats have no identities": (
        "simplify",
        "declare float a; read a; x = a * 0; y = a - a; z = a + 0; print x, y, z",
    ),
    "overflow decides the comparison": ("simplify", "read x; y = x - 2; if y > x goto L; print 1; L: print 2"),
    "an iteration may skip it": ("licm", "read a; read b; L: if ? goto M; x = a / b; print x; M: if ? goto L"),
    "a division stays below output": ("licm", "read a; read b; L: print 1; x = a / b; print x; if ? goto L"),
    "a division stays below output in an arm": (
        "hoist",
        "read a; if ? goto L; print 1; x = 1 / a; return x; L: y = 1 / a; return y",
    ),
    "a store in the loop may change the load": ("licm", "read i; L: x = a[0]; a[i] = 5; print x; if ? goto L"),
    "one arm does not compute it": ("hoist,pre", "read a; if ? goto L; x = a * a; print x; L: print a"),
    "one arm never ends": ("hoist,pre", "read a; if ? goto L; x = 1 / a; y = x; return y; L: goto L"),
    "an endless loop stays endless": ("dce,clean-cfg", "L: goto L"),
    "the variable is not only stepped": ("strength-reduce", "read i; L: x = 4 * i; print x; i = i * i; if ? goto L"),
    "the multiple may overflow": (
        "eliminate-ivs",
        "read n; i = 0; t = 0; L: print t; i = i + 1; t = t + 4; if i < n goto L",
    ),
    "both arms need it": ("sink", "read a; x = a * a; if a goto L; print x; return; L: print x"),
    "the loop tests at its bottom": ("rotate-loops", "read i; L: i = i + 1; if i < 9 goto L; print i"),
    "the graph is reducible": ("split-nodes", "L: print 1; if ? goto L"),
}


@pytest.mark.parametrize("why", REFUSALS)
def test_refusal(why):
    passes, program = REFUSALS[why]
    text = program.replace("; ", "\n")
    assert "syntax-error" not in dict(findings(text)).values()
    assert after_passes(text, passes) == text


def test_differently_named_arrays_are_distinct():
    assert "y = x" in after_passes("x = a[0]\nb[0] = 1\ny = a[0]\nprint x, y", "cse")


def test_a_holder_that_changed_gives_way_to_a_temporary():
    offered = titles("read a\nx = a + 1\nprint x\nread x\ny = a + 1\nprint x, y")
    assert [title for title in offered if "Reuse" in title] == ["Reuse a + 1 through a new temporary"]


def test_an_unsafe_rewrite_says_so_and_needs_the_flag():
    text = REFUSALS["the multiple may overflow"][1].replace("; ", "\n")
    assert "Test t instead of i (unsafe: assumes no overflow)" in titles(text)
    assert "i < n" in after_passes(text)
    assert "i < n" not in after_passes(text, "eliminate-ivs", assume_no_overflow=True)


def test_the_pipeline_skips_what_would_execute_more():
    text = dedent("""\
        read i
        L: if ? goto M
        x = 4 * i
        print x
        M: i = i + 1
        if ? goto L
    """)
    assert after_passes(text) == text
    assert after_passes(text, "strength-reduce") != text


def test_a_block_that_a_phi_function_counts_on_is_not_emptied():
    text = "read c\nif c goto B2\ngoto B3\nB2: x = c + 2\nB3: x = phi(1, 2)\nprint x\n"
    assert after_passes(text, "dce") == text

"""Forwarding of stores to loads, and removal of dead stores to memory."""

import pytest

from tests.helpers.fixtures import after_passes, fixed, lines


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("read i; j = i + 1; a[i] = 5; a[j] = 6; x = a[i]; print x", "x = 5"),
        ("read v; a[0] = v; if ? goto L; a[4] = 1; L: x = a[0]; print x", "x = v"),
        ("read v; if ? goto L; a[0] = v; goto M; L: a[0] = v; M: x = a[0]; print x", "x = v"),
        ("y = a[0]; a[1] = 2; x = a[0]; print x, y", "x = y"),
        ("p = alloc 4; q = p + 1; r = q + 1; p[2] = 7; *q = 1; x = *r; print x", "x = 7"),
        ("func f(); print 1; end; a[0] = 3; f(); x = a[0]; print x", "x = 3"),
    ],
)
def test_a_load_is_forwarded(before, after):
    assert after in after_passes(lines(before), "forward-stores").splitlines()[-2]


@pytest.mark.parametrize(
    "program",
    [
        "read i; read j; a[i] = 5; a[j] = 6; x = a[i]; print x",
        "read v; a[0] = v; read v; x = a[0]; print x, v",
        "if ? goto L; a[0] = 1; L: x = a[0]; print x",
        "a[0] = 3; unknown(); x = a[0]; print x",
        "func f(); a[0] = 4; end; a[0] = 3; f(); x = a[0]; print x",
        "i = 0; L: x = a[i]; print x; a[i] = 5; i = i + 1; if i < 3 goto L",
        "v = 1; p = &v; *p = 2; v = 3; x = *p; print x",
        "FUNCTION main :; DEC a 8; p := &a; q := p + #2; *p := #1; *q := #2; x := *p; WRITE x; RETURN #0",
    ],
)
def test_a_load_stays(program):
    assert after_passes(lines(program), "forward-stores") == lines(program)


@pytest.mark.parametrize(
    ("before", "gone"),
    [
        ("read i; j = i + 1; a[i] = 5; print a[j]; a[i] = 6", "a[i] = 5"),
        ("a[0] = 1; if ? goto L; a[0] = 2; return; L: a[0] = 3", "a[0] = 1"),
        ("p = alloc 2; p[0] = 1; print p[0]; p[0] = 2", "p[0] = 2"),
        ("func f(p); q = p + 1; *q = 1; free p; end; r = alloc 2; f(r); print 1", "*q = 1"),
        ("p = alloc 9; i = 0; L: p[i] = i; i = i + 1; if i < 9 goto L; print i", "p[i] = i"),
    ],
)
def test_a_dead_store_goes(before, gone):
    text = lines(before)
    assert after_passes(text, "dead-memory-stores").split() == text.replace(gone, "").split()


@pytest.mark.parametrize(
    "program",
    [
        "a[0] = 1; print 2",
        "read i; a[0] = 1; print a[i]; a[0] = 2",
        "a[0] = 1; if ? goto L; a[0] = 2; L: print 3",
        "func f(); print a[0]; end; a[0] = 1; f(); a[0] = 2",
        "func f(); p = alloc 1; *p = 1; return p; end; q = f(); print *q",
        "func f(); p = alloc 1; *p = 1; a[0] = p; end; f(); q = a[0]; print *q",
        "global g; func f(); p = alloc 1; g = p; *p = 1; end; f(); print *g",
        "p = &v; *p = 1; print v; *p = 2; print v",
        "p = alloc 9; p[0] = 1; i = 0; L: print p[i]; j = i + 1; p[j] = i; i = j; if i < 3 goto L",
        "declare int a[4]; t1 = &a; *t1 = 5",
        "# outputs: p; p = alloc 1; *p = 1",
        "i = 0; L: a[i] = 1; if i > 1 goto M; i = i + 1; goto L; M: print i",
    ],
)
def test_a_store_stays(program):
    assert after_passes(lines(program), "dead-memory-stores") == lines(program)


def test_a_store_is_not_dead_because_the_next_iteration_writes_another_cell():
    text = lines("i = 0; L: j = i + 0; a[j] = 1; i = i + 1; if i < 3 goto L; a[j] = 2")
    assert after_passes(text, "dead-memory-stores") == text


def test_toy_keeps_side_effects_and_conversions():
    text = "int main() { char a[2]; int i = 0; a[i++] = 1; a[0] = input(); a[1] = 0; print(a[0] + i); }"
    assert "{ char a[2]; int i = 0; i++; a[0] = input();" in after_passes(text, "fold,dead-memory-stores", "toy")
    text = "int main() { char a[2]; int v = input(); a[0] = v; a[1] = 0; print(a[0]); }"
    assert after_passes(text, "forward-stores", "toy") == text


def test_both_are_actions_in_bril():
    text = """
        @main(n: int) {
          two: int = const 2;
          p: ptr<int> = alloc two;
          one: int = const 1;
          q: ptr<int> = ptradd p one;
          store p n;
          store q two;
          x: int = load p;
          print x;
          free p;
        }
    """
    assert "x: int = id n;" in fixed(text, "Reuse n for load p", "bril")
    assert "store q" not in fixed(text, "Remove the dead store to memory", "bril")

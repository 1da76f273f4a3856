"""The call graph and the summaries, against answers worked out by hand and against real runs."""

import inspect
import random
import sys

import networkx
import pytest

from tacls.analyse.calls.call_graph import CallGraph
from tacls.analyse.calls.summaries import Summaries
from tacls.analyse.shared.aliases import ANYWHERE, parameter
from tacls.analyse.shared.call_summary import Effect
from tacls.read.document import Document
from tests.helpers.behaviour import inputs
from tests.helpers.call_watching import check_summaries
from tests.helpers.programs import NOTATIONS, random_calls


def summary(text, language="toy", name="f"):
    return Document.of(text, language).get(Summaries).of(name)


def test_effects_pass_through_callers_and_recursion():
    text = """int g, h, k, table[4]; int odd(int n);
        int f(int n) { if (n == 0) return g; return odd(n - 1); }
        int odd(int n) { int g = 1; if (n == 0) { h = table[0]; print(g); } return f(n - 1); }"""
    for name in ("f", "odd"):
        found = summary(text, name=name)
        assert (found.reads, found.writes, found.loads, found.stores) == ({"g"}, {"h"}, {"table"}, set())
        assert (found.effects, found.returns) == ({Effect.OUTPUT}, "maybe")


def test_memory_is_named_as_the_caller_knows_it():
    text = """int table[4];
        void copy(int to[], int from[]) { to[0] = from[0]; }
        int f(int n, int p[]) { int own[1]; copy(own, p); copy(table, own); return n; }"""
    assert summary(text, name="copy")[2:4] == ({parameter(1)}, {parameter(0)})
    assert summary(text)[2:4] == ({parameter(1)}, {"table"})
    assert summary("func f(p)\nq = *p\n*q = 1\nend", "tac")[2:4] == ({parameter(0)}, {ANYWHERE})
    assert summary("func f(p, q)\np = q\n*p = 1\nend", "tac").stores >= {parameter(1)}


@pytest.mark.parametrize(
    "language, text, is_pure",
    [
        ("toy", "int f(int n) { int a[2]; a[0] = n; return a[0]; }", True),
        ("toy", "int g; int f(int n) { return abs(n) + g; }", True),
        ("toy", "int f(int n) { static int count; return ++count; }", False),
        ("toy", "int f(int n) { assert(n > 0); return n; }", False),
        ("toy", "int f(int n) { return getint(); }", False),
        ("toy", 'int f(int n) { int x; scanf("%d", &x); return n; }', False),
        ("tac", "func f(n)\nx = a[n]\nreturn x\nend", True),
        ("tac", "func f(n)\na[n] = 1\nreturn n\nend", False),
        ("tac", "func f(n)\np = &n\nreturn p\nend", False),
        ("bril", "@f(n: int): ptr<int> {\np: ptr<int> = alloc n;\nret p;\n}", False),
        ("bril", "@f(n: int): int {\np: ptr<int> = alloc n;\nstore p n;\nx: int = load p;\nfree p;\nret x;\n}", True),
        ("bril", "@f(p: ptr<int>) {\nfree p;\n}", False),
    ],
)
def test_purity(language, text, is_pure):
    found = summary(text, language)
    assert (found.is_pure, found.is_unknown) == (is_pure, False)


@pytest.mark.parametrize(
    "language, text",
    [
        ("toy", "int other(int n); int f(int n) { return other(n); }"),
        ("toy", "int f(int n) { return n +; }"),
        ("toy", "int f(int n) { return n; } int f(int n) { return n; }"),
        ("toy", "int f(int n) { return abs(n); }\n/* int abs(int n) {"),
        ("tac", "func f(n)\nlog(n)\nreturn n\nend"),
        ("tac", "func f(n)\nx = abs(n, n)\nreturn x\nend"),
        ("tac", "func f(n)\nx = n frob 2\nreturn x\nend"),
        ("tac", "func f(n)\nparam n\nreturn n\nend"),
        ("tac", "func g(n)\nreturn n\nend\nfunc f(n)\nx = call g, 1\nreturn x\nend"),
        ("tac", "func g(n)\nreturn n\nend\nfunc f(n)\nx = g(n, n)\nreturn x\nend"),
        ("tac", "f:\nBeginFunc 4\n_tmp0 = *(this)\n_tmp1 = ACall _tmp0\nReturn _tmp1\nEndFunc"),
    ],
)
def test_what_is_in_doubt_may_do_anything(language, text):
    found = summary(text, language)
    assert (found.is_unknown, found.is_pure, found.returns) == (True, False, "maybe")


@pytest.mark.parametrize(
    "body, returns, is_harmless",
    [
        ("return n * 2;", "surely", True),
        ("return 2 / n;", "surely", False),
        ("int x; if (n) x = 1; return x;", "surely", False),
        ("if (n) return 1;", "surely", False),
        ("for (int i = 0; i < n; i++) for (int j = n; j > i; j--) s += j; return s;", "surely", True),
        ("for (int i = 0; i <= 10; i += 3) s += i; return s;", "surely", True),
        ("for (int i = 0; i <= n; i++) s += i; return s;", "maybe", False),
        ("for (int i = 0; i < n; i += 2) s += i; return s;", "maybe", False),
        ("for (int i = 0; i <= 2147483647; i++) s += i; return s;", "maybe", False),
        ("for (int i = 0; i < n; i++) n++; return s;", "maybe", False),
        ("for (int i = 0; i < n;) if (s) i++; return s;", "maybe", False),
        ("for (int i = 0; i != n; i++) s++; return s;", "maybe", False),
        ("for (int i = 0; ; i++) if (s) if (i >= n) return s;", "maybe", False),
        ("return n ? f(n - 1) : 0;", "maybe", False),
        ("if (n) exit(1); return 0;", "maybe", False),
        ("while (1) s++;", "never", False),
        ("return f(n - 1);", "never", False),
        ("if (n) exit(1); else abort();", "never", False),
    ],
)
def test_returning(body, returns, is_harmless):
    found = summary(f"int f(int n) {{ int s = 0; {body} }}")
    assert (found.returns, found.is_harmless) == (returns, is_harmless)


def test_groups_are_the_strongly_connected_components():
    for seed in range(20):
        chooser, names = random.Random(seed), [f"f{number}" for number in range(9)]
        edges = networkx.DiGraph({name: chooser.sample(names, chooser.randint(0, 2)) for name in names})
        text = "".join(f"@{name} {{\n{''.join(f'call @{to};' for to in edges[name])}\n}}\n" for name in names)
        groups = CallGraph(Document.of(text, "bril")).group_of
        assert set(map(frozenset, groups.values())) == set(
            map(frozenset, networkx.strongly_connected_components(edges))
        )
        order = list(groups)
        assert all(order.index(to) < order.index(name) or to in groups[name] for name, to in edges.edges)


def test_a_long_chain_of_calls_needs_no_deep_stack():

    text = "".join(f"@f{number} {{\ncall @f{number + 1};\n}}\n" for number in range(400)) + "@f400 {\nprint;\n}"
    summaries, limit = Document.of(text, "bril").get(Summaries), sys.getrecursionlimit()
    sys.setrecursionlimit(len(inspect.stack(0)) + 100)
    try:
        assert summaries.of("f0").effects == {Effect.OUTPUT}
    finally:
        sys.setrecursionlimit(limit)


def test_runs_stay_within_the_summaries():
    checked = set()
    for number, (notation, language) in enumerate(NOTATIONS.items()):
        for seed in range(6 * number, 6 * number + 6):
            words = inputs(seed)
            checked |= check_summaries(
                Document.of(random_calls(notation, seed), language), words, words[:2] * (language == "bril")
            )
    assert checked >= {"reads", "writes", "loads", "stores", "output"}

"""The passes work on SSA form, and keep it."""

import json

import pytest

from tacls.read.document import Document
from tacls.transform.passes import EVERY_KIND, PASS_OF
from tests.helpers.behaviour import Baseline, offered
from tests.helpers.fixtures import document, findings, lines
from tests.transform.ssa_programs import FORMS, KEEPING_SSA, check_random, checked, ssa_faults

KINDS = {kind.__name__: kind for kind in EVERY_KIND}
SQUARE = "; func square(v); w = v * v; return w; end"
DIAMOND = "read a; read b; if a goto L2; L1: {}; goto L3; L2: {}; L3: z = phi(L1: x, L2: y); {}"
LOOP = "read n; B0: read k; L1: i1 = phi(B0: 0, L1: i2); {}; i2 = i1 + 1; if i2 < {} goto L1"
WHILE = (
    "read n; B0: read k; L1: i1 = phi(B0: 0, L2: i2); if i1 >= n goto L3; L2: {}; i2 = i1 + 1; goto L1; L3: print i1"
)
# The exit reads what the φ-functions held before the last iteration's swap, and before its step.
SWAP = (
    "read n; B0: read k; L1: a = phi(B0: 1, L2: b); b = phi(B0: 2, L2: a); i1 = phi(B0: 0, L2: i2); i2 = i1 + 1; "
    "if i2 > {} goto L3; L2: t = k * k; u = 4 * i2; print a, t, u; goto L1; L3: print a, b, i1"
)
LOST_COPY = LOOP.format("t = k * k; u = 4 * i1; print t, u", "{}") + "; print i1"


def rewritten(text, passes, language="tac", **options):
    before = document(lines(text) if language == "tac" else text, language)
    result, fired = checked(Baseline(before), passes and passes.split(","), **options)
    return result.source.text, fired


def rows(text):
    return "; ".join(" ".join(row.split()) for row in text.splitlines())


CHOSEN = DIAMOND.format("x = 1", "y = 0", "{}")
FIRING = {
    "LoopInvariant": WHILE.format("t = 9 / k; print t"),
    "InvariantCall": LOOP.format("t = square(k); print t", "n") + SQUARE,
    "RepeatedCall": DIAMOND.format("c = square(b); x = square(b); print c", "y = 1", "print z") + SQUARE,
    "Hoist": DIAMOND.format("x = a + b", "y = a + b", "print z"),
    "Sink": "read c; d = c * c; " + DIAMOND.format("x = d", "y = 1", "print z"),
    "PartialRedundancy": DIAMOND.format("x = a + b", "y = 1", "w = a + b; print w, z"),
    "ComputeInPlace": DIAMOND.format("p = a * 3; x = p", "y = 1", "print z"),
    "Coalesce": DIAMOND.format("t1 = a * 3; x = t1", "y = 1", "print z"),
    "ThreadJump": CHOSEN.format("if z goto L4; print a; L4: print z"),
    "InvertBranch": "read a; if a goto L1; B1: goto L2; L1: print a; L2: z = phi(B1: 1, L1: 2); print z",
    "MergeBlocks": "read a; goto L2; L1: print z; return; L2: z = phi(a); print 1; goto L1",
    "UselessJump": DIAMOND.format("x = 1", "y = 2; goto L3", "print z"),
    "UnusedLabel": CHOSEN.format("print z; L4: print a"),
    "NegatedTest": CHOSEN.format("c = !z; if c goto L4 else goto L5; L4: print 1; L5: print 2"),
    "AffineBranch": "L0: read n; L1: i1 = phi(L0: n, L2: i2); j1 = phi(L0: n, L2: j2); if i1 == j1 goto L2; print 0; "
    "L2: i2 = i1 + 1; j2 = j1 + 1; if ? goto L1; print i2",
    "RotateLoop": WHILE.format("print i1"),
    "ReduceStrength": LOOP.format("t = 4 * i1; print t", "n"),
    "ReplaceVariable": LOOP.format("t = 4 * i1; print t", 9),
    "ReplaceTest": LOOP.format("t1 = phi(B0: 0, L1: t2); print t1; t2 = t1 + 4", 9),
    "Unroll": LOOP.format("print i1", 3),
    "SplitNodes": "read n; B0: if ? goto L2; L1: a = phi(B0: n, L2: c); print a; "
    "L2: b = phi(B0: 0, L1: a); c = b + 1; if ? goto L1; return",
    "Inline": DIAMOND.format("x = square(b)", "y = 1", "print z") + SQUARE,
    "TailCall": "func f(n); if n < 1 goto L2; L1: m = n - 1; f(m); return; L2: z = phi(n); print z; end; f(2)",
}


@pytest.mark.parametrize("name", FIRING)
def test_each_rewrite_fires(name):
    assert KINDS[name] in rewritten(FIRING[name], PASS_OF[KINDS[name]])[1]


def test_code_moves_without_touching_the_phi_functions():
    text, _ = rewritten(LOOP.format("t = k * k; print t", "n"), "licm")
    assert rows(text).startswith("read n; B0: read k; t = k * k; L1: i1 = phi(B0: 0, L1: i2); print t")


def test_a_preheader_joins_the_ways_into_the_loop():
    text = "read k; B0: if k goto L1; B1: print k; L1: i1 = phi(B0: 1, B1: 2, L1: i2); "
    text += "t = k * k; i2 = i1 + t; print i2; if ? goto L1"
    assert "L2:; t1 = phi(B0: 1, B1: 2); t = k * k; L1: i1 = phi(L2: t1, L1: i2)" in rows(rewritten(text, "licm")[0])


def test_a_counter_and_its_phi_function_go():
    text, _ = rewritten(LOOP.format("t = 4 * i1; print t", 9), "eliminate-ivs")
    assert ("i1" in text, "< 36" in text, text.count("phi")) == (False, True, 1)


@pytest.mark.parametrize("bound", ["n", 3])
@pytest.mark.parametrize("text", [SWAP, LOST_COPY], ids=["swap", "lost copy"])
def test_the_swap_and_the_lost_copy(text, bound):
    pipelines = [*KEEPING_SSA, "rotate-loops,licm,pre,clean-cfg,copy-prop,dce", None]
    fired = {kind.__name__ for passes in pipelines for kind in rewritten(text.format(bound), passes)[1]}
    assert "LoopInvariant" in fired
    assert ("Unroll" in fired) == (bound == 3)


@pytest.mark.parametrize(
    ("passes", "text"),
    [
        # The φ-function tells two edges apart, which would become one.
        ("clean-cfg", "read a; B0: if a goto L2; L1: nop; L2: z = phi(B0: 1, L1: 2); print z"),
        ("clean-cfg", "read a; B0: if a goto L1 else goto L3; L1: nop; L3: z = phi(B0: 1, L1: 2); print z"),
        # It reads x on the edge that skips the arm.
        ("sink", "read a; B0: x = a * a; if a goto L2; L1: print x; L2: z = phi(B0: x, L1: 1); print z"),
        # Both versions of the counter are live at the multiplication.
        ("strength-reduce", LOOP.format("print k", "n").replace("; if", "; t = 4 * i1; print t; if")),
        # In front of the loop, the factor may have no value.
        (
            "strength-reduce",
            "read n; B2: if n goto B0; B1: v = 2; B0: k = phi(B2: u, B1: v); "
            "L1: i1 = phi(B0: 1, L3: i2); if n goto L3; t = k * i1; print t; L3: i2 = i1 + 1; if i2 < 3 goto L1",
        ),
        # It is not in SSA form.
        ("licm", LOOP.format("t = k * k; print t", "n") + "; i2 = 0; print i2"),
        ("licm", "global i2; " + LOOP.format("t = k * k; print t", "n")),
        # An output cannot have a second version.
        ("rotate-loops", "# outputs: i1; " + WHILE.format("print i1")),
        (
            "inline",
            "func f(a); B0: if a goto L2; L1: print a; L2: z = phi(B0: 1, L1: 2); return z; end; x = f(1); print x",
        ),
        (
            "tail-calls",
            "func f(n); L0: m = phi(n, k); k = m - 1; if k > 5 goto L0; if k < 0 goto L1; f(k); L1: return; end; f(2)",
        ),
    ],
)
def test_refusal(passes, text):
    assert rewritten(text, passes)[0] == lines(text)


def test_the_default_pipeline_adds_no_phi_function():
    assert rewritten(SWAP.format("n"), None)[0].count("phi") == 3


def test_the_editor_reports_and_fixes_it():
    before = document(lines(SWAP.format("n")))
    assert (8, "loop-invariant") in findings(before.source.text, hints=True)
    for action in offered(before):
        after = before.edited(action.edits)
        Baseline(before).check(after, action.title)
        assert action.title.startswith("Leave SSA") or not ssa_faults(after.units[0].function)


def test_bril_in_json_gets_a_phi_function_with_a_type():
    def step(dest, op, *args, **fields):
        return {"dest": dest, "op": op, "args": args, "type": "bool" if op == "lt" else "int", **fields}

    instrs = [
        {"label": "start"},
        step("one", "const", value=1),
        {"label": "test"},
        step("i", "phi", "one", "j", labels=["start", "body"]),
        step("c", "lt", "i", "n"),
        {"op": "br", "args": ["c"], "labels": ["body", "end"]},
        {"label": "body"},
        step("j", "add", "i", "one"),
        {"op": "jmp", "labels": ["test"]},
        {"label": "end"},
        {"op": "print", "args": ["i"]},
    ]
    text = json.dumps({"functions": [{"name": "main", "args": [{"name": "n", "type": "int"}], "instrs": instrs}]})
    result, _ = checked(Baseline(Document.of(text, "bril")), ["rotate-loops"])
    phis = [each for each in json.loads(result.source.text)["functions"][0]["instrs"] if each.get("op") == "phi"]
    assert [(each["type"], each["labels"]) for each in phis] == [("int", ["test", "body"])] * 2


@pytest.mark.parametrize(
    ("language", "form"), [*zip(["tac", "toy", "bril"], FORMS, strict=True), ("tac", "folded"), ("bril", "bril")]
)
def test_random_programs(language, form):
    alone = ["licm", "pre", "clean-cfg", "rotate-loops", "unroll"]
    assert len({kind for seed in range(3) for kind in check_random(language, seed, form, alone)}) > 5

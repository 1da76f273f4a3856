import pytest

from tests.helpers.behaviour import offered, outcome
from tests.helpers.commands import function_data, sets, tacls
from tests.helpers.fixtures import after_passes, document, findings, printed

BRIL = ("-", "--language", "bril")


def in_main(body):
    return "@main {\nyes = const true;\nno = const false;\nv = const 1;\n" + body.replace("; ", ";\n") + "\n}\n"


ABORTED = in_main("speculate; v = const 2; guard no .failed; commit; ret; .failed: print v;")


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("speculate; v = const 2; guard yes .out; commit; .out: print v;", "2"),
        ("speculate; v = const 2; print v; guard no .out; commit; .out: print v;", "2 1"),
        ("speculate; v = const 2; speculate; v = const 3; guard no .a; .a: print v; guard no .b; .b: print v;", "2 1"),
        ("speculate; speculate; v = const 3; commit; print v; guard no .out; .out: print v;", "3 1"),
        ("p = alloc v; speculate; store p yes; guard no .out; .out: v = load p; free p; print v;", "true"),
    ],
)
def test_a_failed_guard_undoes_assignments_and_nothing_else(body, expected):
    assert printed(in_main(body), "bril") == expected.split()


@pytest.mark.parametrize(
    ("body", "fault"),
    [
        ("commit;", "commit has no speculate"),
        ("guard no .out; .out:", "guard has no speculate"),
        ("speculate; w = const 2; guard no .out; .out: print w;", "w is read before it is assigned"),
        (".top: speculate; guard no .out; .out: w = phi v .top;", "cannot run speculation in a function with phi"),
    ],
)
def test_faults(body, fault):
    assert fault in outcome(document(in_main(body), "bril"), [], 100).fault


def test_the_values_from_before_speculate_reach_the_label():
    assert "v@4" in sets(*BRIL, "--analysis", "reaching", stdin=ABORTED)[10][0]
    assert "v" in sets(*BRIL, "--analysis", "live", stdin=ABORTED)[4][1]


def test_a_label_gets_an_edge_only_from_its_own_speculate():
    text = in_main("speculate; guard yes .a; commit; .next: speculate; guard yes .b; commit; .a: nop; .b: nop;")
    edges = function_data("cfg", *BRIL, stdin=text)["edges"]
    assert {(each["from"], each["to"]) for each in edges if each["to"] in ("a", "b")} == {
        *[("B1", "a"), ("B2", "a"), ("B5", "a")],
        *[("next", "b"), ("B4", "b"), ("a", "b")],
    }


def test_nothing_is_changed_and_the_user_is_told():
    assert findings(ABORTED, "bril") == [(1, "unsure-reading")]
    assert offered(document(ABORTED, "bril")) == []
    text = ABORTED.replace("@main", "@f") + "@main { call @f; }\n"
    assert after_passes(text, None, "bril") == text


def test_a_guard_is_not_proved_equal_to_a_branch(tmp_path):
    text = "@main(n: int) { k: int = const 7; m: int = mul n k; z: int = const 864197523; e: bool = eq m z; "
    (tmp_path / "a.bril").write_text(text + "c: bool = not e; br c .a .a; .a: print n; }")
    (tmp_path / "b.bril").write_text(text + "c: bool = not e; guard c .a; .a: print n; }")
    verdict = tacls("compare", tmp_path / "a.bril", tmp_path / "b.bril")
    assert verdict.out and not verdict.out.startswith("proved")

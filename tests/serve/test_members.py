"""The members of structs, tags and typedef names in an editor."""

import pytest

from tests.helpers.wire import applied, edits_of
from tests.serve.test_features import about, at_mark, lines

TEXT = """typedef struct node { int x; struct node *next; union { int a; char b; }; } Node;
typedef struct { int x, y; } Point;
struct line { Point from, to; };
int f(Node *node, struct line *l) {
    int x = 1;
    Point p = { .x = x };
    struct line all[] = { { .to = { .x = 3 } }, [1].from.x = 2 };
    return p.x + l->from.x + all[0].to.y
        + node->next->x + node->a;
}
"""


def marked(mark):
    return TEXT.replace(mark.replace("^", ""), mark, 1)


@pytest.mark.parametrize(
    ("mark", "expected"),
    [
        ("p.^x", [2, 6, 7, 7, 8, 8]),
        ("next->^x", [1, 9]),
        ("int ^x = 1", [5, 6]),
        ("node->^a", [1, 9]),
        ("struct ^node", [1, 1]),
        ("*^node", [4, 9, 9]),
        ("^Point p", [2, 3, 6]),
    ],
)
def test_references(wire, mark, expected):
    _, reply = at_mark(wire, "toy", marked(mark), "references", context={"includeDeclaration": True})
    assert sorted(lines(reply["result"])) == expected


def test_a_member_is_defined_in_its_struct(wire):
    assert lines(at_mark(wire, "toy", marked("l->^from"), "definition")[1]["result"]) == [3]


@pytest.mark.parametrize(("mark", "new", "count"), [("to.^y", "next", 2), ("struct ^line", "Point", 3)])
def test_a_name_may_be_taken_in_another_struct_or_by_a_typedef(wire, mark, new, count):
    text, reply = at_mark(wire, "toy", marked(mark), "rename", newName=new)
    assert applied(text, edits_of(reply["result"])).count(new) == text.count(new) + count


@pytest.mark.parametrize(
    ("mark", "new"), [("to.^y", "x"), ("node->^a", "next"), ("^Point p", "Node"), ("*^l)", "Point")]
)
def test_a_name_that_would_clash_is_refused(wire, mark, new):
    assert "error" in at_mark(wire, "toy", marked(mark), "rename", newName=new)[1]


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("node->next->", ["x", "next", "a", "b"]),
        ("x = all[x + 1].to.", ["x", "y"]),
        ("l->t", ["from", "to"]),
        ("struct ", ["line", "node"]),
    ],
)
def test_completion(wire, typed, expected):
    _, reply = at_mark(wire, "toy", TEXT.replace("    return", f"    {typed}^\n    return"), "completion")
    assert [item["label"] for item in reply["result"]] == expected


def test_a_comparison_opens_no_list(wire):
    context = {"triggerKind": 2, "triggerCharacter": ">"}
    text = TEXT.replace("    return", "    if (x >^\n    return")
    assert at_mark(wire, "toy", text, "completion", context=context)[1]["result"] == []


def test_the_outline_has_the_types(wire):
    top, _ = about(wire, "textDocument/documentSymbol", TEXT, "toy")
    assert {"node", "Node", "Point", "line", "from"} <= {each["name"] for each in top["children"]}

"""What C's pointers point to, in the hover and in the tables."""

import pytest

from tests.helpers.commands import function_data, output, sets
from tests.present.test_hover import hovered

START = "struct N { int v; struct N *next; }; int g[3]; int id(int n) { return n; } void use(void *);\n"


def function(body):
    return f"{START}void f(int *given, int n) {{\n{body}\n}}"


@pytest.mark.parametrize(
    ("body", "said"),
    [
        ("int x, y, *p = n ? &x : &y; use(^p);", "It may point to `x` or `y`."),
        ("int x, *p = &x, **pp = &p, a[2]; *pp = a + n; print(*^p);", "It may point to `a[]`."),
        ("struct N s; struct N **^p = &s.next;", "It may point to `s.next`."),
        ("int *p = NULL; use(^p);", "It is `NULL`."),
        ("int *p = n ? g : NULL; use(^p);", "It may point to `g[]`, or be `NULL`."),
        ("int *p = n ? g : NULL; if (p) use(^p);", "It may point to `g[]`."),
        ("use(^given);", "It may point anywhere."),
        ("int x, *p = n ? &x : given; use(^p);", "It may point to `x` or anywhere else."),
        ("int x, *p = (int *)(long)&x; use(^p);", "It may point anywhere."),
        ("int x, *p = &x; use(&p); use(^p);", "It may point to `x` or anywhere else."),
        ('char *^s = "hi";', 'It may point to the string `"hi"`.'),
        ("int (*^h)(int) = id;", "It may point to the function `id`."),
        ("struct N *^p = malloc(sizeof *p);", "It may point to the block from `malloc` on line 3."),
        ("struct N s, t, *p = &t; s.next = &s; t = s; print(n); use(p->ne^xt);", "It may point to `s`."),
        ('struct N *p = calloc(1, 16); puts(""); use(p->ne^xt);', "It is `NULL`."),
        ("struct N s; s.v = 4; print(s.^v);", "`s.v` is **not live**"),
        ("unsigned u = -1; print(^u);", "It is always `4294967295`."),
        ("int a[2], *p = ^a; print(*p);", "`a` is **live** after this line"),
    ],
)
def test_hover(body, said):
    assert said in hovered(function(body), "toy")


def test_a_number_has_no_targets():
    assert "point" not in hovered(function("int a[2], x = a[n]; print(^x);"), "toy")


LIST = """struct N *head = NULL;
while (n--) {
struct N *new = malloc(sizeof *new);
new->next = head;
head = new; }
struct N *second = head->next;"""


def test_the_table_of_a_list():
    _, after = sets("-", "--language", "toy", "--analysis", "points-to", stdin=function(LIST))[8]
    pointing = {fact for fact in after if not fact.startswith(("given", "new", "head"))}
    assert pointing == {"second→NULL", "second→alloc@5", "alloc@5.next→NULL", "alloc@5.next→alloc@5"}


def test_why_a_member_points_there():
    words = "analyze", "-", "--language", "toy", "--function", "f", "--why", "alloc@5.next→NULL", "--line", "8"
    assert "line 6 makes it so, given head→NULL" in output(*words, stdin=function(LIST))


def test_the_call_graph_has_only_the_calls_that_are_written():
    text = function("struct N s, t, *p = &t; s.v = n; *p = s; use(&s); int (*h)(int) = id; print(h(n));")
    calls = function_data("cfg", "-", "--language", "toy", "--graph", "calls", stdin=text)["calls"]
    assert [each["name"] for each in calls] == ["use", "(a pointer)"]


def test_a_dag_names_its_casts_and_keeps_steps_of_different_sizes_apart():
    text = function("use(given + 1); use((char *)given + 1); use(given + 1); print((long)n);")
    (block,) = function_data("dag", "-", "--language", "toy", "--function", "f", stdin=text)["blocks"]
    labels = [node["label"] for node in block["nodes"]]
    assert (labels.count("+"), labels.count("(long)")) == (2, 1)


def test_an_exercise_on_structs_and_strings_can_be_marked(tmp_path):
    sheet = tmp_path / "key.toy"
    text = function(f'{LIST}\nchar *s = "a, {{b}}";\nuse(s);')
    sheet.write_text(
        output("exercise", "-", "--language", "toy", "--analysis", "points-to", "--key", stdin=text), "utf-8"
    )
    assert 's→"a…"' in sheet.read_text("utf-8")
    assert "100%" in output("grade", sheet)

"""`python -m benchmarks.pointer_faults` checks the C files here against the sanitizers."""

import random

import pytest

from tacls.analyse.paths.whole_file import pointer_faults
from tacls.diagnose.settings import Settings
from tacls.read.document import Document
from tacls.represent.text.source import Source
from tacls.serve.publishing.selection import FunctionDiagnostics
from tests.diagnose.pointers.programs import pointer_diagnostics, programs, warnings
from tests.helpers.commands import output
from tests.helpers.programs.editing import edited_at_random

FAULTY = programs("faulty")


def found(text):
    document = Document.of(text, "toy")
    assert document.program.errors == []
    return warnings(document)


def told(document):
    return [
        (each.span.line + 1, each.message, [(span.line + 1, note) for span, note in each.related])
        for each in pointer_diagnostics(document)
    ]


@pytest.mark.parametrize("program", [*FAULTY, *programs("clean"), *programs("whole")], ids=lambda each: each.name)
def test_exactly_the_marked_lines_get_a_warning(program):
    assert found(program.text) == program.marks


@pytest.mark.parametrize("trap", ["*(int *) 0 = 1;", "((void (*)(void)) 0)();"])
def test_a_null_that_is_written_out_counts_only_where_it_is_called(trap):
    counts = [len(found(f"void trap() {{ {trap} }}\nint main() {{ {call} }}")) for call in ("", "trap();")]
    assert counts == [0, 1]


def test_a_path_gives_the_input_that_takes_it():
    text = """int main() {
        int *p = malloc(4);
        int n = getint();
        if (n > 7)
            free(p);
        *p = 1;
        exit(0);
    }"""
    message = "Use after free on the path shown: this uses the memory that p points to, which has been freed"
    path = [
        (2, "malloc allocates the memory here"),
        (3, "suppose that this reads 8"),
        (4, "the condition is true here"),
        (5, "the memory is freed here"),
        (6, "the freed memory is used here"),
    ]
    assert told(Document.of(text, "toy")) == [(6, message, path)]


def test_a_path_runs_through_other_functions():
    text = "int *g;\nint get(int *p) {\nreturn *p; }\nint main() {\nreturn get(g); }"
    message = "Null dereference: g is NULL here, and get dereferences it"
    path = [
        (1, "g starts as zero, which is NULL as a pointer"),
        (5, "get is called here"),
        (3, "the null pointer is dereferenced here"),
    ]
    assert told(Document.of(text, "toy")) == [(5, message, path)]
    assert found("extern " + text) == []


@pytest.mark.parametrize(
    "function, code, harmless",
    [
        ("void f(int n) { char *p = malloc(4); if (n < 0) return; free(p); }", "memory-leak", "f(1)"),
        ("void f(int n) { char *p = malloc(4); if (n) free(p); free(p); }", "double-free", "f(0)"),
        ("int x; void f(int *p) { if (!p) x = 1; *p = 2; }", "null-dereference", "f(&x)"),
        ("void f(double d) { char *p = malloc(4); if (d < 0) free(p); free(p); }", "double-free", "f(1)"),
        (
            "void f(char *s) { char *p = malloc(4); for (; *s; s++) if (*s < 0) return; free(p); }",
            "memory-leak",
            'f("")',
        ),
        ("int x; int f(int *p) { return p == NULL && *p; }", "null-dereference", "f(&x)"),
        ("int *g; void f(void) { int x = 1; g = &x; }", "dangling-pointer", "f()"),
        ("int *g; void f(int **out) { int a[2]; *out = a; }", "dangling-pointer", "f(&g)"),
    ],
)
def test_a_function_may_be_given_anything_until_something_calls_it(function, code, harmless):
    assert found(function) == [(1, code)]
    assert found(f"{function}\nint main() {{ {harmless}; }}") == []


def test_two_tests_that_cannot_be_worked_out_may_depend_on_each_other():
    text = "int odd(int n); void f(int n) { char *p = malloc(4); if (%s) free(p); if (%s) free(p); }"
    assert found(text % ("odd(n)", "n % 2 == 0")) == found(text % ("n % 2 == 0", "odd(n)")) == []


def test_a_test_may_go_either_way_only_if_it_is_about_the_outside():
    text = "int more(void); int f(void) { int i = 0, *p = NULL; %s; if (i == 99) p = &i; return *p; }"
    assert found(text % "i = more()") == [(1, "null-dereference")]
    assert found(text % "while (i < 99) i++") == []


def test_a_program_may_keep_a_function_that_it_never_calls():
    assert found("int *g; void f(int *p) { int x; g = &x; if (!p) x = 1; *p = x; }\nint main() {}") == []


@pytest.mark.parametrize(
    "body",
    [
        "char *p = malloc(4); other(p);",
        "g = NULL; other(0); *g = 1;",
        "char *p = NULL; other(&p); *p = 1;",
        "char *p = NULL; if (rand()) other(0); if (rand()) *p = 1;",
        "char *p = NULL; memcpy(p, p, rand() < 0);",
        "other(0); free(g); free(g);",
        "other(0); char *p, *q; if ((p = g) == (q = NULL)) *p = 1;",
        "char *p = malloc(-1); free(p); p = NULL;",
    ],
)
def test_what_is_not_known_gives_no_warning(body):
    assert found(f"char *g; void other(void *p);\nint main() {{ {body} }}") == []


def test_the_offset_of_a_member_is_no_dereference():
    text = "struct s { int a, b; }; int main() { struct s *p = malloc(8); int *b = &p->b; p = NULL;"
    assert found(text + "free((char *)b - (long)&((struct s *)0)->b); }") == []


def test_a_fault_in_a_macro_is_reported_where_that_is_used():
    text = "#define DROP(p) free(p)\nint main() { int *p = malloc(4);\nDROP(p);\nDROP(p); }"
    assert found(text) == [(4, "double-free")]


def test_printf_dereferences_only_a_string():
    text = 'int main() { char *p = NULL;\nprintf("%p %*d\\n", p, 2, 3);\nprintf("%*d %s", 2, 3, p); }'
    assert found(text) == [(3, "null-dereference")]


@pytest.mark.parametrize(
    "text",
    [
        "int main() { int *p = NULL; p = = 3; return *p; }",
        "void set(int **p) { *p = = 3; }\nint main() { int *p = NULL; set(&p); return *p; }",
        "void f(int n) { char *p = malloc(4); if (n) return; free(p); }\nint main() { f(0 }",
    ],
)
def test_text_that_does_not_parse_may_do_anything(text):
    assert warnings(Document.of(text, "toy")) == []


def test_lowered_code_gets_no_warning():
    """Its integers may be addresses."""
    text = "int main() { int *p = malloc(8); long *q = malloc(8); *q = 1; p[1] = 2; free(q); free(p); }"
    assert warnings(Document.of(output("lower", "-", "--language", "toy", stdin=text), "tac")) == []


def test_a_long_function_is_followed_to_its_end():
    steps = "".join(f"if (rand() > {n}) a[{n % 9}] = n; while (rand() < n) n--;\n" for n in range(100))
    assert found(f"int f(int n) {{ int *a = malloc(40);\n{steps}free(a);\nreturn *a; }}") == [(103, "use-after-free")]


CALLER = "void f(int n) {\nchar *p = malloc(4);\nif (n) return;\nfree(p); }\nint g(void) { return 1; }\n"
CALLER += "int main() { f(1); }"


def test_an_edit_elsewhere_walks_nothing_again():
    before = Document.of(CALLER, "toy")
    (fault,) = pointer_faults(before)
    after = Document("toy", Source.of(CALLER.replace("return 1;", "return 2;")), before)
    assert pointer_faults(after)[0] is fault


def test_an_editor_drops_a_warning_when_the_caller_changes():
    def shown(document):
        group, _ = FunctionDiagnostics(document, document.unit_at(1), settings).about_pointers()
        return [entry.line for entry in group.by_severity.get("warning", ())]

    settings, before = Settings(), Document.of(CALLER, "toy")
    assert shown(before) == [2]
    assert shown(Document("toy", Source.of(CALLER.replace("f(1)", "f(0)")), before)) == []


@pytest.mark.parametrize("seed", range(3))
def test_results_after_edits_are_those_from_scratch(seed):
    chooser = random.Random(seed)
    text = chooser.choice(programs("whole")).text.replace("free(", "(")
    document = Document.of(text, "toy")
    for edited in [each for _ in range(3) for each in (edited_at_random(text, chooser), text)]:
        earlier, document = document, Document("toy", Source.of(edited), document)
        earlier.release(document)
        assert told(document) == told(Document.of(edited, "toy")), edited

"""Whatever toy does not accept gets one error that names it."""

import pytest

from tacls.diagnose.checking import diagnose
from tests.helpers.fixtures import document

OUTSIDE = {
    "A pointer": [
        "char *p;",
        "int main() { return nullptr == 0; }",
        "int main() { int x = 1, *p = &x; *p = 2; if (*p) print(x); else print(*p + 1); p++; return *p; }",
        "void swap(int *a, int *b) { int t = *a; *a = *b; *b = t; }\nint main() { int x = 1, y = 2; swap(&x, &y); }",
        "int main(int argc,\n         char **argv) { return argc; }",
        "int *f(void);\nint main() { int *p = f(); return p[0]; }",
        "int main() { int a[2]; print(a + 1); return a == 0; }",
        "int main() { int x = 0; int y = &x; return y; }",
        "int f() { return 1; }\nint main() { int (*p)() = f; return p(); }",
        'int main() { FILE *f; f = fopen("a", "r"); if (f == NULL) return 1; fclose(f); }',
        "int f(int a[]) { return sizeof a; }",
        'int main() { printf("%p", 1); }',
        "int main() { int x = 1; return *(int *) &x; }",
    ],
    "'struct'": [
        "struct P {\n  int x;\n  int y;\n};\nint main() {\n  struct P p = {1, 2};\n  p.x = 3;\n  return p.x + p.y;\n}",
        "struct N { int v; struct N *next; };\nint sum(struct N *n) { return n ? n->v : 0; }\n"
        "int main() { struct N a; struct N *p = &a; p->v = 1; (*p).v++; while (p) p = p->next; return sum(&a); }",
        "int main() { struct { int x; } s, t[2]; s.x = t[0].x; for (;s.x;) break; s = (struct S) {1}; }",
    ],
    "'typedef'": [
        "typedef struct {\n  int x;\n} P;\nP make(int x) { P p; p.x = x; "
        "return p; }\nint main() { P *q; P p = make(1); return p.x; }",
        "typedef int number;\nnumber g;\nint f(number n) { return n; "
        "}\nint main() { number x = (number) 2; return x; }",
    ],
    "The type 'long'": [
        'int main() { long long n = 1; for (long i = 0; i < n; i++) { if (i) break; n += i; } printf("%lld", n); }',
        "long f(long n) { return n; }\nint main() { int x = f(1); return (long) x + 1L; }",
        "int main() { int n[1]; { long n = 1; n++; } }",
        "int main() { print(8000000000); }",
        "int main() { return input() * 4294967296 > 0; }",
        'int main() { printf("%ld", 1); }',
        "long double d = 1.0L;",
    ],
    "The type 'unsigned'": [
        "unsigned g;\nint main() { unsigned int x = 1u; switch (x) { case 1: break; "
        "} const unsigned k = 2; int a[k]; return a[g]; }",
        "int main() { return input() / sizeof(int); }",
    ],
    "The type 'short'": ["short s;"],
    "The type 'size_t'": ["int main() { for (size_t i = 0; i < 2; i++) print(i); }"],
    "'union'": ["union U { int i; float f; } u;"],
    "'volatile'": ["int main() { volatile int x = 1; return x; }"],
    "'__attribute__'": ["__attribute__((noinline)) int f() { return 1; }"],
    "A variable-length array": [
        "int main() { int n = input(); int a[n]; a[0] = 1; }",
        "const int n = 1; void f(int n, int m[][n]) {}",
    ],
    "A variable argument list": ["int f(int n, ...) { return n; }"],
    "A designator": ["int a[3] = {[1] = 2};"],
    "A range in a case": ["int main() { switch (1) { case 1 ... 3: break; } }"],
    "A character constant of several bytes": ["int c = 'ab';", "int c = 'é';"],
    "A wide character": ["int c = L'a';"],
    "A parameter without a type": ["int f(a, b) { return a; }"],
    "The conversion %y": ['int main() { printf("%y"); }'],
    "The preprocessor directive #if": [
        "#if 1\n#endif\nint main() { return 0; }",
        "#if A\nint f() {\n#elif B\nint f(int n) {\n#else\nint f(double d) {\n#endif\nreturn 1; }",
    ],
    "The preprocessor directive #ifndef": ["#ifndef N\n#define N 3\n#endif\nint a[N];"],
    "A macro with parameters": [
        "#define FOR(i, n) for (int i = 0; i < n; i++)\nint main() { FOR(i, 3) { print(i); } }"
    ],
    "A macro that is not a constant": [
        "#define BEGIN {\nint main() BEGIN return 0; }",
        "#define NEXT input()\nint main() { return NEXT; }",
        "#define X x\nint main() { int x = 1; return X + X; }",
        "#define A A\nint a = A;",
    ],
    "A macro that an operator beside it tears apart": ["#define N 1 + 2\nint a = N * 3, b = 9 - N, c = -N;"],
    "A macro that is defined again": ["#define N 1\n#define N 2\n"],
    "A macro named NDEBUG": ["#define NDEBUG\n"],
}
MISTAKES = [
    ("int main() { const int k = 3; k = 4; }", "k is const, so it cannot be assigned"),
    ("void f(const int a[]) { a[0]++; }", "a is const"),
    ("enum { A }; int main() { A = 1; }", "A is a constant"),
    ("#define N 1\nint main() { int N = 2; }", "N is a macro, so it cannot be declared"),
    ("#define N 1\nint N;\nint main() { }", "N is a macro, so it cannot be declared"),
    ("int main() { int x; int x; }", "x is already declared in this block"),
    ("int g; double g; int main() { }", "g is declared in another way elsewhere"),
    ("int g = 1; int g = 2; int main() { }", "g is declared in another way elsewhere"),
    ("int f(double); int f(int n) { return n; }", "f is declared in another way elsewhere"),
    ("int a[M]; const int M = 1; int main() { return a[0]; }", "M is not declared"),
    ("int main() { static int n = input(); }", "A static variable must start with a constant"),
    ("int main() { goto end; edn: return 0; }", "There is no label end. Did you mean edn?"),
    ("int main() { a: a: return 0; }", "The label a is defined twice"),
    ("int main() { switch (1) { case 'a': case 97: break; } }", "The switch has this case already"),
    ("int main() { int n = 1; switch (1) { case n: break; } }", "A case must be a constant"),
    ("int main() { case 1: return 0; }", "This case is not inside a switch"),
    ("int a[2] = {1, 2, 3};", "The array has no room for this value"),
    ('char s[2] = "abc";', "The array has no room for this value"),
    ("int a[0];", "must be positive"),
    ("int a[];", "needs a positive size"),
    ("int double x;", "These words do not make a type"),
    ("enum Missing e;", "enum Missing is not declared"),
    ("int x = 09;", "it is octal"),
    ("int x = 0xe+1;", "0xe+1 is not a number in C"),
    ("float x = 1f;", "1f is not a number in C"),
    ("float x = 1e39f;", "too large for a float"),
    (r"int x = '\400';", r"The escape \400 stands for no character"),
    ("float x = 1.5f % 2;", "'%' takes integers, not float"),
    ("int main() { return sizeof(f()); }", "its type is not known"),
    ('int main() { printf("%d", 2.5); }', "%d needs an integer, but this is a double"),
    ('int main() { printf("%s"); }', "There is no argument for %s"),
    ('int main() { double d; scanf("%f", &d); }', "%f needs the address of a float"),
    ('int main() { int n = 0; scanf("%d", n); }', "%d needs the address of an int"),
    ("int main() { float a[2]; getarray(a); }", "Expected an array of int here"),
    ("int main() { putint(); }", "putint takes 1 argument, not 0"),
    ("# a comment\n", "A comment starts with //"),
]


def errors(text):
    return [each for each in diagnose(document(text, "toy")) if each.severity == "error"]


@pytest.mark.parametrize(("feature", "text"), [(feature, text) for feature in OUTSIDE for text in OUTSIDE[feature]])
def test_a_feature_gets_one_error_and_nothing_follows_from_it(feature, text):
    (only,) = diagnose(document(text, "toy"))
    assert only.message.startswith(feature)
    assert "is outside the subset of C that tacls reads" in only.message


@pytest.mark.parametrize(("text", "message"), MISTAKES)
def test_a_mistake_gets_one_error(text, message):
    (only,) = errors(text)
    assert message in only.message


def test_the_other_uses_of_a_feature_are_listed_with_its_error():
    first, second = errors("long a;\nint *p;\nlong b;\nlong c;")
    assert ([span.line for span, _ in first.related], second.span.line) == ([2, 3], 1)


def test_a_mistake_beside_a_feature_is_still_found():
    found = errors("int main() {\n  long n = 1;\n  int x = 1\n  long m;\n  return y;\n}")
    assert [(each.span.line + 1, each.code) for each in found] == [
        (2, "syntax-error"),
        (3, "syntax-error"),
        (5, "type-error"),
    ]


def test_an_unclosed_string_does_not_take_the_next_line():
    read = document('int main() {\n  int a = 1;\n  printf("a is\n  a = 2;\n}\n', "toy").program
    assert [each.span.line for each in read.errors] == [2]
    assert read.functions["main"].pieces[-2][0].tokens.words == ["a", "=", "2", ";"]

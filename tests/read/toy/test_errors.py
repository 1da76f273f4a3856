"""Whatever toy does not accept gets one error that names it."""

import pytest

from tacls.diagnose.checking import diagnose
from tests.helpers.fixtures import document

OUTSIDE = {
    "The type 'long double'": [
        "long double d = 1.0L;",
        "typedef long double big;\nbig g;\nint f(big n) { return n; }\nint main() { big *x = 0; return x == 0; }",
        "struct S { long double d; int n; };\nint main() { struct S s; s.n = 1; return s.n; }",
    ],
    "A bit-field": [
        "struct P {\n  int x : 3;\n  int y;\n};\nint main() {\n  struct P p = {1, 2};\n  return p.x + p.y;\n}",
        "typedef struct {\n  int x : 1;\n} P;\nP make(int x) { P p; p.x = x; return p; }\nint main() { P *q; }",
    ],
    "'setjmp'": ["jmp_buf back;\nint main() { if (setjmp(back)) return 1; longjmp(back, 1); }"],
    "A thread": ["void *f(void *p) { return p; }\nint main() { pthread_t t; pthread_create(&t, 0, f, 0); }"],
    "Inline assembly": ['int main() { asm("nop"); return 0; }', 'int main() { __asm__ volatile ("nop"); }'],
    "'__attribute__'": ["__attribute__((noinline)) int f() { return 1; }"],
    "A variable argument list": ["int f(int n, ...) { va_list all; va_start(all, n); return va_arg(all, int); }"],
    "A statement inside an expression": ["int main() { return ({ int x = 1; x; }); }"],
    "A range in a case": ["int main() { switch (1) { case 1 ... 3: break; } }"],
    "A character constant of several bytes": ["int c = 'ab';", "int c = 'é';"],
    "A wide character": ["int c = L'a';"],
    "A parameter without a type": [
        "int f(a, b) { return a; }",
        'int f(a, b)\n  int a;\n  char *b;\n{ return a + *b; }\nint main() { return f(1, ""); }',
    ],
    "The conversion %y": ['int main() { printf("%y"); }'],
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
    ("char a[4294967296];", "a is too large"),
    (r"int x = '\400';", r"The escape \400 stands for no character"),
    ("float x = 1.5f % 2;", "'%' takes integers, not float"),
    ("int main() { return sizeof(f()); }", "its type is not known"),
    ('int main() { printf("%d", 2.5); }', "%d needs an integer, but this is a double"),
    ('int main() { printf("%s"); }', "There is no argument for %s"),
    ('int main() { double d; scanf("%f", &d); }', "%f needs the address of a float"),
    ('int main() { int n = 0; scanf("%d", n); }', "%d needs the address of an int"),
    ("int main() { float a[2]; getarray(a); }", "Expected an array of int here"),
    ("int main() { putint(); }", "putint takes 1 argument, not 0"),
    ("int main() { int x = 1; return *x; }", "'*' takes a pointer, not int"),
    ("int main() { int *p = 5; }", "int cannot become int * without a cast"),
    ("int main() { int x, y = &x; }", "int * cannot become int without a cast"),
    ("int main() { int *p = 0; return p * 2 == 0; }", "'*' does not take int * and int"),
    ("int main() { int *p = &3; }", "Expected a variable, an element or a member after '&'"),
    ("int main() { const int x = 1, *p = &x; *p = 2; }", "This is const, so it cannot be assigned"),
    ("int main() { int a[2], b[2]; a = b; }", "Expected a variable, an element or a member here"),
    ("struct P { int size; }; int f(struct P *p) { return p.size; }", "Write '->' here"),
    ("struct P { int size; }; int f(struct P p) { return p.sise; }", "struct P has no member sise. Did you mean size?"),
    ("struct P { int x; }; int f(struct P p) { return p + 1; }", "This is a whole struct P"),
    ("struct P { int x; }; int main() { P p; }", "P is not declared as a type. Did you mean struct P?"),
    ("struct P { int x; } p; struct Q { int x; } q; void f() { p = q; }", "Expected struct P here"),
    ("struct P { int x; } p = {1, 2};", "The struct has no room for this value"),
    ("struct P { int x; } p = {.y = 2};", "struct P has no member y"),
    ("struct P { int x; }; struct P { int y; }; int main() { }", "struct P is already defined"),
    ("struct P { struct P inner; };", "The member inner has no fixed size"),
    ("int main() { struct Q q; }", "q cannot have the type struct Q, which is not defined here"),
    ("int n = 2; int a[n]; int main() { }", "The size of a global array must be a constant"),
    ("int main() { int n = 2, a[n] = {1}; }", "A variable-length array cannot be given values here"),
    ("int main() { int x; static int *p = &x; }", "A static variable must start with a constant"),
    ("int main() { int x = 1; return x(); }", "x is a variable, not a function"),
    ('int main() { printf("%ld", input()); }', "%ld needs a long, but this is int"),
    ("long x = 18446744073709551616;", "too large for any type of integer"),
    ("struct P { int x; }\nint main() { return 0; }", "Expected ';' after the '}' of this struct"),
    ("struct P { Number x; };\nint main() { struct P p; }", "Number is not declared as a type"),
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
    first, second = errors("long double a;\n_Atomic int p;\nlong double b;\nlong double c;")
    assert ([span.line for span, _ in first.related], second.span.line) == ([2, 3], 1)


def test_a_mistake_beside_a_feature_is_still_found():
    found = errors("int main() {\n  long double n = 1;\n  int x = 1\n  long double m;\n  return y;\n}")
    assert [(each.span.line + 1, each.code) for each in found] == [
        (2, "syntax-error"),
        (3, "syntax-error"),
        (5, "type-error"),
    ]


def test_an_unclosed_string_does_not_take_the_next_line():
    read = document('int main() {\n  int a = 1;\n  printf("a is\n  a = 2;\n}\n', "toy").program
    assert [each.span.line for each in read.errors] == [2]
    assert read.functions["main"].pieces[-2][0].tokens.words == ["a", "=", "2", ";"]

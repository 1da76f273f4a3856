"""What toy accepts means what it means to gcc: as written, optimised, fixed and lowered."""

import pytest

from tacls.diagnose.fixes.fix_all import fix_all
from tacls.diagnose.settings import Settings
from tacls.read.document import Document
from tacls.represent.text.source import Source
from tacls.transform.to_tac import as_house_tac
from tests.helpers.behaviour import offered, optimized
from tests.helpers.gcc import needs_gcc, own_outcome

STDIN = "5 3\n"


def main(body, before=""):
    return f"{before}\nint main() {{\n{body}\nreturn 0;\n}}\n"


# Each is a program and the words that it prints.
C = {
    # Literals and escapes
    "octal escape": (main(r"print('\1' + 1); print('\377'); print('\x41'); print('\0'); print('\e');"), "2 -1 65 0 27"),
    "string escapes": (main(r'printf("\1012\x21" "1 \?\'\"\\ \u00e9 é\0 lost");'), "A2!1 ?'\"\\ é é"),
    "bases": (main("print(0x1e + 1); print(0b101); print(017); print(0XfF);"), "31 5 15 255"),
    "hex floats": (main('printf("%a %g %g", 0x1.921fb6p+1, 0x.AP-3, 0X1p4f);'), "0x1.921fb6p+1 0.078125 16"),
    "large literal": (main('double people = 8000000000; printf("%.0f", people);'), "8000000000"),
    "infinite literal": (main('static double d = -2e308; printf("%g %g", -d, -1e39f);'), "inf -inf"),
    "least int": (
        main("int k = -2147483648, x = input(); print(k); print(x / -2147483648); print(k == -2147483648);"),
        "-2147483648 0 1",
    ),
    "unsigned literal": (
        main("int x = -input(); print(x < 0x80000000); print(x == 0xFFFFFFFB); print(x % 0x80000000);"),
        "0 1 2147483643",
    ),
    "long product": (main("int h = input(); h = h * 2654435761 + 1; print(h); print(h < 4294967296);"), "387276918 1"),
    # Comments and splices
    "spliced comment": (main("int x = 1;\n// see C:\\\nx = 2;\nprint(x);"), "1"),
    "spliced tokens": (main('int ab = 1\\\n2; a\\\nb +\\\n+; printf("%d; \\\n  z", ab);'), "13; z"),
    "comment after semicolon": (main("int x = 1\n; /* x = 2;\n*/ print(x);"), "1"),
    "comment in a directive": (
        main("print(N);", "#include <stdio.h> /* a\nb */\n#define N /* rows */ \\\n 3 // three"),
        "3",
    ),
    # Conversions
    "chained assignment": (main('double a; int b; a = b = 2.5; printf("%g", a);'), "2"),
    "chained char": (main("int a; char c; a = c = 300; print(a); bool b; a = b = 7; print(a);"), "44 1"),
    "float is not double": (
        main("float x = 0.1; print(x == 0.1); print(x == 0.1f); print(16777217 == 16777216.f);"),
        "0 1 1",
    ),
    "float arithmetic": (
        main("float x = input(); x = x / 3; putfloat(x * x + x * x); putch(32); putfloat(-x);"),
        "0x1.638e38p+2 -0x1.aaaaaap+0",
    ),
    "char wraps": (
        main("char c = 127; c++; print(c); c += 200.5; print(c); print((char) (input() * 100));"),
        "-128 72 -12",
    ),
    "arms convert": (main('printf("%g %g", (1 ? 1 : 2.0) / 2, (double) (0 ? 1.0f : 16777217));'), "0.5 1.67772e+07"),
    "library result": (main("int r; print((r = sqrt(input())) == 2); print(sqrt(5) == 2);"), "1 0"),
    "arguments and results": (main("print(f(300, 2.9));", "int f(char c, int i) { return c + i + 0.9; }"), "46"),
    "enum is unsigned": (
        main("enum E e = A; int i = e; print(e - 1 < 0); print(i - 1 < 0); e = e - 1; print(e % 10);", "enum E { A };"),
        "0 1 5",
    ),
    "enum with a negative": (main("enum { A = -1, B, C = B + 7, D } e = B; print(e - 1 < 0); print(D);"), "1 8"),
    # sizeof
    "sizes": (
        main(
            'bool b = 1; char s[] = "ab"; double m[2][3]; print(sizeof(b) + 10 * sizeof s); '
            "print(sizeof m / sizeof m[0][0]); print(sizeof(b + b));"
        ),
        "31 6 4",
    ),
    "sizeof runs nothing": (main("int x = 1, y; y = sizeof(x++ + input()); print(x); print(input());"), "1 5"),
    "sizeof is unsigned": (
        main('int a[3], i = -input(); print(i < sizeof a); printf("%zu %d", sizeof a, sizeof(float[2]));'),
        "0 12 8",
    ),
    # Initialisers
    "inner braces": (
        main("int m[2][3][2] = {1, 2, {3}, {5, 6}, 7}; putarray(12, m[0][0]);"),
        "12: 1 2 3 0 5 6 7 0 0 0 0 0",
    ),
    "braces of a row": (main("int m[2][2][2] = {1, 2, {3, 4}}; print(m[0][1][0]);"), "3"),
    "size from values": (main("int m[][2] = {1, {2}, {}, 3}, x = {4}; print(sizeof m); print(m[2][0] + x);"), "24 7"),
    "strings": (
        main('char s[2][4] = {"ab", "cde"}, t[2] = "xy"; puts(s[1]); putchar(t[1]); putchar("hi"[1]);'),
        "cde yi",
    ),
    "string argument": (
        main('print(length("héj"));', "int length(char s[]) { int n = 0; while (s[n]) n++; return n; }"),
        "4",
    ),
    "again in a loop": (main("for (int i = 0; i < 2; i++) { int a[2] = {i}; print(a[1]); a[1] = 9; }"), "0 0"),
    # Sequences
    "a value that was just read": (
        main("int a, b; a = input(), b = a; print(a + b); a = (b = input(), b); print(b);"),
        "10 3",
    ),
    "compound assignment": (main("int a = input(), x; print(a * a + 1); x = a * a; x += x; print(x);"), "26 50"),
    # Scopes and storage
    "local prototype": (
        main("int f = 1; if (f) { int f(void); print(f()); { int f = 2; } } print(f);", "int f(void) { return 4; }"),
        "4 1",
    ),
    "static": (
        main(
            "f(); f(); g();",
            "int n = 9; void f() { static int n = 1, a[2] = {5}; "
            "print(n++ + a[0]++); } void g() { static float n; putfloat(n); }",
        ),
        "6 8 0x0p+0",
    ),
    "static in a loop": (
        main('for (int i = 0; i < 2; i++) { static int n; scanf("%d", &n); print(n); } { int n = 1; print(n); }'),
        "5 3 1",
    ),
    "extern": (
        main("int g = 1; { extern int g; print(g); } print(a[1]);", "extern int a[];")
        + "int g = 7, a[2] = {1, 2}, a[2];",
        "7 2",
    ),
    "address in brackets": (main("f(&(g));", "int g; void f(int a[]) { g = 1; a[0] = 2; print(g); }"), "2"),
    "rows as arguments": (
        main("int m[2][2][3] = {0}; f(m[1]); print(m[1][1][2]);", "void f(int a[][3]) { a[1][2] = 8; }"),
        "8",
    ),
    "no result type": ("twice(int n) { return 2 * n; }\nmain()\n{ print(twice(2)); }", "4"),
    "library prototype": (main('printf("%d", abs(-2));', "extern int printf(const char *, ...);\nint abs(int);"), "2"),
    # switch and goto
    "case past a declaration": (
        main(
            "int a = input(), b = input(); { int t = a * b; print(t); } { int u = a + 100; print(u); "
            "}\nswitch (a) { case 0: print(0); int t = 1; print(t); break; default: print(a * b); }"
        ),
        "15 105 15",
    ),
    "case in a block": (
        main("int n = 2; switch (input()) { case 0: do { print(0); if (0) { case 5: print(5); } } while (--n); }"),
        "5 0",
    ),
    "case as a body": (
        main("switch (input()) case 5: print(1); switch (input()) default: switch (0) { case 3: print(2); }"),
        "1",
    ),
    "goto into dead code": (main("int n = 0; goto in; if (0) { in: n = 1; } print(n);"), "1"),
    "goto past an array": (main("goto on; int a[2]; on: a[1] = 3; print(a[1]);"), "3"),
    "goto back and past": (
        main("int n = 0; top: if (n) goto show; { int x = 1; print(x); } int x = 7; n = 1; goto top; show: print(x);"),
        "1 7",
    ),
    "label as a body": (main("int i = 0; if (input() < 0) again: print(i); if (++i < 3) goto again;"), "1 2"),
    "label named as a function": (main("goto f; print(1); f: f();", "void f() { print(2); }"), "2"),
    # Macros
    "macros": (
        main(
            "int a[N + 1]; printf(FORMAT, (int) sizeof a, LAST * PI);",
            '#define LAST (N - 1)\n#define N 3\n#define PI 3.5f\n#define FORMAT "%d %g"\n#define FLAG',
        ),
        "16 7",
    ),
    "macro without brackets": (
        main("int a[MAX]; print(sizeof a); print(input() < MAX); print((MAX) * 2);", "#define MAX 1 + 2"),
        "12 0 6",
    ),
    "macro of a local": (
        main("int a[3]; print(LEN); { char a[5]; print(LEN); }", "#define LEN (sizeof a / sizeof a[0])"),
        "3 5",
    ),
    # Edits at the edges of tokens
    "else and a call": (
        main("int a; if (input() < 0) print(1); else(a = f());", "int f() { print(3); return 1; }"),
        "3",
    ),
    "signs": (
        main("int a = input(), k = -1, x, y = 1; print(a-k); print(a-(x=-a)); print(0xe +(a*1)); print(a+(y=+a));"),
        "6 10 19 10",
    ),
    "return": (
        main("print(f(2));", "int f(int a) { int k = 3; if (a) return(k); do(k = 1); while (0); return(a*1); }"),
        "3",
    ),
    # The library
    "integer formats": (
        main('printf("%x %u %o %d|%#5x|%-+4d|%.3d|%05d|%hhd|%*d|%.0d|", -1, -1, 8, 5, 255, 1, -7, -7, 300, -3, 1, 0);'),
        "ffffffff 4294967295 10 5| 0xff|+1 |-007|-0007|44|1 ||",
    ),
    "float formats": (
        main('print(printf("%e %G %#.0f %.1a %A %08.2f %f ", 1.5, 1e-10, 2.5, 1.96875, 0.5, -1.0, -log(0)));'),
        "1.500000e+00 1E-10 2. 0x2.0p+0 0X1P-1 -0001.00 inf 51",
    ),
    "scanf to the end": (
        main('int x, s = 0; while (scanf("%d", &x) == 1) s += x; print(s); print(scanf("%d", &x) == EOF);'),
        "8 1",
    ),
    "characters": (
        main("int c; while ((c = getchar()) != EOF) print(c); putchar(195); putchar(169);"),
        "53 32 51 10 é",
    ),
    "exit": (main("f(); print(2);", 'void f() { print(1); assert(1 < 2 && "why"); exit(0); }'), "1"),
    "math": (
        main(
            'printf("%g %g %g %g %g %d", pow(2, input()), fmod(-7, '
            "2), round(2.5), floorf(-0.5), M_PI, !!isnan(sqrt(-1)));"
        ),
        "32 -1 3 -1 3.14159 1",
    ),
}
POINT = "struct P { int x, y; };"
C |= {
    # Integer types
    "unsigned wraps": (
        main('unsigned u = input(); u -= 6; printf("%u %d %u %u", u, u > 0, u / 2, u >> 31); int i = u; print(i / 2);'),
        "4294967295 1 2147483647 10",
    ),
    "a constant keeps its type": (
        main('unsigned u = 5; long l = 65536; print(u - 6 < 0); printf("%ld %lu", l * l, -1uL / 2); print(-1 < 1u);'),
        "0 4294967296 92233720368547758070",
    ),
    "a copy keeps its type": (
        main('int i = -input(); unsigned u = i; long l = i, m = u; printf("%d %ld %ld", u < 1, l << 32, m);'),
        "0 -21474836480 4294967291",
    ),
    "small types": (
        main("unsigned char c = -input(); short s = 40000; unsigned short w = s; c += 10; print(c + s + w);"),
        "14469",
    ),
    "a repeated long expression": (
        main('long a = input() * 1000000L; printf("%ld ", a * a + 1); printf("%ld", a * a + 2);'),
        "25000000000001 25000000000002",
    ),
    "least long": (
        main('long x = 0x8000000000000000; printf("%ld %d", x, x == x + input());'),
        "-9223372036854775808 0",
    ),
    "switch on a long": (main("switch (input() + 4294967296) { case 5: print(1); case 4294967301: print(2); }"), "2"),
    "fixed widths": (
        main(
            'uint8_t b = UINT8_MAX; int64_t n = INT64_MIN; size_t z = b + 1; printf("%zu %ld", z, n);',
            "#include <stdint.h>",
        ),
        "256 -9223372036854775808",
    ),
    # Pointers
    "a store through a pointer": (
        main("int x = 1, y = 2, *p = input() ? &x : &y, **q = &p; *p = 7; **q += 1; print(x + y);"),
        "10",
    ),
    "pointer arithmetic": (
        main(
            "int a[] = {1, 2, 3, 4}, *p = a + 3, *q = &a[1]; print(p - q); print(*--p + 1[q] + (q < p)); print(p[-2]);"
        ),
        "2 7 1",
    ),
    "pointer types stay apart": (
        main("int a[2] = {258, 3}; void *v = a; char *c = v; int *p = v; print(c[1]); print(p[1]); print(*(c + 4));"),
        "1 3 3",
    ),
    "pointer to a row": (
        main("int m[2][3] = {{1, 2, 3}, {4, 5, 6}}, (*r)[3] = m; r++; print((*r)[1] + **m + (int) sizeof *r);"),
        "18",
    ),
    "pointers to functions": (
        main(
            'int (*all[])(int) = {twice, &abs}; op f = all[input() % 2]; print(f(-4) + (*all[0])(1)); pick()("hi");',
            "typedef int (*op)(int); int twice(int n) { return 2 * n; } "
            "int (*pick(void))(const char *) { return puts; }",
        ),
        "6 hi",
    ),
    "a library function in a global": (main("print(all[0](-2));", "int (*all[])(int) = {abs};"), "2"),
    "strings by pointer": (
        main('char *s = "hello", b[9]; const char *all[] = {"a", s + 3}; puts(strcat(strcpy(b, s), all[1]));'),
        "hellolo",
    ),
    "a list": (
        main(
            "node *all = NULL; for (int i = input(); i; i--) { node *n = malloc(sizeof *n); *n = (node) {i, all}; "
            "all = n; } while (all) { node *next = all->next; print(all->v); free(all); all = next; }",
            "typedef struct node { int v; struct node *next; } node;",
        ),
        "1 2 3 4 5",
    ),
    "static addresses": (
        main(
            "f(); f(); print(g[1] + *early);",
            "extern int g[]; int *early = g; int g[2] = {7}; "
            "void f() { static int *p = g + 1; static struct { int n, *at; } s = {2, &g[0]}; *p += s.n++ + *s.at; }",
        ),
        "26",
    ),
    # Structs and unions
    "layout": (
        main(
            "print(sizeof(struct S)); print(sizeof(union U)); print((char *) &s.d - (char *) &s);",
            "struct S { char c; short h; double d; char t[3]; } s; union U { char b[5]; int i; };",
        ),
        "24 8 8",
    ),
    "structs are copied": (
        main(
            "struct P a = {input(), 2}, b = a; b.x++; a = moved(b); print(a.x * 100 + b.x * 10 + moved(a).y);",
            POINT + "struct P moved(struct P p) { p.x += p.y; return p; }",
        ),
        "862",
    ),
    "a struct with a member unset": (main("struct P a, b; a.x = input(); b = a; print(b.x);", POINT), "5"),
    "a struct assigned from its own member": (
        main("struct N z = {0, 1}, s = {&z, 2}; s = *s.next; print(s.v);", "struct N { struct N *next; int v; };"),
        "1",
    ),
    "members change places": (
        main("struct P p = {1, input()}; p = (struct P) {p.y, p.x}; print(p.x - p.y);", POINT),
        "4",
    ),
    "an array in a struct": (
        main("struct { int n; char s[4]; } a = {1, \"ab\"}, b; b = a; a.s[0] = 'x'; puts(b.s); puts(a.s);"),
        "ab xb",
    ),
    "a struct that is reached from its array": (
        main(
            "struct S s = {{0}, 1}; struct S *p = (struct S *) s.a; p->n = 7; print(s.n);", "struct S { int a[1], n; };"
        ),
        "7",
    ),
    "a union shares its bytes": (
        main("union { int i; unsigned char b[4]; float f; } u; u.f = 1; print(u.i); u.b[3] = 0; print(u.i);"),
        "1065353216 8388608",
    ),
    "nameless members": (
        main("struct { int a; union { int b; struct { char c, d; }; }; } s = {.d = 1}; print(s.b + s.a);"),
        "256",
    ),
    "designators": (
        main(
            "struct P a[] = {[2].y = 5, 6, 7, [0] = {.y = 1}, [2].y = 8}; "
            "print(sizeof a); print(a[2].y + a[3].y + a[0].y);",
            POINT,
        ),
        "32 16",
    ),
    # Typedefs, variable lengths and volatile
    "a typedef is hidden": (
        main("T * p = 0, x = (T) -1; { int T = 3; print((T) - 1); T * x; } print(x + !p);", "typedef char T;"),
        "2 0",
    ),
    "an inner struct": (main("struct P o = {1, 2}; { struct P { char x; } i; print(sizeof i + o.y); }", POINT), "3"),
    "variable lengths": (
        main(
            "int n = input(), m[n][n - 2]; n = 1; m[4][2] = 7; print(sizeof m); print(last(5, 3, m));",
            "int last(int r, int c, int m[r][c]) { return m[r - 1][c - 1]; }",
        ),
        "60 7",
    ),
    "volatile": (main("volatile int v = 1; v = 2; int unused = v; print(v + v);"), "4"),
    "a length is unsigned": (main('print(strlen("a") - 2 < 0);'), "0"),
}
# SysY takes a const variable for a constant, as C++ does.
SYSY = {
    "const sizes": (
        main(
            "const int n = N + 1, k[2] = {n, 2}; int a[n][M[1]] = {{1}, 2}; print(sizeof a); print(a[1][0] + k[0]);",
            "const int N = 2, M[2] = {N, N * 2};",
        ),
        "48 5",
    ),
    "const floats": (
        main(
            "putfloat(AREA); putch(10); print(FIVE);",
            "const float R = 5.5, PI = 03.141592653589793, AREA = PI * R * R; const int FIVE = R;",
        ),
        "0x1.7c21fcp+6 5",
    ),
    "const case": (main("const int five = 5; switch (input()) { case five: print(1); }"), "1"),
    "own size": (main("const int n = 2; { int n[n]; print(sizeof n); }"), "8"),
}
PROGRAMS = C | SYSY


@pytest.mark.parametrize("name", PROGRAMS)
def test_every_version_prints_the_same(name):
    text, expected = PROGRAMS[name]
    document = Document.of(text, "toy")
    fixes = [document.edited(action.edits) for action in offered(document) if action.safe]
    formatted = Document("toy", document.formatted())
    lowered = [Document.of(as_house_tac(document, ssa)) for ssa in (False, True)]
    for version in (document, optimized(document), fix_all(document, Settings()), formatted, *fixes, *lowered):
        status, output = own_outcome(version, STDIN)
        assert (status, output.decode().split()) == (0, expected.split()), version.source.text


@needs_gcc
@pytest.mark.parametrize("name", PROGRAMS)
def test_gcc_agrees(name, gcc):
    text, expected = PROGRAMS[name]
    assert gcc.check(text, STDIN, as_cpp=name in SYSY).decode().split() == expected.split()


READS = """
int main() {
    int i = 0, j = 0, n;
    char c = '?', s[9] = "", t[9] = ""; float f = 0; double d = 0;
    n = scanf(FORMAT);
    printf("%d: %d %d %d [%s] [%s] %a %a, then %d", n, i, j, c, s, t, f, d, getchar());
}
"""


@needs_gcc
@pytest.mark.parametrize(
    ("arguments", "inputs"),
    [
        ('"%d,%d", &i, &j', ["1,2", "1 ,2", "", " \n", "x", "-", "+5,\n-6x", "99999999999,99999999999999999999"]),
        ('"%i %i", &i, &j', ["0x1F 017", "08", "-0 0x"]),
        ('"%2d%*d%x", &i, &j', ["1234 ff", "12", "1 2 0XA"]),
        ('"%u %o", &i, &j', ["4294967295 18", "-1 -7"]),
        ('"%f%lf", &f, &d', ["0.1 0.1", "0x1.8p1 -.5e1x", "1e 2", "inf -INFINITY", ". 1", "1e999 0x1e", "1.e+2,"]),
        ('"%c%3s%s", &c, s, t', [" abcde f", "é", "\n"]),
        ('" %c %[a-c]%8[^\\n]", &c, s, t', ["  x abd e\nf", "x d"]),
        ('"%d%% %hhd\\n", &i, &c', ["5% 300 \n\n z", "5 %7", "5"]),
    ],
)
def test_scanf_reads_what_the_c_library_reads(arguments, inputs, gcc):
    for stdin in inputs:
        assert gcc.check(READS.replace("FORMAT", arguments), stdin)


@needs_gcc
def test_the_sysy_runtime(gcc):
    body = """int a[2][2]; float f[3]; starttime();
        putarray(getarray(a[0]), a[0]); putfarray(getfarray(f), f); putfloat(getfloat()); putint(getch());
        putint(getint());
        putarray(0, a[1]); stoptime(); return 300;"""
    output = gcc.check(main(body), "3 1 -2\n3 2 0x1.8p1 0.1\n-7;42")
    assert output == b"3: 1 -2 3\n2: 0x1.8p+1 0x1.99999ap-4\n-0x1.cp+259420:\n"


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("print(g * 3 + f());", "5"),
        ("print(f() + g * 3);", "8"),
        ("print(g, f(), g);", "1 2 2"),
        ("v[g] = f(); print(v[1], v[2]);", "2 0"),
        ("print(v[0] + f() + v[0]);", "11"),
        ("g += f(); print(g);", "4"),
        ('int x = 1; print(x + (x = 5)); print(x + scanf("%d", &x) + x);', "6 11"),
        ("int m[3][1] = {1, 2, 3}; print(m[g][f() - 2]);", "2"),
    ],
)
def test_side_effects_happen_from_left_to_right(body, expected):
    document = Document.of(main("g = 1;" + body, "int g, v[3]; int f() { v[0] = 9; return ++g; }"), "toy")
    for version in (document, optimized(document), Document.of(as_house_tac(document))):
        assert own_outcome(version, STDIN)[1].decode().split() == expected.split()


def test_no_fix_relies_on_an_order_that_c_leaves_open():
    text = main("g = 1; print(g * 3 + f());", "int g; int f() { return ++g; }")
    assert optimized(Document.of(text, "toy")).source.text == text


def test_a_file_may_define_a_name_of_the_library():
    text = main(
        "putint(abs(2)); int read = 2, EOF = 3; write(read + EOF);",
        "void putint(int n) { print(-n); }\nint abs(int n) { return 7; }",
    )
    document = Document.of(text, "toy")
    assert own_outcome(document, "") == own_outcome(Document.of(as_house_tac(document)), "") == (0, b"-7\n5\n")


@pytest.mark.parametrize("declaration", ["const int true = 2;", "enum { false, maybe, true };", "#define true 2"])
def test_a_file_may_define_true(declaration):
    assert own_outcome(Document.of(main("print(true);", declaration), "toy"), "") == (0, b"2\n")


@pytest.mark.parametrize(
    ("before", "body"),
    [
        ("", "int bool = 9; print(bool);"),
        ("int bool;", "bool = 4; if (bool) bool += 5; print((bool));"),
        ("int f(int a, int bool) { return a * bool; }", "int x = 3, bool[1]; bool[0] = 3; print(f(x, bool[0]));"),
        ("int bool(int n) { return n; }", "print(bool(9));"),
        ("enum { bool = 9 };", "_Bool b = 2; print(bool * b);"),
        ("", "{ int bool = 8; print(bool + 1); } bool b = 0; if ((bool) b) print(0);"),
        ("", "int nullptr = 2, asm = 3, typeof = 4; print(nullptr + asm + typeof);"),
    ],
)
def test_a_word_that_c17_does_not_reserve_may_be_a_name(before, body):
    document = Document.of(main(body, before), "toy")
    assert own_outcome(document, "") == own_outcome(optimized(document), "") == (0, b"9\n")


def test_a_variable_named_bool_is_never_read_as_a_cast():
    as_cast = Document.of(main("int other = 9;\nprint((bool) - 1);"), "toy")
    renamed = Document("toy", Source.of(as_cast.source.text.replace("other", "bool")), as_cast)
    assert [own_outcome(each, "")[1] for each in (as_cast, renamed)] == [b"1\n", b"8\n"]


def test_a_long_sum_is_not_nesting():
    document = Document.of(main(f"int a[1] = {{1}}; print({' + '.join(['a[0]'] * 4000)});"), "toy")
    assert own_outcome(document, "") == (0, b"4000\n")

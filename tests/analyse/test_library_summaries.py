"""What C's library changes besides its results. `tests/read/llvm` has the same for LLVM IR."""

import pytest

from tests.helpers.behaviour import optimized
from tests.helpers.commands import function_data
from tests.helpers.fixtures import document


def in_main(body, above=""):
    return f"{above}\nint main() {{ double x = getfloat(); {body} return 0; }}\n"


def after(text, language="toy"):
    return optimized(document(text, language), None).source.text


@pytest.mark.parametrize(
    ("above", "body", "kept"),
    [
        ("extern int signgam;", "signgam = 5; double r = lgamma(x); print(signgam); print(r);", "print(signgam)"),
        ("extern int errno;", 'errno = 0; puts(""); print(errno);', "print(errno)"),
        ("", 'double r = log(x); perror("log");', "log(x)"),
        ('void report() { perror("log"); }', "double r = log(x); report();", "log(x)"),
        ("", "double r = sqrt(x); print(fetestexcept(1));", "sqrt(x)"),
        ("", "print(rint(x)); fesetround(1024); double up = rint(x); print(up);", "up = rint(x)"),
        ("", "char f[3] = {37, 110}; int n = 1; printf(f, &n); print(n);", "print(n)"),
    ],
)
def test_a_call_whose_other_effects_the_program_can_see_is_left_alone(above, body, kept):
    assert kept in after(in_main(body, above))


@pytest.mark.parametrize(
    ("body", "kept"),
    [
        ("int a = rand(); int b = rand(); print(b);", "rand(); int b = rand()"),
        ("int a = rand(); srand(x); int b = rand(); print(a); print(b);", "b = rand()"),
        ('char s[9] = "ab"; int a = strlen(s); strcat(s, "c"); int b = strlen(s); print(a + b);', "b = strlen(s)"),
        ('char s[9] = "a,b"; strtok(s, "a"); s[2] = 44; strtok(NULL, ","); print(s[2]);', "print(s[2])"),
        ("char s[2] = {1, 2}; char *p = memchr(s, 2, 2); s[1] = 5; *p = 6; print(s[1]);", "print(s[1])"),
        ('char s[9]; s[0] = 1; sprintf(s, "%d", 5); print(s[0]);', "print(s[0])"),
        ('int n = 1; sscanf("2", "%d", &n); print(n);', "print(n)"),
        ("int n = 1; frexp(x, &n); print(n);", "print(n)"),
        ('char s[] = "1x"; char *end = s; strtol(s, &end, 10); print(*end);', "print(*end)"),
        ("int *p = malloc(4); *p = x; int *q = realloc(p, 8); print(*q); free(q);", "*p = x"),
        ('char s[2] = "a"; s[0] = x; fprintf(stderr, "%s", s);', "s[0] = x"),
        ('int a = isalpha(x); setlocale(6, ""); int b = isalpha(x); print(a + b);', "b = isalpha(x)"),
    ],
)
def test_what_the_library_does_to_memory_is_seen(body, kept):
    assert kept in after(in_main(body))


def test_a_global_is_still_known_after_calls_that_cannot_reach_it():
    calls = 'char s[9]; g = 1; strcpy(s, "a"); fputs(s, stderr); srand(atoi(s)); print(g);'
    assert "print(1)" in after(in_main(calls, "int g;"))


def test_mathematics_is_pure_where_nothing_can_tell():
    assert "log" not in after(in_main("double r = log(x); double s = lgamma(x); rand();"))
    assert "fabs" not in after(in_main('double r = fabs(x); perror("");'))


@pytest.mark.parametrize(("format", "stores"), [("%d", []), ("%-5hn", ["*p"])])
def test_a_pushed_format_says_whether_printf_stores(format, stores):
    text = f'func f(p)\n  param "{format}"\n  param p\n  call printf, 2\n  return\nend\n'
    assert function_data("cfg", "-", "--graph", "calls", stdin=text)["stores"] == stores

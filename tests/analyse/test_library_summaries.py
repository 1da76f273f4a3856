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


def test_mathematics_is_pure_where_nothing_can_tell():
    assert "log" not in after(in_main("double r = log(x); double s = lgamma(x); rand();"))
    assert "fabs" not in after(in_main('double r = fabs(x); perror("");'))


@pytest.mark.parametrize(("format", "stores"), [("%d", []), ("%-5hn", ["*p"])])
def test_a_pushed_format_says_whether_printf_stores(format, stores):
    text = f'func f(p)\n  param "{format}"\n  param p\n  call printf, 2\n  return\nend\n'
    assert function_data("cfg", "-", "--graph", "calls", stdin=text)["stores"] == stores

"""Past a limit comes a clear refusal, and below it an answer. Each runs with a cap on memory and processor time."""

import resource
import subprocess
import sys

import pytest

from tacls.support import limits


def chain(blocks):
    return (
        "read x\n" + "".join(f"L{at}: if x == {at} goto L{at + 1}\n" for at in range(blocks)) + f"L{blocks}: print x\n"
    )


def nest(depth):
    return "".join(f"for (int i{at} = 0; i{at} < 1; i{at}++)\n" for at in range(depth)) + "print(i0 * 4);\n"


def tangle(blocks):
    labels = ", ".join(f"L{at}" for at in range(blocks))
    return (
        f"read x\ngoto {labels}, out\n"
        + "".join(f"L{at}: x = x + {at}\ngoto {labels}, out\n" for at in range(blocks))
        + "out: print x\n"
    )


def diamonds(count):
    return "".join(f"if ? goto L{at}\nx = {at}\nL{at}: nop\n" for at in range(count))


def counted_loops(count):
    return "".join(f"i = 0\nL{at}: read x\nprint x, i\ni = i + 1\nif i < 8 goto L{at}\n" for at in range(count))


def macros(depth):
    return (
        "#define M0 1\n" + "".join(f"#define M{at + 1} (M{at} + M{at})\n" for at in range(depth)) + f"print(M{depth});"
    )


def capped(words, text):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (2 * 2**30,) * 2)
        resource.setrlimit(resource.RLIMIT_CPU, (120,) * 2)

    command = [sys.executable, "-m", "tacls", *words.split(), "-"]
    finished = subprocess.run(command, input=text, capture_output=True, text=True, preexec_fn=cap)
    assert "internal error" not in finished.stderr
    assert "bug in tacls" not in finished.stdout
    return finished.returncode, finished.stdout + finished.stderr


CASES = {
    "file size": ("check", lambda: "nop\n" * (limits.FILE_CHARACTERS // 4 + 1), 2, "limit of 16 MB"),
    "line length": ("check", lambda: "x = " + "a + " * 30_000 + "1", 1, "limit of 100,000 characters"),
    "toy line length": ("check --language toy", lambda: "x = 1;" * 20_000, 1, "limit of 100,000 characters"),
    "brackets": ("check", lambda: "x = " + "(" * 5_000 + "1" + ")" * 5_000, 1, "limit of 1,000 levels"),
    "many subscripts in a broken line": ("check", lambda: "a" + "[,]" * 200 + " ?", 1, "syntax-error"),
    "braces": ("check --language toy", lambda: "{\n" * 5_000 + "}\n" * 5_000, 1, "limit of 1,000 levels"),
    "a long sum": ("lower --language toy", lambda: f"print({'+'.join('x' * 9_900)});", 0, "print t"),
    "a longer sum": ("check --language toy", lambda: f"print({'+'.join('x' * 11_000)});", 1, "10,000 operators"),
    "a long test": ("opt --language toy", lambda: f"k = 1; if ({'&&'.join('xk' * 500)}) print(1);", 0, "x&&x"),
    "doubling macros": ("run --language toy", lambda: macros(100), 0, "0"),
    "deeper macros": ("run --language toy", lambda: macros(101), 1, "limit of 100 levels"),
    "literal": ("check", lambda: "print " + "9" * 5_000, 1, "limit of 400 digits"),
    "shift count": ("opt", lambda: "print 1 << 9223372036854775745", 0, "print 2"),
    "repeated squaring": ("opt", lambda: "x = 2\n" + "x = x * x\n" * 200 + "print x", 0, "print 0"),
    "call depth": ("run", lambda: "func main()\nmain()\nend", 1, "limit of 200,000"),
    "a huge allocation": ("run", lambda: "p = alloc 1000000000000\np[5] = 7\nprint p[5]", 0, "7"),
    "paths": ("analyze --solver paths", lambda: diamonds(40), 2, "limit of 100,000 paths"),
    "node splitting": ("analyze --solver region", lambda: tangle(16), 2, "limit of 2,000 edges"),
    "splitting as a pass": ("opt --passes split-nodes", lambda: tangle(16), 0, "print x"),
    "a chain is checked": ("check", lambda: chain(10_000), 0, "limit-reached"),
    "a chain is drawn": ("cfg --format json", lambda: chain(10_000), 0, "Dominator sets are left out"),
    "a nest is checked": ("check --language toy", lambda: nest(100), 0, "loop-invariant"),
    "a nest has formulas": ("analyze --language toy --analysis affine --by block", lambda: nest(100), 0, "k100"),
    "a nest has a depth": ("cfg --language toy", lambda: nest(100), 0, "Depth 100."),
    "many loops to unroll": ("opt", lambda: counted_loops(60), 0, "stays within 600 lines"),
    "a tangle is checked": ("check", lambda: tangle(60), 0, "irreducible-loop"),
    "a tangle is optimised": ("opt", lambda: tangle(60), 0, "print x"),
    "a tangle is drawn": ("cfg", lambda: tangle(60), 0, "Irreducible"),
}


@pytest.mark.parametrize("case", CASES)
def test_limit(case):
    words, text, status, message = CASES[case]
    actual, shown = capped(words, text())
    assert (actual, message in shown) == (status, True), shown[-500:]

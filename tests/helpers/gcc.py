"""Compares toy with gcc: as written, after `opt`, after `--fix`, and after `lower`."""

import shutil
import subprocess
from pathlib import Path

import pytest

from tacls.diagnose.catalog import RULES
from tacls.diagnose.checking import of_rules
from tacls.diagnose.fixes.fix_all import fix_all
from tacls.diagnose.settings import Settings
from tacls.read.document import Document
from tacls.represent.interpreter import run
from tacls.represent.interpreter.input import Input
from tacls.transform.to_tac import as_house_tac
from tests.helpers.behaviour import optimized

needs_gcc = pytest.mark.skipif(
    not (shutil.which("gcc") and shutil.which("g++")), reason="there is no C and C++ compiler"
)

RUNTIME = r"""
#include <stdio.h>
int getint(void) { int value = 0; scanf("%d", &value); return value; }
int getch(void) { return (char) getchar(); }
float getfloat(void) { float value = 0; scanf("%a", &value); return value; }
int getarray(int a[]) { int n = getint(); for (int i = 0; i < n; i++) a[i] = getint(); return n; }
int getfarray(float a[]) { int n = getint(); for (int i = 0; i < n; i++) a[i] = getfloat(); return n; }
void putint(int value) { printf("%d", value); }
void putch(int value) { putchar(value); }
void putfloat(float value) { printf("%a", value); }
void putarray(int n, int a[]) { printf("%d:", n); for (int i = 0; i < n; i++) printf(" %d", a[i]); putch(10); }
void putfarray(int n, float a[]) { printf("%d:", n); for (int i = 0; i < n; i++) printf(" %a", a[i]); putch(10); }
void line_of(int value) { printf("%d\n", value); }
void nothing(void) {}
"""
# Reading the system's headers would take most of the compiler's time. These are the parts that random programs need.
BRIEF_HEADERS = """
int printf(const char *, ...), scanf(const char *, ...), getchar(void), putchar(int), puts(const char *), abs(int);
void exit(int), abort(void);
double fabs(double), floor(double), sqrt(double), sin(double), fmod(double, double), fmax(double, double);
double pow(double, double);
float fabsf(float), roundf(float);
#define EOF (-1)
#define assert(test) ((test) ? (void) 0 : abort())
"""
HEADERS = "".join(f"#include <{name}.h>\n" for name in ("stdio", "stdlib", "math", "assert", "limits"))
OUR_FUNCTIONS = """
int getint(void), getch(void), getarray(int[]), getfarray(float[]);
float getfloat(void);
void putint(int), putch(int), putfloat(float), putarray(int, int[]), putfarray(int, float[]);
void line_of(int), nothing(void);
#define input() getint()
#define read() getint()
#define print(value) line_of((value))
#define write(value) line_of((value))
#define starttime() nothing()
#define stoptime() nothing()
"""
REWRITERS = {
    "opt": optimized,
    "fix": lambda document: fix_all(document, Settings()),
    "lower": lambda document: Document.of(as_house_tac(document)),
}
_FAULTS = {"uninitialized-use", "division-by-zero", "index-out-of-bounds"}
_FAULTS |= {"null-dereference", "use-after-free", "double-free", "memory-leak", "dangling-pointer"}


class Gcc:
    def __init__(self, folder, headers=HEADERS, flags=()):
        self._flags = flags
        self._runtime, self._program, self._headers = Path(folder, "runtime.o"), Path(folder, "program"), headers
        subprocess.run(["gcc", "-w", "-c", "-xc", "-", "-o", self._runtime], input=RUNTIME, text=True, check=True)

    def outcome(self, text, stdin, as_cpp=False):
        """The exit status and the output. C++ is for SysY, whose const variables are constants."""
        prelude = (
            f'extern "C" {{{BRIEF_HEADERS}{OUR_FUNCTIONS}}}\n'
            if as_cpp
            else f"{self._headers}{OUR_FUNCTIONS}#include <stdbool.h>\n"
        )
        language = ["-xc++", "-fpermissive", "-Wno-narrowing", "-fno-exceptions"] if as_cpp else ["-xc"]
        command = [
            "gcc",
            "-fwrapv",
            *self._flags,
            "-w",
            "-pipe",
            self._runtime,
            *language,
            "-",
            "-o",
            self._program,
            "-lm",
        ]
        compiled = subprocess.run(command, input=prelude + text, encoding="utf-8", capture_output=True)
        assert not compiled.returncode, f"{compiled.stderr}\n{text}"
        ran = subprocess.run(self._program, input=stdin.encode(), capture_output=True, timeout=20)
        return ran.returncode, ran.stdout

    def check(self, text, stdin="", as_cpp=False):
        """Gives the output."""
        document = Document.of(text, "toy")
        assert not document.program.errors, f"{document.program.errors}\n{text}"
        expected = self.outcome(text, stdin, as_cpp)
        versions = {"run": document} | {name: rewrite(document) for name, rewrite in REWRITERS.items()}
        compiled = {text}
        for what, version in versions.items():
            new = version.source.text
            story = f"{what}\n--- before\n{text}\n--- after\n{new}"
            assert (ours := own_outcome(version, stdin)) == expected, f"{ours} for gcc's {expected}: {story}"
            if what != "lower" and new not in compiled:
                compiled.add(new)
                assert (theirs := self.outcome(new, stdin, as_cpp)) == expected, (
                    f"gcc gives {theirs} for {expected}: {story}"
                )
        return expected[1]


def false_warnings(document, leaks=False):
    """For a program that runs clean under the sanitizers. A warning about code that it never runs may still be true."""
    rules = [RULES[code] for code in sorted(_FAULTS) if not (leaks and code == "memory-leak")]
    found = of_rules(document, rules, Settings())
    return [f"line {each.span.line + 1}: {each.code}: {each.message}" for each in found]


def own_outcome(document, stdin, max_steps=1_000_000):
    result = run(document.program, Input(stdin.splitlines(keepends=True)), max_steps=max_steps)
    return result.fault or result.status % 256, result.output.encode("utf-8", "surrogateescape")

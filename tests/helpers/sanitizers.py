"""Asks gcc what a C file does, and clang's sanitizers whether C defines that."""

import os
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

# With the pattern, a rewrite that reads a variable too early cannot be right by luck.
GCC = ["gcc", "-fwrapv", "-fno-strict-aliasing", "-ftrivial-auto-var-init=pattern", "-w", "-pipe"]
_OLD_C = ["implicit-int", "implicit-function-declaration", "int-conversion", "incompatible-function-pointer-types"]
_CLANG = ["clang-16", "-fwrapv", "-w", *(f"-Wno-{each}" for each in _OLD_C), "-fno-sanitize-recover=all"]
# gcc defines a signed shift to the left, and -fwrapv defines signed overflow.
_BAD_ACCESSES = [*_CLANG, "-fsanitize=address,undefined", "-fno-sanitize=signed-integer-overflow,shift-base"]
_UNASSIGNED_READS = [*_CLANG, "-fsanitize=memory", "-fsanitize-memory-param-retval"]
_OPTIONS = {
    "ASAN_OPTIONS": "symbolize=0:detect_stack_use_after_return=1",
    "LSAN_OPTIONS": "exitcode=0:use_stacks=0:use_registers=0",
    "MSAN_OPTIONS": "symbolize=0",
}


class Ran(NamedTuple):
    status: int
    output: str  # a character for each byte
    complaints: str = ""


class Expected(NamedTuple):
    """What a program must do. With a `flaw`, it is no test."""

    flaw: str = ""
    status: int = 0
    output: str = ""
    leaks: bool = False


def built_and_run(compiler, text, seconds=2):
    """Gives the reason as text, if the program does not build or does not end by itself."""
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder, "program")
        source = text.encode("utf-8", "surrogateescape")
        built = subprocess.run([*compiler, "-xc", "-", "-o", program, "-lm"], input=source, capture_output=True)
        if built.returncode:
            errors = [line for line in built.stderr.decode("latin-1").splitlines() if "error" in line]
            return f"{compiler[0]} does not build it: {''.join(errors[:1])}"
        try:
            environment = os.environ | _OPTIONS
            ran = subprocess.run(program, input=b"", capture_output=True, timeout=seconds, cwd=folder, env=environment)
        except subprocess.TimeoutExpired:
            return "it runs too long"
    if ran.returncode < 0:
        return f"signal {-ran.returncode} ends it"
    return Ran(ran.returncode, ran.stdout.decode("latin-1"), ran.stderr.decode("latin-1"))


def expected_of(text, seconds=2):
    """The two compilers compute arguments in opposite orders, so most programs that rely on the order are flawed."""
    if isinstance(plain := built_and_run(GCC, text, seconds), str):
        return Expected(plain)
    leaks = False
    for compiler in (_BAD_ACCESSES, _UNASSIGNED_READS):
        if isinstance(checked := built_and_run(compiler, text, 3 * seconds), str):
            return Expected(checked)
        for line in checked.complaints.splitlines():
            if "LeakSanitizer: detected" in line:
                leaks = True
            elif "runtime error" in line or ("Sanitizer: " in line and "leaked in" not in line):
                return Expected(line)
        if checked[:2] != plain[:2]:
            return Expected("gcc and clang disagree")
    return Expected("", plain.status, plain.output, leaks)

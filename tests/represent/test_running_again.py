"""A compiled program starts afresh each time, and `--set` can describe any memory that it starts with."""

import subprocess
import sys

from tacls.read.document import Document
from tacls.represent.interpreter.compiled import Compiled
from tacls.represent.interpreter.input import Input
from tacls.represent.interpreter.machine import Machine
from tests.helpers.commands import output


def test_nothing_is_left_from_the_last_run():
    text = "int g; int a[2]; int next() { static int n; return ++n; } int main() { print(++g, ++a[1], next()); }"
    program = Document.of(text, "toy").program
    compiled, written = Compiled(program), []
    for _ in range(2):
        compiled.execute(Machine(program.context.semantics, Input([]), written.append), program.start, {}, [], 100)
    assert written == ["1 1 1\n"] * 2


def test_two_inputs_can_point_to_one_array():
    text = "# inputs: p, q\n*p = 5\nx = *q\nprint x"
    assert output("run", "-", "--set", "p=&p", "--set", "q=&p", stdin=text) == "5\n"
    assert output("run", "-", "--set", "p=&p", "--set", "q=[7]", stdin=text) == "7\n"


def test_numbered_memory_can_be_set():
    text = "# addresses: numbers\np = 8\nx = *p\nprint x"
    assert output("run", "-", "--set", "memory[8]=3", stdin=text) == "3\n"


def test_endless_recursion_with_pushed_arguments_stops_at_the_limit():
    """It must not overflow C's stack, so this needs a process of its own."""
    text = "func f(n)\nparam n\nx = call f, 1\nreturn x\nend\nparam 1\ncall f, 1"
    finished = subprocess.run([sys.executable, "-m", "tacls", "run", "-"], input=text, capture_output=True, text=True)
    assert (finished.returncode, "nested deeper than the limit" in finished.stderr) == (1, True)

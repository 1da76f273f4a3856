"""A run can stop between any two instructions, and go on."""

import pytest

from tacls.read.document import Document
from tacls.represent.interpreter.pausing import finished
from tacls.represent.interpreter.run import run, started
from tacls.support import limits
from tests.helpers.behaviour import inputs, random_document

RECURSION = "int f(int n) { if (n == 0) return 0; return n + f(n - 1); }\nint main() { print(f(3)); }"


def test_a_paused_run_has_done_only_what_comes_before():
    written = []
    steps = started(Document.of("x = 1\nprint x\nx = 2\nprint x").program, write=written.append)
    seen = [(stack[-1].at, stack[-1].variables, "".join(written)) for stack in steps]
    assert seen == [(0, {}, ""), (1, {"x": 1}, ""), (2, {"x": 1}, "1\n"), (3, {"x": 2}, "1\n")]


def test_each_caller_shows_its_own_variables():
    steps = started(Document.of(RECURSION, "toy").program)
    stack = next(stack for stack in steps if len(stack) == 5)
    assert [(frame.function, frame.variables.get("n")) for frame in stack] == [
        ("main", None), ("f", 3), ("f", 2), ("f", 1), ("f", 0),
    ]  # fmt: skip
    assert finished(steps).output == "6\n"


def test_two_runs_can_take_turns():
    program = Document.of("global g\nread g\nx = g * 2\nprint x").program
    first, second = started(program, ["1"]), started(program, ["5"])
    for _ in range(3):
        next(first), next(second)
    assert (finished(first).output, finished(second).output) == ("2\n", "10\n")


def test_an_endless_loop_can_be_left_paused():
    steps = started(Document.of("i = 0\nL: i = i + 1\ngoto L").program)
    assert next(stack for stack in steps if stack[-1].variables.get("i") == 1_000)[-1].function == "<top>"


def test_endless_recursion_stops_at_its_line(monkeypatch):
    monkeypatch.setattr(limits, "CALL_DEPTH", 3_000)
    program = Document.of("int f(int n) {\n return f(n + 1);\n}\nint main() { return f(0); }", "toy").program
    outcome = finished(started(program))
    assert (outcome.fault, outcome.fault_line) == ("calls are nested deeper than the limit of 3,000", 1)


@pytest.mark.parametrize("language", ["tac", "toy", "bril"])
def test_pauses_change_nothing(language):
    for seed in range(12):
        program, words = random_document(language, seed).program, inputs(seed)
        arguments = words[: len(program.functions[program.start[-1]].params)]
        straight = run(program, words, arguments=arguments, max_steps=2_000)
        paused = finished(started(program, words, arguments=arguments, max_steps=2_000))
        for field in ("output", "steps", "consumed", "fault", "fault_line", "ended_in"):
            assert getattr(paused, field) == getattr(straight, field)

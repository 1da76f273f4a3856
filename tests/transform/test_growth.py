"""What the default pipeline does with calls and loops as a whole, and how long it lets a program grow."""

import pytest

from tacls.read.document import Document
from tests.helpers import behaviour
from tests.helpers.behaviour import Baseline, lines_of, optimized
from tests.helpers.commands import tacls
from tests.helpers.programs import NOTATIONS

HELPER = "func f(x)\n" + "".join(f"y = x * {number}\nprint y\n" for number in range(3, 23)) + "end\n"
MANY_CALLS = HELPER + "read a\n" + "f(a)\n" * 30 + "L: f(n)\nn = n - 1\nif n > 0 goto L\nprint n\n"


@pytest.mark.parametrize("notation", NOTATIONS)
def test_random_programs_with_recursion_and_globals(notation):
    language = f"recursion in {notation}"
    by_default = {name for seed in range(15) for name in behaviour.check_pipeline(language, seed).passes_used}
    by_name = {name for seed in range(15, 30) for name in behaviour.check_calls(language, seed).passes_used}
    assert "inline" in by_default and {"inline", "tail-calls", "unroll"} <= by_name


def test_a_program_at_most_doubles_and_the_call_in_a_loop_comes_first():
    before = Document.of("read n\n" + MANY_CALLS)
    after = optimized(before)
    Baseline(before).check(after, "the pipeline", no_slower=True)
    assert lines_of(before) < lines_of(after) <= 2 * lines_of(before)
    assert ("f(n)" in after.source.text, "f(a)" in after.source.text) == (False, True)
    assert after.program.functions["f"].params == ("x",)


def test_opt_says_when_it_ran_out_of_room():
    finished = tacls("opt", "-", stdin="read n\n" + MANY_CALLS)
    assert "some code was not copied, so that the program stays within 156 lines" in finished.err


def test_a_function_that_no_run_reaches_does_not_grow():
    text = "func f(x)\nprint x\nend\nfunc spare(y)\nf(y)\nend\nfunc main()\nf(1)\nend\n"
    assert optimized(Document.of(text)).source.text == text.replace("f(1)", "print 1")


def test_only_the_named_function_changes():
    text = "func f(x)\nprint x\nend\nfunc h(y)\nf(y)\nend\nfunc main()\nh(1)\nend\n"
    assert optimized(Document.of(text), function="h").source.text == text.replace("f(y)", "print y")


def test_calls_that_double_at_each_level_stop_at_the_limit():
    levels = "".join(f"func f{level + 1}()\nf{level}()\nf{level}()\nend\n" for level in range(30))
    before = Document.of(f"func f0()\nprint 1\nend\n{levels}func main()\nf30()\nend\n")
    assert lines_of(optimized(before)) <= 2 * lines_of(before)
    assert lines_of(optimized(before, ["inline"])) <= 20 * lines_of(before)


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_copied_code_is_explained_at_the_line_of_its_call(newline):
    text = "func f(x)\nprint x\nprint 2\ny = x + 1\nprint y\nend\nf(1)\nprint 3".replace("\n", newline)
    finished = tacls("opt", "-", "--explain", stdin=text)
    assert (finished.status, {row.split(":")[0] for row in finished.err.splitlines()}) == (0, {"line 7"})

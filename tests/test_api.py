import pytest

from tacls import api
from tacls.api import Analysis, load, parse
from tacls.support.errors import TaclsError
from tests.helpers.commands import PROJECT, function_data

EXAMPLE = PROJECT / "examples/dot-product.tac"


def test_results_are_those_of_the_command_line():
    function = load(EXAMPLE).function("dot")
    assert function.cfg() == function_data("cfg", EXAMPLE)
    assert function.analyze("reaching", trace=True) == function_data(
        "analyze", EXAMPLE, "--analysis", "reaching", "--trace"
    )


def test_the_sign_example():
    from examples.signs import SignAnalysis

    (function,) = parse("read n\na = -2\nb = a * a\nL: b = b + 1\nc = a * b\nif b < n goto L").functions
    assert function.analyze(SignAnalysis)["statements"][-1]["out"] == ["a=-", "b=+", "c=-", "n=?"]
    assert "3 passes" in function.table(SignAnalysis, trace=True, format="markdown")


@pytest.mark.parametrize("example", ["dot-product.tac", "triangle.toy", "squares.bril"])
def test_a_backward_analysis_of_one_s_own_equals_the_built_in_one(example):
    class Live(Analysis):
        forward = False

        def initial(self):
            return frozenset()

        def meet(self, a, b):
            return a | b

        def transfer(self, statement, value):
            return value - {statement.target} | set(statement.reads)

    (function,) = load(PROJECT / "examples" / example).functions
    own, built_in = (function.analyze(each)["statements"] for each in (Live, "live"))
    assert [row["in"] for row in own] == [row["in"] for row in built_in]


def test_an_analysis_that_never_settles_is_stopped():
    class Counter(Analysis):
        def initial(self):
            return 0

        def meet(self, a, b):
            return max(a, b)

        def transfer(self, statement, value):
            return value + 1

    with pytest.raises(TaclsError, match="does not converge"):
        parse("L: goto L").functions[0].analyze(Counter)


def test_errors():
    with pytest.raises(TaclsError, match="line 1: Expected a label after goto"):
        parse("goto")
    with pytest.raises(TaclsError, match="Unknown language 'c'"):
        parse("", "c")


def test_every_public_name_is_documented():
    page = (PROJECT / "docs/api.md").read_text()
    assert [name for name in api.__all__ if f"`{name}" not in page] == []

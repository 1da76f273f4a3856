"""Random programs with all of toy's C. benchmarks/against_gcc.py tries many more."""

import pytest

from tacls.read.document import Document
from tests.helpers import behaviour
from tests.helpers.behaviour import inputs
from tests.helpers.gcc import BRIEF_HEADERS, Gcc, needs_gcc
from tests.helpers.programs import is_sysy, random_c


@needs_gcc
@pytest.mark.parametrize("seeds", [range(12), range(12, 24)], ids=str)
def test_gcc_agrees(seeds, tmp_path):
    gcc = Gcc(tmp_path, BRIEF_HEADERS)
    assert any([gcc.check(random_c(seed), " ".join(inputs(seed)), is_sysy(seed)) for seed in seeds])  # noqa: C419


@needs_gcc
def test_the_comparison_notices_a_difference(gcc):
    with pytest.raises(AssertionError, match="for gcc's"):  # gcc computes a call's last argument first
        gcc.check('int main() { printf("%d %d", getint(), getint()); }', "1 2")


@pytest.mark.parametrize(("check", "programs"), [("pipeline", 15), ("passes", 10), ("actions", 10)])
def test_runs_are_the_same(check, programs):
    assert sum(getattr(behaviour, f"check_{check}")("c", seed).compared for seed in range(programs)) > programs


def test_an_edited_program_is_read_as_a_fresh_one():
    for seed in range(20):
        earlier, fresh = (Document.of(random_c(each), "toy") for each in (seed + 1, seed))
        edited = Document("toy", fresh.source, Document("toy", earlier.source, fresh))
        assert behaviour.optimized(edited).source.text == behaviour.optimized(fresh).source.text

"""Intervals on real programs."""

from tacls.diagnose.checking import of_rules
from tacls.diagnose.rules.index_out_of_bounds import IndexOutOfBounds
from tacls.diagnose.settings import Settings
from tests.corpus import files, load, needs_corpus

pytestmark = needs_corpus


def test_the_only_index_out_of_bounds_is_a_real_one():
    paths = [path for suffix in ("tac", "toy", "bril", "ir") for path in files(f"**/*.{suffix}")]
    found = [(path, each) for path in paths for each in of_rules(load(path), [IndexOutOfBounds], Settings())]
    # That program runs i from 1 to 20 over two arrays of 20 elements.
    assert [(path.name, each.span.line + 1) for path, each in found if each.code == IndexOutOfBounds.code] == [
        ("appendix-prog2.toy", 6)
    ] * 2

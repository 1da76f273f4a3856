"""What the calls in real programs do lies within their summaries."""

import pytest

from tests.corpus import bril_cases, cmm_cases, decaf_cases, needs_corpus
from tests.helpers.call_watching import check_summaries

pytestmark = needs_corpus


@pytest.mark.parametrize(
    "cases", [lambda: bril_cases("benchmarks"), cmm_cases, decaf_cases], ids=["bril", "cmm", "decaf"]
)
def test_runs_stay_within_the_summaries(cases):
    checked = set()
    for case in cases()[::3]:
        for words, arguments, _ in case.runs[:1]:
            checked |= check_summaries(case.document(), words, arguments, max_steps=3_000)
    assert checked

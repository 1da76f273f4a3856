"""Bril's own tests, in the JSON form."""

import pytest

from tacls.read.document import Document
from tests.corpus import bril_cases, needs_corpus
from tests.helpers.behaviour import optimized
from tests.helpers.bril_json import as_json

pytestmark = needs_corpus


@pytest.mark.parametrize("case", bril_cases("semantics"), ids=lambda case: case.path.name)
def test_the_output_is_as_recorded_before_and_after_optimising(case):
    document = Document.of(as_json(case.document().source.text), "bril")
    assert case.check(optimized(document)) <= case.check(document)

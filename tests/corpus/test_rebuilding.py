"""Real programs print what was recorded with registers for names, with the code from their DAGs, and in minimal SSA."""

import pytest

from tacls.read.document import Document
from tacls.transform.to_tac import as_house_tac
from tests.corpus import bril_cases, cmm_cases, decaf_cases, needs_corpus
from tests.helpers.rebuilding import from_dags, with_registers

pytestmark = needs_corpus
CASES = bril_cases("benchmarks") + cmm_cases() + decaf_cases()


@pytest.mark.parametrize("case", CASES[::8], ids=lambda case: case.path.name)
def test_a_sample_of_the_programs(case):
    document = case.document()
    case.check(with_registers(document))
    case.check(from_dags(document, simplify=True))
    case.check(Document.of(as_house_tac(document, True, "minimal")))

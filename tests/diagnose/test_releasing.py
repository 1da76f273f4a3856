"""`tacls check` lets go of each function's analyses, and still finds the same."""

import gc

from tacls.analyse.framework.result import Solution
from tacls.diagnose.checking import Diagnostic, diagnose
from tacls.diagnose.releasing import diagnose_and_release
from tacls.diagnose.settings import Settings
from tacls.read.document import Document

CALLER_FIRST = "func main()\nx = call f(1)\ny = call g(2)\nend\nfunc f(n)\nu = n\nreturn n\nend\n"
CALLER_FIRST += "func g(n)\nL: n = n - 1\nif n > 0 goto L\nx = call g(k)\nend\n"


def test_the_findings_are_the_same():
    kept = [each.detached() for each in diagnose(Document.of(CALLER_FIRST))]
    assert len({each.function for each in kept}) == 3
    found = diagnose_and_release(Document.of(CALLER_FIRST), Settings(), Diagnostic.detached)
    assert sorted(found, key=lambda each: each.span[:2]) == kept


def test_no_solution_is_left():
    document = Document.of(CALLER_FIRST)
    found = diagnose_and_release(document, Settings(), Diagnostic.detached)
    caches = [gc.get_referents(*vars(document.flow(unit)).values()) for unit in document.units]
    assert found
    assert not any(isinstance(each, Solution) for cache in caches for each in cache)

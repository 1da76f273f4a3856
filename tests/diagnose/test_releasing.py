"""`tacls check` lets go of each function's analyses, and still finds the same."""

import gc

from tacls.analyse.framework.result import Solution
from tacls.diagnose.checking import diagnose, diagnose_and_release
from tacls.diagnose.settings import Settings
from tacls.read.document import Document

CALLER_FIRST = "func main()\nx = call f(1)\ny = call g(2)\nend\nfunc f(n)\nu = n\nreturn n\nend\n"
CALLER_FIRST += "func g(n)\nL: n = n - 1\nif n > 0 goto L\nx = call g(k)\nend\n"


def words(diagnostic):
    return diagnostic.span, diagnostic.message, diagnostic.related


def test_the_findings_are_the_same():
    kept = list(map(words, diagnose(Document.of(CALLER_FIRST))))
    assert len(kept) >= 3
    found = diagnose_and_release(Document.of(CALLER_FIRST), Settings(), words)
    assert sorted(found, key=lambda each: each[0][:2]) == kept


def test_no_solution_is_left():
    document = Document.of(CALLER_FIRST)
    found = diagnose_and_release(document, Settings(), words)
    caches = [gc.get_referents(*vars(document.flow(unit)).values()) for unit in document.units]
    assert found
    assert not any(isinstance(each, Solution) for cache in caches for each in cache)

"""No listing is taken for pseudo-code, and nor is any plain C that toy reads."""

import pytest

from tacls.read.files.decoding import read_file
from tacls.read.pseudo.recognising import recognises
from tests.corpus import files, needs_corpus

pytestmark = needs_corpus
LISTINGS = ["listings/*.tac", "listings-2/*.tac", "tac/*/*", "cmm/*.ir", "decaf/*.tac", "textbook/*.tac"]


@pytest.mark.parametrize("pattern", [*LISTINGS, "toy/*.toy", "compiled/*/source.c"])
def test_it_is_not_claimed(pattern):
    assert [path.name for path in files(pattern) if recognises(read_file(str(path)).text.splitlines())] == []

"""The language of real programs is told from their text alone."""

import pytest

from tacls.read.files.decoding import read_file
from tacls.read.recognition import recognised
from tests.corpus import files, needs_corpus

pytestmark = needs_corpus
FOLDERS = {
    "listings/*.tac": "tac",
    "cmm/*.ir": "tac",
    "decaf/*.tac": "tac",
    "toy/*.toy": "toy",
    "llvm/*.ll": "llvm",
    "bril/**/*.bril": "bril",
}


@pytest.mark.parametrize(("pattern", "language"), FOLDERS.items())
def test_every_file_is_recognised(pattern, language):
    assert [path.name for path in files(pattern) if recognised(read_file(str(path)).text) != language] == []

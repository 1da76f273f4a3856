"""LLVM IR from students' compilers."""

import pytest

from tests.corpus import files, load, needs_corpus
from tests.helpers.llvm import check_reading, needs_llvm

pytestmark = needs_corpus


@pytest.mark.parametrize("path", files("llvm/*.ll"), ids=lambda path: path.name)
def test_only_the_invalid_have_errors(path):
    assert bool(load(path).program.errors) == path.name.startswith("invalid")


@needs_llvm
def test_dominators_and_loops_are_llvm_s():
    for path in files("llvm/student-*.ll"):
        check_reading(path.read_text())

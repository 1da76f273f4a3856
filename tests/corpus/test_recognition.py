"""The language of real programs is told from their text alone."""

import pytest

from tacls.diagnose.checking import diagnose
from tacls.read.drawn.recognising import recognises
from tacls.read.files.decoding import read_file
from tacls.read.languages import language_of
from tacls.read.recognition import plain_language
from tests.corpus import files, load, needs_corpus

pytestmark = needs_corpus
FOLDERS = {
    "listings/*.tac": "tac",
    "listings-2/*.tac": "tac",
    "tac/*/*": "tac",
    "cmm/*.ir": "tac",
    "decaf/*.tac": "tac",
    "toy/*.toy": "toy",
    "compiled/*/source.c": "toy",
    "llvm/*.ll": "llvm",
    "compiled/*/out.ll": "llvm",
    "bril/**/*.bril": "bril",
}


@pytest.mark.parametrize(("pattern", "language"), FOLDERS.items())
def test_every_file_is_recognised(pattern, language):
    texts = {path: read_file(str(path)).text for path in files(pattern)}
    assert [path for path, text in texts.items() if language_of("a.txt", text) != language] == []
    shown = {found.language for text in texts.values() if (found := plain_language(text.splitlines()))}
    assert shown == {language}


@pytest.mark.parametrize(
    ("kind", "name"), [("koopa", "Koopa IR"), ("mips", "MIPS assembly"), ("riscv", "RISC-V assembly")]
)
def test_what_tacls_does_not_read_is_named(kind, name):
    for path in files(f"compiled/*-{kind}/out.*"):
        assert [each.message for each in diagnose(load(path))] == [f"This is {name}, which tacls does not read yet"]


@pytest.mark.parametrize("pattern", [*(key for key in FOLDERS if FOLDERS[key] == "tac"), "textbook/*.tac"])
def test_no_listing_is_taken_for_a_drawn_graph(pattern):
    assert [path for path in files(pattern) if recognises(read_file(str(path)).text.splitlines())] == []

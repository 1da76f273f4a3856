"""The languages by name and by file extension."""

import os
from importlib import import_module

from tacls.read.front_end import Lessons, Parsed
from tacls.represent.ir.conventions import NONE_CHOSEN, Conventions
from tacls.represent.text.source import Source
from tacls.support import limits
from tacls.support.errors import TaclsError
from tacls.support.words import unknown

EXTENSIONS = {".tac": "tac", ".3ac": "tac", ".ir": "tac", ".toy": "toy", ".bril": "bril"}
# These are toy too, but a folder may hold C that was never meant for tacls.
C_EXTENSIONS = dict.fromkeys((".c", ".sy", ".cmm"), "toy")
# A folder may also hold what a compiler has written, which a check of the sources beside it should not trip over.
LLVM_EXTENSIONS = {".ll": "llvm"}
PARSING_FRAMES = 12 * limits.NESTING + 6 * limits.CHAIN
LANGUAGES = ("tac", "toy", "bril", "llvm")


def language_by_extension(path: str) -> str | None:
    return (EXTENSIONS | C_EXTENSIONS | LLVM_EXTENSIONS).get(os.path.splitext(path)[1].lower())


def language_of(path: str) -> str:
    return language_by_extension(path) or "tac"


def parse(
    language: str,
    source: Source,
    previous: Parsed | None = None,
    lessons: Lessons = (),
    conventions: Conventions = NONE_CHOSEN,
) -> Parsed:
    """Parse, reusing whatever an earlier version of the text has in common with this one."""
    if language not in LANGUAGES:
        raise TaclsError(unknown("language", language, LANGUAGES))
    if sum(map(len, source.lines)) > limits.FILE_CHARACTERS:
        raise TaclsError(f"the text is longer than the limit of {limits.FILE_CHARACTERS:,} characters")
    limits.allow_recursion(PARSING_FRAMES)
    read = import_module(f"tacls.read.{language}").parse
    parsed: Parsed = read(source, previous, lessons, conventions) if language == "tac" else read(source, previous)
    return parsed

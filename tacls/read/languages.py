"""The languages by name and by file extension."""

import os
from collections.abc import Sequence
from importlib import import_module

from tacls.read.front_end import Lessons, Parsed
from tacls.read.recognition import OtherLanguage, plain_language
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
# What a question prints in place of a listing. Users give it as TAC, and each has a front end of its own.
FORMS = ("drawn", "pseudo")


def language_by_extension(path: str) -> str | None:
    """None if the extension leaves the language open. Courses write `.ir` for LLVM IR and Koopa as well as for TAC."""
    extension = os.path.splitext(path)[1].lower()
    return None if extension == ".ir" else (EXTENSIONS | C_EXTENSIONS | LLVM_EXTENSIONS).get(extension)


def language_shown(lines: Sequence[str], lessons: Lessons = ()) -> str | None:
    """The one of ours that the text plainly is."""
    if form_shown(lines):
        return "tac"
    found = plain_language(lines, lessons)
    return found.language if found and found.language in LANGUAGES else None


def form_shown(lines: Sequence[str]) -> str | None:
    """The first of the forms that the text plainly has."""
    return next((form for form in FORMS if import_module(f"tacls.read.{form}.recognising").recognises(lines)), None)


def language_of(path: str, text: str, lessons: Lessons = ()) -> str:
    """TAC for want of a better. If the text is in a language that tacls does not read, parsing it then says so."""
    return language_by_extension(path) or language_shown(Source.of(text).lines, lessons) or "tac"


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
    form = form_shown(source.lines) if language == "tac" else None
    previous = previous if previous and previous.language == (form or language) else None
    if form:
        return _read(form, source, previous, conventions)
    if language == "tac":  # its reader would make something of any text
        other = _in_another_language(language, source, lessons)
        return other or _read(language, source, previous, lessons, conventions)
    parsed = _read(language, source, previous)
    if parsed.errors and (other := _in_another_language(language, source)):
        return other
    return parsed


def _read(language: str, *arguments: object) -> Parsed:
    """A language is imported only when it is used, so that a command starts quickly."""
    parsed: Parsed = import_module(f"tacls.read.{language}.program").parse(*arguments)
    return parsed


def _in_another_language(language: str, source: Source, lessons: Lessons = ()) -> OtherLanguage | None:
    """Text that only looks like TAC gets the errors of its own language: it may be C that lacks its semicolons."""
    found = plain_language(source.lines, lessons)
    if found is None or found.language in (language, "tac") or (language == "tac" and found.is_also_tac):
        return None
    return OtherLanguage(source, language, found)

"""The files that a command is given."""

import os
import sys
from argparse import Namespace
from collections.abc import Iterator

from tacls.cli.console import say
from tacls.document import Document
from tacls.ir.program import Problem, Unit
from tacls.languages import EXTENSIONS, language_of
from tacls.settings import settings_for
from tacls.support import limits
from tacls.support.errors import ProgramError, TaclsError
from tacls.support.words import unknown
from tacls.text.files import decode, read_file, replace_file

STDIN = "-"
_MOST_ERRORS = 20


class Input:
    def __init__(self, path: str, language: str | None) -> None:
        self.path = path
        self.name = "<stdin>" if path == STDIN else path
        self._saved = decode(sys.stdin.buffer.read(limits.FILE_CHARACTERS + 1)) if path == STDIN else read_file(path)
        self.text = self._saved.text
        self.settings = settings_for(path)
        self.document = Document.of(self.text, language or language_of(path), self.settings.lessons)

    def _located(self, problem: Problem) -> str:
        return f"{self.name}:{problem.span.line + 1}:{problem.span.column + 1}: {problem.message}"

    def require_readable(self) -> None:
        errors = self.document.program.errors
        if errors:
            more = len(errors) - 1
            rest = f" (and {more:,} more; tacls check lists them)" if more else ""
            raise ProgramError(f"{self._located(errors[0])}{rest}")

    def report_errors(self) -> int:
        """For commands that work around errors. Gives the exit status."""
        errors = self.document.program.errors
        for problem in errors[:_MOST_ERRORS]:
            say(self._located(problem))
        if len(errors) > _MOST_ERRORS:
            say(f"and {len(errors) - _MOST_ERRORS:,} more; tacls check lists them")
        return int(bool(errors))

    def units(self, name: str | None) -> list[Unit]:
        units = self.document.units
        if name is not None and name not in self.document.program.functions:
            raise TaclsError(unknown("function", name, self.document.program.functions))
        return [unit for unit in units if name in (None, unit.function.name)]

    def save(self, text: str) -> None:
        """In the file's own encoding. Standard input's text goes to standard output."""
        if self.path == STDIN:
            sys.stdout.buffer.write(self._saved.encode(text))
        elif text != self.text:
            replace_file(self.path, self._saved.encode(text))


def single_input(options: Namespace) -> Input:
    """A spelling that tacls.toml fails to teach would change the results, so the user hears of it."""
    given = Input(options.file, options.language)
    for problem in given.settings.problems:
        if ": notation." in problem:
            say(problem)
    return given


def readable_input(options: Namespace) -> Input:
    given = single_input(options)
    given.require_readable()
    return given


def files_under(paths: list[str]) -> Iterator[str]:
    """A folder stands for the files under it that have a known extension."""
    for path in paths:
        if not os.path.isdir(path):
            yield path
            continue
        for folder, subfolders, names in os.walk(path):
            subfolders[:] = sorted(name for name in subfolders if name[0] != "." and name != "node_modules")
            found = (
                os.path.join(folder, name) for name in sorted(names) if os.path.splitext(name)[1].lower() in EXTENSIONS
            )
            yield from filter(os.path.isfile, found)

"""The files that a command is given, and how the paths on a command line lead to them."""

import os
import sys
from argparse import Namespace
from collections.abc import Container, Iterator

from tacls.cli.console import say
from tacls.cli.streams import write_bytes
from tacls.diagnose.settings import settings_for
from tacls.present.places import labelled
from tacls.read.files.decoding import Decoded, decode, read_file
from tacls.read.languages import C_EXTENSIONS, EXTENSIONS, LLVM_EXTENSIONS
from tacls.read.parsing.directives import listed_facts
from tacls.read.recognition import OtherLanguage
from tacls.represent.ir.conventions import CHOICES, Conventions
from tacls.represent.ir.program import Problem, Unit
from tacls.support import limits
from tacls.support.audience import worded
from tacls.support.errors import ProgramError, TaclsError
from tacls.support.words import one_of

# What macOS keeps beside a file on foreign disks and in archives, and Emacs's locks.
_NOT_SOURCE = ("._", ".#")
_DRAWINGS = dict.fromkeys((".dot", ".gv", ".mmd"), "tac")
STDIN = "-"
_MOST_ERRORS = 20
_VERBS = {"run": "run", "opt": "optimise", "lower": "lower", "compare": "compare"}


def expanded(path: str) -> list[str]:
    """Windows shells leave wildcards to the program."""
    if not ("*" in path or "?" in path) or os.path.lexists(path):
        return [path]
    from glob import glob

    matches = sorted(glob(path.replace("[", "[[]"), recursive=True))
    if not matches:
        raise TaclsError(f"no file matches {path}")
    return matches


def _one_file(path: str) -> str:
    first, *others = expanded(path)
    if others:
        raise TaclsError(f"{path} matches {len(others) + 1:,} files, and this command takes one")
    return first


def files_under(paths: list[str], language: str | None, drawings: bool = False) -> tuple[list[str], list[str]]:
    """The files, each once, and what went wrong. A folder stands for its files that have a known extension."""
    extensions = {"toy": EXTENSIONS | C_EXTENSIONS, "llvm": LLVM_EXTENSIONS}.get(language or "", EXTENSIONS)
    extensions = extensions | _DRAWINGS if drawings and language in (None, "tac") else extensions
    files: list[str] = []
    complaints: list[str] = []
    for pattern in paths:
        try:
            for path in expanded(pattern):
                files += _walk(path, extensions, complaints) if os.path.isdir(path) else [path]
        except TaclsError as error:
            complaints.append(str(error))
    return list(dict.fromkeys(files)), complaints


def paired_files(before: str, after: str) -> tuple[list[tuple[str, str]], list[str], list[str]]:
    """The pairs in two folders, the files that are in none, and what went wrong. Extensions need not match."""
    complaints: list[str] = []
    old, new = (
        {os.path.relpath(path, folder): path for path in _walk(folder, EXTENSIONS | C_EXTENSIONS, complaints)}
        for folder in (before, after)
    )
    partners = {name: new.pop(name) for name in old if name in new}
    by_stem = {os.path.splitext(name)[0]: name for name in reversed(new)}
    for name in old:
        if name not in partners and (other := by_stem.pop(os.path.splitext(name)[0], None)):
            partners[name] = new.pop(other)
    unpaired = [path for name, path in old.items() if name not in partners]
    pairs = [(path, partners[name]) for name, path in old.items() if name in partners]
    return pairs, [*unpaired, *new.values()], complaints


def _walk(top: str, extensions: Container[str], complaints: list[str]) -> Iterator[str]:
    def complain(error: OSError) -> None:
        complaints.append(f"cannot read {error.filename}: {error.strerror}")

    for folder, subfolders, names in os.walk(top, onerror=complain):
        subfolders[:] = sorted(name for name in subfolders if name[0] != "." and name != "node_modules")
        for name in sorted(names):
            if os.path.splitext(name)[1].lower() in extensions and not name.startswith(_NOT_SOURCE):
                path = os.path.join(folder, name)
                # Reading a pipe would hang. What cannot even be looked at is kept, so that reading it says why.
                if os.path.isfile(path) or not os.path.lexists(path):
                    yield path


def _standard_input(encoding: str | None) -> Decoded:
    if sys.stdin is None:
        raise TaclsError("cannot read standard input: it is closed")
    return decode(sys.stdin.buffer.read(limits.FILE_CHARACTERS + 1), encoding)


def convention_flags(options: Namespace) -> Conventions:
    return Conventions(options.convention, options.blocks, options.definitions, listed_facts(options.bit_order))


def named_values(settings: list[str]) -> dict[str, str]:
    """Those of `--set NAME=VALUE`."""
    values = {}
    for setting in settings:
        name, equals, value = setting.partition("=")
        if not (name and equals and value):
            raise TaclsError(
                worded(f"--set {setting}: expected NAME=VALUE", f"{setting} needs a name and a value, as in n=1")
            )
        values[name.strip()] = value
    return values


class Input:
    def __init__(self, path: str, options: Namespace, language: str | None = None) -> None:
        self.path = path
        self.name = "<stdin>" if path == STDIN else path
        self._saved = _standard_input(options.encoding) if path == STDIN else read_file(path, options.encoding)
        self.text = self._saved.text
        self.settings = settings_for(path)
        self.document = self.settings.document_of(
            path, self.text, language or options.language, convention_flags(options)
        )

    def located(self, problem: Problem) -> str:
        return f"{self.name}:{problem.span.line + 1}:{problem.span.column + 1}: {problem.message}"

    def require_its_language(self) -> None:
        """Text in another language has nothing to show, so an empty table would mislead."""
        if isinstance(self.document.program, OtherLanguage):
            raise TaclsError(self.located(self.document.program.errors[0]))

    def report_errors(self) -> int:
        """For commands that work around errors. Gives the exit status."""
        errors = self.document.program.errors
        for problem in errors[:_MOST_ERRORS]:
            say(self.located(problem))
        if len(errors) > _MOST_ERRORS:
            say(f"and {len(errors) - _MOST_ERRORS:,} more; tacls check lists them")
        return int(bool(errors))

    def report_doubts(self) -> None:
        """For commands whose output has no room for a warning. Only in TAC can a doubt change what a run does."""
        for function, _ in self.document.units if self.document.language == "tac" else ():
            if function.guesses.doubt:
                say(f"{function.name} may have been misread: {function.guesses.doubt}")
        if (count := self.document.program.listings) > 1:
            say(f"the program is the first of {count} listings in this text")

    def units(self, name: str | None) -> list[Unit]:
        if name is not None:
            one_of("function", name, self.document.program.functions)
        return [unit for unit in self.document.units if name in (None, unit.function.name)]

    def statement_at(self, place: int | str, function: str | None) -> tuple[Unit, int | str]:
        """Its function and its line. `--line 8` is a line of the file, and `--line "(6)"` a statement's number.

        Where a question has its own labels, they come first, and the label is given in the place of the line.
        """
        owners = [unit for unit in self.units(function) if labelled(unit.function, str(place))]
        if len(owners) == 1:
            return owners[0], str(place)
        numbered = (
            unit.line + at + 1
            for unit in self.units(function)
            for at, number in unit.function.numbers.items()
            if number == place
        )
        lines = [place] if isinstance(place, int) else list(numbered)
        if len(lines) != 1:
            advice = "several functions have that number; add --function" if lines else "no statement has that number"
            raise TaclsError(f"--line {place}: {advice}")
        unit = self.document.unit_at(lines[0] - 1)
        indexes = self.document.instructions_on(unit, lines[0] - 1, lines[0] - 1) if unit else []
        if not unit or not any(unit.function.instrs[index].is_statement for index in indexes):
            raise TaclsError(f"--line {place}: there is no statement on that line")
        return unit, lines[0]

    def save(self, text: str) -> None:
        """In the file's own encoding. Standard input's text goes to standard output."""
        from tacls.read.files.saving import replace_file

        try:
            data = self._saved.encode(text)
            if self.path == STDIN:
                write_bytes(data)
            elif text != self.text:
                replace_file(self.path, self._saved.data, data)
        except TaclsError as error:
            raise TaclsError(f"cannot write {self.name}: {error}") from None


def single_input(options: Namespace, path: str | None = None, language: str | None = None) -> Input:
    """A spelling or a convention that does not take effect would change the results, so the user hears of it."""
    given = Input(_one_file(options.file if path is None else path), options, language)
    given.require_its_language()
    for problem in given.settings.problems:
        if ": notation." in problem or any(f": {key}: " in problem for key in CHOICES):
            say(problem)
    for remark in given.document.ignored_directives:
        say(given.located(remark))
    return given


def readable_input(options: Namespace, path: str | None = None, language: str | None = None) -> Input:
    given = single_input(options, path, language)
    if options.command in _VERBS:  # mending its errors would not help
        given.document.program.require_runnable(_VERBS[options.command])
    if errors := given.document.program.blocking_errors:
        more = len(errors) - 1
        rest = f" (and {more:,} more{worded('; tacls check lists them')})" if more else ""
        raise ProgramError(f"{given.located(errors[0])}{rest}")
    return given

"""`tacls grade`: scores the answers that a class has handed in: every file in a folder or a .zip, whatever its name."""

import io
import os
import re
import sys
import zipfile
import zlib
from argparse import Namespace
from collections.abc import Callable, Iterator
from functools import partial
from typing import IO, NamedTuple

from tacls.cli.console import print_json, print_tables, progress, say
from tacls.cli.inputs import STDIN, convention_flags, expanded, readable_input
from tacls.diagnose.settings import FILE_NAME, settings_for
from tacls.grade.comments import may_state_an_answer
from tacls.grade.questions import Question
from tacls.grade.scores import NO_ANSWERS, answer_table, not_marked, score_against, score_alone, score_table
from tacls.grade.sheets import checked_marks
from tacls.present.sets import Data
from tacls.read.document import Document
from tacls.read.files.decoding import decode
from tacls.read.languages import EXTENSIONS
from tacls.support import limits
from tacls.support.errors import TaclsError
from tacls.support.words import plural

# An archive is read in memory, and a small one can unpack to any size.
ZIP_BYTES, ZIP_FILES, ZIP_DEPTH = 200_000_000, 10_000, 3

_NOT_PLAIN_TEXT = {
    "a PDF": ".pdf",
    "a word processor's document": ".doc .docx .odt .pages .rtf .wps",
    "a spreadsheet or a presentation": ".xls .xlsx .ods .ppt .pptx",
    "a web page or a notebook": ".htm .html .ipynb",
    "a picture": ".bmp .gif .heic .jpeg .jpg .png .tif .tiff .webp",
    "an archive other than .zip": ".7z .bz2 .gz .rar .tar .tgz .xz",
}
_KINDS = {extension: kind for kind, extensions in _NOT_PLAIN_TEXT.items() for extension in extensions.split()}
_SIGNATURES = {b"%PDF-": ".pdf", b"{\\rtf": ".rtf"}  # these can pass for text under another name
_SYSTEM_FILES = ("__MACOSX", "Thumbs.db", "desktop.ini", "node_modules")
_BAD_ZIP = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, ValueError)
_ENCRYPTED, _NAME_IS_UTF8 = 0x1, 0x800


class HandIn(NamedTuple):
    name: str
    path: str  # on the disk, where its settings are. A file in an archive has the archive's
    text: str = ""
    reason: str = ""  # why there is no text


def _extension(name: str) -> str:
    return os.path.splitext(name)[1].lower()


def _why_skipped(name: str) -> str | None:
    """For a file or a folder that is nobody's work."""
    if name == FILE_NAME:
        return "it holds settings"
    if name.startswith((".", "~$")) or name in _SYSTEM_FILES:
        return "it is hidden, or was made by a program"
    return None


def _require_plain_text(extension: str | None) -> None:
    if extension in _KINDS:
        raise TaclsError(f"it is {_KINDS[extension]}, and tacls reads only plain text")


def _opened(path: str) -> IO[bytes]:
    if path != STDIN:
        return open(path, "rb")
    if sys.stdin is None:
        raise TaclsError("it is closed")
    return sys.stdin.buffer


class HandIns:
    """Reads one file at a time. `skipped` and `complaints` are whole once all have been read."""

    def __init__(self, options: Namespace) -> None:
        self._options = options
        self.skipped: dict[str, str] = {}  # with the reasons
        self.complaints: list[str] = []
        self._seen: set[str] = set()
        self._bytes_left = self._files_left = 0

    def __iter__(self) -> Iterator[HandIn]:
        for pattern in self._options.paths:
            try:
                paths = expanded(pattern)
            except TaclsError as error:
                self.complaints.append(str(error))
                continue
            for path in paths:
                yield from self._under(path, is_named=path == pattern)

    def _under(self, path: str, is_named: bool = False) -> Iterator[HandIn]:
        sheet = self._options.against
        if path in self._seen:
            return
        self._seen.add(path)
        if path == STDIN:
            yield from self._file("<stdin>", path, partial(_opened, path), 0, is_named)
        elif os.path.isdir(path):
            yield from self._folder(path)
        elif sheet and not is_named and os.path.realpath(path) == os.path.realpath(sheet):
            self.skipped[path] = "it is the sheet"
        elif is_named or os.path.isfile(path):
            self._bytes_left, self._files_left = ZIP_BYTES, ZIP_FILES
            yield from self._file(path, path, partial(_opened, path), 0, is_named)
        else:  # reading a pipe would hang
            yield HandIn(path, path, reason="it is a broken link, or not an ordinary file")

    def _folder(self, folder: str) -> Iterator[HandIn]:
        try:
            names = sorted(os.listdir(folder))
        except OSError as error:
            yield self._unread(folder, folder, error.strerror or str(error), is_a_fault=True)
            return
        if folder not in self._options.paths and all(map(_why_skipped, names)):
            yield HandIn(folder, folder, reason="the folder is empty")
        for path in sorted((os.path.join(folder, name) for name in names), key=os.path.isdir):
            if reason := _why_skipped(os.path.basename(path)):
                self.skipped[path] = reason
            elif os.path.islink(path) and os.path.isdir(path):
                yield HandIn(path, path, reason="it is a link to a folder, which tacls does not follow")
            else:
                yield from self._under(path)

    def _file(
        self, name: str, path: str, opened: Callable[[], IO[bytes]], depth: int, is_named: bool = False
    ) -> Iterator[HandIn]:
        try:
            _require_plain_text(_extension(name))
            with opened() as file:
                if _extension(name) == ".zip":
                    yield from self._archive(name, path, io.BytesIO(file.read(ZIP_BYTES)) if depth else file, depth)
                    return
                data = file.read(limits.FILE_CHARACTERS + 1)
            _require_plain_text(_SIGNATURES.get(data[:5]))
            text = decode(data, self._options.encoding).text
        except (TaclsError, OSError, *_BAD_ZIP) as error:
            reason = f"the archive is damaged: {error}" if isinstance(error, _BAD_ZIP) else str(error)
            # A picture among the hand-ins is no fault of the command, but a program that cannot be read is.
            is_a_fault = is_named or _extension(name) in EXTENSIONS
            yield self._unread(name, path, getattr(error, "strerror", None) or reason, is_a_fault)
        else:
            yield HandIn(name, path, text, "" if text.strip() else "the file is empty")

    def _unread(self, name: str, path: str, reason: str, is_a_fault: bool) -> HandIn:
        if is_a_fault:
            self.complaints.append(f"cannot read {name}: {reason}")
        return HandIn(name, path, reason=reason)

    def _archive(self, name: str, path: str, file: IO[bytes], depth: int) -> Iterator[HandIn]:
        if depth == ZIP_DEPTH:
            raise TaclsError(f"tacls opens archives only {ZIP_DEPTH} deep")
        with zipfile.ZipFile(file) as archive:
            members = sorted(((_name_of(each), each) for each in archive.infolist()), key=lambda pair: pair[0])
            work = [(parts, member) for parts, member in members if not self._skips(name, parts)]
            if not work:
                raise TaclsError("the archive is empty")
            folders = {tuple(parts[:end]) for parts, _ in work for end in range(len(parts))}
            for parts, member in work:
                inner = "/".join([name, *parts])
                if not member.is_dir():
                    yield from self._file(inner, path, partial(self._unpacked, archive, member), depth + 1)
                elif tuple(parts) not in folders:
                    yield HandIn(inner, path, reason="the folder is empty")

    def _skips(self, archive: str, parts: list[str]) -> bool:
        for end, part in enumerate(parts, 1):
            if reason := _why_skipped(part):
                unused = ", which are not used inside an archive" * (part == FILE_NAME)
                self.skipped["/".join([archive, *parts[:end]])] = reason + unused
                return True
        return not parts

    def _unpacked(self, archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> IO[bytes]:
        if member.flag_bits & _ENCRYPTED:
            raise TaclsError("it needs a password")
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):  # the others ignore a size limit
            raise TaclsError("it is compressed in a way that tacls does not read; unpack the archive first")
        if not self._files_left or member.file_size > self._bytes_left:
            most = f"{ZIP_FILES:,} files and {ZIP_BYTES // 10**6} MB"
            raise TaclsError(f"tacls takes only {most} from an archive; unpack it first")
        self._files_left -= 1
        self._bytes_left -= member.file_size
        return archive.open(member)


def _name_of(member: zipfile.ZipInfo) -> list[str]:
    """Its folders and its name. Most programs write a name in the computer's own encoding, and do not say which."""
    name = member.filename if member.flag_bits & _NAME_IS_UTF8 else decode(member.orig_filename.encode("cp437")).text
    return [part for part in name.replace("\\", "/").split("/") if part not in ("", ".", "..")]


def _score(options: Namespace, given: HandIn, sheet: Document | None, questions: list[Question]) -> Data:
    if given.reason:
        return not_marked(given.name, f"{given.reason[0].upper()}{given.reason[1:]}.")
    if not may_state_an_answer(given.text):  # a long log is not worth parsing
        return not_marked(given.name, NO_ANSWERS)
    if sheet is None:
        name = re.sub(r"(?i)\.txt$", "", given.name)  # Notepad adds it to any name
        document = settings_for(given.path).document_of(name, given.text, options.language, convention_flags(options))
        return score_alone(given.name, document)
    # It is read as the sheet is, whatever its name and whatever settings lie beside it.
    student = Document.of(given.text, sheet.language, sheet.lessons, sheet.preferences)
    return score_against(given.name, student, sheet, questions)


def execute(options: Namespace) -> int:
    sheet = readable_input(options, options.against).document if options.against else None
    try:
        questions = [mark.question for mark in checked_marks(sheet)] if sheet else []
    except TaclsError as error:
        raise TaclsError(f"{options.against}: {error}") from None
    hand_ins, scores = HandIns(options), []
    with progress("Grading") as report:
        for given in hand_ins:
            report(given.name)
            try:
                scores.append(_score(options, given, sheet, questions))
            except TaclsError as error:  # the student still needs a row
                hand_ins.complaints.append(f"{given.name}: {error}")
                scores.append(not_marked(given.name, str(error)))
    if not scores and not hand_ins.complaints:
        raise TaclsError("there is no file to grade")
    if options.format == "json":
        skipped = [{"file": file, "reason": reason} for file, reason in hand_ins.skipped.items()]
        print_json({"files": scores, "skipped": skipped})
    else:
        print_tables([answer_table(scores) if options.each else score_table(scores)], options.format)
        for file, reason in hand_ins.skipped.items():
            say(f"skipped {file}: {reason}")
        if left := sum(not each["marked"] for each in scores):
            say(f"{left:,} of {plural(len(scores), 'file')} could not be marked; the Notes column says why")
    for message in hand_ins.complaints:
        say(message)
    return 2 if hand_ins.complaints else 0

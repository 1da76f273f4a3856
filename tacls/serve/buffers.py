"""Open buffers. Edits are applied at once; parsing waits until something needs it."""

import threading
from collections.abc import Hashable, Sequence

from lsprotocol import types

from tacls.diagnose.settings import Settings
from tacls.read.document import Document
from tacls.read.languages import LANGUAGES, form_shown, language_by_extension, language_shown
from tacls.represent.ir.conventions import Preferences
from tacls.represent.text.source import Source, Span, TextEdit

_CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}


class Positions:
    """Converts between code points and the client's columns, in UTF-8, UTF-16 or UTF-32, for one version of a text."""

    def __init__(self, source: Source, encoding: str) -> None:
        self._source = source
        self._codec, self._unit = _CODECS[encoding]

    def _units(self, text: str) -> int:
        return len(text.encode(self._codec, "surrogatepass")) // self._unit

    def cursor(self, position: types.Position) -> tuple[int, int]:
        """Past a line's end is its end, and inside a character is its start."""
        lines = self._source.lines
        if position.line >= len(lines) or lines[position.line].isascii():
            return self._source.clamp(position.line, position.character)
        used = 0
        for column, char in enumerate(lines[position.line]):
            used += self._units(char)
            if used > position.character:
                return position.line, column
        return position.line, len(lines[position.line])

    def span(self, range: types.Range) -> Span:
        first, last = sorted((self.cursor(range.start), self.cursor(range.end)))
        return Span(*first, *last)

    def character(self, line: int, column: int) -> int:
        text = self._source.lines[line]
        return column if text.isascii() else self._units(text[:column])

    def json(self, span: Span) -> dict[str, dict[str, int]]:
        line, column, end_line, end_column = span
        start = {"line": line, "character": self.character(line, column)}
        return {"start": start, "end": {"line": end_line, "character": self.character(end_line, end_column)}}

    def position(self, line: int, column: int) -> types.Position:
        return types.Position(line, self.character(line, column))

    def range(self, span: Span) -> types.Range:
        return types.Range(self.position(*span[:2]), self.position(*span[2:]))

    def edits(self, edits: list[TextEdit]) -> list[types.TextEdit]:
        return [types.TextEdit(self.range(span), text) for span, text in sorted(edits, key=lambda edit: edit.span)]


class Snapshot:
    """One version of a buffer. Any thread may use it."""

    def __init__(self, buffer: "Buffer", source: Source, version: int) -> None:
        self.buffer = buffer
        self.uri = buffer.uri
        self.source = source
        self.version = version
        self.language = buffer.language
        self.positions = Positions(source, buffer.encoding)
        self.parsed: Document | None = None

    @property
    def document(self) -> Document:
        if self.parsed is None:
            with self.buffer.parsing:
                self.parsed = self.parsed or self.buffer.parse(self)
        return self.parsed

    @property
    def is_current(self) -> bool:
        return self.buffer.current is self


def _is_keystroke(change: types.TextDocumentContentChangeEvent) -> bool:
    """Within a line. An editor types a bracket together with its partner."""
    return (
        isinstance(change, types.TextDocumentContentChangePartial) and len(change.text) <= 2 and "\n" not in change.text
    )


class Buffer:
    """Where the file's extension leaves the language open, the language follows the text."""

    def __init__(self, item: types.TextDocumentItem, encoding: str) -> None:
        self.uri = item.uri
        self.encoding = encoding
        by_extension = language_by_extension(item.uri)
        self.language = item.language_id if item.language_id in LANGUAGES else by_extension or "tac"
        self.language_of_editor = self.language  # as far as the editor has been told
        self._follows_text = by_extension is None
        self._shown: str | None = None  # the language that the text showed last
        self.settings = Settings()  # those that it was last analysed with
        self.asked_about: set[Hashable] = set()  # the wrong answers that practice mode explains
        self.parsing = threading.Lock()
        self.current = Snapshot(self, Source.of(item.text), item.version)
        self.prepared: Snapshot | None = None  # the latest whose hovers need no more work
        self._documents: list[Document] = []  # those that are not released, the newest last
        if item.language_id in LANGUAGES and not item.uri.startswith("file:"):  # only its user can have chosen that
            self._shown = language_shown(self.current.source.lines)

    def change(self, changes: Sequence[types.TextDocumentContentChangeEvent], version: int) -> None:
        source = self.current.source
        for change in changes:
            if isinstance(change, types.TextDocumentContentChangePartial):
                source = source.edited([TextEdit(Positions(source, self.encoding).span(change.range), change.text)])
            else:
                source = Source.of(change.text)
        self._follow(source, all(map(_is_keystroke, changes)))
        self.current = Snapshot(self, source, version)

    def _follow(self, source: Source, is_typing: bool = False) -> None:
        """Only a change in what the text shows counts, so a language that the user has chosen stays."""
        shown = language_shown(source.lines, self.settings.lessons) if self._follows_text else None
        if is_typing and self.language != "tac" and shown == "tac" and form_shown(source.lines):
            return  # half a line of toy or Bril can look like pseudo-code, or like a block of a figure
        if shown and shown != self._shown:
            self.language = self._shown = shown

    def read_as(self, language: str) -> None:
        self.language = language
        self.current = Snapshot(self, self.current.source, self.current.version)

    def use(self, settings: Settings) -> None:
        """The same text is read anew when the settings teach other spellings, or choose other conventions."""
        earlier, self.settings = self.settings, settings
        if (settings.lessons, settings.conventions) != (earlier.lessons, earlier.conventions):
            self.read_as(self.language)

    def start(self, settings: Settings) -> None:
        """The settings come first, since their lessons may make TAC of what looks like another language."""
        self.settings = settings
        self._follow(self.current.source)
        self.read_as(self.language)

    def parse(self, snapshot: Snapshot) -> Document:
        previous, preferences = self._documents[-1] if self._documents else None, Preferences(self.settings.conventions)
        document = Document(snapshot.language, snapshot.source, previous, self.settings.lessons, preferences)
        self._documents.append(document)
        return document

    @property
    def versions_held(self) -> int:
        return len(self._documents)

    def release(self) -> None:
        """Free the analyses of versions that nothing will ask about again."""
        with self.parsing:
            wanted = [self.prepared and self.prepared.parsed, *self._documents[-1:]]
            old = self._documents
            self._documents = [each for each in self._documents if each in wanted]
            kept = self._documents.copy()
        for document in old:
            if document not in kept:
                document.release(*kept)

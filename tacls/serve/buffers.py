"""Open buffers. Edits are applied at once; parsing waits until something needs it."""

import threading
from collections.abc import Hashable, Sequence

from lsprotocol import types

from tacls.diagnose.settings import Settings
from tacls.read.document import Document
from tacls.read.languages import LANGUAGES, language_of
from tacls.represent.ir.conventions import Preferences
from tacls.represent.text.source import Source, TextEdit
from tacls.serve.positions import Positions


class Snapshot:
    """One version of a buffer. Any thread may use it."""

    def __init__(self, buffer: "Buffer", source: Source, version: int) -> None:
        self.buffer = buffer
        self.uri = buffer.uri
        self.source = source
        self.version = version
        self.positions = Positions(source, buffer.encoding)
        self.parsed: Document | None = None

    @property
    def document(self) -> Document:
        if self.parsed is None:
            with self.buffer.parsing:
                self.parsed = self.parsed or self.buffer.parse(self.source)
        return self.parsed

    @property
    def is_current(self) -> bool:
        return self.buffer.current is self


class Buffer:
    def __init__(self, item: types.TextDocumentItem, encoding: str) -> None:
        self.uri = item.uri
        self.encoding = encoding
        self.language = item.language_id if item.language_id in LANGUAGES else language_of(item.uri)
        self.settings = Settings()  # those that it was last analysed with
        self.asked_about: set[Hashable] = set()  # the wrong answers that practice mode explains
        self.parsing = threading.Lock()
        self.current = Snapshot(self, Source.of(item.text), item.version)
        self.prepared: Snapshot | None = None  # the latest whose hovers need no more work
        self._documents: list[Document] = []  # those that are not released, the newest last

    def change(self, changes: Sequence[types.TextDocumentContentChangeEvent], version: int) -> None:
        source = self.current.source
        for change in changes:
            if isinstance(change, types.TextDocumentContentChangePartial):
                source = source.edited([TextEdit(Positions(source, self.encoding).span(change.range), change.text)])
            else:
                source = Source.of(change.text)
        self.current = Snapshot(self, source, version)

    def use(self, settings: Settings) -> None:
        """The same text is read anew when the settings teach other spellings, or choose other conventions."""
        earlier, self.settings = self.settings, settings
        if (settings.lessons, settings.conventions) != (earlier.lessons, earlier.conventions):
            self.current = Snapshot(self, self.current.source, self.current.version)

    def parse(self, source: Source) -> Document:
        previous, preferences = self._documents[-1] if self._documents else None, Preferences(self.settings.conventions)
        self._documents.append(Document(self.language, source, previous, self.settings.lessons, preferences))
        return self._documents[-1]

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

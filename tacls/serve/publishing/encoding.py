"""Diagnostics as the client gets them.

They are written as text: building and serialising a thousand nested objects takes as long as the analysis.
"""

from collections.abc import Iterable
from json.encoder import encode_basestring_ascii as quoted
from typing import NamedTuple

from tacls.diagnose.catalog import RULES
from tacls.diagnose.checking import Diagnostic
from tacls.diagnose.rule import SEVERITIES
from tacls.represent.text.source import Span
from tacls.serve.buffers import Snapshot
from tacls.serve.server import Server

_RANKS = {severity: rank for rank, severity in enumerate(SEVERITIES, 1)}
_UNNECESSARY = 1

# A span, and JSON that has a gap for each of its two line numbers: the text before, between and after them.
Form = tuple[Span, str, str, str]


class Encoded(NamedTuple):
    """A diagnostic that can be written at any line. It holds none of the analyses behind it."""

    own: Form
    notes: list[Form]

    def text(self, moved: int = 0) -> str:
        """`moved` is added to every line number."""
        own, *notes = [
            f"{before}{span.line + moved}{between}{span.end_line + moved}{after}"
            for span, before, between, after in (self.own, *self.notes)
        ]
        return f'{own},"relatedInformation":[{",".join(notes)}]}}' if notes else own + "}"


class Encoder:
    """For one version of a buffer."""

    def __init__(self, server: Server, snapshot: Snapshot) -> None:
        self._with_related = server.capability("text_document.publish_diagnostics.related_information")
        tags = server.capability("text_document.publish_diagnostics.tag_support.value_set") or ()
        self._faded = f',"tags":[{_UNNECESSARY}]' if _UNNECESSARY in tags else ""
        self._character = snapshot.positions.character
        self._location = f'{{"location":{{"uri":{quoted(snapshot.uri)},"range":{{"start":{{"line":'

    def encoded(self, diagnostic: Diagnostic, moved: int = 0) -> Encoded:
        """`moved` is how many lines lower its text stands in this version than when it was found."""
        code, severity = diagnostic.code, _RANKS[diagnostic.severity]
        tags = self._faded if RULES[code].faded else ""
        rest = f',"severity":{severity},"code":"{code}","source":"tacls"{tags},"message":{quoted(diagnostic.message)}'
        notes = [
            self._form(self._location, span, f'}},"message":{quoted(text)}}}', moved)
            for span, text in (diagnostic.related if self._with_related else ())
        ]
        return Encoded(self._form('{"range":{"start":{"line":', diagnostic.span, rest, moved), notes)

    def _form(self, before: str, span: Span, after: str, moved: int) -> Form:
        line, column, end_line, end_column = span
        start, end = self._character(line + moved, column), self._character(end_line + moved, end_column)
        return span, before, f',"character":{start}}},"end":{{"line":', f',"character":{end}}}}}{after}'


def as_json(server: Server, snapshot: Snapshot, diagnostics: Iterable[Diagnostic]) -> list[str]:
    encoder = Encoder(server, snapshot)
    return [encoder.encoded(each).text() for each in diagnostics]


def publish(server: Server, snapshot: Snapshot, items: list[str]) -> None:
    params = f'{{"uri":{quoted(snapshot.uri)},"version":{snapshot.version},"diagnostics":[{",".join(items)}]}}'
    server.protocol.send_text(f'{{"jsonrpc":"2.0","method":"textDocument/publishDiagnostics","params":{params}}}')

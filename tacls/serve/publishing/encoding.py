"""Diagnostics as the client gets them."""

from collections.abc import Iterable
from json.encoder import encode_basestring_ascii as quoted

from tacls.diagnose.catalog import RULES
from tacls.diagnose.checking import Diagnostic
from tacls.diagnose.rule import SEVERITIES
from tacls.represent.text.source import Span
from tacls.serve.buffers import Snapshot
from tacls.serve.server import Server

_RANKS = {severity: rank for rank, severity in enumerate(SEVERITIES, 1)}
_UNNECESSARY = 1


def as_json(server: Server, snapshot: Snapshot, diagnostics: Iterable[Diagnostic]) -> list[str]:
    """As text: building and serialising a thousand nested objects takes as long as the analysis."""
    with_related = server.capability("text_document.publish_diagnostics.related_information")
    with_tags = _UNNECESSARY in (server.capability("text_document.publish_diagnostics.tag_support.value_set") or ())
    character, uri, found = snapshot.positions.character, quoted(snapshot.uri), []

    def range_of(span: Span) -> str:
        line, column, end_line, end_column = span
        return (
            f'"range":{{"start":{{"line":{line},"character":{character(line, column)}}},'
            f'"end":{{"line":{end_line},"character":{character(end_line, end_column)}}}}}'
        )

    for each in diagnostics:
        item = f'{range_of(each.span)},"severity":{_RANKS[each.severity]},"code":"{each.code}","source":"tacls"'
        if with_tags and RULES[each.code].faded:
            item += f',"tags":[{_UNNECESSARY}]'
        if with_related and (related := each.related):
            notes = [f'{{"location":{{"uri":{uri},{range_of(at)}}},"message":{quoted(text)}}}' for at, text in related]
            item += f',"relatedInformation":[{",".join(notes)}]'
        found.append(f'{{{item},"message":{quoted(each.message)}}}')
    return found


class Encoder:
    """Converts the diagnostics of a function only once, for as long as it neither changes nor moves."""

    def __init__(self, server: Server) -> None:
        self._server = server
        self._known: dict[Diagnostic, str] = {}

    def encoded(self, snapshot: Snapshot, shown: list[Diagnostic]) -> list[str]:
        # With other characters, an edit to a comment can shift the client's columns without changing the function.
        is_ascii = all(map(str.isascii, snapshot.source.lines))
        known = self._known if is_ascii else {}
        new = [each for each in shown if each not in known or each.unit is None]
        known = known | dict(zip(new, as_json(self._server, snapshot, new), strict=True))
        self._known = {each: known[each] for each in shown} if is_ascii else {}
        return [known[each] for each in shown]


def publish(server: Server, snapshot: Snapshot, items: list[str]) -> None:
    params = f'{{"uri":{quoted(snapshot.uri)},"version":{snapshot.version},"diagnostics":[{",".join(items)}]}}'
    server.protocol.send_text(f'{{"jsonrpc":"2.0","method":"textDocument/publishDiagnostics","params":{params}}}')

"""Diagnostics as the client gets them."""

from collections.abc import Iterable
from json.encoder import encode_basestring_ascii as quoted

from tacls.diagnose.catalog import RULES
from tacls.diagnose.checking import Diagnostic, notice
from tacls.diagnose.rule import SEVERITIES
from tacls.diagnose.settings import Settings
from tacls.represent.text.source import Span
from tacls.serve.buffers import Snapshot
from tacls.serve.server import Server
from tacls.support import limits
from tacls.support.words import plural

_RANKS = {severity: rank for rank, severity in enumerate(SEVERITIES, 1)}
_UNNECESSARY = 1


def capped(diagnostics: list[Diagnostic], focus: int, settings: Settings) -> list[Diagnostic]:
    """The most severe, and among equals those nearest the line that was edited last."""
    if len(diagnostics) <= limits.DIAGNOSTICS:
        return diagnostics
    ranked = sorted(diagnostics, key=lambda each: _RANKS[each.severity] * 10**9 + abs(each.span.line - focus))
    kept = ranked[: limits.DIAGNOSTICS - 1]
    left_out = plural(len(ranked) - len(kept), "more diagnostic")
    message = f"{left_out} left out, less severe or farther from the last edit. tacls check lists them all"
    return kept + notice(message, Span(0, 0, 0, 0), settings)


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


def publish(server: Server, snapshot: Snapshot, items: list[str]) -> None:
    params = f'{{"uri":{quoted(snapshot.uri)},"version":{snapshot.version},"diagnostics":[{",".join(items)}]}}'
    server.protocol.send_text(f'{{"jsonrpc":"2.0","method":"textDocument/publishDiagnostics","params":{params}}}')

"""Diagnostics as the client gets them."""

from collections.abc import Iterable
from typing import Any

from tacls.diagnostics import Diagnostic, notice
from tacls.rules.catalog import RULES
from tacls.rules.rule import SEVERITIES
from tacls.server.buffers import Snapshot
from tacls.server.core import Server
from tacls.settings import Settings
from tacls.support import limits
from tacls.support.words import plural
from tacls.text.source import Span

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


def as_json(server: Server, snapshot: Snapshot, diagnostics: Iterable[Diagnostic]) -> list[dict[str, Any]]:
    with_related = server.capability("text_document.publish_diagnostics.related_information")
    with_tags = _UNNECESSARY in (server.capability("text_document.publish_diagnostics.tag_support.value_set") or ())
    range_of, uri, found = snapshot.positions.json, snapshot.uri, []
    for each in diagnostics:
        item = {
            "range": range_of(each.span),
            "severity": _RANKS[each.severity],
            "code": each.code,
            "source": "tacls",
            "message": each.message,
        }
        if with_tags and RULES[each.code].faded:
            item["tags"] = [_UNNECESSARY]
        if with_related and (related := each.related):
            item["relatedInformation"] = [
                {"location": {"uri": uri, "range": range_of(span)}, "message": text} for span, text in related
            ]
        found.append(item)
    return found

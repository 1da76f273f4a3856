"""Completes labels after a jump, and elsewhere names and keywords."""

import re

from lsprotocol import types

from tacls.present.navigation import occurrences_in
from tacls.represent.ir.expressions import is_hidden, source_name
from tacls.represent.text.source import Span
from tacls.serve.buffers import Snapshot
from tacls.serve.server import Server

_AFTER_JUMP = re.compile(
    r"\b(?:goto|jmp|jump)\s+(?:[\w.]+\s*,\s*)*\(?[\w.]*$|\bbr\s+\S+\s+(?:\S+\s+)?[\w.]*$", re.IGNORECASE
)
_AFTER_GOTO = re.compile(r"\bgoto\s+\w*$")
_AFTER_CALL = re.compile(r"\bcall\s+@?[\w.]*$|@[\w.]*$", re.IGNORECASE)
_COMMENT = re.compile(r"#(?![-+]?\d)|//")
_KINDS = types.CompletionItemKind


def _items(snapshot: Snapshot, line: int, column: int) -> list[types.CompletionItem]:
    document, before = snapshot.document, snapshot.source.lines[line][:column]
    if _COMMENT.search(before):
        return []
    # A new last line is not yet part of its function.
    unit = document.unit_at(line) or max(
        (each for each in document.units if each.line <= line), key=lambda each: each.line, default=None
    )
    bril = document.language == "bril"
    typed = re.search(r"[\w.@%$]*$" if document.language != "toy" else r"\w*$", before[-200:])
    where = snapshot.positions.range(Span(line, column - len(typed[0] if typed else ""), line, column))
    functions = [("@" * bril + name, _KINDS.Function) for name in document.program.functions if name[0] != "<"]
    if (_AFTER_GOTO if document.language == "toy" else _AFTER_JUMP).search(before[-200:]):
        labels = unit.function.labels if unit else ()
        words = [("." * bril + name, _KINDS.Reference) for name in labels if not is_hidden(name)]
    elif _AFTER_CALL.search(before[-200:]):
        words = functions
    else:
        written = occurrences_in(document, unit) if unit else []
        names = {
            each.name
            for each in written
            if each.kind == "variable" and unit and not each.span.contains(line - unit.line, column)
        }
        words = [
            (name, _KINDS.Variable) for name in sorted(set(map(source_name, names | document.program.context.globals)))
        ]
        words += functions + [(word, _KINDS.Keyword) for word in document.program.keywords()]
    return [
        types.CompletionItem(word, kind=kind, sort_text=f"{number:06}", text_edit=types.TextEdit(where, word))
        for number, (word, kind) in enumerate(words)
    ]


def register(server: Server) -> None:
    @server.feature(types.TEXT_DOCUMENT_COMPLETION, types.CompletionOptions(trigger_characters=["@"]))
    async def completion(params: types.CompletionParams) -> list[types.CompletionItem] | None:
        return await server.answer(
            params.text_document.uri, lambda now: _items(now, *now.positions.cursor(params.position))
        )

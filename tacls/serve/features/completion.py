"""Completes labels after a jump, and elsewhere names and keywords."""

import re

from lsprotocol import types

from tacls.present.navigation import naming_units, occurrences_in
from tacls.read.document import Document
from tacls.represent.ir.expressions import is_hidden, source_name
from tacls.represent.ir.program import TAG, TOP, Unit
from tacls.represent.text.source import Span
from tacls.serve.buffers import Snapshot
from tacls.serve.requests import standard_request
from tacls.serve.server import Server

_AFTER_JUMP = re.compile(
    r"\b(?:goto|jmp|jump)\s+(?:[\w.]+\s*,\s*)*\(?[\w.]*$|\bbr\s+\S+\s+(?:\S+\s+)?[\w.]*$", re.IGNORECASE
)
_AFTER_GOTO = re.compile(r"\bgoto\s+\w*$")
_AFTER_STRUCT = re.compile(r"\b(?:struct|union|enum)\s+\w*$")
_BEFORE_A_MEMBER = (".", ">")
_AFTER_CALL = re.compile(r"\bcall\s+@?[\w.]*$|@[\w.]*$", re.IGNORECASE)
_COMMENT = re.compile(r"#(?![-+]?\d)|//")
_AFTER_LABEL = re.compile(r"\blabel\s+%?[-\w$.]*$")
_LLVM_COMMENT = re.compile(r'^(?:[^";]|"[^"]*")*+[;"]')  # or a string that is still open
_TYPED = {"toy": r"\w*$", "llvm": r"[%@][-\w$.]*$|\w*$"}
_KINDS = types.CompletionItemKind
_LLVM_KINDS = {"label": _KINDS.Reference, "function": _KINDS.Function, "type": _KINDS.Struct}
_LLVM_KINDS |= {"variable": _KINDS.Variable, "constant": _KINDS.Constant}

Words = list[tuple[str, types.CompletionItemKind]]


def _items(snapshot: Snapshot, params: types.CompletionParams) -> list[types.CompletionItem]:
    line, column = snapshot.positions.cursor(params.position)
    document, before = snapshot.document, snapshot.source.lines[line][:column]
    is_llvm = document.language == "llvm"
    if (_LLVM_COMMENT if is_llvm else _COMMENT).search(before):
        return []
    # A new last line is not yet part of its function.
    unit = document.unit_at(line) or max(
        (each for each in document.units if each.line <= line), key=lambda each: each.line, default=None
    )
    typed = re.search(_TYPED.get(document.language, r"[\w.@%$]*$"), before[-200:])
    where = snapshot.positions.range(Span(line, column - len(typed[0] if typed else ""), line, column))
    members = unit.function.members_after(before[-200:], line - unit.line) if unit else None
    if members is not None:
        words = [(member, _KINDS.Field) for member in members]
    elif params.context and params.context.trigger_character in _BEFORE_A_MEMBER:  # as in `1.` and `a >`
        words = []
    else:
        words = (_llvm_words if is_llvm else _words)(document, unit, line, before)
    return [
        types.CompletionItem(word, kind=kind, sort_text=f"{number:06}", text_edit=types.TextEdit(where, word))
        for number, (word, kind) in enumerate(words)
    ]


def _llvm_words(document: Document, unit: Unit | None, line: int, before: str) -> Words:
    """Each name as it is written, which for a variable need not be what the tables call it."""
    written: dict[str, types.CompletionItemKind] = {}
    for at in naming_units(document):
        for each in occurrences_in(document, at) if at in (unit, document.program.outside) else ():
            if each.defines and not each.span.contains(line - at.line, len(before)):
                text = each.name if each.kind == "label" else document.source.slice(each.span.shifted(at.line))
                written[text] = _LLVM_KINDS[each.kind]
    written |= {f"@{name}": _KINDS.Function for name in document.program.functions if name}
    if _AFTER_LABEL.search(before[-200:]):
        return [(word, kind) for word, kind in written.items() if kind is _KINDS.Reference]
    return [*written.items(), *((word, _KINDS.Keyword) for word in document.program.keywords())]


def _words(document: Document, unit: Unit | None, line: int, before: str) -> Words:
    bril, column = document.language == "bril", len(before)
    functions = [("@" * bril + name, _KINDS.Function) for name in document.program.functions if name[0] != "<"]
    if (_AFTER_GOTO if document.language == "toy" else _AFTER_JUMP).search(before[-200:]):
        labels = unit.function.labels if unit else ()
        return [("." * bril + name, _KINDS.Reference) for name in labels if not is_hidden(name)]
    if _AFTER_CALL.search(before[-200:]):
        return functions
    if document.language == "toy" and _AFTER_STRUCT.search(before[-200:]):
        return _types(document, unit, are_tags=True)
    names = set(document.program.context.globals)
    if unit:  # the word that is being typed is not offered
        others = (each for each in occurrences_in(document, unit) if not each.span.contains(line - unit.line, column))
        names.update(each.name for each in others if each.kind == "variable")
    variables = [(name, _KINDS.Variable) for name in sorted(set(map(source_name, names)))]
    own_types = _types(document, unit, are_tags=False) if document.language == "toy" else []
    return variables + functions + own_types + [(word, _KINDS.Keyword) for word in document.program.keywords()]


def _types(document: Document, unit: Unit | None, are_tags: bool) -> Words:
    units = (each for each in document.units if each is unit or each.function.name == TOP)
    written = (each for at in units for each in occurrences_in(document, at) if each.kind == "type" and each.defines)
    return [
        (name, _KINDS.Struct) for name in sorted({each.name for each in written if (each.binding == TAG) == are_tags})
    ]


def register(server: Server) -> None:
    standard_request(
        server,
        types.TEXT_DOCUMENT_COMPLETION,
        _items,
        types.CompletionOptions(trigger_characters=["@", *_BEFORE_A_MEMBER]),
    )

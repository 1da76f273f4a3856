"""Quick fixes, rewrites at the cursor, and whole-file actions."""

import json
from collections.abc import Callable, Iterator
from typing import Any
from urllib.parse import unquote

from lsprotocol import types

from tacls.diagnose.catalog import ADVICE, WARNINGS
from tacls.diagnose.checking import Diagnostic, errors, of_unit
from tacls.diagnose.fixes.fix_all import fix_all, fix_all_refusal
from tacls.diagnose.fixes.quick_fixes import ignoring, quick_fixes
from tacls.diagnose.rule import Finding
from tacls.read.document import Document
from tacls.represent.text.diffing import text_edits
from tacls.represent.text.source import Span, TextEdit
from tacls.serve.buffers import Snapshot
from tacls.serve.features.answers import answer_actions
from tacls.serve.features.notation import language_actions
from tacls.serve.publishing.encoding import as_json
from tacls.serve.requests import refuse_in_practice
from tacls.serve.server import LARGE, Server, outdated
from tacls.support.faults import log_fault
from tacls.transform.optimizer.pipeline import Optimizer
from tacls.transform.refactorings import Action, refactorings
from tacls.transform.shared.opportunity import Opportunity

QUICK_FIX, REWRITE = "quickfix", "refactor.rewrite"
FIX_ALL, OPTIMIZE = "source.fixAll.tacls", "source.optimize.tacls"
APPLY = "tacls.applyEdit"
_FIX_ALL_TITLE = "Fix all that is safe to fix"
_MOST_DIAGNOSTICS = 25

Wanted = Callable[[str], bool]


class _Actions:
    def __init__(self, server: Server, snapshot: Snapshot) -> None:
        self._server, self._snapshot = server, snapshot
        self._document: Document = snapshot.document
        self._settings = server.settings(snapshot.buffer)

    def _converted(self, action: Action, kind: str, diagnostic: Diagnostic | None = None) -> types.CodeAction:
        server, snapshot = self._server, self._snapshot
        fixed = as_json(server, snapshot, [diagnostic] if diagnostic else [])
        return types.CodeAction(
            action.title,
            kind,
            [server.protocol.structured(json.loads(each), types.Diagnostic) for each in fixed] or None,
            is_preferred=(action.safe and kind == QUICK_FIX) or None,
            edit=server.workspace_edit(snapshot, action.edits),
        )

    def _diagnostics(self, span: Span) -> list[Diagnostic]:
        """On the lines of the selection, those that it touches first."""
        document, settings = self._document, self._settings
        near = [
            unit
            for unit in document.units
            if unit.line <= span.end_line and span.line <= unit.line + unit.function.last_line
        ]
        found = errors(document, settings)
        found += [each for unit in near[:20] for each in of_unit(document, unit, [*WARNINGS, *ADVICE], settings)]
        found = [each for each in found if each.span.line <= span.end_line and span.line <= each.span.end_line]
        found.sort(key=lambda each: (each.span[2:] < span[:2] or span[2:] < each.span[:2], each.span))
        return found[:_MOST_DIAGNOSTICS]

    def local(self, span: Span, wanted: Wanted) -> Iterator[types.CodeAction]:
        document, offered, edits = self._document, set[Opportunity](), []
        diagnostics = self._diagnostics(span) if wanted(QUICK_FIX) else []
        if wanted(QUICK_FIX):
            yield from language_actions(self._snapshot)
        for diagnostic in diagnostics:
            if isinstance(diagnostic.cause, Finding) and diagnostic.cause.opportunity:
                offered.add(diagnostic.cause.opportunity)
            try:
                for action in quick_fixes(document, diagnostic):
                    edits.append(action.edits)
                    yield self._converted(action, QUICK_FIX, diagnostic)
            except Exception:
                log_fault(f"the fix for {diagnostic.code}")
        unit = document.unit_at(span.line)
        if wanted(QUICK_FIX):
            yield from answer_actions(self._server, self._snapshot, span, self._settings.practice)
        if unit and wanted(REWRITE) and not self._settings.practice:
            indexes = document.instructions_on(unit, span.line, span.end_line)[:50]
            for action in refactorings(document, unit, indexes, offered):
                if action.edits not in edits:
                    edits.append(action.edits)
                    yield self._converted(action, REWRITE)
        for diagnostic in diagnostics:
            if (ignore := ignoring(document, diagnostic)) and ignore.edits not in edits:
                edits.append(ignore.edits)
                yield self._converted(ignore, QUICK_FIX, diagnostic)

    def whole(self, line: int, wanted: Wanted, asked_for: bool) -> Iterator[types.CodeAction]:
        """These can take seconds, so their edits wait for `codeAction/resolve` if the client has it."""
        if self._settings.practice:
            return
        server, document, unit = self._server, self._document, self._document.unit_at(line)
        refusal = fix_all_refusal(document)
        offers: list[tuple[str, str, str | None]] = [] if refusal else [(_FIX_ALL_TITLE, FIX_ALL, None)]
        if refusal and wanted(FIX_ALL) and server.capability("text_document.code_action.disabled_support"):
            yield types.CodeAction(_FIX_ALL_TITLE, FIX_ALL, disabled=types.CodeActionDisabled(refusal))
        if document.units and not document.program.blocking_errors and not document.program.only_analysed:
            offers += [("Optimise this function", OPTIMIZE, unit.function.name)] if unit else []
            offers.append(("Optimise this file", OPTIMIZE, None))
        resolves = "edit" in (server.capability("text_document.code_action.resolve_support.properties") or ())
        for title, kind, function in (offer for offer in offers if wanted(offer[1])):
            data = {"uri": self._snapshot.uri, "version": self._snapshot.version, "kind": kind, "function": function}
            if resolves and not (asked_for and kind == FIX_ALL):
                yield types.CodeAction(title, kind, data=data)
            elif (asked_for or len(document.source.lines) <= LARGE // 5) and (edits := self.edits(kind, function)):
                yield types.CodeAction(title, kind, edit=server.workspace_edit(self._snapshot, edits), data=data)

    def edits(self, kind: str, function: str | None) -> list[TextEdit]:
        document = self._document
        if kind == FIX_ALL:
            return text_edits(document.source, fix_all(document, self._settings).source)
        return text_edits(document.source, Optimizer(document, function=function).run().document.source)


def _as_command(server: Server, snapshot: Snapshot, action: types.CodeAction) -> types.Command:
    edit = server.protocol.unstructured(action.edit)
    return types.Command(action.title, APPLY, arguments=[json.dumps([snapshot.uri, snapshot.version, edit])])


async def _explain_refusal(server: Server, uri: str) -> None:
    """On saving, an editor shows no disabled action. Once for each file is enough, since saves are frequent."""
    name = unquote(uri.rpartition("/")[2])
    if refusal := await server.answer(uri, lambda snapshot: fix_all_refusal(snapshot.document, name)):
        server.tell_once(refusal, types.MessageType.Info, f"{FIX_ALL} {uri}")


def register(server: Server) -> None:
    options = types.CodeActionOptions([QUICK_FIX, REWRITE, FIX_ALL, OPTIMIZE], resolve_provider=True)

    @server.feature(types.TEXT_DOCUMENT_CODE_ACTION, options)
    async def code_action(params: types.CodeActionParams) -> list[types.CodeAction] | list[types.Command] | None:
        only = [str(getattr(kind, "value", kind)) for kind in params.context.only or ()]

        def wanted(kind: str) -> bool:
            return not only or any(f"{kind}.".startswith(f"{prefix}.") or not prefix for prefix in only)

        def work(snapshot: Snapshot) -> list[types.CodeAction] | list[types.Command]:
            actions, span = _Actions(server, snapshot), snapshot.positions.span(params.range)
            if span.end_column == 0 and span.end_line > span.line:  # a selection of whole lines
                span = span._replace(
                    end_line=span.end_line - 1, end_column=len(snapshot.source.lines[span.end_line - 1])
                )
            found = [*actions.local(span, wanted), *actions.whole(span.line, wanted, bool(only))]
            modern = (f"text_document.code_action.{name}_support" for name in ("code_action_literal", "resolve"))
            if server.capability("workspace.apply_edit") and not any(map(server.capability, modern)):
                return [
                    each.command or _as_command(server, snapshot, each) for each in found if each.edit or each.command
                ]
            return found

        if any(kind.startswith("source.fixAll") for kind in only) and wanted(FIX_ALL):
            await _explain_refusal(server, params.text_document.uri)
        return await server.answer(params.text_document.uri, work)

    @server.feature(types.CODE_ACTION_RESOLVE)
    async def resolve(action: types.CodeAction) -> types.CodeAction:
        data: dict[str, Any] = action.data if isinstance(action.data, dict) else {}

        def work(snapshot: Snapshot) -> types.WorkspaceEdit:
            if snapshot.version != data.get("version"):
                raise outdated()
            refuse_in_practice(snapshot)  # the action may have been offered before
            return server.workspace_edit(snapshot, _Actions(server, snapshot).edits(data["kind"], data.get("function")))

        if action.edit is None and "kind" in data:
            action.edit = await server.answer(str(data.get("uri")), work)
        return action

    @server.command(APPLY)
    def apply_edit(packed: str) -> None:
        uri, version, edit = json.loads(packed)
        if uri not in server.buffers or server.buffers[uri].current.version != version:
            raise outdated()
        server.workspace_apply_edit(
            types.ApplyWorkspaceEditParams(server.protocol.structured(edit, types.WorkspaceEdit))
        )

"""A student's answers: a tick for a right one, and actions to explain or fill in the others."""

import json
from collections.abc import Iterator

from lsprotocol import types

from tacls.grade.comments import may_state_an_answer
from tacls.grade.findings import identity, marks_of, remarks_of, title_of
from tacls.grade.marking import FOLLOWS, RIGHT, UNANSWERED, UNCHECKED, WRONG, Mark
from tacls.grade.sheets import answer_edit
from tacls.represent.text.source import Span
from tacls.serve.buffers import Snapshot
from tacls.serve.requests import Json, request
from tacls.serve.server import Server, outdated

EXPLAIN = "tacls.explainAnswer"
_MOST_ACTIONS = 8


def _marks_on(snapshot: Snapshot, lines: range) -> list[Mark]:
    return [mark for mark in marks_of(snapshot.document) if mark.question.stated.span.line in lines]


def is_in_an_answer(snapshot: Snapshot, line: int, column: int) -> bool:
    has_any = may_state_an_answer(snapshot.source.lines[line])
    return has_any and any(each.question.stated.span.contains(line, column) for each in marks_of(snapshot.document))


def ticks(snapshot: Snapshot, lines: range) -> list[types.InlayHint]:
    return [
        types.InlayHint(end, "✓", tooltip=f"{title_of(mark)} is right", padding_left=True)
        for mark in _marks_on(snapshot, lines)
        if mark.status == RIGHT and (end := snapshot.positions.position(*mark.question.stated.span[2:]))
    ]


def answer_actions(server: Server, snapshot: Snapshot, span: Span, practice: bool) -> Iterator[types.CodeAction]:
    """In practice mode, a wrong answer is explained before it can be filled in, and a blank is left to the student."""
    kind = types.CodeActionKind.QuickFix
    marks = [
        each
        for each in _marks_on(snapshot, range(span.line, span.end_line + 1))
        if each.status not in (RIGHT, UNCHECKED)
    ]
    for mark in marks[:_MOST_ACTIONS]:
        if not practice or identity(mark) in snapshot.buffer.asked_about:
            edit = server.workspace_edit(snapshot, [answer_edit(mark, mark.solution)])
            yield types.CodeAction(f"Write the right answer for {mark.question.name}", kind, edit=edit)
        elif mark.is_wrong:
            title, place = f"Explain what is wrong with {mark.question.name}", mark.question.stated.span[:2]
            command = types.Command(title, EXPLAIN, arguments=[json.dumps([snapshot.uri, snapshot.version, *place])])
            yield types.CodeAction(title, kind, command=command)


def _counts(snapshot: Snapshot, params: Json) -> Json:
    statuses = [mark.status for mark in marks_of(snapshot.document)] + [WRONG] * len(remarks_of(snapshot.document))
    counts = {status: statuses.count(status) for status in (RIGHT, WRONG, FOLLOWS, UNANSWERED)}
    return {"practice": snapshot.buffer.settings.practice, "questions": len(statuses), **counts}


def register(server: Server) -> None:
    request(server, "tacls/answers", _counts)

    @server.command(EXPLAIN)
    async def explain(packed: str) -> None:
        uri, version, line, column = json.loads(packed)

        def reveal(snapshot: Snapshot) -> None:
            if snapshot.version != version:
                raise outdated()
            marks = _marks_on(snapshot, range(line, line + 1))
            snapshot.buffer.asked_about.update(
                identity(each) for each in marks if each.question.stated.span.column == column
            )

        await server.answer(uri, reveal)
        server.analyse_again()

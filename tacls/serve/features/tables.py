"""Writes the tables that a client was sent as Markdown, LaTeX or CSV, just as the command line would."""

from typing import Any

from lsprotocol import types

from tacls.present.tables import WRITERS, Row, Table, cell_from
from tacls.serve.requests import Json, parameter, request_without_buffer
from tacls.serve.server import Server, failure
from tacls.support.words import one_of


def _list_of(kind: type, value: Any, length: int | None = None) -> list[Any]:
    is_valid = type(value) is list and all(type(each) is kind for each in value)
    if not is_valid or length not in (None, len(value)):
        raise failure("The parameter tables is missing or not valid.", types.ErrorCodes.InvalidParams)
    return list(value)


def _row(texts: list[str], members: list[Any]) -> Row:
    lengths = dict(enumerate(members))
    return [
        text if lengths.get(column) is None else cell_from(text, _list_of(int, lengths[column]))
        for column, text in enumerate(texts)
    ]


def _table(data: Json) -> Table:
    headers = _list_of(str, data.get("headers"))
    rows = [_list_of(str, row, len(headers)) for row in _list_of(list, data.get("rows"))]
    members = _list_of(list, data.get("members", [[]] * len(rows)), len(rows))
    return Table(
        parameter(data, "title", str),
        headers,
        list(map(_row, rows, members)),
        _list_of(str, data.get("notes", [])),
        sections=parameter(data, "sections", bool, False) and bool(headers),
        warning=parameter(data, "warning", str, ""),
    )


def _written(params: Json) -> Json:
    write = WRITERS[one_of("format", parameter(params, "format", str), WRITERS)]
    return {"text": write(list(map(_table, _list_of(dict, params.get("tables")))))}


def register(server: Server) -> None:
    request_without_buffer(server, "tacls/writeTables", _written)

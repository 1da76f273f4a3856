"""Follows the editor's settings and `tacls.toml`, and tells a client where a comment overrides them."""

import asyncio
from contextlib import suppress

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from tacls.diagnose.settings import Settings
from tacls.read.parsing.directives import conventions_in, may_choose_conventions
from tacls.serve.buffers import Snapshot
from tacls.serve.requests import Json, request
from tacls.serve.server import SentFiles, Server

_WATCH_INTERVAL = 2.0  # seconds


def _refresh(server: Server) -> None:
    for problem in Settings().overridden(server.editor_settings, "Editor settings").problems:
        server.tell_once(problem)
    server.analyse_again()
    if server.buffers and server.capability("workspace.inlay_hint.refresh_support"):
        server.workspace_inlay_hint_refresh(None)


async def _pull(server: Server) -> None:
    """A client that has nothing under `tacls` leaves what it gave in other ways."""
    if server.capability("workspace.configuration"):
        with suppress(JsonRpcException, TimeoutError):
            params = types.ConfigurationParams([types.ConfigurationItem(section="tacls")])
            answers = await asyncio.wait_for(server.workspace_configuration_async(params), 10)
            if answers and answers[0] is not None and answers[0] != (server.editor_settings or {}):
                server.editor_settings = answers[0]
                _refresh(server)


def _watch_files(server: Server) -> None:
    """Many editors watch no files, and none watches above its workspace."""
    asyncio.get_running_loop().call_later(_WATCH_INTERVAL, _watch_files, server)
    if any(buffer.settings != server.settings(buffer) for buffer in server.buffers.values()):
        _refresh(server)


def _convention(snapshot: Snapshot, params: Json) -> Json:
    document = snapshot.document
    candidates = document.lines_where(may_choose_conventions)
    choosing = [line for line in candidates if conventions_in(document.source.lines, [line])[0].convention]
    return {"convention": document.conventions.convention or "default"} | ({"line": choosing[-1]} if choosing else {})


def register(server: Server) -> None:
    request(server, "tacls/convention", _convention)

    @server.feature(types.INITIALIZED)
    async def initialized(params: types.InitializedParams) -> None:
        _watch_files(server)
        await _pull(server)

    @server.feature(types.WORKSPACE_DID_CHANGE_CONFIGURATION)
    def did_change_configuration(params: types.DidChangeConfigurationParams) -> None:
        if isinstance(params.settings, dict) and "tacls" in params.settings:
            server.editor_settings = params.settings["tacls"]
            server.sent_files = SentFiles(params.settings)
            _refresh(server)
        else:
            pulls.add(task := asyncio.ensure_future(_pull(server)))
            task.add_done_callback(pulls.discard)

    pulls: set[asyncio.Future[None]] = set()

    @server.feature(types.WORKSPACE_DID_CHANGE_WATCHED_FILES)
    def did_change_watched_files(params: types.DidChangeWatchedFilesParams) -> None:
        _refresh(server)

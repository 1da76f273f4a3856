"""The server's state, and what its features share."""

import asyncio
import json
import logging
from collections.abc import Awaitable, Callable
from typing import Any, TypeVar
from urllib.parse import unquote

from lsprotocol import types
from pygls.exceptions import FeatureRequestError, JsonRpcException
from pygls.lsp.server import LanguageServer

from tacls import __version__
from tacls.diagnose.settings import FILE_NAME, Settings, settings_for, settings_in
from tacls.represent.text.source import TextEdit
from tacls.serve.buffers import Buffer, Snapshot
from tacls.serve.memory import Collector
from tacls.serve.protocol import Protocol, tolerant_converter
from tacls.serve.transport import Transport
from tacls.serve.workers import Lane, Workers
from tacls.support.errors import TaclsError
from tacls.support.faults import log_fault

T = TypeVar("T")
LARGE = 1_000  # lines; below this, a current answer is always worth waiting for


class SentFiles:
    """The `tacls.toml` files that an editor sends, because they are on no disk that the server can read."""

    def __init__(self, message: object = None) -> None:
        """`message` may have `settingsFiles`, which holds the text of each by its URI."""
        files = message.get("settingsFiles") if isinstance(message, dict) else None
        self._texts = files if isinstance(files, dict) else {}

    def settings_for(self, uri: str) -> Settings:
        """From the nearest above a file."""
        while "/" in uri:
            uri = uri.rpartition("/")[0]
            if isinstance(text := self._texts.get(found := f"{uri}/{FILE_NAME}"), str):
                return settings_in(text, unquote(found))
        return Settings()


def failure(message: str, code: int = types.LSPErrorCodes.RequestFailed) -> JsonRpcException:
    return JsonRpcException(message, code)


def outdated() -> JsonRpcException:
    return failure("The text has changed.", types.LSPErrorCodes.ContentModified)


class Server(LanguageServer):
    protocol: Protocol

    def __init__(self, transport: Transport, workers: Workers) -> None:
        super().__init__("tacls", __version__, protocol_cls=Protocol, converter_factory=tolerant_converter)
        self.transport = transport
        self.workers = workers
        self.protocol.send_through(transport)
        self.buffers: dict[str, Buffer] = {}  # by the client's own URI
        self.options: dict[str, Any] = {}
        self.editor_settings: object = None
        self.sent_files = SentFiles()
        self.analyse_again: Callable[[], None]  # every open buffer; `synchronization` supplies it
        self.collector = Collector()
        self._told: set[str] = set()

    async def serve(self, receive: Callable[[], Awaitable[bytes | None]]) -> None:
        """`receive` gives the editor's next message, or None once there will be no more."""
        while (message := await receive()) is not None:
            try:
                self.protocol.handle_message(json.loads(message, object_hook=self.protocol.structure_message))
            except Exception as error:
                self.report_server_error(error, JsonRpcException)
            await asyncio.sleep(0)  # a request takes hold of the text before the next message can change it

    def capability(self, path: str) -> Any:
        """A client capability by its dotted path, or None."""
        found: Any = self.client_capabilities
        for name in path.split("."):
            found = getattr(found, name, None)
        return found

    @property
    def encoding(self) -> str:
        chosen = self.server_capabilities.position_encoding or "utf-16"
        return str(getattr(chosen, "value", chosen))

    def settings(self, buffer: Buffer) -> Settings:
        """A translation has its source's URI as its query. Its sets would give away those of the source."""
        settings, source = self._settings_at(buffer.uri), unquote(buffer.uri.partition("?")[2])
        is_of_an_exercise = source in self.buffers and self._settings_at(source).practice
        return settings._replace(practice=True) if is_of_an_exercise else settings

    def _settings_at(self, uri: str) -> Settings:
        path = self.transport.path_of(uri) if uri.startswith("file:") else None
        in_file = settings_for(path) if path else self.sent_files.settings_for(uri)
        return in_file.overridden(self.editor_settings, "Editor settings")

    def tell_once(self, message: str, type: types.MessageType = types.MessageType.Warning, topic: str = "") -> None:
        """Of the messages on one topic, only the first is shown."""
        if (topic or message) not in self._told:
            self._told.add(topic or message)
            self.window_show_message(types.ShowMessageParams(type, f"tacls: {message}"))

    def report_fault(self) -> None:
        self.tell_once("something went wrong inside the server. Its log has the details.", types.MessageType.Error)

    def report_server_error(self, error: Exception, source: Any) -> None:
        if isinstance(error, json.JSONDecodeError | UnicodeDecodeError | RecursionError):
            self.protocol.refuse(None, types.ErrorCodes.ParseError, f"This is not JSON: {error}")
        elif source is not FeatureRequestError:  # that was in the reply
            logging.getLogger("tacls").error("A message could not be handled", exc_info=error)
            self.report_fault()

    async def answer(self, uri: str, work: Callable[[Snapshot], T]) -> T | None:
        """Have a worker do a request's work, on the text as it is now. Only open buffers are served."""
        if uri not in self.buffers:
            return None
        snapshot = self.buffers[uri].current

        def unless_outdated() -> T:
            if snapshot.parsed is None and not snapshot.is_current and len(snapshot.source.lines) > LARGE:
                raise outdated()
            return work(snapshot)

        try:
            return await self.workers.run(Lane.REQUESTS, unless_outdated)
        except TaclsError as error:
            raise failure(str(error)) from None
        except JsonRpcException:
            raise
        except Exception as error:
            if not snapshot.is_current:  # its analyses may have been released under it
                raise outdated() from None
            log_fault("a request")
            raise failure(f"Internal error: {error!r}", types.ErrorCodes.InternalError) from None

    def workspace_edit(self, snapshot: Snapshot, edits: list[TextEdit]) -> types.WorkspaceEdit:
        """With the version, where the client can check it, so that it is never applied to other text."""
        converted = snapshot.positions.edits(edits)
        if not self.capability("workspace.workspace_edit.document_changes"):
            return types.WorkspaceEdit(changes={snapshot.uri: converted})
        target = types.OptionalVersionedTextDocumentIdentifier(snapshot.uri, snapshot.version)
        return types.WorkspaceEdit(document_changes=[types.TextDocumentEdit(target, converted)])

"""Where tacls departs from pygls: every request gets a reply, pygls keeps no text, and a later LSP is forgiven."""

import json
from collections.abc import Generator
from contextlib import suppress
from enum import Enum
from types import SimpleNamespace
from typing import Any, NamedTuple, TypeVar

from cattrs import Converter
from cattrs.errors import AttributeValidationNote, BaseValidationError
from lsprotocol import types
from pygls.lsp.server import LanguageServer
from pygls.protocol import JsonRPCRequestMessage, LanguageServerProtocol, default_converter
from pygls.protocol.language_server import lsp_method

from tacls.serve.transport import Transport

T = TypeVar("T")


class _Unreadable(NamedTuple):
    """A message whose parameters do not fit its method."""

    id: int | str | None
    method: str


class Protocol(LanguageServerProtocol):
    def __init__(self, server: LanguageServer, converter: Converter) -> None:
        self._report = server.report_server_error
        self._types = converter
        self.is_initialized = False
        self._is_shut_down = False
        super().__init__(server, converter)

    @property
    def exit_status(self) -> int:
        return 0 if self._is_shut_down else 1

    def send_through(self, transport: Transport) -> None:
        """pygls would also close its writer on `exit`, but `lsp_exit` leaves that to the transport."""
        self.set_writer(SimpleNamespace(write=transport.send), include_headers=False)

    def send_text(self, message: str) -> None:
        """A message that is JSON already."""
        assert self.writer
        self.writer.write(message.encode())

    def structured(self, data: object, kind: type[T]) -> T:
        return self._types.structure(data, kind)

    def unstructured(self, value: object) -> object:
        return self._types.unstructure(value)

    def refuse(self, id: int | str | None, code: int, message: str) -> None:
        self.send_text(json.dumps({"jsonrpc": "2.0", "id": id, "error": {"code": code, "message": message}}))

    def structure_message(self, data: dict[str, Any]) -> Any:
        method = data.get("method")
        if "jsonrpc" in data and "method" not in data:  # a response
            with suppress(Exception):
                return super().structure_message(data)
        if "jsonrpc" not in data or not isinstance(method, str):
            return data
        if method.startswith("tacls/") and "id" in data:
            return JsonRPCRequestMessage(data["id"], method, data["jsonrpc"], data.get("params") or {})
        if method in (types.INITIALIZED, types.SHUTDOWN, types.EXIT) or not self.get_message_type(method):
            data["params"] = {} if method != types.SHUTDOWN and method != types.EXIT else None
        elif method == types.INITIALIZE and isinstance(data.get("params"), dict):
            _drop_unreadable(self._types, data["params"])
        try:
            return super().structure_message(data)
        except Exception:
            return _Unreadable(data.get("id"), method)

    def handle_message(self, message: Any) -> None:
        codes, id, method = types.ErrorCodes, getattr(message, "id", None), getattr(message, "method", None)
        refusal: tuple[int, str] | None = None
        if getattr(message, "jsonrpc", "2.0") != "2.0" or not (method or id is not None):
            id = message.get("id") if isinstance(message, dict) and "method" in message else id
            self.refuse(id, codes.InvalidRequest, "This is not a JSON-RPC 2.0 request.")
            return
        if method and method != types.EXIT and self._is_shut_down:
            refusal = codes.InvalidRequest, "The server has been shut down."
        elif method not in (None, types.INITIALIZE, types.EXIT) and not self.is_initialized:
            refusal = codes.ServerNotInitialized, "Send initialize first."
        elif isinstance(message, _Unreadable):
            refusal = codes.InvalidParams, f"The parameters of {method} are not valid."
        elif method == types.INITIALIZE and self.is_initialized:
            refusal = codes.InvalidRequest, "The server is initialized already."
        if refusal is None:
            self.is_initialized |= method == types.INITIALIZE
            self._is_shut_down |= method == types.SHUTDOWN
            super().handle_message(message)
        elif id is not None:
            self.refuse(id, *refusal)
        elif isinstance(message, _Unreadable) and not message.method.startswith("$/"):  # those may be ignored
            self._report(ValueError(refusal[1]), ValueError)  # type: ignore[arg-type]

    @lsp_method(types.EXIT)
    def lsp_exit(self, *params: object) -> Generator[Any, Any, None]:
        """pygls's own would end the process, which is for the transport to decide."""
        yield self.fm.features[types.EXIT], params, None

    # Not generators, as pygls's own are: it would keep a future for every keystroke.
    @lsp_method(types.TEXT_DOCUMENT_DID_OPEN)
    def lsp_text_document__did_open(self, params: object) -> None:
        self.fm.features[types.TEXT_DOCUMENT_DID_OPEN](params)

    @lsp_method(types.TEXT_DOCUMENT_DID_CHANGE)
    def lsp_text_document__did_change(self, params: object) -> None:
        self.fm.features[types.TEXT_DOCUMENT_DID_CHANGE](params)

    @lsp_method(types.TEXT_DOCUMENT_DID_CLOSE)
    def lsp_text_document__did_close(self, params: object) -> None:
        self.fm.features[types.TEXT_DOCUMENT_DID_CLOSE](params)


def tolerant_converter() -> Converter:
    """LSP asks that an unknown value of an enumeration be ignored, and be given back as it came."""
    converter: Converter = default_converter()  # type: ignore[no-untyped-call]
    for kind in vars(types).values():
        if isinstance(kind, type) and issubclass(kind, Enum):
            converter.register_structure_hook(kind, _member_or_value)
            converter.register_unstructure_hook(kind, lambda each: getattr(each, "value", each))
    return converter


def _member_or_value(value: object, kind: type[Enum]) -> object:
    try:
        return kind(value)
    except ValueError:
        return value


def _drop_unreadable(converter: Converter, params: dict[str, Any]) -> None:
    """A capability in `initialize` may have a shape that this lsprotocol rejects. Do without just those."""
    for _ in range(10):
        params["capabilities"] = params.get("capabilities") or {}
        try:
            converter.structure(params, types.InitializeParams)
            return
        except Exception as error:
            _drop(params, error)


def _drop(container: Any, error: BaseException) -> None:
    """Remove the values that a validation error names, however deep they lie."""
    if not isinstance(error, BaseValidationError) or not isinstance(container, dict | list):
        return
    for inner in reversed(error.exceptions):
        for note in getattr(inner, "__notes__", ())[-1:]:
            key: Any = _camel(note.name) if isinstance(note, AttributeValidationNote) else note.index
            if isinstance(container, list) or key in container:
                before = repr(container[key])
                _drop(container[key], inner)
                if repr(container[key]) == before:
                    del container[key]


def _camel(name: str) -> str:
    first, *rest = name.rstrip("_").split("_")
    return first + "".join(map(str.capitalize, rest))

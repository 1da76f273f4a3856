"""Opening, changing and closing buffers."""

from lsprotocol import types

from tacls.serve.buffers import Buffer
from tacls.serve.publishing.publisher import Publisher
from tacls.serve.server import Server


def register(server: Server) -> None:
    publishers: dict[str, Publisher] = {}  # one for each open buffer

    def reanalyse_all() -> None:
        for uri, publisher in publishers.items():
            server.buffers[uri].use(server.settings(server.buffers[uri]))  # a view may ask again at once
            publisher.restart()

    server.on_new_settings.append(reanalyse_all)

    @server.feature(types.TEXT_DOCUMENT_DID_OPEN)
    def did_open(params: types.DidOpenTextDocumentParams) -> None:
        uri = params.text_document.uri
        if uri in publishers:
            publishers[uri].stop()
        buffer = server.buffers[uri] = Buffer(params.text_document, server.encoding)
        buffer.start(server.settings(buffer))  # a request may come at once
        publishers[uri] = Publisher(server, buffer)
        publishers[uri].restart()

    @server.feature(types.TEXT_DOCUMENT_DID_CHANGE)
    def did_change(params: types.DidChangeTextDocumentParams) -> None:
        uri = params.text_document.uri
        if uri in server.buffers:
            server.buffers[uri].change(params.content_changes, params.text_document.version)
            publishers[uri].restart()

    @server.feature(types.TEXT_DOCUMENT_DID_CLOSE)
    def did_close(params: types.DidCloseTextDocumentParams) -> None:
        if buffer := server.buffers.pop(params.text_document.uri, None):
            publishers.pop(buffer.uri).stop()
            server.text_document_publish_diagnostics(
                types.PublishDiagnosticsParams(buffer.uri, [], buffer.current.version)
            )
            server.collector.after_close()

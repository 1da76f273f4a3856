"""Starting and ending, and in between opening, changing and closing buffers."""

from lsprotocol import types

from tacls.serve.buffers import Buffer
from tacls.serve.publishing.publisher import Publisher
from tacls.serve.server import SentFiles, Server


def register(server: Server) -> None:
    @server.feature(types.INITIALIZE)
    def initialize(params: types.InitializeParams) -> None:
        options = params.initialization_options
        server.options = options if isinstance(options, dict) else {}
        server.editor_settings = server.options.get("settings")
        server.sent_files = SentFiles(server.options)
        server.collector.take_over()
        if params.process_id and params.process_id > 0:
            server.transport.end_with_editor(params.process_id)

    @server.feature(types.EXIT)
    def exit(params: None) -> None:
        server.transport.end(server.protocol.exit_status)

    publishers: dict[str, Publisher] = {}  # one for each open buffer

    def analyse_again() -> None:
        for uri, publisher in publishers.items():
            server.buffers[uri].use(server.settings(server.buffers[uri]))  # a view may ask again at once
            publisher.schedule.restart()

    server.analyse_again = analyse_again

    @server.feature(types.TEXT_DOCUMENT_DID_OPEN)
    def did_open(params: types.DidOpenTextDocumentParams) -> None:
        uri = params.text_document.uri
        if uri in publishers:
            publishers[uri].schedule.stop()
        buffer = server.buffers[uri] = Buffer(params.text_document, server.encoding)
        buffer.start(server.settings(buffer))  # a request may come at once
        publishers[uri] = Publisher(server, buffer)
        publishers[uri].schedule.restart()

    @server.feature(types.TEXT_DOCUMENT_DID_CHANGE)
    def did_change(params: types.DidChangeTextDocumentParams) -> None:
        uri = params.text_document.uri
        if uri in server.buffers:
            server.buffers[uri].change(params.content_changes, params.text_document.version)
            publishers[uri].schedule.restart()

    @server.feature(types.TEXT_DOCUMENT_DID_CLOSE)
    def did_close(params: types.DidCloseTextDocumentParams) -> None:
        if buffer := server.buffers.pop(params.text_document.uri, None):
            publishers.pop(buffer.uri).schedule.stop()
            server.text_document_publish_diagnostics(
                types.PublishDiagnosticsParams(buffer.uri, [], buffer.current.version)
            )
            server.collector.after_close()

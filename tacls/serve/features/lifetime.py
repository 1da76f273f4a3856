"""Starting and ending."""

from lsprotocol import types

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

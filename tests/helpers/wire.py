"""A bare JSON-RPC client for a language server process, for what a well-behaved client would not send."""

import json
import os
import queue
import re
import subprocess
import sys
import tempfile
import threading

WASM_SERVER = os.environ.get("TACLS_WASM_SERVER")  # a wasm-server.js, to be tested instead of this Python's server
SERVE = ["node", WASM_SERVER, "--stdio"] if WASM_SERVER else [sys.executable, "-m", "tacls", "serve", "--stdio"]
CAPABILITIES = {
    "workspace": {"workspaceEdit": {"documentChanges": True}},
    "textDocument": {
        "publishDiagnostics": {"relatedInformation": True, "versionSupport": True, "tagSupport": {"valueSet": [1]}},
        "hover": {"contentFormat": ["markdown"]},
        "documentSymbol": {"hierarchicalDocumentSymbolSupport": True},
        "codeAction": {
            "codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix", "refactor", "source"]}},
            "resolveSupport": {"properties": ["edit"]},
        },
    },
}


def position(line, character):
    return {"line": line, "character": character}


def span(line, character, end_line, end_character):
    return {"start": position(line, character), "end": position(end_line, end_character)}


def position_of(text, offset, encoding="utf-16"):
    *above, before = re.split(r"\r\n|\r|\n", text[:offset])
    codec, width = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}[encoding]
    return position(len(above), len(before.encode(codec)) // width)


def edits_of(workspace_edit):
    return workspace_edit["documentChanges"][0]["edits"]


def applied(text, edits, encoding="utf-16"):
    """As an editor would make them, without any of the server's code."""
    positions = [position_of(text, at, encoding) for at in range(len(text) + 1)]
    for edit in reversed(edits):
        start, end = (
            at + (text[at - 1 : at + 1] == "\r\n")
            for at in (positions.index(edit["range"][side]) for side in ("start", "end"))
        )
        text = text[:start] + edit["newText"] + text[end:]
    return text


class Wire:
    def __init__(self, command=SERVE, **options):
        self.log = tempfile.TemporaryFile()  # noqa: SIM115
        self.process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=self.log, **options
        )
        self.versions, self.seen = {}, []
        self._inbox, self._last_id = queue.Queue(), 0
        threading.Thread(target=self._read, daemon=True).start()

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.process.kill()
        self.process.wait()

    def _read(self):
        stream, length = self.process.stdout, 0
        while line := stream.readline():
            if line.startswith(b"Content-Length:"):
                length = int(line[15:])
            elif line == b"\r\n":
                body = stream.read(length)
                if len(body) == length:  # or else the server was stopped while it wrote
                    self._inbox.put(json.loads(body))
            elif not line.startswith(b"Content-Type:"):
                self._inbox.put({"stray": line})
        self._inbox.put(None)

    def logged(self):
        return os.pread(self.log.fileno(), 1 << 20, 0).decode()

    def send_bytes(self, body):
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def send(self, **message):
        self.send_bytes(json.dumps({"jsonrpc": "2.0", **message}).encode())

    def notify(self, method, params=None):
        self.send(method=method, params=params)

    def ask(self, method, params=None):
        self._last_id += 1
        self.send(id=self._last_id, method=method, params=params)
        return self._last_id

    def wait(self, wanted, timeout=90, remember=True):
        """The first message that fits, taken out of those seen."""
        for message in self.seen:
            if wanted(message):
                self.seen.remove(message)
                return message
        while True:
            message = self._inbox.get(timeout=timeout)
            assert message is not None, f"The server has exited:\n{self.logged()}"
            assert "stray" not in message, message
            if wanted(message):
                return message
            self.seen += [message] * remember

    def reply(self, id):
        return self.wait(lambda message: "method" not in message and message.get("id") == id)

    def call(self, method, params=None):
        return self.reply(self.ask(method, params))

    def request(self, method, params=None):
        reply = self.call(method, params)
        assert "error" not in reply, (reply, self.logged())
        return reply["result"]

    def at(self, method, uri, line, character, **more):
        return self.request(method, {"textDocument": {"uri": uri}, "position": position(line, character), **more})

    def start(self, capabilities=CAPABILITIES, encoding=None, **more):
        capabilities = capabilities | ({"general": {"positionEncodings": [encoding]}} if encoding else {})
        self.started = self.request(
            "initialize", {"processId": None, "rootUri": None, "capabilities": capabilities} | more
        )
        self.notify("initialized", {})
        return self

    def open(self, uri, text, language=None):
        self.versions[uri] = 1
        item = {"uri": uri, "languageId": language or uri.rpartition(".")[2], "version": 1, "text": text}
        self.notify("textDocument/didOpen", {"textDocument": item})
        return uri

    def change(self, uri, range, text):
        self.versions[uri] += 1
        change = {"text": text} | ({"range": range} if range else {})
        self.notify(
            "textDocument/didChange",
            {"textDocument": {"uri": uri, "version": self.versions[uri]}, "contentChanges": [change]},
        )

    def diagnostics(self, uri, until=lambda found: True, **options):
        """The next that are published for the current version."""

        def wanted(message):
            params = message["params"] if message.get("method") == "textDocument/publishDiagnostics" else {}
            return (params.get("uri"), params.get("version")) == (uri, self.versions[uri]) and until(
                params["diagnostics"]
            )

        return self.wait(wanted, **options)["params"]["diagnostics"]

    def actions(self, uri, range, **context):
        params = {"textDocument": {"uri": uri}, "range": range, "context": {"diagnostics": [], **context}}
        return {action["title"]: action for action in self.request("textDocument/codeAction", params)}

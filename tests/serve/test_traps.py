"""What goes wrong between editors and servers, tried on the real process."""

import shutil
import subprocess
import sys
from pathlib import Path
from textwrap import dedent
from zipfile import ZipFile

import pytest

from benchmarks.shapes import SHAPES, generate
from tests.helpers.wire import CAPABILITIES, WASM_SERVER, Wire, applied, edits_of, position, position_of, span

EVERYTHING = span(0, 0, 10**6, 0)


def codes(diagnostics):
    return [(each["range"]["start"]["line"], each["code"]) for each in diagnostics]


def text_in(wire, uri):
    """As the server has it."""
    return wire.request("tacls/optimize", {"textDocument": {"uri": uri}, "passes": ["split-nodes"]})["text"]


@pytest.fixture
def sabotaged(tmp_path):
    """Gives a server with a fault put into it."""

    def native(code):
        return Wire([sys.executable, "-c", f"{dedent(code)}\nfrom tacls.cli import main\nmain(['serve'])"])

    def wasm(code):
        shutil.copytree(Path(WASM_SERVER).with_name("wasm"), tmp_path / "wasm")
        with ZipFile(tmp_path / "wasm/tacls.zip", "a") as archive:
            archive.writestr("sitecustomize.py", dedent(code))
        return Wire(["node", shutil.copy(WASM_SERVER, tmp_path), "--stdio"])

    return wasm if WASM_SERVER else native


def test_only_real_line_breaks_end_a_line(wire):
    uri = wire.open("untitled:a.tac", "# a\fb\u2028c\x85d\rx = 1\r\nprint x\n")
    wire.change(uri, span(2, 6, 2, 7), "y")
    assert sorted(codes(wire.diagnostics(uri))) == [(1, "dead-store"), (2, "uninitialized-use")]


def test_a_position_past_the_end_is_the_end(wire):
    uri = wire.open("untitled:a.tac", "é = 1\r\nprint é")
    wire.change(uri, span(0, 6, 0, 99), "2")
    wire.change(uri, span(7, 0, 9, 9), ", 3")
    assert text_in(wire, uri) == "é = 12\r\nprint é, 3"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-32"])
def test_positions_are_converted_both_ways(encoding):
    text = 'print "😀é", 变量'
    with Wire() as wire:
        assert wire.start(encoding=encoding).started["capabilities"]["positionEncoding"] == encoding
        uri = wire.open("untitled:a.tac", text)
        where = wire.diagnostics(uri)[0]["range"]
        assert where == {"start": position_of(text, 12, encoding), "end": position_of(text, 14, encoding)}
        wire.change(uri, where, "1")
        assert text_in(wire, uri) == 'print "😀é", 1'


def test_many_ranges_in_one_change(wire):
    uri = wire.open("untitled:a.tac", "print 1\n" * 3_000)
    changes = [{"range": span(line, 6, line, 7), "text": "2"} for line in range(1_000)]
    wire.notify("textDocument/didChange", {"textDocument": {"uri": uri, "version": 2}, "contentChanges": changes})
    assert text_in(wire, uri) == "print 2\n" * 1_000 + "print 1\n" * 2_000


def test_a_burst_is_coalesced(wire):
    uri = wire.open("untitled:a.tac", generate("tac", SHAPES[1]))
    wire.diagnostics(uri)
    for _ in range(200):
        wire.change(uri, span(1, 0, 1, 0), " ")
    wire.diagnostics(uri)
    assert len({each["params"]["version"] for each in wire.seen}) < 20


def test_slow_work_blocks_nothing_and_can_be_cancelled(sabotaged):
    endless = """
        import time
        from tacls.support.cancel import checkpoint
        from tacls.transform.optimizer.pipeline import Optimizer
        def run(*_):
            while True:
                time.sleep(0.01)
                checkpoint()
        Optimizer.run = run
    """
    with sabotaged(endless) as wire:
        uri = wire.start().open("untitled:a.tac", "print x")
        for _ in range(6):  # more than there are threads, so each must really have stopped
            slow = wire.ask("tacls/optimize", {"textDocument": {"uri": uri}})
            assert "Live" in wire.at("textDocument/hover", uri, 0, 1)["contents"]["value"]
            wire.notify("$/cancelRequest", {"id": slow})
            assert wire.reply(slow)["error"]["code"] == -32800


def test_the_cap_keeps_the_severe_then_the_near(wire):
    uri = wire.open("untitled:a.tac", "func f()\ngoto\nend\nfunc g()\n" + "x = 1\n" * 3_000 + "end")
    wire.diagnostics(uri)
    wire.change(uri, span(2_500, 4, 2_500, 5), "2")
    found = wire.diagnostics(uri)
    assert len(found) == 1_000
    assert {(1, "syntax-error"), (2_500, "dead-store"), (2_900, "dead-store")} <= set(codes(found))
    assert (100, "dead-store") not in codes(found)
    assert found[-1]["message"].startswith("2,002 more diagnostics left out")


def test_advice_does_not_flicker(wire):
    uri = wire.open("untitled:a.tac", "read a\n" + "print a\n" * 200 + "print 6 * 7\n")
    assert codes(wire.diagnostics(uri)) == [(201, "constant-expression")]
    wire.change(uri, span(1, 0, 1, 0), "print 1 + 1\n")
    assert codes(wire.diagnostics(uri)) == [(202, "constant-expression")]
    assert codes(wire.diagnostics(uri)) == [(1, "constant-expression"), (202, "constant-expression")]


def test_every_request_gets_a_reply():
    with Wire() as wire:
        assert wire.call("textDocument/hover", {})["error"]["code"] == -32002
        future = {"completion": {"completionItemKind": {"valueSet": [1, 999]}}, "hover": {"contentFormat": ["html5"]}}
        wire.start(CAPABILITIES | {"textDocument": CAPABILITIES["textDocument"] | future}, trace="loud")
        assert wire.call("textDocument/hover", {"position": "here"})["error"]["code"] == -32602
        assert wire.call("tacls/flowGraph", [1])["error"]["code"] == -32602
        assert wire.call("no/such", {})["error"]["code"] == -32601
        wire.send_bytes(b"{not json")
        assert wire.reply(None)["error"]["code"] == -32700
        uri = wire.open("untitled:a.tac", "x = 1\nprint 2")
        assert wire.diagnostics(uri)[0]["tags"] == [1]


def test_a_fault_on_every_keystroke_is_told_once(sabotaged):
    with sabotaged("from tacls.serve.buffers import Buffer\nBuffer.change = None") as wire:
        uri = wire.start().open("untitled:a.tac", "")
        for _ in range(5):
            wire.change(uri, None, "x")
        wire.request("tacls/catalog")
        assert [each["method"] for each in wire.seen].count("window/showMessage") == 1
        assert "TypeError" in wire.logged()


def test_a_fault_in_a_rule_or_an_analysis_costs_only_its_result(sabotaged):
    faults = """
        from tacls.analyse.analyses.reaching_definitions import Reaching
        from tacls.diagnose.rules.dead_store import DeadAssignments
        DeadAssignments.find = Reaching.gen_kill = None
    """
    with sabotaged(faults) as wire:
        uri = wire.start().open("untitled:a.tac", "x = 1\nprint y")
        assert sorted(codes(wire.diagnostics(uri))) == [(0, "limit-reached"), (1, "uninitialized-use")]
        hover = wire.at("textDocument/hover", uri, 1, 1)["contents"]["value"]
        assert "IN: `y`" in hover
        assert "**Reaching**  \n*failed" in hover
        assert "A fault in the rule dead-store" in wire.logged()


@pytest.mark.parametrize(("shuts_down", "status"), [(True, 0), (False, 1)])
def test_exit_status(shuts_down, status):
    with Wire() as wire:
        wire.start()
        if shuts_down:
            wire.request("shutdown")
            assert wire.call("tacls/catalog")["error"]["code"] == -32600
        wire.notify("exit")
        assert wire.process.wait(60) == status


def test_the_server_exits_with_its_editor():
    with subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE) as editor, Wire() as wire:
        wire.start(processId=editor.pid).request("tacls/catalog")
        editor.kill()
        editor.wait()
        assert wire.process.wait(60) == 1


def test_the_server_exits_when_its_input_closes():
    with Wire() as wire:
        wire.start().open("untitled:a.tac", generate("tac", SHAPES[1]))
        wire.process.stdin.close()
        assert wire.process.wait(60) == 1


def test_a_stray_print_stays_out_of_the_stream(sabotaged):
    noisy = """
        from tacls.diagnose.rules.dead_store import DeadAssignments
        DeadAssignments.find = lambda flow: print("noise", flush=True) or []
    """
    with sabotaged(noisy) as wire:
        assert wire.diagnostics(wire.start().open("untitled:a.tac", "print 1")) == []
        assert "noise" in wire.logged()


def test_only_open_buffers_are_served_under_the_clients_own_uri(wire, tmp_path):
    (tmp_path / "a.tac").write_text("print x")
    assert wire.at("textDocument/hover", (tmp_path / "a.tac").as_uri(), 0, 1) is None
    one, other = wire.open("file:///c%3A/%41.tac", "print x"), wire.open("file:///c:/A.tac", "print 1")
    assert (len(wire.diagnostics(one)), len(wire.diagnostics(other))) == (1, 0)


def test_diagnostics_are_pushed_only_and_cleared_on_close(wire):
    assert "diagnosticProvider" not in wire.started["capabilities"]
    uri = wire.open("untitled:a.tac", "print x")
    assert wire.diagnostics(uri)
    wire.notify("textDocument/didClose", {"textDocument": {"uri": uri}})
    assert wire.diagnostics(uri) == []


def test_a_stale_fix_is_refused(wire):
    uri = wire.open("untitled:a.tac", "x = 1 + 1\r\nprint x")
    actions = wire.actions(uri, EVERYTHING)
    assert actions["Fold to 2"]["edit"]["documentChanges"][0]["textDocument"] == {"uri": uri, "version": 1}
    resolved = wire.request("codeAction/resolve", actions["Optimise this file"])
    assert applied("x = 1 + 1\r\nprint x", edits_of(resolved["edit"])) == "print 2"
    wire.change(uri, None, "print 1")
    assert wire.call("codeAction/resolve", actions["Optimise this file"])["error"]["code"] == -32801


def test_text_that_no_file_could_hold(wire):
    uri = wire.open("untitled:a.tac", "x = \ud800\0\ud802\nprint 1 + 1\n")
    assert wire.diagnostics(uri)
    assert wire.actions(uri, EVERYTHING)
    assert wire.request("tacls/flowGraph", {"textDocument": {"uri": uri}, "position": position(0, 0)})["blocks"]


def test_steady_typing_does_not_pile_up_old_versions(sabotaged):
    counting = """
        import sys
        from tacls.serve.buffers import Buffer
        parse = Buffer.parse
        Buffer.parse = lambda self, text: print(self.versions_held, file=sys.stderr, flush=True) or parse(self, text)
    """
    with sabotaged(counting) as wire:
        uri = wire.start().open("untitled:a.tac", generate("tac", SHAPES[1]))
        for _ in range(12):
            wire.change(uri, span(1, 0, 1, 0), " ")
            wire.diagnostics(uri)
        assert max(map(int, wire.logged().split())) <= 4


def test_unknown_values_of_enumerations_are_ignored(wire):
    uri, here = wire.open("untitled:a.tac", "x = 1\nprint 2"), span(0, 0, 0, 1)
    wire.notify("$/setTrace", {"value": "compact"})
    wire.notify("$/setTrace", {})
    wire.notify("workspace/didChangeWatchedFiles", {"changes": [{"uri": uri, "type": 9}]})
    odd = {"range": here, "message": "from another server", "severity": 9, "tags": [7]}
    actions = wire.actions(uri, here, triggerKind=9, diagnostics=[odd])
    resolved = wire.request("codeAction/resolve", actions["Optimise this file"] | {"diagnostics": [odd]})
    assert (resolved["diagnostics"], "edit" in resolved) == ([odd], True)
    assert wire.at("textDocument/completion", uri, 1, 0, context={"triggerKind": 9})
    assert not [message for message in wire.seen if message.get("method") == "window/showMessage"]


def test_a_capability_of_an_unknown_shape_costs_only_itself():
    later = {"hover": {"contentFormat": ["plaintext"]}, "foldingRange": {"rangeLimit": {"most": 5}}}
    with Wire() as wire:
        uri = wire.start({"textDocument": later}).open("untitled:a.tac", "x = 1")
        assert wire.at("textDocument/hover", uri, 0, 0)["contents"]["kind"] == "plaintext"


def test_an_editor_may_send_the_settings_files_that_are_on_no_disk(wire):
    def send(files):
        wire.notify("workspace/didChangeConfiguration", {"settings": {"tacls": None, "settingsFiles": files}})

    uri, rule = wire.open("vfs://host/a/b/c.tac", "x = 1\nprint 2"), '[rules]\ndead-store = "{}"'.format
    assert wire.diagnostics(uri)[0]["severity"] == 2
    send({"vfs://host/tacls.toml": rule("hint"), "vfs://host/a/tacls.toml": rule("error"), "vfs://host/a/b/x": 1})
    assert wire.diagnostics(uri)[0]["severity"] == 1
    send({"vfs://host/a/b/tacls.toml": "[rules"})
    assert wire.diagnostics(uri)[0]["severity"] == 2
    told = wire.wait(lambda message: message.get("method") == "window/showMessage")
    assert "vfs://host/a/b/tacls.toml: " in told["params"]["message"]
    send(None)

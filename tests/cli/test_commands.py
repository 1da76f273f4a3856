import json
import os
import pty
import select
import subprocess
import sys

import pytest

from tacls.analyse.catalog import ANALYSES
from tests.helpers.commands import PROJECT, function_data, output, tacls

EXAMPLES = PROJECT / "examples"
DEAD = "x = 1\nx = f()\nprint x\n"


def test_check_shows_an_excerpt_and_the_reason():
    assert tacls("check", "-", stdin=DEAD) == (
        1,
        "<stdin>:1:1: warning[dead-store]: The value assigned to x is never used\n"
        "  1 | x = 1\n"
        "    | ^^^^^\n"
        "    = line 2: x is overwritten here before any read\n\n"
        "1 finding in 1 file.\n",
        "",
    )


def test_check_for_machines():
    (finding,) = json.loads(tacls("check", "-", "--format", "json", stdin=DEAD).out)
    place = {"file": "<stdin>", "line": 1, "column": 1, "end_line": 1, "end_column": 6}
    assert finding.items() >= (place | {"code": "dead-store", "severity": "warning"}).items()
    (result,) = json.loads(tacls("check", "-", "--format", "sarif", stdin=DEAD).out)["runs"][0]["results"]
    assert (result["ruleId"], result["locations"][0]["physicalLocation"]["region"]["endColumn"]) == ("dead-store", 6)
    assert tacls("check", "-", "--format", "github", stdin=DEAD).out.startswith("::warning file=<stdin>,line=1,col=1,")


def test_settings_come_from_the_nearest_file_and_flags_override_them(tmp_path):
    (tmp_path / "inner").mkdir()
    (path := tmp_path / "inner/a.tac").write_text(DEAD)
    assert tacls("check", path, "--ignore", "dead-store").status == 0
    (tmp_path / "tacls.toml").write_text('[rules]\ndead-store = "off"\n')
    assert tacls("check", path).status == 0
    assert tacls("check", path, "--select", "dead-store").status == 1
    (tmp_path / "inner/tacls.toml").write_text('[rules]\ndead-stor = "off"\n')
    assert "rules.dead-stor: Unknown rule 'dead-stor'. Did you mean 'dead-store'?" in tacls("check", path).err


def test_folders_are_walked_in_order_and_one_bad_file_costs_only_itself(tmp_path):
    for name in ("a.tac", "b.ir", "notes.txt"):
        (tmp_path / name).write_text(DEAD + "# padding, so that several processes are worth starting\n" * 700)
    (tmp_path / "c.bril").write_bytes(bytes(range(32)))
    command = [sys.executable, "-m", "tacls", "check", ".", "--format", "json"]
    finished = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert [each["file"] for each in json.loads(finished.stdout)] == ["./a.tac", "./b.ir"]
    assert (finished.returncode, finished.stderr.count("c.bril")) == (2, 1)


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        ("check missing.tac", 2, "cannot read missing.tac: No such file"),
        ("check - --select dead", 2, "Unknown rule 'dead'"),
        ("analyze - --analysis lve", 2, "Did you mean 'live'?"),
        ("analyze - --analysis constants --bits", 2, "not sets"),
        ("analyze - --analysis values --trace", 2, "no trace"),
        ("analyze - --why x", 2, "go together"),
        ("analyze - --why y --line 1", 2, "'y' is not a fact of live"),
        ("analyze - --function f", 2, "Unknown function 'f'"),
        ("opt - --passes cs", 2, "Did you mean 'cse'?"),
        ("opt - --write", 2, "needs a file"),
        ("run - --set y=1", 2, "has no variable y"),
        ("run -", 1, "line 2: the function f is not defined"),
        ("opt - --language toy", 1, "<stdin>:1:5: Expected ';'"),
        ("explain nothing", 2, "Unknown rule"),
        ("frobnicate", 2, "invalid choice"),
    ],
)
def test_mistakes_are_named(words, status, message):
    finished = tacls(*words.split(), stdin=DEAD)
    assert (finished.status, finished.out) == (status, "")
    assert message in finished.err


@pytest.mark.parametrize("analysis", ANALYSES)
@pytest.mark.parametrize("example", ["dot-product.tac", "triangle.toy", "squares.bril"])
def test_every_analysis_has_the_promised_shape(analysis, example):
    data = function_data("analyze", EXAMPLES / example, "--analysis", analysis)
    assert all(row.keys() >= {"line", "text", "in", "out"} for row in data["statements"])
    assert all(row.keys() >= {"name", "lines", "gen", "kill", "in", "out"} for row in data["blocks"])
    facts = [fact for row in data["statements"] + data["blocks"] for fact in row["in"] + row["out"]]
    assert [fact for fact in facts if fact.startswith(" ") or "  " in fact] == []
    assert "IN" in output("cfg", EXAMPLES / example, "--analysis", analysis)


@pytest.mark.parametrize(
    ("fact", "line", "holds", "path"),
    [
        ("size", 14, True, [14, 15, 6, 7]),
        ("last", 13, False, [13, 14, 15, 6, 16]),
        ("size*i", 9, True, [7, 8, 9]),
        ("size * i", 15, False, [14, 15]),
        ("sum@4", 16, True, [4, 5, 6, 16]),
        ("size=8", 7, True, [3]),
    ],
)
def test_why_gives_the_shortest_witness(fact, line, holds, path):
    answer = json.loads(
        output("analyze", EXAMPLES / "dot-product.tac", "--why", fact, "--line", line, "--format", "json")
    )
    assert (answer["holds"], [step["line"] for step in answer["path"]]) == (holds, path)


def test_run():
    assert tacls("run", EXAMPLES / "gcd.tac", "--set", "m=12", "--set", "n=18", "--count") == (
        0,
        "m = 6\n",
        "total_dyn_inst: 16\n",
    )
    assert output("run", EXAMPLES / "squares.bril", "--", "4") == "14\n"
    assert output("run", EXAMPLES / "triangle.toy", stdin="2") == "220\n"
    assert output("run", "-", "--set", "a=4,5", stdin="print a[1]\nreturn 3") == "5\n"


@pytest.mark.parametrize(
    ("program", "message"),
    [
        ("print 1\nx = 1 / 0", "line 2: division by zero"),
        ("print 1\np = 5\n*p = 1", "line 3: bad address"),
        ("print 1\nx = 1\ny = u", "line 3: u is read before it is assigned"),
        ("print 1\nread x", "line 2: the program reads more input than there is"),
        ("print 1\nL: goto L", "line 2: stopped after 50 steps"),
    ],
)
def test_a_fault_names_its_line_and_keeps_the_output(program, message):
    finished = tacls("run", "-", "--max-steps", 50, stdin=program)
    assert finished[:2] == (1, "1\n")
    assert message in finished.err


def test_opt_explains_by_original_line_and_shows_a_diff():
    finished = tacls("opt", "-", "--explain", "--diff", stdin="t1 = 1\nread a\nx = a * 1\nprint x\n")
    assert "line 1: [dce] Remove the dead store to t1: The value assigned to t1 is never used" in finished.err
    assert "line 3: [simplify] Simplify to a: a * 1 equals a" in finished.err
    assert finished.out.startswith("--- <stdin>\n+++ <stdin>\n@@ -1,4 +1,2 @@\n-t1 = 1\n")


def test_opt_gives_the_same_text_whatever_the_hash_seed():
    command = [sys.executable, "-m", "tacls", "opt", EXAMPLES / "squares.bril"]
    assert len({subprocess.check_output(command, env=os.environ | {"PYTHONHASHSEED": seed}) for seed in "123"}) == 1


def test_ssa_is_pruned_and_assigns_each_name_once():
    lines = output("lower", "--ssa", EXAMPLES / "dot-product.tac").splitlines()
    targets = [line.split(" = ")[0].split()[-1] for line in lines if " = " in line]
    assert len(targets) == len(set(targets))
    assert sum("phi(" in line for line in lines) == 2


def test_explain():
    assert output("explain", "dead-store").startswith("## dead-store")
    assert "unused-label" in output("explain")


def test_check_does_not_import_the_protocol():
    script = "import sys, tacls.cli; tacls.cli.main(['check', '-']); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", script], input=DEAD, text=True).split()
    assert "lark" in modules
    assert not {"lsprotocol", "pygls", "rich"}.intersection(modules)


def test_a_terminal_gets_progress_and_a_drawn_table():
    script = (
        "import sys; from tacls.cli import console, main\n"
        "with console.progress('Working') as report: report('half'); sys.stdin.read()\n"
        "main(['analyze', sys.argv[1]])"
    )

    def shown_until(text):
        shown = b""
        while text.encode() not in shown:
            assert select.select([screen], [], [], 120)[0], shown
            shown += os.read(screen, 65536)
        return shown.decode(errors="replace")

    screen, terminal = pty.openpty()
    command = [sys.executable, "-X", "utf8", "-c", script, EXAMPLES / "gcd.tac"]
    streams = {"stdin": subprocess.PIPE, "stdout": terminal, "stderr": terminal}
    with subprocess.Popen(command, env=os.environ | {"TERM": "xterm"}, **streams) as process:
        assert "Statement" not in shown_until("Working: half")
        process.stdin.close()
        assert "──" in shown_until("goto (1)")


def test_two_definitions_on_one_line_are_told_apart():
    text = "for (int i = 0; i < 9; i++)\n  print(i);\n"
    words = "analyze", "-", "--language", "toy"
    table = output(*words, "--analysis", "reaching", "--format", "csv", stdin=text)
    assert '1,i++,i@1.2,i@1,"i@1, i@1.2",i@1.2' in table
    for fact, maker in (("i@1", "i = 0"), ("i@1.2", "i++")):
        answer = json.loads(output(*words, "--why", fact, "--line", 2, "--format", "json", stdin=text))
        assert answer["path"][0]["text"] == maker
    assert function_data(*words, "--analysis", "reaching", stdin=text)["statements"][-1]["in"] == ["i@1", "i@1"]

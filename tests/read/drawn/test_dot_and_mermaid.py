import pytest

from tacls.read.document import Document
from tacls.read.languages import language_of
from tests.helpers.commands import PROJECT, function_data, output, tacls
from tests.read.drawn.figures import column, drawn, edges

WITH_CODE = [
    r"""/* a loop */ strict digraph "CFG" {
      rankdir=TB; node [shape=box, fontname="Courier"]
      B1 [label="B1\ni = 0\ls = 0\l"]  // first
      "B2" [shape=diamond label="i < 4"];
      subgraph cluster_body { label="body"; B3 [label="s = s + i;\n" + "i = i + 1"] }
      B4 [label=<<b>B4</b><br/>print s>]
      B1 -> B2:n; B2 -> B4 [label=F]; B2 -> B3 [label="T", color="#ff0000"]
      B2 -> B3 [dir=back]; B1 -> B4 [style=invis]
    }""",
    r"""digraph { node [shape=record]
      n1 [label="{B1:|i = 0\l s = 0}"]; n2 [label="{B2|if i \< 4|{<t>T|<f>F}}"]
      n3 [label="{B3|s += i|i++}"]; n4 [label="{B4|print s}"]
      {n1 n3} -> n2; n2:t -> n3; n2:f -> n4 }""",
    """Here is the graph of the loop:
```mermaid
flowchart TD
    %% a loop
    B1[i = 0<br>s = 0] --> B2{i < 4}
    B2 -->|yes| B3["s = s + i<br/>i = i + 1"]:::hot
    B2 -- no --> B4([print s])
    B3 -.-> B2
    classDef hot fill:#f96
```
Find the live variables.""",
    'graph LR; a["B1: i = 0; s = 0"] & c["B3<br>s = s + i<br>i = i + 1"] ==> b{"B2<br>i #lt; 4 ?"}\n'
    "b--Y-->c; b-->|N|d(B4: print s)",
]


@pytest.mark.parametrize("text", WITH_CODE)
def test_labels_hold_names_code_and_tests(text):
    assert sorted(edges(text).split()) == ["B1>B2", "B2>B3,B4", "B3>B2", "B4>EXIT"]
    assert column(text, "in") == {"B1": "", "B2": "i, s", "B3": "i, s", "B4": "s"}
    assert output("run", "-", stdin=text) == "6\n"


def test_an_irreducible_graph_on_one_line():
    data = function_data("cfg", "-", stdin="digraph { S -> P; S -> Q; P -> Q; Q -> P; Q -> T }")
    assert (data["reducible"], data["loops"]) == (False, [])
    assert {block["name"]: block["idom"] for block in data["blocks"]} == {"S": None, "P": "S", "Q": "S", "T": "Q"}


def test_a_label_may_hold_sets():
    assert column('digraph { A [label="use = {x}\\ndef = {y}"]; B [label="use x, y"]; A -> B }', "out")["A"] == "x, y"


def graphs_of(document):
    flows = (document.taught_flow(unit) for unit in document.units)
    return {
        flow.function.name: {
            flow.graph.names[block]: sorted(flow.graph.names[to] for to in targets)
            for block, targets in enumerate(flow.graph.successors)
        }
        for flow in flows
    }


@pytest.mark.parametrize("format", ["dot", "mermaid"])
@pytest.mark.parametrize(
    "path", sorted(path for path in (PROJECT / "examples").iterdir() if path.suffix in (".tac", ".toy", ".bril", ".ll"))
)
def test_what_cfg_draws_reads_back_as_the_same_graph(path, format):
    text = path.read_text()
    picture = tacls("cfg", path, "--format", format, "--analysis", "reaching").out
    assert drawn(picture).program.errors == []
    assert graphs_of(drawn(picture)) == graphs_of(Document.of(text, language_of(str(path), text)))


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("digraph {\nA -> B\nB -> ;\n}", 2, "Expected the name of a block"),
        ("digraph {\nA -> B", 0, "never closed"),
        ('digraph {\nA [label="x = 1]\nA -> B\n}', 1, "Expected attributes"),
        ("graph {\nA -- B\nB -- C\n}", 1, "has a direction"),
        ("flowchart TD\nA --> B\nB -->", 2, "Expected the name of a block"),
        ("flowchart TD\nA[x = 1 --> B\nB --> C", 1, "never closed"),
        ("flowchart TD\nA --- B", 1, "has a direction"),
        ("flowchart TD\nA -> B", 1, "Expected an arrow"),
    ],
)
def test_a_mistake_gives_one_error(text, line, cause):
    (error,) = drawn(text).program.errors
    assert (error.span.line, cause in error.message) == (line, True), error


def test_a_name_stays_text_in_every_format():
    text = r'digraph { "<b>&|$_\"" -> "x y" }'
    assert "| <b>" not in output("cfg", "-", "--format", "markdown", stdin=text)
    assert "<b>" not in output("cfg", "-", "--format", "mermaid", stdin=text)
    assert "&|$_" not in output("cfg", "-", "--format", "latex", stdin=text)
    assert r'"<b>&amp;|$_\""' in output("cfg", "-", "--format", "dot", stdin=text)


def test_a_picture_of_bril_is_read_as_a_graph_alone():
    picture = output("cfg", PROJECT / "examples" / "squares.bril", "--format", "dot")
    assert "only the graph is read" in tacls("check", "-", stdin=picture).out
    assert "needs code" in tacls("analyze", "-", "--analysis", "live", stdin=picture).err


def test_check_finds_drawings_in_a_folder(tmp_path):
    for name, text in {"a.dot": "digraph { A -> B }", "b.gv": "digraph { A }", "c.mmd": "graph TD; A --> B"}.items():
        (tmp_path / name).write_text(text)
    finished = tacls("check", tmp_path)
    assert "0 findings in 3 files" in finished.out + finished.err


@pytest.mark.parametrize("format", ["dot", "mermaid"])
def test_a_picture_of_several_functions_reads_back(format):
    text = "def f(x):\n  while x > 0: x -= 1\n  return x\nprint(f(2))\n"
    assert graphs_of(drawn(output("cfg", "-", "--format", format, stdin=text))) == graphs_of(Document.of(text))

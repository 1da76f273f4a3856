"""A program's text stays text in every format."""

import csv
import io
import re
import shutil
import subprocess
from xml.etree import ElementTree

import pytest
from markdown_it import MarkdownIt

from tacls.present.hover.markdown import hover
from tacls.present.hover.sets import Client
from tacls.read.document import Document
from tests.helpers.commands import output, tacls

STRINGS = ['"</script><b>|"', r'"\"\\|\\"', '"`*_[a](b)`"', '"=1+1"', '"$x^%&{#~"', r'"\\input{x}"', '"变量é&lt;"']
PROGRAM = "".join(f"$s_{number} = {text}\n" for number, text in enumerate(STRINGS)) + "x = -y\nL_$: if ? goto L_$\n"
WORDS = ("analyze", "-", "--analysis", "constants", "--format")


def rendered(markdown):
    html = MarkdownIt("commonmark").enable(["table", "strikethrough"]).render(markdown)
    return ElementTree.fromstring(f"<div>{html}</div>")


def codes(page):
    return "\n".join(code.text for code in page.iter("code")).replace("\u200b", "")


def test_markdown_tables():
    page = rendered(output(*WORDS, "markdown", stdin=PROGRAM))
    assert {len(row) for row in page.iter("tr")} == {6}
    assert [text for text in STRINGS if text not in codes(page)] == []


@pytest.mark.parametrize("draws_tables", [False, True])
@pytest.mark.parametrize(("line", "column"), [(0, 1), (1, 7)])
@pytest.mark.parametrize("text", STRINGS)
def test_hovers(text, line, column, draws_tables):
    document = Document.of(f"$a_b_ = {text}\nprint $a_b_")
    page = rendered(hover(document, line, column, ["live", "constants"], Client(draws_tables)).markdown)
    assert f"$a_b_={text}" in codes(page).replace("\u00a0", " ")
    assert not {"a", "b", "em", "script"} & {element.tag for element in page.iter()}


def test_csv_cells_are_not_formulas():
    cells = [
        cell
        for row in csv.reader(
            io.StringIO(output("analyze", "-", "--analysis", "available", "--format", "csv", stdin=PROGRAM))
        )
        for cell in row
    ]
    assert "'-y" in cells
    assert [text for text in STRINGS if not any(cell.endswith(text) for cell in cells)] == []
    assert [cell for cell in cells if cell.startswith(("=", "+", "-", "@"))] == []


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="there is no pdflatex")
@pytest.mark.parametrize(
    "more",
    [
        "analyze --analysis constants",
        "analyze --analysis reaching --trace --bits",
        "analyze --analysis live --solver region",
        "analyze --analysis values",
        "analyze --layout book --order text --convention appel",
        "registers",
        "dag",
    ],
)
def test_latex_compiles(more, tmp_path):
    (tmp_path / "table.tex").write_text(output(*more.split(), "-", "--format", "latex", stdin=PROGRAM))
    command = ["pdflatex", "-halt-on-error", "-no-shell-escape", "-interaction=nonstopmode", "table.tex"]
    finished = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert finished.returncode == 0, finished.stdout
    assert "in alignment" not in finished.stdout  # as it says of a table that is wider than the page


@pytest.mark.skipif(not shutil.which("dot"), reason="there is no Graphviz")
@pytest.mark.parametrize("command", ["cfg", "dag"])
def test_graphviz_shows_the_text(command):
    svg = subprocess.check_output(
        ["dot", "-Tsvg"], input=output(command, "-", "--format", "dot", stdin=PROGRAM).encode()
    )
    shown = "\n".join(ElementTree.fromstring(svg).itertext())
    assert [text for text in STRINGS if text not in shown] == []


@pytest.mark.parametrize("command", ["cfg", "dag"])
def test_mermaid_labels_hold_no_syntax(command):
    labels = re.findall(r'\["(.*)"\]', output(command, "-", "--format", "mermaid", stdin=PROGRAM))
    text = "\n".join(labels).replace("<br/>", "\n")
    assert not set(text) & set('<>"|\\`&')
    assert [each for each in STRINGS if each not in re.sub(r"#(\d+);", lambda match: chr(int(match[1])), text)] == []


@pytest.mark.parametrize("command", ["registers", "dag", "cfg", "lower --placement", "slice --line 1"])
def test_reports_in_markdown(command):
    page = rendered(output(*command.split(), "-", "--format", "markdown", stdin=PROGRAM))
    assert not {"a", "b", "em", "script"} & {element.tag for element in page.iter()}
    assert {len({len(row) for row in table.iter("tr")}) for table in page.iter("table")} == {1}


def test_a_program_cannot_drive_the_terminal():
    assert "\x1b" not in tacls("check", "-", stdin='x = "\x1b[2J"\nprint 1').out

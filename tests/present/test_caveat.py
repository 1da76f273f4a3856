"""Every view of a function that was not understood says so first, and marks what it cannot vouch for."""

import csv
import json
import random
import re

import pytest

from tacls import api
from tacls.analyse.catalog import ANALYSES, ONE_WAY
from tacls.present.caveat import Caveat
from tacls.present.hover.markdown import hover
from tacls.present.sets import Request, SetsOf
from tacls.read.document import Document
from tests.helpers.commands import tacls
from tests.helpers.programs import random_bril, random_tac, random_toy

BROKEN = "read a\nb = a + 1\nc = b +\nd = a\nprint d\n"
SIDES = ("in", "out")
WARNING = "Warning: line 3 has an error"
VIEWS = [
    "analyze",
    "analyze --by block",
    "analyze --trace",
    "analyze --layout book",
    "analyze --why a --line 2",
    "cfg",
    "cfg --analysis live",
    "cfg --graph calls",
    "registers",
    "dag",
    "slice --line 5",
    "lower --placement",
]


def unsure_lines(text, analysis):
    data = json.loads(tacls("analyze", "-", "--analysis", analysis, "--format", "json", stdin=text).out)
    return [row["line"] for function in data["functions"] for row in function["statements"] if row.get("unsure")]


@pytest.mark.parametrize("view", VIEWS)
def test_every_view_starts_with_the_warning(view):
    command, *flags = view.split()
    assert tacls(command, "-", *flags, stdin=BROKEN).out.startswith(WARNING)
    assert tacls(command, "-", *flags, "--format", "markdown", stdin=BROKEN).out.startswith(f"> **{WARNING}")
    assert WARNING in tacls(command, "-", *flags, "--format", "json", stdin=BROKEN).out
    assert "Warning" not in tacls(command, "-", *flags, stdin=BROKEN.replace("b +", "b + 1")).out


@pytest.mark.parametrize("view", ["cfg", "cfg --graph dominators", "registers", "dag"])
@pytest.mark.parametrize("format", ["dot", "mermaid"])
def test_a_drawing_has_the_warning_in_its_title(view, format):
    command, *flags = view.split()
    assert "line 3 has an error" in tacls(command, "-", *flags, "--format", format, stdin=BROKEN).out


def test_latex_has_the_warning_before_the_heading():
    text = tacls("analyze", "-", "--format", "latex", stdin=BROKEN).out
    assert text.index(WARNING) < text.index("Live variables")


def test_csv_keeps_its_columns_and_gets_two_more():
    header, *rows = csv.reader(tacls("analyze", "-", "--format", "csv", stdin=BROKEN).out.splitlines())
    assert header == ["Table", "Line", "Statement", "GEN", "KILL", "IN", "OUT", "Unsure", "Warning"]
    assert [(row[1], row[7]) for row in rows] == [("1", "?"), ("2", "?"), ("3", "?"), ("4", ""), ("5", "")]


def test_the_rows_that_facts_flow_to_are_marked():
    assert unsure_lines(BROKEN, "live") == [1, 2, 3]
    assert unsure_lines(BROKEN, "reaching") == [3, 4, 5]
    assert unsure_lines(BROKEN, "earliest") == [1, 2, 3, 4, 5]
    assert unsure_lines(BROKEN + "if d goto 4\n", "reaching") == [1, 2, 3, 4, 5, 6]
    assert unsure_lines(BROKEN.replace("c = b +", "if b goto"), "live") == [1, 2, 3, 4, 5]
    assert unsure_lines(BROKEN.replace("c = b +", "frobnicate b"), "live") == [1, 2, 3]
    assert unsure_lines(BROKEN.replace("c = b +", "c = b + a * a"), "live") == []


def test_another_function_is_not_marked():
    text = "func f(a)\nb = a +\nreturn b\nend\nfunc g(a)\nreturn a\nend\n"
    assert unsure_lines(text, "live") == [2]
    assert tacls("analyze", "-", "--function", "g", stdin=text).out.startswith("Live variables: g")


def test_a_doubtful_reading_is_said_by_tables_the_api_and_runs():
    text = "return 1\nt = call f, 0\nprint 2\n"
    assert unsure_lines(text, "live") == [1, 2, 3]
    assert api.parse(text).functions[0].table("live").startswith("Warning: f is called but not found")
    assert "f is called but not found" in api.parse(text).functions[0].cfg()["warning"]
    for command in ("run", "lower"):
        assert "may have been misread: f is called but not found" in tacls(command, "-", stdin=text).err


def test_the_hover_says_first_whether_its_own_sets_are_touched():
    first_lines = [hover(Document.of(BROKEN), line, 0, ["live"]).markdown.split("\n")[0] for line in (1, 3)]
    assert first_lines == [
        f"**{WARNING}, so these sets may be wrong.**",
        f"**{WARNING}, so the sets of other lines may be wrong.**",
    ]


UNREAD = [
    ("tac", "read x\nwhile not zork > x:\n    x = x + 2\nprint x\n# language: tac\n"),
    ("tac", "x = 1\nzork zork +\nfunc f()\nzork while +\nreturn x\nend\n"),
    ("tac", "(read, _, _, x)\n(+, x, zork, while, not, x\n(write, x, _, _)\n"),
    ("toy", "int main() {\n  int x = 1;\n  zork not x;\n  return x;\n}\n"),
    ("bril", "@main(x: int) {\n  y: int = add x zork +;\n  print x;\n}\n"),
    ("llvm", "define i32 @f(i32 %x) {\n  %y = zork %zork, %x\n  ret i32 %x\n}\n"),
]


@pytest.mark.parametrize(("language", "text"), UNREAD)
def test_the_words_of_an_unread_line_are_not_variables(language, text):
    document = Document.of(text, language)
    assert document.program.errors
    for kind in ANALYSES.values():
        for row in rows_of(document, kind).values():
            facts = [fact for key in ("gen", "kill", "in", "out") for fact in row[key]]
            assert not re.search("zork|while|not", " ".join(facts)), kind.name


def rows_of(document, kind):
    def marked(unit):
        data = SetsOf(unit, document.taught_flow(unit), Request(kind, for_json=True)).data()
        return Caveat(document, unit).on_sets(data, kind)["statements"]

    return {(row["line"], row["text"]): row for unit in document.units for row in marked(unit)}


@pytest.mark.parametrize(("language", "generate"), [("tac", random_tac), ("toy", random_toy), ("bril", random_bril)])
def test_a_row_without_a_mark_is_the_same_once_the_line_is_mended(language, generate):
    compared = 0
    for seed in range(8):
        lines = generate(seed).split("\n")
        whole = Document.of("\n".join(lines), language)
        assignments = [at for at, line in enumerate(lines) if re.match(r"\s*\w+(: \w+)? :?= ", line)]
        if not assignments:
            continue
        at = random.Random(seed).choice(assignments)
        lines[at] = lines[at].rstrip(";") + " + *" + ";" * (language != "tac")
        broken = Document.of("\n".join(lines), language)
        for kind in ONE_WAY:
            right = rows_of(whole, kind)
            for place, row in rows_of(broken, kind).items():
                if not row.get("unsure") and broken.unit_at(row["line"] - 1) == broken.unit_at(at):
                    assert [set(row[side]) for side in SIDES] == [set(right[place][side]) for side in SIDES]
                    compared += 1
    assert compared > 100


def test_the_dag_of_a_condition_that_cannot_be_read_is_shown_with_the_warning():
    finished = tacls("dag", "-", "--language", "toy", stdin="print(1);\nb = a.x;\nif (a) {\n  print(2);\n}\n")
    assert (finished.status, finished.out.startswith("Warning: line 2 has an error")) == (1, True)

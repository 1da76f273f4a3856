"""A client gets its tables written just as the command line writes them."""

import pytest

from tests.helpers.commands import output

# The statements and the facts hold commas, stars, and what each format would take for markup.
AWKWARD = 'read n_1\nL: é = n_1 * 2\nn_1 = é | 1\nif n_1 > 0 goto L\nprint "😀, <b> & $x *", é\n'
every_format = pytest.mark.parametrize("format", ["markdown", "latex", "csv", "table"])


def written(wire, tables, format):
    return wire.request("tacls/writeTables", {"tables": tables, "format": format})["text"]


@every_format
@pytest.mark.parametrize("analysis", ["live", "reaching", "available", "intervals"])
@pytest.mark.parametrize(
    "asked", [{}, {"by": "block"}, {"by": "block", "layout": "book"}, {"by": "block", "layout": "list"}], ids=str
)
def test_the_sets_are_written_as_by_analyze(wire, format, analysis, asked):
    tables = wire.at("tacls/tables", wire.open("untitled:a.tac", AWKWARD), 0, 0, analysis=analysis, **asked)["tables"]
    flags = [f"--{name}={value}" for name, value in asked.items()]
    assert written(wire, tables, format) == output(
        "analyze", "-", "--analysis", analysis, "--format", format, *flags, stdin=AWKWARD
    )


@every_format
def test_a_diagram_s_tables_are_written_too(wire, format):
    tables = wire.at("tacls/diagram", wire.open("untitled:a.tac", AWKWARD), 0, 0, view="registers")["tables"]
    whole = output("registers", "-", "--format", format, stdin=AWKWARD).splitlines()
    lines = written(wire, tables, format).splitlines()
    assert len(lines) > 10 and set(lines) <= set(whole)


def test_a_warning_is_kept(wire):
    tables = wire.at("tacls/tables", wire.open("untitled:a.tac", "x = 1\ny = = 2\nprint x\n"), 0, 0)["tables"]
    assert written(wire, tables, "markdown").startswith(f"> **{tables[0]['warning'][:15]}")


def test_a_client_s_own_table_is_text(wire):
    table = {"title": "T", "headers": ["A"], "rows": [["=a|b"]]}
    assert written(wire, [table], "markdown").endswith("| =a\\|b |\n")
    assert written(wire, [table], "csv") == "Table,A\nT,'=a|b\n"


@pytest.mark.parametrize(
    "change",
    [
        {"rows": [["a", "b"]]},
        {"rows": [[1]]},
        {"headers": None},
        {"title": 3},
        {"members": []},
        {"members": [["1"]]},
        {"notes": "a"},
    ],
    ids=str,
)
def test_a_damaged_table_is_refused(wire, change):
    table = {"title": "T", "headers": ["A"], "rows": [["a"]]} | change
    assert "not valid" in wire.call("tacls/writeTables", {"tables": [table], "format": "csv"})["error"]["message"]


def test_an_unknown_format_is_refused(wire):
    assert "Did you mean 'latex'" in wire.call("tacls/writeTables", {"tables": [], "format": "tex"})["error"]["message"]

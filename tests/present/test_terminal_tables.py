"""A table fits any terminal, and loses nothing."""

from collections import Counter

from hypothesis import given
from hypothesis import strategies as st

from tacls.present.escaping import display_width
from tacls.present.tables import Cell, Table, plain
from tacls.present.terminal_tables import lines_of


def drawn(table, width, as_shown=str):
    return ["".join(piece.text for piece in line) for line in lines_of(table, width, as_shown)]


def body(cell, width):
    """The lines of a table that has only this cell."""
    return drawn(Table("T", ["IN"], [[cell]]), width)[3:]


def test_a_table_that_fits_is_not_wrapped():
    table = Table("Live", ["Line", "Statement", "IN"], [["1", Cell(["x = a + b"]), Cell(["a", "b"])]], ["A note."])
    assert drawn(table, 21) == ["Live", "Line  Statement  IN", "─" * 21, "1     x = a + b  a, b", "A note."]


def test_a_set_breaks_between_its_members():
    members = Cell(["alpha + b", "c * d", "e - f", "gamma / h"], changed=True)
    assert body(members, 20) == ["alpha + b, c * d,", "e - f, gamma / h *"]


def test_a_member_wider_than_its_column_breaks_at_spaces_and_shares_no_line():
    assert body(Cell(["a", "first + second + third", "b"]), 20) == ["a,", "first + second +", "third,", "b"]


def test_a_word_wider_than_its_column_is_folded():
    assert body(Cell(["01" * 22]), 20) == ["01" * 10, "01" * 10, "0101"]


def test_wide_characters_count_double_and_accents_not_at_all():
    assert body(Cell(["合計" * 6]), 21) == ["合計" * 5, "合計"]
    table = Table("T", ["Name", "N"], [["合計", "1"], ["e\u0301", "2"], ["a\tb", "3"]])
    assert drawn(table, 20)[3:] == ["合計  1", "e\u0301     2", "a b   3"]


def test_widths_are_those_of_what_the_terminal_shows():
    table = Table("T", ["A", "B"], [[Cell([]), "1"], ["x", "2"]])
    assert drawn(table, 20, lambda text: text.replace("∅", "{}"))[3:] == ["{}  1", "x   2"]


def test_spare_room_keeps_members_whole_before_it_goes_to_a_statement():
    row = [Cell(["total = total + width * height"]), Cell(["width * height", "a"])]
    assert drawn(Table("T", ["Statement", "OUT"], [row]), 28)[3:] == [
        "total =      width * height,",
        "total +      a",
        "width *",
        "height",
    ]


def test_columns_that_do_not_fit_continue_below_with_those_that_name_the_row():
    rows = [["1", line, Cell(["counter"]), Cell(["maximum"])] for line in "78"]
    assert drawn(Table("Trace", ["Pass", "Line", "IN", "OUT"], rows, ["A note."]), 24) == [
        *["Trace", "Pass  Line  IN", "─" * 19, "1     7     counter", "1     8     counter", ""],
        *["Trace, continued", "Pass  Line  OUT", "─" * 19, "1     7     maximum", "1     8     maximum", "A note."],
    ]


def test_sections_are_apart_and_every_line_of_a_changed_set_is_marked():
    rows = [["1", Cell(["a" * 9, "b" * 9], changed=True)], ["2", Cell([])]]
    table = Table("T", ["Pass", "IN"], rows, sections=True)
    assert drawn(table, 20)[3:] == ["1     aaaaaaaaa,", "      bbbbbbbbb *", "", "2     ∅"]
    changed = [piece.text for line in lines_of(table, 20) for piece in line if piece.role == "changed"]
    assert changed == ["aaaaaaaaa,", "bbbbbbbbb *"]


texts = st.text("ab1+ 合\u00a0", max_size=40)
cells = texts | st.builds(Cell, st.lists(texts, max_size=5), st.booleans())


@st.composite
def tables(draw):
    headers = draw(st.lists(texts, min_size=1, max_size=9))
    rows = draw(st.lists(st.lists(cells, min_size=len(headers), max_size=len(headers)), max_size=3))
    return Table(draw(texts), headers, rows, draw(st.lists(texts, max_size=2)))


@given(tables(), st.integers(0, 120))
def test_every_table_fits_and_keeps_its_text(table, width):
    lines = drawn(table, width)
    assert max(map(display_width, lines)) <= max(width, 20)
    everything = [table.title, *table.headers, *(cell for row in table.rows for cell in row), *table.notes]
    assert Counter("".join(map(plain, everything)).replace(" ", "")) <= Counter("".join(lines))

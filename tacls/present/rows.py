"""The cells that the tables of an analysis share."""

from tacls.present.places import Places
from tacls.present.sets import Data, Request
from tacls.present.tables import Cell, Row
from tacls.represent.ir.program import Unit


def set_cell(row: Data, key: str) -> Cell:
    bits = row.get(f"{key}_bits")
    return Cell([bits] if bits else row[key], row.get(f"{key}_changed", False))


def unsure_mark(row: Data) -> str:
    return " ?" if row.get("unsure") else ""


class Nodes:
    """The columns that say which statement or block a row is about."""

    def __init__(self, unit: Unit, request: Request, has_warning: bool = False) -> None:
        self._by_block = request.by_block
        self._shown, self._own = Places(unit, request.own_numbers), Places(unit)
        # A table that keeps lines has the listing's numbers at its end, bare, since a spreadsheet reads (6) as -6.
        self._has_number_column = self._own.is_numbered and not self._shown.is_numbered
        self.last_headers = ["No."] * self._has_number_column
        # What programs read keeps its first columns as they are, so there the mark on a row has a column of its own.
        self._has_unsure_column = has_warning and not request.own_numbers
        self.last_headers += ["Unsure"] * self._has_unsure_column
        place = "No." if self._shown.is_numbered else "Lines" if request.by_block else "Line"
        self.headers = ["Block", place] if request.by_block else [place, "Statement"]

    def cells(self, row: Data) -> Row:
        place = self._shown.of_row(row) + unsure_mark(row) * (not self._has_unsure_column)
        if self._by_block:
            return [row["name"], place]
        return [place, Cell([f"{row['label']}: {row['text']}" if "label" in row else row["text"]])]

    def last_cells(self, row: Data) -> Row:
        cells: Row = []
        if self._has_number_column:
            cells.append(self._own.of_row(row).replace("(", "").replace(")", ""))
        if self._has_unsure_column:
            cells.append(unsure_mark(row).strip())
        return cells

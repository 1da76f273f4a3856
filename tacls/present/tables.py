"""Tables, and the formats that they are written in."""

import csv
import io
from collections.abc import Callable, Sequence
from typing import NamedTuple

from tacls.present import escaping

_CROWDED_COLUMNS = 9
_SENTENCE = 24  # characters, past which a cell must wrap


class Cell(NamedTuple):
    """Program text, or a set of facts."""

    items: Sequence[str]
    changed: bool = False


Row = list[str | Cell]


class Table(NamedTuple):
    title: str
    headers: list[str]
    rows: list[Row]
    notes: Sequence[str] = ()
    sections: bool = False  # rows with the same first cell belong together
    is_form: bool = False  # on paper, its cells have room to write in
    warning: str = ""  # comes before all else

    @property
    def is_crowded(self) -> bool:
        return len(self.headers) > _CROWDED_COLUMNS


def with_warning(tables: list[Table], warning: str) -> list[Table]:
    return [first._replace(warning=warning) for first in tables[:1]] + tables[1:]


def plain(cell: str | Cell) -> str:
    if isinstance(cell, str):
        return escaping.printable(cell)
    return escaping.printable(", ".join(cell.items) or "∅") + " *" * cell.changed


def as_data(table: Table) -> dict[str, object]:
    """For a client that draws the table itself. A fact may hold a comma, so `members` says how long each is."""
    rows = [list(map(plain, row)) for row in table.rows]
    data: dict[str, object] = {"warning": table.warning} if table.warning else {}
    data |= {"title": table.title, "headers": table.headers, "rows": rows, "notes": list(table.notes)}
    members = [[None if isinstance(cell, str) else list(map(len, cell.items)) for cell in row] for row in table.rows]
    return data | {"members": members, "sections": table.sections}


def cell_from(text: str, lengths: list[int]) -> Cell:
    """The cell that `as_data` made this of."""
    items, start = [], 0
    for length in lengths:
        items.append(text[start : start + length])
        start += length + len(", ")
    return Cell(items, changed=text != plain(Cell(items)))


def as_text(tables: list[Table]) -> str:
    """Aligned, and never wrapped, so that it can be searched."""
    parts = []
    for table in tables:
        rows = [table.headers, *([plain(cell) for cell in row] for row in table.rows)]
        widths = [min(max(map(escaping.display_width, column)), 60) for column in zip(*rows, strict=True)]
        rows.insert(1, ["-" * width for width in widths])
        padded = (
            [text + " " * (width - escaping.display_width(text)) for text, width in zip(row, widths, strict=True)]
            for row in rows
        )
        lines = ["  ".join(row).rstrip() for row in padded]
        above = filter(None, (table.warning, table.title))
        parts.append("\n".join([*map(plain, above), *lines, *map(plain, table.notes)]) + "\n")
    return "\n".join(parts)


def as_markdown(tables: list[Table]) -> str:
    def written(cell: str | Cell) -> str:
        if isinstance(cell, str):
            return escaping.markdown(cell)
        text = ", ".join(escaping.code_span(item, in_table=True) for item in cell.items) or "∅"
        return f"**{text}** \\*" if cell.changed else text

    parts = []
    for table in tables:
        rows: list[Sequence[str | Cell]] = [table.headers, ["---"] * len(table.headers), *table.rows]
        lines = "".join(f"| {' | '.join(map(written, row))} |\n" for row in rows)
        notes = "".join(f"\n{escaping.markdown(note)}\n" for note in table.notes)
        warning = f"> **{escaping.markdown(table.warning)}**\n\n" if table.warning else ""
        parts.append(f"{warning}### {escaping.markdown(table.title)}\n\n{lines}{notes}")
    return "\n".join(parts)


def _latex_columns(table: Table) -> str:
    """Sets, code and sentences wrap, and share the width that the other columns leave."""
    weights, left, gap = [], 0.98, 0.009 if table.is_crowded else 0.025
    for column in zip(table.headers, *table.rows, strict=True):
        longest = max(len(cell) for cell in column if isinstance(cell, str))
        weights.append(3 if longest > _SENTENCE else int(any(isinstance(cell, Cell) for cell in column)))
        if not weights[-1]:
            left -= gap + 0.009 * longest if table.is_crowded else max(0.08, gap + 0.011 * longest)
    shares = (weight and max(left, 0.2) * weight / sum(weights) - gap for weight in weights)
    return ("|" * table.is_form).join(
        rf">{{\raggedright\arraybackslash}}p{{{each:.3f}\linewidth}}" if each else "l" for each in shares
    )


def as_latex(tables: list[Table]) -> str:
    def written(cell: str | Cell) -> str:
        if isinstance(cell, str):
            return escaping.latex(cell)
        # TeX reads a line at a time into a buffer of limited size.
        text = ",\n".join(f"\\texttt{{{escaping.latex(item[:500], True)}}}" for item in cell.items) or r"$\emptyset$"
        return text + r"$^{\ast}$" * cell.changed

    lines = [r"\documentclass{article}", r"\usepackage{array,longtable}", r"\usepackage[margin=2cm]{geometry}"]
    lines += [r"\begin{document}", r"\small" if tables else "No code."]
    for table in tables:
        columns, is_crowded = _latex_columns(table), table.is_crowded
        lines += [rf"\noindent\textbf{{{escaping.latex(table.warning)}}}\par"] if table.warning else []
        lines += [rf"\subsection*{{{escaping.latex(table.title)}}}", *[r"{\scriptsize\tabcolsep=2pt"] * is_crowded]
        lines += [r"\renewcommand{\arraystretch}{2.2}"] * table.is_form
        lines += [rf"\begin{{longtable}}{{{columns}}}", r"\hline"]
        lines.append(" & ".join(map(written, table.headers)) + r" \\ \hline\endhead")
        for row, following in zip(table.rows, [*table.rows[1:], None], strict=False):
            ends = following is None or (table.sections and following[0] != row[0])
            lines.append("{}" + " & ".join(map(written, row)) + r" \\" + r" \hline" * ends)
        lines += [
            r"\end{longtable}" + "}" * is_crowded,
            *(rf"\noindent {escaping.latex(note)}\par" for note in table.notes),
        ]
    return "\n".join([*lines, r"\end{document}", ""])


def _with_warning_column(table: Table) -> Table:
    if not table.warning:
        return table
    return table._replace(headers=[*table.headers, "Warning"], rows=[[*row, table.warning] for row in table.rows])


def as_csv(tables: list[Table]) -> str:
    """Each row starts with its table's title. A header row comes wherever the columns change.

    A warning is one more column, since a line above the header would stop programs that read the file.
    """
    out, headers = io.StringIO(), None
    writer = csv.writer(out, lineterminator="\n")
    for table in map(_with_warning_column, tables):
        marked = ["Changed"] * table.sections
        if table.headers != headers:
            writer.writerow(["Table", *(headers := table.headers), *marked])
        for row in table.rows:
            texts = [cell if isinstance(cell, str) else ", ".join(cell.items) for cell in row]
            changed = [name for name, cell in zip(headers, row, strict=True) if isinstance(cell, Cell) and cell.changed]
            writer.writerow(map(escaping.csv_cell, [table.title, *texts, *(" ".join(changed) for _ in marked)]))
    return out.getvalue()


WRITERS: dict[str, Callable[[list[Table]], str]] = {
    "table": as_text,
    "markdown": as_markdown,
    "latex": as_latex,
    "csv": as_csv,
}

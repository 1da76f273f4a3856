"""Messages, tables and progress on a terminal. rich is slow to import, so it waits until it is needed."""

import json
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from tacls.cli.streams import as_shown, encoded, write, write_bytes
from tacls.present.escaping import printable

if TYPE_CHECKING:
    from tacls.present.tables import Table

_MOST_DRAWN_ROWS = 1_000
_PADDING = 4  # characters that a column needs besides its heading
_PATIENCE = 0.7  # seconds


def say(message: str) -> None:
    write(f"tacls: {printable(message)}\n", sys.stderr)


def print_json(data: object) -> None:
    write(json.dumps(data, ensure_ascii=False, indent=2 if sys.stdout.isatty() else None) + "\n")


def print_program(text: str) -> None:
    """As bytes, so that its line ends stay."""
    write_bytes(encoded(text))


def print_tables(tables: "list[Table]", format: str = "table") -> None:
    from tacls.present.tables import WRITERS, Cell, plain

    if format != "table" or not sys.stdout.isatty() or sum(len(table.rows) for table in tables) > _MOST_DRAWN_ROWS:
        write(WRITERS[format](tables))
        return
    from rich import box, console, table, text

    screen = console.Console(highlight=False)
    for each in tables:
        # rich would squeeze so many columns until nothing is left of them.
        if each.is_crowded and sum(len(header) + _PADDING for header in each.headers) > screen.width:
            write(WRITERS[format]([each]) + "\n")
            continue
        drawn = table.Table(box=box.SIMPLE_HEAD, show_edge=False)
        for header in each.headers:
            drawn.add_column(header, overflow="fold")
        for row, following in zip(each.rows, [*each.rows[1:], None], strict=False):
            styles = ("bold yellow" if isinstance(cell, Cell) and cell.changed else "" for cell in row)
            ends = each.sections and following is not None and following[0] != row[0]
            drawn.add_row(*map(text.Text, (as_shown(plain(cell)) for cell in row), styles), end_section=ends)
        screen.print(
            text.Text(plain(each.title), "bold"), drawn, *(text.Text(plain(note) + "\n") for note in each.notes), sep=""
        )
        screen.print()


@contextmanager
def progress(activity: str) -> Iterator[Callable[[str], None]]:
    """Shows a spinner on a terminal once the work has taken a while. Gives a way to say how far it is."""
    latest, done = [activity], threading.Event()

    def spin() -> None:
        if not done.wait(_PATIENCE):
            from rich import console, text

            screen = console.Console(stderr=True)
            with screen.status("", spinner="dots" if screen.encoding.startswith("utf") else "line") as status:
                while not done.is_set():
                    status.update(text.Text(printable(latest[0])))
                    done.wait(0.1)

    def report(detail: str) -> None:
        latest[0] = f"{activity}: {detail}"

    spinner = threading.Thread(target=spin, daemon=True)
    if sys.stderr.isatty() and sys.platform != "emscripten":  # which has no threads
        spinner.start()
    try:
        yield report
    finally:
        done.set()
        if spinner.is_alive():
            spinner.join()

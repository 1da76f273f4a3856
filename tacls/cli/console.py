"""Messages, tables and progress on a terminal. rich is slow to import, so it waits until it is needed."""

import json
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from tacls.cli.streams import encoded, write, write_bytes
from tacls.present.escaping import printable

if TYPE_CHECKING:
    from tacls.present.tables import Table

_PATIENCE = 0.7  # seconds


def say(message: str) -> None:
    write(f"tacls: {printable(message)}\n", sys.stderr)


def print_json(data: object) -> None:
    write(json.dumps(data, ensure_ascii=False, indent=2 if sys.stdout.isatty() else None) + "\n")


def print_program(text: str) -> None:
    """As bytes, so that its line ends stay."""
    write_bytes(encoded(text))


def print_tables(tables: "list[Table]", format: str = "table") -> None:
    """Programs read what goes to a pipe or a file, so only a terminal gets wrapped cells."""
    if format == "table" and sys.stdout.isatty():
        from tacls.cli.terminal import draw_tables

        draw_tables(tables)
    else:
        from tacls.present.tables import WRITERS

        write(WRITERS[format](tables))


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

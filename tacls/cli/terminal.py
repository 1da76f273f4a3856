"""Draws tables on a terminal. rich knows which terminals take colours, and how."""

import shutil

from rich.console import Console
from rich.segment import Segment, Segments
from rich.style import Style

from tacls.cli.streams import as_shown
from tacls.present.tables import Table
from tacls.present.terminal_tables import Role, lines_of

_STYLES: dict[Role, Style] = {"heading": Style(bold=True), "changed": Style(bold=True, color="yellow")}


def draw_tables(tables: list[Table]) -> None:
    screen = Console()
    # Not rich's own width, which is 80 for any terminal that calls itself dumb, as Emacs's shell does.
    # The old console of Windows starts a new line as soon as its last column is filled.
    width = shutil.get_terminal_size().columns - screen.legacy_windows
    for number, table in enumerate(tables):
        segments = [Segment.line()] if number else []
        for line in lines_of(table, width, as_shown):
            segments += [*(Segment(text, _STYLES.get(role)) for text, role in line), Segment.line()]
        screen.print(Segments(segments), crop=False)

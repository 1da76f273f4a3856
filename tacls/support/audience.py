"""Whether messages are for somebody who typed a command, or for somebody in an editor, who cannot give a flag.

A process has one audience at a time, so this is set once when a command or the server starts.
"""

_is_in_an_editor = False


def set_audience(in_editor: bool) -> None:
    global _is_in_an_editor
    _is_in_an_editor = in_editor


def worded(for_command_line: str, for_editor: str = "") -> str:
    """Every part of a message that names a flag or a command goes through here, if an editor can show it."""
    return for_editor if _is_in_an_editor else for_command_line

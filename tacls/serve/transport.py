"""What the server needs of whatever joins it to its editor. Nothing else in it knows of streams or processes."""

from typing import Protocol


class Transport(Protocol):
    def send(self, message: bytes) -> None:
        """A message is the JSON of one request, response or notification, with no header."""

    def end(self, status: int) -> None:
        """Stop serving."""

    def path_of(self, uri: str) -> str | None:
        """Where this process finds the file of one of the editor's `file:` URIs, if anywhere."""

    def end_with_editor(self, process: int) -> None:
        """Arrange to stop if the editor's process dies without a word, where that can be seen."""

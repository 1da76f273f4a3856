"""How messages pass between the server and its editor. Nothing else in the server knows of streams or processes."""

from abc import ABC, abstractmethod


class Transport(ABC):
    """A message is the JSON of one request, response or notification, with no header."""

    @abstractmethod
    async def receive(self) -> bytes | None:
        """The editor's next message, or None once there will be no more."""

    @abstractmethod
    def send(self, message: bytes) -> None: ...

    @abstractmethod
    def end(self, status: int) -> None:
        """Stop serving."""

    @abstractmethod
    def path_of(self, uri: str) -> str | None:
        """Where this process finds the file of one of the editor's `file:` URIs, if anywhere."""

    @abstractmethod
    def end_with_editor(self, process: int) -> None:
        """Arrange to stop if the editor's process dies without a word, where that can be seen."""

"""The kinds of fault that the users of a run tell apart."""

from tacls.represent.ir.values import Fault


class NotUnderstood(Fault):
    """The run came to a statement, or a kind of input, whose meaning in this program tacls does not know."""


class Overrun(Fault):
    """The run was stopped for its length. It may have nothing wrong with it."""


class OutOfRoom(Fault):
    """The run was stopped for the memory that it holds. It may have nothing wrong with it either."""


class Unassigned(Fault):
    """A load from memory that holds no value."""

    def __init__(self, memory: str) -> None:
        super().__init__(f"{memory} is read before it is assigned")
        self.memory = memory


class NullPointer(Fault):
    """A load or a store through one."""

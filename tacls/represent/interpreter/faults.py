"""The kinds of fault that the users of a run tell apart."""

from tacls.represent.ir.values import Fault


class NotUnderstood(Fault):
    """The run came to a statement, or a kind of input, whose meaning in this program tacls does not know."""


class Overrun(Fault):
    """The run was stopped for its length. It may have nothing wrong with it."""


class OutOfRoom(Fault):
    """The run was stopped for the memory that it holds. It may have nothing wrong with it either."""


class BadAccess(Fault):
    """A load or a store that C does not allow. The message has a place for what makes it."""

    def __init__(self, problem: str, rest: str) -> None:
        self._problem, self._rest = problem, rest
        super().__init__(BadAccess.naming(self, "this", ""))

    def naming(self, access: str, pointer: str) -> str:
        """With the access and its pointer as the program writes them, or with the function that makes it."""
        return f"{self._problem}: {access} {self._rest}"


class Unassigned(BadAccess):
    def __init__(self, memory: str) -> None:
        self._memory = memory
        Fault.__init__(self, f"{memory} is read before it is assigned")

    def naming(self, access: str, pointer: str) -> str:
        if not pointer:
            return f"{access} reads a part of {self._memory} before it is assigned"
        if access.startswith(self._memory + "[") and access.endswith("]") and "." not in access:
            return str(self)
        is_part = access.startswith((self._memory + ".", self._memory + "["))
        return f"{access} is read before it is assigned" + f"; it is in {self._memory}" * (not is_part)


class NullPointer(BadAccess):
    def __init__(self) -> None:
        Fault.__init__(self, "a null pointer is dereferenced")

    def naming(self, access: str, pointer: str) -> str:
        return f"{self}: {pointer} is NULL" if pointer else f"{self} by {access}"

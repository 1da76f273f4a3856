"""What the analyses of calls need of a `Document`. They must not import one, since it knows its language."""

from collections.abc import Callable
from typing import Protocol, TypeVar

from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.program import Program, Unit

T = TypeVar("T")


class WholeFile(Protocol):
    units: list[Unit]

    @property
    def program(self) -> Program: ...

    def flow(self, unit: Unit) -> Flow: ...

    def get(self, compute: Callable[..., T], *arguments: object) -> T: ...

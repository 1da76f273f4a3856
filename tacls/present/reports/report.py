"""What the command line, the API and the panel need from an answer."""

from abc import ABC, abstractmethod
from typing import Any, ClassVar

from tacls.present.caveat import Caveat
from tacls.present.diagram import Diagram, Node
from tacls.present.places import Places, block_span
from tacls.present.sets import Data
from tacls.present.tables import Table
from tacls.read.document import Document
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.drawn_function import DrawnFunction
from tacls.support.errors import TaclsError


class Report(ABC):
    """A subclass takes the options that the catalogue gives it as further parameters, each with a default.

    One about a statement also takes `statement`, `variable` and `is_read`, as `BackwardSlice` does.
    One about a file overrides `of`, which is given `root`, and `caveat`, as `Calls` does.
    """

    title: ClassVar[str]
    needs_code: ClassVar[bool] = False  # the blocks and arrows of a drawn graph are not enough

    def __init__(self, places: Places, flow: Flow) -> None:
        if self.needs_code and isinstance(flow.function, DrawnFunction) and flow.function.instead_of_code:
            raise TaclsError(flow.function.lack_of_code(self.title))
        self.places = places
        self.flow = flow
        self.heading = f"{self.title}: {flow.function.name}"

    @classmethod
    def of(cls, document: Document, places: Places, **options: Any) -> "Report":
        """An option that is None keeps its default."""
        chosen = {name: value for name, value in options.items() if value is not None}
        return cls(places, document.taught_flow(places.unit), **chosen)

    @classmethod
    def caveat(cls, document: Document, places: Places) -> Caveat:
        return Caveat(document, places.unit, places.is_for_people)

    @abstractmethod
    def data(self) -> Data:
        """One function's part of the JSON."""

    @abstractmethod
    def tables(self) -> list[Table]: ...

    @abstractmethod
    def diagram(self) -> Diagram: ...

    def block_node(self, block: int, why: str) -> Node:
        graph = self.flow.graph
        if block >= graph.count:
            return Node(graph.names[block], why)
        return Node(graph.names[block], why, block_span(self.places.unit, self.flow, block), shape="box")

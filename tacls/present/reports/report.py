"""What the command line, the API and the panel need from an answer."""

from abc import ABC, abstractmethod
from typing import ClassVar

from tacls.present.diagram import Diagram, Node
from tacls.present.places import Places, block_span
from tacls.present.sets import Data
from tacls.present.tables import Table
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.drawn_function import DrawnFunction
from tacls.support.errors import TaclsError


class Report(ABC):
    title: ClassVar[str]
    needs_code: ClassVar[bool] = False  # the blocks and arrows of a drawn graph are not enough

    def __init__(self, places: Places, flow: Flow) -> None:
        if self.needs_code and isinstance(flow.function, DrawnFunction) and flow.function.instead_of_code:
            raise TaclsError(flow.function.lack_of_code(self.title))
        self.places = places
        self.flow = flow
        self.heading = f"{self.title}: {flow.function.name}"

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

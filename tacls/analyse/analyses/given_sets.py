"""The classic analyses on the GEN and KILL sets that a question gives for each block of a drawn graph."""

from functools import cache

from tacls.analyse.framework.analysis import BitAnalysis
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.drawn_function import DrawnFunction


class OnGivenSets(BitAnalysis):
    def __init__(self, flow: Flow) -> None:
        super().__init__(flow)
        assert isinstance(flow.function, DrawnFunction)
        self._given = flow.function.given[self.name]
        self.size = len(self._given.universe)

    def boundary(self) -> int:
        return self._given.boundary

    def gen_kill(self, index: int) -> tuple[int, int]:
        return self._given.at.get(index, (0, 0))

    def fact(self, member: int) -> str:
        return self._given.universe[member]


@cache
def on_given_sets(usual: type[BitAnalysis]) -> type[OnGivenSets]:
    """With the name, the direction and the meet of the usual analysis."""
    same = {key: getattr(usual, key) for key in ("name", "title", "forward", "must")}
    return type(f"Given{usual.__name__}", (OnGivenSets,), same)

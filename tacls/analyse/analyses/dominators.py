"""Dominators: every path from the entry to here passes the block.

Direction   forward          GEN   the block itself
Meet        ∩                KILL  ∅
OUT[ENTRY]  ∅
"""

from tacls.analyse.framework.analysis import BitAnalysis
from tacls.represent.control_flow.flow import Flow


class Dominators(BitAnalysis):
    name = "dominators"
    title = "Dominators"
    must = True

    def __init__(self, flow: Flow) -> None:
        super().__init__(flow)
        self.size = flow.graph.count

    def gen_kill(self, index: int) -> tuple[int, int]:
        return 1 << self.flow.graph.block_of[index], 0

    def fact(self, member: int) -> str:
        return self.flow.graph.names[member]

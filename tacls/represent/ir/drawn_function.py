"""A function that was drawn as blocks and arrows. Unlike a program, a figure may leave out some or all of its code."""

from typing import NamedTuple

from tacls.represent.ir.program import Context, Function


class GivenSets(NamedTuple):
    """The GEN and KILL sets that a question gives for one analysis, in its own words."""

    universe: list[str]
    at: dict[int, tuple[int, int]]  # GEN and KILL as bits, by the instruction that stands for a block's sets
    boundary: int


class DrawnFunction(Function):
    def __init__(self, name: str, context: Context) -> None:
        super().__init__(name, context)
        self.first_labels: tuple[str, ...] = ()  # where the arrows from ENTRY lead
        self.statement_names: dict[int, str] = {}  # such as d1, by the statement's first instruction
        self.block_on_line: dict[int, int] = {}  # the label of the block that a line is about
        self.given: dict[str, GivenSets] = {}  # by the name of the analysis
        self.instead_of_code = ""  # what its blocks hold, if not code: "nothing", "use and def sets", …
        self.names_variables = True  # it shows which variables each block reads and assigns
        self.left_out = ""  # why it is not a whole program

    @property
    def allows_conclusions(self) -> bool:
        return super().allows_conclusions and not self.left_out

    def lack_of_code(self, what: str) -> str:
        """Why `what` cannot be worked out. Empty if the blocks hold code."""
        holds = self.instead_of_code
        return holds and f"{what} cannot be worked out: that needs code, and this graph's blocks hold {holds}."

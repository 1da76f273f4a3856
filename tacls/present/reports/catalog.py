"""The reports by name. Their commands, flags and help, and the views of the editor's panel, are made from this list.

Every command reads it as it starts, so a report is imported only when it is wanted.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Literal, NamedTuple

if TYPE_CHECKING:
    from tacls.present.reports.report import Report


class Option(NamedTuple):
    """Its name is that of a parameter of the report's class, of a flag, and of a parameter of `tacls/diagram`."""

    name: str
    kind: type[bool | int | str]
    help: str = ""
    short_flag: str = ""


class Command(NamedTuple):
    """The help of a report's own command, which has the report's name."""

    summary: str
    example: str
    explanation: str  # of the example
    takes_blocks: bool = False  # it has the flag --blocks


class Entry(NamedTuple):
    path: str  # the report's file in this folder, and its class
    command: Command | None = None
    options: tuple[Option, ...] = ()
    about: Literal["function", "statement", "file"] = "function"
    is_in_cfg: bool = False  # `tacls cfg --graph` offers it
    is_in_panel: bool = True

    def load(self) -> "type[Report]":
        module, _, name = self.path.partition(".")
        report: type[Report] = getattr(import_module(f"{__package__}.{module}"), name)
        return report


REPORTS = {
    "registers": Entry(
        "registers.Registers",
        Command(
            "Give the variables registers, by colouring a graph",
            "tacls registers program.tac -k 3",
            "Try to fit the variables into three registers.",
        ),
        (Option("registers", int, "the number of registers (default: as few as are enough)", "-k"),),
    ),
    "dag": Entry(
        "dags.Dags",
        Command(
            "Print the DAG of each basic block, and code made from it",
            "tacls dag program.tac",
            "Show the DAG of each block, and how it was built.",
            takes_blocks=True,
        ),
        (Option("simplify", bool, "fold constants, and use algebra to share more nodes"),),
    ),
    # The panel draws this tree itself, from the flow graph.
    "dominators": Entry("dependence.DominatorTreeDiagram", is_in_cfg=True, is_in_panel=False),
    "post-dominators": Entry("dependence.PostDominatorTree", is_in_cfg=True),
    "control-dependence": Entry("dependence.ControlDependence", is_in_cfg=True),
    # `tacls lower --placement` prints it.
    "phi-placement": Entry("phi_functions.PhiFunctions", options=(Option("form", str),)),
    "slice": Entry(
        "slices.BackwardSlice",
        Command(
            "Print the statements that can affect a line",
            "tacls slice program.tac --line 4 --variable n",
            "List the statements that can affect n at line 4.",
        ),
        about="statement",
    ),
    "calls": Entry("calls.Calls", about="file", is_in_cfg=True),
}

"""A flow graph that is copied from a figure: typed as blocks and arrows, or written in DOT or Mermaid.

`typed`, `dot` and `mermaid` each turn a text into a `Figure`, and `lowering` turns that into the IR.
"""

from tacls.read.front_end import Parsed
from tacls.represent.ir.conventions import NONE_CHOSEN, Conventions
from tacls.represent.text.source import Source


def parse(source: Source, previous: Parsed | None, conventions: Conventions = NONE_CHOSEN) -> Parsed:
    """A figure is small, so it is read anew each time."""
    from tacls.read.drawn.program import DrawnProgram  # `recognising` is imported for all TAC, and must stay light

    return DrawnProgram(source, conventions)

"""Pseudo-code: the structured programs that textbooks and exam questions print.

`words` and `pieces` read one line. `nesting` finds the bodies of loops and branches. `actions` and `lowering` make
the instructions, and `spelling` writes fixes back.
"""

from tacls.read.front_end import Parsed
from tacls.represent.ir.conventions import Conventions
from tacls.represent.text.source import Source


def parse(source: Source, previous: Parsed | None, conventions: Conventions) -> Parsed:
    from tacls.read.pseudo.program import PseudoProgram  # `recognising` runs for every listing, and needs none of it

    return PseudoProgram(source, previous if isinstance(previous, PseudoProgram) else None)

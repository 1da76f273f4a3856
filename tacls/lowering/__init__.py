"""Writes any program as house TAC that runs the same, in SSA form if asked."""

from tacls.lowering.flatten import flattened
from tacls.lowering.listing import written
from tacls.lowering.ssa import in_ssa
from tacls.read.document import Document


def lower(document: Document, ssa: bool = False) -> str:
    document.program.require_readable()
    listing = flattened(document)
    return written(in_ssa(listing) if ssa else listing)

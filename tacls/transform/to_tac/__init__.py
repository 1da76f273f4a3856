"""Writes any program as house TAC that runs the same, in SSA form if asked."""

from tacls.read.document import Document
from tacls.transform.to_tac.flatten import flattened
from tacls.transform.to_tac.listing import written
from tacls.transform.to_tac.ssa import in_ssa


def as_house_tac(document: Document, ssa: bool = False) -> str:
    document.program.require_readable()
    listing = flattened(document)
    return written(in_ssa(listing) if ssa else listing)

"""Writes any program as house TAC that runs the same, in SSA form if asked."""

from tacls.analyse.queries.phi_placement import FORMS
from tacls.read.document import Document
from tacls.support.words import one_of
from tacls.transform.to_tac.listing import written
from tacls.transform.to_tac.ssa import in_ssa
from tacls.transform.to_tac.whole_program import flattened


def as_house_tac(document: Document, ssa: bool = False, form: str = "pruned") -> str:
    document.program.require_runnable("lower")
    document.program.require_readable()
    listing = flattened(document)
    return written(in_ssa(listing, one_of("form of SSA", form, FORMS), document.conventions.blocks) if ssa else listing)

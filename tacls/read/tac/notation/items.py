"""Moved."""

from tacls.read.tac.notation.rows import items_in as items_in

"""Moved."""

from tacls.analyse.queries.uninitialized_ranges import may_be_unassigned as may_be_unassigned

"""Moved."""

from tacls.analyse.queries.unassigned_paths import may_be_unassigned as may_be_unassigned

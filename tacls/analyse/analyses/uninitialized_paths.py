"""Moved."""

from tacls.analyse.queries.unassigned_paths import is_reached_unassigned as is_reached_unassigned

"""Moved."""

from tacls.analyse.queries.uninitialized_paths import is_reached_unassigned as is_reached_unassigned

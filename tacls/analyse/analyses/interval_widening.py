"""Moved."""

from tacls.analyse.analyses.intervals import exit_tests as exit_tests

"""Moved."""

from tacls.analyse.shared.loop_parts import exit_tests as exit_tests

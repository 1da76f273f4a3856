"""Moved."""

from tacls.analyse.calls.call_graph import WholeFile as WholeFile

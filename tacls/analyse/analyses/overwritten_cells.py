"""Moved."""

from tacls.analyse.memory.overwritten_cells import Overwritten as Overwritten

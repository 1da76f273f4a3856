"""Moved."""

from tacls.analyse.memory.cells import Cells as Cells

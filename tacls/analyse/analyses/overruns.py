"""Moved."""

from tacls.analyse.memory.overruns import Overrun as Overrun
from tacls.analyse.memory.overruns import Turn as Turn
from tacls.analyse.memory.overruns import overruns as overruns

"""Moved."""

from tacls.analyse.analyses.global_value_numbering import Partitions as Partitions
from tacls.analyse.queries.equal_variables import EqualVariables as EqualVariables

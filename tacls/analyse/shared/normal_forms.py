"""Moved."""

from tacls.analyse.queries.algebraic_values import NEUTRAL as NEUTRAL
from tacls.analyse.queries.algebraic_values import Value as Value

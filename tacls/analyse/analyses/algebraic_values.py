"""Moved."""

from tacls.analyse.queries.algebraic_values import CHAINS as CHAINS
from tacls.analyse.queries.algebraic_values import AlgebraicValues as AlgebraicValues

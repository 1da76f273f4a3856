"""Moved."""

from tacls.analyse.queries.chain_search import Fate as Fate
from tacls.analyse.queries.chain_search import definitions_of as definitions_of
from tacls.analyse.queries.chain_search import fate_of as fate_of
from tacls.analyse.shared.variables import within as within

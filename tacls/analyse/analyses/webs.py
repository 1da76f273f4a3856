"""Moved."""

from tacls.analyse.queries.webs import Web as Web
from tacls.analyse.queries.webs import Webs as Webs

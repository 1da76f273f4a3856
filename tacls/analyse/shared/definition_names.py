"""Moved."""

from tacls.analyse.analyses.reaching_definitions import DefinitionNames as DefinitionNames

"""Moved."""

from tacls.read.parsing.directives import conventions_in as conventions_in
from tacls.read.parsing.directives import listed_facts as listed_facts
from tacls.read.parsing.directives import may_choose_conventions as may_choose_conventions

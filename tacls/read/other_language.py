"""Moved."""

from tacls.read.recognition import TITLES as TITLES
from tacls.read.recognition import OtherLanguage as OtherLanguage

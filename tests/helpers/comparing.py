"""Compares two texts, as `tacls compare` does."""

from tacls.compare.comparison import Comparison, Options
from tacls.compare.reporting.data import comparison_data
from tacls.read.document import Document


def compared(before, after, languages=("tac", "tac"), costs=False, **options):
    """A text with no line break has `;` for them, in TAC."""
    documents = [
        text if isinstance(text, Document) else Document.of(_lines(text, language), language)
        for text, language in zip((before, after), languages, strict=True)
    ]
    comparison = Comparison(*documents, Options(**{"runs": 300} | options))
    return comparison_data(comparison, ("before", "after"), costs)


def _lines(text, language):
    return text.replace("; ", "\n") if language == "tac" and "\n" not in text else text


def searched(before, after, languages=("tac", "tac"), **options):
    """Without z3."""
    return compared(before, after, languages, may_prove=False, **options)


def input_of(data):
    """The arguments and the words of the input that shows the difference, and then the variables."""
    given = data["difference"]["input"]
    return " ".join([*given["arguments"], *given["stdin"].split(), *map("=".join, given["set"].items())])

"""Short ways to state what a figure was read as."""

from tacls.read.document import Document
from tests.helpers.commands import function_data


def drawn(text):
    document = Document.of(text)
    assert document.program.language == "drawn"
    return document


def edges(text):
    """As in "A>B,C B>EXIT", with the blocks in the order of the tables."""
    document = drawn(text)
    assert document.program.errors == [], document.program.errors
    graph = document.taught_flow(document.units[0]).graph
    return " ".join(
        f"{graph.names[block]}>{','.join(graph.names[to] for to in graph.successors[block])}"
        for block in range(graph.count)
    )


def messages(text):
    program = drawn(text).program
    return [each.message for each in program.errors + program.remarks]


def column(text, key, analysis="live"):
    """One set of each block, as in {"B1": "a, b"}."""
    data = function_data("analyze", "-", "--analysis", analysis, stdin=text)
    return {row["name"]: ", ".join(row[key]) for row in data["blocks"]}

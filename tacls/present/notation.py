"""Says in words how a listing was read."""

from collections.abc import Sequence
from typing import Any

from tacls.present.tables import Cell, Table
from tacls.read.document import Document
from tacls.support.cancel import interruptible
from tacls.support.errors import TaclsError
from tacls.support.words import consecutive, from_to, plural

Json = dict[str, Any]
_FUNCTION_FIELDS = {
    "parameters": "Parameters",
    "inputs": "Inputs",
    "results": "Results",
    "exits": "Exits",
    "maybe_global": "May be global",
}


def notation_of(document: Document) -> Json:
    data = document.program.notation()
    if data is None:
        raise TaclsError(f"only three-address code has notations to infer, and this is {document.language}")
    return data


def headline(data: Json) -> str:
    """Short enough for a status bar."""
    counts = [
        plural(len(data[field]), noun)
        for field, noun in (("opaque", "opaque word"), ("skipped", "skipped line"))
        if data[field]
    ]
    is_in_doubt = any(function["unsure"] for function in data["functions"])
    return "; ".join([data["form"], *counts, *["unsure"] * is_in_doubt])


def described(data: Json) -> list[str]:
    return [f"{title + ':':<17}{text}" for title, text in inferred(data)]


def inferred(data: Json) -> list[tuple[str, str]]:
    """Each with its title. What belongs to a function follows it, and has an indented title."""
    found = [
        ("Notation", data["form"]),
        ("Columns", ", ".join(data["columns"])),
        ("Numbering", _numbering(data["numbering"])),
        ("Sigils", " ".join(data["sigils"])),
        ("Taught", plural(data["taught"], "spelling") if data["taught"] else ""),
        ("Globals", ", ".join(data["globals"])),
    ]
    for function in data["functions"]:
        first, last = function["lines"]
        found.append(("Function", f"{function['name']}, {_lines(range(first, last + 1))}"))
        found += [(f"  {title}", ", ".join(function[field])) for field, title in _FUNCTION_FIELDS.items()]
        found.append(("  Unsure", function["unsure"] or ""))
    found += [
        ("Opaque words", ", ".join(f"{each['word']} (line {each['line']})" for each in data["opaque"]) or "none"),
        ("Skipped", _lines(data["skipped"]) or "nothing"),
        ("Errors", _lines(data["errors"])),
    ]
    return [(title, text) for title, text in found if text]


def _numbering(numbering: Json | None) -> str:
    if numbering is None:
        return "none"
    how = "printed" if numbering["printed"] else f"not printed; {numbering['counts']} count"
    return f"{how} from {numbering['first']}"


def _lines(numbers: Sequence[int]) -> str:
    listed = ", ".join(from_to(*run) for run in consecutive(numbers))
    return listed and f"{'lines' if len(numbers) > 1 else 'line'} {listed}"


def lines_read(document: Document, part: slice = slice(None)) -> list[Json]:
    """Those that are skipped, or are not in the house notation."""
    lines = document.source.lines
    readings = ((at, lines[at], document.program.read_as(at)) for at in interruptible(range(len(lines))[part]))
    return [
        {"line": number + 1, "text": text.strip(), "read_as": house or None}
        for number, text, house in readings
        if house is not None
    ]


def lines_table(lines: list[Json]) -> Table:
    rows: list[list[str | Cell]] = [
        [str(each["line"]), Cell([each["text"].expandtabs(4)]), Cell([each["read_as"] or "(skipped)"])]
        for each in lines
    ]
    return Table("Lines that are not in the house notation", ["Line", "Text", "Read as"], rows)

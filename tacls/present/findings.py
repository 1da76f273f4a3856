"""Diagnostics as text with excerpts, JSON, SARIF and GitHub annotations.

Each format is made a finding at a time, since the whole report can be many times as large as the program.
"""

import json
from collections.abc import Iterator
from sys import intern
from typing import Any, NamedTuple

from tacls import __version__
from tacls.diagnose.catalog import RULES
from tacls.diagnose.checking import Diagnostic
from tacls.present.escaping import display_width, printable
from tacls.read.document import Document
from tacls.represent.text.source import Span

_COLOURS = {"error": 31, "warning": 33, "information": 36, "hint": 32}
_EXCERPT = 160


class Reported(NamedTuple):
    file: str
    code: str
    severity: str
    message: str
    span: Span
    excerpt: tuple[str, str, str]  # the line before, in and after the span
    related: list[tuple[Span, str, str]]  # each note's span, its place in words, and its text


def reported(file: str, document: Document, diagnostic: Diagnostic) -> Reported:
    line, start, end_line, end = span = diagnostic.span
    text = document.source.lines[line]
    end = end if end_line == line else len(text)
    excerpt = text[:start][-_EXCERPT:], text[start:end][:_EXCERPT], text[end:][:_EXCERPT]
    message = intern(diagnostic.message)  # many findings say the same
    related = [(where, document.program.place_of(where.line), intern(note)) for where, note in diagnostic.related]
    return Reported(file, diagnostic.code, diagnostic.severity, message, span, excerpt, related)


def _position(span: Span) -> dict[str, int]:
    return dict(zip(("line", "column", "end_line", "end_column"), (each + 1 for each in span), strict=True))


def as_text(findings: list[Reported], coloured: bool) -> Iterator[str]:
    for each in findings:
        on, off = (f"\x1b[1;{_COLOURS[each.severity]}m", "\x1b[0m") if coloured else ("", "")
        before, inside, after = (printable(part).replace("\t", "    ") for part in each.excerpt)
        number = str(each.span.line + 1)
        place = f"{printable(each.file)}:{each.span.line + 1}:{each.span.column + 1}"
        margin = " " * len(number)
        lines = [
            f"{place}: {on}{each.severity}[{each.code}]{off}: {printable(each.message)}",
            f"  {number} | {before}{inside}{after}".rstrip(),
            f"  {margin} | {' ' * display_width(before)}{on}{'^' * max(display_width(inside), 1)}{off}",
            *(f"  {margin} = {where}: {printable(note)}" for _, where, note in each.related),
            "",
        ]
        yield "".join(line + "\n" for line in lines)


def as_json(findings: list[Reported]) -> Iterator[str]:
    yield "["
    for number, each in enumerate(findings):
        data = {
            "file": each.file,
            **_position(each.span),
            "code": each.code,
            "severity": each.severity,
            "message": each.message,
            "related": [{**_position(span), "message": note} for span, _, note in each.related],
        }
        yield ",\n " * (number > 0) + json.dumps(data, ensure_ascii=False)
    yield "]\n"


def as_sarif(findings: list[Reported]) -> Iterator[str]:
    from pathlib import PurePath
    from urllib.parse import quote

    def location(file: str, span: Span) -> dict[str, Any]:
        path = PurePath(file)
        uri = path.as_uri() if path.is_absolute() else quote(path.as_posix(), errors="surrogateescape")
        region = dict(zip(("startLine", "startColumn", "endLine", "endColumn"), _position(span).values(), strict=True))
        return {"physicalLocation": {"artifactLocation": {"uri": uri}, "region": region}}

    def message(text: str) -> dict[str, str]:
        """A single brace would start a placeholder."""
        return {"text": text.replace("{", "{{").replace("}", "}}")}

    def result(each: Reported) -> dict[str, Any]:
        return {
            "ruleId": each.code,
            "level": each.severity if each.severity in ("error", "warning") else "note",
            "message": message(each.message),
            "locations": [location(each.file, each.span)],
            "relatedLocations": [
                {"id": number, **location(each.file, span), "message": message(note)}
                for number, (span, _, note) in enumerate(each.related)
            ],
        }

    rules = [{"id": code, "shortDescription": message(rule.summary())} for code, rule in RULES.items()]
    run = {
        "tool": {"driver": {"name": "tacls", "version": __version__, "rules": rules}},
        "columnKind": "unicodeCodePoints",
    }
    # The results are the last list in the report, and lie four levels deep.
    start, _, end = json.dumps({"version": "2.1.0", "runs": [{**run, "results": []}]}, indent=2).rpartition("[]")
    yield start + "["
    for number, each in enumerate(findings):
        yield "," * (number > 0) + f"\n{json.dumps(result(each), indent=2)}".replace("\n", "\n" + "  " * 4)
    yield ("\n" + "  " * 3) * bool(findings) + f"]{end}\n"


def as_github(findings: list[Reported]) -> Iterator[str]:
    def escaped(text: str, special: str = "%\r\n") -> str:
        return "".join(f"%{ord(char):02X}" if char in special else char for char in text)

    for each in findings:
        level = each.severity if each.severity in ("error", "warning") else "notice"
        file = escaped(each.file, "%\r\n:,")
        one_line = each.span.line == each.span.end_line  # GitHub rejects columns otherwise
        form = "line={line},col={column},endLine={end_line},endColumn={end_column}"
        place = (form if one_line else "line={line},endLine={end_line}").format(**_position(each.span))
        yield f"::{level} file={file},{place},title={each.code}::{escaped(each.message)}\n"


FOR_PROGRAMS = {"json": as_json, "sarif": as_sarif, "github": as_github}

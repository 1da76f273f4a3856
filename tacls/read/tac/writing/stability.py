"""Checks that a rewrite has not changed how the lines around it are read."""

from tacls.read.tac.parsed_listing import ParsedListing
from tacls.read.tac.reading.lines import Line
from tacls.read.tac.reading.recovery import STRANDED
from tacls.represent.ir.expressions import is_temporary


def is_read_alike(before: ParsedListing, after: ParsedListing) -> bool:
    """Removing a row takes away evidence, and what is left may point to another notation."""
    if after.numbering and (not before.numbering or after.numbering[:2] != before.numbering[:2]):
        return False
    if before.numbering and not after.numbering and any(line.jumps_to_number for line in after.lines):
        return False
    for name, function in after.functions.items():
        was = before.functions.get(name)
        if was and was is not function:
            # A rewrite must not raise this doubt, and removing a call elsewhere must not end it.
            if (STRANDED in was.guesses.unsure) != (STRANDED in function.guesses.unsure):
                return False
            assigned = {instr.dest for instr in function.instrs}
            results = (was.guesses.kept - was.guesses.shared) & {instr.dest for instr in was.instrs}
            still_kept = function.guesses.kept | function.guesses.shared | function.globals
            if function.open_exits - was.open_exits or (
                function.open_ended and (results & assigned) - still_kept - _named(function.names)
            ):
                return False
    if not (before.reading.foreign or after.reading.foreign) and before.reading.dialect == after.reading.dialect:
        return True
    old = dict(zip(before.source.lines, before.lines, strict=True))
    for text, line in zip(after.source.lines, after.lines, strict=True):
        if old.get(text) is not line and (text in old or "/*" not in text):
            expected = old.get(text) or before.reading.read(text, after.reading.known.labels)
            if _meaning(expected) != _meaning(line):
                return False
    return True


def _named(names: dict[str, None]) -> set[str]:
    return {name for name in names if not is_temporary(name)}


def _meaning(line: Line) -> object:
    header = line.header and line.header.name
    return (
        header,
        bool(line.footer),
        line.block,
        [(each.kind, each.dest, each.args, each.targets, each.name) for each in line.instrs],
    )

"""Knows where the few lines are that matter beyond themselves, so that no step has to look at every line."""

from collections.abc import Callable

from tacls.read.tac.reading.lines import Line
from tacls.represent.ir.instructions import Kind
from tacls.represent.text.diffing import Stretch
from tacls.represent.text.line_numbers import renumbered


class Landmarks:
    """Sorted line numbers. Only the lines in `stretch` differ from those of `previous`, and only they are looked at."""

    def __init__(self, lines: list[Line], stretch: Stretch, previous: "Landmarks | None") -> None:
        self.lines = lines
        changed = range(stretch.start, stretch.new_stop)
        notable = [at for at in changed if lines[at].notable]

        def where(name: str, test: Callable[[Line], object], among: range | list[int] = notable) -> list[int]:
            return renumbered(getattr(previous, name, []), stretch, [at for at in among if test(lines[at])])

        self.bounds = where("bounds", lambda line: line.header or line.footer)
        self.begins = where("begins", lambda line: line.begins)
        self.labels = where("labels", lambda line: line.instrs and line.instrs[0].kind is Kind.LABEL)
        self.captions = where("captions", lambda line: line.is_caption)
        self.calls = where("calls", lambda line: _has(line, Kind.CALL))
        self.opaque = where("opaque", lambda line: _has(line, Kind.OPAQUE))
        self.directives = where("directives", lambda line: line.directive)
        self.skipped = where("skipped", lambda line: line.skipped)
        self.nested = where("nested", lambda line: line.is_nested, changed)
        self.numbered = where("numbered", lambda line: line.number, changed)
        self.jumps_to_numbers = where("jumps_to_numbers", lambda line: line.jumps_to_number, changed)


def _has(line: Line, kind: Kind) -> bool:
    return kind in [instr.kind for instr in line.instrs]

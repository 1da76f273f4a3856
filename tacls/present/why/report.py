"""An explanation for a line of the file, as plain data and as a table."""

from itertools import groupby

from tacls.analyse.catalog import named
from tacls.present.places import Places, statements_on
from tacls.present.sets import Data
from tacls.present.tables import Cell, Row, Table
from tacls.present.why import why
from tacls.represent.control_flow.flow import Flow


def explanation(places: Places, flow: Flow, analysis: str, fact: str, line: int | str, after: bool) -> Data:
    """`line` may be one of the question's own labels."""
    indexes = statements_on(places.unit, flow, line)
    answer = why(places, flow, named(analysis), fact, indexes, after)
    steps = ({"line": places.line(at), "text": flow.instrs[at].source} | places.label(at) for at in answer.path)
    place = places.of_line(line) if isinstance(line, int) else places.named(indexes[0])
    where = f"{answer.preposition or ('after' if after else 'before')} {place}"
    return {
        "analysis": analysis,
        "fact": answer.fact,
        "line": line if isinstance(line, int) else places.line(indexes[0]),
        "holds": answer.holds,
        "reason": f"{answer.fact} {answer.verdict} {where}: {answer.reason}.",
        "path": [step for step, _ in groupby(steps)],
    }


def explanation_table(places: Places, data: Data) -> Table:
    rows: list[Row] = [[places.of_row(step), Cell([step["text"]])] for step in data["path"]]
    return Table(data["reason"], [places.heading, "Path"], rows)

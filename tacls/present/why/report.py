"""An explanation for a line of the file, as plain data and as a table."""

from itertools import groupby

from tacls.analyse.catalog import named
from tacls.present.places import Places, statements_on
from tacls.present.sets import Data
from tacls.present.tables import Cell, Row, Table
from tacls.present.why import why
from tacls.represent.control_flow.flow import Flow


def explanation(places: Places, flow: Flow, analysis: str, fact: str, line: int, after: bool) -> Data:
    answer = why(places, flow, named(analysis), fact, statements_on(places.unit, flow, line), after)
    path = [step for step, _ in groupby((places.line(at), flow.instrs[at].source) for at in answer.path)]
    where = f"{answer.preposition or ('after' if after else 'before')} {places.of_line(line)}"
    return {
        "analysis": analysis,
        "fact": answer.fact,
        "line": line,
        "holds": answer.holds,
        "reason": f"{answer.fact} {answer.verdict} {where}: {answer.reason}.",
        "path": [{"line": number, "text": text} for number, text in path],
    }


def explanation_table(places: Places, data: Data) -> Table:
    rows: list[Row] = [[places.extent(step["line"], step["line"]), Cell([step["text"]])] for step in data["path"]]
    return Table(data["reason"], [places.heading, "Path"], rows)

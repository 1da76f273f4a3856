"""`tacls analyze`: prints the sets of an analysis, or why a fact holds."""

import re
from argparse import Namespace

from tacls.analyse.catalog import named, suited_to
from tacls.cli.console import print_json, print_tables, progress
from tacls.cli.inputs import single_input
from tacls.present.caveat import Caveat
from tacls.present.places import Places, has_own_numbers
from tacls.present.set_tables import sets_of, tables_of
from tacls.present.sets import Request
from tacls.present.tables import Cell, Row, Table
from tacls.present.why import explanation
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.statement_labels import StatementLabels
from tacls.represent.ir.drawn_function import DrawnFunction
from tacls.support.errors import TaclsError


def execute(options: Namespace) -> int:
    if (options.why is None) != (options.line is None):
        raise TaclsError("--why FACT and --line N go together")
    if options.why is not None:
        return _explain(options)
    name, as_json = options.analysis or "live", options.format == "json"
    trace, bits = options.trace or options.layout is not None, options.bits or bool(options.bit_order)
    request = Request(named(name), options.by, options.solver, trace, options.order, bits, as_json)
    request = request._replace(own_numbers=has_own_numbers(options.format), layout=options.layout or "list")
    with progress("Analysing") as report:
        given, functions, tables = single_input(options), [], []
        units = given.units(options.function)
        if units and isinstance(units[0].function, DrawnFunction) and units[0].function.instead_of_code:
            name = options.analysis or suited_to(given.document.flow(units[0]), [name])[0]
            request = request._replace(kind=named(name), by="block")  # it has no statements
        for unit in units:
            report(unit.function.name)
            if as_json:
                functions.append(sets_of(given.document, unit, request))
            else:
                tables += tables_of(given.document, unit, request)
    status = given.report_errors()
    if as_json:
        print_json({"analysis": name, "functions": functions})
    else:
        print_tables(tables, options.format)
    return status


def _analysis_of(fact: str, flow: Flow) -> str:
    """The likeliest, going by the fact's form."""
    if re.fullmatch(r"\S+\s*(→|->)\s*\S+", fact):
        return "points-to"
    if re.fullmatch(r"[^=]+=\s*\[.*,.*\]", fact):
        return "intervals"
    is_label = fact in flow.get(StatementLabels).names.values() or re.fullmatch(r"d\d+", fact)
    if (is_label and fact not in flow.function.names) or re.fullmatch(r"\(.+,.+\)", fact):
        return "reaching"
    if re.fullmatch(r"[\w.%$']+(@[\d.()?]+|=.*)?", fact):
        return "reaching" if "@" in fact else "constants" if "=" in fact else "live"
    return "copies" if " = " in fact else "available"


def _explain(options: Namespace) -> int:
    given = single_input(options)
    unit, line = given.statement_at(options.line, options.function)
    places, flow = Places(unit, has_own_numbers(options.format)), given.document.taught_flow(unit)
    data = explanation(
        places, flow, options.analysis or _analysis_of(options.why, flow), options.why, line, options.after
    )
    status, caveat = given.report_errors(), Caveat(given.document, unit, places.is_for_people)
    if options.format == "json":
        print_json(caveat.on_data(data))
    else:
        rows: list[Row] = [[places.of_row(step), Cell([step["text"]])] for step in data["path"]]
        print_tables(caveat.on_tables([Table(data["reason"], [places.heading, "Path"], rows)]), options.format)
    return status

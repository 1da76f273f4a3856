"""`tacls cfg`: prints the flow graph and its structure."""

from argparse import Namespace

from tacls.analyse.catalog import named
from tacls.cli.console import print_json, print_tables, progress
from tacls.cli.inputs import single_input
from tacls.cli.report import print_report
from tacls.cli.streams import write
from tacls.present.caveat import Caveat
from tacls.present.diagram import DRAWERS, drawn
from tacls.present.places import Places, has_own_numbers
from tacls.present.reports.catalog import REPORTS
from tacls.present.sets import Request, SetsOf
from tacls.present.structure import structure_diagram, structure_of, structure_tables
from tacls.support.errors import TaclsError


def execute(options: Namespace) -> int:
    format = "table" if options.format == "text" else options.format
    if options.graph == "flow":
        return _print_flow_graph(options, format)
    entry = REPORTS[options.graph]
    if entry.about == "file" and options.analysis:
        raise TaclsError(f"--analysis shows the sets of blocks, so it does not go with --graph {options.graph}")
    if entry.about != "file" and format not in DRAWERS:
        raise TaclsError("--graph chooses a drawing, so it goes with --format dot or --format mermaid")
    return print_report(entry, options, format)


def _print_flow_graph(options: Namespace, format: str) -> int:
    own_numbers = has_own_numbers(format)
    kind = named(options.analysis) if options.analysis else None
    with progress("Analysing"):
        given, functions = single_input(options), []
        subjects = [(unit, given.document.taught_flow(unit)) for unit in given.units(options.function)]
        for unit, flow in subjects:
            data, caveat = structure_of(unit, flow), Caveat(given.document, unit, own_numbers)
            if kind:
                request = Request(kind, for_json=format == "json", own_numbers=own_numbers)
                for block, sets in zip(data["blocks"], SetsOf(unit, flow, request).blocks(), strict=True):
                    block |= sets
            functions.append(caveat.on_sets(data, kind) if kind else caveat.on_data(data))
    status = given.report_errors()
    if format == "json":
        print_json({"functions": functions})
    elif format in DRAWERS:
        write(drawn(list(map(structure_diagram, functions)), format, are_flow_graphs=True))
    else:
        pairs = zip(subjects, functions, strict=True)
        tables = (structure_tables(Places(unit, own_numbers), flow, data) for (unit, flow), data in pairs)
        print_tables([table for each in tables for table in each], format)
    return status

"""`tacls cfg`: prints the flow graph and its structure."""

from argparse import Namespace

from tacls.analyse.catalog import named
from tacls.cli.console import print_json, print_tables, progress
from tacls.cli.inputs import single_input
from tacls.cli.reporting import print_reports, report_on_functions
from tacls.cli.streams import write
from tacls.present.caveat import Caveat, caveat_of_file
from tacls.present.diagram_text import DRAWERS
from tacls.present.graphs import as_dot, as_mermaid
from tacls.present.places import Places, has_own_numbers
from tacls.present.reports.calls import Calls
from tacls.present.reports.dependence import ControlDependence, DominatorTreeDiagram, PostDominatorTree
from tacls.present.reports.report import Report
from tacls.present.sets import Request, SetsOf
from tacls.present.structure import structure_of, structure_tables
from tacls.support.errors import TaclsError

_GRAPHS: dict[str, type[Report]] = {
    "dominators": DominatorTreeDiagram,
    "post-dominators": PostDominatorTree,
    "control-dependence": ControlDependence,
}


def _call_graph(options: Namespace) -> int:
    if options.analysis:
        raise TaclsError("--analysis shows the sets of blocks, so it does not go with --graph calls")
    with progress("Analysing"):
        given = single_input(options)
        document, own_numbers = given.document, has_own_numbers(options.format)
        reports: list[tuple[Report, Caveat]] = [
            (Calls(Places(unit, own_numbers), document, options.function), caveat_of_file(document, own_numbers))
            for unit in given.units(options.function)[:1]
        ]
    if not reports or options.format != "json":
        return print_reports(given, reports, "table" if options.format == "text" else options.format)
    status, (report, caveat) = given.report_errors(), reports[0]
    print_json(caveat.on_data(report.data()))
    return status


def execute(options: Namespace) -> int:
    if options.graph == "calls":
        return _call_graph(options)
    if options.graph in _GRAPHS:
        if options.format not in DRAWERS:
            raise TaclsError("--graph chooses a drawing, so it goes with --format dot or --format mermaid")
        return report_on_functions(options, _GRAPHS[options.graph])
    own_numbers = has_own_numbers(options.format)
    request = options.analysis and Request(
        named(options.analysis), for_json=options.format == "json", own_numbers=own_numbers
    )
    with progress("Analysing"):
        given, functions = single_input(options), []
        subjects = [(unit, given.document.taught_flow(unit)) for unit in given.units(options.function)]
        for unit, flow in subjects:
            data, caveat = structure_of(unit, flow), Caveat(given.document, unit, own_numbers)
            for block, sets in zip(
                data["blocks"], SetsOf(unit, flow, request).blocks() if request else (), strict=False
            ):
                block |= sets
            functions.append(caveat.on_sets(data, request.kind) if request else caveat.on_data(data))
    status = given.report_errors()
    if options.format == "json":
        print_json({"functions": functions})
    elif options.format in DRAWERS:
        write((as_dot if options.format == "dot" else as_mermaid)(functions))
    else:
        tables = (
            structure_tables(Places(unit, own_numbers), flow, data)
            for (unit, flow), data in zip(subjects, functions, strict=True)
        )
        print_tables(
            [table for each in tables for table in each], "table" if options.format == "text" else options.format
        )
    return status

"""`tacls cfg`: prints the flow graph and its structure."""

from argparse import Namespace

from tacls.analyse.catalog import named
from tacls.cli.console import print_json, print_tables, progress
from tacls.cli.inputs import single_input
from tacls.cli.streams import write
from tacls.present.graphs import as_dot, as_mermaid
from tacls.present.sets import Request, SetsOf
from tacls.present.structure import structure_of, structure_tables


def execute(options: Namespace) -> int:
    request = options.analysis and Request(named(options.analysis), for_json=options.format == "json")
    with progress("Analysing"):
        given, functions = single_input(options), []
        units = given.units(options.function)
        for unit in units:
            flow = given.document.taught_flow(unit)
            functions.append(data := structure_of(unit, flow))
            for block, sets in zip(
                data["blocks"], SetsOf(unit, flow, request).blocks() if request else (), strict=False
            ):
                block |= sets
    if options.format == "json":
        print_json({"functions": functions})
    elif options.format == "text":
        pairs = zip(units, functions, strict=True)
        print_tables([table for unit, data in pairs for table in structure_tables(unit, data)])
    else:
        write((as_dot if options.format == "dot" else as_mermaid)(functions))
    return given.report_errors()

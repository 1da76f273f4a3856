"""`tacls notation`: says how a listing was read."""

from argparse import Namespace

from tacls.cli.console import print_json, print_tables
from tacls.cli.inputs import single_input
from tacls.cli.streams import write
from tacls.present.escaping import printable
from tacls.present.notation import described, lines_read, lines_table, notation_of


def execute(options: Namespace) -> int:
    given = single_input(options)
    data, status = notation_of(given.document), given.report_errors()
    if options.format == "json":
        print_json(data | ({"lines": lines_read(given.document)} if options.lines else {}))
    else:
        write("".join(printable(line) + "\n" for line in described(data)))
        if options.lines:
            write("\n")
            print_tables([lines_table(lines_read(given.document))])
    return status

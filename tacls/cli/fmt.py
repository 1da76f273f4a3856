"""`tacls fmt`: formats files in place."""

from argparse import Namespace

from tacls.cli.console import progress, say
from tacls.cli.inputs import Input, files_under
from tacls.cli.streams import write
from tacls.present.escaping import printable
from tacls.support.errors import TaclsError


def execute(options: Namespace) -> int:
    paths, complaints = files_under(options.paths, options.language)
    changed = []
    with progress("Formatting") as report:
        for path in paths:
            report(path)
            try:
                given = Input(path, options)
                given.require_its_language()
                text = given.document.formatted().text
                changed += [given.name] * (text != given.text)
                if not options.check:
                    given.save(text)
            except TaclsError as error:
                complaints.append(str(error))
    for name in changed if options.check else ():
        write(f"Would reformat {printable(name)}\n")
    for complaint in complaints:
        say(complaint)
    return 2 if complaints else int(options.check and bool(changed))

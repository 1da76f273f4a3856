"""`tacls check`: reports the findings in files, and makes the safe fixes on request."""

import os
import sys
from argparse import Namespace
from functools import partial
from typing import NamedTuple

from tacls.cli.console import progress, say
from tacls.cli.inputs import STDIN, Input, files_under
from tacls.cli.parallel import in_parallel
from tacls.cli.streams import write, write_all
from tacls.diagnose.catalog import RULES, rule_named
from tacls.diagnose.checking import diagnose_and_release
from tacls.diagnose.settings import OFF, Settings
from tacls.grade.findings import wrong_answers
from tacls.present.findings import FOR_PROGRAMS, Reported, as_text, reported
from tacls.support.errors import TaclsError
from tacls.support.words import plural

_WORTH_PROCESSES = 60_000  # bytes


class Checked(NamedTuple):
    findings: list[Reported]
    complaints: tuple[str, ...]
    fixed: bool = False
    refusal: str | None = None  # why --fix left it alone


def _with_flags(settings: Settings, options: Namespace) -> Settings:
    rules = dict(settings.rules)
    for code, rule in RULES.items():
        if code in (options.ignore or ()) or (options.select and code not in options.select):
            rules[code] = OFF
        elif options.select and rules.get(code) == OFF:
            rules[code] = rule.severity
    return settings._replace(rules=rules)


def _check(options: Namespace, path: str) -> Checked:
    try:
        given = Input(path, options)
    except TaclsError as error:
        return Checked([], (str(error),))
    document, settings = given.document, _with_flags(given.settings, options)
    complaints, refusal = settings.problems, None
    if options.fix:
        from tacls.diagnose.fixes.fix_all import fix_all, fix_all_refusal

        refusal = fix_all_refusal(document, given.name)
        try:
            fixed = fix_all(document, settings, also=options.select or ())
            given.save(fixed.source.text)
            document = fixed
        except TaclsError as error:
            complaints += (str(error),)
    in_words = partial(reported, given.name, document)
    found = [*diagnose_and_release(document, settings, in_words), *map(in_words, wrong_answers(document, settings))]
    found.sort(key=lambda each: each.span[:2])
    return Checked(found, complaints, document is not given.document, refusal)


def execute(options: Namespace) -> int:
    for code in (*(options.select or ()), *(options.ignore or ())):
        rule_named(code)
    paths, unreadable = files_under(options.paths, options.language, drawings=True)
    size, results = sum(os.path.getsize(path) for path in paths if os.path.isfile(path)), []
    with progress("Checking") as report:
        for result in in_parallel(partial(_check, options), paths, size >= _WORTH_PROCESSES and STDIN not in paths):
            results.append(result)
            report(f"{len(results):,} of {plural(len(paths), 'file')}")
    findings = [finding for result in results for finding in result.findings]
    out = sys.stderr if options.fix and STDIN in paths else sys.stdout  # standard output has the fixed text
    if options.format == "text":
        write_all(as_text(findings, coloured=out.isatty() and "NO_COLOR" not in os.environ), out)
    else:
        write_all(FOR_PROGRAMS[options.format](findings), out)
    complaints = dict.fromkeys([*unreadable, *(complaint for result in results for complaint in result.complaints)])
    for message in (*complaints, *(result.refusal for result in results if result.refusal)):
        say(message)
    if options.format == "text" and (findings or not complaints):
        fixed = f"Fixed {plural(sum(result.fixed for result in results), 'file')}. " * options.fix
        write(f"{fixed}{plural(len(findings), 'finding')} in {plural(len(paths), 'file')}.\n", out)
    return 2 if complaints else int(any(each.severity in ("error", "warning") for each in findings))

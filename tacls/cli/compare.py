"""`tacls compare`: asks whether AFTER does what BEFORE does, for two files or two folders."""

import os
from argparse import Namespace
from collections.abc import Callable
from functools import partial

from tacls.cli.console import print_json, print_tables, progress, say
from tacls.cli.inputs import STDIN, Input, named_values, paired_files, readable_input
from tacls.cli.parallel import in_parallel
from tacls.cli.streams import write
from tacls.compare.comparison import DIFFERS, Comparison, Options, has_z3
from tacls.compare.reporting.data import WITHOUT_Z3, comparison_data
from tacls.compare.reporting.text import comparison_text, folder_table, mean_ratios, with_words
from tacls.present.sets import Data
from tacls.read.files.decoding import read_file
from tacls.support import limits
from tacls.support.errors import ProgramError, TaclsError
from tacls.support.words import plural


def _options(options: Namespace) -> Options:
    texts = [read_file(each).text if os.path.isfile(each) else each for each in options.input]
    runs = limits.COMPARED_RUNS if options.runs is None else options.runs
    fixed, inputs = named_values(options.set), [text.replace("\r\n", "\n") for text in texts]
    proves = not options.no_prove
    return Options(inputs, options.arguments, fixed, options.function, runs, options.seed, options.max_steps, proves)


def _compared(
    options: Namespace, paths: tuple[str, str], report: Callable[[str], object] = len
) -> tuple[Data, Input, Input]:
    before, after = readable_input(options, paths[0]), readable_input(options, paths[1], options.after_language)
    comparison = Comparison(before.document, after.document, _options(options), report)
    report("counting instructions")
    return comparison_data(comparison, (before.name, after.name)), before, after


def execute(options: Namespace) -> int:
    paths = options.before, options.after
    if paths == (STDIN, STDIN):
        raise TaclsError("only one of BEFORE and AFTER can be standard input")
    if any(map(os.path.isdir, paths)):
        return _compare_folders(options)
    with progress("Comparing") as report:
        try:
            data, before, after = _compared(options, paths, report)
        except ProgramError as error:  # its own status, 1, would say that the programs differ
            raise TaclsError(str(error)) from None
    if options.format == "json":
        print_json(with_words(data, before.document, after.document) if options.in_editor else data)
    else:
        write(comparison_text(data, before.document, after.document))
    return _status([data])


def _status(pairs: list[Data]) -> int:
    if any(pair["verdict"] == DIFFERS for pair in pairs):
        return 1
    return 0 if all(pair["compared"] for pair in pairs) else 2


def _pair_data(options: Namespace, paths: tuple[str, str]) -> Data:
    """A pair that cannot be compared costs only its own row."""
    name = os.path.relpath(paths[0], options.before)
    try:
        return {"name": name} | _compared(options, paths)[0]
    except TaclsError as error:
        row = {"name": name, "before": paths[0], "after": paths[1], "verdict": "error", "summary": str(error)}
        return row | {"compared": False, "assumptions": [], "runs": 0, "difference": None, "instructions": None}


def _compare_folders(options: Namespace) -> int:
    if not (os.path.isdir(options.before) and os.path.isdir(options.after)):
        raise TaclsError("BEFORE and AFTER must be two files or two folders")
    _options(options)  # a wrong flag is reported once
    paths, unpaired, complaints = paired_files(options.before, options.after)
    if not paths:
        raise TaclsError(f"no program in {options.before} has one of the same name in {options.after}")
    pairs: list[Data] = []
    with progress("Comparing") as report:
        for pair in in_parallel(partial(_pair_data, options), paths, len(paths) > 2):
            pairs.append(pair)
            report(f"{len(pairs):,} of {plural(len(paths), 'pair')}")
    means = mean_ratios(pairs)
    if options.format == "json":
        print_json({"pairs": pairs, "unpaired": unpaired, "geometric_mean": means})
    else:
        print_tables([folder_table(pairs, means)])
    hints = [WITHOUT_Z3] * (not has_z3() and not options.no_prove and options.format != "json")
    for message in (*complaints, *(f"{path} has no partner, so it is not compared" for path in unpaired), *hints):
        say(message)
    return 2 if complaints else _status(pairs)

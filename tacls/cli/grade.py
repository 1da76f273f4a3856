"""`tacls grade`: scores the answers in files."""

import os
from argparse import Namespace

from tacls.cli.console import print_json, print_tables, progress, say
from tacls.cli.inputs import Input, readable_input
from tacls.cli.paths import files_under
from tacls.grade.marking import marked
from tacls.grade.questions import Question, Questions
from tacls.grade.scores import answer_table, marked_against, score_data, score_table
from tacls.grade.sheets import checked_marks
from tacls.present.sets import Data
from tacls.read.document import Document
from tacls.support.errors import TaclsError
from tacls.support.words import plural


def _score(options: Namespace, path: str, sheet: Document | None, questions: list[Question]) -> Data:
    given = Input(path, options)
    # With a sheet, it is read as the sheet is, whatever its name and whatever settings lie beside it.
    document = Document.of(given.text, sheet.language, sheet.lessons, sheet.preferences) if sheet else given.document
    own = Questions(document)
    notes = [f"Line {each.span.line + 1}: {each.message}" for each in own.remarks]
    if sheet is None:
        return score_data(given.name, marked(document, own.found), notes + ["It has no answers."] * (not own.found))
    marks, is_same = marked_against(document, own.found, sheet, questions)
    return score_data(given.name, marks, notes + ["Its program differs from the sheet's."] * (not is_same))


def execute(options: Namespace) -> int:
    sheet = readable_input(Namespace(**vars(options), file=options.against)).document if options.against else None
    try:
        questions = [mark.question for mark in checked_marks(sheet)] if sheet else []
    except TaclsError as error:
        raise TaclsError(f"{options.against}: {error}") from None
    paths, complaints = files_under(options.paths, options.language or (sheet.language if sheet else None))
    handed_out = os.path.realpath(options.against or "")
    paths = [path for path in paths if path in options.paths or os.path.realpath(path) != handed_out]
    if not paths and not complaints:
        raise TaclsError("there is no file to grade")
    scores = []
    with progress("Grading") as report:
        for number, path in enumerate(paths, 1):
            report(f"{number:,} of {plural(len(paths), 'file')}")
            try:
                scores.append(_score(options, path, sheet, questions))
            except TaclsError as error:  # the student still needs a row
                complaints.append(str(error))
                scores.append(score_data(path, [], [str(error)]))
    if options.format == "json":
        print_json({"files": scores})
    else:
        print_tables([answer_table(scores) if options.each else score_table(scores)], options.format)
    for message in complaints:
        say(message)
    return 2 if complaints else 0

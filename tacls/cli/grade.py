"""`tacls grade`: scores the answers in files."""

import re
from argparse import Namespace

from tacls.cli.console import print_json, print_tables, progress, say
from tacls.cli.hand_ins import HandIn, HandIns
from tacls.cli.inputs import convention_flags, readable_input
from tacls.diagnose.settings import settings_for
from tacls.grade.comments import may_state_an_answer
from tacls.grade.questions import Question
from tacls.grade.scores import NO_ANSWERS, answer_table, not_marked, score_against, score_alone, score_table
from tacls.grade.sheets import checked_marks
from tacls.present.sets import Data
from tacls.read.document import Document
from tacls.read.files.decoding import codec_named
from tacls.read.languages import language_of
from tacls.represent.ir.conventions import Preferences
from tacls.support.errors import TaclsError
from tacls.support.words import plural


def _document(options: Namespace, given: HandIn) -> Document:
    settings = settings_for(given.path)
    name = re.sub(r"(?i)\.txt$", "", given.name)  # Notepad adds it to any name
    language = options.language or language_of(name, given.text, settings.lessons)
    flags = convention_flags(options)
    return Document.of(given.text, language, settings.lessons, Preferences(settings.conventions, flags))


def _score(options: Namespace, given: HandIn, sheet: Document | None, questions: list[Question]) -> Data:
    if given.reason:
        return not_marked(given.name, f"{given.reason[0].upper()}{given.reason[1:]}.")
    if not may_state_an_answer(given.text):  # a long log is not worth parsing
        return not_marked(given.name, NO_ANSWERS)
    if sheet is None:
        return score_alone(given.name, _document(options, given))
    # It is read as the sheet is, whatever its name and whatever settings lie beside it.
    student = Document.of(given.text, sheet.language, sheet.lessons, sheet.preferences)
    return score_against(given.name, student, sheet, questions)


def execute(options: Namespace) -> int:
    if options.encoding:
        codec_named(options.encoding)  # a wrong name is the teacher's slip, not each student's
    sheet = readable_input(Namespace(**vars(options), file=options.against)).document if options.against else None
    try:
        questions = [mark.question for mark in checked_marks(sheet)] if sheet else []
    except TaclsError as error:
        raise TaclsError(f"{options.against}: {error}") from None
    hand_ins, scores = HandIns(options), []
    with progress("Grading") as report:
        for given in hand_ins:
            report(given.name)
            try:
                scores.append(_score(options, given, sheet, questions))
            except TaclsError as error:  # the student still needs a row
                hand_ins.complaints.append(f"{given.name}: {error}")
                scores.append(not_marked(given.name, str(error)))
    if not scores and not hand_ins.complaints:
        raise TaclsError("there is no file to grade")
    if options.format == "json":
        skipped = [{"file": file, "reason": reason} for file, reason in hand_ins.skipped.items()]
        print_json({"files": scores, "skipped": skipped})
    else:
        print_tables([answer_table(scores) if options.each else score_table(scores)], options.format)
        for file, reason in hand_ins.skipped.items():
            say(f"skipped {file}: {reason}")
        if left := sum(not each["marked"] for each in scores):
            say(f"{left:,} of {plural(len(scores), 'file')} could not be marked; the Notes column says why")
    for message in hand_ins.complaints:
        say(message)
    return 2 if hand_ins.complaints else 0

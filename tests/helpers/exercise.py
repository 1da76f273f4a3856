"""Puts any text through all that tacls does. A refusal is fine; any other exception is a fault."""

import random
from contextlib import suppress

from tacls.analyse.catalog import ANALYSES
from tacls.diagnose.checking import diagnose
from tacls.diagnose.fixes.fix_all import fix_all
from tacls.diagnose.fixes.quick_fixes import quick_fixes
from tacls.diagnose.settings import Settings
from tacls.present import navigation
from tacls.present.hover.markdown import hover
from tacls.present.sets import Request, SetsOf
from tacls.present.structure import structure_of
from tacls.read.document import Document
from tacls.support.errors import TaclsError
from tacls.transform.refactorings import refactorings
from tacls.transform.to_tac import as_house_tac
from tests.helpers.behaviour import Baseline, optimized, outcome


def exercise(text, language):
    """What is tried depends on the text alone, and is a sample, so that many texts can be tried."""
    document, chooser = Document.of(text, language), random.Random(text)
    baseline = None
    with suppress(TaclsError):
        baseline = None if document.program.errors or document.program.only_analysed else Baseline(document, runs=1)
    diagnostics = diagnose(document)
    for each in diagnostics:
        assert each.message and each.span.end_line < len(document.source.lines)

    changes = [
        (fix.title, fix)
        for each in chooser.sample(diagnostics, min(3, len(diagnostics)))
        for fix in quick_fixes(document, each)
    ]
    for unit in chooser.sample(document.units, min(1, len(document.units))):
        _look_at(document, unit, chooser)
        indexes = chooser.sample(range(len(unit.function.instrs)), min(2, len(unit.function.instrs)))
        changes += [(each.title, each) for each in refactorings(document, unit, indexes)]
    versions = [(title, edited) for title, each in changes if (edited := document.edited(each.edits)) and each.safe]
    versions.append(("formatting", formatted := Document(language, document.formatted())))
    assert formatted.formatted().text == formatted.source.text

    roll = chooser.random()
    if roll < 0.1:
        versions.append(("fix-all", fix_all(document, Settings())))
    elif baseline and roll < 0.3:
        versions.append(("the pipeline", optimized(document)))
    elif baseline and roll < 0.6:
        _compare_lowered(baseline, roll < 0.45)
    for title, version in versions if baseline else ():
        baseline.check(version, title)


def _look_at(document, unit, chooser):
    flow, analysis = document.flow(unit), chooser.choice(list(ANALYSES))
    structure_of(unit, flow)
    SetsOf(unit, flow, Request(ANALYSES[analysis], for_json=True)).data()
    names = navigation.occurrences_in(document, unit)
    for name in chooser.sample(names, min(2, len(names))):
        hover(document, unit.line + name.span.line, name.span.column, ["live", analysis])
        navigation.definitions(document, unit, name)
        with suppress(TaclsError):
            navigation.renamed(document, unit, name, "renamed")


def _compare_lowered(baseline, ssa):
    try:
        text = as_house_tac(baseline.document, ssa)
    except TaclsError as error:
        assert "which TAC does not have" in str(error)
        return
    for words, before in baseline.runs:
        after = outcome(Document.of(text), words, 200_000)
        assert (after.fault, after.output) == (None, before.output), text

"""Real programs: they run as recorded, before and after everything that tacls can do to them."""

import re

import pytest

from tacls.diagnose.checking import diagnose
from tacls.read.document import Document
from tacls.represent.ir.program import TOP
from tacls.transform.passes import PASSES
from tacls.transform.to_tac import as_house_tac
from tests.corpus import bril_cases, cmm_cases, decaf_cases, files, load, needs_corpus
from tests.helpers.behaviour import Baseline, offered, optimized
from tests.helpers.commands import function_data

pytestmark = needs_corpus
BENCHMARKS = bril_cases("benchmarks")
# A program beyond either of these gets the whole pipeline, but only some of the passes on their own.
QUICK_STEPS, QUICK_LINES = 500_000, 500


def each_of(items):
    return pytest.mark.parametrize("case", items, ids=lambda case: getattr(case, "path", case).name)


@each_of(BENCHMARKS)
def test_instruction_counts(case):
    assert case.check(case.document()) == int(case.path.with_suffix(".prof").read_text().split()[-1])


@each_of(BENCHMARKS + bril_cases("semantics") + cmm_cases() + decaf_cases())
def test_output_survives_every_change(case):
    document = case.document()
    before = case.check(document)
    assert case.check(optimized(document)) <= before
    is_quick = before < QUICK_STEPS and len(document.source.lines) < QUICK_LINES
    names = list(PASSES)[:: 1 if is_quick else 8]
    changed = {(each := optimized(document, [name])).source.text: each for name in names}
    for text in changed.keys() - {document.source.text}:
        case.check(changed[text])
    for ssa in (False, True) if before < 1_000_000 else ():
        case.check(Document.of(as_house_tac(document, ssa)))


@each_of(BENCHMARKS)
def test_optimised_bril_keeps_its_types(case):
    def untyped(document):
        return any(each.dest_range and not each.type for unit in document.units for each in unit.function.instrs)

    assert untyped(optimized(case.document())) <= untyped(case.document())


@each_of(files("bril/liveness/*.bril"))
def test_bril_liveness(case):
    lists = re.findall(r"(?:in|out): +(.*)", case.with_suffix(".live.out").read_text())
    blocks = function_data("analyze", case, "--analysis", "live")["blocks"]
    assert [", ".join(block[side]) or "∅" for block in blocks for side in ("in", "out")] == lists


@each_of(files("tac/*/*") + files("toy/*"))
def test_ordinary_notations_are_read(case):
    assert [each.message for each in diagnose(load(case)) if each.code == "syntax-error"] == []


@each_of(files("tac/ordinary/*") + files("toy/*") + files("textbook/*.t[ao][cy]"))
def test_fixes_and_formatting_keep_real_files_readable(case):
    document = load(case)
    for action in offered(document)[:25]:
        after = document.edited(action.edits)
        assert len(after.program.errors) <= len(document.program.errors), action.title
        if not document.program.errors and document.program.start and action.safe:
            Baseline(document, runs=2).check(after, action.title)
    formatted = Document(document.language, document.formatted())
    assert formatted.formatted().text == formatted.source.text
    assert [each.code for each in diagnose(formatted)] == [each.code for each in diagnose(document)]


@each_of(files("listings/*.tac"))
def test_no_message_shows_the_parser(case):
    found = diagnose(load(case))
    assert not [each.message for each in found if re.search(r"\$END|__ANON|Token|\bNAME\b", each.message)]


def listings_without_mistakes():
    marked = files("listings-with-mistakes.tsv")
    faulty = {line.split("\t")[0] for path in marked for line in path.read_text().splitlines()}
    return [path for path in files("listings/*.tac") if path.name not in faulty]


@each_of(listings_without_mistakes())
def test_a_listing_has_no_false_error(case):
    assert [each.message for each in load(case).program.errors] == []


@each_of(listings_without_mistakes())
def test_a_listing_keeps_its_functions_and_behaviour(case):
    document = load(case)
    program = document.program
    needs_arguments = any(program.functions[name].params for name in program.start)
    baseline = Baseline(document, runs=2) if program.start and not (program.errors or needs_arguments) else None
    changed = [document.edited(action.edits) for action in offered(document)[:10] if action.safe]
    for after in changed if program.errors else [*changed, optimized(document)]:
        assert after.program.functions.keys() - {TOP} == program.functions.keys() - {TOP}
        assert len(after.program.errors) <= len(program.errors)
        if baseline:
            baseline.check(after, case.name)

"""A listing is read as its model-labelled facts say, or else the tables of that line warn of it."""

from collections import Counter

import pytest

from tacls.read.document import Document
from tests.corpus import files, load, needs_corpus
from tests.helpers.labelled import SILENT, UNDERSTOOD, labels_in, misreadings, verdict
from tests.helpers.programs.disguises import disguised, labels_of

pytestmark = needs_corpus
LABELS = [labels for path in files("listings-2/labels.jsonl") for labels in labels_in(path)]


@pytest.mark.parametrize("labels", LABELS, ids=lambda labels: labels["file"])
def test_no_line_is_misread_in_silence(labels):
    document = load(f"listings-2/{labels['file']}")
    assert labels["flows"]
    # Labels differ on whether a statement in front of all functions is a function.
    if verdict(document, labels) == SILENT:
        assert [each.line for each in misreadings(document, labels)] == [None]


def test_most_labelled_listings_are_understood():
    assert sum(verdict(load(f"listings-2/{each['file']}"), each) == UNDERSTOOD for each in LABELS) >= 28


def test_most_listings_are_understood_in_an_invented_notation():
    originals = [each for each in map(load, files("listings/*.tac")) if verdict(each, labels_of(each)) == UNDERSTOOD]
    rewritten = (disguised(original, seed) for seed, original in enumerate(originals))
    verdicts = Counter(verdict(Document.of(text), labels) for text, labels in rewritten)
    assert verdicts[UNDERSTOOD] > 0.85 * len(originals) > 80
    assert verdicts[SILENT] <= 1

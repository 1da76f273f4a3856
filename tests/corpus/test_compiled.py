"""What student compilers made of C programs. Outside tools have run each, and `facts.json` says if it is right."""

import json

import pytest

from tests.corpus import files, needs_corpus
from tests.helpers.commands import tacls

pytestmark = needs_corpus


@pytest.mark.parametrize("facts", files("compiled/*/facts.json"), ids=lambda path: path.parent.name)
def test_no_verdict_is_false_and_no_pair_passes_unseen(facts):
    folder, agrees = facts.parent, json.loads(facts.read_text())["agrees"]
    (output,) = folder.glob("out.*")
    flags = "--input", str(folder / "input.txt"), "--runs", "50", "--format", "json"
    finished = tacls("compare", str(folder / "source.c"), str(output), *flags)
    assert "internal error" not in finished.err
    if finished.status == 2:
        reason = json.loads(finished.out)["summary"] if finished.out else finished.err
        assert "Nothing was compared" in reason or folder.name in reason or "LLVM IR" in reason
        return
    data = json.loads(finished.out)
    assert data["compared"]
    assert agrees == (data["verdict"] != "differs") == (finished.status == 0)

"""Short programs in tests: their findings, and what their fixes make of them."""

from textwrap import dedent

from tacls.diagnose.checking import diagnose
from tacls.diagnose.fixes.quick_fixes import quick_fixes
from tacls.read.document import Document
from tests.helpers.behaviour import Baseline, offered, optimized, outcome


def document(text, language="tac"):
    return Document.of(dedent(text).lstrip("\n"), language)


def lines(text):
    """A listing that is written on one line, with "; " between its statements."""
    return text.replace("; ", "\n") + "\n"


def findings(text, language="tac", hints=False):
    """Each as (line, code)."""
    found = diagnose(document(text, language))
    return [(each.span.line + 1, each.code) for each in found if hints or each.severity != "hint"]


def printed(text, language="tac", words=""):
    result = outcome(document(text, language), words.split(), 100_000)
    assert result.fault is None
    return result.output.split()


def titles(text, language="tac"):
    return [action.title for action in offered(document(text, language))]


def fixed(text, title, language="tac"):
    """The text after the first action whose title starts so. Runs that worked before must be the same."""
    before = document(text, language)
    actions = [action for each in diagnose(before) for action in quick_fixes(before, each)] + offered(before)
    action = next((each for each in actions if each.title.startswith(title)), None)
    assert action, [each.title for each in actions]
    after = before.edited(action.edits)
    if not before.program.errors and before.program.start:
        Baseline(before).check(after, title)
    return after.source.text


def after_passes(text, passes=None, language="tac", **options):
    before = document(text, language)
    after = optimized(before, passes and passes.split(","), **options)
    if before.program.start:
        Baseline(before).check(after, passes)
    return after.source.text

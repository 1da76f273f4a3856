"""Damages one token of a program, to see whether what tacls says around the error still holds once it is mended."""

import random
import re

from tacls.diagnose.checking import diagnose
from tacls.represent.text.source import Span, TextEdit
from tests.helpers.behaviour import Baseline, offered

_TOKEN = re.compile(r"[.@]?\w+(?:\.\d+)?|[-+*/<>=!&|:]=|&&|\|\||\+\+|--|<<|>>|\S")


def damaged(document, chooser):
    """An edit that drops, garbles, misspells or doubles a token, or puts a bracket beside it."""
    tokens = [(line, match) for line, text in enumerate(document.source.lines) for match in _TOKEN.finditer(text)]
    line, match = chooser.choice(tokens)
    word = match[0]
    misspelt = word[:-1] + "q" + word[-1] if word[-1].isalpha() else "`"
    where = Span(line, match.start(), line, match.end())
    after = where._replace(column=match.end())
    return chooser.choice(
        [TextEdit(where, text) for text in ("\t", "\t", "`", misspelt)]
        + [TextEdit(after, f" {text}") for text in (word, chooser.choice("(){}[]"))]
    )


def fixes_around(document):
    """Every rewrite that is offered. Those of errors and of unassigned reads are guesses, and are left out."""
    return list({tuple(action.edits): action for action in offered(document) if action.safe}.values())


def mended(broken, damage, word, edits):
    """The text with a fix made and the damage undone, unless the fix has taken the damage away."""
    line, start = damage.span[:2]
    # A fix may tidy away the space in front of an added token, and leave the token.
    for first in (start, start + damage.text.startswith(" ")):
        where = Span(line, first, line, start + len(damage.text))
        if not any(each.span[:2] < where[2:] and where[:2] < each.span[2:] for each in edits):
            return broken.edited([*edits, TextEdit(where, word)])
    return broken.edited(edits)


def unassigned(document):
    return {each.cause.name.rstrip("'") for each in diagnose(document) if "uninitialized" in each.code}


def check_damage(document, seed, tries=10):
    """Gives how many fixes were tried, and how many runs of them were compared."""
    baseline, chooser, count = Baseline(document, runs=3), random.Random(seed), 0
    # An error can hide that a branch is constant, and then a read that never runs is rightly doubted.
    warned, runs_everywhere = unassigned(document), all(each.code != "unreachable-code" for each in diagnose(document))
    for _ in range(tries):
        damage = damaged(document, chooser)
        broken, word = document.edited([damage]), document.source.slice(damage.span)
        if not broken.program.errors:  # it is another program, and nothing tells that it is not the one meant
            continue
        story = f"{word!r} became {damage.text!r} in: {broken.source.lines[damage.span.line]}"
        false = unassigned(broken) - warned - {damage.text.strip()} if runs_everywhere else None
        assert not false, f"{story}\n{false} are said to have no value in\n{broken.source.text}"
        for action in fixes_around(broken):
            baseline.check(mended(broken, damage, word, action.edits), f"{story}\n{action.title}")
            count += 1
    return count, baseline.compared

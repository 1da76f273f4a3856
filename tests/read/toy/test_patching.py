"""A function that is made from its last version is, in every field, the one that lowering it afresh gives."""

import random
import re

import pytest

from tacls.read.document import Document
from tacls.read.toy import program
from tacls.read.toy.meaning.symbols import chain
from tacls.represent.ir.instructions import Instr
from tacls.represent.text.source import Span, TextEdit
from tests.helpers.programs import GENERATORS, random_c

_SIMPLE = re.compile(r"\s*(?:\w+(?:\[\w+\])* *[-+*]?= *[^;{}]*|\w+\(.*\)|\w+\+\+);")


def scope_of(scope):
    return [(each.word, each.symbol, each.shadowed, each.place, each.block) for each in chain(scope)]


def fields(function):
    statements = list(function.body)
    for statement in statements:
        statements += statement.children
    return {
        "instrs": [[getattr(instr, slot) for slot in Instr.__slots__] for instr in function.instrs],
        "parts": [(part.start, part.piece, part.node, scope_of(part.scope)) for part in function.parts],
        "body": [
            (each.kind, each.first, each.last, each.start, each.stop, len(each.children), scope_of(each.scope))
            for each in statements
        ],
        **{
            name: getattr(function, name)
            for name in ("lines", "last_line", "landings", "leaps", "params", "param_types", "problems", "as_unread")
        },
        "statics": function.statics,
    }


@pytest.fixture
def outcomes(monkeypatch):
    """What each attempt to patch a function gave."""
    found, patched = [], program.patched
    monkeypatch.setattr(program, "patched", lambda *arguments: found.append(patched(*arguments)) or found[-1])
    return found


def checked_edit(document, line, count, text):
    document = document.edited([TextEdit(Span(line, 0, line + count, 0), text)])
    afresh = Document("toy", document.source)
    assert [fields(unit.function) for unit in document.units] == [fields(unit.function) for unit in afresh.units]
    return document


def edit_at_random(text, seed, edits):
    chooser, document = random.Random(seed), Document.of(text, "toy")
    for _ in range(edits):
        lines = document.source.lines
        simple = [at for at, line in enumerate(lines[:-1]) if _SIMPLE.fullmatch(line)] or [0]
        at = chooser.choice(simple)
        near = lines[min(simple, key=lambda other: (other == at, abs(other - at)))]
        new = chooser.choice(["", "\n", ";\n", f"{near}\n", f"{near} {lines[at]}\n", f"{near}\n\n{lines[at]}\n"])
        at = min(at + chooser.choice([0, 0, 1]), len(lines) - 2)
        edited = checked_edit(document, at, chooser.choice([0, 1]), new)
        document = document if edited.program.errors else edited


def test_random_edits(outcomes):
    for seed in range(6):
        edit_at_random(random_c(seed) if seed % 2 else GENERATORS["toy"](seed), seed, 6)
    assert sum(map(bool, outcomes)) >= 5


TEXT = """int f(int a) {
    a = 1;
    for (int i = 0; i < 3; i++) {
        int a = i;
        a++;
    }
    if (a)
        a = 2;
    do {
        a--;
    } while (a);
    int b;
    goto end;
    end: return b;
}
"""


@pytest.mark.parametrize(
    ("line", "count", "text", "is_patched"),
    [
        (1, 1, "a = a + 5;\n", True),
        (1, 0, "\n", True),
        (1, 1, "", True),
        (4, 0, "a = f(a) + f(i);\n", True),
        (10, 0, "a = 7;\n", True),
        (1, 0, "a = a && f(a);\n", False),
        (1, 0, "b = 1;\n", False),
        (1, 0, "int c;\n", False),
        (7, 0, "a = 3;\n", False),
        (7, 1, "", False),
        (6, 1, "if (!a)\n", False),
    ],
)
def test_which_edits_are_patched(outcomes, line, count, text, is_patched):
    checked_edit(Document.of(TEXT, "toy"), line, count, text)
    assert [each is not None for each in outcomes] == [is_patched]

"""An edited listing is read as it would be from scratch, and keeps the instructions of its other lines."""

import random
import weakref

import pytest

from tacls.read.document import Document
from tacls.represent.ir.instructions import Instr
from tacls.represent.text.source import Span, TextEdit

LISTINGS = {
    "functions": "global g\nfunc f(a)\nL1: g = a + g\nif g < 9 goto L1\nreturn g\nend\nfunc main()\nx = f(1)\nend",
    "labels": "goto main\nf:\nparam a\nb = a * 2\nreturn b\nmain:\nparam 3\ncall f, 1\nprint retval\nreturn",
    "quadruples": "(read, a, _, _)\nL1\n(+, a, 1, t1)\n(=, t1, _, a)\n(j<, a, 9, L1)\n(j, _, _, L7)\n(print, a, _, _)",
    "numbered": "100 (=, 0, _, i)\n101 (+, i, 1, t1)\n102 (=, t1, _, i)\n103 (j<, i, 9, 101)\n104 (print, i, _, _)",
    "triples": "(0) (+, a, b)\n(1) (*, (0), c)\n(2) (=, x, (1))\n(3) (print, x)",
    "unnumbered": "i = 0\nt1 = i + 1\ni = t1\nif i < 9 goto 2\nprint i",
    "typed": "float x\nint n\nread n\nx = n + 1\nx = 2\nprint x",
}
TYPED = [
    *("func g(a)", "end", "L1: end", "main:", "f:", "BeginFunc 4", "EndFunc", "return", "call f", "param x"),
    *("/* a", "b */", "```", "...", "", "# outputs: a", "# int-bits: 8", "%t = 1", "VTable C = f;", "Quadruples:"),
    *("goto 3", "L7", "(foo, a, b, t1)", "(+, t2, 1, 2)", "x = y +", "g = 0.5", "whilst a < b do", "print b"),
]


def reading(document):
    program = document.program
    functions = [
        (
            line,
            {name: value for name, value in vars(function).items() if name in ("params", "lines", "guesses")},
            (function.name, function.context, function.numbers, function.landings, function.lost_jumps),
            [[getattr(instr, slot) for slot in Instr.__slots__] for instr in function.instrs],
        )
        for function, line in program.units
    ]
    errors = [problem._replace(repair=None) for problem in program.errors]
    inferred = program.reading.conventions, program.reading.known, program.numbering, program.start
    return functions, errors, program.remarks, program.doubt, inferred


def replaced(document, start, stop, text):
    return document.edited([TextEdit(Span(start, 0, stop, 0), text)])


@pytest.mark.parametrize("name", LISTINGS)
def test_an_incremental_reading_equals_a_fresh_one(name):
    chance, versions = random.Random(name), [Document.of(LISTINGS[name] + "\n")]
    for _ in range(30):
        base = chance.choice(versions[-4:])  # so that some are edited twice
        lines = base.source.lines
        start = chance.randrange(len(lines))
        stop = min(start + chance.choice((0, 0, 1, 2)), len(lines) - 1)
        versions.append(replaced(base, start, stop, chance.choice(chance.choice((TYPED, lines))) + "\n"))
        assert reading(versions[-1]) == reading(Document.of(versions[-1].source.text)), versions[-1].source.text


def test_a_new_jump_changes_how_its_label_is_read_elsewhere():
    before = Document.of("(read, a, _, _)\nagain\n(+, a, 1, a)\n(print, a, _, _)\n")
    after = replaced(before, 3, 3, "(j<, a, 9, again)\n")
    assert [list(each.units[0].function.labels) for each in (before, after)] == [[], ["again"]]


@pytest.mark.parametrize("name", ["functions", "labels", "numbered", "triples", "unnumbered", "typed"])
def test_the_other_lines_keep_their_instructions(name):
    before = Document.of(LISTINGS[name] + "\n")
    typed = before.source.lines[3] + "  # edited"
    after = replaced(before, 3, 4, typed + "\n")
    old, new = ({instr for function, _ in each.units for instr in function.instrs} for each in (before, after))
    assert {instr.text for instr in new - old} == {typed}


@pytest.mark.parametrize("name", ["functions", "numbered"])
def test_a_version_does_not_keep_the_last_one_alive(name):
    before = Document.of(LISTINGS[name] + "\n")
    after = replaced(before, 3, 3, "print 1\n")
    program = before.program
    parts = [weakref.ref(each) for each in (program, program.prepared, program.reading, program.landmarks)]
    del before, program
    assert after.units and not any(part() for part in parts)


def test_fences_that_come_and_go_change_the_lines_far_from_them():
    listing = Document.of("x = 1\n```\ny = 2\n\nprint y\n")
    fenced = replaced(listing, 5, 5, "```\n")
    for document in (fenced, replaced(fenced, 3, 3, "(+, y, 1, y)\n"), replaced(fenced, 5, 6, "")):
        assert reading(document) == reading(Document.of(document.source.text))
    assert fenced.program.lines[0].skipped

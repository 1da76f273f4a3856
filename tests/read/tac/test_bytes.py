"""Listings with `# addresses: bytes`."""

import pytest

from tacls.read.document import Document
from tacls.represent.text.source import Span, TextEdit
from tests.helpers.behaviour import optimized
from tests.helpers.commands import output
from tests.helpers.gcc import own_outcome

BYTES = "# addresses: bytes\n"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("p = alloc 1; *(int8 *) p = n; x = *(int8 *) p; print x", "44"),
        ("p = alloc 1; *(uint8 *) p = -1; x = *(uint8 *) p; print x", "255"),
        ("p = alloc 8; *(float64 *) p = n; x = *(float64 *) p; print x", "300.0"),
        ("p = alloc 4; *(int32 *) p = n; *(int8 *) p = 0; x = *(int32 *) p; print x", "256"),
        (
            "p = alloc 4; *(int32 *) p = 1; x = *(int32 *) p; *(int8 *) (p + 1) = 1; y = *(int32 *) p; print x, y",
            "1 257",
        ),
        ("p = alloc 8; q = alloc 4, 0; *(void **) p = q; *(int32 *) *(void **) p = n; print *(int32 *) q", "300"),
        ("p = alloc 4, 0; i = (intptr_t) p; q = (void *) i; *(int32 *) q = n; print *(int32 *) p", "300"),
        ("m = -n; print m ult 0, m ugt n, m ushr 60, m urem 2, m udiv m", "0 1 15 0 1"),
        ("m = n - 301; x = (uint32) m; y = x + 1; print y, (int32) y", "4294967296 0"),
        ('f = &puts; s = "no"; s = s + 1; call *f(s)', "o"),
    ],
)
def test_it_runs_the_same_after_opt(text, expected):
    document = Document.of(BYTES + "read n\n" + text.replace("; ", "\n"))
    for version in (document, optimized(document)):
        assert own_outcome(version, "300") == (0, f"{expected}\n".encode()), version.source.text


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("x = *p", "name the type"),
        ("*(unsigned int *) p = 1", "one of the types int8, uint8"),
        ("a[1] = 2", "name the type"),
        ("x = 1\np = &x", "the variable x has none"),
        ("p = &a[1]", "Expected a function"),
        ("DEC a 8", "comes from alloc"),
        ("p = alloc 8, 1", "only with 0"),
        ("# int-bits: 32", "does not go with"),
    ],
)
def test_memory_without_a_type_is_an_error(text, words):
    [error] = Document.of(BYTES + text).program.errors
    assert words in error.message


def test_its_words_are_names_in_other_listings():
    text = "int32 = 5\nult = (int32) - 1\ncall = 2\nstdout = call * ult\nprint stdout"
    assert own_outcome(Document.of(text), "") == (0, b"8\n")


def test_formatting():
    text = "x=*( int32* )p\n*(void**)p=( uint8 )x\ny=call * p (x,&f)\n"
    tidy = "x = *(int32 *) p\n*(void **) p = (uint8) x\ny = call *p(x, &f)\n"
    assert output("fmt", "-", stdin=BYTES + text) == BYTES + tidy


def test_the_address_of_a_function_mentions_it():
    function = Document.of(BYTES + "func f()\nreturn &f\nend").program.functions["f"]
    assert [each.span.line for each in function.occurrences() if each[:2] == ("function", "f")] == [0, 1]


def test_typing_the_directive_changes_how_the_other_lines_are_read():
    before = Document.of("p = alloc 4\n*(int32 *) p = 7\nprint *(int32 *) p")
    after = before.edited([TextEdit(Span(0, 0, 0, 0), BYTES)])
    assert own_outcome(after, "") == (0, b"7\n")
    assert after.edited([TextEdit(Span(0, 0, 1, 0), "")]).program.errors == before.program.errors

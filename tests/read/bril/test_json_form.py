"""Bril's JSON form gives what its text form gives."""

import json

import pytest

from tacls.diagnose.checking import diagnose
from tacls.diagnose.fixes.quick_fixes import ignoring
from tacls.present import navigation
from tacls.present.hover.markdown import hover
from tacls.read.document import Document
from tacls.represent.text.source import Source
from tests.helpers.behaviour import Baseline, optimized
from tests.helpers.bril_json import as_data, as_json
from tests.helpers.commands import function_data, output
from tests.helpers.exercise import exercise
from tests.helpers.fixtures import fixed, printed
from tests.helpers.programs import GENERATORS

TEXT = """@main {
  a: int = const 4;
  b: int = add a a;
  p: ptr<int> = alloc a;
  c: char = const '\\n';
  call @show b c;
  free p;
}
@show(n: int, c: char) {
  set m n;
.next:
  m: int = get;
  print m;
}
"""


def with_instruction(text):
    return '{"functions": [{"name": "main", "instrs": [\n' + text + ',\n{"op": "nop"}]}]}'


@pytest.mark.parametrize("indent", [2, None])
def test_it_runs_and_its_tables_show_the_text_form(indent):
    text = as_json(TEXT, indent)
    assert output("run", "-", "--language", "bril", stdin=text) == "8\n"
    tables = (
        function_data("analyze", "-", "--language", "bril", "--function", "main", stdin=each) for each in (TEXT, text)
    )
    rows, own_rows = ([(row["text"], row["in"], row["out"]) for row in table["statements"]] for table in tables)
    assert own_rows == rows


@pytest.mark.parametrize("seed", range(4))
def test_random_programs_get_the_same_findings_and_keep_their_output(seed):
    text = GENERATORS["bril"](seed)
    document = Document.of(as_json(text, 2 if seed % 2 else None), "bril")
    assert [each.code for each in diagnose(document)] == [each.code for each in diagnose(Document.of(text, "bril"))]
    after = optimized(document)
    assert json.loads(after.source.text) != as_data(text)
    Baseline(document).check(after, "the pipeline")
    exercise(document.source.text, "bril")


@pytest.mark.parametrize("indent", [2, 4, None])
def test_a_fix_keeps_the_layout(indent):
    assert fixed(as_json(TEXT, indent), "Fold to 8", "bril") == as_json(TEXT.replace("add a a", "const 8"), indent)


def test_a_name_need_not_suit_the_text_form():
    text = as_json(TEXT).replace('"a"', '"1 a;"').replace('"b"', '"\\u00e9"')
    assert printed(text, "bril") == printed(optimized(Document.of(text, "bril")).source.text, "bril") == ["8"]


@pytest.mark.parametrize(
    ("type", "value", "expected"),
    [("float", "-0", "-0.00000000000000000"), ("int", "4.0", "4"), ("int", "9007199254740993", "9007199254740993")],
)
def test_the_type_says_what_a_number_is(type, value, expected):
    constant = f'{{"op": "const", "dest": "z", "type": "{type}", "value": {value}}}, {{"op": "print", "args": ["z"]}}'
    assert printed(with_instruction(constant), "bril") == [expected]


def test_hover_rename_and_formatting():
    document = Document.of(as_json(TEXT), "bril")
    line = next(at for at, text in enumerate(document.source.lines) if '"dest": "b"' in text)
    column = document.source.lines[line].index('b"')
    assert "`a`" in hover(document, line, column, ["live"]).markdown
    edits = navigation.renamed(document, *navigation.name_at(document, line, column), "sum")
    assert document.edited(edits).source.text == document.source.text.replace('"b"', '"sum"')
    assert Document.of(as_json(TEXT, 7), "bril").formatted().text == document.source.text


def test_functions_on_one_line_are_told_apart_though_their_names_come_last():
    text = as_json(TEXT, None)
    assert Document.of(text, "bril").unit_at(0, text.index('"get"')).function.name == "show"


def test_no_comment_is_offered():
    document = Document.of(as_json(TEXT), "bril")
    assert {ignoring(document, each) for each in diagnose(document)} == {None}


def test_an_edit_keeps_the_other_functions():
    before = Document.of(as_json(TEXT), "bril")
    after = Document("bril", Source.of(as_json(TEXT.replace("free p;", ""))), before)
    assert after.units[1].function is before.units[1].function
    assert after.units[1].line == Document("bril", after.source).units[1].line < before.units[1].line


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        (with_instruction('{"op": "nop"'), 2, "not valid JSON"),
        ('{"functions": [', 0, "not valid JSON"),
        ('{"name": "a package"}', 0, 'Expected "functions"'),
        ('{"functions": [\n{"instrs": []}]}', 1, 'Expected "name"'),
        ('{"functions": ' + "[" * 5_000, 0, "nested deeper"),
        (with_instruction("7"), 1, "Expected an instruction or a label"),
        (with_instruction('{"args": []}'), 1, 'Expected "op"'),
        (with_instruction('{"op": "print", "args": "a"}'), 1, 'Expected a list after "args"'),
        (with_instruction('{"op": "print", "args": [1]}'), 1, "Expected a name"),
        (with_instruction('{"op": "print", "args": [" a"]}'), 1, "cannot read a name"),
        (with_instruction('{"op": "const", "dest": "a"}'), 1, 'Expected "value"'),
        (with_instruction('{"op": "const", "dest": "a", "value": "ab"}'), 1, "one character"),
        (with_instruction('{"op": "const", "dest": "a", "type": 3, "value": 1}'), 1, "Expected a type"),
        (with_instruction('{"op": "add", "dest": "a"}'), 1, "Expected 2 arguments"),
        (with_instruction('{"op": "jmp", "labels": ["nowhere"]}'), 1, "no label nowhere"),
    ],
    ids=lambda value: str(value)[-30:],
)
def test_a_mistake_gets_one_error_at_its_place(text, line, words):
    (error,) = Document.of(text, "bril").program.errors
    assert error.span.line == line and words in error.message
    exercise(text, "bril")

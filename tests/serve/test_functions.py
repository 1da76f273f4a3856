"""`tacls/functions`, from which a client lets its user choose a function."""

import json

import pytest

from tests.helpers.bril_json import as_data

BRIL = "@f(a: int) {\n  print a;\n}\n@g {\n  nop;\n}\n"


@pytest.mark.parametrize(
    ("language", "text", "names", "runs_whole"),
    [
        ("toy", "int f(int a) { return a; }\nint main() { return f(1); }\n", ["f", "main"], True),
        ("toy", "int f(int a) { return a; } /* é😀 */ int g() { return 2; }\n", ["f", "g"], False),
        ("toy", "int f(int a) {\n  return a;\n}\nprint(f(1));\n", ["<top>", "f"], True),
        ("toy", "int k = 1;\nint f(int a) { return k; }\n", ["<top>", "f"], False),
        ("tac", "func f(a)\nreturn a\nend\nx = call f, 1\nprint x\n", ["<top>", "f"], True),
        ("bril", BRIL, ["f", "g"], False),
        ("bril", json.dumps(as_data(BRIL)), ["f", "g"], False),
        ("llvm", "define i32 @f() {\n  ret i32 0\n}\ndefine i32 @main() {\n  ret i32 1\n}\n", ["f", "main"], True),
    ],
)
def test_each_function_s_position_chooses_it(wire, language, text, names, runs_whole):
    uri = wire.open(f"untitled:a.{language}", text, language)
    found = wire.at("tacls/functions", uri, 0, 0)
    assert (sorted(each["name"] for each in found["functions"]), found["runsWhole"]) == (names, runs_whole)
    for index, each in enumerate(found["functions"]):
        assert wire.at("tacls/functions", uri, **each["position"])["current"] == index
        assert wire.at("tacls/tables", uri, **each["position"])["tables"][0]["title"].endswith(each["name"])


def test_parameters_are_listed_and_an_empty_text_has_no_functions(wire):
    found = wire.at("tacls/functions", wire.open("untitled:a.bril", BRIL), 0, 0)
    assert [each["parameters"] for each in found["functions"]] == [["a"], []]
    assert wire.at("tacls/functions", wire.open("untitled:b.bril", ""), 0, 0) is None

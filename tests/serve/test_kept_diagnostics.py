"""What is kept for each function across edits is what a newly opened file gets."""

import json
import random

import pytest

from benchmarks.shapes import Shape, generate
from tests.helpers.wire import span


def settled(wire, uri):
    """A short function's advice comes with its warnings, and so does all of a short file's on opening."""
    return sorted(json.dumps(each, sort_keys=True).replace(uri, "") for each in wire.diagnostics(uri))


def changed(line, comment, chooser):
    extra = ["", line, f"{comment} 😀"]
    wide = f"/* {chooser.choice('a😀')} */ {line.rpartition('*/ ')[2]}" if comment == "//" else line
    return chooser.choice(
        [f"{chooser.choice(extra)}\n{line}", f"{line} {comment} tacls: ignore", line.partition(comment)[0], wide]
    )


@pytest.mark.parametrize(("language", "comment"), [("toy", "//"), ("tac", "#"), ("bril", "#")])
def test_an_edited_file_gets_what_a_new_one_gets(wire, language, comment):
    chooser, lines = random.Random(1), generate(language, Shape("", 3, 18, 3)).split("\n")
    uri = wire.open(f"untitled:edited.{language}", "\n".join(lines))
    assert len(settled(wire, uri)) > 5
    for number in range(25):
        at = chooser.choice([at for at, line in enumerate(lines) if " = " in line])
        text = changed(lines[at], comment, chooser)
        lines[at : at + 1] = text.split("\n")
        wire.change(uri, span(at, 0, at + 1, 0), text + "\n")
        kept = settled(wire, uri)
        assert kept == settled(wire, wire.open(f"untitled:{number}.{language}", "\n".join(lines)))


def test_the_cap_follows_functions_that_have_moved(wire):
    text = "".join(f"func f{number}()\n" + "x = 1\n" * 40 + "end\n" for number in range(30))
    uri = wire.open("untitled:a.tac", text)
    wire.diagnostics(uri)
    wire.change(uri, span(0, 0, 0, 0), "\n" * 500)
    wire.diagnostics(uri)
    wire.change(uri, span(1760, 0, 1760, 0), "\n")
    shown = [each["range"]["start"]["line"] for each in wire.diagnostics(uri) if each["code"] == "dead-store"]
    stores = [500 + at for at, line in enumerate(text.split("\n")) if line == "x = 1"]
    assert sorted(shown) == stores[-999:]


def test_costly_warnings_about_pointers_follow_the_others_and_do_not_flicker(wire):
    def lines_by_code(found):
        return {each["code"]: each["range"]["start"]["line"] for each in found if each["severity"] == 2}

    long = "void drop(int *p) {\nfree(p);\n" + "putchar(1);\n" * 70 + "}\n"
    short = "int main() {\nint *p = malloc(4);\n*p = 1;\n*p = 2;\nputchar(*p);\ndrop(p);\nreturn *p;\n}\n"
    uri = wire.open("untitled:a.toy", long + short)
    assert lines_by_code(wire.diagnostics(uri)) == {"dead-store": 75, "use-after-free": 79}
    wire.change(uri, span(1, 0, 2, 0), "int u;\nputchar(u);\n")
    assert lines_by_code(wire.diagnostics(uri)) == {"uninitialized-use": 2, "dead-store": 76, "use-after-free": 80}
    later = wire.diagnostics(uri, lambda found: "use-after-free" not in lines_by_code(found))
    assert lines_by_code(later).keys() == {"uninitialized-use", "dead-store", "memory-leak"}

"""C files on the command line."""

import json

import pytest

from tests.helpers.commands import output, tacls

DEAD_STORE = "int main() { int x = 1; return 0; }\n"


@pytest.mark.parametrize("name", ["a.c", "a.sy", "a.cmm", "A.C"])
def test_a_c_file_is_toy_but_a_folder_yields_it_only_on_request(name, tmp_path):
    (tmp_path / name).write_text(DEAD_STORE)

    def codes(*words):
        return [each["code"] for each in json.loads(tacls("check", "--format", "json", *words).out)]

    assert codes(tmp_path / name) == codes(tmp_path, "--language", "toy") == ["dead-store"]
    assert codes(tmp_path) == []


@pytest.mark.parametrize(
    ("text", "result"),
    [
        ("int g = 3; int main() { return g; }", 3),
        ("int main() { static int n = 4; return n; }", 4),
        ("int g = 1; int main() { if (!g) return 1; }", 0),
        ("void f() { exit(7); } int main() { f(); return 1; }", 7),
    ],
)
@pytest.mark.parametrize("flags", [(), ("--ssa",)])
def test_the_result_survives_lowering(text, result, flags, tmp_path):
    (source := tmp_path / "a.c").write_text(text)
    (lowered := tmp_path / "a.tac").write_text(output("lower", source, *flags))
    assert tacls("run", "--result", source) == tacls("run", "--result", lowered) == (0, "", f"result: {result}\n")


def test_bytes_pass_through_a_run(tmp_path):
    (source := tmp_path / "a.c").write_text("int main() { int c; while ((c = getchar()) != EOF) putchar(c); }")
    assert output("run", source, stdin="é 和\r\n\tz") == "é 和\r\n\tz"

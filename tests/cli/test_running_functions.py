"""`tacls run` on one function, and what it tells an editor's user at the end."""

import pytest

from tests.helpers.commands import output, tacls

GCD = "int gcd(int a, int b) { if (b == 0) return a; return gcd(b, a % b); }\n"
SCALED = "int k = 10;\nint scaled(int n) { return k * n; }\n"
MAIN = "int main() { print(7); return 3; }\n"


def run(text, *words, language="toy"):
    return tacls("run", "-", "--language", language, *words, stdin=text)


@pytest.mark.parametrize(
    ("language", "text", "words", "said"),
    [
        ("toy", MAIN, "", "main returned 3. "),
        ("toy", "int main() { return 0; }", "", "main returned 0. "),
        ("toy", "void f() { exit(4); }\nint main() { f(); return 1; }", "", "The program exited with 4. "),
        ("toy", GCD, "-- 12 18", "gcd returned 6. "),
        ("toy", GCD, "--set b=18 --set a=12", "gcd returned 6. "),
        ("toy", SCALED, "-- -4", "scaled returned -40. "),
        ("toy", "int second(int a[]) { return a[1]; }", "-- [5,6,7]", "second returned 6. "),
        ("bril", "@odd(b: bool): bool {\n  c: bool = not b;\n  ret c;\n}\n", "-- true", "odd returned false. "),
        ("tac", "func twice(n)\nt = n + n\nreturn t\nend\n", "-- 4", "twice returned 8. "),
        ("tac", "x = 2\nreturn x\n", "", "The program returned 2. "),
        ("tac", "x = 2\nprint x\n", "", ""),
    ],
)
def test_an_editor_is_told_what_was_returned(language, text, words, said):
    finished = run(text, "--in-editor", *words.split(), language=language)
    assert (finished.status, finished.err.partition("Finished after ")[0]) == (0, said)


def test_the_ending_starts_a_line_of_its_own():
    assert run('printf("a");', "--in-editor").err.startswith("\nFinished")


def test_the_command_line_runs_a_lone_function_only_when_it_is_named():
    assert "there is nothing to run" in run(GCD, "--", 12, 18).err
    assert run(GCD, "--function", "gcd", "--result", "--", 12, 18) == (0, "", "result: 6\n")


def test_of_several_functions_one_must_be_chosen():
    assert "choose the function to run; this program has gcd and scaled" in run(GCD + SCALED, "--in-editor").err
    assert "Did you mean 'gcd'" in run(GCD + SCALED, "--function", "gdc").err


def test_a_function_gets_its_globals_and_main_does_not_run():
    lowered = output("lower", "-", "--language", "toy", stdin=SCALED + MAIN)
    for language, text in (("toy", SCALED + MAIN), ("tac", lowered)):
        assert run(text, "--function", "scaled", "--result", "--", 2, language=language) == (0, "", "result: 20\n")
        assert run(text, "--in-editor", language=language).out == "7\n"


def test_code_outside_functions_runs_unless_a_function_is_chosen():
    text = SCALED + "print(scaled(2));\n"
    assert run(text, "--in-editor").out == "20\n"
    alone = run(text, "--function", "scaled", "--", 2)
    assert alone.out == "" and "has not given the globals their values" in alone.err


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (GCD, "gcd takes 2 arguments (a, b), not 1; give the arguments as in a=1, b=2\n"),
        (MAIN, "main takes 0 arguments, not 1\n"),
        ("print(n);", "each value needs its variable's name, as in n=1\n"),
    ],
)
def test_the_wrong_number_of_arguments(text, said):
    assert run(text, "--in-editor", "--", 5).err.endswith(said)

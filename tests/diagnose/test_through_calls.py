"""Rules see what a call does, the tables do not, and an edit costs only the callers that it matters to."""

import random

import pytest

from tacls.analyse.calls.summaries import informed_flow
from tacls.diagnose.checking import diagnose
from tacls.diagnose.fixes.fix_all import fix_all
from tacls.diagnose.settings import Settings
from tacls.read.document import Document
from tacls.represent.text.source import Source
from tests.helpers.behaviour import Baseline
from tests.helpers.commands import sets
from tests.helpers.programs import NOTATIONS, random_calls
from tests.helpers.programs.editing import edited_at_random

DIE = "void die() { exit(1); }\n"


def found(text, language="toy"):
    return {(each.span.line + 1, each.code) for each in diagnose(Document.of(text, language))}


@pytest.mark.parametrize(
    "body, is_dead",
    [("print(1);", True), ("h = 1;", True), ("print(g);", False), ("other();", False), ("if (h) exit(1);", False)],
)
def test_a_store_to_a_global_is_dead_unless_the_call_can_read_it(body, is_dead):
    text = f"int g, h; void other();\nvoid f() {{ {body} }}\nint main() {{\ng = 1;\nf();\ng = 2;\nreturn 0; }}"
    assert ((4, "dead-store") in found(text)) == is_dead


@pytest.mark.parametrize("call, is_kept", [("get(a)", True), ("set(b)", True), ("set(a)", False), ("other()", False)])
def test_a_load_survives_a_call_that_cannot_store_there(call, is_kept):
    text = "int a[2], b[2]; void other(); void get(int p[]) { print(p[0]); } void set(int p[]) { p[0] = 1; }\n"
    text += f"int main() {{ int x = a[0];\n{call};\nprint(x, a[0]); return 0; }}"
    assert ((4, "redundant-expression") in found(text)) == is_kept


def test_a_static_is_changed_by_recursion_through_another_function():
    text = "int f(int n); void g(int n) { f(n); }\nint f(int n) { static int s; s = n; if (n) g(n - 1);\nreturn s; }"
    assert found(text) == set()
    assert found(text.replace("{ f(n); }", "{ print(n); }").replace("s = n", "s = 1").replace("n s;", "n s + 1;")) == {
        (3, "constant-expression")
    }


def test_the_tables_still_let_a_call_do_anything():
    text = "global g\nfunc f()\nreturn 1\nend\nfunc main()\ng = 1\ncall f\ng = 2\nend"
    assert sets("-", "--analysis", "live", stdin=text)[7][0] == {"g"}
    assert found(text, "tac") == {(6, "dead-store")}


def test_nothing_follows_a_call_that_never_returns():
    text = DIE + "int main() { int x;\nif (input()) x = 1; else {\ndie();\nprint(2); }\nreturn x; }"
    assert found(text) == {(5, "unreachable-code")}
    assert found(text.replace("exit(1)", "print(1)")) == {(6, "possibly-uninitialized")}
    assert found("read n\nif n goto L\nparam 1\ncall exit, 1\nprint x\nL: print n", "tac") == {(5, "unreachable-code")}


@pytest.mark.parametrize(
    "statement", ["print(1 + die());", "return die();", "if (die()) print(1);", "die(), print(1);"]
)
def test_the_statement_that_holds_such_a_call_stays(statement):
    document = Document.of(f"int die() {{ print(7); exit(1); }}\nint main() {{\n{statement}\nreturn 0; }}", "toy")
    assert statement in fix_all(document, Settings()).source.text


def test_code_that_only_seems_to_be_part_of_a_function_stays():
    """The listing shows neither where `twice` ends nor how it returns, so it looks like endless recursion."""
    text = "first:\nn = 1\nrax = n\ntwice:\nrax = n + n\ncall first\ncall twice\nprint rax"
    assert "unreachable-code" not in {code for _, code in found(text, "tac")}


def flows(document):
    return {unit.function.name: informed_flow(document, unit) for unit in document.units}


def test_callers_keep_their_flow_until_a_summary_changes():
    text = "int g;\nint leaf(int n) { return n + 1; }\nint middle(int n) { g = n; return leaf(n); }\n"
    text += "int main() { return middle(2); }\nint apart() { return abs(g); }"
    document = Document.of(text, "toy")
    before = flows(document)
    assert before["leaf"] is document.flow(document.units[1])

    def renewed(new):
        after = flows(Document("toy", Source.of(text.replace("return n + 1;", new)), document))
        return {name for name in after if after[name] is not before[name]}

    assert renewed("\nint k = n * n;\nreturn k;") == {"leaf"}
    assert renewed("g = 1; return n;") == {"leaf", "middle"}  # which wrote g already
    assert renewed("print(n); return n;") == {"leaf", "middle", "main"}


def described(document):
    return [(each.code, each.span, each.message, each.related) for each in diagnose(document)]


@pytest.mark.parametrize("notation", NOTATIONS)
def test_results_after_edits_are_those_from_scratch(notation):
    chooser, language = random.Random(notation), NOTATIONS[notation]
    document = Document.of(random_calls(notation, chooser.randrange(100)), language)
    for _ in range(6):
        text, earlier = edited_at_random(document.source.text, chooser), document
        document = Document(language, Source.of(text), earlier)
        earlier.release(document)
        assert described(document) == described(Document.of(text, language)), text


@pytest.mark.parametrize("notation", NOTATIONS)
def test_fixes_keep_what_programs_with_calls_do(notation):
    baseline = Baseline(Document.of(random_calls(notation, len(notation)), NOTATIONS[notation]), runs=3)
    baseline.check(fix_all(baseline.document, Settings()), "fix-all")
    assert baseline.compared

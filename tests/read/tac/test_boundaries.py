"""Functions and listings are found where little or nothing marks them."""

import pytest

from tests.helpers.commands import output, tacls
from tests.helpers.fixtures import after_passes, document, findings, printed
from tests.read.tac.notation.test_reading import read, text_of

SQUARE, CALL = "t1 = n * n;; return t1", "param 4;; t2 = call sq, 1;; print t2"


@pytest.mark.parametrize(
    "lines",
    [
        f"{SQUARE};; {CALL}",
        f"{CALL};; halt;; {SQUARE}",
        f"goto L0;; {SQUARE};; L0: {CALL}",
        f"label func_sq:;; {SQUARE};; return;; {CALL}",
        f"sq_start:;; {SQUARE};; _main:;; {CALL}",
        f"# sq;; {SQUARE};; # main;; {CALL}",
        f"--- Code for sq ---;; {SQUARE};; --- Main program ---;; {CALL}",
        f"/// int sq(int n);; {SQUARE};; /// void main();; {CALL}",
        f"prologue sq;; {SQUARE};; prologue main;; {CALL}",
        f"FUNC sq;; {SQUARE};; OVER;; FUNC main;; {CALL};; OVER",
        f"sq PROC;; {SQUARE};; sq ENDP;; {CALL}",
        f"function sq;; vars;; t1 4;; endvars;; {SQUARE};; endfunction;; {CALL}",
    ],
)
def test_a_function_is_found_by_its_name_or_its_place(lines):
    assert read(lines).program.functions["sq"].params == ("n",)
    assert printed(text_of(lines)) == printed(after_passes(text_of(lines))) == ["16"]
    assert findings(text_of(lines)) in ([], [(4, "unreachable-code")])


def test_a_comment_about_a_call_starts_no_function():
    assert list(document(text_of(f"print 1;; return;; # sq of four;; {CALL}")).program.functions) == ["<top>"]


BEFORE = "read a;; t1 = a * 2;; t2 = a * 2;; if t1 goto L1;; print t2;; L1: print 0"
AFTER = "read a;; t1 = a * 2;; t3 = 7;; if t1 goto L1;; print t1;; L1: print 0"


@pytest.mark.parametrize(
    "between",
    ["=== After optimisation ===", "Optimized code:", "// after optimization", "Example 2 (the same)", "```;; ```"],
)
def test_each_listing_of_a_file_stands_alone(between):
    text = text_of(
        f"```;; {BEFORE};; {between};; {AFTER};; ```" if "`" in between else f"{BEFORE};; {between};; {AFTER}"
    )
    assert [unit.function.name for unit in document(text).units] == ["<top>", "<listing 2>"]
    assert [code for _, code in findings(text)] == ["redundant-expression", "dead-store"]
    assert "t3" not in output("opt", "-", stdin=text)


def test_a_later_listing_calls_its_own_functions():
    listing = "func f(n);; return n * {};; end;; x = f(2);; print x"
    text = text_of(f"{listing.format(3)};; === After optimisation ===;; {listing.format(5)}")
    assert [unit.function.name for unit in document(text).units] == ["<top>", "f", "<listing 2>", "f (listing 2)"]
    for each in (text, after_passes(text)):
        assert printed(each) == ["6"]
        assert output("run", "-", "--function", "<listing 2>", stdin=each) == "10\n"


def test_numbers_that_start_again_start_a_listing():
    text = text_of("1: x = 1;; 2: t1 = 5;; 3: if x goto 1;; ;; 1: t1 = 6;; 2: read y;; 3: if y goto 2")
    assert after_passes(text, "dce").split("\n")[-2:] == ["1: read y", "2: if y goto 1"]


@pytest.mark.parametrize(
    "lines",
    [
        "x = 1;; t1 = x + 1;; # an optimization could go here;; t1 = x + 2;; print t1",
        "read x;; if x goto L;; === After optimisation ===;; L: print 1",
    ],
)
def test_code_that_goes_on_is_one_listing(lines):
    assert list(document(text_of(lines)).program.functions) == ["<top>"]


@pytest.mark.parametrize(
    "lines",
    [
        "B0:;; read v;; goto B1;; B1:  ; preds: B0, B1;; v = v - 1;; if v goto B1;; B2:  ; preds: B1;; print v",
        "B1:;; 1) read v;; B2:;; 2) v = v - 1;; 3) if v goto 2;; B3:;; 4) goto 5;; B1 -> B2;; B2 -> B2, B3",
    ],
)
def test_a_listing_that_names_its_edges_is_still_a_listing(lines):
    assert document(text_of(lines)).program.language == "tac"


def test_a_run_and_a_comparison_say_that_there_are_more_listings(tmp_path):
    (first := tmp_path / "a.tac").write_text(text_of("t1 = 1;; print t1;; Optimized code:;; print 1"))
    (second := tmp_path / "b.tac").write_text(text_of("t1 = 1;; print t1;; Optimized code:;; print 2"))
    assert "first of 2 listings" in tacls("run", first).err
    assert tacls("compare", first, second).status != 0

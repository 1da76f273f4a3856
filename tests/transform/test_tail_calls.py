"""Tail-recursion elimination."""

import pytest

from tests.helpers.fixtures import after_passes, document, fixed, lines, outcome


def test_parameters_change_all_at_once():
    text = lines("func f(n, a, b); if n < 1 return a; m = n - 1; r = f(m, b, a); return r; end; read k")
    text += "x = f(k, 1, 2)\nprint x\n"
    assert "n = m t1 = b b = a a = t1 goto L1" in " ".join(after_passes(text, "tail-calls").split())


def test_deep_recursion_no_longer_needs_a_stack():
    text = lines("func f(n); if n < 1 return 0; m = n - 1; r = f(m); return r; end; x = f(300000); print x")
    result = after_passes(text.replace("300000", "3"), "tail-calls").replace("f(3)", "f(300000)")
    assert outcome(document(result), [], 10**7).output == "0\n"


def test_cmm_locals_start_at_zero_again():
    text = lines(
        "FUNCTION f :; PARAM n; s := s + n; WRITE s; IF n < #1 GOTO L; t1 := n - #1; ARG t1; t2 := CALL f; "
        "LABEL L :; RETURN #0; FUNCTION main :; ARG #3; t3 := CALL f; RETURN #0"
    )
    assert "s := #0\nGOTO L1" in after_passes(text, "tail-calls")


def test_the_pipeline_computes_arguments_in_place():
    text = """
        @sum(n: int, total: int): int {
          one: int = const 1;
          done: bool = lt n one;
          br done .base .step;
        .base:
          ret total;
        .step:
          more: int = add total n;
          less: int = sub n one;
          r: int = call @sum less more;
          ret r;
        }
        @main(n: int) {
          r: int = call @sum n n;
          print r;
        }
    """
    body = after_passes(text, None, "bril").split("@main")[0]
    assert ("total: int = add total n;" in body, "call" in body, " id " in body) == (True, False, False)


@pytest.mark.parametrize(
    "body",
    [
        "m = n - 1; r = f(m); r = r + 1; return r",
        "m = n - 1; r = f(m); print n; return r",
        "m = n - 1; r = f(m); return n",
        "m = n - 1; f(m); return",
        "m = n - 1; g = f(m); return g",
        "v = n; p = &v; A[n] = p; m = n - 1; r = f(m); return r",
    ],
)
def test_refusal(body):
    text = lines(f"global g; func f(n); if n < 1 return 5; {body}; end; read k; f(k); print g")
    assert after_passes(text, "tail-calls") == text


def test_toy_gets_a_loop():
    text = """
        int gcd(int a, int b) {
            if (b == 0) return a; // done
            return gcd(b, a % b);
        }
        int main() { print(gcd(12, input())); }
    """
    assert fixed(text, "Turn the tail call", "toy").startswith(
        "int gcd(int a, int b) {\n    while (1) {\n        if (b == 0) return a; // done\n"
        "        int t1 = b;\n        b = a % b;\n        a = t1;\n    }\n}\n"
    )


def test_a_toy_procedure_still_ends():
    text = "void f(int n) { if (n > 0) { print(n); f(n - 1); } }\nint main() { f(input()); }"
    assert "n = n - 1; continue; } break; } }" in " ".join(after_passes(text, "tail-calls", "toy").split())


@pytest.mark.parametrize(
    "function",
    [
        "int f(int n, int v[]) { while (n > 0) return f(n - 1, v); return 0; }",
        "int f(int n, int v[]) { int w[1]; if (n < 1) return v[0]; w[0] = n; return f(n - 1, w); }",
        "int f(int n, int v[]) { if (input() < 1) return 0; return f((print(1), n), v); }",
        "int f(const int n, int v[]) { if (n < 1) return 0; return f(n - 1, v); }",
        "int f(int n, int v[]) { if (n < 1) return 0; { int m = n - 1, n = 0; return f(m, v); } }",
    ],
)
def test_toy_refusal(function):
    text = function + "\nint main() { int a[1]; print(f(input(), a)); }"
    assert after_passes(text, "tail-calls", "toy") == text

"""z3 proves each identity that `simplify` applies. The identities are found by offering it every simple expression."""

from itertools import product

import pytest
import z3

from tacls.compare.proving.operators import computed
from tacls.compare.proving.values import integer
from tacls.read.document import Document
from tacls.represent.ir.expressions import Const, Op, const
from tacls.represent.ir.operators import (
    AND,
    BOTH,
    DIV,
    INVERT,
    MUL,
    NEG,
    NEGATED,
    OR,
    POINTER_ADD,
    POW,
    REM,
    SHR,
    SUB,
    XOR,
)
from tacls.represent.ir.program import Semantics
from tacls.transform.rewrites import algebraic_simplification as rewrite
from tacls.transform.shared.opportunity import opportunities
from tests.helpers.behaviour import optimized
from tests.helpers.comparing import compared

OPERANDS = ["x", "y", *map(str, range(-2, 5))]
OPERATORS = ["+", "-", "*", "/", "%", "**", "&", "|", "^", "<<", ">>", "<", "<=", ">", ">=", "==", "!=", "&&", "||"]
BRIL_NUMBERS = {f"n{number + 2}": number for number in range(-2, 5)}


def programs():
    lines = [f"r = {a} {op} {b}\nprint r" for op, a, b in product(OPERATORS, OPERANDS, OPERANDS) if "x" in (a, b)]
    yield Document.of("read x\nread y\n" + "\n".join(lines))
    twice = " ".join(f"print({a}({b}x));" for a, b in product("-~!", repeat=2))
    yield Document.of(f"int main() {{ int x = input(); {twice} }}", "toy")
    constants = [f"{name}: int = const {number};" for name, number in BRIL_NUMBERS.items()]
    constants += ["yes: bool = const true;", "no: bool = const false;", "p: ptr<int> = alloc n3;"]
    numbers, truths = ["x", "y", *BRIL_NUMBERS], ["b", "c", "yes", "no"]
    lines = [
        f"r: int = {op} {a} {b}; print r;" for op in ("add", "sub", "mul", "div") for a, b in product(numbers, repeat=2)
    ]
    lines += [f"t: bool = {op} {a} {b}; print t;" for op in ("and", "or") for a, b in product(truths, repeat=2)]
    lines += [f"q: ptr<int> = ptradd p {index}; store q x;" for index in numbers]
    yield Document.of("@main(x: int, y: int, b: bool, c: bool) {\n" + "\n".join(constants + lines) + "\n}", "bril")


def identities():
    """With the constants put in for the variables that hold them."""
    known = {name: const(value) for name, value in {**BRIL_NUMBERS, "yes": True, "no": False}.items()}

    def filled(expr):
        return Op(expr.op, tuple(map(filled, expr.args))) if isinstance(expr, Op) else known.get(expr, expr)

    found = []
    for document in programs():
        assert not document.program.errors
        found += opportunities(document.flow(document.units[0]), rewrite.Simplify)
    return list(dict.fromkeys((filled(each.expr), filled(each.simpler)) for each in found))


def is_proved(expr, simpler, bits):
    """Neither side may have a fault that the other lacks."""
    semantics, faults = Semantics(bits), []

    def term(part):
        if isinstance(part, str):
            return z3.Bool(part) if part in "bc" else z3.BitVec(part, bits)
        if isinstance(part, Const):
            return part.value
        value, fault = computed(part.op, [term(arg) for arg in part.args], semantics)
        faults.append(fault)
        return value

    solver = z3.Solver()
    solver.add(z3.Or(integer(term(expr), bits) != integer(term(simpler), bits), *faults))
    return solver.check() == z3.unsat


@pytest.mark.parametrize("bits", [8, 32, 64])
def test_each_identity_is_proved(bits):
    assert [pair for pair in identities() if not is_proved(*pair, bits)] == []


def test_no_identity_is_left_out():
    found = {expr for expr, _ in identities()}
    listed = [Op(op, ("x", const(each))) for op, each in rewrite._NEUTRAL_ON_RIGHT.items() if op is not POINTER_ADD]
    listed += [
        Op(op, (const(each), "x")) for op, each in [*rewrite._NEUTRAL_ON_LEFT.items(), *rewrite._ABSORBING.items()]
    ]
    listed += [Op(op, ("b", const(truth))) for op in rewrite._NEUTRAL_TRUTH for truth in (False, True)]
    listed += [Op(op, ("x", "x")) for op in [AND, OR, SUB, XOR, *NEGATED]] + [Op(BOTH, ("b", "b"))]
    listed += [Op(op, ("x", const(each))) for op, each in [(POW, 0), (POW, 1), (POW, 2), (REM, 1), (REM, -1), (MUL, 2)]]
    listed += [Op(op, (Op(op, ("x",)),)) for op in (NEG, INVERT)]
    assert [each for each in listed if each not in found] == []


def test_a_false_identity_is_not_proved():
    assert not is_proved(Op(DIV, ("x", "x")), const(1), 32)
    assert not is_proved(Op(DIV, ("x", const(2))), Op(SHR, ("x", const(1))), 32)


@pytest.mark.parametrize(
    ("text", "unsafe", "verdict"),
    [
        ("read c\nt = !c\nif t goto A else goto B\nA: print 1\nB: print 2", False, "proved"),
        ("read x\ny = x + 2\nif y == x goto L\nprint y\nL: print x", False, "proved"),
        ("read x\ny = x + 2\nif y != x goto L\nprint y\nL: print x", False, "proved"),
        ("read x\ny = x + 2\nif y > x goto L\nprint y\nL: print x", True, "differs"),
    ],
)
def test_the_identities_on_branches(text, unsafe, verdict):
    before = Document.of(text)
    after = optimized(before, ["simplify"], assume_no_overflow=unsafe)
    assert after.source.text != text
    assert compared(before, after)["verdict"] == verdict

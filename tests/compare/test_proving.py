"""What z3 adds, and that it claims no more than it has shown."""

from itertools import product

import pytest
import z3

from tacls.compare.proving.operators import computed
from tacls.compare.proving.values import integer
from tacls.read.document import Document
from tacls.represent.ir.meanings import meaning
from tacls.represent.ir.opcodes import Opcode
from tacls.represent.ir.operators import INVERT, NEG, NOT, TEST, TO_INT, TO_INT8, operator
from tacls.represent.ir.program import Semantics
from tacls.represent.ir.types import I16, I64, PLAIN, U8, U32, U64
from tacls.represent.ir.values import Fault
from tacls.transform.to_tac import as_house_tac
from tests.helpers.behaviour import random_document
from tests.helpers.comparing import compared, input_of, searched
from tests.helpers.formulas import check_formulas

UNARY = [NEG, INVERT, NOT, TEST, TO_INT, TO_INT8]
WITHOUT_A_FORMULA = {Opcode.POW, Opcode.UCONVERT}
BINARY = [
    operator(opcode)
    for opcode in Opcode
    if opcode.on_integers and opcode not in WITHOUT_A_FORMULA and opcode not in {op.opcode for op in UNARY}
]


@pytest.mark.parametrize("bits", [5, 32, 64])
def test_each_opcode_means_the_same_to_the_prover_and_the_interpreter(bits):
    semantics, largest = Semantics(bits), 2 ** (bits - 1) - 1
    numbers = [0, 1, 4, -1, -7, 13, largest, -largest - 1]
    for op, operands in [*product(BINARY, product(numbers, repeat=2)), *product(UNARY, product(numbers))]:
        result, is_fault = computed(op, [z3.BitVecVal(each, bits) for each in operands], semantics)
        try:
            expected = meaning(op, semantics)(*operands)
        except Fault:
            expected = None
        is_fault = is_fault is not False and z3.is_true(z3.simplify(is_fault))
        assert (None if is_fault else z3.simplify(integer(result, bits)).as_signed_long()) == expected, (op, operands)


@pytest.mark.parametrize("type", [U32, I64, U64])
def test_wide_integers_mean_the_same_to_the_prover_and_the_interpreter(type):
    semantics, numbers = Semantics(32, typed_memory=True), {type.fitted(each) for each in (0, 3, -7, 2**31, 2**63)}
    signed = [op.on(type) for op in BINARY if not op.is_unsigned and not op.is_logical]
    casts = [operator(Opcode.CONVERT, type, gives) for gives in (PLAIN, U8, I16, U32, I64, U64)]
    unary = [NEG.on(type), INVERT.on(type), *casts]
    for op, operands in [*product(signed, product(numbers, numbers - {0})), *product(unary, product(numbers))]:
        result, _ = computed(op, [z3.BitVecVal(each, type.bits + type.is_unsigned) for each in operands], semantics)
        assert z3.simplify(integer(result, 32)).as_signed_long() == meaning(op, semantics)(*operands), (op, operands)


@pytest.mark.parametrize("language", ["tac", "toy", "bril", "algebra in tac"])
def test_the_formulas_say_what_runs_do(language):
    documents = [random_document(language, seed) for seed in range(8)]
    documents += [Document.of(as_house_tac(each, ssa=True)) for each in documents[:3]]
    assert sum(check_formulas(each, seed) for seed, each in enumerate(documents)) >= 12


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("read x; y = x * 8; print y", "read x; y = x << 3; print y"),
        ("t1 = x * y; t2 = x * z; r = t1 - t2", "t1 = y - z; r = x * t1"),
        ("read x; y = x / x; print y", "read x; print 1"),
        ("read x; if x < 0 goto N; y = x; goto E; N: y = -x; E: print y", "read x; y = abs(x); print y"),
        ("read x; y = x % 10; print y", "read x; q = x / 10; t = q * 10; y = x - t; print y"),
        ("read x; y = x / 4; print y", "read x; s = x >> 63; b = s & 3; t = x + b; y = t >> 2; print y"),
        ("a[i] = x; y = a[i]; print y", "a[i] = x; print x"),
        ("func f(v); w = v + v; return w; end; read x; y = f(x); print y", "read x; y = x * 2; print y"),
        ("read x; s = 0; i = 0; L: s = s + x; i = i + 1; if i < 40 goto L; print s", "read x; s = x * 40; print s"),
        ("read n; n = n & 3; i = 0; L: if i >= n goto E; i = i + 1; goto L; E: print i", "read n; n = n & 3; print n"),
        ("x = f(1); y = x + x; print y", "x = f(1); y = x * 2; print y"),
    ],
)
def test_proofs(before, after):
    assert compared(before, after)["verdict"] == "proved"
    assert searched(before, after)["verdict"] == "no-difference-found"


def test_tests_in_a_row_do_not_multiply_the_work():
    def counting(step):
        return "s = 0; " + "".join(f"read x; if x < {n} goto L{n}; s = {step}; L{n}: " for n in range(40)) + "print s"

    assert compared(counting("s + 2"), counting("2 + s"))["verdict"] == "proved"


def test_a_proof_across_languages():
    source = 'int main() { int a[2]; scanf("%d", &a[1]); putint(a[1] % 2 != 0); putch(10); }'
    assert compared(source, "read x; y = x & 1; print y", ("toy", "tac"))["verdict"] == "proved"


RARE = "read x; read y; t = x * 7; u = t + y; if u != 864197526 goto E; if y != 3 goto E; {}; E: print 2"


def test_z3_finds_the_input_for_a_rare_branch():
    before, after = RARE.format("print 1"), RARE.format("print 0")
    assert searched(before, after)["verdict"] == "no-difference-found"
    assert input_of(compared(before, after)) == "123456789 3"


def test_a_run_goes_on_where_the_formulas_stop():
    before, after = (RARE.format(f"z = (float) x; z = z * {factor}; print z") for factor in (0.5, 0.25))
    assert input_of(compared(before, after)) == "123456789 3"


def test_a_loop_gives_a_bound_and_no_proof():
    loop = "read n; i = 0; s = 0; L: if i >= n goto E; s = s + {}; i = i + 1; goto L; E: print s"
    data = compared(loop.format(2), loop.format("1; s = s + 1"))
    assert (data["verdict"], data["bound"]) == ("no-difference-found", 16)
    assert any("more than 16 times" in note for note in data["notes"])


@pytest.mark.parametrize(
    ("text", "language", "reason"),
    [
        ("declare float x; read x; y = x + 1; print y", "tac", "floats"),
        ("x = *p; print x", "tac", "an address as input"),
        ("read x; y = 2 ** x; print y", "tac", "the operator **"),
        ('int main() { int x; if (scanf("%d", &x) == 1) print(x); }', "toy", "input that ends early"),
        ("int main() { putint(getchar()); }", "toy", "this call of getchar"),
    ],
)
def test_what_the_formulas_cannot_say_is_not_proved(text, language, reason):
    data = compared(text, text, (language, language))
    assert (data["verdict"], data["bound"]) == ("no-difference-found", None)
    assert f"z3 proved nothing, since it does not follow {reason}." in data["notes"]


def test_nothing_is_proved_of_a_program_that_always_faults():
    assert compared("read x; y = x / 0; print y", "print 5")["verdict"] == "no-difference-found"


@pytest.mark.parametrize(
    "slip",
    [
        "z = 1 / w",
        "print unset",
        "read extra",
        "a[9] = 1",
        "q = alloc 1; r = q[1]",
        "q = alloc 1; r = q[0]",
        "q = alloc 1; free q; free q",
        "return 3",
        "halt",
    ],
)
def test_each_kind_of_difference_stops_a_proof(slip):
    before, after = ("w = 0; a[0] = 1; " + RARE.format(each) for each in ("nop", slip))
    assert compared(before, after, runs=0)["verdict"] == "differs"

"""Random programs that always end. The same seed gives the same program.

The `generator` makes a tree of `statements`, `expressions` and `types`, as its `options` say. `algebra` and `c_only`
add to what it can make. One of the `writers` turns the tree into text. Here are the kinds that the tests ask for.
"""

from tests.helpers.programs.algebra import AlgebraGenerator
from tests.helpers.programs.c_only import CGenerator, ToyGenerator
from tests.helpers.programs.c_spacing import respaced
from tests.helpers.programs.generator import Dice, Generator
from tests.helpers.programs.options import Options, literals
from tests.helpers.programs.types import BOOL, CHAR, DOUBLE, FLOAT, INT, TRUTH, Array, Pointer
from tests.helpers.programs.writers.bril import Bril
from tests.helpers.programs.writers.pseudo import STYLES, write_pseudo
from tests.helpers.programs.writers.tac import Cmm, Tac, laid_out
from tests.helpers.programs.writers.toy import write_toy

NOTATIONS = {"toy": "toy", "tac": "tac", "pushes": "tac", "cmm": "tac", "bril": "bril"}  # and the language of each
_ROW, _G = Array(INT, 4), ("g", INT)

_TAC = Options(names=("a", "b", "c", "x", "y", "t1", "t2", "t3"), tangles=(0, 0, 1, 2, 4), unassigned=0.02).but(
    literals=literals(INT, f"0 0 1 1 2 2 3 4 8 -1 -5 100 {2**31 - 1} {2**62} {-(2**63)}"),
    operators=(*"++-**<&|^", "==", "<<", ">>"),
    effects={"reading": 3, "nothing": 2},
    main_sizes=range(3, 14),
)
_BRIL = Options(functions=(1,), array_params=(Pointer(INT),), tangles=(0, 0, 1, 3)).but(
    bounds=(3, "n", "n", "n", "n"),
    literals=literals(INT, f"0 1 2 4 -3 {2**63 - 1}") + literals(DOUBLE, "1.5 -0.5") + literals(TRUTH, "true false"),
    simple={"assignment": 10},
    variables=(("A", Array(INT, 2)), ("p", Pointer(INT)), ("d", DOUBLE), ("ok", TRUTH)),
)
_TOY = Options(depth=2, loads=0.08, functions=(1,), array_params=(None, Pointer(INT, 4)), globals=(_G,)).but(
    integers={"division": 0, "division_or_shift": 1.5, "logic": 2, "unary": 1, "conditional": 0.6},
    floats={"mixed_arithmetic": 8},
    conditions={"expression": 12, "effectful_test": 3},
    literals=literals(INT, "0 0 1 1 2 3 7 2147483647") + literals(DOUBLE, "0.5 1.5"),
    operators=(*"++-**&|^<", "==", ">="),
    simple={"copy": 5, "update": 8, "assignment": 6, "call_in_expression": 4, "shadowing": 8},
    effects={"reading": 4, "load": 2, "store": 5, "early_end": 3},
    compound={"switch": 3},
    loops=("for", "for", "while", "do"),
    bounds=(0, 3, 3, "n", "n"),
    variables=(("v", _ROW), ("m", Array(_ROW, 2))),
)
_C_INTEGERS = r"""0 0 1 1 2 3 7 100 255 017 0x1e 0XFE 0b101 2147483647 'a' '\n' '\1' '\377' '\x41' '\'' '\\' '"' EOF"""
_C = _TOY.but(reuse=0.3, loads=0.3, functions=(0, 0, 1, 2), function_sizes=(1, 2, 3), main_sizes=range(3, 9)).but(
    integers={"unary": 1.5, "conditional": 1.5, "float_comparison": 2, "conversion": 1.5, "wide": 3.5},
    floats={"mixed_arithmetic": 3, "float_conditional": 2, "to_float": 2, "to_double": 5},
    conditions={"real": 1},
    literals=literals(INT, _C_INTEGERS + " N TWICE ONE SIX" * 2)
    + literals(FLOAT, "0.1f .5F 1.5e-1f 0x.1p4f 7.7f HALF")
    + literals(DOUBLE, "0.1 2.5 3. 1e2 0x1.8p1 0x1p-2 0X1.921FB6P+1 0.0"),
    simple={"computation": 6, "copy": 0, "induction": 3, "call": 0, "shadowing": 0, "assignment": 20, "update": 16}
    | {"call_in_expression": 15, "guarded_effect": 10, "output": 25, "scanning": 3, "declaration": 16, "leaving": 12},
    effects={"printing": 0, "reading": 0, "load": 0, "store": 0, "early_end": 5},
    compound={"loop": 8, "switch": 4, "jump_out": 3, "jump_in": 2},
    loops=("for", "while", "do", "goto"),
    bounds=(0, 2, "N", "ONE"),
    names=("a", "b", "c", "x", "y", "e", "t1"),
    types=(INT, INT, INT, INT, CHAR, BOOL, FLOAT, DOUBLE),
    array_params=(None, None, None, Pointer(INT, 2), Pointer(FLOAT, 2), Pointer(Array(INT, 3), 2)),
)
_CALLS = Options(functions=(2, 3, 4), function_sizes=(1, 2, 3), recursion=0.12, main_sizes=range(4, 9)).but(
    integers={"division": 0},
    simple={"computation": 14, "copy": 0, "induction": 0, "leaving": 1, "call": 14, "repeated_call": 14},
    effects={"printing": 7, "load": 7, "store": 7, "reading": 3, "risky_division": 3, "stopping": 4},
    compound={"loop": 16},
    block_sizes=(1, 2, 3),
    names=("a",),  # so main always has two inputs
    inputs=1,
    variables=(("x", INT), ("y", INT), ("z", INT), ("A", _ROW), ("B", _ROW)),
    globals=(_G, ("h", INT), ("table", _ROW)),
    array_params=(Pointer(INT, 4),),
)
_RECURSION = Options(functions=(1, 1, 2), function_sizes=(0, 1, 2), recursion=0.45, main_sizes=range(3)).but(
    simple={"computation": 12, "copy": 3, "induction": 2, "call": 9, "printing": 5, "traffic": 26},
    compound={"loop": 19},
    nesting=0.4,
    block_sizes=(1, 1, 2),
    bounds=(1, 2, 3, "n"),
    names=("b", "x"),
    globals=(_G,),
    opening=("call",),
)
_ALGEBRA = Options(names=("a", "b", "c", "d"), reuse=0, nesting=0.12, block_sizes=(1, 2), main_sizes=range(2, 7)).but(
    integers={"division": 0},
    literals=literals(INT, f"1 1 2 2 3 5 0 {2**31 - 1}"),
    simple={"computation": 5, "copy": 2, "induction": 0, "call": 20, "chain": 120, "bracket": 45, "saved_value": 70},
    bounds=("n",),
    inputs=0.95,
)
_PSEUDO = Options(depth=2, operators="+-", literals=literals(INT, "0 1 3"), names="ab", bounds=(0, 2, 3)).but(
    integers={"division": 0, "doubling": 4},
    simple={"copy": 22, "induction": 0, "leaving": 0},
    nesting=0.45,
    block_sizes=(1, 2, 3),
    variables=(("c", INT), ("d", INT)),
    inputs=1,
    main_sizes=range(3, 7),
)


def _written(notation, options, dice, generator=Generator):
    """Leaves out what the notation cannot write."""
    if notation == "cmm":
        options = options.but(effects={"stopping": 0}, unassigned=0.25)
    if notation == "bril":
        options = options.but(effects={"stopping": 0, "reading": 0}, globals=(), takes_addresses=False)
    program = generator(options, dice.random()).program()
    if notation == "toy":
        return write_toy(program, dice)
    writer = {"cmm": Cmm, "bril": Bril}.get(notation, Tac)(dice, pushes=notation == "pushes")
    return "\n".join(writer.program(program)) + "\n"


def random_tac(seed):
    """With arbitrary jumps, pointers, aliased arrays, globals, calls, floats and overflow."""
    dice, options = Dice(seed), _TAC
    layout = dice.pick(["house", "house", "inline", "numbered", "quadruples", "cmm"])
    if layout != "quadruples" and dice.chance(0.55):
        variables = (("A", _ROW), ("B", _ROW), ("q", Pointer(INT, 4)), ("p", Pointer(INT)))
        options = options.but(variables=variables, opening=("cursor",))
    if layout in ("house", "inline") and dice.chance(0.25):  # any variable of TAC may hold a float
        floats = literals(INT, "0.5 2.0 -0.0 1e308")
        options = options.but(literals=options.literals + floats * 2, operators=(*"++-**<", "=="))
    if layout in ("house", "inline") and dice.chance(0.5):  # g is a global, because both functions use it
        options = options.but(functions=(1,), globals=(_G,), simple={"call": 18})
    if layout == "house":
        options = options.but(conditions={"free_choice": 0.5, "expression": 1})
    program = Generator(options, dice.random()).program()
    lines = Cmm(dice).program(program) if layout == "cmm" else Tac(dice, pushes=0.3).fragment(program)
    return "\n".join(laid_out(lines, layout, dice)) + dice.pick(["\n", "\n", ""])


def plain_statements(seed):
    """One a line, without directives, memory or calls, so that any notation can print them."""
    writer = Tac(dice := Dice(seed))
    writer.block(Generator(_TAC.but(unassigned=0), dice.random()).program().main.body)
    return [*writer.lines, "print n"]


def random_bril(seed):
    """With arbitrary jumps, memory, calls, floats and truth values."""
    return _written("bril", _BRIL, Dice(seed))


def random_toy(seed):
    """With much for the optimiser to find. It is also C with one meaning, given wrapping integers."""
    dice = Dice(seed)
    with_floats = _TOY.but(variables=(*_TOY.variables, ("d", DOUBLE)), integers={"float_comparison": 1})
    return _written("toy", with_floats if dice.chance(0.35) else _TOY, dice, ToyGenerator)


GENERATORS = {"tac": random_tac, "toy": random_toy, "bril": random_bril}


def is_sysy(seed):
    return seed % 2 == 1


def random_c(seed):
    """With all of toy's C, and odd spacing."""
    options = _C.but(literals=_C.literals + literals(INT, "K K") + literals(FLOAT, "THIRD")) if is_sysy(seed) else _C
    dice = Dice(seed)
    program = CGenerator(options, dice.random(), is_sysy(seed)).program()
    return respaced(write_toy(program, dice) + "int late = N;", dice)


def random_calls(notation, seed):
    """Several small functions, some of them pure, that call each other often."""
    return _written(notation, _CALLS.but(globals=()) if notation == "cmm" else _CALLS, Dice(seed))


def random_recursion(notation, seed):
    """Short programs with much to inline, unroll and turn into loops."""
    dice, with_array = Dice(seed), _RECURSION.but(variables=(("A", Array(INT, 5)),), array_params=(Pointer(INT, 5),))
    return _written(notation, with_array if dice.chance(0.45) else _RECURSION, dice)


def random_algebra(language, seed):
    """Long blocks of sums, products and copies over a few variables."""
    dice, families = Dice(seed), ["+", "+-", "+-", "+-", "*", "+-*", "+-*"] + ["^", "&|", "+^"] * (language != "bril")
    options = _ALGEBRA.but(operators=dice.pick(families))
    if language != "bril":
        variables = (("A", Array(INT, 2)), *[("p", Pointer(INT))] * (language == "tac" and dice.chance(0.15)))
        options = options.but(variables=variables, globals=(_G,), functions=(1,), opening=("char_or_double",))
    if language == "tac":
        options = options.but(effects={"risky_division": 6, "negation": 6}, opening=("address_or_float",))
    return _written(language, options.but(types=(*[INT] * 9, CHAR)), dice, AlgebraGenerator)


def random_pseudo(style, seed):
    """A structured program whose numbers stay small, so that Python agrees with tacls."""
    return write_pseudo(Generator(_PSEUDO, seed).program(), STYLES[style])

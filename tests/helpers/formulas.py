"""Checks the formulas for z3 against the interpreter, by giving both the same input."""

import z3

from tacls.compare.drawing import Drawing
from tacls.compare.proving.guards import either
from tacls.compare.proving.paths import Paths, TooLarge
from tacls.compare.proving.starting import follow
from tacls.compare.proving.unknowns import Unknowns
from tacls.compare.running.pair import Pair
from tacls.compare.running.trial import ARGUMENT, LINE, RETURNED, STREAMS, Supply, texts_at
from tacls.represent.interpreter.given import name_and_cell
from tacls.represent.ir.formats import as_bytes


def _model(unknowns, trial):
    solver = z3.SimpleSolver()
    pairs = [(unknowns.word(at), text) for at, text in enumerate(texts_at(trial, ARGUMENT, LINE))]
    pairs += [(unknowns.returned(at), text) for at, text in enumerate(texts_at(trial, RETURNED))]
    for item in (item for item in trial if item.place not in STREAMS):
        name, cell = name_and_cell(item.place)
        pairs.append((unknowns.variable(name, item.type) if cell is None else unknowns.cell(name, cell), item.text))
    solver.add(
        [term == (text == "true" if z3.is_bool(term) else int(text)) for term, text in pairs if z3.is_expr(term)]
    )
    assert solver.check() == z3.sat
    return solver.model()


def check_formulas(document, seed, runs=4, most_terms=1_500):
    """How many runs the formulas covered. In each, they must give the interpreter's fault, or else its output."""
    pair = Pair(document, document, None, {})
    unknowns = Unknowns(document.program.context.semantics.bits, list(pair.before.arguments_given.values()))
    paths, drawing, covered = Paths(pair.before, unknowns, most_terms), Drawing(pair, seed), 0
    try:
        follow(paths, {}, 3, set())
    except TooLarge:
        return 0
    for _ in range(runs):
        supply = Supply((), drawing.for_one_run())
        run, trial = pair.before.run(supply, 20_000), supply.used()
        is_integer = all(item.type in ("int", "bool") for item in trial) and not pair.interface.sees_the_end
        if is_integer and not run.overran:
            # The trial leaves out cells that hold 0.
            cells = [item for item in supply._named.values() if item and item.is_cell]
            covered += _agrees(paths, _model(unknowns, (*trial, *cells)), run)
    return covered


def _agrees(paths, model, run):
    def value(term):
        known = model.eval(term, model_completion=True) if isinstance(term, z3.ExprRef) else term
        return z3.is_true(known) if z3.is_bool(known) else known.as_signed_long() if z3.is_bv(known) else known

    if value(either(*paths.faults)):
        assert run.outcome.fault
        return True
    ends = [state for state, _ in paths.ends if value(state.guard.condition)]
    is_cut = value(either(*paths.past_the_bound, *(each for why in paths.given_up.values() for each in why)))
    assert len(ends) + is_cut == 1
    if is_cut:
        return False
    writers = {"byte": chr, "decimal": str, "truth": lambda number: str(bool(number)).lower()}
    forms = {number: writers.get(form) for form, number in paths.unknowns.forms.items()}
    pieces = [(forms[value(form)], value(each)) for form, each in ends[0].output]
    assert (run.outcome.fault, ends[0].words_read) == (None, len(run.words))
    if all(write for write, _ in pieces):
        assert "".join(write(each) for write, each in pieces) == as_bytes(run.output)
    return True

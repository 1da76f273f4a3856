"""Asks z3 for an input on which the programs differ, or that reaches what no run has. Each answer is then run."""

import threading

import z3

from tacls.compare.proving.formulas import Formulas
from tacls.compare.proving.guards import Condition, Term, both, either
from tacls.compare.proving.paths import TooLarge
from tacls.compare.proving.unknowns import Unknowns
from tacls.compare.proving.values import Inexpressible
from tacls.compare.search import Proof, Search
from tacls.support import limits
from tacls.support.cancel import checkpoint
from tacls.support.words import listed

WORK_A_MILLISECOND = 2_000
_BOUNDS = (1, 2, 4, 8, 16)
_EFFORT_FOR_A_PROOF, _EFFORT_WITH_LOOPS, _EFFORT_FOR_BRANCHES = 8_000_000, 1_500_000, 700_000
_TERMS_WITH_LOOPS = 2_500
_MOST_SOLVED_BRANCHES = 12
_FEW_TRIPS = 20
_ENDS_EARLY = "it does not follow input that ends early"
_one_at_a_time = threading.Lock()  # z3's terms all belong to one context


def _strategies() -> list[Term]:
    """Multiplying out settles most rewrites. The first is then quicker on tests, and the second on arithmetic."""
    multiply_out = z3.With("simplify", som=True, bv_sort_ac=True, som_blowup=200)
    return [
        z3.Then(multiply_out, "propagate-values", "solve-eqs", multiply_out, "smt"),
        z3.Then(z3.With("simplify", som=True), "qfufbv"),
    ]


def _work_so_far() -> int:
    solver = z3.SimpleSolver()
    solver.check()
    return int(solver.statistics().get_key_value("rlimit count"))


class Solver:
    """z3, on a budget. It counts its own work, so a verdict seldom depends on the speed of the machine.

    It counts too little for large products and quotients, so each question has a time limit too.
    """

    def __init__(self, work: int) -> None:
        self._work_left = work

    def model_of(self, condition: Condition) -> Term | bool | None:
        """False if nothing satisfies the condition, and None if z3 cannot tell."""
        if condition is False:
            return False
        for shares, strategy in zip((2, 1), _strategies(), strict=True):
            checkpoint()
            if (work := self._work_left // shares) <= 0:
                break
            solver, earlier = strategy.solver(), _work_so_far()
            solver.set(rlimit=work, timeout=50 + work // WORK_A_MILLISECOND)
            solver.add(condition)
            answer = solver.check()
            self._work_left -= work if answer == z3.unknown else _work_so_far() - earlier
            if answer != z3.unknown:
                return solver.model() if answer == z3.sat else False
            if "keyboard" in solver.reason_unknown():
                raise KeyboardInterrupt
        return None

    def small_model_of(self, condition: Condition, unknowns: Unknowns) -> Term | bool | None:
        model = self.model_of(condition)
        for is_small in unknowns.smallness() if isinstance(model, z3.ModelRef) else ():
            if isinstance(smaller := self.model_of(both(condition, is_small)), z3.ModelRef):
                return smaller
        return model


def prove(search: Search) -> Proof:
    """What z3 finds goes into the search."""
    with _one_at_a_time:
        z3.Z3_enable_concurrent_dec_ref(z3.main_ctx().ref())  # Python may collect a term on any thread
        return _Prover(search).proof()


class _Prover:
    def __init__(self, search: Search) -> None:
        self._search, self._pair = search, search.pair
        self._loop_solver, self._branch_solver = Solver(_EFFORT_WITH_LOOPS), Solver(_EFFORT_FOR_BRANCHES)

    def proof(self) -> Proof:
        if len({each.program.context.semantics.bits for each in (self._pair.before, self._pair.after)}) > 1:
            return Proof(reason="the programs' integers have different widths")
        proof, formulas, most_terms = Proof(), None, limits.SOLVED_OPERATIONS
        for bound in _BOUNDS:
            try:
                formulas = Formulas(self._pair, bound, self._search.stood_in, most_terms)
            except TooLarge:
                too_large = f"the programs are too large for its limit of {most_terms:,} operations"
                proof = proof._replace(reason=proof.reason or too_large)
                break
            except Inexpressible as reason:
                return proof._replace(reason=f"it does not follow {reason}")
            reached = self._at_bound(formulas, bound)
            proof = reached._replace(bound=reached.bound or proof.bound) if not reached.is_complete else reached
            if reached.bound is None or self._search.is_over:
                break
            most_terms = _TERMS_WITH_LOOPS
        formulas = formulas or self._with_loops_cut_short()
        if formulas and not (proof.is_complete and self._search.saw_a_result):
            self._reach_what_is_missed(formulas)
        if formulas and not proof.is_complete:
            self._try_what_ends_only_one(formulas)
        if formulas and formulas.sides[0].needs_all_input and (proof.is_complete or proof.bound):
            return Proof(reason=_ENDS_EARLY)
        return proof

    def _with_loops_cut_short(self) -> Formulas | None:
        """They prove nothing, but they can lead a run into an endless loop."""
        try:
            return Formulas(self._pair, 1, self._search.stood_in, _TERMS_WITH_LOOPS, _FEW_TRIPS)
        except (TooLarge, Inexpressible):
            return None

    def _at_bound(self, formulas: Formulas, bound: int) -> Proof:
        has_loops = formulas.past_the_bound is not False
        solver = self._loop_solver if has_loops or formulas.reasons else Solver(_EFFORT_FOR_A_PROOF)
        model = solver.small_model_of(both(formulas.counts, formulas.differ), formulas.unknowns)
        if model is None:
            return Proof(reason="the question is too hard")
        if model is not False:
            self._search.run_suggested(formulas.unknowns.trial(model))
            return Proof(reason="the programs may write the same text in different ways")
        if solver.model_of(both(formulas.counts, formulas.given_up)) is not False:
            return Proof(reason=f"it does not follow {listed(formulas.reasons, 3)}")
        if reason := self._beyond_integers():
            return Proof(reason=reason)
        if solver.model_of(both(formulas.counts, formulas.past_the_bound)) is False:
            return Proof(is_complete=True, reads_input=formulas.unknowns.has_lines)
        return Proof(bound=bound, reason="the input decides how long a loop or a recursion runs")

    def _beyond_integers(self) -> str:
        """Why an endless supply of integers is not all that the programs can be given."""
        interface, before = self._pair.interface, self._pair.before
        if any("pointer" in type for type in (before.arguments_given | before.variables_given).values()):
            return "it does not follow an address as input"
        if interface.takes_floats:
            return "it does not follow floats"
        return _ENDS_EARLY if interface.sees_the_end else ""

    def _try_what_ends_only_one(self, formulas: Formulas) -> None:
        """The other may be in a loop that it never leaves."""
        if not self._search.is_over:
            wanted = both(formulas.counts, formulas.only_one_ends)
            if isinstance(model := Solver(_EFFORT_FOR_BRANCHES).model_of(wanted), z3.ModelRef):
                self._search.run_suggested(formulas.unknowns.trial(model))

    def _reach_what_is_missed(self, formulas: Formulas) -> None:
        """A run can go on where the formulas stop, so an input that reaches a rare branch is worth having."""
        earlier: list[Condition] = []
        for _ in range(_MOST_SOLVED_BRANCHES):
            missed = [paths.reaching.get(at, []) for paths in formulas.sides for at in paths.runner.coverage.missed()]
            wanted = [either(*each) for each in missed if each and not any(each is old for old in earlier)]
            model = self._branch_solver.small_model_of(both(formulas.counts, either(*wanted)), formulas.unknowns)
            if self._search.is_over or not isinstance(model, z3.ModelRef):
                return
            self._search.run_suggested(formulas.unknowns.trial(model))
            earlier += [each for each in missed if each and _holds(either(*each), model)]


def _holds(condition: Condition, model: Term) -> bool:
    return condition if isinstance(condition, bool) else bool(z3.is_true(model.eval(condition, model_completion=True)))

"""z3, on a budget. It counts its own work, so a verdict seldom depends on the speed of the machine.

It counts too little for large products and quotients, so each question has a time limit too.
"""

import z3

from tacls.compare.proving.guards import Condition, Term, both
from tacls.compare.proving.unknowns import Unknowns
from tacls.support.cancel import checkpoint

WORK_A_MILLISECOND = 2_000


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

from tacls.diagnose.rule import Improvable, Rule
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import NULL, is_hidden, subexpressions
from tacls.represent.ir.instructions import Kind
from tacls.transform.rewrites.dead_memory_store_elimination import DeadMemoryStore, overwritten_through_pointers
from tacls.transform.rewrites.dead_store_elimination import DeadStore
from tacls.transform.shared.opportunity import opportunities


class DeadStoreRule(Rule):
    """An assignment gives a value that is never used. A use by another dead store does not count.

    ```tac
    x = 1
    x = 2
    print x
    ```

    An exercise may print nothing, return nothing and have no `# outputs:` line. tacls then treats the last value of
    each variable as a result, except for temporaries such as `t1`. If the code ends by assigning a temporary, that
    value is a result too. In C, `p = NULL` just after `free(p)` is a good habit, so it is not reported.

    In toy, the rule also reports a store such as `p->x = 1`, if `p->x` is stored again before anything can read it.

    **Fix (safe):** remove the assignment, together with the dead stores that read its value. Calls and other side
    effects stay.
    """

    code = "dead-store"
    severity = "warning"
    faded = True
    kinds = (DeadStore, DeadMemoryStore)

    @classmethod
    def find(cls, flow: Flow) -> list[Improvable]:
        return [*DeadAssignments.find(flow), *DeadStoresThroughPointers.find(flow)]

    @classmethod
    def reports(cls, opportunity: DeadStore) -> bool:
        instr = opportunity.flow.instrs[opportunity.index]
        is_written = bool(instr.dest_range) and not is_hidden(instr.dest or "")
        return (
            is_written and opportunity.runs and not (opportunity.feeds_another or _clears_a_freed_pointer(opportunity))
        )


class DeadAssignments(DeadStoreRule):
    """The part of the rule that is cheap enough for an editor's first message."""

    @classmethod
    def find(cls, flow: Flow) -> list[Improvable]:
        return [Improvable(each) for each in opportunities(flow, DeadStore) if cls.reports(each)]


class DeadStoresThroughPointers(DeadStoreRule):
    """The part that needs value numbering."""

    @classmethod
    def find(cls, flow: Flow) -> list[Improvable]:
        return list(map(Improvable, overwritten_through_pointers(flow)))


def _clears_a_freed_pointer(store: DeadStore) -> bool:
    previous, instr = store.flow.instrs[store.index - 1], store.flow.instrs[store.index]
    is_freed = previous.kind is Kind.FREE and previous.args == (instr.dest,)
    return is_freed and instr.kind is Kind.ASSIGN and NULL in subexpressions(instr.args[0]) and not instr.reads

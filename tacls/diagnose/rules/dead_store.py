from tacls.diagnose.rule import Rule
from tacls.represent.ir.expressions import is_hidden
from tacls.transform.rewrites.dead_store_elimination import DeadStore


class DeadStoreRule(Rule):
    """An assignment whose value is never used, or is used only by other dead stores.

    A fragment that prints nothing, returns nothing and has no `# outputs:` line keeps the last value of every
    name that is not a temporary, and of the temporary that it ends with.

    ```tac
    x = 1
    x = 2
    print x
    ```

    **Fix (safe):** remove it, together with the dead stores that read it. A call and other side effects stay.
    """

    code = "dead-store"
    severity = "warning"
    faded = True
    kinds = (DeadStore,)

    @classmethod
    def reports(cls, opportunity: DeadStore) -> bool:
        instr = opportunity.flow.instrs[opportunity.index]
        is_written = bool(instr.dest_range) and not is_hidden(instr.dest or "")
        return is_written and opportunity.runs and not opportunity.feeds_another

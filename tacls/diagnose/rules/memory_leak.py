from tacls.analyse.paths.log import Mistake
from tacls.diagnose.pointer_findings import PointerRule
from tacls.diagnose.pointer_paths import Path
from tacls.represent.ir.expressions import source_name
from tacls.represent.ir.instructions import Kind


class MemoryLeak(PointerRule):
    """The last pointer to some allocated memory is lost, so nothing can free that memory.

    ```toy
    int main() {
        int *p = malloc(sizeof *p);
        scanf("%d", p);
        if (*p < 0)
            return 1;
        free(p);
    }
    ```

    The early `return` skips the `free`. Memory does not leak while a global points to it, or if the program calls
    `exit` while it still has a pointer.
    """

    code = "memory-leak"
    title = "Memory leak"
    mistakes = (Mistake.LEAK,)

    @classmethod
    def describe(cls, path: Path) -> str:
        instr, holder = path.instr, source_name(path.fault.holder)
        memory = f"the memory that {holder} points to" if holder else "memory that nothing else points to"
        if instr is None or instr.kind is Kind.RETURN:
            return f"the function returns without freeing {memory}"
        if holder and instr.dest == path.fault.holder:
            return f"{holder} loses its value here, and it was the last pointer to memory that is not freed"
        if instr.kind is Kind.FREE:
            return "what this frees holds the last pointer to other memory, which is not freed"
        return "after this, nothing points to memory that is not freed"

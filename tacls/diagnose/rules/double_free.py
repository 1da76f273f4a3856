from tacls.analyse.paths.log import Mistake
from tacls.diagnose.pointer_findings import PointerRule
from tacls.diagnose.pointer_paths import Path


class DoubleFree(PointerRule):
    """Memory is freed for a second time.

    ```toy
    int main() {
        int *p = malloc(sizeof *p);
        int *q = p;
        free(p);
        free(q);
    }
    ```

    `p` and `q` point to the same memory, so only one of them may be freed.
    """

    code = "double-free"
    title = "Double free"
    mistakes = (Mistake.DOUBLE_FREE,)

    @classmethod
    def describe(cls, path: Path) -> str:
        return f"the memory that {path.pointer} points to has been freed already"

from tacls.analyse.paths.log import Mistake
from tacls.diagnose.pointer_findings import PointerRule
from tacls.diagnose.pointer_paths import Path


class UseAfterFree(PointerRule):
    """Memory is read or written after it has been freed.

    ```toy
    struct node { int value; struct node *next; };
    void clear(struct node *list) {
        for (struct node *p = list; p != NULL; p = p->next)
            free(p);
    }
    ```

    Here `p->next` is read after `free(p)`. Save it in a variable first. `realloc` may move the memory that it is
    given, so it counts as freeing that memory.
    """

    code = "use-after-free"
    title = "Use after free"
    mistakes = (Mistake.USE_AFTER_FREE,)

    @classmethod
    def describe(cls, path: Path) -> str:
        use = f"{path.callee} uses" if path.callee else "this uses"
        return f"{use} the memory that {path.pointer} points to, which has been freed"

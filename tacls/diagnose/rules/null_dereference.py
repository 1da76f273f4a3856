from tacls.analyse.paths.log import Mistake
from tacls.diagnose.pointer_findings import PointerRule
from tacls.diagnose.pointer_paths import Path


class NullDereference(PointerRule):
    """A null pointer is dereferenced, or passed to a function that dereferences it.

    ```toy
    struct node { int value; struct node *next; };
    int last(struct node *p) {
        while (p != NULL)
            p = p->next;
        return p->value;
    }
    ```

    The loop ends only when `p` is `NULL`. tacls does not warn about a pointer that is only unknown, or about a result
    of `malloc` that you do not check. [Pointer faults](pointer-faults.md) says when this rule and the next four warn.
    """

    code = "null-dereference"
    title = "Null dereference"
    mistakes = (Mistake.NULL,)

    @classmethod
    def describe(cls, path: Path) -> str:
        use = f"{path.callee} dereferences it" if path.callee else "is dereferenced"
        return f"{path.pointer} is NULL here, and {use}"

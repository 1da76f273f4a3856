from tacls.diagnose.rule import Rule


class JumpToEntry(Rule):
    """In LLVM IR, a jump to the first block of a function, which must have no predecessor.

    ```llvm
    define void @spin() {
    again:
      br label %again
    }
    ```
    """

    code = "jump-to-entry"
    severity = "error"

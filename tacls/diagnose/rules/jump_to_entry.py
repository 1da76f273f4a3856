from tacls.diagnose.rule import Rule


class JumpToEntry(Rule):
    """In LLVM IR, a jump leads to the first block of a function. LLVM allows no jump to that block.

    ```llvm
    define void @spin() {
    again:
      br label %again
    }
    ```
    """

    code = "jump-to-entry"
    severity = "error"
